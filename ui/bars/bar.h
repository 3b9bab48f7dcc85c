/* A strip across the window: an icon, a title, a text, and buttons that fire actions. */
#pragma once

#include <adwaita.h>

#define MUX_BAR_BUTTONS 3

typedef struct {
    const char *icon;
    const char *style; /* a CSS class: "info", "warning" or "error" */
    const char *title, *text;
    double progress; /* negative for none */
    struct {
        const char *label, *action;
    } buttons[MUX_BAR_BUTTONS]; /* the last is the main one */
    const char *close_action;   /* or NULL */
    bool brief;                 /* the text is cut after two lines, and its tooltip has the rest */
} MuxBarContent;

#define MUX_TYPE_BAR (mux_bar_get_type())
G_DECLARE_FINAL_TYPE(MuxBar, mux_bar, MUX, BAR, GtkBox)

GtkWidget *mux_bar_new(const char *name);
/* NULL hides it. */
void mux_bar_show(MuxBar *bar, const MuxBarContent *content);
