#include "common/view-state.h"

#include "common/value-entry.h"

#include <stdbool.h>

/* The saved state of one widget. These structs form a tree with the same shape as the tree of
 * widgets. */
struct MuxViewState {
    GType type;
    bool has_focus, is_ticked;
    char *text;
    int caret;
    double across, down;
    GPtrArray *children;
};

/* Whether the widget has text that the user typed. A value entry does not count, because it shows
 * the chip's value. */
static bool holds_users_text(GtkWidget *widget)
{
    return GTK_IS_SEARCH_ENTRY(widget) || (GTK_IS_ENTRY(widget) && !MUX_IS_VALUE_ENTRY(widget));
}

MuxViewState *mux_view_state_save(GtkWidget *top)
{
    g_return_val_if_fail(GTK_IS_WIDGET(top), NULL);
    MuxViewState *state = g_new0(MuxViewState, 1);
    state->type = G_OBJECT_TYPE(top);
    state->has_focus = gtk_widget_is_focus(top);
    if (holds_users_text(top)) {
        state->text = g_strdup(gtk_editable_get_text(GTK_EDITABLE(top)));
        state->caret = gtk_editable_get_position(GTK_EDITABLE(top));
    } else if (GTK_IS_CHECK_BUTTON(top)) {
        state->is_ticked = gtk_check_button_get_active(GTK_CHECK_BUTTON(top));
    } else if (GTK_IS_SCROLLED_WINDOW(top)) {
        GtkScrolledWindow *scroller = GTK_SCROLLED_WINDOW(top);
        state->across = gtk_adjustment_get_value(gtk_scrolled_window_get_hadjustment(scroller));
        state->down = gtk_adjustment_get_value(gtk_scrolled_window_get_vadjustment(scroller));
    }
    state->children = g_ptr_array_new_with_free_func((GDestroyNotify)mux_view_state_free);
    for (GtkWidget *child = gtk_widget_get_first_child(top); child;
         child = gtk_widget_get_next_sibling(child))
        g_ptr_array_add(state->children, mux_view_state_save(child));
    return state;
}

/* Sets the scroll position of a widget that has not been laid out yet. Its scroll range is still
 * empty, so the range is first widened to allow the position. The first layout then sets the real
 * range. */
static void scroll_to(GtkAdjustment *adjustment, double value)
{
    const double upper = value + gtk_adjustment_get_page_size(adjustment);
    gtk_adjustment_set_upper(adjustment, MAX(upper, gtk_adjustment_get_upper(adjustment)));
    gtk_adjustment_set_value(adjustment, value);
}

void mux_view_state_restore(const MuxViewState *state, GtkWidget *top)
{
    g_return_if_fail(state && GTK_IS_WIDGET(top));
    if (G_OBJECT_TYPE(top) != state->type)
        return;
    GtkWidget *child = gtk_widget_get_first_child(top);
    for (guint i = 0; i < state->children->len; i++) {
        if (!child)
            break;
        mux_view_state_restore(state->children->pdata[i], child);
        child = gtk_widget_get_next_sibling(child);
    }
    if (state->has_focus)
        gtk_widget_grab_focus(top);
    if (state->text) {
        gtk_editable_set_text(GTK_EDITABLE(top), state->text);
        gtk_editable_set_position(GTK_EDITABLE(top), state->caret);
    } else if (GTK_IS_CHECK_BUTTON(top)) {
        gtk_check_button_set_active(GTK_CHECK_BUTTON(top), state->is_ticked);
    } else if (GTK_IS_SCROLLED_WINDOW(top)) {
        scroll_to(gtk_scrolled_window_get_hadjustment(GTK_SCROLLED_WINDOW(top)), state->across);
        scroll_to(gtk_scrolled_window_get_vadjustment(GTK_SCROLLED_WINDOW(top)), state->down);
    }
}

void mux_view_state_free(MuxViewState *state)
{
    if (!state)
        return;
    g_ptr_array_unref(state->children);
    g_free(state->text);
    g_free(state);
}
