#include "position.h"

/* Returns the position of the register `index` among the chip's status bytes, or -1 if it is not
 * one of them. */
static int find_status_byte(const MuxChip *chip, size_t index)
{
    for (size_t n = 0; n < chip->n_status_bytes; n++)
        if (chip->status_registers[n] == index)
            return (int)n;
    return -1;
}

static void append_bit_numbers(GString *text, const MuxField *field)
{
    const MuxBit *bits = field->bits;
    for (size_t i = 0, last; i < field->width; i = last + 1) {
        for (last = i; last + 1 < field->width; last++)
            if (bits[last + 1].index != bits[i].index || bits[last + 1].bit + 1 != bits[last].bit)
                break;
        const int byte = field->is_status ? find_status_byte(field->chip, bits[i].index) : -1;
        g_autofree char *name = byte >= 0
                                    ? g_strdup_printf("status byte %d", byte)
                                    : mux_chip_format_register_name(field->chip, bits[i].index);
        g_string_append_printf(text, "%s%s bit%s %u", i ? ", then " : "", name, last > i ? "s" : "",
                               bits[i].bit);
        if (last > i)
            g_string_append_printf(text, ":%u", bits[last].bit);
    }
}

char *mux_field_format_position(const MuxField *field)
{
    if (!field->placed)
        return g_strdup("position unknown");
    const MuxChip *chip = field->chip;
    if (chip->registers[field->is_set ? field->indexes[0] : field->bits[0].index].hidden)
        return g_strdup("set by a command");
    GString *text = g_string_new(NULL);
    append_bit_numbers(text, field);
    if (field->is_set) {
        for (size_t i = 0; i < field->n_indexes; i++) {
            g_autofree char *name = mux_chip_format_register_name(chip, field->indexes[i]);
            g_string_append_printf(text, "%s%s", i ? ", " : "", name);
        }
    }
    return g_string_free(text, FALSE);
}

void mux_field_add_position(GString *json, const MuxField *field)
{
    mux_json_open(json, "bits", '[');
    if (field->placed) {
        for (size_t i = 0; i < field->width; i++) {
            const MuxRegister *reg = &field->chip->registers[field->bits[i].index];
            const int byte =
                field->is_status ? find_status_byte(field->chip, field->bits[i].index) : -1;
            if (reg->hidden)
                continue;
            mux_json_open(json, NULL, '{');
            if (byte < 0 && field->chip->has_pages)
                mux_json_add_int(json, "page", reg->page);
            mux_json_add_int(json, byte < 0 ? "register" : "byte", byte < 0 ? reg->number : byte);
            mux_json_add_int(json, "bit", field->bits[i].bit);
            mux_json_close(json, '}');
        }
    }
    mux_json_close(json, ']');
}
