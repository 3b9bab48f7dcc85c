/* An entry that shows a value, and takes a new one when the user presses Enter. Escape, or leaving
 * it, drops what was typed.
 *
 * Signal: "typed" (const char *text) */
#pragma once

#include <gtk/gtk.h>
#include <stdbool.h>

#define MUX_TYPE_VALUE_ENTRY (mux_value_entry_get_type())
G_DECLARE_FINAL_TYPE(MuxValueEntry, mux_value_entry, MUX, VALUE_ENTRY, GtkEntry)

GtkWidget *mux_value_entry_new(void);
/* Sets the value. Text that is being typed stays. */
void mux_value_entry_show(MuxValueEntry *entry, const char *text);
/* Drops what was typed. */
void mux_value_entry_revert(MuxValueEntry *entry);
/* Whether the user has started to type a value here, and has not finished. */
bool mux_value_entry_is_being_typed(MuxValueEntry *entry);
