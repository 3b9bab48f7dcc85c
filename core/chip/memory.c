#include "chip/memory.h"

#include "chip/codec.h"

unsigned mux_chip_count_addresses_taken(const MuxChip *chip)
{
    return chip->memory ? 1u << chip->memory->address_bits : 1;
}

bool mux_chip_answers_at(const MuxChip *chip, uint8_t own_address, uint8_t address)
{
    return address >= own_address && address < own_address + mux_chip_count_addresses_taken(chip);
}

MuxTxn *mux_memory_new_write(const MuxMemory *memory, uint8_t address, uint32_t first,
                             const uint8_t *data, size_t count)
{
    g_autoptr(GByteArray) bytes = g_byte_array_new();
    mux_codec_put_word(bytes, first, memory->number_bits / 8, false);
    g_byte_array_append(bytes, data, (guint)count);
    MuxTxn *txn = mux_txn_new();
    mux_txn_add(txn, (uint8_t)(address + (first >> memory->number_bits)), false, bytes->data,
                bytes->len);
    return txn;
}

MuxTxn *mux_memory_new_read(const MuxMemory *memory, uint8_t address, uint32_t first, size_t count)
{
    MuxTxn *txn = mux_memory_new_write(memory, address, first, NULL, 0);
    mux_txn_add(txn, txn->messages[0].address, true, NULL, count);
    return txn;
}
