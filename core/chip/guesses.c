#include "chip/guesses.h"

#include "chip/observe.h"
#include "chip/rules.h"
#include "chip/values.h"

/* A message lists at most this many registers. */
#define MOST_NAMED 4

typedef struct {
    const MuxState *before;
    /* a list of size_t: the registers with guessed bits, in the order of the writes */
    GArray *indexes;
    bool *is_listed; /* for each register index: true if the register is in `indexes` */
} GuessedRegisters;

static uint32_t get_undescribed_bits(const MuxChip *chip, size_t index)
{
    const MuxRegister *reg = &chip->registers[index];
    const uint32_t unused = chip->rules->registers[index].unused;
    return mux_mask_of_low_bits(reg->width) &
           ~(reg->listed | reg->status_bits | reg->action_bits | unused);
}

static void record_guessed_register(const MuxAccess *access, const MuxState *state, void *data)
{
    GuessedRegisters *guesses = data;
    if (access->kind != MUX_ACCESS_WRITE || guesses->is_listed[access->index])
        return;
    const MuxChip *chip = mux_state_get_chip(state);
    const bool was_sent =
        mux_state_get_register_source(guesses->before, access->index) >= MUX_SOURCE_REMEMBERED;
    if (!chip->registers[access->index].writable || was_sent ||
        !get_undescribed_bits(chip, access->index))
        return;
    guesses->is_listed[access->index] = true;
    g_array_append_val(guesses->indexes, access->index);
}

/* Appends "bit 3" or "bits 7:4, 0". */
static void append_bits(GString *out, uint32_t bits)
{
    g_string_append(out, bits & (bits - 1) ? "bits " : "bit ");
    while (bits) {
        const unsigned high = g_bit_storage(bits) - 1;
        unsigned low = high;
        while (low > 0 && bits >> (low - 1) & 1)
            low--;
        g_string_append_printf(out, "%u", high);
        if (low < high)
            g_string_append_printf(out, ":%u", low);
        bits &= mux_mask_of_low_bits(low);
        if (bits)
            g_string_append(out, ", ");
    }
}

static char *format_warning_of_guessed_bits(const MuxChip *chip, const GArray *indexes)
{
    GString *out = g_string_new(NULL);
    g_string_printf(out,
                    "the %s cannot be read, so this write uses guessed values for the bits that "
                    "belong to no field",
                    chip->name);
    for (size_t i = 0; i < MIN(indexes->len, MOST_NAMED); i++) {
        const size_t index = g_array_index(indexes, size_t, i);
        g_autofree char *name = mux_chip_format_register_name(chip, index);
        g_string_append(out, i ? "; " : ": ");
        append_bits(out, get_undescribed_bits(chip, index));
        g_string_append_printf(out, " of %s", name);
    }
    if (indexes->len > MOST_NAMED)
        g_string_append_printf(out, "; and %u more", indexes->len - MOST_NAMED);
    g_string_append(out, "\n"
                         "If other firmware has set those bits, its values are overwritten. In the "
                         "description, add fields for them, or mark them as \"unused\".");
    return g_string_free(out, FALSE);
}

char *mux_guesses_describe_bits_outside_fields(const MuxState *before, uint8_t address,
                                               const GPtrArray *writes)
{
    g_return_val_if_fail(before && writes, NULL);
    const MuxChip *chip = mux_state_get_chip(before);
    /* No warning is needed if the chip can be read, or if its description is complete
     * (`write_all`). In a complete description, a bit with no field has no function. */
    if (chip->write_all || chip->readable)
        return NULL;
    g_autoptr(MuxState) state = mux_state_copy(before);
    g_autoptr(GArray) indexes = g_array_new(FALSE, FALSE, sizeof(size_t));
    g_autofree bool *is_listed = g_new0(bool, chip->n_registers);
    GuessedRegisters guesses = { .before = before, .indexes = indexes, .is_listed = is_listed };
    for (size_t i = 0; i < writes->len; i++)
        mux_observe_assuming_all_acks(state, address, writes->pdata[i], record_guessed_register,
                                      &guesses);
    return indexes->len ? format_warning_of_guessed_bits(chip, indexes) : NULL;
}
