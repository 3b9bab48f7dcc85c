/* Works the window's models with no display, for the parity suite. Its argument is the speed.
 *
 * Each line of standard input is one step, in muxctl's words, or "undo", or "export FILE" for the
 * log. For each step it prints:
 *
 *   notice TEXT    any number of times; a tab stands for a line break
 *   began NS       the monotonic time of the click. Before it, the window only showed the device
 *   error TEXT     if the step failed
 *   done
 */
#include "adapters.h"
#include "formats/scripts/script.h"
#include "model/commands.h"
#include "model/models.h"

#include <stdio.h>

#define PATIENCE_MS 60000
#define LONGEST_STEP 1024

static void print_line(const char *kind, const char *text)
{
    g_autofree char *line = g_strdelimit(g_strdup(text), "\n", '\t');
    printf("%s %s\n", kind, line);
}

static void on_notice(MuxMessages *messages, const char *text, void *data)
{
    print_line("notice", text);
}

static void settle(MuxModels *models)
{
    g_assert_true(mux_models_wait_until_idle(models, PATIENCE_MS));
}

static void begin(MuxModels *models)
{
    settle(models);
    mux_messages_dismiss(models->messages);
    printf("began %" G_GINT64_FORMAT "\n", g_get_monotonic_time() * 1000);
}

static const MuxDevice *find_named(MuxModels *models, const char *name)
{
    const GPtrArray *devices = mux_connection_get_devices(models->connection);
    for (guint i = 0; i < devices->len; i++) {
        const MuxDevice *device = devices->pdata[i];
        if (g_strcmp0(device->name, name) == 0)
            return device;
    }
    return NULL;
}

/* As the user would: adds the device if it is not there, and selects it. */
static MuxDeviceModel *choose(MuxModels *models, const char *text)
{
    const MuxDevice *named = find_named(models, text);
    if (named)
        mux_shown_devices_select(models->devices, named);
    else
        mux_models_add_device_from_text(models, text);
    settle(models);
    begin(models);
    return mux_shown_devices_get_selected_model(models->devices);
}

static void set(MuxModels *models, char **words, GError **error)
{
    MuxDeviceModel *model = choose(models, words[0]);
    g_autoptr(MuxPatch) patch = mux_patch_new(mux_device_model_get_device(model)->chip);
    for (char **word = words + 1; *word; word++) {
        if (g_str_equal(*word, "--unblock")) /* Shift+click */
            mux_patch_add_settings_that_clear_blockers(patch,
                                                       mux_device_model_get_expected_state(model));
        else if (!mux_patch_parse(patch, *word, error))
            return;
    }
    mux_device_model_request_patch(model, patch, "set", 0);
}

static void apply(MuxModels *models, const char *path, GError **error)
{
    g_autoptr(MuxPreset) preset =
        mux_preset_load(path, mux_connection_get_catalog(models->connection), error);
    if (!preset)
        return;
    mux_models_preview_preset(models, preset);
    settle(models);
    begin(models);
    /* A second click on the preset, which never replaces a chip. */
    if (mux_preview_find_replaced_device(models->preview))
        mux_fail(error, MUX_ERROR_INPUT, "another chip is in the way");
    else
        mux_preview_send_or_stage_preset(models->preview);
    mux_models_return_to_live_view(models);
}

static void run(MuxModels *models, const char *path, GError **error)
{
    MuxScript *script = mux_script_load(path, NULL, error);
    if (script)
        mux_sender_run_script(models->sender, script, NULL);
}

static void route(MuxModels *models, const char *routes)
{
    g_auto(GStrv) words = g_strsplit(routes, " ", -1);
    const bool is_forced = g_str_equal(words[0], "--force"); /* "Route Anyway" */
    mux_board_model_send_or_stage_routes(models->board, (const char *const *)words + is_forced,
                                         is_forced);
}

static void export_log(MuxModels *models, const char *path)
{
    MuxLog *log = mux_recorder_get_log(models->recorder);
    mux_recorder_export(models->recorder, mux_log_snapshot_new(log, NULL), path);
}

/* A step that needs no device to be selected. */
static void take_bench_step(MuxModels *models, const char *step, GError **error)
{
    begin(models);
    if (g_str_equal(step, "resend"))
        mux_sender_resend_all_settings(models->sender);
    else if (g_str_equal(step, "power-cycled"))
        mux_sender_mark_board_power_cycled(models->sender);
    else if (g_str_equal(step, "undo"))
        mux_editor_undo_or_redo(models->editor, MUX_UNDO);
    else if (g_str_equal(step, "scan"))
        mux_command_scan(models->connection, NULL, NULL, NULL);
    else if (g_str_has_prefix(step, "transfer "))
        mux_sender_send_line(models->sender, step + strlen("transfer "));
    else if (g_str_has_prefix(step, "route "))
        route(models, step + strlen("route "));
    else if (g_str_has_prefix(step, "export "))
        export_log(models, step + strlen("export "));
    else if (g_str_has_prefix(step, "run "))
        run(models, step + strlen("run "), error);
    else
        g_error("no such step: %s", step);
}

static void take_step(MuxModels *models, const char *step, GError **error)
{
    g_auto(GStrv) words = g_strsplit(step, " ", -1);
    if (g_str_equal(words[0], "set"))
        set(models, words + 1, error);
    else if (g_str_equal(words[0], "get"))
        mux_device_model_request_read(choose(models, words[1]), MUX_READ_REGISTERS);
    else if (g_str_equal(words[0], "reset"))
        mux_editor_send_or_stage_device_reset(
            models->editor, mux_device_model_get_device(choose(models, words[1])));
    else if (g_str_equal(words[0], "preset"))
        apply(models, words[2], error);
    else
        take_bench_step(models, step, error);
}

int main(int argc, char **argv)
{
    g_autoptr(MuxCatalog) catalog = mux_catalog_load();
    g_autoptr(MuxModels) models = mux_models_new(mux_get_transport_functions(), catalog, "ftdi",
                                                 (const char *const[]){ NULL });
    g_object_set(models->poller, "paused", TRUE, NULL);
    if (argc > 1 && g_str_equal(argv[1], "400k"))
        g_object_set(models->connection, "speed", MUX_SPEED_FAST, NULL);
    g_signal_connect(models->messages, "notice", G_CALLBACK(on_notice), NULL);
    for (char step[LONGEST_STEP]; fgets(step, sizeof step, stdin);) {
        g_autoptr(GError) error = NULL;
        settle(models);
        take_step(models, g_strchomp(step), &error);
        settle(models);
        const MuxProblem *problem = mux_messages_get_problem(models->messages);
        if (error || problem->is_error)
            print_line("error", error ? error->message : problem->text);
        puts("done");
        fflush(stdout);
    }
    return 0;
}
