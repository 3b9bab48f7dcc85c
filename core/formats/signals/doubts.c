/* Finds the transactions whose decoded bytes cannot be trusted.
 *
 * A correct transaction has nine clocks for each byte, and one more before a repeated START or a
 * STOP. An added or lost clock nearly always breaks that pattern. But a controller may also really
 * stop in the middle of a byte. So a transaction is doubtful only if its pulses also show one of
 * these causes:
 *
 *   - a spike: a pulse that is far shorter than the transaction's usual clock pulse;
 *   - a low sample rate: a clock pulse of only one sample, so that other pulses may be missed. */
#include "formats/signals/doubts.h"

#include <inttypes.h>
#include <math.h>

#define CLOCKS_PER_BYTE 9
#define N_BINS 64
#define LONGEST_SPIKE_NS 1000
/* a pulse counts as a spike if the usual pulse is at least this many times as long */
#define SPIKE_RATIO 4
#define CLEAR_SPIKE_RATIO 16 /* the same ratio, for a transaction whose bytes are all complete */
/* The typical clock pulse is taken as the length that the longest sixth of all pulses reach. */
#define USUAL_SHARE 6
#define FINE_SAMPLE_NS 25 /* a sample period this short is enough for every I²C speed */
#define FEW_SAMPLES 3     /* a clock pulse of at most this many samples counts as brief */
/* if at least one in this many transactions has lost clocks, all transactions are marked as
 * doubtful */
#define BROKEN_SHARE 4
#define RATE_FACTOR 8 /* the recommended sample rate, as a multiple of the capture's rate */
#define NEVER UINT64_MAX

typedef struct {
    uint64_t count, longest;
    /* The length of the longest real spike in this bin. A real spike lies between two longer
     * pulses. A spike also cuts a normal pulse into short pieces, which do not count here. */
    uint64_t longest_dip;
    /* how many clocks of the transaction came before the first pulse in this bin */
    uint64_t first_clock;
} Bin;

/* A histogram of pulse lengths. Bin N counts the pulses that last from 2^N to 2^(N+1) ticks. */
typedef struct {
    uint64_t used; /* a mask of the bins that hold any pulse */
    uint64_t count;
    Bin bins[N_BINS];
} Pulses;

typedef enum {
    PULSE_LOW,
    PULSE_HIGH,
    PULSE_SDA, /* only the SDA pulses that end with a START or a STOP */
    N_PULSE_KINDS,
} PulseKind;

/* What has been observed in the current transaction so far. */
typedef struct {
    uint64_t clocks, message_clocks;
    uint64_t shortest_pulse, last_pulse, pulse_before_last; /* of SCL */
    uint64_t shortest_sda_pulse;
    bool is_broken;
    bool has_late_data; /* true if SDA changed in the same sample in which SCL rose */
} Evidence;

struct MuxDoubtDetector {
    const MuxSignalTrace *trace;
    MuxFiltered last;
    uint64_t scl_moved, sda_moved;
    double sample_ticks; /* the sample period that the file gives */
    uint64_t grid;       /* every time between two changes is a multiple of this many ticks */
    bool follows_false_stop;
    Evidence evidence;
    Pulses pulses[N_PULSE_KINDS];

    uint64_t n_addressed, n_coarse_and_broken;
    uint64_t n_undersampled, n_spiked; /* the numbers of doubtful transactions, for each cause */
    uint64_t longest_spike;
};

MuxDoubtDetector *mux_doubt_detector_new(const MuxSignalTrace *trace)
{
    MuxDoubtDetector *doubts = g_new0(MuxDoubtDetector, 1);
    doubts->trace = trace;
    doubts->sample_ticks = trace->tick_ns > 0 ? MAX(trace->sample_ns / trace->tick_ns, 1) : 1;
    doubts->last.scl = doubts->last.sda = MUX_LEVEL_UNKNOWN;
    doubts->scl_moved = doubts->sda_moved = NEVER;
    return doubts;
}

static int find_highest_set_bit(uint64_t bits)
{
    return N_BINS - 1 - __builtin_clzll(bits);
}

/* Whether a time of `ticks` lasts at most `samples` sample periods. Half a period of tolerance is
 * added, because a file may round its times. */
static bool lasts_at_most_n_samples(const MuxDoubtDetector *doubts, uint64_t ticks,
                                    unsigned samples)
{
    return (double)ticks < (samples + 0.5) * doubts->sample_ticks;
}

static void record_clock_pulse(MuxDoubtDetector *doubts, PulseKind kind, uint64_t ticks)
{
    Evidence *evidence = &doubts->evidence;
    const uint64_t last = evidence->last_pulse;
    if (last && last <= ticks && last <= evidence->pulse_before_last) {
        Pulses *others = &doubts->pulses[kind == PULSE_LOW ? PULSE_HIGH : PULSE_LOW];
        Bin *bin = &others->bins[find_highest_set_bit(last)];
        bin->longest_dip = MAX(bin->longest_dip, last);
    }
    evidence->pulse_before_last = last ? last : NEVER;
    evidence->last_pulse = ticks;
    evidence->shortest_pulse = MIN(evidence->shortest_pulse, ticks);
}

static void add_pulse(MuxDoubtDetector *doubts, PulseKind kind, uint64_t start, uint64_t end)
{
    /* A pulse of length 0 is only an effect of rounded times, so it is not counted. */
    if (start >= end)
        return;
    Pulses *pulses = &doubts->pulses[kind];
    const uint64_t ticks = end - start;
    const int index = find_highest_set_bit(ticks);
    Bin *bin = &pulses->bins[index];
    if (!(pulses->used >> index & 1))
        *bin = (Bin){ .first_clock = doubts->evidence.clocks };
    pulses->used |= UINT64_C(1) << index;
    pulses->count++;
    bin->count++;
    bin->longest = MAX(bin->longest, ticks);
    if (kind == PULSE_SDA) {
        bin->longest_dip = bin->longest;
        doubts->evidence.shortest_sda_pulse = MIN(doubts->evidence.shortest_sda_pulse, ticks);
    } else {
        record_clock_pulse(doubts, kind, ticks);
    }
}

static void update_gcd_of_edge_intervals(MuxDoubtDetector *doubts, uint64_t ticks)
{
    uint64_t divisor = doubts->grid;
    while (divisor > 1 && ticks % divisor) {
        const uint64_t rest = ticks % divisor;
        ticks = divisor;
        divisor = rest;
    }
    doubts->grid = divisor ? divisor : ticks;
}

/* Handles a START or a STOP: SDA has changed while SCL is high. */
static void on_start_or_stop(MuxDoubtDetector *doubts, const MuxFiltered *change, bool is_active)
{
    Evidence *evidence = &doubts->evidence;
    const bool is_misplaced = is_active && evidence->message_clocks % CLOCKS_PER_BYTE != 1;
    add_pulse(doubts, PULSE_SDA, doubts->sda_moved, change->tick);
    evidence->is_broken |= is_misplaced;
    evidence->message_clocks = 0;
    doubts->follows_false_stop = is_misplaced && change->sda == MUX_LEVEL_HIGH;
}

void mux_doubt_detector_feed(MuxDoubtDetector *doubts, const MuxFiltered *change,
                             MuxDecoderPhase phase)
{
    const MuxFiltered last = doubts->last;
    Evidence *evidence = &doubts->evidence;
    doubts->last = *change;
    if (last.scl == MUX_LEVEL_UNKNOWN)
        return;
    update_gcd_of_edge_intervals(doubts, change->tick - last.tick);
    const bool is_condition = change->scl == MUX_LEVEL_HIGH && last.scl == MUX_LEVEL_HIGH;
    const bool is_whole =
        evidence->message_clocks > 1 && evidence->message_clocks % CLOCKS_PER_BYTE == 1;
    const bool drops_guess = phase == MUX_DECODER_GUESSING && is_condition && !is_whole;
    const bool is_active = phase != MUX_DECODER_OUTSIDE && !drops_guess;
    if (!is_active) {
        /* A new transaction normally starts with no doubts. But if the last STOP was probably
         * caused by noise, this is really the rest of the previous transaction, so it is doubtful
         * from the start. */
        *evidence = (Evidence){ .shortest_pulse = NEVER,
                                .shortest_sda_pulse = NEVER,
                                .is_broken = doubts->follows_false_stop };
        for (PulseKind kind = 0; kind < N_PULSE_KINDS; kind++)
            doubts->pulses[kind].used = doubts->pulses[kind].count = 0;
        doubts->scl_moved = NEVER;
    }
    const bool sda_moves = change->sda != last.sda, is_high = change->scl == MUX_LEVEL_HIGH;
    if (change->scl != last.scl) {
        add_pulse(doubts, is_high ? PULSE_LOW : PULSE_HIGH, doubts->scl_moved, change->tick);
        doubts->scl_moved = change->tick;
        evidence->clocks += is_high;
        evidence->message_clocks += is_high;
        evidence->has_late_data |= is_high && sda_moves;
    } else if (is_condition) {
        on_start_or_stop(doubts, change, is_active);
    }
    if (sda_moves)
        doubts->sda_moved = change->tick;
}

/* Returns the width of a usual clock pulse. It is neither the mean nor the median, because ringing
 * can make most pulses short, and pauses make a few very long. */
static uint64_t find_typical_pulse_width(const Pulses *pulses)
{
    uint64_t count = 0;
    for (uint64_t left = pulses->used; left; left ^= UINT64_C(1) << find_highest_set_bit(left)) {
        const Bin *bin = &pulses->bins[find_highest_set_bit(left)];
        count += bin->count;
        if (count * USUAL_SHARE >= pulses->count)
            return bin->longest;
    }
    return 0;
}

/* Finds the spikes: the pulses that last at most 1/`ratio` of the usual clock pulse. Returns them
 * merged into one bin. */
static Bin find_spikes(const MuxDoubtDetector *doubts, uint64_t ratio)
{
    const uint64_t usual = MIN(find_typical_pulse_width(&doubts->pulses[PULSE_LOW]),
                               find_typical_pulse_width(&doubts->pulses[PULSE_HIGH]));
    Bin spikes = { .first_clock = NEVER };
    for (PulseKind kind = 0; kind < N_PULSE_KINDS; kind++) {
        for (uint64_t left = doubts->pulses[kind].used; left; left &= left - 1) {
            const Bin *bin = &doubts->pulses[kind].bins[__builtin_ctzll(left)];
            const bool is_long = (double)bin->longest * doubts->trace->tick_ns > LONGEST_SPIKE_NS;
            if (bin->longest > usual / (is_long ? CLEAR_SPIKE_RATIO : ratio))
                break;
            spikes.count += bin->count;
            spikes.longest = MAX(spikes.longest, bin->longest);
            spikes.longest_dip = MAX(spikes.longest_dip, bin->longest_dip);
            spikes.first_clock = MIN(spikes.first_clock, bin->first_clock);
        }
    }
    return spikes;
}

/* Whether the transaction starts with a high-speed master code (addresses 0x04 to 0x07). The clock
 * is then much faster after that byte. */
static bool starts_with_high_speed_master_code(const MuxTxn *txn)
{
    return txn->n_messages > 1 && txn->messages[0].address >> 2 == 1;
}

static bool has_harmful_spikes(const MuxDoubtDetector *doubts, const MuxTxn *txn, Bin *spikes)
{
    if (doubts->trace->tick_ns <= 0 ||
        (starts_with_high_speed_master_code(txn) && !doubts->evidence.is_broken))
        return false;
    *spikes = find_spikes(doubts, doubts->evidence.is_broken ? SPIKE_RATIO : CLEAR_SPIKE_RATIO);
    /* If the count of clocks is wrong, one spike is enough to explain that. If the count is right,
     * spikes can have done harm only by adding nine clocks, a whole byte. */
    return spikes->count >= (doubts->evidence.is_broken || txn->unstopped ? 1 : CLOCKS_PER_BYTE);
}

static double get_sample_period_ns(const MuxDoubtDetector *doubts)
{
    return MAX(doubts->sample_ticks, (double)doubts->grid) * doubts->trace->tick_ns;
}

static bool is_sample_rate_too_low(const MuxDoubtDetector *doubts)
{
    const Evidence *evidence = &doubts->evidence;
    if (doubts->trace->tick_ns > 0 && get_sample_period_ns(doubts) <= FINE_SAMPLE_NS)
        return false;
    /* Short pulses alone do not prove that the sample rate is too low, because a simulated waveform
     * has them too. So also require that SDA changed in the same sample in which SCL rose, which
     * never happens in a simulation. */
    const bool is_brief = lasts_at_most_n_samples(doubts, evidence->shortest_pulse, FEW_SAMPLES) ||
                          evidence->shortest_pulse == doubts->grid;
    /* If there is only about one sample for each clock, most clock pulses are missed. Data bits
     * then look like STARTs and STOPs, which gives fragments shorter than a byte. */
    const bool is_fragment = evidence->clocks && evidence->clocks < CLOCKS_PER_BYTE &&
                             lasts_at_most_n_samples(doubts, evidence->shortest_sda_pulse, 1);
    return lasts_at_most_n_samples(doubts, evidence->shortest_pulse, 1) ||
           (is_brief && evidence->has_late_data) || is_fragment;
}

static bool has_lost_clocks(MuxDoubtDetector *doubts)
{
    const Evidence *evidence = &doubts->evidence;
    if (evidence->is_broken && is_sample_rate_too_low(doubts)) {
        doubts->n_coarse_and_broken++;
        return true;
    }
    return doubts->n_coarse_and_broken > 1 &&
           doubts->n_coarse_and_broken * BROKEN_SHARE >= doubts->n_addressed;
}

/* Marks the transaction as doubtful, and makes its acknowledges unknown from clock pulse number
 * `clock` on. The first pulse is number 1. */
static void mark_acks_unknown_from(MuxTxn *txn, uint64_t clock)
{
    uint64_t clocks = 0;
    txn->outcome = MUX_OUTCOME_DOUBTFUL;
    for (size_t m = 0; m < txn->n_messages; m++) {
        MuxMessage *message = &txn->messages[m];
        clocks += message->headless ? 0 : CLOCKS_PER_BYTE;
        if (clocks >= clock)
            message->address_ack = MUX_ACK_UNKNOWN;
        for (size_t i = 0; i < message->length; i++) {
            clocks += CLOCKS_PER_BYTE;
            if (clocks >= clock)
                message->acks[i] = MUX_ACK_UNKNOWN;
        }
        clocks += MAX(message->cut_bits, 1);
    }
}

const char *mux_doubt_detector_mark_txn_if_doubtful(MuxDoubtDetector *doubts, MuxTxn *txn)
{
    Bin spikes = { .count = 0 };
    doubts->n_addressed += !txn->messages[0].headless;
    /* Do not report spikes if the sample rate is too low. A pulse of one sample is then a real
     * clock pulse. */
    const bool is_undersampled = doubts->n_undersampled > doubts->n_spiked + 1;
    if (!(is_undersampled && is_sample_rate_too_low(doubts)) &&
        has_harmful_spikes(doubts, txn, &spikes)) {
        doubts->n_spiked++;
        doubts->longest_spike =
            MAX(doubts->longest_spike, spikes.longest_dip ? spikes.longest_dip : spikes.longest);
        mark_acks_unknown_from(txn, spikes.first_clock);
        return "a spike may have been taken for a clock, a START or a STOP";
    }
    if (!has_lost_clocks(doubts))
        return NULL;
    doubts->n_undersampled++;
    mark_acks_unknown_from(txn, 0);
    return "the sample rate is too low, so clocks may be missing";
}

static char *format_doubtful_txn_count(uint64_t count)
{
    return g_strdup_printf("%" PRIu64 " transaction%s doubtful", count,
                           count == 1 ? " is" : "s are");
}

static void report_spikes(const MuxDoubtDetector *doubts)
{
    /* The remedy suggests one of the spike limits that the window offers. */
    static const double limits_ns[] = { 50, 100, 250, 500, LONGEST_SPIKE_NS };
    const double longest_ns = (double)doubts->longest_spike * doubts->trace->tick_ns;
    size_t limit = 0;
    while (limit + 1 < G_N_ELEMENTS(limits_ns) && limits_ns[limit] < longest_ns)
        limit++;
    g_autofree char *count = format_doubtful_txn_count(doubts->n_spiked);
    mux_infile_notify(
        doubts->trace->input, 0,
        "%s: short pulses of up to %.0f ns (spikes or ringing) were decoded as edges\n"
        "Ignore them with --glitch %.0fns. A chip may see them too, so check the "
        "wiring and the probe's ground.",
        count, longest_ns, MAX(limits_ns[limit], ceil(longest_ns)));
}

static char *format_rate(double hertz)
{
    return hertz >= 1e6 ? g_strdup_printf("%.0f MHz", hertz / 1e6)
                        : g_strdup_printf("%.0f kHz", hertz / 1e3);
}

static void report_sample_rate(const MuxDoubtDetector *doubts)
{
    g_autofree char *count = format_doubtful_txn_count(doubts->n_undersampled);
    const double sample_ns = get_sample_period_ns(doubts);
    if (sample_ns <= 0) {
        mux_infile_notify(doubts->trace->input, 0,
                          "%s: the sample rate is too low to show every clock\n"
                          "Capture again with at least ten samples for each clock.",
                          count);
        return;
    }
    g_autofree char *period = mux_timing_format_span(sample_ns);
    g_autofree char *needed = format_rate(MAX(RATE_FACTOR * 1e9 / sample_ns, 1e6));
    mux_infile_notify(doubts->trace->input, 0,
                      "%s: the sample rate is too low to show every clock (one sample in %s)\n"
                      "Capture again at %s or more, with at least ten samples for each clock.",
                      count, period, needed);
}

void mux_doubt_detector_report(const MuxDoubtDetector *doubts)
{
    if (doubts->n_spiked)
        report_spikes(doubts);
    if (doubts->n_undersampled)
        report_sample_rate(doubts);
}
