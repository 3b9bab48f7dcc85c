#include "log-feed.h"

#include "chip/observe.h"

#define NOON_NS INT64_C(1700049600000000000)
#define STEP_NS 1250000

static void free_state(void *state)
{
    mux_state_free(state);
}

Feed *feed_new(void)
{
    Feed *feed = g_new0(Feed, 1);
    feed->log = mux_log_new();
    feed->catalog = mux_catalog_load();
    feed->states = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, free_state);
    feed->next.time_ns = NOON_NS;
    return feed;
}

void feed_free(Feed *feed)
{
    g_object_unref(feed->log);
    g_hash_table_unref(feed->states);
    mux_catalog_free(feed->catalog);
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
        mux_txn_set_outcome_from_acks(txn);
    return txn;
}

static MuxState *ensure_state(Feed *feed, uint8_t address)
{
    static const char *const chips[MUX_N_ADDRESSES] = {
        [0x4a] = "max4397", [0x49] = "mm1630", [0x45] = "ina226", [0x56] = "24c02"
    };
    const char *id = chips[address];
    if (!id)
        return NULL;
    g_autofree char *path = mux_path_format(&(MuxPath){ feed->next.via, address });
    MuxState *state = g_hash_table_lookup(feed->states, path);
    if (state)
        return state;
    state = mux_state_new(mux_catalog_find(feed->catalog, id, NULL), MUX_SOURCE_REMEMBERED);
    g_hash_table_insert(feed->states, g_steal_pointer(&path), state);
    return state;
}

uint64_t feed_add(Feed *feed, MuxEntryKind kind, const char *wire)
{
    g_autoptr(MuxTxn) txn = parse(wire);
    txn->time_ns = feed->next.time_ns += STEP_NS;
    MuxEntry entry = feed->next;
    MuxState *state = ensure_state(feed, txn->messages[0].address);
    entry.kind = kind;
    entry.txn = txn;
    entry.address = txn->messages[0].address;
    entry.chip = state ? mux_state_get_chip(state) : NULL;
    entry.before = state;
    mux_log_append(feed->log, &entry);
    if (state)
        mux_observe(state, entry.address, txn, NULL, NULL);
    return mux_log_get_end(feed->log) - 1;
}

uint64_t feed_add_note(Feed *feed, MuxEntryKind kind, const char *note)
{
    feed->next.time_ns += STEP_NS;
    mux_log_append(feed->log,
                   &(MuxEntry){ .kind = kind, .time_ns = feed->next.time_ns, .note = note });
    return mux_log_get_end(feed->log) - 1;
}

uint64_t feed_add_click(Feed *feed, uint8_t old, uint8_t written, uint8_t read_back)
{
    const uint64_t first = mux_log_get_end(feed->log);
    const uint8_t values[] = { old, written, read_back };
    feed->next.group = (uint32_t)first + 1;
    for (size_t i = 0; i < G_N_ELEMENTS(values); i++) {
        g_autofree char *wire = g_strdup_printf(
            i == 1 ? "S 4a W A 06 A %02x A P" : "S 4a W A 06 A Sr 4a R A %02x N P", values[i]);
        feed_add(feed, MUX_ENTRY_COMMAND, wire);
    }
    feed->next.group = 0;
    return first;
}

void feed_settle(void)
{
    while (g_main_context_iteration(NULL, FALSE))
        continue;
}
