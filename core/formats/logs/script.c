/* Exports a script that `muxctl run` replays. A failed transaction becomes a comment, because it
 * would stop the run or send half of a change. The script selects each channel that it needs, and
 * keeps each pause that a chip may need. */
#include "formats/logs/logs.h"
#include "formats/logs/replay-switches.h"
#include "log/format.h"

#include <inttypes.h>

#define SHORTEST_SLEEP_US 1000
#define LONGEST_SLEEP_US 1000000
#define LONGEST_SCRIPT_SLEEP_US INT64_C(3600000000) /* the longest sleep that a script may have */

typedef struct {
    bool started;
    /* the time at which the last exported transaction, or the sleep after it, ended */
    int64_t end_us;
    uint32_t group; /* the log group of the last exported transaction */
    /* the sum of the pauses since `end_us` that belong to transactions which were not exported */
    int64_t skipped_wait_us;
    MuxReplaySwitches *switches;
} Replay;

static MuxReplaySwitches *get_switches(Replay *replay)
{
    if (!replay->switches)
        replay->switches = mux_replay_switches_new();
    return replay->switches;
}

static void add_known_devices(void *state, const GPtrArray *devices)
{
    for (guint i = 0; i < devices->len; i++) {
        const MuxDevice *device = devices->pdata[i];
        mux_replay_switches_add_device(get_switches(state), device->chip, &device->path);
    }
}

static void clear_state(void *state)
{
    const Replay *replay = state;
    mux_replay_switches_free(replay->switches);
}

static void write_header(GString *out)
{
    g_string_append(out, "# Exported from a muxbench log. Replay it with: muxctl run FILE\n");
}

static bool can_replay(const MuxTxn *txn)
{
    for (size_t i = 0; i < txn->n_messages; i++)
        if (txn->messages[i].length > MUX_MESSAGE_MAX)
            return false;
    return txn->outcome == MUX_OUTCOME_DONE;
}

static void print_sleep(int64_t sleep_us, GString *out)
{
    if (sleep_us)
        g_string_append_printf(out, "sleep %" PRId64 ".%06" PRId64 "\n", sleep_us / 1000000,
                               sleep_us % 1000000);
}

/* Adds a sleep for the pause before a log row, because a chip may need that pause. A long pause is
 * kept only if both rows belong to the same user request. Between two requests, a long pause only
 * means that the user did nothing. */
static unsigned add_sleep(Replay *replay, const MuxEntry *entry, GString *out)
{
    const int64_t idle_us = replay->started ? entry->time_ns / 1000 - replay->end_us : 0;
    const bool is_same_action = entry->group && entry->group == replay->group;
    const int64_t longest_us = is_same_action ? LONGEST_SCRIPT_SLEEP_US : LONGEST_SLEEP_US;
    const int64_t kept_us = idle_us < SHORTEST_SLEEP_US ? 0 : MIN(idle_us, longest_us);
    const int64_t asked_us = replay->skipped_wait_us + entry->txn->wait_us;
    const int64_t sleep_us = MAX(kept_us, asked_us);
    print_sleep(sleep_us, out);
    replay->started = !entry->txn->time_unknown;
    replay->end_us = entry->time_ns / 1000 + entry->txn->duration_ns / 1000;
    replay->group = entry->group;
    replay->skipped_wait_us = 0;
    return idle_us > sleep_us + SHORTEST_SLEEP_US ? MUX_LOSS_LONG_SLEEP : 0;
}

/* Adds a sleep after a chip's action, such as a reset, if the chip needs one. The log has no row
 * for that wait. The sleep is added even after the last row. */
static void add_sleep_that_chip_needs(Replay *replay, const MuxEntry *entry, GString *out)
{
    uint32_t wait_us = 0;
    for (size_t i = 0; i < mux_entry_count_chips(entry); i++) {
        const MuxEntry single = mux_entry_get_view_for_nth_chip(entry, i);
        const uint32_t chip_wait_us =
            single.before
                ? mux_explain_get_wait_us_after_txn(single.before, single.address, single.txn)
                : 0;
        wait_us = MAX(wait_us, chip_wait_us);
    }
    print_sleep(wait_us, out);
    replay->end_us += wait_us;
}

static void add_bus_switch_writes(const GPtrArray *selections, GString *out)
{
    for (guint i = 0; i < selections->len; i++) {
        const MuxTxn *txn = selections->pdata[i];
        print_sleep(txn->wait_us, out);
        mux_txn_print(txn, out);
        g_string_append(out, "  # added: sets a bus switch for the transaction below\n");
    }
}

/* Appends the script line for `entry`, after any sleep and bus switch writes that it needs. If the
 * entry cannot be replayed, it appends a comment. */
static unsigned add_txn(Replay *replay, const MuxEntry *entry, GString *out)
{
    const MuxTxn *txn = entry->txn;
    g_autoptr(GPtrArray) selections =
        can_replay(txn)
            ? mux_replay_switches_list_writes_to_reach_entry(get_switches(replay), entry)
            : NULL;
    if (!selections) {
        replay->skipped_wait_us += txn->wait_us;
        g_string_append(out, can_replay(txn) ? "# not replayed, its bus switch is not known: "
                                             : "# not replayed: ");
        mux_txn_print(txn, out);
        return can_replay(txn) ? MUX_LOSS_UNKNOWN_SWITCH : MUX_LOSS_NOT_REPLAYED;
    }
    const unsigned loss = add_sleep(replay, entry, out);
    add_bus_switch_writes(selections, out);
    mux_txn_print(txn, out);
    return loss | (txn->time_unknown ? MUX_LOSS_UNKNOWN_PAUSE : 0) |
           (txn->stop_unknown ? MUX_LOSS_UNKNOWN_STOP : 0);
}

static unsigned append_entry_as_script_line(void *state, const MuxEntry *entry, GString *out)
{
    const unsigned loss = entry->txn ? add_txn(state, entry, out) : 0;
    if (!entry->txn)
        g_string_append_printf(out, "# %s", mux_entry_kind_name(entry->kind));
    g_autoptr(GString) meaning = g_string_new(NULL);
    mux_format_meaning_and_test_prohibited(entry, meaning);
    if (meaning->len)
        g_string_append_printf(out, "  # %s", g_strdelimit(meaning->str, "\r\n", ' '));
    g_string_append_c(out, '\n');
    if (entry->txn && !(loss & (MUX_LOSS_UNKNOWN_SWITCH | MUX_LOSS_NOT_REPLAYED)))
        add_sleep_that_chip_needs(state, entry, out);
    return entry->kind == MUX_ENTRY_PIN ? MUX_LOSS_PIN_NOT_DRIVEN : loss;
}

/* Writes one log entry as a script line. A memory answers with NACKs while it is busy with a write.
 * The script sleeps after that write instead, so only the messages that the memory acknowledged are
 * exported. */
static unsigned write_entry(void *state, const MuxEntry *entry, GString *out)
{
    if (!mux_entry_is_busy_memory_nack(entry))
        return append_entry_as_script_line(state, entry, out);
    MuxTxn answered = *entry->txn;
    for (; answered.n_messages && answered.messages->address_ack != MUX_ACK_YES;
         answered.messages++)
        answered.n_messages--;
    if (!answered.n_messages)
        return 0;
    answered.outcome = MUX_OUTCOME_DONE;
    MuxEntry rest = *entry;
    rest.txn = &answered;
    return append_entry_as_script_line(state, &rest, out);
}

const MuxEncoder mux_script_encoder = {
    .extension = ".i2c",
    .state_size = sizeof(Replay),
    .begin = write_header,
    .add = write_entry,
    .clear = clear_state,
    .learn = add_known_devices,
};
