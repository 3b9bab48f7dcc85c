/* One part of the message bar at the bottom of the window. It has an icon, a title, a text and some
 * buttons. Its height never changes, so a message never moves other widgets. */
#pragma once

#include <adwaita.h>

#define MUX_BAR_BUTTONS 4

typedef struct {
    const char *icon;  /* or NULL */
    const char *style; /* a CSS class: "info", "warning", "error" or "quiet"; or NULL */
    const char *title;
    /* the message, or NULL. If it is too long, a Details button shows the rest. */
    const char *text;
    struct {
        const char *label, *action;
    } buttons[MUX_BAR_BUTTONS];
    const char *close_action; /* or NULL */
    gboolean suggests_last;   /* the last button is highlighted as the suggested action */
    gboolean has_progress;
    double progress;
} MuxBarContent;

#define MUX_TYPE_BAR (mux_bar_get_type())
G_DECLARE_FINAL_TYPE(MuxBar, mux_bar, MUX, BAR, GtkBox)

/* Creates a bar, which is hidden at first. `name` is its name for screen readers. */
MuxBar *mux_bar_new(const char *name);
/* Shows `content` in the bar. NULL hides the bar. */
void mux_bar_show(MuxBar *bar, const MuxBarContent *content);
