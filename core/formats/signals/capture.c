#include "formats/signals/capture.h"

#include "formats/signals/channels.h"
#include "formats/signals/decoder.h"
#include "formats/signals/doubts.h"
#include "formats/signals/filter.h"
#include "formats/signals/timing.h"

#include <inttypes.h>

typedef struct {
    MuxSignalTrace *trace;
    MuxFilter *filter;
    MuxDecoder *decoder;
    MuxDoubtDetector *doubts;
    MuxTimingMeter *timer; /* or NULL */
    GArray *edges;         /* or NULL */
    /* the number of transactions with a complete address byte, and the number without one */
    uint64_t sound, broken;
} Decoding;

static MuxLevel get_level(uint64_t high, uint64_t unknown)
{
    return unknown & 1 ? MUX_LEVEL_UNKNOWN : high & 1 ? MUX_LEVEL_HIGH : MUX_LEVEL_LOW;
}

static bool on_raw_level_change(uint64_t tick, uint64_t high, uint64_t unknown, void *data)
{
    const Decoding *decoding = data;
    const MuxLevel scl = get_level(high, unknown), sda = get_level(high >> 1, unknown >> 1);
    if (decoding->edges && decoding->edges->len < MUX_MAX_EDGES) {
        const MuxMeasuredEdge edge = { .time_ns = mux_trace_get_time(decoding->trace, tick),
                                       .scl = (uint8_t)scl,
                                       .sda = (uint8_t)sda };
        g_array_append_val(decoding->edges, edge);
    }
    mux_filter_feed(decoding->filter, tick, scl, sda);
    return !decoding->trace->input->error;
}

static void on_filtered_change(const MuxFiltered *change, void *data)
{
    const Decoding *decoding = data;
    if (decoding->timer)
        mux_timing_meter_feed(decoding->timer, change);
    mux_doubt_detector_feed(decoding->doubts, change, mux_decoder_get_phase(decoding->decoder));
    mux_decoder_feed(decoding->decoder, mux_trace_get_time(decoding->trace, change->tick),
                     change->scl, change->sda);
}

static void on_decoded_entry(const MuxEntry *entry, void *data)
{
    Decoding *decoding = data;
    MuxInfile *input = decoding->trace->input;
    MuxEntry passed = *entry;
    MuxTxn txn;
    if (entry->txn) {
        ++*(entry->txn->messages[0].headless ? &decoding->broken : &decoding->sound);
        if (decoding->timer)
            mux_timing_meter_record_answered_addresses(decoding->timer, entry->txn);
        txn = *entry->txn;
        txn.time_unknown = decoding->trace->tick_ns <= 0;
        passed.txn = &txn;
        passed.note = mux_doubt_detector_mark_txn_if_doubtful(decoding->doubts, &txn);
    }
    input->func(&passed, input->data);
    mux_infile_report_progress(input, 0);
}

static void report_findings(const Decoding *decoding, MuxChannelPair pair, uint64_t end_tick)
{
    const MuxSignalTrace *trace = decoding->trace;
    MuxInfile *input = trace->input;
    MuxFileInfo *info = input->info;
    const MuxFilterCounts counts = mux_filter_get_counts(decoding->filter);
    info->spikes = counts.spikes;
    if (counts.spikes)
        mux_infile_notify(input, 0,
                          "%" PRIu64
                          " spike%s ignored, because I²C chips also ignore such short pulses\n"
                          "To decode every edge, add --glitch 0.",
                          counts.spikes, counts.spikes == 1 ? " was" : "s were");
    if (counts.early)
        mux_infile_notify(input, 0,
                          "in %" PRIu64 " place%s, SDA changed just before SCL fell; such a change "
                          "is decoded as data, and not as a START or a STOP",
                          counts.early, counts.early == 1 ? "" : "s");
    mux_doubt_detector_report(decoding->doubts);
    if (!decoding->sound || decoding->broken > 4 * decoding->sound)
        mux_infile_notify(
            input, 0, "%s transaction was found with SCL on %.40s and SDA on %.40s\n%s",
            decoding->sound ? "hardly a whole" : "no", pair.scl->name, pair.sda->name,
            input->options.scl && input->options.sda
                ? "Check that SCL and SDA are not swapped, and that the bus was in use."
                : "If those are the wrong channels, name the right ones "
                  "with " MUX_HOW_TO_NAME_CHANNELS ".");
    if (decoding->timer)
        info->timing = mux_timing_meter_report(decoding->timer, end_tick);
    if (info->edges)
        info->edges_end_ns =
            info->edges->len == MUX_MAX_EDGES
                ? g_array_index(info->edges, MuxMeasuredEdge, MUX_MAX_EDGES - 1).time_ns
                : mux_trace_get_time(trace, end_tick);
}

void mux_capture_decode(MuxSignalTrace *trace)
{
    MuxInfile *input = trace->input;
    const MuxReadOptions *options = &input->options;
    MuxChannelPair pair = { .scl = NULL, .sda = NULL };
    if (!mux_channels_choose(trace, &pair))
        return;
    const bool has_times = trace->tick_ns > 0;
    if (!has_times)
        mux_infile_notify(input, 0, "the file gives no sample rate, so its times are not known");
    const bool is_measured = has_times && !trace->is_reconstructed;
    input->info->is_reconstructed = trace->is_reconstructed;
    if (is_measured && options->wants_edges)
        input->info->edges = g_array_new(FALSE, FALSE, sizeof(MuxMeasuredEdge));

    Decoding decoding = { .trace = trace, .edges = input->info->edges };
    g_autofree MuxFilter *filter =
        mux_filter_new(trace->tick_ns, options->glitch_ns, on_filtered_change, &decoding);
    g_autoptr(MuxDecoder) decoder = mux_decoder_new(false, on_decoded_entry, &decoding);
    g_autofree MuxTimingMeter *timer =
        is_measured && options->wants_timing ? mux_timing_meter_new(trace) : NULL;
    g_autofree MuxDoubtDetector *doubts = mux_doubt_detector_new(trace);
    decoding.doubts = doubts;
    decoding.filter = filter;
    decoding.decoder = decoder;
    decoding.timer = timer;

    mux_infile_begin_pass(input, 1);
    const MuxWatch watch = { .count = 2,
                             .sources = { pair.scl->source, pair.sda->source },
                             .func = on_raw_level_change,
                             .data = &decoding };
    const uint64_t end_tick = trace->walk(trace, &watch);
    if (g_cancellable_is_cancelled(options->cancellable))
        return;
    mux_filter_flush(filter);
    if (!input->error)
        mux_decoder_flush(decoder);
    report_findings(&decoding, pair, end_tick);
}
