/* The connection, alarms, files and preferences of the window. */
#include "base/files.h"
#include "fixture.h"
#include "formats/scripts/script.h"
#include "model/commands.h"
#include "model/script-preview.h"
#include "suite.h"

#define ONE_FIELD "format: 1\nid: mine\naddress: 0x30\nwrite: register\nfields:\n"

static void poll_status(Fixture *f, const char *thermal)
{
    const MuxPath path = { .address = 0x4a };
    f->board->set_inputs(f->board, &path, (const char *const[]){ thermal, NULL }, NULL);
    mux_poller_read(f->models->poller,
                    mux_devices_find(mux_connection_get_devices(f->models->connection), &path),
                    MUX_READ_POLL | MUX_READ_STATUS);
    fixture_settle(f);
}

static void an_alarm_stays_until_it_is_acknowledged(void)
{
    g_autoptr(Fixture) f = fixture_new();
    const GArray *alarms = mux_alarms_get(f->models->alarms);
    fixture_select(f, "mm1630@0x49");
    CU_ASSERT_EQUAL(alarms->len, 0);
    poll_status(f, "thermal=shutdown");
    poll_status(f, "thermal=ok");
    CU_ASSERT_EQUAL_FATAL(alarms->len, 1);
    CU_ASSERT_FALSE(g_array_index(alarms, MuxAlarm, 0).is_active);
    mux_alarms_acknowledge(f->models->alarms);
    CU_ASSERT_EQUAL(alarms->len, 0);
    poll_status(f, "thermal=shutdown");
    mux_alarms_acknowledge(f->models->alarms);
    CU_ASSERT_EQUAL(alarms->len, 1);
    poll_status(f, "thermal=ok");
    CU_ASSERT_EQUAL(alarms->len, 0);
}

static void on_state_changed(MuxConnection *connection)
{
    if (mux_connection_get_state(connection) == MUX_CONNECTION_OPEN)
        ASSERT_TEXT(mux_connection_get_info(connection)->id, "sim");
}

static void nothing_is_written_between_two_changes_of_adapter(void)
{
    g_autoptr(Fixture) f = fixture_new();
    g_signal_connect(f->models->connection, "notify::state", G_CALLBACK(on_state_changed), NULL);
    fixture_hold(f);
    mux_models_connect(f->models, "ftdi");
    fixture_click(f, "tv_video=enc");
    mux_models_connect(f->models, "sim");
    fixture_release(f);
    CU_ASSERT_EQUAL(mux_connection_get_state(f->models->connection), MUX_CONNECTION_OPEN);
    ASSERT_HAS(f->notices->str, "Nothing was sent");
    CU_ASSERT_EQUAL(f->writes, 0);
}

static void an_open_file_stops_neither_polls_nor_the_recording(void)
{
    g_autoptr(Fixture) f = fixture_new();
    g_autofree char *path = suite_path("bus.csv");
    MuxLog *log = mux_recorder_get_log(f->models->recorder);
    mux_recorder_record(f->models->recorder, path);
    mux_recorder_export(f->models->recorder, mux_log_snapshot_new(log, NULL), path);
    ASSERT_HAS(fixture_problem(f), "being recorded");
    fixture_click(f, "tv_video=enc");
    fixture_settle(f);
    mux_models_open_recording(f->models, path);
    fixture_settle(f);
    ASSERT_TEXT(fixture_show(f, "tv_video"), "enc, read back");
    CU_ASSERT_PTR_NULL(mux_shown_devices_get(f->models->devices, 1));
    fixture_click(f, "tv_video=vcr");
    ASSERT_HAS(f->notices->str, "Nothing was sent: the window is showing a file");

    const uint64_t end = mux_log_get_end(log);
    g_object_set(f->models->poller, "rate", 100.0, "paused", FALSE, NULL);
    while (mux_log_get_end(log) == end)
        g_main_context_iteration(NULL, TRUE);
    ASSERT_TEXT(mux_recorder_get_path(f->models->recorder), path);
}

static void a_log_keeps_the_chips_that_it_names(void)
{
    g_autoptr(Fixture) f = fixture_new();
    g_autofree char *path = suite_path("old.csv");
    mux_recorder_record(f->models->recorder, path);
    fixture_click(f, "tv_video=enc");
    fixture_settle(f);
    mux_recorder_record(f->models->recorder, NULL);
    g_autoptr(MuxDevice) other = mux_device_new(NULL, mux_catalog_find(f->catalog, "mm1519", NULL),
                                                &(MuxPath){ .address = 0x4a });
    mux_models_add_device(f->models, other, NULL, NULL);
    fixture_settle(f);
    mux_models_open_recording(f->models, path);
    fixture_settle(f);
    ASSERT_TEXT(mux_shown_devices_get_selected_device(f->models->devices)->chip->id, "max4397");
    mux_models_add_device(f->models, other, NULL, NULL);
    fixture_settle(f);
    ASSERT_TEXT(mux_shown_devices_get_selected_device(f->models->devices)->chip->id, "mm1519");
}

/* The sanitizers are the judges of most of this. */
static void it_can_be_closed_in_the_middle_of_anything(void)
{
    g_autoptr(Fixture) f = fixture_new();
    g_autofree char *path = suite_path("all.csv");
    mux_recorder_export(f->models->recorder,
                        mux_log_snapshot_new(mux_recorder_get_log(f->models->recorder), NULL),
                        path);
    fixture_click(f, "tv_video=enc");
    mux_connection_set_listening(f->models->connection, true);
    mux_models_remove_device(f->models, fixture_select(f, "mm1630@0x49"));
    fixture_restart(f);
    CU_ASSERT_EQUAL(fixture_register(f, 0x4a, 0x06), 0x18);
    CU_ASSERT_EQUAL(mux_connection_get_devices(f->models->connection)->len, 3);
    CU_ASSERT(g_file_test(path, G_FILE_TEST_EXISTS));
    mux_models_open_recording(f->models, path);
    mux_models_open_recording(f->models, path);
    mux_command_scan(f->models->connection, NULL, NULL, NULL);
    CU_ASSERT_EQUAL(f->writes, 1);
}

static void old_devices_and_labels_move_to_the_bench_once(void)
{
    g_autoptr(Fixture) f = fixture_new();
    g_clear_pointer(&f->models, mux_models_free);
    g_autofree char *path = mux_dir_get_path(MUX_DIR_STATE, "window.ini");
    g_file_set_contents(path,
                        "[muxbench]\nformat=1\n[simulated bench]\nchips=gone@0x50;lv7109e@0x48;\n"
                        "[simulated bench labels mm1630@0x49]\nv1=Camera\n",
                        -1, NULL);
    fixture_restart(f);
    ASSERT_HAS(fixture_problem(f), "gone");
    ASSERT_TEXT(g_hash_table_lookup(fixture_select(f, "mm1630@0x49")->labels, "v1"), "Camera");
    ASSERT_TEXT(fixture_select(f, "lv7109e@0x48")->chip->id, "lv7109e");
    mux_models_remove_device(f->models, fixture_select(f, "lv7109e@0x48"));
    fixture_restart(f);
    ASSERT_TEXT(fixture_problem(f), "");
    CU_ASSERT_EQUAL(mux_connection_get_devices(f->models->connection)->len, 3);
    CU_ASSERT_EQUAL(f->writes, 0);
}

static void two_windows_keep_each_others_preferences(void)
{
    g_autoptr(Fixture) f = fixture_new();
    g_autoptr(MuxPreferences) other = mux_preferences_new(f->models->messages);
    mux_preferences_set(other, "bus", "poll_hz", "20");
    mux_preferences_save(other);
    g_object_set(f->models->connection, "stretch", TRUE, NULL);
    fixture_restart(f);
    double rate;
    gboolean stretch;
    g_object_get(f->models->poller, "rate", &rate, NULL);
    g_object_get(f->models->connection, "stretch", &stretch, NULL);
    CU_ASSERT(rate == 20 && stretch);
}

static void a_changed_description_is_reloaded_unless_it_is_faulty(void)
{
    g_autoptr(Fixture) f = fixture_new();
    const char *path = fixture_save("mine.yaml", ONE_FIELD "  a: {register: 1, bits: 0}\n");
    mux_command_add_device_from_text(f->models->connection, path, NULL, NULL);
    fixture_settle(f);
    fixture_select(f, "mine@0x30");
    g_object_set(f->models->editor, "staging", TRUE, NULL);
    fixture_click(f, "a=on");

    fixture_save("mine.yaml", ONE_FIELD "  a: {register: 1, bits: 99}\n");
    while (!*fixture_problem(f))
        g_main_context_iteration(NULL, TRUE);
    ASSERT_HAS(fixture_problem(f), "mine.yaml:6");
    fixture_settle(f);
    ASSERT_TEXT(fixture_show(f, "a"), "on, pending");

    fixture_save("mine.yaml",
                 ONE_FIELD "  b: {register: 0, bits: 0}\n  a: {register: 1, bits: 3}\n");
    while (*fixture_problem(f))
        g_main_context_iteration(NULL, TRUE);
    fixture_settle(f);
    mux_editor_send_staged(f->models->editor);
    fixture_settle(f);
    CU_ASSERT_EQUAL(fixture_register(f, 0x30, 1), 0x08);
    CU_ASSERT_EQUAL(fixture_register(f, 0x30, 0), 0x00);
}

static void a_script_is_explained_and_a_prohibited_one_is_not_sent(void)
{
    g_autoptr(Fixture) f = fixture_new();
    MuxScript *script = mux_script_parse("w2@0x4a 0x06 0x18\n\nw2@0x48 0x02 0xd2\nw1@0x50 0\n",
                                         "s.i2c", NULL, NULL);
    g_autoptr(GArray) rows =
        mux_script_preview(script, NULL, mux_connection_get_devices(f->models->connection));
    CU_ASSERT_EQUAL_FATAL(rows->len, 3);
    const MuxScriptRow *row = &g_array_index(rows, MuxScriptRow, 0);
    ASSERT_TEXT(row[0].meaning, "MAX4397: TV video: Mute → Encoder");
    CU_ASSERT(!row[0].is_prohibited && row[1].is_prohibited && row[1].line == 3);
    ASSERT_TEXT(row[2].meaning, "");
    mux_sender_run_script(f->models->sender, script, NULL);
    fixture_settle(f);
    ASSERT_HAS(fixture_problem(f), "prohibited");
    CU_ASSERT_EQUAL(f->writes, 0);
}

const CU_TestInfo tests[] = {
    { "an alarm stays until it is acknowledged", an_alarm_stays_until_it_is_acknowledged },
    { "nothing is written between two changes of adapter",
      nothing_is_written_between_two_changes_of_adapter },
    { "an open file stops neither polls nor the recording",
      an_open_file_stops_neither_polls_nor_the_recording },
    { "a log keeps the chips that it names", a_log_keeps_the_chips_that_it_names },
    { "it can be closed in the middle of anything", it_can_be_closed_in_the_middle_of_anything },
    { "old devices and labels move to the bench once",
      old_devices_and_labels_move_to_the_bench_once },
    { "two windows keep each others preferences", two_windows_keep_each_others_preferences },
    { "a changed description is reloaded unless it is faulty",
      a_changed_description_is_reloaded_unless_it_is_faulty },
    { "a script is explained and a prohibited one is not sent",
      a_script_is_explained_and_a_prohibited_one_is_not_sent },
    CU_TEST_INFO_NULL,
};
