#include "log-feed.h"

#include "chip/observe.h"

#define NOON_NS INT64_C(1700049600000000000)
#define STEP_NS 1250000

Feed *feed_new(void)
{
    Feed *feed = g_new0(Feed, 1);
    feed->log = mux_log_new();
    feed->catalog = mux_catalog_load();
    feed->chips[0x4a] = mux_catalog_find(feed->catalog, "max4397", NULL);
    feed->chips[0x49] = mux_catalog_find(feed->catalog, "mm1630", NULL);
    g_assert(feed->chips[0x4a] && feed->chips[0x49]);
    feed->states = g_new0(MuxState, G_N_ELEMENTS(feed->chips));
    for (size_t i = 0; i < G_N_ELEMENTS(feed->chips); i++)
        if (feed->chips[i])
            mux_state_init(&feed->states[i], feed->chips[i], MUX_SOURCE_POWER_ON);
    feed->time_ns = NOON_NS;
    return feed;
}

void feed_free(Feed *feed)
{
    g_object_unref(feed->log);
    mux_catalog_free(feed->catalog);
    g_free(feed->states);
    g_free(feed);
}

static uint8_t parse_byte(const char *word)
{
    return (uint8_t)g_ascii_strtoull(word, NULL, 16);
}

static MuxAck parse_ack(const char *word)
{
    return *word == 'A' ? MUX_ACK_YES : *word == 'N' ? MUX_ACK_NO : MUX_ACK_UNKNOWN;
}

static MuxTxn *parse(const char *wire)
{
    MuxTxn *txn = mux_txn_new();
    g_auto(GStrv) words = g_strsplit(wire, " ", -1);
    char **at = words;
    while (*at && **at == 'S') {
        char **data = at + 4;
        size_t length = 0;
        while (data[2 * length] && g_ascii_isxdigit(*data[2 * length]))
            length++;
        MuxMessage *message = mux_txn_add(txn, parse_byte(at[1]), *at[2] == 'R', NULL, length);
        message->address_ack = parse_ack(at[3]);
        for (size_t i = 0; i < length; i++) {
            message->data[i] = parse_byte(data[2 * i]);
            message->acks[i] = (uint8_t)parse_ack(data[2 * i + 1]);
        }
        at = data + 2 * length;
    }
    txn->unstopped = !*at;
    if (txn->unstopped)
        txn->outcome = MUX_OUTCOME_CUT;
    else if (txn->messages[0].address_ack == MUX_ACK_UNKNOWN)
        txn->outcome = MUX_OUTCOME_NACK;
    else
        mux_txn_settle(txn);
    return txn;
}

uint64_t feed_add(Feed *feed, MuxEntryKind kind, const char *wire)
{
    g_autoptr(MuxTxn) txn = parse(wire);
    txn->time_ns = feed->time_ns += STEP_NS;
    const uint8_t address = txn->messages[0].address;
    const MuxChip *chip = feed->chips[address];
    MuxState *state = chip ? &feed->states[address] : NULL;
    mux_log_append(feed->log, &(MuxEntry){ kind, txn->time_ns, txn, NULL, chip, address, state });
    if (chip)
        mux_observe(chip, address, state, txn, NULL, NULL);
    return mux_log_get_end(feed->log) - 1;
}

uint64_t feed_add_note(Feed *feed, MuxEntryKind kind, const char *note)
{
    feed->time_ns += STEP_NS;
    mux_log_append(feed->log, &(MuxEntry){ .kind = kind, .time_ns = feed->time_ns, .note = note });
    return mux_log_get_end(feed->log) - 1;
}
