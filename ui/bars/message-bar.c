#include "bars/message-bar.h"

#include "common/interaction.h"
#include "common/widgets.h"
#include "model/wording.h"

#define NOTICE_SECONDS 6
#define CHARS_PER_SECOND 25

struct _MuxMessageBar {
    GtkBox parent;
    MuxConnection *connection;
    MuxMessages *messages;
    MuxBar *notice, *problem, *mode;
    guint notice_source;
};

G_DEFINE_FINAL_TYPE(MuxMessageBar, mux_message_bar, GTK_TYPE_BOX)

static const MuxBarContent remedies[] = {
    [MUX_REMEDY_SCAN] = { .buttons = { { .label = "Check Wiring", .action = "win.doctor" },
                                       { .label = "Scan", .action = "win.scan" } } },
    [MUX_REMEDY_CHECK_WIRING] = { .buttons = { { .label = "Check Wiring",
                                                 .action = "win.doctor" } } },
    [MUX_REMEDY_STRETCH] = { .buttons = { { .label = "Wait for Stretching",
                                            .action = "win.use-stretch" } } },
    [MUX_REMEDY_CONNECT] = { .buttons = { { .label = "Use Simulator", .action = "win.simulate" },
                                          { .label = "Connect", .action = "win.reconnect" } } },
    [MUX_REMEDY_RESEND] = { .buttons = { { .label = "It Was Power-Cycled",
                                           .action = "win.power-cycled" },
                                         { .label = "Send Everything Again",
                                           .action = "win.resend" } } },
    [MUX_REMEDY_USE_ADAPTER] = { .buttons = { { .label = "Use It",
                                                .action = "win.use-adapter" } } },
    [MUX_REMEDY_RECORD] = { .buttons = { { .label = "Record Elsewhere…",
                                           .action = "win.record" } } },
    [MUX_REMEDY_FILE_OPTIONS] = { .buttons = { { .label = "Choose…",
                                                 .action = "win.file-options" } } },
    [MUX_REMEDY_BOARD_FILE] = { .buttons = { { .label = "Show Mistakes…",
                                               .action = "win.board-mistakes" },
                                             { .label = "Open in Editor",
                                               .action = "win.open-board-in-editor" } } },
};

static void update_mode_bar_visibility(MuxMessageBar *self)
{
    GtkWidget *mode = GTK_WIDGET(self->mode);
    const bool is_alone = !gtk_widget_get_visible(GTK_WIDGET(self->notice)) &&
                          !gtk_widget_get_visible(GTK_WIDGET(self->problem));
    gtk_widget_set_visible(mode, is_alone || !gtk_widget_has_css_class(mode, "quiet"));
    gtk_widget_set_hexpand(mode, is_alone);
}

/* Returns a message from the core, reworded for the window. If `message` is NULL, it returns NULL.
 * Free the result. */
static char *reword_for_window(MuxMessageBar *self, const char *message)
{
    const GPtrArray *devices = mux_connection_get_devices(self->connection);
    return message ? mux_reword_message_for_window(message, devices) : NULL;
}

static void update_problem(MuxMessageBar *self)
{
    if (mux_interaction_defer_if_user_is_busy(GTK_WIDGET(self), G_CALLBACK(update_problem), self))
        return;
    const MuxProblem *problem = mux_messages_get_problem(self->messages);
    MuxBarContent content = remedies[problem->remedy];
    g_autofree char *text = reword_for_window(self, problem->text);
    g_autofree char *cause = text ? mux_message_split_cause_and_remedy(text, &content.text) : NULL;
    content.title = cause;
    content.icon = problem->is_error ? "dialog-error-symbolic" : "dialog-information-symbolic";
    content.style = problem->is_error ? "error" : "warning";
    content.close_action = "win.dismiss";
    size_t count = 0;
    while (content.buttons[count].label)
        count++;
    if (problem->can_retry) {
        content.buttons[count].label = "Retry";
        content.buttons[count].action = "win.retry";
    }
    mux_bar_show(self->problem, cause ? &content : NULL);
    update_mode_bar_visibility(self);
}

static void update_notice(MuxMessageBar *self)
{
    if (mux_interaction_defer_if_user_is_busy(GTK_WIDGET(self), G_CALLBACK(update_notice), self))
        return;
    g_autofree char *text = self->notice_source
                                ? reword_for_window(self, mux_messages_get_notice(self->messages))
                                : NULL;
    MuxBarContent content = { NULL };
    g_autofree char *title = text ? mux_message_split_cause_and_remedy(text, &content.text) : NULL;
    content.title = title;
    mux_bar_show(self->notice, title ? &content : NULL);
    update_mode_bar_visibility(self);
}

static void hide_notice(void *data)
{
    MuxMessageBar *self = data;
    self->notice_source = 0;
    update_notice(self);
}

static void on_notice(MuxMessageBar *self, const char *text)
{
    g_clear_handle_id(&self->notice_source, g_source_remove);
    const guint seconds = NOTICE_SECONDS + (guint)strlen(text) / CHARS_PER_SECOND;
    self->notice_source = g_timeout_add_once(seconds * 1000, hide_notice, self);
    update_notice(self);
}

void mux_message_bar_show_window_mode(MuxMessageBar *self, const MuxBarContent *mode)
{
    g_return_if_fail(MUX_IS_MESSAGE_BAR(self) && mode);
    mux_bar_show(self->mode, mode);
    mux_widget_set_accessible_name(GTK_WIDGET(self->mode),
                                   g_strcmp0(mode->style, "quiet") == 0 ? "Connection" : "Mode");
    update_mode_bar_visibility(self);
}

static void dispose(GObject *object)
{
    MuxMessageBar *self = MUX_MESSAGE_BAR(object);
    g_clear_handle_id(&self->notice_source, g_source_remove);
    G_OBJECT_CLASS(mux_message_bar_parent_class)->dispose(object);
}

static void mux_message_bar_class_init(MuxMessageBarClass *class)
{
    G_OBJECT_CLASS(class)->dispose = dispose;
}

static void mux_message_bar_init(MuxMessageBar *self)
{
    self->notice = mux_bar_new("Notice");
    self->problem = mux_bar_new("Problem");
    self->mode = mux_bar_new("Mode");
    gtk_box_append(GTK_BOX(self), GTK_WIDGET(self->notice));
    gtk_box_append(GTK_BOX(self), GTK_WIDGET(self->problem));
    gtk_box_append(GTK_BOX(self), GTK_WIDGET(self->mode));
}

MuxMessageBar *mux_message_bar_new(MuxConnection *connection)
{
    g_return_val_if_fail(MUX_IS_CONNECTION(connection), NULL);
    MuxMessages *messages = mux_connection_get_messages(connection);
    MuxMessageBar *self = g_object_new(MUX_TYPE_MESSAGE_BAR, NULL);
    self->connection = connection;
    self->messages = messages;
    mux_widget_update_now_and_on_signal(self, messages, "notify::problem",
                                        G_CALLBACK(update_problem));
    g_signal_connect_object(messages, "notice", G_CALLBACK(on_notice), self, G_CONNECT_SWAPPED);
    if (mux_messages_get_notice(messages))
        on_notice(self, mux_messages_get_notice(messages));
    return self;
}
