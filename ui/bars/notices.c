#include "bars/notices.h"

#include "common/widgets.h"
#include "log/format.h"

static const MuxBarContent offers[] = {
    [MUX_OFFER_SCAN] = { .buttons = { { "Check Wiring", "win.doctor" }, { "Scan", "win.scan" } } },
    [MUX_OFFER_DOCTOR] = { .buttons = { { "Check Wiring", "win.doctor" } } },
    [MUX_OFFER_CONNECT] = { .buttons = { { "Use Simulator", "win.simulate" },
                                         { "Connect", "win.reconnect" } } },
    [MUX_OFFER_RESEND] = { .buttons = { { "It Was Power-Cycled", "win.power-cycled" },
                                        { "Send Everything Again", "win.resend" } } },
    [MUX_OFFER_USE_ADAPTER] = { .buttons = { { "Use It", "win.use-adapter" } } },
    [MUX_OFFER_RECORD] = { .buttons = { { "Record Elsewhere…", "win.record" } } },
};

void mux_bar_show_problem(MuxBar *bar, MuxSession *session)
{
    const MuxProblem *problem = mux_session_get_problem(session);
    if (!problem->text) {
        mux_bar_show(bar, NULL);
        return;
    }
    MuxBarContent content = offers[problem->offer];
    g_autofree char *valid = g_utf8_make_valid(problem->text, -1);
    g_autofree char *cause = mux_message_split(valid, &content.text);
    content.title = cause;
    content.icon = problem->is_error ? "dialog-error-symbolic" : "dialog-information-symbolic";
    content.style = problem->is_error ? "error" : "warning";
    content.progress = -1;
    content.close_action = "win.dismiss";
    mux_bar_show(bar, &content);
}

static void show_preview(MuxBar *bar, MuxSession *session, const MuxPreset *preset)
{
    const size_t count = mux_session_count_previewed(session);
    const MuxUnit *obstacle = mux_session_find_obstacle(session);
    g_autofree char *amount = count ? g_strdup_printf("%zu setting%s", count, count == 1 ? "" : "s")
                                    : g_strdup("nothing");
    g_autofree char *title =
        g_strdup_printf("Preview of “%s”: %s would change", preset->name, amount);
    g_autoptr(GString) text = g_string_new(NULL);
    if (obstacle)
        g_string_append_printf(text, "The %s is at 0x%02x, and would leave the bench.",
                               obstacle->device.chip->name, obstacle->device.address);
    else if (preset->note)
        g_string_append_printf(text, "%.*s", (int)strcspn(preset->note, "\n"), preset->note);
    const char *verb = mux_session_get_staging(session) ? "Stage" : "Load";
    g_autofree char *label = g_strconcat(obstacle ? "Replace and " : "", verb, NULL);
    mux_bar_show(bar,
                 &(MuxBarContent){
                     "view-reveal-symbolic",
                     "info",
                     title,
                     text->str,
                     -1,
                     { { "Cancel", "win.back" }, { "Address…", "win.aim" }, { label, "win.load" } },
                     .brief = true });
}

static void show_moment(MuxBar *bar, MuxSession *session)
{
    const MuxEntry *entry =
        mux_log_peek_wire(mux_session_get_log(session), mux_session_get_row(session));
    g_autoptr(GString) title =
        g_string_new(entry ? "As it stood at " : "That row has left the log");
    if (entry)
        mux_format_time(entry->time_ns, title);
    const bool file = mux_session_get_mode(session) == MUX_MODE_FILE;
    mux_bar_show(bar,
                 &(MuxBarContent){ "document-open-recent-symbolic",
                                   "info",
                                   title->str,
                                   NULL,
                                   -1,
                                   { { "Save as Preset…", "win.save" },
                                     { file ? "Back to the End" : "Back to Now", "win.back" } } });
}

static void show_file(MuxBar *bar, MuxSession *session)
{
    const double progress = mux_session_get_progress(session);
    g_autofree char *name = g_filename_display_basename(mux_session_get_file(session));
    MuxBarContent content = {
        "document-open-symbolic",
        "info",
        name,
        "The chips are as the file leaves them. Select a row to see that moment.",
        progress,
        { { "Close File", "win.close-file" } }
    };
    if (progress >= 0) {
        content.text = "Reading…";
        content.buttons[0].label = "Cancel";
        content.buttons[0].action = "win.cancel-reading";
    }
    mux_bar_show(bar, &content);
}

void mux_bar_show_mode(MuxBar *bar, MuxSession *session)
{
    const MuxMode mode = mux_session_get_mode(session);
    if (mux_session_get_preview(session))
        show_preview(bar, session, mux_session_get_preview(session));
    else if (mux_session_get_row(session) != MUX_LOG_NO_ROW)
        show_moment(bar, session);
    else if (mode == MUX_MODE_FILE)
        show_file(bar, session);
    else if (mode == MUX_MODE_LISTEN)
        mux_bar_show(
            bar, &(MuxBarContent){ "audio-input-microphone-symbolic",
                                   "info",
                                   "Listening",
                                   "No line is driven. The matrix follows the other controller.",
                                   -1,
                                   { { "Stop Listening", "win.listen" } } });
    else
        mux_bar_show(bar, NULL);
}
