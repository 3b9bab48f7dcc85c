#include "chip/mistaken.h"

#include "chip/plan.h"
#include "chip/wire.h"

/* Whether a write of a single byte can change one of the chip's registers. */
static bool single_byte_write_changes_register(const MuxChip *chip)
{
    for (unsigned value = 0; value <= UINT8_MAX; value++) {
        uint8_t byte = (uint8_t)value;
        const MuxMessage message = { .length = 1, .data = &byte };
        MuxCursor cursor = { .page = 0, .pointer = -1 };
        int index;
        if (mux_wire_decode_next_word(chip, &message, &cursor, &index).kind == MUX_WORD_VALUE &&
            index >= 0)
            return true;
    }
    return false;
}

static bool reading_needs_a_write_first(const MuxChip *chip, uint8_t address)
{
    if (chip->is_plain)
        return true;
    g_autoptr(GPtrArray) reads = mux_batch_new();
    mux_plan_read_registers(chip, address, true, reads);
    mux_plan_read_status(chip, address, true, reads);
    for (guint i = 0; i < reads->len; i++) {
        const MuxTxn *txn = reads->pdata[i];
        if (!txn->messages[0].read && txn->messages[0].length > 0)
            return true;
    }
    return false;
}

/* Returns "A, B or C". Free the result. */
static char *join_names(const GPtrArray *chips)
{
    GString *text = g_string_new(NULL);
    for (guint i = 0; i < chips->len; i++) {
        const MuxChip *chip = chips->pdata[i];
        if (i > 0)
            g_string_append(text, i + 1 < chips->len ? ", " : " or ");
        g_string_append(text, chip->name);
    }
    return g_string_free(text, FALSE);
}

char *mux_warn_if_read_could_change_other_chip(const GPtrArray *chips, uint8_t address,
                                               const MuxChip *chosen)
{
    g_return_val_if_fail(chips, NULL);
    g_autoptr(GPtrArray) at_risk = g_ptr_array_new();
    g_autoptr(GPtrArray) numbered = g_ptr_array_new();
    for (guint i = 0; i < chips->len; i++) {
        MuxChip *chip = chips->pdata[i];
        if (!mux_chip_has_address(chip, address))
            continue;
        if (single_byte_write_changes_register(chip))
            g_ptr_array_add(at_risk, chip);
        else if (!chosen && reading_needs_a_write_first(chip, address))
            g_ptr_array_add(numbered, chip);
    }
    const bool sends_numbers =
        chosen ? reading_needs_a_write_first(chosen, address) : numbered->len > 0;
    if (!at_risk->len || !sends_numbers)
        return NULL;
    g_autofree char *real = join_names(at_risk);
    g_autofree char *assumed = chosen ? g_strdup(chosen->name) : join_names(numbered);
    return g_strdup_printf("The %s takes every written byte as a setting. If such a chip is at "
                           "0x%02x, reading it as if it were %s would change its settings.",
                           real, address, assumed);
}
