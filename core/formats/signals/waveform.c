#include "formats/signals/waveform.h"

static void add_edge(MuxWaveform *wave, uint32_t ticks_after, MuxLevel scl, MuxLevel sda)
{
    const MuxEdge edge = { .tick = wave->ticks, .scl = (uint8_t)scl, .sda = (uint8_t)sda };
    const MuxEdge *last =
        wave->edges->len ? &g_array_index(wave->edges, MuxEdge, wave->edges->len - 1) : NULL;
    if (!last || last->scl != edge.scl || last->sda != edge.sda)
        g_array_append_val(wave->edges, edge);
    wave->ticks += ticks_after;
}

static void add_symbol(MuxWaveform *wave, MuxSymbolKind kind, uint32_t start, uint8_t value)
{
    const MuxSymbol symbol = { .kind = kind, .start = start, .end = wave->ticks, .value = value };
    g_array_append_val(wave->symbols, symbol);
}

/* Draws the first half of a clock pulse: SDA goes to the level `sda` while SCL is low, and then SCL
 * rises. */
static void add_edges_for_scl_rise(MuxWaveform *wave, MuxLevel sda)
{
    add_edge(wave, 1, MUX_LEVEL_LOW, sda);
    add_edge(wave, 2, MUX_LEVEL_HIGH, sda);
}

static void add_edges_for_bit(MuxWaveform *wave, MuxLevel sda)
{
    add_edges_for_scl_rise(wave, sda);
    add_edge(wave, 1, MUX_LEVEL_LOW, sda);
}

static void add_edges_for_byte(MuxWaveform *wave, MuxSymbolKind kind, uint8_t byte, MuxAck ack,
                               bool last)
{
    uint32_t start = wave->ticks;
    for (int bit = 7; bit >= 0; bit--)
        add_edges_for_bit(wave, byte >> bit & 1 ? MUX_LEVEL_HIGH : MUX_LEVEL_LOW);
    add_symbol(wave, kind, start, byte);
    if (last && ack == MUX_ACK_UNKNOWN)
        return;
    start = wave->ticks;
    add_edges_for_bit(wave, ack == MUX_ACK_YES  ? MUX_LEVEL_LOW
                            : ack == MUX_ACK_NO ? MUX_LEVEL_HIGH
                                                : MUX_LEVEL_UNKNOWN);
    add_symbol(wave, MUX_SYMBOL_ACK, start, (uint8_t)ack);
}

/* Adds the clocks and bits of one message. `open_ended` is true if the recording ends inside this
 * message. */
static void add_edges_for_message(MuxWaveform *wave, const MuxMessage *message, bool open_ended)
{
    if (!message->headless)
        add_edges_for_byte(wave, MUX_SYMBOL_ADDRESS,
                           (uint8_t)(message->address << 1 | message->read), message->address_ack,
                           open_ended && !message->length);
    for (size_t i = 0; i < message->length; i++)
        add_edges_for_byte(wave, MUX_SYMBOL_DATA, message->data[i], message->acks[i],
                           open_ended && i + 1 == message->length);
    if (!message->cut_bits)
        return;
    /* For an incomplete byte, draw one clock pulse fewer, because the START or STOP that follows
     * draws the last pulse. */
    const uint32_t start = wave->ticks;
    for (int i = open_ended ? 0 : 1; i < message->cut_bits; i++)
        add_edges_for_bit(wave, MUX_LEVEL_UNKNOWN);
    if (wave->ticks > start)
        add_symbol(wave, MUX_SYMBOL_CUT, start, message->cut_bits);
}

MuxWaveform *mux_waveform_new(const MuxTxn *txn)
{
    MuxWaveform *wave = g_new0(MuxWaveform, 1);
    wave->edges = g_array_new(FALSE, FALSE, sizeof(MuxEdge));
    wave->symbols = g_array_new(FALSE, FALSE, sizeof(MuxSymbol));
    add_edge(wave, 2, MUX_LEVEL_HIGH, MUX_LEVEL_HIGH);

    for (size_t i = 0; i < txn->n_messages; i++) {
        const uint32_t start = i ? wave->ticks : 0;
        if (i)
            add_edges_for_scl_rise(wave, MUX_LEVEL_HIGH);
        add_edge(wave, 2, MUX_LEVEL_HIGH, MUX_LEVEL_LOW);
        add_edge(wave, 1, MUX_LEVEL_LOW, MUX_LEVEL_LOW);
        add_symbol(wave, i ? MUX_SYMBOL_RESTART : MUX_SYMBOL_START, start, 0);
        add_edges_for_message(wave, &txn->messages[i], txn->unstopped && i + 1 == txn->n_messages);
    }
    if (txn->n_messages && !txn->unstopped && !txn->stop_unknown &&
        txn->outcome != MUX_OUTCOME_FAULT) {
        const uint32_t start = wave->ticks;
        add_edges_for_scl_rise(wave, MUX_LEVEL_LOW);
        add_edge(wave, 2, MUX_LEVEL_HIGH, MUX_LEVEL_HIGH);
        add_symbol(wave, MUX_SYMBOL_STOP, start, 0);
    }
    return wave;
}

void mux_waveform_free(MuxWaveform *waveform)
{
    if (!waveform)
        return;
    g_array_unref(waveform->edges);
    g_array_unref(waveform->symbols);
    g_free(waveform);
}
