#include "formats/signals/decoder.h"

#include "formats/input/collector.h"

#include <inttypes.h>

#define CLOCKS_PER_BYTE 9

struct MuxDecoder {
    bool lossy;
    MuxEntryFunc func;
    void *data;
    MuxLevel scl, sda;
    int64_t now_ns;

    bool active; /* true between a START and its STOP */
    int64_t start_ns;
    MuxCollector collector;
    uint8_t clocks, shift; /* how many bits of the current byte were read, and their value */
    bool misframed;
    /* true if SDA and SCL fell in the same sample, and this was taken as a START that is not yet
     * confirmed */
    bool is_start_guessed;
    bool is_idle; /* true if SCL has not pulsed since the last STOP */

    bool synced; /* a START has been seen */
    uint64_t stray_clocks;
    int64_t stray_ns;
};

MuxDecoder *mux_decoder_new(bool lossy, MuxEntryFunc func, void *data)
{
    MuxDecoder *decoder = g_new(MuxDecoder, 1);
    *decoder = (MuxDecoder){
        .lossy = lossy,
        .func = func,
        .data = data,
        .scl = MUX_LEVEL_UNKNOWN,
        .sda = MUX_LEVEL_UNKNOWN,
    };
    mux_collector_init(&decoder->collector);
    return decoder;
}

void mux_decoder_free(MuxDecoder *decoder)
{
    if (!decoder)
        return;
    mux_collector_clear(&decoder->collector);
    g_free(decoder);
}

static void emit_gap(const MuxDecoder *decoder, int64_t time_ns, const char *note)
{
    decoder->func(&(MuxEntry){ .kind = MUX_ENTRY_GAP, .time_ns = time_ns, .note = note },
                  decoder->data);
}

static void emit_txn(MuxDecoder *decoder, bool stopped)
{
    MuxTxn txn = {
        .unstopped = !stopped,
        .time_ns = decoder->start_ns,
        .duration_ns = decoder->now_ns - decoder->start_ns,
    };
    mux_collector_finish(&decoder->collector, &txn);
    decoder->func(&(MuxEntry){ .kind = MUX_ENTRY_HEARD, .time_ns = txn.time_ns, .txn = &txn },
                  decoder->data);
    if (decoder->lossy && decoder->misframed)
        emit_gap(decoder, decoder->now_ns,
                 "A byte was cut short: samples may be missing, and the row above may be wrong");

    mux_collector_reset(&decoder->collector);
    decoder->active = decoder->misframed = false;
}

/* Reports a gap in the log if there were clock pulses outside any transaction. Fewer than nine
 * pulses are less than a byte, and are reported only if the capture can lose samples. */
static void report_undecoded_clocks(MuxDecoder *decoder)
{
    if (decoder->stray_clocks >= (decoder->lossy ? 1 : CLOCKS_PER_BYTE)) {
        g_autofree char *note =
            g_strdup_printf("%s: %" PRIu64 " clock%s not decoded",
                            decoder->synced ? "No START was seen" : MUX_NOTE_LATE_START,
                            decoder->stray_clocks, decoder->stray_clocks == 1 ? "" : "s");
        emit_gap(decoder, decoder->stray_ns, note);
    }
    decoder->stray_clocks = 0;
}

static void add_byte(MuxDecoder *decoder, MuxAck ack)
{
    MuxMessage *message = mux_collector_get_last(&decoder->collector);
    decoder->clocks = 0;
    if (message->headless) {
        *message = (MuxMessage){ .address = decoder->shift >> 1,
                                 .read = decoder->shift & 1,
                                 .address_ack = ack };
        return;
    }
    mux_collector_add_byte(&decoder->collector, decoder->shift, ack);
}

/* Decides whether a guessed START was real. Both lines can also fall together inside a byte, or
 * when the power goes off. So the START is kept only if its message ends after a whole byte
 * (`is_whole`). Otherwise its clocks count as undecoded. */
static void keep_or_discard_guessed_start(MuxDecoder *decoder, bool is_whole)
{
    if (!decoder->is_start_guessed)
        return;
    decoder->is_start_guessed = false;
    const MuxMessage *message = mux_collector_get_last(&decoder->collector);
    if (!message->headless && (is_whole || decoder->is_idle)) {
        report_undecoded_clocks(decoder);
        decoder->synced = true;
        return;
    }
    if (!decoder->stray_clocks)
        decoder->stray_ns = decoder->start_ns;
    const size_t bytes = message->headless ? 0 : message->length + 1;
    decoder->stray_clocks += bytes * CLOCKS_PER_BYTE + decoder->clocks;
    mux_collector_reset(&decoder->collector);
    decoder->active = false;
}

MuxDecoderPhase mux_decoder_get_phase(const MuxDecoder *decoder)
{
    if (!decoder->active)
        return MUX_DECODER_OUTSIDE;
    const bool is_sure =
        !decoder->is_start_guessed ||
        (decoder->is_idle && !mux_collector_get_last(&decoder->collector)->headless);
    return is_sure ? MUX_DECODER_INSIDE : MUX_DECODER_GUESSING;
}

void mux_decoder_flush(MuxDecoder *decoder)
{
    keep_or_discard_guessed_start(decoder, false);
    decoder->is_idle = false;
    report_undecoded_clocks(decoder);
    if (!decoder->active)
        return;
    if (decoder->clocks == CLOCKS_PER_BYTE - 1)
        add_byte(decoder, MUX_ACK_UNKNOWN);
    mux_collector_get_last(&decoder->collector)->cut_bits = decoder->clocks;
    emit_txn(decoder, false);
}

void mux_decoder_report_gap(MuxDecoder *decoder, int64_t time_ns, const char *note)
{
    mux_decoder_flush(decoder);
    emit_gap(decoder, time_ns, note);
    decoder->scl = decoder->sda = MUX_LEVEL_UNKNOWN;
}

static void on_clock_pulse(MuxDecoder *decoder, MuxLevel sda)
{
    if (!decoder->active) {
        decoder->is_idle = false;
        if (!decoder->stray_clocks++)
            decoder->stray_ns = decoder->now_ns;
    } else if (decoder->clocks == CLOCKS_PER_BYTE - 1) {
        add_byte(decoder, sda == MUX_LEVEL_LOW    ? MUX_ACK_YES
                          : sda == MUX_LEVEL_HIGH ? MUX_ACK_NO
                                                  : MUX_ACK_UNKNOWN);
    } else if (sda == MUX_LEVEL_UNKNOWN) {
        mux_decoder_report_gap(decoder, decoder->now_ns, "The level of SDA is not known");
    } else if (decoder->clocks == 1 && decoder->collector.bytes->len == MUX_TXN_MAX_BYTES) {
        mux_decoder_report_gap(decoder, decoder->now_ns,
                               "The transaction is too long to be kept whole");
    } else {
        decoder->shift = (uint8_t)(decoder->shift << 1 | (sda == MUX_LEVEL_HIGH));
        decoder->clocks++;
    }
}

/* Ends the present message at a START or a STOP. One clock pulse is always needed to make that
 * condition, so only further pulses count as an unfinished byte. */
static void end_message(MuxDecoder *decoder)
{
    MuxMessage *message = mux_collector_get_last(&decoder->collector);
    if (message->headless || decoder->clocks > 1)
        message->cut_bits = decoder->clocks;
    decoder->misframed = decoder->misframed || decoder->clocks > 1;
}

static void begin_message(MuxDecoder *decoder)
{
    if (!decoder->active)
        decoder->start_ns = decoder->now_ns;
    mux_collector_add_message(&decoder->collector, (MuxMessage){ .headless = true });
    decoder->active = true;
    decoder->clocks = 0;
}

/* Guesses a START when SCL and SDA fall in one sample. The START's hold time may be shorter than a
 * sample. */
static void guess_start(MuxDecoder *decoder)
{
    begin_message(decoder);
    decoder->is_start_guessed = true;
}

static void on_start_condition(MuxDecoder *decoder)
{
    keep_or_discard_guessed_start(decoder, decoder->clocks == 1);
    report_undecoded_clocks(decoder);
    if (decoder->active)
        end_message(decoder);
    if (decoder->collector.messages->len == MUX_TXN_MAX_MESSAGES)
        emit_txn(decoder, false);
    begin_message(decoder);
    decoder->synced = true;
}

static void on_stop_condition(MuxDecoder *decoder)
{
    keep_or_discard_guessed_start(decoder, decoder->clocks == 1);
    decoder->is_idle = true;
    report_undecoded_clocks(decoder);
    if (!decoder->active)
        return;
    end_message(decoder);
    emit_txn(decoder, true);
}

/* Handles a change of SDA while SCL stays high. That is a START or a STOP, if the old and the new
 * level are both known. */
static void on_sda_change(MuxDecoder *decoder, MuxLevel sda)
{
    if (decoder->sda == MUX_LEVEL_HIGH && sda == MUX_LEVEL_LOW)
        on_start_condition(decoder);
    else if (decoder->sda == MUX_LEVEL_LOW && sda == MUX_LEVEL_HIGH)
        on_stop_condition(decoder);
    else if (decoder->active)
        mux_decoder_report_gap(decoder, decoder->now_ns, "The level of a line is not known");
}

void mux_decoder_feed(MuxDecoder *decoder, int64_t time_ns, MuxLevel scl, MuxLevel sda)
{
    decoder->now_ns = time_ns;
    const bool scl_rises = decoder->scl == MUX_LEVEL_LOW && scl == MUX_LEVEL_HIGH;
    const bool scl_stays_high = decoder->scl == MUX_LEVEL_HIGH && scl == MUX_LEVEL_HIGH;
    const bool both_fall = decoder->scl == MUX_LEVEL_HIGH && decoder->sda == MUX_LEVEL_HIGH &&
                           scl == MUX_LEVEL_LOW && sda == MUX_LEVEL_LOW;
    if (scl_rises)
        on_clock_pulse(decoder, sda);
    else if (scl_stays_high && decoder->sda != sda)
        on_sda_change(decoder, sda);
    else if (both_fall && !decoder->active)
        guess_start(decoder);
    else if (decoder->active && scl == MUX_LEVEL_UNKNOWN)
        mux_decoder_report_gap(decoder, time_ns, "The level of a line is not known");
    decoder->scl = scl;
    decoder->sda = sda;
}
