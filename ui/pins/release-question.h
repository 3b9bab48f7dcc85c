/* Asks the user for confirmation before the window releases the adapter's pins. */
#pragma once

#include "model/connection.h"

#include <adwaita.h>

typedef enum {
    /* the window disconnects; the pins stay held if another program holds the adapter */
    MUX_RELEASE_BY_DISCONNECTING,
    /* the window tells the bench to release the pins, whichever program holds the adapter */
    MUX_RELEASE_ON_REQUEST,
} MuxReleaseCause;

/* Asks the user whether the held pins may be released. Returns NULL, and asks nothing, if no pin
 * would be released. Otherwise it returns the dialog, which emits "response::agree" if the user
 * agrees. `deed` names what the user is doing, such as "Disconnecting". `also` is an extra sentence
 * for the dialog, or NULL. */
AdwMessageDialog *mux_ask_before_releasing_pins(GtkWindow *parent, MuxConnection *connection,
                                                MuxReleaseCause way, const char *deed,
                                                const char *also);
