#include "position.h"

/* The register's number, or the status byte's. */
static unsigned number_byte(const MuxChip *chip, const MuxField *field, MuxBit bit)
{
    return field->is_status ? bit.index : chip->registers[bit.index].number;
}

char *mux_field_format_position(const MuxChip *chip, const MuxField *field)
{
    GString *text = g_string_new(field->placed ? NULL : "position unknown");
    for (size_t i = 0, last; field->placed && i < field->width; i = last + 1) {
        const MuxBit *bits = field->bits;
        for (last = i; last + 1 < field->width; last++)
            if (bits[last + 1].index != bits[i].index || bits[last + 1].bit + 1 != bits[last].bit)
                break;
        g_autofree char *byte = field->is_status ? g_strdup_printf("status byte %u", bits[i].index)
                                                 : mux_chip_name_register(chip, bits[i].index);
        g_string_append_printf(text, "%s%s bit%s %u", i ? ", then " : "", byte, last > i ? "s" : "",
                               bits[i].bit);
        if (last > i)
            g_string_append_printf(text, ":%u", bits[last].bit);
    }
    return g_string_free(text, FALSE);
}

void mux_field_add_position(JsonBuilder *builder, const MuxChip *chip, const MuxField *field)
{
    mux_json_begin_array(builder, "bits");
    for (size_t i = 0; field->placed && i < field->width; i++) {
        json_builder_begin_object(builder);
        mux_json_add_int(builder, field->is_status ? "byte" : "register",
                         number_byte(chip, field, field->bits[i]));
        mux_json_add_int(builder, "bit", field->bits[i].bit);
        json_builder_end_object(builder);
    }
    json_builder_end_array(builder);
}
