#include "pins/release-question.h"

#include "dialogs/question.h"
#include "model/pins.h"

AdwMessageDialog *mux_ask_before_releasing_pins(GtkWindow *parent, MuxConnection *connection,
                                                MuxReleaseCause way, const char *deed,
                                                const char *also)
{
    g_return_val_if_fail(GTK_IS_WINDOW(parent) && MUX_IS_CONNECTION(connection) && deed, NULL);
    const bool another_keeps_them =
        way == MUX_RELEASE_BY_DISCONNECTING && mux_connection_get_info(connection)->holder;
    if (another_keeps_them || mux_connection_get_state(connection) != MUX_CONNECTION_OPEN)
        return NULL;
    const MuxBoardView *view = mux_connection_get_board(connection);
    if (!view->holds_pins)
        return NULL;
    g_autofree char *held = mux_pins_format_held_list(view);
    g_autofree char *body =
        g_strdup_printf("%s releases %s. The board's own resistors then decide the level, so a "
                        "chip may lose its power or its settings.%s%s",
                        deed, held ? held : "the pins that the adapter still drives",
                        also ? "\n\n" : "", also ? also : "");
    return mux_question_show(parent, "Release the Pins?", body, "Re_lease");
}
