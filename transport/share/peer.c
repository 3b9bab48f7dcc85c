#include "share/peer.h"

#include "share/memories.h"
#include "share/services.h"
#include "share/stream.h"

#include <errno.h>
#include <stdatomic.h>
#include <sys/eventfd.h>
#include <unistd.h>

#define MOST_WAITING_CALLS 4
#define HELLO_SECONDS 10
#define LONGEST_AUTHOR 64

struct MuxPeer {
    int fd, wake;
    GThread *thread;
    atomic_bool is_over;
    GCancellable *cancellable;

    /* Only the connection's own thread uses the members below. The exceptions are `stream` and
     * `sent_state`, which the bench's event callbacks use too. */
    MuxStream *stream;
    MuxServices services;
    MuxUnpacker unpacker;
    char *author; /* the client's name; NULL until the client has sent its "hello" */
    /* true if the client understands a state that is sent as a difference; an older client does
     * not */
    bool takes_state_changes;
    /* true if the client accepts log rows for pins; older clients do not know them */
    bool takes_pin_entries;
    /* the last state sent to the client, from which the next difference is computed */
    MuxState *sent_state;

    int changed;        /* an eventfd that is signalled when one of the members below changes */
    GMutex lock;        /* protects the members below */
    GQueue calls;       /* a list of JsonObject: the calls that have not started */
    size_t n_cancelled; /* how many calls at the head of the queue are cancelled */
    bool ending;
    GError *fault; /* the client's protocol error that ends the connection; or NULL */
};

static GString *begin_event(const char *name)
{
    GString *event = g_string_new("{");
    mux_json_add_optional_text(event, "event", name);
    return event;
}

static void send_entry(const MuxEntry *entry, void *data)
{
    MuxPeer *peer = data;
    if (entry->kind == MUX_ENTRY_PIN && !peer->takes_pin_entries)
        return;
    g_autoptr(GString) event = begin_event("entry");
    mux_pack_entry(event, entry, peer->sent_state);
    mux_stream_send(peer->stream, event);
    if (peer->takes_state_changes && entry->chip && entry->before) {
        mux_state_free(peer->sent_state);
        peer->sent_state = mux_state_copy(entry->before);
    }
}

static void send_notice(const char *text, void *data)
{
    const MuxPeer *peer = data;
    g_autoptr(GString) event = begin_event("notice");
    mux_json_add_optional_text(event, "text", text);
    mux_stream_send(peer->stream, event);
}

static void send_devices(GPtrArray *devices, void *data)
{
    const MuxPeer *peer = data;
    g_autoptr(GString) event = begin_event("devices");
    mux_pack_devices(event, "devices", devices);
    mux_stream_send(peer->stream, event);
}

static void send_applied_event(const MuxApplied *applied, void *data)
{
    const MuxPeer *peer = data;
    g_autoptr(GString) event = begin_event("applied");
    mux_json_add_optional_text(event, "author", applied->author);
    mux_json_add_optional_text(event, "title", applied->title);
    mux_json_add_flag_if_true(event, "is_own", applied->is_own);
    mux_pack_changes(event, "undo", applied->undo, true);
    mux_pack_changes(event, "redo", applied->redo, true);
    mux_stream_send(peer->stream, event);
}

static void send_board(const MuxBoardView *view, void *data)
{
    const MuxPeer *peer = data;
    g_autoptr(GString) event = begin_event("board");
    mux_pack_board_view(event, "view", view);
    mux_stream_send(peer->stream, event);
}

static void send_step(size_t index, void *data)
{
    const MuxPeer *peer = data;
    g_autoptr(GString) event = begin_event("step");
    mux_json_add_int(event, "index", (int64_t)index);
    mux_stream_send(peer->stream, event);
}

static void send_progress(MuxProgress progress, void *data)
{
    const MuxPeer *peer = data;
    g_autoptr(GString) event = begin_event("progress");
    mux_pack_progress(event, progress);
    mux_stream_send(peer->stream, event);
}

static void send_closed_event(const GError *why, void *data)
{
    const MuxPeer *peer = data;
    g_autoptr(GString) event = begin_event("closed");
    mux_pack_error(event, "error", why);
    mux_stream_send(peer->stream, event);
}

/* Cuts the author's name to one short line, because it goes into every client's log. */
static char *sanitize_author_name(const char *text)
{
    char *author = g_utf8_substring(text, 0, MIN(g_utf8_strlen(text, -1), LONGEST_AUTHOR));
    for (char *at = author; *at; at++)
        *at = g_ascii_iscntrl(*at) ? ' ' : *at;
    return author;
}

static bool check_hello_message(MuxPeer *peer, JsonObject *message, GError **error)
{
    MuxUnpacker *unpacker = &peer->unpacker;
    const int64_t protocol = mux_unpack_int(unpacker, message, "protocol");
    const char *adapter = mux_unpack_required_text(unpacker, message, "adapter");
    const char *own = peer->services.bench->info.id;
    if (!mux_unpacker_finish(unpacker, error))
        return false;
    g_autofree char *id = NULL, *label = NULL;
    if (!g_str_equal(adapter, own) &&
        !(peer->services.transport->identify(adapter, &id, &label, NULL) && g_str_equal(id, own)))
        return mux_fail(error, MUX_ERROR_NO_ADAPTER,
                        "This program holds %s, and no other adapter\n"
                        "Connect to the program that holds the adapter that you want.",
                        own);
    return protocol == MUX_PROTOCOL ||
           mux_fail(error, MUX_ERROR_ADAPTER,
                    "%s is held by muxbench " MUX_VERSION ", which speaks protocol %d, not "
                    "%" G_GINT64_FORMAT "\nUse the same version in both programs.",
                    own, MUX_PROTOCOL, protocol);
}

static bool answer_hello_message(MuxPeer *peer, JsonObject *message, GString *reply, GError **error)
{
    MuxUnpacker *unpacker = &peer->unpacker;
    if (!check_hello_message(peer, message, error))
        return false;
    g_autofree char *author =
        sanitize_author_name(mux_unpack_required_text(unpacker, message, "author"));
    const MuxBenchClient client = {
        .author = author,
        .cancellable = peer->cancellable,
        .hears_all = mux_unpack_flag(unpacker, message, "hears_all"),
        .entry = mux_unpack_flag(unpacker, message, "entry") ? send_entry : NULL,
        .notice = send_notice,
        .devices = mux_unpack_flag(unpacker, message, "devices") ? send_devices : NULL,
        .applied = mux_unpack_flag(unpacker, message, "applied") ? send_applied_event : NULL,
        .board = mux_unpack_flag(unpacker, message, "board") ? send_board : NULL,
        .step = mux_unpack_flag(unpacker, message, "step") ? send_step : NULL,
        .progress = mux_unpack_flag(unpacker, message, "progress") ? send_progress : NULL,
        .closed = send_closed_event,
        .data = peer,
    };
    peer->takes_pin_entries = mux_unpack_flag(unpacker, message, "pin_entries");
    peer->takes_state_changes = mux_unpack_flag(unpacker, message, "state_changes");
    if (!mux_unpacker_finish(unpacker, error))
        return false;
    /* Scan the chip folders again, so that this client sees new description files, as a newly
     * started program would. */
    mux_catalog_rescan(unpacker->catalog);
    g_autoptr(MuxBench) unnamed = peer->services.bench;
    peer->services.bench = mux_bench_new_client_for_thread(unnamed, &client);
    peer->author = g_steal_pointer(&author);

    const MuxBenchInfo *info = mux_bench_get_info(peer->services.bench);
    g_autofree char *holder =
        g_strdup_printf("%s (process %d)", program_invocation_short_name, getpid());
    mux_json_add_optional_text(reply, "adapter", info->id);
    mux_json_add_optional_text(reply, "label", info->label);
    mux_json_add_int(reply, "clock_hz", info->clock_hz);
    mux_json_add_optional_text(reply, "holder", holder);
    return true;
}

/* If a call was cancelled because the holder is shutting down, replaces its error with one that
 * says so. Otherwise the client would think that it had cancelled the call itself. */
static void replace_cancel_error_if_holder_is_ending(MuxPeer *peer, const char *call,
                                                     GError **error)
{
    g_mutex_lock(&peer->lock);
    const bool ending = peer->ending;
    g_mutex_unlock(&peer->lock);
    const bool was_stopped = *error ? g_error_matches(*error, G_IO_ERROR, G_IO_ERROR_CANCELLED)
                                    : g_str_equal(call, "listen");
    if (!ending || !was_stopped)
        return;
    g_clear_error(error);
    mux_fail(error, MUX_ERROR_GONE,
             "The program that held %s has ended\n"
             "Try again.",
             peer->services.bench->info.id);
}

static void answer_call(MuxPeer *peer, JsonObject *message)
{
    MuxUnpacker *unpacker = &peer->unpacker;
    g_autoptr(GString) reply = g_string_new("{");
    g_autoptr(GError) error = NULL;
    mux_json_add_int(reply, "reply", mux_unpack_int(unpacker, message, "id"));
    const char *call = mux_unpack_required_text(unpacker, message, "call");
    if (peer->author)
        mux_services_dispatch_client_call(&peer->services, unpacker, message, reply, &error);
    else if (g_str_equal(call, "hello"))
        answer_hello_message(peer, message, reply, &error);
    else
        mux_fail(&error, MUX_ERROR_INPUT,
                 "The first call must be hello\n"
                 "Send hello before any other call.");
    mux_unpacker_finish(unpacker, NULL);
    replace_cancel_error_if_holder_is_ending(peer, call, &error);
    mux_pack_error(reply, "error", error);
    mux_stream_send(peer->stream, reply);
}

/* Marks the connection as ended, because of `fault` if that is not NULL. The caller must hold the
 * lock. */
static void end_connection(MuxPeer *peer, const GError *fault)
{
    if (fault && !peer->ending)
        peer->fault = g_error_copy(fault);
    peer->ending = true;
    g_cancellable_cancel(peer->cancellable);
    eventfd_write(peer->changed, 1);
}

static void on_message_received(JsonObject *message, void *data)
{
    MuxPeer *peer = data;
    MuxUnpacker unpacker = { NULL };
    const bool cancels = g_strcmp0(mux_unpack_text(&unpacker, message, "call"), "cancel") == 0;
    mux_unpacker_clear(&unpacker);
    g_autoptr(JsonObject) owned = message;
    g_mutex_lock(&peer->lock);
    if (cancels) {
        peer->n_cancelled = peer->calls.length;
        g_cancellable_cancel(peer->cancellable);
    } else if (peer->calls.length < MOST_WAITING_CALLS) {
        g_queue_push_tail(&peer->calls, g_steal_pointer(&owned));
    } else {
        g_autoptr(GError) fault = NULL;
        mux_fail(&fault, MUX_ERROR_INPUT,
                 "The program sent too many calls without waiting\n"
                 "Wait for the reply to each call.");
        end_connection(peer, fault);
    }
    g_mutex_unlock(&peer->lock);
    eventfd_write(peer->changed, 1);
}

static void on_stream_ended(const GError *fault, void *data)
{
    MuxPeer *peer = data;
    g_mutex_lock(&peer->lock);
    end_connection(peer, fault);
    g_mutex_unlock(&peer->lock);
}

/* Waits for the eventfd `changed`, or until `deadline`. The caller must hold the lock, which is
 * released during the wait. */
static void wait_until_peer_is_signalled(MuxPeer *peer, int64_t deadline)
{
    const int64_t left_ms = (deadline - g_get_monotonic_time()) / G_TIME_SPAN_MILLISECOND;
    if (left_ms <= 0) {
        end_connection(peer, NULL);
        return;
    }
    eventfd_t count;
    eventfd_read(peer->changed, &count);
    g_mutex_unlock(&peer->lock);
    mux_stream_read_on_this_thread(peer->stream, peer->changed,
                                   left_ms > INT_MAX ? -1 : (int)left_ms);
    g_mutex_lock(&peer->lock);
}

/* Waits for the next call. Returns NULL when the connection ends. Unref the result. */
static JsonObject *wait_for_next_call(MuxPeer *peer, int64_t deadline)
{
    g_mutex_lock(&peer->lock);
    while (!peer->ending && !peer->calls.length)
        wait_until_peer_is_signalled(peer, deadline);
    JsonObject *message = peer->ending ? NULL : g_queue_pop_head(&peer->calls);
    if (peer->n_cancelled)
        peer->n_cancelled--;
    else
        g_cancellable_reset(peer->cancellable);
    g_mutex_unlock(&peer->lock);
    return message;
}

static void *run_client_connection(void *data)
{
    MuxPeer *peer = data;
    peer->stream = mux_stream_new(peer->fd, &(MuxStreamReader){ .longest_line = MUX_LONGEST_REQUEST,
                                                                .received = on_message_received,
                                                                .ended = on_stream_ended,
                                                                .data = peer });
    const int64_t hello_deadline = g_get_monotonic_time() + HELLO_SECONDS * G_TIME_SPAN_SECOND;
    for (JsonObject *message;
         (message = wait_for_next_call(peer, peer->author ? INT64_MAX : hello_deadline));
         json_object_unref(message))
        answer_call(peer, message);
    if (peer->fault)
        send_closed_event(peer->fault, peer);
    mux_services_clear(&peer->services);
    mux_stream_free(peer->stream);
    peer->is_over = true;
    eventfd_write(peer->wake, 1);
    return NULL;
}

MuxPeer *mux_peer_new(int fd, MuxBench *bench, const MuxTransport *transport, int wake)
{
    g_return_val_if_fail(fd >= 0 && bench && transport, NULL);
    MuxPeer *peer = g_new0(MuxPeer, 1);
    peer->fd = fd;
    peer->wake = wake;
    peer->cancellable = g_cancellable_new();
    peer->services = (MuxServices){ .bench = bench, .transport = transport };
    peer->unpacker.catalog = bench->catalog;
    g_mutex_init(&peer->lock);
    peer->changed = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
    /* if the eventfd could not be created, this thread could never be woken, so the connection ends
     * at once */
    peer->ending = peer->changed < 0;
    peer->thread = g_thread_new("share-calls", run_client_connection, peer);
    return peer;
}

bool mux_peer_has_finished(MuxPeer *peer)
{
    return peer->is_over;
}

void mux_peer_stop(MuxPeer *peer, const GError *why)
{
    on_stream_ended(why, peer);
}

void mux_peer_free(MuxPeer *peer)
{
    mux_peer_stop(peer, NULL);
    g_thread_join(peer->thread);
    while (peer->calls.length)
        json_object_unref(g_queue_pop_head(&peer->calls));
    mux_unpacker_clear(&peer->unpacker);
    g_clear_error(&peer->fault);
    g_object_unref(peer->cancellable);
    close(peer->changed);
    g_mutex_clear(&peer->lock);
    mux_state_free(peer->sent_state);
    g_free(peer->author);
    g_free(peer);
}
