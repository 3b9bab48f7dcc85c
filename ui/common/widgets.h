/* Helper functions that create and update standard GTK widgets. */
#pragma once

#include <adwaita.h>
#include <stdbool.h>

#define MUX_RESOURCE(path) "/org/muxbench/Muxbench/" path

/* Returns a left-aligned label. `classes` are CSS classes separated by spaces, or NULL. */
GtkWidget *mux_label_new(const char *text, const char *classes);
/* Returns a left-aligned label that wraps. It asks for no more width than it is given. */
GtkWidget *mux_paragraph_new(const char *text, const char *classes);
/* Returns a label that expands to fill the spare width. Wrapping is turned on only if its text is
 * longer than `max_chars`, because a wrapping label is several times slower to lay out. */
GtkWidget *mux_caption_new(const char *text, const char *classes, long max_chars);
/* Sets the label's text. If `text` is NULL or empty, it hides the label. */
void mux_label_set_text_or_hide(GtkLabel *label, const char *text);
/* Returns a flat button, with `name` as its tooltip and accessible name. */
GtkWidget *mux_icon_button_new(const char *icon, const char *name);

void mux_widget_set_accessible_name(GtkWidget *widget, const char *name);
/* These two functions set the name that a screen reader speaks. They also set it on the widget's
 * inner button, because that button is what gets the focus. */
void mux_menu_button_set_accessible_name(GtkMenuButton *button, const char *name);
void mux_drop_down_set_accessible_name(GtkDropDown *list, const char *name);
void mux_widget_set_accessible_description(GtkWidget *widget, const char *description);
/* Sets a tooltip only if it has changed. Each change makes GTK ask the display where the pointer
 * is. */
void mux_widget_set_tooltip(GtkWidget *widget, const char *text);
void mux_widget_set_class(GtkWidget *widget, const char *name, bool on);
/* Whether the pointer, or the keyboard's visible focus, is on the widget or inside it. */
bool mux_widget_is_hovered_or_focused(GtkWidget *widget);
/* Calls `func(data, widget)` when the result of mux_widget_is_hovered_or_focused changes. */
void mux_widget_on_hover_or_focus_changed(GtkWidget *widget, GCallback func, void *data);
/* Adds an event controller to the widget, and connects its `signal` to `func`. `func` gets `data`
 * as its first argument. Returns the controller. */
GtkEventController *mux_widget_connect_controller(GtkWidget *widget, void *controller,
                                                  const char *signal, GCallback func, void *data);
/* Shows or hides a child, also for screen readers. Unlike gtk_widget_set_visible, this may be
 * called while the parent is being laid out. */
void mux_widget_set_child_visible(GtkWidget *widget, bool shown);
/* Returns the widget's natural size. `for_size` is its size in the other direction, or -1. */
int mux_widget_measure(GtkWidget *widget, GtkOrientation orientation, int for_size);
/* Allocates this rectangle to a child. The rectangle is enlarged if it is below the child's minimum
 * size. */
void mux_widget_place(GtkWidget *widget, int x, int y, int width, int height);
/* Removes all children of a GtkBox or of a custom widget. */
void mux_widget_clear(GtkWidget *widget);

/* Calls `func(widget)` now, and again whenever `object` emits `signal`. The calls end when the
 * widget is destroyed. */
void mux_widget_update_now_and_on_signal(void *widget, void *object, const char *signal,
                                         GCallback func);
/* Calls `func(widget)` whenever `object` emits `signal` while the widget is on the screen. It also
 * calls it each time that the widget appears. */
void mux_widget_update_on_signal_while_shown(void *widget, void *object, const char *signal,
                                             GCallback func);

/* Returns the path with ~ for the home folder. Free it. */
char *mux_path_shorten(const char *path);
/* Splits an error message into its cause and its remedy. It returns the first line, with a capital
 * letter. It sets `remedy` to the remaining lines, or to NULL. Free the result. */
char *mux_message_split_cause_and_remedy(const char *message, const char **remedy);
/* Appends a menu item that activates `action` with `target`. An underscore in `label` is shown as
 * it is, and does not mark a mnemonic. */
void mux_menu_append_choice(GMenu *menu, const char *label, const char *action, GVariant *target);
/* Returns a scrolled window around `child`. It scrolls only vertically, and keeps the focused
 * widget in view. */
GtkWidget *mux_scroller_new(GtkWidget *child);
