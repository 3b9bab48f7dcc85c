/* The page that replaces the Routes and Registers views while there is no device. */
#pragma once

#include <adwaita.h>

typedef enum {
    MUX_EMPTY_NONE, /* there is a device, or there may be one in a moment */
    MUX_EMPTY_BENCH,
    MUX_EMPTY_FILE,
    MUX_EMPTY_NO_ADAPTER,
} MuxEmptyReason;

/* NULL for MUX_EMPTY_NONE. */
GtkWidget *mux_empty_page_new(MuxEmptyReason reason);
