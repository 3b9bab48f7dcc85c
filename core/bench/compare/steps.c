#include "bench/compare/steps.h"

#include "bench/compare/align.h"
#include "chip/observe.h"
#include "log/readings.h"

#include <string.h>

#define MAX_NUMBER_BYTES 2 /* the longest register number, in bytes */
#define MAX_SELECT_BYTES 4 /* the greatest length of a write that selects a page or a channel */
#define PIN_FAMILY MUX_N_ADDRESSES
#define ROWS_PER_CHECK 4096

/* What one message does to a chip, according to the chip's description. */
typedef struct {
    uint64_t key;
    bool writes, selects_page, selects_channel, reads_status, reads_measured;
} RequestMeaning;

typedef struct {
    GArray *steps;
    MuxRowReader reader;
    bool by_message, lacks_acks, hides_nacks, compares_pins;
    GHashTable *meanings; /* a set of RequestMeaning */
    /* for each address: a hash of the last register number that was sent, or 0 */
    uint64_t pointers[MUX_N_ADDRESSES];
    /* for each address: a hash of the last write to the bus switch there, or 0 */
    uint32_t channels[MUX_N_ADDRESSES];
    uint32_t selection;
} StepBuilder;

/* A range of messages within one row. */
typedef struct {
    const MuxEntry *entry;
    uint32_t row;
    size_t first, end;
} MessageRange;

uint64_t mux_hash_mix(uint64_t hash, uint64_t value)
{
    hash = (hash + value + 1) * UINT64_C(0x9e3779b97f4a7c15);
    return hash ^ hash >> 31;
}

static uint64_t hash_bytes(uint64_t hash, const uint8_t *bytes, size_t count)
{
    for (size_t i = 0; i < count; i++)
        hash = mux_hash_mix(hash, bytes[i]);
    return hash;
}

static uint64_t make_alignment_symbol(uint64_t hash, unsigned family)
{
    return (hash & ~MUX_SYMBOL_FAMILY) | family;
}

static bool has_nack(const MuxMessage *message)
{
    return message->address_ack == MUX_ACK_NO ||
           (!message->read && message->length &&
            memchr(message->acks, MUX_ACK_NO, message->length));
}

/* Returns how many of the transaction's messages were sent. Returns 0 if the adapter reported a
 * NACK but not which message got it. */
static size_t count_sent_messages(const StepBuilder *builder, const MuxTxn *txn)
{
    if (builder->hides_nacks)
        return txn->n_messages;
    if (txn->outcome == MUX_OUTCOME_NACK) {
        for (size_t i = 0; i < txn->n_messages; i++) {
            const MuxMessage *next = i + 1 < txn->n_messages ? &txn->messages[i + 1] : NULL;
            if (has_nack(&txn->messages[i]) && (!next || next->address_ack == MUX_ACK_UNKNOWN))
                return i + 1;
            if (!next)
                return txn->messages[0].address_ack == MUX_ACK_UNKNOWN ? 0 : txn->n_messages;
        }
    }
    return txn->n_messages;
}

/* Counts only the bytes that reached the wire. A log also has the bytes that would have followed a
 * NACK, but a capture does not. */
static size_t count_sent_bytes(const StepBuilder *builder, const MuxMessage *message)
{
    if (builder->hides_nacks || !has_nack(message))
        return message->length;
    size_t count = message->length;
    while (count && message->acks[count - 1] == MUX_ACK_UNKNOWN)
        count--;
    return count;
}

typedef struct {
    const MessageRange *part;
    RequestMeaning *meaning;
} MeaningSearch;

static void update_request_meaning_from_access(const MuxAccess *access, const MuxState *state,
                                               void *data)
{
    const MeaningSearch *search = data;
    RequestMeaning *meaning = search->meaning;
    if (access->message < search->part->first || access->message >= search->part->end)
        return;
    const MuxChip *chip = mux_state_get_chip(state);
    const bool is_sent = !search->part->entry->txn->messages[access->message].read;
    meaning->selects_page |= is_sent && access->kind == MUX_ACCESS_PAGE;
    meaning->writes |=
        is_sent && (access->kind == MUX_ACCESS_WRITE || access->kind == MUX_ACCESS_OTHER);
    const MuxField *channels = access->kind == MUX_ACCESS_WRITE ? chip->channels : NULL;
    if (channels) {
        for (size_t i = 0; i < channels->n_indexes; i++)
            meaning->selects_channel |= channels->indexes[i] == access->index;
    }
    if (access->kind != MUX_ACCESS_READ)
        return;
    const MuxRegister *reg = &chip->registers[access->index];
    meaning->reads_status |= reg->kind == MUX_REGISTER_STATUS || reg->status_bits;
    for (size_t i = 0; i < reg->n_fields; i++)
        meaning->reads_measured |= mux_field_is_measured(reg->fields[i]);
}

/* Returns what the request means to the chip, such as a status read or a page selection. Results
 * are cached, because a recording repeats the same requests many times. After this call,
 * `part.entry` is no longer valid. */
static const RequestMeaning *get_cached_meaning_of_request(StepBuilder *builder, MessageRange part,
                                                           const MuxChip *chip,
                                                           const MuxComparedStep *step)
{
    const uint64_t key = mux_hash_mix(step->request, (uintptr_t)chip);
    RequestMeaning *meaning = g_hash_table_lookup(builder->meanings, &key);
    if (meaning)
        return meaning;
    meaning = g_new(RequestMeaning, 1);
    *meaning = (RequestMeaning){ .key = key };
    g_hash_table_add(builder->meanings, meaning);
    part.entry = mux_row_reader_peek(&builder->reader, part.row);
    const MuxEntry single = mux_entry_get_view_for_address(part.entry, step->address);
    g_autoptr(MuxState) state = mux_state_copy(single.before);
    mux_observe_assuming_all_acks(state, step->address, single.txn,
                                  update_request_meaning_from_access,
                                  &(MeaningSearch){ .part = &part, .meaning = meaning });
    return meaning;
}

/* Facts about a row's messages that need no chip description, such as their lengths. */
typedef struct {
    size_t n_written; /* bytes */
    bool ends_with_read, has_other_address;
    uint64_t written; /* a hash of the written bytes */
} MessageFacts;

/* Examines the messages of one step. It stores in `step` the hashes of the written and the read
 * bytes, and whether they were acknowledged. It returns what is needed to classify the step. */
static MessageFacts analyze_messages_of_step(const StepBuilder *builder, const MessageRange *part,
                                             MuxComparedStep *step)
{
    const MuxTxn *txn = part->entry->txn;
    MessageFacts facts = { .n_written = 0 };
    uint64_t sent = 0;
    size_t n_read = 0;
    const bool has_acks = part->entry->kind != MUX_ENTRY_HEARD ||
                          txn->messages[part->first].address_ack != MUX_ACK_UNKNOWN;
    step->ending = has_acks ? MUX_ENDING_TAKEN : MUX_ENDING_UNKNOWN;
    for (size_t i = part->first; i < part->end; i++) {
        const MuxMessage *message = &txn->messages[i];
        const size_t length = count_sent_bytes(builder, message);
        sent = mux_hash_mix(sent, length << 8 | mux_message_get_address_byte(message));
        if (message->read) {
            step->answer = hash_bytes(step->answer, message->data, length);
            n_read += length;
        } else {
            sent = hash_bytes(sent, message->data, length);
            facts.written = hash_bytes(facts.written, message->data, length);
            facts.n_written += length;
        }
        facts.ends_with_read = message->read;
        facts.has_other_address |= message->address != step->address;
        if (has_nack(message))
            step->ending = MUX_ENDING_REFUSED;
    }
    const bool is_broken = txn->outcome == MUX_OUTCOME_FAULT || txn->outcome == MUX_OUTCOME_CUT ||
                           txn->outcome == MUX_OUTCOME_DOUBTFUL;
    if (is_broken && part->end == txn->n_messages)
        step->ending = MUX_ENDING_BROKEN;
    step->symbol = make_alignment_symbol(sent, step->address);
    const uint64_t pointer = facts.n_written ? facts.written : builder->pointers[step->address];
    step->request = mux_hash_mix(pointer, n_read << 8 | step->address);
    return facts;
}

/* Whether the step is certainly a write of data, judged without the chip's description. Otherwise
 * it may only select a register, a page or a channel. */
static bool surely_writes_data(const StepBuilder *builder, const MessageFacts *facts,
                               const MuxComparedStep *step)
{
    if (facts->has_other_address || facts->n_written > MAX_SELECT_BYTES)
        return true;
    const bool is_cut_short = step->ending == MUX_ENDING_REFUSED && !builder->hides_nacks;
    return !facts->ends_with_read && (!facts->n_written || is_cut_short);
}

static MuxStepRole classify_step(StepBuilder *builder, const MessageRange *part,
                                 const MessageFacts *facts, MuxComparedStep *step)
{
    const MuxEntry single = mux_entry_get_view_for_address(part->entry, step->address);
    step->has_chip = single.chip && single.address == step->address;
    for (size_t i = 0; i < single.via.depth; i++)
        step->switches[i] = single.via.hops[i].address;
    if (surely_writes_data(builder, facts, step))
        return MUX_STEP_WRITE;
    if (!step->has_chip) {
        const bool looks_like_register_read =
            facts->ends_with_read && facts->n_written <= MAX_NUMBER_BYTES;
        return looks_like_register_read ? MUX_STEP_READ : MUX_STEP_WRITE;
    }
    const RequestMeaning *meaning =
        get_cached_meaning_of_request(builder, *part, single.chip, step);
    step->reads_status = meaning->reads_status;
    step->reads_measured = meaning->reads_measured;
    if (meaning->selects_channel && !facts->ends_with_read)
        return MUX_STEP_CHANNEL;
    if (meaning->writes)
        return MUX_STEP_WRITE;
    if (facts->ends_with_read)
        return MUX_STEP_READ;
    return meaning->selects_page ? MUX_STEP_PAGE : MUX_STEP_POINTER;
}

/* Guesses whether the message only sends a register number, for a chip with no description. Any
 * short write just before a read counts as one. For a known chip, it returns false. */
static bool looks_like_register_number_write(StepBuilder *builder, const MessageRange *part,
                                             const MessageFacts *facts, const MuxComparedStep *step)
{
    const size_t max_bytes = builder->by_message ? MAX_NUMBER_BYTES : 1;
    if (step->has_chip || !facts->n_written || facts->n_written > max_bytes)
        return false;
    const MuxTxn *txn = part->entry->txn;
    size_t next = part->end;
    if (next == txn->n_messages && part->row + 1 < builder->reader.recording->n_rows) {
        txn = mux_row_reader_peek_without_state(&builder->reader, part->row + 1)->txn;
        next = 0;
    }
    return txn && next < txn->n_messages && txn->messages[next].read &&
           txn->messages[next].address == step->address;
}

static bool is_unanswered(const StepBuilder *builder, const MessageRange *part)
{
    const MuxMessage *first = &part->entry->txn->messages[part->first];
    if (part->first == part->end)
        return true;
    const bool is_only_address =
        part->end == part->first + 1 && !first->headless && !count_sent_bytes(builder, first);
    /* If the file has no acknowledges, the only sign of a NACK is an address with no byte after
     * it. */
    return is_only_address && (first->address_ack == MUX_ACK_NO || builder->lacks_acks);
}

static void add_step_for_messages(StepBuilder *builder, const MessageRange *part)
{
    const MuxMessage *first = &part->entry->txn->messages[part->first];
    MuxComparedStep step = { .row = part->row,
                             .address = first->address,
                             .selection = builder->selection,
                             .is_marked_poll = part->entry->kind == MUX_ENTRY_POLL };
    const MessageFacts facts = analyze_messages_of_step(builder, part, &step);
    if (is_unanswered(builder, part)) {
        step.role = MUX_STEP_UNANSWERED;
        step.symbol = make_alignment_symbol(mux_hash_mix(0, mux_message_get_address_byte(first)),
                                            step.address);
        step.ending = part->first == part->end ? MUX_ENDING_REFUSED : step.ending;
        g_array_append_val(builder->steps, step);
        return;
    }
    step.role = classify_step(builder, part, &facts, &step);
    if (step.role == MUX_STEP_WRITE &&
        looks_like_register_number_write(builder, part, &facts, &step))
        step.role = MUX_STEP_POINTER;
    if (facts.n_written) {
        const bool sets_pointer = step.role == MUX_STEP_POINTER || step.role == MUX_STEP_READ;
        builder->pointers[step.address] = sets_pointer ? facts.written : 0;
    }
    if (step.role == MUX_STEP_CHANNEL) {
        const uint32_t channels = (uint32_t)(step.symbol >> 32);
        builder->selection ^= builder->channels[step.address] ^ channels;
        builder->channels[step.address] = channels;
    }
    g_array_append_val(builder->steps, step);
}

static void add_row_without_traffic(StepBuilder *builder, const MuxEntry *entry, uint32_t row)
{
    MuxComparedStep step = { .row = row, .role = MUX_STEP_NOTE, .use = MUX_USE_NOTE };
    /* Input pins are not compared, because their rows show when they were read, not when they
     * changed. */
    if (entry->kind == MUX_ENTRY_PIN && builder->compares_pins && !entry->pin.is_input) {
        const guint place = g_str_hash(entry->pin.place);
        step.role = MUX_STEP_PIN;
        step.use = MUX_USE_COMPARED;
        step.address = (uint8_t)(PIN_FAMILY + place % MUX_N_ADDRESSES);
        step.symbol = make_alignment_symbol(mux_hash_mix(mux_hash_mix(0, place), entry->pin.level),
                                            step.address);
    }
    g_array_append_val(builder->steps, step);
}

static void add_row(StepBuilder *builder, uint32_t row)
{
    const MuxEntry *entry = mux_row_reader_peek_without_state(&builder->reader, row);
    if (!entry->txn || entry->txn->outcome == MUX_OUTCOME_PENDING) {
        add_row_without_traffic(builder, entry, row);
        return;
    }
    const size_t count = count_sent_messages(builder, entry->txn);
    if (!builder->by_message || count <= 1) {
        add_step_for_messages(builder, &(MessageRange){ .entry = entry, .row = row, .end = count });
        return;
    }
    for (size_t i = 0; i < count; i++) {
        entry = mux_row_reader_peek_without_state(&builder->reader, row);
        add_step_for_messages(
            builder, &(MessageRange){ .entry = entry, .row = row, .first = i, .end = i + 1 });
    }
}

GArray *mux_steps_list(MuxRecording *const recordings[MUX_N_SIDES], MuxSide side,
                       GCancellable *cancellable)
{
    const MuxRecording *own = recordings[side], *other = recordings[!side];
    g_autoptr(GHashTable) meanings =
        g_hash_table_new_full(g_int64_hash, g_int64_equal, g_free, NULL);
    StepBuilder builder = { .steps = g_array_sized_new(FALSE, FALSE, sizeof(MuxComparedStep),
                                                       own->n_rows),
                            .reader.recording = own,
                            .by_message = own->lacks_stops || other->lacks_stops,
                            .lacks_acks = own->lacks_acks || other->lacks_acks,
                            .hides_nacks = own->hides_nacks || other->hides_nacks,
                            .compares_pins = !own->is_capture && !other->is_capture,
                            .meanings = meanings };
    for (uint32_t row = 0; row < own->n_rows; row++) {
        if (row % ROWS_PER_CHECK == 0 && g_cancellable_is_cancelled(cancellable))
            break;
        add_row(&builder, row);
    }
    mux_row_reader_clear(&builder.reader);
    return builder.steps;
}
