#pragma once

#include "bars/log-tools.h"
#include "chip-page.h"
#include "log/log-view.h"
#include "window.h"

struct _MuxWindow {
    AdwApplicationWindow parent;
    AdwToastOverlay *toasts;
    AdwBin *adapter, *chips, *presets, *middle;
    AdwWindowTitle *title;
    GtkWidget *sidebar, *status_pane, *staged_box, *undo, *redo;
    GtkButton *apply;
    GtkMenuButton *main_menu;
    GtkPaned *paned;

    MuxSession *session;
    MuxChipPage *page;
    MuxLogView *log;
    MuxLogTools *tools;
    AdwToast *notice;
    guint focus_source;
    bool by_keyboard; /* the latest press was of a key, not of a button */
    bool may_drop_staged;
};

/* actions.c */
void mux_window_add_actions(MuxWindow *window);
void mux_window_update_actions(MuxWindow *window);

/* handoff.c: the actions that hand a state or a log to a file or the clipboard */
void mux_window_add_handoff_actions(MuxWindow *window);

/* layout.c */
void mux_window_restore_layout(MuxWindow *window);
void mux_window_save_layout(MuxWindow *window);
