#include "log/bits.h"

#include "chip/explain.h"

typedef struct {
    const MuxEntry *entry;
    size_t limit;
    GArray *accesses; /* of MuxAccess */
    MuxState *tried;  /* the state that the chip would have if it had accepted every byte */
    GArray *lines;
} BitsBuilder;

typedef struct {
    const MuxField *field;
    /* for a crosspoint, its any-of-N route; otherwise NULL, and the next member is not used */
    const MuxField *route;
    const MuxInput *input;
    uint32_t mask;
} FieldBits;

static void on_register_access(const MuxAccess *access, const MuxState *state, void *data)
{
    BitsBuilder *builder = data;
    if (access->kind != MUX_ACCESS_WRITE && access->kind != MUX_ACCESS_READ)
        return;
    if (builder->accesses->len < builder->limit)
        g_array_append_vals(builder->accesses, access, 1);
    mux_state_set_register(
        builder->tried, mux_chip_map_live_to_written_register(builder->entry->chip, access->index),
        access->value, MUX_SOURCE_READ);
}

/* Adds one line to the result, and takes ownership of `text`. */
static void add_line(BitsBuilder *builder, MuxBitsKind kind, const MuxAccess *access, uint32_t mask,
                     char *text)
{
    GString *bits = g_string_new(NULL);
    for (int bit = builder->entry->chip->registers[access->index].width - 1; bit >= 0; bit--) {
        g_string_append(bits, !(mask >> bit & 1) ? "·" : access->value >> bit & 1 ? "1" : "0");
        g_string_append(bits, bit && bit % 4 == 0 ? " " : "");
    }
    const MuxBitsLine line = { .kind = kind, .bits = g_string_free(bits, FALSE), .text = text };
    g_array_append_vals(builder->lines, &line, 1);
}

/* Sets `code` to the field's code in `state`. Returns false if one of the field's registers is
 * known less certainly than `least`. */
static bool get_code(const MuxState *state, const MuxField *field, MuxSource least, uint32_t *code)
{
    *code = 0;
    for (const MuxBit *bit = field->bits; bit < field->bits + field->width; bit++) {
        if (field->is_status ? !mux_state_status_bits_were_read(state, bit->index)
                             : mux_state_get_register_source(state, bit->index) < least)
            return false;
        *code = *code << 1 | (mux_state_get_register(state, bit->index) >> bit->bit & 1);
    }
    return true;
}

static void add_line_for_field(BitsBuilder *builder, const MuxAccess *access, const FieldBits *part)
{
    const MuxField *field = part->field;
    GHashTable *labels = builder->entry->labels;
    GString *text = g_string_new(mux_get_field_label(part->route ? part->route : field, labels));
    if (part->route) {
        const char *label = labels ? g_hash_table_lookup(labels, part->input->id) : NULL;
        g_string_append_printf(text, ", %s", label ? label : part->input->label);
    }
    g_string_append(text, ": ");

    MuxBitsKind kind = MUX_BITS_FIELD;
    uint32_t code, old;
    const bool known = get_code(builder->tried, field, MUX_SOURCE_POWER_ON, &code);
    const MuxValue *value = known ? mux_field_decode(field, code) : NULL;
    if (value) {
        mux_get_value_label(field, value, labels, text);
        /* An assumed power-on value is not shown as the old value, because the chip may never have
         * had it. */
        if (access->certain &&
            get_code(builder->entry->before, field, MUX_SOURCE_REMEMBERED, &old) &&
            mux_field_decode(field, old) != value)
            kind = MUX_BITS_CHANGED;
    } else if (known && !field->is_status) {
        g_string_append(text, "PROHIBITED");
        kind = MUX_BITS_PROHIBITED;
    } else {
        g_string_append(text, "not known");
    }
    if (field->certainty != MUX_CERTAINTY_DOCUMENTED)
        g_string_append_printf(text, " (%s)", mux_certainty_name(field->certainty));
    add_line(builder, kind, access, part->mask, g_string_free(text, FALSE));
}

static int compare_masks_descending(const void *a, const void *b)
{
    const FieldBits *first = a, *second = b;
    return (first->mask < second->mask) - (first->mask > second->mask);
}

/* Returns the fields that have bits in the register, as an array of FieldBits. The field with the
 * highest bit is first. */
static GArray *list_bit_fields_of_register(const MuxChip *chip, size_t index, bool with_status)
{
    GArray *parts = g_array_new(FALSE, FALSE, sizeof(FieldBits));
    const MuxRegister *reg = &chip->registers[index];
    uint32_t taken = 0;
    for (size_t i = 0; i < reg->n_fields; i++) {
        const MuxField *field = reg->fields[i];
        for (size_t k = 0; k < (field->is_set ? field->n_crosspoints : 1); k++) {
            FieldBits part = { .field = field };
            if (field->is_set)
                part = (FieldBits){ .field = field->crosspoints[k].bits,
                                    .route = field,
                                    .input = field->crosspoints[k].input };
            part.mask = mux_field_get_mask(part.field, index) & ~taken;
            if (!part.mask || (field->is_status && !with_status))
                continue;
            taken |= part.mask;
            g_array_append_val(parts, part);
        }
    }
    g_array_sort(parts, compare_masks_descending);
    return parts;
}

static void add_register(BitsBuilder *builder, const MuxAccess *access)
{
    const MuxChip *chip = builder->entry->chip;
    const MuxRegister *reg = &chip->registers[access->index];
    const size_t index = mux_chip_map_live_to_written_register(chip, access->index);
    g_autofree char *name = mux_chip_format_register_name(chip, access->index);
    if (!reg->hidden)
        name[0] = g_ascii_toupper(name[0]);
    add_line(builder, MUX_BITS_REGISTER, access, UINT32_MAX,
             g_strdup_printf("%s = %0*x%s%s", name, (reg->width + 7) / 8 * 2, access->value,
                             access->kind == MUX_ACCESS_READ ? ", read" : "",
                             access->certain ? "" : ", unconfirmed"));
    if (chip->is_plain)
        return;

    /* The value is stored now, so that a register which is written twice in one transaction shows
     * each of its values. */
    mux_state_set_register(builder->tried, index, access->value, MUX_SOURCE_READ);
    g_autoptr(GArray) parts =
        list_bit_fields_of_register(chip, index, access->kind == MUX_ACCESS_READ);
    uint32_t rest = (uint32_t)((UINT64_C(1) << reg->width) - 1);
    for (guint i = 0; i < parts->len; i++) {
        add_line_for_field(builder, access, &g_array_index(parts, FieldBits, i));
        rest &= ~g_array_index(parts, FieldBits, i).mask;
    }
    if (rest && parts->len)
        add_line(builder, MUX_BITS_UNDESCRIBED, access, rest, g_strdup("In no field"));
}

static void free_line_members(void *data)
{
    MuxBitsLine *line = data;
    g_free(line->bits);
    g_free(line->text);
}

GArray *mux_bits_list_lines_for_entry(const MuxEntry *entry, size_t limit)
{
    g_return_val_if_fail(entry, NULL);
    GArray *lines = g_array_new(FALSE, FALSE, sizeof(MuxBitsLine));
    g_array_set_clear_func(lines, free_line_members);
    if (!entry->txn || !entry->chip || !entry->before)
        return lines;
    g_autoptr(GArray) accesses = g_array_new(FALSE, FALSE, sizeof(MuxAccess));
    g_autoptr(MuxState) state = mux_state_copy(entry->before);
    g_autoptr(MuxState) tried = mux_state_copy(entry->before);
    BitsBuilder builder = {
        .entry = entry, .limit = limit, .accesses = accesses, .tried = tried, .lines = lines
    };
    mux_observe(state, entry->address, entry->txn, on_register_access, &builder);
    for (guint i = 0; i < accesses->len; i++)
        add_register(&builder, &g_array_index(accesses, MuxAccess, i));
    return lines;
}
