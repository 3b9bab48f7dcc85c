#include "mode.h"

#include "common/widgets.h"
#include "log/format.h"
#include "model/changes.h"

static void show_preview(MuxMessageBar *bar, MuxModels *models)
{
    const MuxPreset *preset = mux_preview_get_preset(models->preview);
    const GPtrArray *changes = mux_preview_get_changes(models->preview);
    const size_t count = mux_changes_count_fields(changes);
    size_t assumed = 0;
    for (guint i = 0; i < changes->len; i++)
        assumed += mux_change_count_settings_assumed_to_match(changes->pdata[i]);
    g_autoptr(GString) title = g_string_new(NULL);
    g_string_printf(title, "Preview of “%s”", preset->name);
    if (count)
        g_string_append_printf(title, ": %zu setting%s would change", count, count == 1 ? "" : "s");
    else if (assumed)
        g_string_append_printf(title, ": %zu setting%s only assumed to match", assumed,
                               assumed == 1 ? " is" : "s are");
    else if (changes->len)
        g_string_append(title, ": nothing would change");

    const MuxDevice *obstacle = mux_preview_find_replaced_device(models->preview);
    g_autofree char *other = obstacle ? mux_device_describe(obstacle) : NULL;
    g_autofree char *warning =
        other ? g_strconcat(other, " would be removed from the bench.", NULL) : NULL;
    const char *verb = mux_editor_is_staging(models->editor) ? "Stage" : "Load";
    g_autofree char *label = g_strconcat(obstacle ? "Replace and " : "", verb, NULL);
    mux_message_bar_show_window_mode(
        bar, &(MuxBarContent){ .icon = "view-reveal-symbolic",
                               .style = "info",
                               .title = title->str,
                               .text = warning ? warning : preset->note,
                               .buttons = { { .label = "Cancel", .action = "win.back" },
                                            { .label = "Address…", .action = "win.addresses" },
                                            { .label = label, .action = "win.load" } },
                               .suggests_last = TRUE });
}

static void show_past_moment(MuxMessageBar *bar, MuxModels *models)
{
    MuxLog *log = mux_shown_devices_get_log(models->devices);
    const MuxEntry *entry =
        mux_log_peek_without_state(log, mux_shown_devices_get_shown_log_row(models->devices));
    g_autoptr(GString) title =
        g_string_new(entry ? "The state after this row" : "That row is no longer in the log");
    if (entry && mux_log_has_times(log))
        mux_format_time(entry->time_ns, g_string_assign(title, "The state at "));
    const bool in_file = mux_open_file_get_path(models->file);
    mux_message_bar_show_window_mode(
        bar, &(MuxBarContent){ .icon = "document-open-recent-symbolic",
                               .style = "info",
                               .title = title->str,
                               .text = NULL,
                               .buttons = { { .label = "Save as Preset…", .action = "win.save" },
                                            { .label = in_file ? "Back to the End" : "Back to Now",
                                              .action = "win.back" } },
                               .suggests_last = TRUE });
}

static char *describe_file(const MuxFileInfo *info)
{
    GString *text = g_string_new(info->format);
    if (info->scl && info->sda)
        g_string_append_printf(text, " · clock channel “%s”, data channel “%s”", info->scl,
                               info->sda);
    if (info->buses && info->bus)
        g_string_append_printf(text, " · %s, of %u buses", info->bus, info->buses->len);
    if (info->has_address_choice && info->address_bits)
        g_string_append_printf(text, " · %u-bit addresses", info->address_bits);
    if (info->spikes)
        g_string_append_printf(text, " · %" G_GUINT64_FORMAT " spike%s ignored", info->spikes,
                               info->spikes == 1 ? "" : "s");
    if (info->is_reconstructed)
        g_string_append(text, " · reconstructed from a log, so it has no real timing");
    if (info->timing && mux_timing_has_fault(info->timing))
        g_string_append(text, " · the capture has timing problems");
    text->str[0] = g_ascii_toupper(text->str[0]);
    return g_string_free(text, FALSE);
}

static void show_file(MuxMessageBar *bar, MuxOpenFile *file)
{
    gboolean reading;
    g_autofree char *name = g_filename_display_basename(mux_open_file_get_path(file));
    g_autofree char *about = describe_file(mux_open_file_get_info(file));
    MuxBarContent content = {
        .icon = "document-open-symbolic", .style = "info", .title = name, .text = about
    };
    g_object_get(file, "reading", &reading, "progress", &content.progress, NULL);
    content.has_progress = reading;
    size_t count = 0;
    if (mux_open_file_has_read_options(file)) {
        content.buttons[count].label = "Options…";
        content.buttons[count++].action = "win.file-options";
    }
    if (mux_open_file_get_info(file)->timing) {
        content.buttons[count].label = "Timing…";
        content.buttons[count++].action = "win.timing";
    }
    if (!reading) {
        content.buttons[count].label = "Compare…";
        content.buttons[count++].action = "win.compare";
    }
    content.text = reading ? "Reading…" : about;
    content.buttons[count].label = reading ? "Cancel" : "Close File";
    content.buttons[count].action = reading ? "win.cancel-reading" : "win.close-file";
    mux_message_bar_show_window_mode(bar, &content);
}

static void show_staged_changes(MuxMessageBar *bar, MuxEditor *editor)
{
    g_autofree char *devices = mux_changes_name_devices(mux_editor_get_staged(editor));
    g_autofree char *text = g_strconcat("Apply sends them to ", devices, ".", NULL);
    g_autofree char *label = g_strdup_printf("Apply %zu", mux_editor_count_staged(editor));
    mux_message_bar_show_window_mode(
        bar, &(MuxBarContent){ .icon = "document-edit-symbolic",
                               .style = "info",
                               .title = "Staged edits have not been sent",
                               .text = text,
                               .buttons = { { .label = "Discard", .action = "win.discard" },
                                            { .label = label, .action = "win.apply" } },
                               .suggests_last = TRUE });
}

/* Shows a mode in the bar, with one button that ends the mode. */
static void show_mode_with_stop_button(MuxMessageBar *bar, const char *icon, const char *title,
                                       const char *text, const char *label, const char *action)
{
    mux_message_bar_show_window_mode(
        bar, &(MuxBarContent){ .icon = icon,
                               .style = "info",
                               .title = title,
                               .text = text,
                               .buttons = { { .label = label, .action = action } } });
}

static void show_listening(MuxMessageBar *bar)
{
    const MuxBarContent content = {
        .icon = "audio-input-microphone-symbolic",
        .style = "info",
        .title = "Listening",
        .text = "The adapter only listens, and drives no line. The matrix shows the routes that "
                "the other controller sets.",
        .buttons = { { .label = "Options…", .action = "win.listen-options" },
                     { .label = "Stop Listening", .action = "win.listen" } },
    };
    mux_message_bar_show_window_mode(bar, &content);
}

static void show_sequence(MuxMessageBar *bar, MuxModels *models)
{
    int index;
    const char *name = mux_sender_get_sequence(models->sender, &index);
    const MuxBoard *board = mux_connection_get_board(models->connection)->board;
    const MuxSequence *sequence = mux_board_find_sequence(board, name, NULL);
    const int n_steps = sequence ? (int)sequence->steps->len : 0;
    const MuxSequenceStep *step =
        index >= 0 && index < n_steps ? sequence->steps->pdata[index] : NULL;
    g_autofree char *title = g_strconcat("Running ", name, NULL);
    g_autofree char *text =
        step ? g_strdup_printf("Step %d of %d: %s", index + 1, n_steps, step->text)
             : g_strdup("Checking its steps…");
    const MuxBarContent content = {
        .icon = "media-playback-start-symbolic",
        .style = "info",
        .title = title,
        .text = text,
        .buttons = { { .label = "Stop", .action = "win.stop-script" } },
        .has_progress = TRUE,
        .progress = step ? (double)index / n_steps : 0,
    };
    mux_message_bar_show_window_mode(bar, &content);
}

static void show_connection(MuxMessageBar *bar, MuxConnection *connection)
{
    const MuxBenchInfo *info = mux_connection_get_info(connection);
    const MuxConnectionState state = mux_connection_get_state(connection);
    g_autofree char *connected = g_strconcat("Connected to ", info->label, NULL);
    g_autofree char *shared =
        info->holder ? g_strconcat("Shared with ", info->holder, ", which holds it.", NULL) : NULL;
    MuxBarContent content = { .style = "quiet", .title = connected, .text = shared };
    if (state == MUX_CONNECTION_DISCONNECTED)
        content =
            (MuxBarContent){ .icon = NULL,
                             .style = "quiet",
                             .title = "Disconnected: other programs can use the adapter",
                             .text = NULL,
                             .buttons = { { .label = "Connect", .action = "win.reconnect" } } };
    else if (state != MUX_CONNECTION_OPEN)
        content =
            (MuxBarContent){ .icon = NULL, .style = "quiet", .title = "Waiting for the adapter" };
    else if (mux_connection_get_simulator(connection))
        content.title = "Simulated board: nothing reaches real hardware";
    if (state == MUX_CONNECTION_OPEN && mux_connection_is_fallback_simulator(connection)) {
        content.icon = "dialog-information-symbolic";
        content.text = "No adapter was found. Plug in an FT232H, and the window will offer it.";
        content.buttons[0].label = "Show the Wiring";
        content.buttons[0].action = "win.doctor";
    }
    mux_message_bar_show_window_mode(bar, &content);
}

void mux_show_window_mode_in_message_bar(MuxMessageBar *bar, MuxModels *models)
{
    g_return_if_fail(MUX_IS_MESSAGE_BAR(bar) && models);
    g_autofree char *script = NULL;
    g_object_get(models->sender, "script", &script, NULL);
    const char *recording = mux_recorder_get_path(models->recorder);
    g_autofree char *recording_path = recording ? mux_path_shorten(recording) : NULL;
    if (mux_sender_get_sequence(models->sender, NULL))
        show_sequence(bar, models);
    else if (script)
        show_mode_with_stop_button(bar, "media-playback-start-symbolic", "Running a script", script,
                                   "Stop", "win.stop-script");
    else if (mux_preview_get_preset(models->preview))
        show_preview(bar, models);
    else if (mux_shown_devices_get_shown_log_row(models->devices) != MUX_LOG_NO_ROW)
        show_past_moment(bar, models);
    else if (mux_open_file_get_path(models->file))
        show_file(bar, models->file);
    else if (mux_connection_get_state(models->connection) == MUX_CONNECTION_LISTENING)
        show_listening(bar);
    else if (mux_editor_get_staged(models->editor)->len)
        show_staged_changes(bar, models->editor);
    else if (recording)
        show_mode_with_stop_button(bar, "media-record-symbolic", "Recording", recording_path,
                                   "Stop Recording", "win.record");
    else
        show_connection(bar, models->connection);
}
