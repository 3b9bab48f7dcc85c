#include "formats/input/collector.h"
#include "formats/signals/decoder.h"
#include "formats/signals/listen.h"
#include "formats/signals/waveform.h"
#include "suite.h"

/* Samples for "S", "P", "0" and "1", as the adapter gives them; spaces are for the reader. */
static GByteArray *draw(const char *symbols)
{
    GByteArray *samples = g_byte_array_new();
    for (const char *at = symbols; *at; at++) {
        /* Each pair is SCL and SDA. */
        const char *steps = *at == 'S'   ? (at > symbols && at[-1] != 'P' ? "01111000" : "111000")
                            : *at == 'P' ? "001011"
                            : *at == '0' ? "001000"
                            : *at == '1' ? "011101"
                                         : "";
        for (; *steps; steps += 2) {
            const uint8_t sample = (uint8_t)((steps[0] == '1') << MUX_LISTEN_SCL_BIT |
                                             (steps[1] == '1') << MUX_LISTEN_SDA_BIT);
            g_byte_array_append(samples, &sample, 1);
        }
    }
    return samples;
}

static void collect(const MuxEntry *entry, void *data)
{
    GString *out = data;
    g_string_append(out, out->len ? " | " : "");
    if (entry->txn)
        mux_txn_print_wire(entry->txn, out);
    else
        g_string_append(out, "gap");
    if (entry->txn && entry->txn->outcome == MUX_OUTCOME_CUT)
        g_string_append(out, " (cut)");
}

static void check_decodes(const char *symbols, const char *expected)
{
    g_autoptr(GString) out = g_string_new(NULL);
    g_autoptr(MuxDecoder) decoder = mux_decoder_new(false, collect, out);
    g_autoptr(GByteArray) samples = draw(symbols);
    for (guint i = 0; i < samples->len; i++)
        mux_decoder_feed(decoder, i, samples->data[i] >> MUX_LISTEN_SCL_BIT & 1,
                         samples->data[i] >> MUX_LISTEN_SDA_BIT & 1);
    mux_decoder_flush(decoder);
    ASSERT_TEXT(out->str, expected);
}

static void decodes_whole_transactions(void)
{
    check_decodes("S 10010100 0 00000110 0 P", "S 4a W A 06 A P");
    check_decodes("S 10010100 0 S 10010101 0 11000000 1 P", "S 4a W A Sr 4a R A c0 N P");
    check_decodes("S 10100000 1 PS 10100001 1 P", "S 50 W N P | S 50 R N P");
}

static void shows_what_is_cut_off(void)
{
    check_decodes("S 10010100 0 101 P", "S 4a W A ?4 P (cut)");
    check_decodes("S 1001 S 10010100 0 P", "S ?5 Sr 4a W A P (cut)");
    check_decodes("S 10010100 0 101", "S 4a W A (cut)");
    check_decodes("S 10010100 0 00000110", "S 4a W A 06 (cut)");
    check_decodes("0100 0 00000110 0 PS 10010100 0 P", "gap | S 4a W A P");
}

static void a_stop_straight_after_a_start_is_seen(void)
{
    check_decodes("S PS 10010100 0 P", "S ?1 P (cut) | S 4a W A P");
}

static MuxTxn *make_random_txn(GRand *random)
{
    MuxTxn *txn = mux_txn_new();
    for (int m = g_rand_int_range(random, 1, 4); m > 0; m--) {
        MuxMessage *message = mux_txn_add(txn, g_rand_int(random) & 0x7f, g_rand_boolean(random),
                                          NULL, g_rand_int(random) % 5);
        message->address_ack = g_rand_boolean(random) ? MUX_ACK_YES : MUX_ACK_NO;
        for (size_t i = 0; i < message->length; i++) {
            message->data[i] = (uint8_t)g_rand_int(random);
            message->acks[i] = g_rand_boolean(random) ? MUX_ACK_YES : MUX_ACK_NO;
        }
    }
    mux_txn_set_outcome_from_acks(txn);
    return txn;
}

static void a_drawn_waveform_decodes_to_its_transaction(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(6);
    for (int round = 0; round < 500; round++) {
        g_autoptr(MuxTxn) txn = make_random_txn(random);
        g_autoptr(MuxWaveform) wave = mux_waveform_new(txn);
        g_autoptr(GString) expected = g_string_new(NULL);
        g_autoptr(GString) out = g_string_new(NULL);
        g_autoptr(MuxDecoder) decoder = mux_decoder_new(false, collect, out);
        for (guint i = 0; i < wave->edges->len; i++) {
            const MuxEdge *edge = &g_array_index(wave->edges, MuxEdge, i);
            mux_decoder_feed(decoder, edge->tick, edge->scl, edge->sda);
        }
        mux_txn_print_wire(txn, expected);
        ASSERT_TEXT(out->str, expected->str);
    }
}

/* In place of an adapter. Its name is the traffic, in which "!" loses samples. */
static bool play(const char *adapter, MuxSampleFunc func, void *data, GCancellable *cancellable,
                 GError **error)
{
    g_auto(GStrv) parts = g_strsplit(adapter, "!", -1);
    for (GStrv part = parts; *part; part++) {
        g_autoptr(GByteArray) samples = draw(*part);
        func(samples->data, samples->len, part == parts ? 0 : 1000, data);
    }
    return true;
}

static void check_hears(const char *traffic, const char *expected)
{
    g_autoptr(GString) out = g_string_new(NULL);
    CU_ASSERT(mux_listen(play, traffic, (MuxListenOptions){ .glitch_ns = MUX_GLITCH_OFF }, collect,
                         out, NULL, NULL));
    ASSERT_TEXT(out->str, expected);
}

static void nothing_is_decoded_across_lost_samples(void)
{
    /* Joined, the halves would pass for a write of 0x06. */
    check_hears("S 10010100 0 0000!0110 0 PS 10100000 1 P",
                "S 4a W A (cut) | gap | gap | S 50 W N P");
    check_hears("S 10100000 1 P!S 10100000 1 P", "S 50 W N P | gap | S 50 W N P");
}

static void broken_framing_is_a_gap_when_listening(void)
{
    check_hears("S 10010100 0 101 PS 10100000 1 P", "S 4a W A ?4 P (cut) | gap | S 50 W N P");
}

#define FLOOD 400000

static GAsyncQueue *flood_over;

static bool flood(const char *adapter, MuxSampleFunc func, void *data, GCancellable *cancellable,
                  GError **error)
{
    g_autoptr(GByteArray) samples = draw("S 10100000 1 P");
    for (int i = 0; i < FLOOD; i++)
        func(samples->data, samples->len, 0, data);
    g_async_queue_push(flood_over, &flood_over);
    return true;
}

static void count_slowly(const MuxEntry *entry, void *data)
{
    int *counts = data;
    if (!counts[MUX_ENTRY_HEARD])
        g_async_queue_pop(flood_over);
    counts[entry->kind]++;
}

static void a_stalled_reader_costs_one_gap_and_never_holds_up_the_samples(void)
{
    int counts[MUX_ENTRY_GAP + 1] = { 0 };
    flood_over = g_async_queue_new();
    CU_ASSERT(mux_listen(flood, "", (MuxListenOptions){ .glitch_ns = MUX_GLITCH_OFF }, count_slowly,
                         counts, NULL, NULL));
    CU_ASSERT(counts[MUX_ENTRY_HEARD] > 100000 && counts[MUX_ENTRY_HEARD] < FLOOD);
    CU_ASSERT_EQUAL(counts[MUX_ENTRY_GAP], 1);
    g_async_queue_unref(flood_over);
}

const CU_TestInfo tests[] = {
    { "decodes whole transactions", decodes_whole_transactions },
    { "shows what is cut off", shows_what_is_cut_off },
    { "a STOP straight after a START is seen", a_stop_straight_after_a_start_is_seen },
    { "a drawn waveform decodes to its transaction", a_drawn_waveform_decodes_to_its_transaction },
    { "nothing is decoded across lost samples", nothing_is_decoded_across_lost_samples },
    { "broken framing is a gap when listening", broken_framing_is_a_gap_when_listening },
    { "a stalled reader costs one gap, and never holds up the samples",
      a_stalled_reader_costs_one_gap_and_never_holds_up_the_samples },
    CU_TEST_INFO_NULL,
};
