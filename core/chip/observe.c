#include "chip/observe.h"

static MuxAccess at_register(const MuxChip *chip, bool read, unsigned number)
{
    const int index = mux_chip_find_register(chip, number);
    if (read && chip->status_mode == MUX_STATUS_REGISTER && number >= chip->status_register &&
        number - chip->status_register < chip->n_status_bytes)
        return (MuxAccess){ MUX_ACCESS_STATUS, .index = (uint8_t)(number - chip->status_register) };
    if (index < 0 || (read && !chip->readable))
        return (MuxAccess){ MUX_ACCESS_OTHER };
    return (MuxAccess){ read ? MUX_ACCESS_READ : MUX_ACCESS_WRITE, .index = (uint8_t)index };
}

MuxAccess mux_observe_locate(const MuxChip *chip, bool read, int pointer, size_t offset)
{
    const MuxAccess other = { MUX_ACCESS_OTHER };
    if (read && chip->status_mode == MUX_STATUS_DIRECT && (pointer < 0 || !chip->readable)) {
        const MuxAccess status = { MUX_ACCESS_STATUS, .index = (uint8_t)offset };
        return offset < chip->n_status_bytes ? status : other;
    }
    if (chip->write_mode == MUX_WRITE_BLOCK)
        return offset < chip->n_registers ? at_register(chip, read, chip->registers[offset].number)
                                          : other;
    if (!read && offset == 0)
        return (MuxAccess){ MUX_ACCESS_POINTER };
    const size_t step = read ? offset : offset - 1;
    if (pointer < 0 || (step > 0 && chip->write_mode == MUX_WRITE_REGISTER))
        return other;
    return at_register(chip, read, (unsigned)(pointer + step));
}

static void apply(const MuxChip *chip, MuxState *state, const MuxAccess *access)
{
    const size_t i = access->index;
    if (access->kind == MUX_ACCESS_WRITE && chip->registers[i].optional)
        state->optional_in_use = true;

    if (!access->certain) {
        if (access->kind == MUX_ACCESS_WRITE && state->bytes[i] != access->byte)
            state->sources[i] = MUX_SOURCE_UNKNOWN;
    } else if (access->kind == MUX_ACCESS_WRITE || access->kind == MUX_ACCESS_READ) {
        state->bytes[i] = access->byte;
        state->sources[i] = access->kind == MUX_ACCESS_READ ? MUX_SOURCE_READ : MUX_SOURCE_SENT;
    } else if (access->kind == MUX_ACCESS_STATUS) {
        state->status[i] = access->byte;
        state->status_read |= 1U << i;
    }
}

/* Whether a byte that the chip may have taken, but that the description cannot place, could have
 * gone to register `index`. Past the last register it may wrap around; past the one byte that a
 * register is documented to take, it may go to the same or a later one; with no pointer, to any. */
static bool may_stray_to(const MuxChip *chip, size_t index, int pointer, size_t offset)
{
    if (chip->write_mode == MUX_WRITE_BLOCK || pointer < 0)
        return true;
    if (offset < 2)
        return false;
    if (chip->write_mode == MUX_WRITE_BURST)
        return pointer + offset - 1 > chip->registers[chip->n_registers - 1].number;
    const int step = chip->registers[index].number - pointer;
    return step >= 0 && (size_t)step < offset;
}

static void observe_message(const MuxChip *chip, MuxState *state, const MuxTxn *txn, size_t m,
                            MuxAccessFunc func, void *data)
{
    const MuxMessage *message = &txn->messages[m];
    const bool done = txn->outcome == MUX_OUTCOME_DONE;
    /* With the wiring at fault even an acknowledge means nothing: a low SDA looks like one. */
    bool certain =
        done || (txn->outcome != MUX_OUTCOME_FAULT && message->address_ack == MUX_ACK_YES);
    bool pointer_certain = certain, refused = false;
    int pointer = state->pointer;
    size_t moved = 0;

    for (size_t k = 0; k < message->length; k++) {
        certain = certain && (message->read || done || message->acks[k] == MUX_ACK_YES);
        MuxAccess access = mux_observe_locate(chip, message->read, pointer, k);
        access.message = m;
        access.offset = k;
        access.byte = message->data[k];
        access.certain = certain;

        if (access.kind == MUX_ACCESS_POINTER) {
            pointer = message->acks[k] == MUX_ACK_NO ? -1 : access.byte;
            pointer_certain = certain;
        } else {
            moved++;
        }
        /* A chip that takes a byte after refusing one has lost count. */
        const bool miscounted = refused && message->acks[k] == MUX_ACK_YES;
        const bool stray = access.kind == MUX_ACCESS_OTHER && message->acks[k] != MUX_ACK_NO;
        for (size_t i = 0; !message->read && (miscounted || stray) && i < chip->n_registers; i++)
            if (miscounted || may_stray_to(chip, i, pointer, k))
                state->sources[i] = MUX_SOURCE_UNKNOWN;
        refused = refused || message->acks[k] == MUX_ACK_NO;
        apply(chip, state, &access);
        if (func)
            func(&access, state, data);
    }

    const bool follows = !moved || (chip->write_mode == MUX_WRITE_BURST && certain);
    const bool known = pointer >= 0 && pointer_certain && follows && pointer + moved <= UINT8_MAX;
    state->pointer = (int16_t)(known ? pointer + (int)moved : -1);
}

void mux_observe(const MuxChip *chip, uint8_t address, MuxState *state, const MuxTxn *txn,
                 MuxAccessFunc func, void *data)
{
    for (size_t m = 0; txn->outcome != MUX_OUTCOME_PENDING && m < txn->n_messages; m++) {
        const MuxMessage *message = &txn->messages[m];
        if (!message->headless && message->address == address && message->address_ack != MUX_ACK_NO)
            observe_message(chip, state, txn, m, func, data);
    }
    /* Only then is a later plain read the status. */
    if (chip->status_mode == MUX_STATUS_DIRECT)
        state->pointer = -1;
}
