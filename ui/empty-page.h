/* The page that replaces the Routes and Registers views while there is no device. */
#pragma once

#include <adwaita.h>

typedef enum {
    /* no empty page is shown, because there is a device, or one may appear in a moment */
    MUX_EMPTY_NONE,
    MUX_EMPTY_BENCH,
    MUX_EMPTY_FILE,
    MUX_EMPTY_NO_ADAPTER,
} MuxEmptyReason;

/* Returns the page for `reason`. For MUX_EMPTY_NONE it returns NULL. */
GtkWidget *mux_empty_page_new(MuxEmptyReason reason);
