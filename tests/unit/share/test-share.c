/* A holder and its clients in one process, so that ThreadSanitizer sees both ends. */
#include "suite.h"

#include "adapters.h"
#include "bench/bench.h"
#include "share/remote.h"
#include "share/server.h"

#include <stdatomic.h>

#define N_CLIENTS 4
#define N_CHANGES 25

typedef struct {
    MuxCatalog *catalog;
    MuxBench *bench;
    MuxServer *server;
} Holder;

/* What one client was told. */
typedef struct {
    GString *text;
    atomic_bool closed;
} Heard;

static Holder start_holder(void)
{
    Holder holder = { mux_catalog_load() };
    holder.bench = mux_bench_open(mux_get_transport_functions(), holder.catalog, "sim",
                                  &(MuxBenchClient){ .author = "holder" }, NULL);
    CU_ASSERT_FATAL(holder.bench &&
                    mux_bench_set_speed_and_stretching(holder.bench, 100000, false, NULL));
    holder.server = mux_server_new(holder.bench, mux_get_transport_functions(), NULL);
    CU_ASSERT_PTR_NOT_NULL_FATAL(holder.server);
    return holder;
}

static void stop_holder(Holder *holder)
{
    mux_server_free(holder->server);
    mux_bench_free(holder->bench);
    mux_catalog_free(holder->catalog);
}

static bool set(MuxBench *bench, const char *setting, GError **error)
{
    g_autoptr(MuxDevice) device = mux_bench_find_device(bench, "max4397", NULL, error);
    if (!device)
        return false;
    g_autoptr(GPtrArray) changes = mux_changes_new();
    mux_patch_parse(mux_changes_add(changes, device, NULL)->patch, setting, NULL);
    g_autoptr(GPtrArray) writes = mux_bench_apply_changes(bench, changes, 0, "Title", error);
    return writes != NULL;
}

static void on_entry(const MuxEntry *entry, void *data)
{
    Heard *heard = data;
    g_string_append_printf(heard->text, "%s %s %s ", entry->author, entry->title, entry->chip->id);
    mux_state_print(entry->before, heard->text);
    mux_txn_print_wire(entry->txn, g_string_append_c(heard->text, ' '));
    g_string_append_printf(heard->text, " %" G_GINT64_FORMAT "\n", entry->time_ns);
}

static void on_devices(GPtrArray *devices, void *data)
{
    Heard *heard = data;
    for (size_t i = 0; i < devices->len; i++) {
        const MuxDevice *device = devices->pdata[i];
        mux_state_print(device->state, g_string_append(heard->text, device->name));
    }
}

static void on_applied(const MuxApplied *applied, void *data)
{
    Heard *heard = data;
    g_string_append_printf(heard->text, "\n%s changed ", applied->author);
    for (size_t i = 0; i < applied->undo->len; i++) {
        mux_patch_print(((MuxChange *)applied->undo->pdata[i])->patch, heard->text);
        mux_patch_print(((MuxChange *)applied->redo->pdata[i])->patch,
                        g_string_append(heard->text, " to "));
    }
}

static void on_closed(const GError *why, void *data)
{
    ((Heard *)data)->closed = true;
}

static MuxBenchClient make_listener(Heard *heard)
{
    heard->text = g_string_new(NULL);
    return (MuxBenchClient){ .author = "listener",
                             .hears_all = true,
                             .entry = on_entry,
                             .devices = on_devices,
                             .applied = on_applied,
                             .closed = on_closed,
                             .data = heard };
}

static void *work(void *catalog)
{
    g_autoptr(MuxBench) bench =
        mux_remote_join("sim", catalog, &(MuxBenchClient){ .author = "worker" }, NULL);
    size_t n_done = 0;
    while (bench && n_done < N_CHANGES &&
           set(bench, n_done % 2 ? "tv_video=enc" : "tv_video=vcr", NULL))
        n_done++;
    return GSIZE_TO_POINTER(n_done);
}

static void test_a_remote_client_hears_what_a_local_one_does(void)
{
    Holder holder = start_holder();
    Heard near = { 0 }, far = { 0 };
    const MuxBenchClient near_client = make_listener(&near), far_client = make_listener(&far);
    MuxBench *local = mux_bench_new_client_for_thread(holder.bench, &near_client);
    MuxBench *first = mux_remote_join("sim", holder.catalog, &(MuxBenchClient){ 0 }, NULL);
    CU_ASSERT_PTR_NOT_NULL_FATAL(first);
    MuxBench *remote = mux_bench_new_client_for_thread(first, &far_client);
    mux_bench_free(first);

    GThread *threads[N_CLIENTS];
    for (size_t i = 0; i < N_CLIENTS; i++)
        threads[i] = g_thread_new("worker", work, holder.catalog);
    for (size_t i = 0; i < N_CHANGES; i++)
        CU_ASSERT(set(holder.bench, i % 2 ? "tv_mute=on" : "tv_mute=off", NULL));
    for (size_t i = 0; i < N_CLIENTS; i++)
        CU_ASSERT_EQUAL(GPOINTER_TO_SIZE(g_thread_join(threads[i])), N_CHANGES);

    /* Its reply comes after all earlier events. */
    g_ptr_array_unref(mux_bench_list_devices(remote, NULL));
    mux_bench_free(remote);
    mux_bench_free(local);
    CU_ASSERT(g_string_equal(near.text, far.text) && !far.closed);
    ASSERT_HAS(far.text->str, "worker changed tv_video=vcr to tv_video=enc");
    ASSERT_HAS(far.text->str, "S 4a W A 06 A 18 A P");
    g_string_free(near.text, TRUE);
    g_string_free(far.text, TRUE);
    stop_holder(&holder);
}

/* Signals the test from the first transaction of a call that then waits for a long time. */
static void on_first_entry(const MuxEntry *entry, void *started)
{
    g_async_queue_push(started, started);
}

static void *send_and_wait(void *bench)
{
    g_autoptr(MuxScript) script = mux_script_new(NULL);
    GPtrArray *batch = script->batch;
    for (size_t i = 0; i < 2; i++) {
        MuxTxn *txn = mux_txn_new();
        mux_txn_add(txn, 0x4a, true, NULL, 1);
        txn->wait_us = i ? 3000 * 1000000U : 0;
        g_ptr_array_add(batch, txn);
    }
    GError *error = NULL;
    mux_bench_run_script(bench, script, NULL, NULL, 0, NULL, &error);
    return error;
}

static void test_a_running_call_is_cancelled(void)
{
    Holder holder = start_holder();
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_autoptr(GAsyncQueue) started = g_async_queue_new();
    const MuxBenchClient client = { .cancellable = cancellable,
                                    .entry = on_first_entry,
                                    .data = started };
    MuxBench *bench = mux_remote_join("sim", holder.catalog, &client, NULL);
    CU_ASSERT_PTR_NOT_NULL_FATAL(bench);

    GThread *thread = g_thread_new("sender", send_and_wait, bench);
    g_async_queue_pop(started);
    g_cancellable_cancel(cancellable);
    g_autoptr(GError) error = g_thread_join(thread);
    CU_ASSERT(g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED));

    g_cancellable_reset(cancellable);
    thread = g_thread_new("sender", send_and_wait, bench);
    g_async_queue_pop(started);
    g_clear_pointer(&holder.server, mux_server_free);
    g_autoptr(GError) ending = g_thread_join(thread);
    CU_ASSERT(g_error_matches(ending, MUX_ERROR, MUX_ERROR_GONE));
    mux_bench_free(bench);
    stop_holder(&holder);
}

static void queue_the_reason(const GError *why, void *queue)
{
    g_async_queue_push(queue, g_strdup(why->message));
}

static void test_clients_hear_why_the_holder_ends(void)
{
    Holder holder = start_holder();
    g_autoptr(GAsyncQueue) reasons = g_async_queue_new_full(g_free);
    const MuxBenchClient client = { .closed = queue_the_reason, .data = reasons };
    MuxBench *bench = mux_remote_join("sim", holder.catalog, &client, NULL);
    CU_ASSERT_PTR_NOT_NULL_FATAL(bench);

    g_autoptr(GError) why =
        g_error_new_literal(MUX_ERROR, MUX_ERROR_GONE, "Unplugged\nPlug it in.");
    mux_server_end(g_steal_pointer(&holder.server), why);
    g_autofree char *heard = g_async_queue_pop(reasons);
    CU_ASSERT_STRING_EQUAL(heard, "Unplugged\nPlug it in.");
    mux_bench_free(bench);
    stop_holder(&holder);
}

static void test_the_holder_may_stop_at_any_time(void)
{
    for (unsigned round = 0; round < 10; round++) {
        Holder holder = start_holder();
        Heard heard = { 0 };
        const MuxBenchClient client = make_listener(&heard);
        MuxBench *bench = mux_remote_join("sim", holder.catalog, &client, NULL);
        CU_ASSERT_PTR_NOT_NULL_FATAL(bench);
        GThread *thread = g_thread_new("worker", work, holder.catalog);
        g_usleep(round * 500UL);
        g_clear_pointer(&holder.server, mux_server_free);
        g_thread_join(thread);

        g_autoptr(GError) error = NULL, shared_error = NULL;
        CU_ASSERT_FALSE(set(bench, "tv_video=enc", &error));
        CU_ASSERT(g_error_matches(error, MUX_ERROR, MUX_ERROR_GONE));
        MuxBench *shared = mux_bench_new_client_for_thread(bench, &(MuxBenchClient){ 0 });
        CU_ASSERT_FALSE(set(shared, "tv_video=enc", &shared_error));
        CU_ASSERT(g_error_matches(shared_error, MUX_ERROR, MUX_ERROR_GONE));
        mux_bench_free(shared);
        mux_bench_free(bench);
        CU_ASSERT_PTR_NULL(mux_remote_join("sim", holder.catalog, &client, NULL));
        g_string_free(heard.text, TRUE);
        stop_holder(&holder);
    }
}

const CU_TestInfo tests[] = {
    { "a remote client hears what a local one does",
      test_a_remote_client_hears_what_a_local_one_does },
    { "a running call is cancelled", test_a_running_call_is_cancelled },
    { "clients hear why the holder ends", test_clients_hear_why_the_holder_ends },
    { "the holder may stop at any time", test_the_holder_may_stop_at_any_time },
    CU_TEST_INFO_NULL,
};
