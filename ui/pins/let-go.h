/* The question before the window lets go of the adapter's pins. */
#pragma once

#include "model/connection.h"

#include <adwaita.h>

typedef enum {
    /* the window disconnects; the pins stay held if another program holds the adapter */
    MUX_LET_GO_BY_LEAVING,
    /* the window tells the bench to release the pins, whichever program holds the adapter */
    MUX_LET_GO_BY_RELEASING,
} MuxLetGoWay;

/* Returns NULL if no held pin would be released. Otherwise it presents and returns a dialog, which
 * emits "response::agree" if the user agrees. `deed` is the subject of a sentence, such as
 * "Disconnecting". `also` is one more sentence for the dialog, or NULL. */
AdwMessageDialog *mux_ask_before_releasing_pins(GtkWindow *parent, MuxConnection *connection,
                                                MuxLetGoWay way, const char *deed,
                                                const char *also);
