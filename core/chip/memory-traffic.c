#include "chip/memory-traffic.h"

#include "chip/memory.h"
#include "chip/state-private.h"

#include <string.h>

/* If a memory gives no answer for this many times its write time, it counts as absent, and no
 * longer as busy. The margin is wide, because old memories are slower than their description says,
 * and an adapter's timestamps are not exact. */
#define MOST_WRITE_TIMES 20
#define NS_PER_MS 1000000

bool mux_memory_parse_write(const MuxMemory *memory, unsigned block, const MuxMessage *message,
                            MuxCellRun *run)
{
    const size_t number_length = memory->number_bits / 8U;
    if (message->length < number_length)
        return false;
    uint32_t number = block;
    for (size_t i = 0; i < number_length; i++)
        number = number << 8 | message->data[i];
    *run = (MuxCellRun){ .first = number % memory->size, .count = message->length - number_length };
    return true;
}

uint32_t mux_memory_advance_cell_within_page(const MuxMemory *memory, uint32_t first, size_t steps)
{
    return first - first % memory->page + (uint32_t)((first + steps) % memory->page);
}

static bool is_addressed_to_memory(const MuxChip *chip, uint8_t address, const MuxMessage *message)
{
    return !message->headless && mux_chip_answers_at(chip, address, message->address);
}

static bool has_nacked_byte(const MuxMessage *message)
{
    return !message->read && message->length && memchr(message->acks, MUX_ACK_NO, message->length);
}

/* Whether the memory acknowledged the message. After a wiring fault the answer is no, because a
 * stuck SDA looks like an acknowledge. */
static bool was_answered(const MuxTxn *txn, const MuxMessage *message)
{
    return txn->outcome == MUX_OUTCOME_DONE ||
           (txn->outcome != MUX_OUTCOME_FAULT && message->address_ack == MUX_ACK_YES);
}

static bool was_fully_acknowledged(const MuxTxn *txn, const MuxMessage *message)
{
    return was_answered(txn, message) && !has_nacked_byte(message);
}

static bool ends_with_stop(const MuxTxn *txn, const MuxMessage *message)
{
    return message == &txn->messages[txn->n_messages - 1] && !txn->unstopped;
}

/* Returns the memory's address pointer after it has acknowledged `message`, or -1 if that is not
 * known. A read with no cell number starts at this pointer. */
static int32_t get_address_pointer_after_message(const MuxMemory *memory, int32_t pointer,
                                                 unsigned block, const MuxMessage *message)
{
    MuxCellRun run;
    if (!message->length)
        return pointer;
    if (message->read)
        return pointer < 0 ? -1 : (int32_t)(((size_t)pointer + message->length) % memory->size);
    if (!mux_memory_parse_write(memory, block, message, &run))
        return -1;
    return (int32_t)mux_memory_advance_cell_within_page(memory, run.first, run.count);
}

static void observe_message(MuxState *state, uint8_t address, const MuxTxn *txn,
                            const MuxMessage *message)
{
    const MuxMemory *memory = state->chip->memory;
    MuxStateHead *head = &state->head;
    head->pointer = was_fully_acknowledged(txn, message)
                        ? get_address_pointer_after_message(memory, head->pointer,
                                                            message->address - address, message)
                        : -1;
    if (!was_answered(txn, message))
        return;
    head->is_writing = !message->read && message->length > memory->number_bits / 8U &&
                       ends_with_stop(txn, message);
    head->write_ms =
        head->is_writing ? (uint32_t)((txn->time_ns + txn->duration_ns) / NS_PER_MS) : 0;
}

void mux_memory_observe(MuxState *state, uint8_t address, const MuxTxn *txn)
{
    for (size_t m = 0; m < txn->n_messages; m++) {
        const MuxMessage *message = &txn->messages[m];
        if (is_addressed_to_memory(state->chip, address, message) &&
            message->address_ack != MUX_ACK_NO)
            observe_message(state, address, txn, message);
    }
}

static bool may_be_busy(const MuxState *state, const MuxTxn *txn)
{
    if (!state->head.is_writing || !state->chip->memory)
        return false;
    const int32_t since_ms = (int32_t)((uint32_t)(txn->time_ns / NS_PER_MS) - state->head.write_ms);
    const int64_t longest_ms = (int64_t)state->chip->memory->write_us * MOST_WRITE_TIMES / 1000;
    return txn->time_unknown || ABS((int64_t)since_ms) <= longest_ms;
}

bool mux_memory_is_busy_nack(const MuxState *before, uint8_t address, const MuxTxn *txn)
{
    g_return_val_if_fail(before && txn, false);
    if (txn->outcome != MUX_OUTCOME_NACK || !may_be_busy(before, txn))
        return false;
    /* While a memory is busy, some controllers repeat the START and the address. They continue in
     * the same transaction when the memory answers. */
    bool has_answered = false;
    for (size_t m = 0; m < txn->n_messages; m++) {
        const MuxMessage *message = &txn->messages[m];
        has_answered |= message->address_ack == MUX_ACK_YES;
        const bool is_refused = message->address_ack == MUX_ACK_NO || has_nacked_byte(message);
        if (!is_addressed_to_memory(before->chip, address, message) || (has_answered && is_refused))
            return false;
    }
    return true;
}

typedef struct {
    const MuxMemory *memory;
    GString *text;
} CellWords;

static GString *append_text_after_semicolon(const CellWords *words, const char *start)
{
    return g_string_append(g_string_append(words->text, words->text->len ? "; " : ""), start);
}

static void append_cells(const CellWords *words, uint32_t first, uint32_t last)
{
    const int digits = words->memory->size > 0x10000 ? 5 : words->memory->size > 0x100 ? 4 : 2;
    if (first == last)
        g_string_append_printf(words->text, "cell 0x%0*x", digits, first);
    else
        g_string_append_printf(words->text, "cells 0x%0*x to 0x%0*x", digits, first, digits, last);
}

/* Appends the cell numbers of `run` as text. The memory wraps around at the end of a page or of the
 * whole chip; that area has `span` cells, starting at `base`. If the run wraps around, it is
 * described in two parts. */
static void append_cell_range_with_wrap(const CellWords *words, MuxCellRun run, uint32_t base,
                                        uint32_t span)
{
    const size_t room = base + span - run.first;
    append_cells(words, run.first, run.first + (uint32_t)MIN(run.count, room) - 1);
    if (run.count <= room)
        return;
    g_string_append(words->text, ", then wraps to ");
    append_cells(words, base, base + (uint32_t)MIN(run.count - room, span) - 1);
}

static void describe_read(const CellWords *words, int32_t pointer, size_t count)
{
    GString *text = append_text_after_semicolon(words, "Reads ");
    if (pointer < 0)
        g_string_append_printf(text, "%zu byte%s from a cell that is not known", count,
                               count == 1 ? "" : "s");
    else
        append_cell_range_with_wrap(words,
                                    (MuxCellRun){ .first = (uint32_t)pointer, .count = count }, 0,
                                    words->memory->size);
}

/* Appends which cells a write message addresses. Returns true if the message has data for the
 * memory to store. */
static bool describe_memory_write(const CellWords *words, unsigned block, const MuxTxn *txn,
                                  const MuxMessage *message)
{
    MuxCellRun run;
    const uint32_t page = words->memory->page;
    if (!mux_memory_parse_write(words->memory, block, message, &run)) {
        append_text_after_semicolon(words, "Only a part of a cell number");
        return false;
    }
    const bool leads_read = message + 1 < txn->messages + txn->n_messages && message[1].read;
    if (!run.count && !leads_read) {
        append_text_after_semicolon(words, "Selects ");
        append_cells(words, run.first, run.first);
    }
    if (!run.count)
        return false;
    const bool is_whole = was_fully_acknowledged(txn, message) && ends_with_stop(txn, message);
    append_text_after_semicolon(words, is_whole ? "Writes " : "Tries to write ");
    append_cell_range_with_wrap(words, run, run.first - run.first % page, page);
    if (!ends_with_stop(txn, message) && !txn->unstopped)
        g_string_append(words->text, ", but with no STOP to store it");
    return true;
}

/* Appends what one message reads from the memory or writes to it. Returns true if the message has
 * data for the memory to store. */
static bool describe_memory_access(const CellWords *words, int32_t pointer, unsigned block,
                                   const MuxTxn *txn, const MuxMessage *message)
{
    if (has_nacked_byte(message))
        append_text_after_semicolon(words, "A byte is refused, as by a write-protected part");
    if (message->read && message->length && was_answered(txn, message))
        describe_read(words, pointer, message->length);
    return !message->read && message->length && describe_memory_write(words, block, txn, message);
}

bool mux_memory_explain_txn(const MuxState *before, uint8_t address, const MuxTxn *txn,
                            GString *out)
{
    g_autoptr(GString) text = g_string_new(NULL);
    g_autoptr(MuxState) state = mux_state_copy(before);
    const CellWords words = { .memory = before->chip->memory, .text = text };
    const bool is_waiting = mux_memory_is_busy_nack(before, address, txn);
    bool wrote = false;
    if (is_waiting)
        append_text_after_semicolon(&words, "Waiting: busy with a write");
    for (size_t m = 0; m < txn->n_messages; m++) {
        const MuxMessage *message = &txn->messages[m];
        const bool is_waited_out = is_waiting && !was_answered(txn, message);
        if (!is_addressed_to_memory(before->chip, address, message) || is_waited_out)
            continue;
        if (message->address_ack == MUX_ACK_NO) {
            if (!text->len)
                append_text_after_semicolon(&words, "No answer");
            continue;
        }
        wrote |= describe_memory_access(&words, state->head.pointer, message->address - address,
                                        txn, message);
        observe_message(state, address, txn, message);
    }
    if (!text->len && txn->outcome == MUX_OUTCOME_DONE)
        append_text_after_semicolon(&words, "Answers");
    if (out)
        g_string_append(out, text->str);
    return wrote;
}
