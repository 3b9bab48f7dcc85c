/* Listens to the bus with two threads. A separate thread takes the samples and decodes them, and
 * never waits. It passes the entries through a queue to the caller's thread. */
#include "formats/signals/listen.h"

#include "formats/signals/decoder.h"
#include "formats/signals/filter.h"
#include "formats/signals/samples.h"
#include "log/format.h"

#define NS_PER_SAMPLE (1000000000 / MUX_LISTEN_RATE)
/* A transaction that pauses for this long is passed on, without waiting for its STOP. */
#define STALL_SAMPLES MUX_LISTEN_RATE
/* The filter can decide about a level change only when it has seen the later samples: the longest
 * spike, plus this much time. */
#define LOOK_AHEAD_NS 1000
#define MAX_QUEUED_BYTES (32 << 20)

typedef struct {
    /* true for the items that mark the start and the end of listening; they have no entry */
    bool first, last;
    MuxEntryKind kind;
    int64_t time_ns;
    MuxTxn *txn;
    char *note;
    int size;
} Item;

typedef struct {
    MuxSampleSource source;
    const char *adapter;
    GCancellable *cancellable;
    GAsyncQueue *queue;
    int queued_bytes; /* atomic */

    /* Only the listening thread uses the members below, until that thread has ended. */
    uint64_t samples_left;
    MuxSampler sampler;
    int64_t glitch_ns;
    MuxFilter *filter;
    /* the number of spikes that were ignored before the filter was last restarted */
    uint64_t spikes;
    MuxDecoder *decoder;
    int64_t origin_ns;
    /* the time of the last level change in the raw samples, and in the filtered samples */
    uint64_t last_edge, last_change;
    bool both_low; /* true if both lines are low, and no gap entry has reported that yet */
    bool dropping, succeeded;
    GError *error;
} Listener;

static void queue_copy_of_entry(Listener *listener, const MuxEntry *entry)
{
    size_t size = sizeof(Item) + sizeof(MuxTxn);
    if (entry->txn) {
        for (size_t i = 0; i < entry->txn->n_messages; i++)
            size += sizeof(MuxMessage) + 2 * entry->txn->messages[i].length;
    }
    Item *item = g_new(Item, 1);
    *item = (Item){ .kind = entry->kind,
                    .time_ns = entry->time_ns,
                    .txn = entry->txn ? mux_txn_copy(entry->txn) : NULL,
                    .note = g_strdup(entry->note),
                    .size = (int)size };
    g_atomic_int_add(&listener->queued_bytes, item->size);
    g_async_queue_push(listener->queue, item);
}

static void on_decoded_entry(const MuxEntry *entry, void *data)
{
    Listener *listener = data;
    /* Once the queue is full, drop entries until it is half empty. Then one slow moment in the
     * receiving thread causes one gap in the log, and not many. */
    const int limit = listener->dropping ? MAX_QUEUED_BYTES / 2 : MAX_QUEUED_BYTES;
    const bool full = g_atomic_int_get(&listener->queued_bytes) > limit;
    if (!full)
        queue_copy_of_entry(listener, entry);
    else if (!listener->dropping)
        queue_copy_of_entry(listener,
                            &(MuxEntry){ .kind = MUX_ENTRY_GAP,
                                         .time_ns = entry->time_ns,
                                         .note = "Transactions were dropped: they came faster than "
                                                 "they could be shown or saved" });
    listener->dropping = full;
}

static int64_t get_time_of_tick(const Listener *listener, uint64_t tick)
{
    return listener->origin_ns + (int64_t)tick * NS_PER_SAMPLE;
}

static void on_filtered_change(const MuxFiltered *change, void *data)
{
    Listener *listener = data;
    listener->last_change = change->tick;
    listener->both_low = change->scl == MUX_LEVEL_LOW && change->sda == MUX_LEVEL_LOW;
    mux_decoder_feed(listener->decoder, get_time_of_tick(listener, change->tick), change->scl,
                     change->sda);
}

static bool on_raw_level_change(uint64_t tick, uint64_t high, uint64_t unknown, void *data)
{
    Listener *listener = data;
    listener->last_edge = tick;
    mux_filter_feed(listener->filter, tick, high & 1 ? MUX_LEVEL_HIGH : MUX_LEVEL_LOW,
                    high & 2 ? MUX_LEVEL_HIGH : MUX_LEVEL_LOW);
    return true;
}

static void start_filter(Listener *listener)
{
    listener->filter =
        mux_filter_new(1e9 / MUX_LISTEN_RATE, listener->glitch_ns, on_filtered_change, listener);
}

static void flush_and_free_filter(Listener *listener)
{
    mux_filter_flush(listener->filter);
    listener->spikes += mux_filter_get_counts(listener->filter).spikes;
    g_clear_pointer(&listener->filter, g_free);
}

/* Flushes the filter when the bus is quiet. The filter keeps changes until more follow, so the last
 * row would otherwise never come. */
static void flush_filter_if_quiet(const Listener *listener)
{
    const int64_t quiet_ns =
        (int64_t)(listener->sampler.tick - listener->last_edge) * NS_PER_SAMPLE;
    if (quiet_ns - LOOK_AHEAD_NS > listener->glitch_ns)
        mux_filter_flush(listener->filter);
}

static void on_samples(const uint8_t *samples, size_t count, uint64_t lost, void *data)
{
    Listener *listener = data;
    MuxSampler *sampler = &listener->sampler;
    if (!listener->origin_ns) {
        listener->origin_ns = g_get_real_time() * 1000 - (int64_t)(count + lost) * NS_PER_SAMPLE;
        g_async_queue_push(listener->queue, g_memdup2(&(Item){ .first = true }, sizeof(Item)));
    }
    if (!listener->samples_left)
        return;
    listener->samples_left -= MIN(lost, listener->samples_left);
    count = (size_t)MIN(count, listener->samples_left);
    listener->samples_left -= count;
    if (!listener->samples_left)
        g_cancellable_cancel(listener->cancellable);
    if (lost) {
        g_autoptr(GString) span = g_string_new(NULL);
        mux_format_gap((int64_t)lost * NS_PER_SAMPLE, span);
        g_autofree char *note = g_strdup_printf("Samples were lost for about %s", span->str + 1);
        flush_and_free_filter(listener);
        start_filter(listener);
        mux_decoder_report_gap(listener->decoder, get_time_of_tick(listener, sampler->tick), note);
        sampler->tick += lost;
        sampler->primed = false;
    }
    mux_sampler_feed(sampler, samples, count);
    flush_filter_if_quiet(listener);
    if (sampler->tick - listener->last_change <= STALL_SAMPLES)
        return;
    mux_decoder_flush(listener->decoder);
    /* If both lines stay low, the board has probably lost power. That is reported as a gap, which
     * makes all settings that were heard so far unknown. */
    if (listener->both_low)
        mux_decoder_report_gap(listener->decoder, get_time_of_tick(listener, listener->last_change),
                               "SCL and SDA are both low: the board is probably unpowered");
    listener->both_low = false;
}

static void *run_listener(void *data)
{
    Listener *listener = data;
    g_autoptr(MuxDecoder) decoder = mux_decoder_new(true, on_decoded_entry, listener);
    listener->decoder = decoder;
    listener->sampler = (MuxSampler){
        .watch = { .count = 2,
                   .sources = { MUX_LISTEN_SCL_BIT, MUX_LISTEN_SDA_BIT },
                   .func = on_raw_level_change,
                   .data = listener },
        .unit = 1,
    };
    start_filter(listener);
    listener->succeeded = listener->source(listener->adapter, on_samples, listener,
                                           listener->cancellable, &listener->error);
    flush_and_free_filter(listener);
    mux_decoder_flush(decoder);
    g_async_queue_push(listener->queue, g_memdup2(&(Item){ .last = true }, sizeof(Item)));
    return NULL;
}

static void stop_listening(GCancellable *cancelled, void *own)
{
    g_cancellable_cancel(own);
}

bool mux_listen(MuxSampleSource source, const char *adapter, MuxListenOptions options,
                MuxEntryFunc func, void *data, GCancellable *cancellable, GError **error)
{
    g_autoptr(GAsyncQueue) queue = g_async_queue_new();
    g_autoptr(GCancellable) own = g_cancellable_new();
    const gulong handler =
        cancellable ? g_cancellable_connect(cancellable, G_CALLBACK(stop_listening), own, NULL) : 0;
    Listener listener = { .source = source,
                          .adapter = adapter,
                          .cancellable = own,
                          .queue = queue,
                          .glitch_ns = options.glitch_ns ? options.glitch_ns : NS_PER_SAMPLE,
                          .samples_left = options.limit_ms ? (uint64_t)options.limit_ms *
                                                                 (MUX_LISTEN_RATE / 1000)
                                                           : UINT64_MAX };
    GThread *thread = g_thread_new("listen", run_listener, &listener);
    for (;;) {
        g_autofree Item *item = g_async_queue_pop(queue);
        if (item->last)
            break;
        if (item->first && options.started)
            options.started(data);
        if (!item->first)
            func(&(MuxEntry){ .kind = item->kind,
                              .time_ns = item->time_ns,
                              .txn = item->txn,
                              .note = item->note },
                 data);
        g_atomic_int_add(&listener.queued_bytes, -item->size);
        mux_txn_free(item->txn);
        g_free(item->note);
    }
    g_thread_join(thread);
    g_cancellable_disconnect(cancellable, handler);
    if (options.spikes)
        *options.spikes = listener.spikes;
    if (listener.error)
        g_propagate_error(error, listener.error);
    return listener.succeeded;
}
