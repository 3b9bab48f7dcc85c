/* A text entry that shows a value. When the user types a new value and presses Enter, it emits
 * "typed" (const char *text). If the user presses Escape or leaves the entry, the typed text is
 * discarded. */
#pragma once

#include <gtk/gtk.h>
#include <stdbool.h>

#define MUX_TYPE_VALUE_ENTRY (mux_value_entry_get_type())
G_DECLARE_FINAL_TYPE(MuxValueEntry, mux_value_entry, MUX, VALUE_ENTRY, GtkEntry)

GtkWidget *mux_value_entry_new(void);
/* Shows `text` as the entry's value. If the user is typing, the typed text is not replaced. */
void mux_value_entry_show(MuxValueEntry *entry, const char *text);
/* Discards the typed text, and shows the value again. */
void mux_value_entry_revert(MuxValueEntry *entry);
/* Whether the user has started to type a value here, and has not finished. */
bool mux_value_entry_is_being_typed(MuxValueEntry *entry);
