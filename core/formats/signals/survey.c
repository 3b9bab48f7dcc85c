/* Finds out which two channels of a capture are SCL and SDA, by scoring each possible pair. On a
 * real I²C bus, a message has nine clocks for each byte, and one more before the next START or
 * STOP. Other signals sometimes fit that rule by chance. So a pair is accepted only if many of its
 * clocks are in messages that also have a regular clock and plausible acknowledges. */
#include "formats/signals/survey.h"

#include "formats/signals/filter.h"

/* The points that a channel pair gets for each message with whole bytes. Any other message gives
 * -1, or 0 if its START was only guessed. So random signals get a negative score. */
#define WELL_FRAMED 3
#define CONVINCING 300 /* points */
/* the search stops examining a pair whose score falls to this many points */
#define HOPELESS (-300)
#define SHARE 0.4 /* the part of the progress bar that this search takes */
#define CLOCKS_PER_BYTE 9
/* Addresses below this are reserved in I²C. A message to them is no evidence of an I²C bus, because
 * any slow signal easily decodes as address 0. */
#define FIRST_ADDRESS 0x08
#define SOUND_SHARE 2  /* at least one in this many clocks must belong to a valid message */
#define UNEVEN_SHARE 6 /* at most one in this many clocks may have an irregular period */
/* this many valid, acknowledged messages prove an I²C bus, however much noise there is */
#define MANY_SOUND 16

/* One message: the signals from a START to the next START or STOP. */
typedef struct {
    uint64_t clocks;
    /* the number of clocks inside a byte whose period differs much from that of the previous
     * clock */
    uint64_t uneven_clocks;
    uint8_t address_byte;
    /* true if SCL and SDA fell in the same sample, so that the START is only a guess */
    bool is_start_guessed;
    bool data_moved, is_answered, was_refused, has_ack_after_refusal;
} HeardMessage;

typedef struct {
    MuxFilter *filter; /* NULL until one of the pair's lines changes */
    bool is_high, is_active, has_started, has_acks;
    MuxLevel sda;
    HeardMessage message;
    uint64_t rose_at, period;
    uint64_t all_clocks; /* the number of clock pulses since the first START */
    uint64_t sound_clocks, n_sound, n_answered, n_unsound;
    int64_t score;
} PairState;

typedef struct {
    MuxSignalTrace *trace;
    MuxWatch watch;
    const MuxChannel *channels[MUX_WATCH_MAX];
    /* for each channel as SCL: a mask of the channels that are tried as its SDA */
    uint64_t datas[MUX_WATCH_MAX];
    uint64_t high, moved_ever, last_tick;
    bool primed, drops_pairs;
    /* the number of pairs that must still be recognised as I²C before reading can stop */
    size_t awaited;
    /* indexed by the SCL channel, and then by the SDA channel */
    PairState pairs[MUX_WATCH_MAX][MUX_WATCH_MAX];
} PairScoring;

static int pop_lowest_set_bit(uint64_t *bits)
{
    const int bit = __builtin_ctzll(*bits);
    *bits &= *bits - 1;
    return bit;
}

static bool has_whole_byte(const PairState *pair)
{
    return pair->is_active && pair->message.data_moved && pair->message.clocks >= CLOCKS_PER_BYTE;
}

static bool looks_like_i2c_message(const HeardMessage *message)
{
    return message->uneven_clocks * UNEVEN_SHARE <= message->clocks &&
           !message->has_ack_after_refusal;
}

static bool address_is_not_reserved(const HeardMessage *message)
{
    return message->address_byte >> 1 >= FIRST_ADDRESS;
}

static void end_message(PairState *pair)
{
    const HeardMessage *message = &pair->message;
    const bool is_whole = has_whole_byte(pair) && message->clocks % CLOCKS_PER_BYTE == 1;
    if (!pair->is_active)
        return;
    pair->score += is_whole ? WELL_FRAMED : message->is_start_guessed ? 0 : -1;
    if (!is_whole || !looks_like_i2c_message(message)) {
        pair->n_unsound++;
    } else if (address_is_not_reserved(message) ||
               (!message->address_byte && message->clocks > CLOCKS_PER_BYTE + 1)) {
        pair->sound_clocks += message->clocks;
        pair->n_sound++;
        pair->n_answered += message->is_answered;
    }
    /* The clocks of the capture's first message were not counted so far, because its START may be
     * only a guess. Count them now if the message is complete. */
    pair->all_clocks += pair->has_started || !is_whole ? 0 : message->clocks;
    pair->has_started = true;
}

static void on_clock_pulse(PairState *pair, const MuxFiltered *change)
{
    HeardMessage *message = &pair->message;
    const uint64_t period = change->tick - pair->rose_at;
    const uint64_t bit = message->clocks++ % CLOCKS_PER_BYTE;
    const bool is_ack_bit = bit == CLOCKS_PER_BYTE - 1, is_low = change->sda == MUX_LEVEL_LOW;
    /* Counts uneven clocks. A difference of one sample is allowed. The clocks around an acknowledge
     * are skipped, because a target may stretch them. */
    if (bit > 1 && !is_ack_bit)
        message->uneven_clocks += MAX(period, pair->period) * 5 > MIN(period, pair->period) * 8;
    pair->period = period;
    pair->rose_at = change->tick;
    pair->all_clocks += pair->has_started;
    if (message->clocks < CLOCKS_PER_BYTE)
        message->address_byte = (uint8_t)(message->address_byte << 1 | !is_low);
    if (!is_ack_bit || !pair->is_active)
        return;
    /* A controller may go on reading after its address got a NACK. It then acknowledges those bytes
     * itself. */
    const bool is_blind_read = !message->is_answered && message->address_byte & 1;
    message->is_answered |= is_low && message->clocks == CLOCKS_PER_BYTE;
    message->has_ack_after_refusal |= is_low && message->was_refused && !is_blind_read;
    message->was_refused |= !is_low;
    pair->has_acks |= message->is_answered && !message->is_start_guessed;
}

static void on_filtered_change(const MuxFiltered *change, void *data)
{
    PairState *pair = data;
    const bool is_high = change->scl == MUX_LEVEL_HIGH, sda_moves = change->sda != pair->sda;
    const bool is_low = change->sda == MUX_LEVEL_LOW;
    const bool scl_falls_while_idle = is_low && !pair->is_active;
    if (sda_moves && pair->is_high && (is_high || scl_falls_while_idle)) {
        end_message(pair);
        pair->is_active = is_low;
        pair->has_started |= is_low && is_high;
        pair->message = (HeardMessage){ .is_start_guessed = !is_high };
    } else if (sda_moves) {
        pair->message.data_moved = true;
    }
    if (is_high && !pair->is_high)
        on_clock_pulse(pair, change);
    pair->is_high = is_high;
    pair->sda = change->sda;
}

/* Whether the pair's signals alone prove that it is an I²C bus. */
static bool is_surely_i2c(const PairState *pair)
{
    const HeardMessage *last = &pair->message;
    const bool ends_in_message = has_whole_byte(pair) && looks_like_i2c_message(last) &&
                                 last->is_answered && address_is_not_reserved(last) &&
                                 !last->is_start_guessed;
    if (!pair->n_sound)
        return ends_in_message && !pair->n_unsound && !last->was_refused;
    const uint64_t sound_clocks = pair->sound_clocks + (ends_in_message ? last->clocks : 0);
    return pair->n_answered >= MANY_SOUND ||
           (sound_clocks * SOUND_SHARE >= pair->all_clocks && pair->n_sound >= pair->n_unsound);
}

static void feed_levels_to_pair_filter(PairState *pair, uint64_t tick, uint64_t high, int scl,
                                       int sda)
{
    mux_filter_feed(pair->filter, tick, high >> scl & 1 ? MUX_LEVEL_HIGH : MUX_LEVEL_LOW,
                    high >> sda & 1 ? MUX_LEVEL_HIGH : MUX_LEVEL_LOW);
}

static void feed_change_to_pair(PairScoring *scoring, uint64_t tick, uint64_t high, int scl,
                                int sda)
{
    PairState *pair = &scoring->pairs[scl][sda];
    if (!pair->filter) {
        pair->filter =
            mux_filter_new(scoring->trace->tick_ns, scoring->trace->input->options.glitch_ns,
                           on_filtered_change, pair);
        feed_levels_to_pair_filter(pair, scoring->last_tick, scoring->high, scl, sda);
    }
    feed_levels_to_pair_filter(pair, tick, high, scl, sda);
    const bool is_certain = pair->score >= CONVINCING;
    if (is_certain || (scoring->drops_pairs && pair->score <= HOPELESS))
        scoring->datas[scl] &= ~(UINT64_C(1) << sda);
    scoring->awaited -= is_certain && scoring->awaited;
}

static bool on_raw_level_change(uint64_t tick, uint64_t high, uint64_t unknown, void *data)
{
    PairScoring *scoring = data;
    high |= unknown;
    const uint64_t moved = scoring->primed ? high ^ scoring->high : 0;
    scoring->moved_ever |= moved;
    /* To save time, a pair is skipped while nothing has happened on it: its SDA has never changed,
     * or its SCL has stayed low. */
    for (uint64_t clocks = moved ? scoring->moved_ever | high : 0; clocks;) {
        const int scl = pop_lowest_set_bit(&clocks);
        uint64_t datas = scoring->datas[scl] & (moved >> scl & 1 ? scoring->moved_ever : moved);
        while (datas)
            feed_change_to_pair(scoring, tick, high, scl, pop_lowest_set_bit(&datas));
    }
    scoring->high = high;
    scoring->last_tick = tick;
    scoring->primed = true;
    return scoring->awaited > 0;
}

/* Adds the channel to the watched channels if it is new, and returns its index there. Returns
 * MUX_WATCH_MAX if there is no room. */
static size_t add_channel_to_watch(PairScoring *scoring, const MuxChannel *channel)
{
    MuxWatch *watch = &scoring->watch;
    size_t index = 0;
    while (index < watch->count && watch->sources[index] != channel->source)
        index++;
    if (index == watch->count && index < MUX_WATCH_MAX) {
        scoring->channels[index] = channel;
        watch->sources[watch->count++] = channel->source;
    }
    return index;
}

/* Adds a pair of channels to be scored, and returns it. Returns NULL if the pair cannot be
 * tried. */
static PairState *add_pair(PairScoring *scoring, const MuxChannel *clock, const MuxChannel *data)
{
    const size_t scl = add_channel_to_watch(scoring, clock),
                 sda = add_channel_to_watch(scoring, data);
    if (scl == sda || MAX(scl, sda) == MUX_WATCH_MAX)
        return NULL;
    scoring->datas[scl] |= UINT64_C(1) << sda;
    return &scoring->pairs[scl][sda];
}

static void scan_capture_and_score_pairs(PairScoring *scoring, MuxSignalTrace *trace)
{
    scoring->trace = trace;
    scoring->watch.func = on_raw_level_change;
    scoring->watch.data = scoring;
    mux_infile_begin_pass(trace->input, SHARE);
    trace->walk(trace, &scoring->watch);
    for (size_t scl = 0; scl < scoring->watch.count; scl++) {
        for (size_t sda = 0; sda < scoring->watch.count; sda++) {
            PairState *pair = &scoring->pairs[scl][sda];
            if (pair->filter)
                mux_filter_flush(pair->filter);
            g_free(pair->filter);
            pair->score += has_whole_byte(pair) && !pair->message.is_start_guessed;
        }
    }
}

static int compare_scores(const void *first, const void *second)
{
    const MuxChannelPair *a = first, *b = second;
    return (a->score < b->score) - (a->score > b->score);
}

GArray *mux_find_channel_pairs_that_carry_i2c(MuxSignalTrace *trace, const GPtrArray *clocks,
                                              const GPtrArray *datas, bool is_named)
{
    g_autofree PairScoring *scoring = g_new0(PairScoring, 1);
    /* Only a limited number of channels can be examined at once. Take them alternately from the SCL
     * list and the SDA list, so that one long list cannot use up the limit. */
    for (size_t i = 0; i < MUX_WATCH_MAX; i++) {
        if (i < clocks->len)
            add_channel_to_watch(scoring, clocks->pdata[i]);
        if (i < datas->len)
            add_channel_to_watch(scoring, datas->pdata[i]);
    }
    for (size_t i = 0; i < MIN(clocks->len, MUX_WATCH_MAX); i++)
        for (size_t k = 0; k < MIN(datas->len, MUX_WATCH_MAX); k++)
            add_pair(scoring, clocks->pdata[i], datas->pdata[k]);
    scoring->awaited = 1;
    scoring->drops_pairs = true;
    scan_capture_and_score_pairs(scoring, trace);

    GArray *found = g_array_new(FALSE, FALSE, sizeof(MuxChannelPair));
    for (size_t scl = 0; scl < scoring->watch.count; scl++) {
        for (size_t sda = 0; sda < scoring->watch.count; sda++) {
            const PairState *framing = &scoring->pairs[scl][sda];
            const MuxChannelPair pair = { .scl = scoring->channels[scl],
                                          .sda = scoring->channels[sda],
                                          .score = framing->score,
                                          .has_acks = framing->has_acks };
            if (pair.score > 0 && (is_named || is_surely_i2c(framing)))
                g_array_append_val(found, pair);
        }
    }
    g_array_sort(found, compare_scores);
    return found;
}

void mux_score_channel_pairs_as_i2c(MuxSignalTrace *trace, GArray *pairs)
{
    g_autofree PairScoring *scoring = g_new0(PairScoring, 1);
    g_autofree PairState **pair_states = g_new(PairState *, pairs->len);
    for (size_t i = 0; i < pairs->len; i++) {
        const MuxChannelPair *pair = &g_array_index(pairs, MuxChannelPair, i);
        pair_states[i] = add_pair(scoring, pair->scl, pair->sda);
    }
    for (size_t scl = 0; scl < MUX_WATCH_MAX; scl++)
        scoring->awaited += (size_t)__builtin_popcountll(scoring->datas[scl]);
    scan_capture_and_score_pairs(scoring, trace);
    for (size_t i = 0; i < pairs->len; i++) {
        MuxChannelPair *pair = &g_array_index(pairs, MuxChannelPair, i);
        pair->score = pair_states[i] ? pair_states[i]->score : 0;
        pair->has_acks = pair_states[i] && pair_states[i]->has_acks;
    }
}
