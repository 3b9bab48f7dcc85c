#include "fake/fake-bus.h"

#define STATUS_REGISTER 0x0e

typedef struct {
    MuxBus bus;
    FakeBoard *board;
} FakeBus;

FakeChip *fake_board_fit(FakeBoard *board, const Model *model, uint8_t address)
{
    FakeChip *chip = &board->chips[board->n_chips++];
    *chip = (FakeChip){ *model, address, .state = model->power_on };
    return chip;
}

static FakeChip *find_chip(FakeBoard *board, const MuxMessage *message)
{
    for (size_t i = 0; i < board->n_chips; i++) {
        FakeChip *chip = &board->chips[i];
        const bool talks = chip->model.readable || chip->model.n_status_bytes;
        if (chip->address == message->address && !chip->absent && (talks || !message->read))
            return chip;
    }
    return NULL;
}

/* The index of the register that the next byte is for, or -1. */
static int advance(FakeChip *chip)
{
    const uint8_t *at = memchr(chip->model.numbers, (int)chip->pointer, chip->model.n_registers);
    chip->pointer += chip->model.write_mode != WRITE_REGISTER;
    return at ? (int)(at - chip->model.numbers) : -1;
}

static uint8_t give(FakeChip *chip, size_t offset)
{
    if (!chip->model.readable || chip->pointer == STATUS_REGISTER)
        return chip->status[offset];
    const int index = advance(chip);
    return index < 0 ? 0xff : model_byte(chip->state, index);
}

static void take(FakeBoard *board, FakeChip *chip, size_t offset, uint8_t byte)
{
    if (offset == 0 && chip->model.write_mode != WRITE_BLOCK) {
        chip->pointer = byte;
        return;
    }
    const int index = advance(chip);
    if (index < 0)
        return;
    const uint64_t before = chip->state, mask = model_register_mask(index) & ~chip->stuck;
    chip->state = (before & ~mask) | ((uint64_t)byte << 8 * index & mask);
    board->writes++;
    board->violations += model_prohibits(&chip->model, chip->state);
    if (board->on_write)
        board->on_write(chip, before, board->data);
}

static bool trouble_strikes(FakeBoard *board)
{
    return board->trouble_in && --board->trouble_in == 0;
}

/* Like the FTDI engine, it clocks every byte out whatever the answers. False is a fault. */
static bool run_message(FakeBoard *board, MuxMessage *message)
{
    bool struck = trouble_strikes(board);
    if (struck && board->trouble == FAKE_UNPLUG)
        return false;
    FakeChip *chip = struck ? NULL : find_chip(board, message);
    message->address_ack = chip ? MUX_ACK_YES : MUX_ACK_NO;
    if (chip && chip->model.write_mode == WRITE_BLOCK)
        chip->pointer = 0;

    for (size_t k = 0; k < message->length; k++) {
        if (message->read) {
            message->data[k] = chip ? give(chip, k) : 0xff;
            message->acks[k] = k + 1 < message->length ? MUX_ACK_YES : MUX_ACK_NO;
            continue;
        }
        struck = trouble_strikes(board);
        if (struck && board->trouble == FAKE_UNPLUG)
            return false;
        if (chip && (!struck || board->trouble == FAKE_REFUSE_BUT_TAKE))
            take(board, chip, k, message->data[k]);
        chip = struck ? NULL : chip;
        message->acks[k] = chip ? MUX_ACK_YES : MUX_ACK_NO;
    }
    return true;
}

static void lose_acks(MuxTxn *txn)
{
    for (size_t m = 0; m < txn->n_messages; m++) {
        txn->messages[m].address_ack = MUX_ACK_UNKNOWN;
        memset(txn->messages[m].acks, MUX_ACK_UNKNOWN, txn->messages[m].length);
    }
}

static bool run(MuxBus *bus, MuxTxn *const *txns, size_t count, GError **error)
{
    G_LOCK_DEFINE_STATIC(wires);
    FakeBoard *board = ((FakeBus *)bus)->board;
    G_LOCK(wires);
    board->fastest_hz = MAX(board->fastest_hz, bus->clock_hz);
    bool plugged = true;
    for (size_t i = 0; i < count; i++) {
        for (size_t m = 0; plugged && m < txns[i]->n_messages; m++)
            plugged = run_message(board, &txns[i]->messages[m]);
        mux_txn_set_outcome_from_acks(txns[i]);
        if (board->blind && txns[i]->outcome == MUX_OUTCOME_NACK)
            lose_acks(txns[i]);
    }
    G_UNLOCK(wires);
    /* The answers of the whole round trip go with the adapter. */
    for (size_t i = 0; !plugged && i < count; i++) {
        txns[i]->outcome = MUX_OUTCOME_FAULT;
        lose_acks(txns[i]);
    }
    return plugged || mux_fail(error, MUX_ERROR_GONE, "The adapter is gone\nPlug it in again.");
}

static bool set_speed(MuxBus *bus, uint32_t hz, GError **error)
{
    bus->clock_hz = hz;
    return true;
}

static void close_bus(MuxBus *bus)
{
}

MuxBus *fake_bus_open(FakeBoard *board, const char *id)
{
    static const MuxBusClass class = { run, set_speed, close_bus };
    FakeBus *fake = g_new(FakeBus, 1);
    *fake = (FakeBus){ { &class, g_strdup(id), g_strdup("Fake"), MUX_SPEED_STANDARD }, board };
    return &fake->bus;
}
