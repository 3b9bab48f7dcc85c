/* Sending, staging and undo, seen from the chips' side, with the order of events under control. */
#include "adapters.h"
#include "fixture.h"
#include "model/commands.h"
#include "suite.h"

/* The MAX4397's address, and its registers */
enum { MAX = 0x4a, VOLUME = 0x00, TV = 0x06, VCR = 0x08 };
#define ASSERT_REGISTER(number, byte) CU_ASSERT_EQUAL(fixture_register(f, MAX, number), byte)

static void click(Fixture *f, const char *setting)
{
    fixture_click(f, setting);
    fixture_settle(f);
}

static void step(Fixture *f, MuxDirection direction)
{
    mux_editor_undo_or_redo(f->models->editor, direction);
    fixture_settle(f);
}

static const char *peek(Fixture *f, MuxDirection direction)
{
    return mux_editor_get_undo_or_redo_title(f->models->editor, direction);
}

static void stage(Fixture *f)
{
    g_object_set(f->models->editor, "staging", TRUE, NULL);
}

static void a_drag_builds_no_queue_and_is_one_step(void)
{
    g_autoptr(Fixture) f = fixture_new();
    fixture_hold(f);
    for (int db = 2; db <= 56; db += 2) {
        g_autofree char *setting = g_strdup_printf("tv_volume=-%ddb", db);
        fixture_click(f, setting);
    }
    fixture_release(f);
    ASSERT_REGISTER(VOLUME, 0x7f);
    CU_ASSERT_EQUAL(f->writes, 1);
    step(f, MUX_UNDO);
    ASSERT_REGISTER(VOLUME, 0x47);
    ASSERT_HAS(f->notices->str, "Undid “tv_volume=-56db” on MAX4397 at 0x4a");
    CU_ASSERT_PTR_NULL(peek(f, MUX_UNDO));
    step(f, MUX_REDO);
    ASSERT_REGISTER(VOLUME, 0x7f);
}

static void polls_give_way_to_a_click(void)
{
    g_autoptr(Fixture) f = fixture_new();
    MuxLog *log = mux_recorder_get_log(f->models->recorder);
    const uint64_t first = mux_log_get_end(log);
    fixture_hold(f);
    mux_poller_read(f->models->poller, fixture_select(f, "max4397@0x4a"),
                    MUX_READ_POLL | MUX_READ_STATUS);
    fixture_click(f, "tv_video=enc");
    fixture_release(f);
    CU_ASSERT_EQUAL(mux_log_peek_without_state(log, first)->kind, MUX_ENTRY_COMMAND);
    CU_ASSERT_EQUAL(mux_log_peek_without_state(log, mux_log_get_end(log) - 1)->kind,
                    MUX_ENTRY_POLL);
}

static void a_failure_stops_the_clicks_behind_it_and_retry_sends_them(void)
{
    g_autoptr(Fixture) f = fixture_new();
    f->board->refuse(f->board, 1, NULL);
    fixture_hold(f);
    fixture_click(f, "tv_video=enc");
    fixture_click(f, "vcr_video=tv");
    ASSERT_TEXT(fixture_show(f, "vcr_video"), "tv, pending");
    fixture_release(f);
    ASSERT_HAS(fixture_problem(f), "1 later change was not sent");
    CU_ASSERT(mux_messages_get_problem(f->models->messages)->can_retry);
    ASSERT_HAS(fixture_show(f, "tv_video"), "failed");
    ASSERT_TEXT(fixture_show(f, "vcr_video"), "mute, read back");
    mux_editor_retry_failed_write(f->models->editor);
    fixture_settle(f);
    ASSERT_REGISTER(TV, 0x18);
    ASSERT_REGISTER(VCR, 0x03);
    ASSERT_TEXT(fixture_problem(f), "");
    ASSERT_TEXT(fixture_show(f, "tv_video"), "enc, read back");
}

static void queued_writes_outlast_a_removal_and_closing(void)
{
    g_autoptr(Fixture) f = fixture_new();
    g_autoptr(MuxDevice) other = mux_device_ref(fixture_select(f, "mm1630@0x49"));
    click(f, "out1=v2");
    fixture_select(f, "max4397@0x4a");
    fixture_hold(f);
    fixture_click(f, "tv_video=enc");
    mux_models_remove_device(f->models, other);
    fixture_click(f, "vcr_video=tv");
    fixture_release(f);
    ASSERT_REGISTER(VCR, 0x03);
    step(f, MUX_UNDO);
    step(f, MUX_UNDO);
    ASSERT_REGISTER(TV, 0x1f);
    CU_ASSERT_PTR_NULL(peek(f, MUX_UNDO));

    fixture_click(f, "tv_video=vcr");
    fixture_click(f, "vcr_video=tv");
    fixture_restart(f);
    ASSERT_REGISTER(TV, 0x1a);
    ASSERT_REGISTER(VCR, 0x03);
}

static void undo_never_writes_a_value_from_before_a_power_cycle(void)
{
    for (int is_seen = 0; is_seen <= 1; is_seen++) {
        g_autoptr(Fixture) f = fixture_new();
        click(f, "tv_video=enc");
        click(f, "tv_video=vcr");
        f->board->cycle_power(f->board, NULL);
        if (is_seen)
            mux_poller_read(f->models->poller, fixture_select(f, "max4397@0x4a"),
                            MUX_READ_POLL | MUX_READ_STATUS);
        fixture_settle(f);
        f->writes = 0;
        step(f, MUX_UNDO);
        CU_ASSERT_EQUAL(f->writes, 0);
        CU_ASSERT_PTR_NULL(peek(f, MUX_UNDO));
        ASSERT_TEXT(fixture_show(f, "tv_video"), "mute, read back");
        ASSERT_HAS(fixture_problem(f), "no longer holds what was sent");
        CU_ASSERT_EQUAL(mux_messages_get_problem(f->models->messages)->remedy, MUX_REMEDY_RESEND);
        mux_sender_resend_all_settings(f->models->sender);
        fixture_settle(f);
        ASSERT_REGISTER(TV, 0x1a);
    }
}

static void a_raw_write_can_be_undone(void)
{
    g_autoptr(Fixture) f = fixture_new();
    mux_sender_send_line(f->models->sender, "w2@0x4a 0x06 0x18");
    fixture_settle(f);
    ASSERT_REGISTER(TV, 0x18);
    step(f, MUX_UNDO);
    ASSERT_REGISTER(TV, 0x1f);
}

static void an_edit_staged_during_apply_is_kept(void)
{
    g_autoptr(Fixture) f = fixture_new();
    stage(f);
    fixture_click(f, "tv_video=enc");
    fixture_hold(f);
    mux_editor_send_staged(f->models->editor);
    fixture_click(f, "vcr_video=tv");
    fixture_release(f);
    ASSERT_REGISTER(TV, 0x18);
    ASSERT_REGISTER(VCR, 0x07);
    CU_ASSERT_EQUAL(mux_editor_count_staged(f->models->editor), 1);
    ASSERT_TEXT(fixture_show(f, "vcr_video"), "tv, pending");
}

static void staged_edits_outlast_a_failure_and_another_adapter(void)
{
    g_autoptr(Fixture) f = fixture_new();
    stage(f);
    fixture_click(f, "tv_video=enc");
    f->board->refuse(f->board, 1, NULL);
    mux_editor_send_staged(f->models->editor);
    fixture_settle(f);
    CU_ASSERT(mux_messages_get_problem(f->models->messages)->is_error);
    mux_models_connect(f->models, "ftdi");
    ASSERT_HAS(f->notices->str, "Apply or discard");
    mux_editor_retry_failed_write(f->models->editor);
    fixture_settle(f);
    ASSERT_REGISTER(TV, 0x18);
    CU_ASSERT_EQUAL(mux_editor_count_staged(f->models->editor), 0);
}

static void undoing_staged_edits_leaves_nothing_to_apply(void)
{
    g_autoptr(Fixture) f = fixture_new();
    fixture_select(f, "mm1630@0x49");
    stage(f);
    fixture_click(f, "out1=v3");
    fixture_preview(f, "{chip: mm1630, fields: {out2: v1}}");
    mux_preview_send_or_stage_preset(f->models->preview);
    ASSERT_TEXT(fixture_show(f, "out2"), "v1, pending");
    ASSERT_TEXT(fixture_show(f, "out1"), "mute, assumed");
    step(f, MUX_UNDO);
    ASSERT_TEXT(fixture_show(f, "out1"), "v3, pending");
    step(f, MUX_UNDO);
    CU_ASSERT_EQUAL(mux_editor_get_staged(f->models->editor)->len, 0);
    step(f, MUX_REDO);
    CU_ASSERT_EQUAL(mux_editor_count_staged(f->models->editor), 1);
    CU_ASSERT_EQUAL(f->writes, 0);
}

static void a_discarded_undo_can_be_done_again(void)
{
    g_autoptr(Fixture) f = fixture_new();
    click(f, "tv_video=enc");
    click(f, "vcr_video=tv");
    stage(f);
    step(f, MUX_UNDO);
    step(f, MUX_UNDO);
    ASSERT_TEXT(fixture_show(f, "tv_video"), "mute, pending");
    step(f, MUX_REDO);
    ASSERT_TEXT(fixture_show(f, "tv_video"), "enc, read back");
    ASSERT_TEXT(fixture_show(f, "vcr_video"), "mute, pending");
    mux_editor_discard_staged(f->models->editor);
    ASSERT_TEXT(peek(f, MUX_UNDO), "vcr_video=tv");
    CU_ASSERT_PTR_NULL(peek(f, MUX_REDO));
    step(f, MUX_UNDO);
    mux_editor_send_staged(f->models->editor);
    fixture_settle(f);
    ASSERT_REGISTER(VCR, 0x07);
    ASSERT_REGISTER(TV, 0x18);
}

static void a_discarded_preset_leaves_the_labels_and_the_list(void)
{
    g_autoptr(Fixture) f = fixture_new();
    g_autoptr(GHashTable) labels = mux_labels_new();
    g_hash_table_insert(labels, g_strdup("enc"), g_strdup("Mine"));
    mux_command_set_names(f->models->connection, fixture_select(f, "max4397@0x4a"), NULL, labels,
                          NULL, NULL);
    stage(f);
    fixture_preview(f, "{chip: max4397, labels: {vcr: Deck}, fields: {tv_video: vcr}},"
                       "{chip: lv7109e, fields: {}}");
    CU_ASSERT_PTR_NOT_NULL(mux_preview_find_replaced_device(f->models->preview));
    mux_preview_send_or_stage_preset(f->models->preview);
    fixture_settle(f);
    ASSERT_TEXT(g_hash_table_lookup(fixture_select(f, "max4397@0x4a")->labels, "vcr"), "Deck");
    mux_editor_discard_staged(f->models->editor);
    fixture_restart(f);
    const MuxDevice *device = fixture_select(f, "max4397@0x4a");
    CU_ASSERT_EQUAL(g_hash_table_size(device->labels), 1);
    ASSERT_TEXT(g_hash_table_lookup(device->labels, "enc"), "Mine");
    ASSERT_TEXT(fixture_select(f, "lv71081e@0x48")->chip->id, "lv71081e");
}

static void *run_script(void *catalog)
{
    g_autoptr(MuxBench) bench = mux_bench_open(mux_get_transport_functions(), catalog, "sim",
                                               &(MuxBenchClient){ "sweep.py" }, NULL);
    g_autoptr(MuxDevice) tv = mux_bench_find_device(bench, "max4397", NULL, NULL);
    for (int i = 0; i <= 40; i++) {
        g_autoptr(GPtrArray) changes = mux_changes_new();
        mux_patch_parse(mux_changes_add(changes, tv, NULL)->patch,
                        i % 2 ? "tv_video=enc" : "tv_video=vcr", NULL);
        g_ptr_array_unref(mux_bench_apply_changes(bench, changes, 0, NULL, NULL));
    }
    return mux_bench_get_info(bench)->holder ? catalog : NULL;
}

static void a_scripts_changes_are_shown_and_undone_beside_staged_edits(void)
{
    g_autoptr(Fixture) f = fixture_new();
    stage(f);
    fixture_click(f, "vcr_video=tv");
    g_object_set(f->models->poller, "rate", 100.0, "paused", FALSE, NULL);
    GThread *script = g_thread_new("script", run_script, f->catalog);
    while (!mux_history_peek(mux_sender_get_history(f->models->sender), MUX_UNDO, 40))
        g_main_context_iteration(NULL, TRUE);
    CU_ASSERT_PTR_NOT_NULL(g_thread_join(script));
    g_object_set(f->models->poller, "paused", TRUE, NULL);
    mux_connection_apply_bus_speed(f->models->connection);
    fixture_settle(f);
    ASSERT_TEXT(fixture_show(f, "tv_video"), "vcr, read back");
    ASSERT_TEXT(fixture_show(f, "vcr_video"), "tv, pending");
    ASSERT_REGISTER(VCR, 0x07);

    g_object_set(f->models->editor, "staging", FALSE, NULL);
    ASSERT_TEXT(peek(f, MUX_UNDO), "TV video: VCR, by sweep.py");
    step(f, MUX_UNDO);
    ASSERT_REGISTER(TV, 0x18);
}

const CU_TestInfo tests[] = {
    { "a drag builds no queue and is one step", a_drag_builds_no_queue_and_is_one_step },
    { "polls give way to a click", polls_give_way_to_a_click },
    { "a failure stops the clicks behind it and retry sends them",
      a_failure_stops_the_clicks_behind_it_and_retry_sends_them },
    { "queued writes outlast a removal and closing", queued_writes_outlast_a_removal_and_closing },
    { "undo never writes a value from before a power cycle",
      undo_never_writes_a_value_from_before_a_power_cycle },
    { "a raw write can be undone", a_raw_write_can_be_undone },
    { "an edit staged during apply is kept", an_edit_staged_during_apply_is_kept },
    { "staged edits outlast a failure and another adapter",
      staged_edits_outlast_a_failure_and_another_adapter },
    { "undoing staged edits leaves nothing to apply",
      undoing_staged_edits_leaves_nothing_to_apply },
    { "a discarded undo can be done again", a_discarded_undo_can_be_done_again },
    { "a discarded preset leaves the labels and the list",
      a_discarded_preset_leaves_the_labels_and_the_list },
    { "a scripts changes are shown and undone beside staged edits",
      a_scripts_changes_are_shown_and_undone_beside_staged_edits },
    CU_TEST_INFO_NULL,
};
