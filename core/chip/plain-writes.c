#include "chip/plain-writes.h"

#include "chip/codec.h"
#include "chip/observer.h"

typedef enum { WRITE_SINGLE, WRITE_BURST, WRITE_MISFIT } WriteKind;

static WriteKind classify_write(const MuxChip *chip, const MuxMessage *message)
{
    const size_t number_length = chip->number_bits / 8U;
    const size_t value_length = chip->framing->value_bits / 8U;
    if (message->length <= number_length)
        return WRITE_SINGLE;
    const MuxCursor start = { .offset = 0 };
    const uint32_t first = mux_codec_take_word(message, &start, 0, number_length, false).value;
    const size_t n_values = (message->length - number_length) / value_length;
    const bool ends_within_value = (message->length - number_length) % value_length != 0;
    if (ends_within_value || first + n_values > chip->n_registers)
        return WRITE_MISFIT;
    return n_values > 1 ? WRITE_BURST : WRITE_SINGLE;
}

void mux_observe_writes_to_plain_registers(MuxState *state, uint8_t address, const MuxTxn *txn,
                                           MuxUncertainWrites *doubts)
{
    g_return_if_fail(state && mux_state_get_chip(state)->is_plain && txn && doubts);
    for (size_t i = 0; i < txn->n_messages; i++) {
        MuxMessage *message = &txn->messages[i];
        const bool is_addressed =
            !message->headless && message->address == address && message->address_ack != MUX_ACK_NO;
        if (!is_addressed || message->read)
            continue;
        const WriteKind kind = classify_write(mux_state_get_chip(state), message);
        const MuxObserver observer = { .state = state, .assumes_bursts = kind == WRITE_BURST };
        const MuxTxn write = { .outcome = txn->outcome, .n_messages = 1, .messages = message };
        mux_observer_run(&observer, address, &write);
        doubts->n_bursts += kind == WRITE_BURST;
        doubts->n_misfits += kind == WRITE_MISFIT;
    }
}
