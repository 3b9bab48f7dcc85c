#include "share/remote.h"

#include "share/memories.h"
#include "share/requests.h"
#include "share/socket.h"
#include "share/stream.h"

#define HELLO_SECONDS 5
/* How long to wait for the reply after a cancel. The call may first have to finish a long message,
 * or a change that has begun. */
#define CANCEL_SECONDS 8

typedef struct {
    MuxBench bench;
    MuxStream *stream;
    MuxUnpacker replies; /* reads the replies; used only on the caller's thread */
    MuxUnpacker events;  /* reads the events; used only on the stream's thread */

    GMutex lock; /* protects the members below */
    GCond changed;
    JsonObject *reply;
    GError *closed;
    bool cancelled;
    /* true once the caller has received this bench; from then on, the caller is notified if it
     * closes */
    bool joined;
    bool has_ended; /* true once the connection has ended, so that no reply can come */
} Remote;

/* Marks the bench as closed, with the error `why`. If it is already closed, the first error is
 * kept. */
static void set_closed(Remote *remote, const GError *why)
{
    g_mutex_lock(&remote->lock);
    const bool tells = remote->joined && !remote->closed;
    if (!remote->closed)
        remote->closed = g_error_copy(why);
    g_mutex_unlock(&remote->lock);
    if (tells && remote->bench.client.closed)
        remote->bench.client.closed(why, remote->bench.client.data);
}

static void dispatch_applied_event(Remote *remote, JsonObject *message)
{
    MuxUnpacker *unpacker = &remote->events;
    g_autoptr(GPtrArray) undo = mux_unpack_changes(unpacker, message, "undo");
    g_autoptr(GPtrArray) redo = mux_unpack_changes(unpacker, message, "redo");
    const MuxApplied applied = { .author = mux_unpack_text(unpacker, message, "author"),
                                 .title = mux_unpack_text(unpacker, message, "title"),
                                 .is_own = mux_unpack_flag(unpacker, message, "is_own"),
                                 .undo = undo,
                                 .redo = redo };
    if (undo && redo && !unpacker->error)
        remote->bench.client.applied(&applied, remote->bench.client.data);
}

static void dispatch_devices_event(Remote *remote, JsonObject *message)
{
    const MuxBenchClient *client = &remote->bench.client;
    g_autoptr(GPtrArray) devices = mux_unpack_devices(&remote->events, message, "devices");
    if (devices)
        client->devices(devices, client->data);
}

static void dispatch_board_event(Remote *remote, JsonObject *message)
{
    const MuxBenchClient *client = &remote->bench.client;
    g_autoptr(MuxBoardView) view = mux_unpack_board_view(&remote->events, message, "view");
    if (view)
        client->board(view, client->data);
}

static void dispatch_event(Remote *remote, JsonObject *message)
{
    const MuxBenchClient *client = &remote->bench.client;
    MuxUnpacker *unpacker = &remote->events;
    const char *name = mux_unpack_required_text(unpacker, message, "event");
    if (g_str_equal(name, "entry") && client->entry) {
        mux_unpack_entry(unpacker, message, client->entry, client->data);
    } else if (g_str_equal(name, "notice") && client->notice) {
        client->notice(mux_unpack_required_text(unpacker, message, "text"), client->data);
    } else if (g_str_equal(name, "applied") && client->applied) {
        dispatch_applied_event(remote, message);
    } else if (g_str_equal(name, "devices") && client->devices) {
        dispatch_devices_event(remote, message);
    } else if (g_str_equal(name, "board") && client->board) {
        dispatch_board_event(remote, message);
    } else if (g_str_equal(name, "step") && client->step) {
        client->step(mux_unpack_uint(unpacker, message, "index", UINT32_MAX), client->data);
    } else if (g_str_equal(name, "progress") && client->progress) {
        client->progress(mux_unpack_progress(unpacker, message), client->data);
    } else if (g_str_equal(name, "closed")) {
        g_autoptr(GError) why = mux_unpack_error(unpacker, message, "error");
        if (why)
            set_closed(remote, why);
    }
    g_autoptr(GError) error = NULL;
    if (!mux_unpacker_finish(unpacker, &error) && client->notice) {
        g_prefix_error(&error, "Warning: this program may show old values, because a message from "
                               "the program that holds the adapter could not be read: ");
        client->notice(error->message, client->data);
    }
}

static void on_message_received(JsonObject *message, void *data)
{
    Remote *remote = data;
    if (!json_object_has_member(message, "reply")) {
        dispatch_event(remote, message);
        json_object_unref(message);
        return;
    }
    g_mutex_lock(&remote->lock);
    g_clear_pointer(&remote->reply, json_object_unref);
    remote->reply = message;
    g_cond_signal(&remote->changed);
    g_mutex_unlock(&remote->lock);
}

static void on_stream_ended(const GError *fault, void *data)
{
    Remote *remote = data;
    g_autoptr(GError) why = NULL;
    mux_fail(&why, MUX_ERROR_GONE,
             "The program that held %s has %s\n"
             "The last request may or may not have been sent. Try again.",
             remote->bench.info.id, fault ? "sent something that cannot be read" : "gone");
    set_closed(remote, why);
    g_mutex_lock(&remote->lock);
    remote->has_ended = true;
    g_cond_signal(&remote->changed);
    g_mutex_unlock(&remote->lock);
}

static void on_cancelled(GCancellable *cancellable, void *data)
{
    Remote *remote = data;
    g_autoptr(GString) message = g_string_new("{");
    mux_json_add_optional_text(message, "call", "cancel");
    mux_stream_send(remote->stream, message);
    g_mutex_lock(&remote->lock);
    remote->cancelled = true;
    g_cond_signal(&remote->changed);
    g_mutex_unlock(&remote->lock);
}

/* Waits for the holder's reply. Returns NULL if the holder has gone, or if `deadline` passes. Unref
 * the result. */
static JsonObject *wait_for_reply(Remote *remote, int64_t deadline)
{
    g_mutex_lock(&remote->lock);
    for (bool in_time = true; in_time;) {
        if (remote->reply || remote->has_ended)
            break;
        if (remote->cancelled)
            deadline = MIN(deadline, g_get_monotonic_time() + CANCEL_SECONDS * G_TIME_SPAN_SECOND);
        in_time = g_cond_wait_until(&remote->changed, &remote->lock, deadline);
    }
    JsonObject *reply = g_steal_pointer(&remote->reply);
    g_mutex_unlock(&remote->lock);
    return reply;
}

static bool check_open(Remote *remote, GError **error)
{
    g_mutex_lock(&remote->lock);
    const bool is_open = !remote->closed;
    if (!is_open)
        g_propagate_error(error, g_error_copy(remote->closed));
    remote->cancelled = false;
    g_mutex_unlock(&remote->lock);
    return is_open;
}

/* Sends `message` and returns its reply. If no reply comes, it closes the bench. Unref the
 * result. */
static JsonObject *send_and_wait_for_reply(Remote *remote, GString *message, int64_t deadline,
                                           GError **error)
{
    GCancellable *cancellable = remote->bench.client.cancellable;
    mux_stream_send(remote->stream, message);
    const gulong handler =
        cancellable ? g_cancellable_connect(cancellable, G_CALLBACK(on_cancelled), remote, NULL)
                    : 0;
    JsonObject *reply = wait_for_reply(remote, deadline);
    g_cancellable_disconnect(cancellable, handler);
    if (reply)
        return reply;
    g_autoptr(GError) why = NULL;
    mux_fail(&why, MUX_ERROR_ADAPTER,
             "The program that holds %s does not answer\n"
             "If it was stopped with Ctrl-Z, resume it; otherwise end it.",
             remote->bench.info.id);
    set_closed(remote, why);
    g_clear_pointer(&remote->stream, mux_stream_free);
    check_open(remote, error);
    return NULL;
}

/* Copies the batch with each outcome set to FAULT. If the holder did not reply, any of the
 * transactions may have been sent. */
static GPtrArray *copy_batch_with_fault_outcomes(const GPtrArray *batch)
{
    GPtrArray *copy = mux_batch_new();
    for (size_t i = 0; i < batch->len; i++) {
        MuxTxn *txn = mux_txn_copy_without_results(batch->pdata[i]);
        txn->outcome = MUX_OUTCOME_FAULT;
        g_ptr_array_add(copy, txn);
    }
    return copy;
}

/* Passes on the error in the holder's reply, if it has one. That error takes priority over any
 * error from parsing the reply. */
static bool check_reply_for_error(Remote *remote, JsonObject *answer, GError **error)
{
    g_autoptr(GError) misread = g_steal_pointer(&remote->replies.error);
    GError *failure = mux_unpack_error(&remote->replies, answer, "error");
    if (failure || misread) {
        g_clear_error(&remote->replies.error);
        g_propagate_error(error, failure ? failure : g_steal_pointer(&misread));
        return false;
    }
    return mux_unpacker_finish(&remote->replies, error);
}

static bool send_request_to_holder(MuxBench *bench, const MuxRequest *request, MuxReply *reply,
                                   GError **error)
{
    Remote *remote = (Remote *)bench;
    reply->clock_hz = bench->info.clock_hz;
    if (!check_open(remote, error))
        return false;
    g_autoptr(GString) message = g_string_new("{");
    mux_pack_request(message, request);
    if (message->len >= MUX_LONGEST_REQUEST)
        return mux_fail(error, MUX_ERROR_INPUT,
                        "The request is too large to pass to the program that holds %s\n"
                        "Send it in smaller parts, or end that program first.",
                        bench->info.id);
    g_autoptr(JsonObject) answer = send_and_wait_for_reply(remote, message, INT64_MAX, error);
    if (!answer) {
        if (request->kind == MUX_REQUEST_RUN_SCRIPT)
            reply->batch = copy_batch_with_fault_outcomes(request->run_script.script->batch);
        return false;
    }
    mux_unpack_reply(&remote->replies, answer, reply);
    return check_reply_for_error(remote, answer, error);
}

static bool do_handshake_with_holder(Remote *remote, int fd, GError **error)
{
    const MuxBenchClient *client = &remote->bench.client;
    MuxBenchInfo *info = &remote->bench.info;
    remote->stream = mux_stream_new(fd, &(MuxStreamReader){ .longest_line = MUX_LONGEST_REPLY,
                                                            .received = on_message_received,
                                                            .ended = on_stream_ended,
                                                            .data = remote });
    g_autoptr(GString) message = g_string_new("{");
    mux_json_add_optional_text(message, "call", "hello");
    mux_json_add_int(message, "protocol", MUX_PROTOCOL);
    mux_json_add_optional_text(message, "adapter", info->id);
    mux_json_add_optional_text(message, "author", client->author ? client->author : "");
    mux_json_add_flag_if_true(message, "hears_all", client->hears_all);
    mux_json_add_flag_if_true(message, "entry", client->entry != NULL);
    mux_json_add_flag(message, "state_changes", true);
    mux_json_add_flag_if_true(message, "devices", client->devices != NULL);
    mux_json_add_flag_if_true(message, "applied", client->applied != NULL);
    mux_json_add_flag_if_true(message, "board", client->board != NULL);
    mux_json_add_flag_if_true(message, "step", client->step != NULL);
    mux_json_add_flag_if_true(message, "progress", client->progress != NULL);
    mux_json_add_flag(message, "pin_entries", true);
    g_autoptr(JsonObject) answer = send_and_wait_for_reply(
        remote, message, g_get_monotonic_time() + HELLO_SECONDS * G_TIME_SPAN_SECOND, error);
    if (!answer)
        return false;
    info->label = g_strdup(mux_unpack_required_text(&remote->replies, answer, "label"));
    info->holder = g_strdup(mux_unpack_required_text(&remote->replies, answer, "holder"));
    info->clock_hz = mux_unpack_uint(&remote->replies, answer, "clock_hz", UINT32_MAX);
    g_mutex_lock(&remote->lock);
    remote->joined = check_reply_for_error(remote, answer, error);
    g_mutex_unlock(&remote->lock);
    return remote->joined;
}

static void close_remote_bench(MuxBench *bench)
{
    Remote *remote = (Remote *)bench;
    g_mutex_lock(&remote->lock);
    remote->joined = false;
    g_mutex_unlock(&remote->lock);
    mux_stream_free(remote->stream);
    mux_unpacker_clear(&remote->replies);
    mux_unpacker_clear(&remote->events);
    g_clear_pointer(&remote->reply, json_object_unref);
    g_clear_error(&remote->closed);
    g_cond_clear(&remote->changed);
    g_mutex_clear(&remote->lock);
}

static MuxBench *open_second_connection_to_holder(MuxBench *bench, const MuxBenchClient *client);

static Remote *new_remote_bench(const char *id, MuxCatalog *catalog, const MuxBenchClient *client)
{
    static const MuxBenchClass class = { .call = send_request_to_holder,
                                         .share = open_second_connection_to_holder,
                                         .close = close_remote_bench };
    Remote *remote = g_new0(Remote, 1);
    remote->bench = (MuxBench){ .class = &class, .catalog = catalog, .client = *client };
    remote->bench.info.id = g_strdup(id);
    remote->replies.catalog = remote->events.catalog = catalog;
    g_mutex_init(&remote->lock);
    g_cond_init(&remote->changed);
    return remote;
}

/* Returns a second client of the same holder. This function is not allowed to fail, so if the
 * holder has gone, it returns a bench that is already closed. */
static MuxBench *open_second_connection_to_holder(MuxBench *bench, const MuxBenchClient *client)
{
    g_autoptr(GError) error = NULL;
    MuxBench *joined = mux_remote_join(bench->info.id, bench->catalog, client, &error);
    if (joined)
        return joined;
    Remote *remote = new_remote_bench(bench->info.id, bench->catalog, client);
    remote->bench.info.label = g_strdup(bench->info.label);
    remote->bench.info.holder = g_strdup(bench->info.holder);
    remote->closed = g_steal_pointer(&error);
    on_stream_ended(NULL, remote);
    return &remote->bench;
}

MuxBench *mux_remote_join(const char *id, MuxCatalog *catalog, const MuxBenchClient *client,
                          GError **error)
{
    g_return_val_if_fail(id && catalog && client, NULL);
    const int fd = mux_socket_connect(id);
    if (fd < 0)
        return NULL;
    Remote *remote = new_remote_bench(id, catalog, client);
    g_autoptr(GError) failure = NULL;
    if (do_handshake_with_holder(remote, fd, &failure))
        return &remote->bench;
    mux_bench_free(&remote->bench);
    /* If the holder is just shutting down, behave as if there were no holder. */
    if (!g_error_matches(failure, MUX_ERROR, MUX_ERROR_GONE))
        g_propagate_error(error, g_steal_pointer(&failure));
    return NULL;
}
