#include "chip/reread.h"

#include "chip/codec.h"

/* Returns register 0 if reading it can show that the chip has restarted, and otherwise NULL. A
 * restart moves the chip's register pointer to 0, so the next read gives that register's power-on
 * value. That is a useful sign only if the value differs from normal readings. */
static const MuxRegister *find_register_that_reveals_restart(const MuxChip *chip)
{
    const int index = mux_chip_find_register(chip, 0, 0);
    if (index < 0)
        return NULL;
    const MuxRegister *reg = &chip->registers[index];
    const bool is_steady = reg->kind == MUX_REGISTER_CONTROL && reg->readable && !reg->status_bits;
    /* The value 0 is no sign of a restart, because many real readings are 0. */
    return is_steady && reg->power_on ? reg : NULL;
}

static bool is_register_number_zero(const MuxMessage *number)
{
    for (size_t i = 0; i < number->length; i++)
        if (number->data[i])
            return false;
    return true;
}

MuxTxn *mux_reread_new_without_register_number(const MuxChip *chip, const MuxTxn *read)
{
    g_return_val_if_fail(chip && read, NULL);
    const bool keeps_number = chip->framing->wrap == 1 && !chip->has_pages;
    if (!keeps_number || read->n_messages != 2)
        return NULL;
    const MuxMessage *value = &read->messages[1];
    const MuxRegister *restart = find_register_that_reveals_restart(chip);
    const bool shows_restart = restart && restart->width == 8 * value->length;
    if (!shows_restart && !is_register_number_zero(&read->messages[0]))
        return NULL;
    MuxTxn *reread = mux_txn_new();
    reread->wait_for_clock = read->wait_for_clock;
    mux_txn_add(reread, value->address, true, NULL, value->length);
    return reread;
}

bool mux_reread_answer_suggests_chip_restart(const MuxChip *chip, const MuxTxn *reread)
{
    g_return_val_if_fail(chip && reread, false);
    const MuxRegister *restart = find_register_that_reveals_restart(chip);
    if (!restart)
        return false;
    const MuxCursor start = { .offset = 0 };
    const MuxWord word = mux_codec_take_word(&reread->messages[0], &start, 0, restart->width / 8,
                                             chip->framing->little_endian);
    return word.value == restart->power_on;
}
