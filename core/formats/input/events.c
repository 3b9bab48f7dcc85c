#include "formats/input/events.h"

#include "formats/input/buses.h"
#include "formats/input/collector.h"

#include <inttypes.h>

#define MAX_BUSES 1024
#define LONGEST_BUS_NAME 80
#define SURVEY_SHARE 0.3

struct MuxBusEvents {
    MuxInfile *input;
    /* the bus to decode; NULL during the first pass, which only lists the buses */
    const MuxBusSurvey *chosen;
    GPtrArray *buses;
    char bus_name[LONGEST_BUS_NAME + 1];
    MuxBusSurvey *surveyed; /* the record of the bus `bus_name`; NULL until it is needed */
    bool has_stops;
    /* The error for a damaged line that came before the first address. It is kept, and reported
     * only if the whole file has no address. */
    char *first_damage;
    uint64_t damaged_line;
    unsigned address_bits;

    MuxTxn now; /* holds the time of the present line; its other members are unused */
    MuxTxn txn; /* the transaction that is being built */
    MuxCollector collector;
    unsigned falls; /* how many times in a row the time has gone backwards */
    bool started;   /* a START was seen, and its address has not come yet */
    uint64_t stray_bytes, skipped_lines, first_skipped;
    bool told_acks, told_stops, told_bytes;
};

MuxInfile *mux_events_get_input(const MuxBusEvents *events)
{
    return events->input;
}

bool mux_events_is_first_pass(const MuxBusEvents *events)
{
    return !events->chosen;
}

char *mux_events_next_line(MuxBusEvents *events)
{
    return mux_clean_pasted_line(mux_infile_next_line(events->input));
}

bool mux_events_fail(MuxBusEvents *events, const char *format, ...)
{
    if (!events->chosen && events->buses->len)
        return false;
    va_list args;
    va_start(args, format);
    g_autofree char *text = g_strdup_vprintf(format, args);
    va_end(args);
    if (events->chosen)
        return mux_infile_fail(events->input, events->input->line, "%s", text);
    if (!events->first_damage) {
        events->first_damage = g_steal_pointer(&text);
        events->damaged_line = events->input->line;
    }
    return false;
}

void mux_events_skip_line(MuxBusEvents *events)
{
    if (events->chosen && !events->skipped_lines++)
        events->first_skipped = events->input->line;
}

bool mux_events_select_bus(MuxBusEvents *events, const char *name)
{
    if (events->chosen)
        return strncmp(name, events->chosen->name, LONGEST_BUS_NAME) == 0;
    if (strncmp(name, events->bus_name, LONGEST_BUS_NAME) != 0) {
        g_strlcpy(events->bus_name, name, sizeof events->bus_name);
        events->surveyed = NULL;
    }
    return true;
}

/* Returns the survey data of the selected bus, and creates it for a new bus. Returns NULL if the
 * file has too many buses. */
static MuxBusSurvey *find_or_add_address_list_of_selected_bus(MuxBusEvents *events)
{
    for (size_t i = 0; i < events->buses->len; i++) {
        if (events->surveyed)
            break;
        MuxBusSurvey *bus = events->buses->pdata[i];
        if (g_str_equal(bus->name, events->bus_name))
            events->surveyed = bus;
    }
    if (!events->surveyed && events->buses->len < MAX_BUSES) {
        events->surveyed = g_new0(MuxBusSurvey, 1);
        events->surveyed->name = g_strdup(events->bus_name);
        g_ptr_array_add(events->buses, events->surveyed);
    }
    return events->surveyed;
}

static void record_address_as_seen(MuxBusEvents *events, uint8_t value, bool read)
{
    MuxBusSurvey *bus = find_or_add_address_list_of_selected_bus(events);
    if (bus)
        bus->seen[read][value] = true;
}

void mux_events_set_time(MuxBusEvents *events, int64_t time_ns, int64_t duration_ns)
{
    /* The time may go backwards once, where the user has pasted two recordings together. If it goes
     * backwards twice in a row, the rows are in the wrong order. */
    if (!events->now.time_unknown && time_ns != events->now.time_ns)
        events->falls = time_ns < events->now.time_ns ? events->falls + 1 : 0;
    if (events->falls > 1)
        mux_events_fail(events, "the rows are not in time order\n"
                                "Sort the rows with the oldest first.");
    events->now = (MuxTxn){ .time_ns = time_ns, .duration_ns = MAX(duration_ns, 0) };
}

static void emit_gap(const MuxBusEvents *events, const char *note)
{
    const MuxEntry gap = { .kind = MUX_ENTRY_GAP, .time_ns = events->now.time_ns, .note = note };
    events->input->func(&gap, events->input->data);
}

static void report_bytes_without_address(MuxBusEvents *events)
{
    if (!events->stray_bytes)
        return;
    g_autofree char *note =
        g_strdup_printf("The file gives no address for %" PRIu64 " byte%s", events->stray_bytes,
                        events->stray_bytes == 1 ? "" : "s");
    events->stray_bytes = 0;
    emit_gap(events, note);
}

static void emit_entry(MuxBusEvents *events, const MuxTxn *txn, const char *note)
{
    if (txn->stop_unknown && !events->told_stops) {
        events->told_stops = true;
        mux_infile_notify(events->input, 0,
                          "the file does not record STOPs, so it is not known whether a row ends "
                          "with a STOP or with a repeated START");
    }
    const MuxEntry entry = {
        .kind = MUX_ENTRY_HEARD, .time_ns = txn->time_ns, .txn = txn, .note = note
    };
    events->input->func(&entry, events->input->data);
}

/* Warns, once for each file, if a write counts as successful although the file does not show its
 * acknowledges. */
static void warn_of_unknown_acks(MuxBusEvents *events, const MuxTxn *txn)
{
    for (size_t i = 0; i < txn->n_messages; i++) {
        if (events->told_acks)
            break;
        const MuxMessage *message = &txn->messages[i];
        events->told_acks = txn->outcome == MUX_OUTCOME_DONE && !message->read &&
                            memchr(message->acks, MUX_ACK_UNKNOWN, message->length);
        if (events->told_acks)
            mux_infile_notify(
                events->input, 0,
                "the file does not record ACK or NACK (shown as -), so it is not known whether the "
                "chips accepted the writes. The field values show what was sent");
    }
}

static void finish_txn(MuxBusEvents *events, bool unstopped, bool stop_unknown)
{
    events->started = false;
    if (!events->collector.messages->len)
        return;
    events->txn.unstopped = unstopped;
    events->txn.stop_unknown = stop_unknown;
    mux_collector_finish(&events->collector, &events->txn);
    warn_of_unknown_acks(events, &events->txn);
    emit_entry(events, &events->txn, NULL);
    mux_collector_reset(&events->collector);
}

void mux_events_end_txn_with_unknown_stop(MuxBusEvents *events)
{
    finish_txn(events, false, true);
}

static void begin_txn(MuxBusEvents *events)
{
    mux_events_end_txn_with_unknown_stop(events);
    report_bytes_without_address(events);
    events->txn =
        (MuxTxn){ .time_ns = events->now.time_ns, .time_unknown = events->now.time_unknown };
}

/* Extends the transaction's duration to the end of the latest event. */
static void extend_duration(MuxBusEvents *events)
{
    const MuxTxn *now = &events->now;
    int64_t duration_ns = 0;
    if (now->duration_ns &&
        !__builtin_add_overflow(now->time_ns - events->txn.time_ns, now->duration_ns, &duration_ns))
        events->txn.duration_ns = CLAMP(duration_ns, 0, MUX_LAST_NS);
}

void mux_events_add_start(MuxBusEvents *events, MuxStartKind kind)
{
    if (!events->chosen)
        return;
    const size_t count = events->collector.messages->len;
    const bool repeated = kind == MUX_START_EITHER ? events->has_stops : kind == MUX_START_REPEATED;
    if (!repeated || !count || count == MUX_TXN_MAX_MESSAGES)
        begin_txn(events);
    events->started = true;
}

void mux_events_add_address(MuxBusEvents *events, uint8_t value, bool read, MuxAck ack)
{
    if (!events->chosen) {
        record_address_as_seen(events, value, read);
        return;
    }
    const bool is_wide = events->address_bits == 8;
    if (is_wide ? value & 1 && !read : value > 0x7f) {
        mux_events_fail(events, "%s 0x%02x cannot have %s address\n%s",
                        read ? "a read from" : "a write to", value,
                        is_wide ? "an 8-bit" : "a 7-bit",
                        events->input->info->has_address_choice ? "Check --addresses."
                                                                : "Fix the line, or delete it.");
        return;
    }
    if (!events->started)
        begin_txn(events);
    events->started = false;
    mux_collector_add_message(
        &events->collector,
        (MuxMessage){ .address = is_wide ? value >> 1 : value, .read = read, .address_ack = ack });
    extend_duration(events);
}

const MuxMessage *mux_events_get_message(const MuxBusEvents *events)
{
    return events->started ? NULL : mux_collector_get_last(&events->collector);
}

void mux_events_add_byte(MuxBusEvents *events, uint8_t byte, MuxAck ack)
{
    if (!events->chosen || events->input->error)
        return;
    if (events->started || events->collector.bytes->len == MUX_TXN_MAX_BYTES)
        finish_txn(events, true, false);
    if (!mux_events_get_message(events)) {
        events->stray_bytes++;
        return;
    }
    mux_collector_add_byte(&events->collector, byte, ack);
    extend_duration(events);
}

void mux_events_set_ack_of_last_byte(MuxBusEvents *events, MuxAck ack)
{
    MuxMessage *message = events->started ? NULL : mux_collector_get_last(&events->collector);
    GByteArray *acks = events->collector.acks;
    if (!message)
        return;
    if (!message->length && message->address_ack == MUX_ACK_UNKNOWN) {
        message->address_ack = ack;
    } else if (message->length && acks->data[acks->len - 1] == MUX_ACK_UNKNOWN) {
        acks->data[acks->len - 1] = (uint8_t)ack;
    } else if (!events->told_bytes) {
        events->told_bytes = true;
        mux_infile_notify(events->input, 0,
                          "the file has more acknowledges than bytes, so some bytes are missing\n"
                          "Export the recording again, with all addresses and data.");
    }
}

void mux_events_add_stop(MuxBusEvents *events)
{
    events->has_stops = true;
    extend_duration(events);
    finish_txn(events, false, false);
}

void mux_events_add_whole_txn(MuxBusEvents *events, const MuxTxn *txn, const char *note)
{
    for (size_t i = 0; i < txn->n_messages; i++) {
        if (events->chosen)
            break;
        record_address_as_seen(events, txn->messages[i].address, txn->messages[i].read);
    }
    if (!events->chosen || !txn->n_messages)
        return;
    MuxTxn settled = *txn;
    if (txn->outcome == MUX_OUTCOME_PENDING) {
        mux_derive_outcome(&settled);
        warn_of_unknown_acks(events, &settled);
    }
    events->now.time_ns = txn->time_ns;
    emit_entry(events, &settled, note);
}

void mux_events_add_gap(MuxBusEvents *events, const char *note)
{
    if (events->chosen)
        emit_gap(events, note);
}

static void free_bus(void *data)
{
    MuxBusSurvey *bus = data;
    g_free(bus->name);
    g_free(bus);
}

static bool choose_bus_and_width(MuxBusEvents *events, MuxAddressForm form)
{
    MuxInfile *input = events->input;
    if (!events->buses->len && events->first_damage)
        return mux_infile_fail(input, events->damaged_line, "%s", events->first_damage);
    if (!events->buses->len)
        return mux_infile_fail(input, 0,
                               "the file holds no I²C address, and so no traffic\n"
                               "Export the I²C bus, with its addresses and its data.");
    if (!mux_infile_clear_parse_error(input))
        return false;
    events->chosen = mux_buses_choose(input, events->buses);
    if (!events->chosen)
        return false;
    input->info->has_address_choice = form == MUX_ADDRESSES_7_OR_8_BIT;
    events->address_bits =
        input->info->has_address_choice ? mux_buses_choose_address_width(input, events->chosen) : 7;
    if (!input->info->has_address_choice && input->options.address_bits == 8)
        mux_infile_notify(
            input, 0,
            "--addresses 8 is ignored, because this file format always has the same address width");
    input->info->address_bits = events->address_bits;
    return events->address_bits != 0;
}

static void report_end_of_file(MuxBusEvents *events)
{
    MuxInfile *input = events->input;
    if (g_cancellable_is_cancelled(input->options.cancellable))
        return;
    const bool cut = events->has_stops || input->error;
    finish_txn(events, cut, !cut);
    report_bytes_without_address(events);
    mux_infile_report_skipped(input, events->first_skipped, events->skipped_lines);
}

void mux_events_read(MuxInfile *input, MuxAddressForm form,
                     void (*walk)(MuxBusEvents *events, void *data), void *data)
{
    g_autoptr(GPtrArray) buses = g_ptr_array_new_with_free_func(free_bus);
    MuxBusEvents events = { .input = input, .buses = buses };
    mux_collector_init(&events.collector);
    mux_infile_begin_pass(input, SURVEY_SHARE);
    walk(&events, data);
    if (choose_bus_and_width(&events, form)) {
        events.now = (MuxTxn){ .time_unknown = true };
        mux_infile_rewind(input);
        mux_infile_begin_pass(input, 1);
        walk(&events, data);
        report_end_of_file(&events);
    }
    mux_collector_clear(&events.collector);
    g_free(events.first_damage);
}
