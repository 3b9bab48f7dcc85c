/* Reads the position of each field's bits in the registers. */
#include "chip/load/loader.h"

#include "base/words.h"

/* Parses "5", or two numbers with "x", "-" or ".." between them. Returns false for other text. */
static bool parse_bit_span(const char *span, unsigned *high, unsigned *low)
{
    const size_t n_high_digits = strspn(span, G_CSET_DIGITS);
    const bool has_leading_zero = n_high_digits > 1 && *span == '0';
    if (n_high_digits < 1 || n_high_digits > 2 || has_leading_zero)
        return false;
    *high = *low = (unsigned)g_ascii_strtoull(span, NULL, 10);
    const char *rest = span + n_high_digits;
    if (!*rest)
        return true;
    if (g_str_has_prefix(rest, ".."))
        rest += 2;
    else if (strchr("x-", *rest))
        rest++;
    else
        return false;
    const size_t n_low_digits = strspn(rest, G_CSET_DIGITS);
    *low = (unsigned)g_ascii_strtoull(rest, NULL, 10);
    return n_low_digits >= 1 && n_low_digits <= 2 && !rest[n_low_digits];
}

/* Reads "5" or "4:0". A span may also be written "4-0", "4..0" or "[4:0]". */
static bool read_bit_span(MuxLoader *loader, const MuxYaml *bits, unsigned width, unsigned *high,
                          unsigned *low)
{
    const MuxYaml *node = mux_loader_count_items(bits) == 1 ? mux_loader_get_item(bits, 0) : bits;
    if (!mux_loader_expect_node_kind(loader, node, MUX_YAML_SCALAR))
        return false;
    if (!width)
        return mux_loader_fail(loader, node,
                               "this register has no bits\n"
                               "Give the register a \"width\".");
    /* Bring the text to the form "4x0", which parse_bit_span expects. mux_id_normalize does that
     * for any text. For the usual form "4:0", replacing the colon is quicker. */
    g_autofree char *span = node->text[strspn(node->text, G_CSET_DIGITS ":")]
                                ? mux_id_normalize(node->text)
                                : g_strdelimit(g_strdup(node->text), ":", 'x');
    if (!parse_bit_span(span, high, low) || MAX(*high, *low) >= width)
        return mux_loader_fail(loader, node,
                               "\"%s\" is not a bit or a range of bits\n"
                               "Write one bit as 5, or a range as 4:0. The bits are numbered from "
                               "0 to %u. For a field in several registers, use \"parts\"%s.",
                               node->text, width - 1,
                               width == 8 ? ", and wider registers need \"value_bits\"" : "");
    if (*high < *low)
        return mux_loader_fail(loader, node,
                               "the bit range %s starts with its lowest bit\n"
                               "Write the highest bit first: %u:%u.",
                               node->text, *low, *high);
    return true;
}

uint32_t mux_loader_read_bit_mask(MuxLoader *loader, const MuxYaml *map, uint8_t width)
{
    unsigned high = 0, low = 0;
    if (!read_bit_span(loader, mux_loader_get_required_node(loader, map, "bits", "4:0"), width,
                       &high, &low))
        return 0;
    return mux_mask_of_low_bits(high + 1) & ~mux_mask_of_low_bits(low);
}

static int read_register_index_of_field_part(MuxLoader *loader, const MuxYaml *part,
                                             const MuxField *field)
{
    const MuxChip *chip = loader->chip;
    const size_t n_bytes = loader->chip->n_status_bytes;
    const bool may_use_status_bytes =
        field->is_status && (n_bytes || mux_loader_get_node(part, "byte"));
    if (may_use_status_bytes && !mux_loader_get_node(part, "register")) {
        const MuxYaml *node = mux_loader_get_required_node(loader, part, "byte", "0");
        const uint32_t byte = mux_loader_read_number(loader, node, UINT8_MAX);
        if (!loader->error && byte >= n_bytes)
            mux_loader_fail(loader, node,
                            "there is no status byte %s: the number of status bytes is %zu\n"
                            "Status bytes are numbered from 0. Correct the number, or increase "
                            "\"bytes\" under \"status\".",
                            node->text, n_bytes);
        return loader->error ? -1 : chip->status_registers[byte];
    }
    const MuxYaml *node = mux_loader_get_required_node(loader, part, "register", "0");
    const int index = mux_loader_find_named_register(loader, node, 0);
    if (index >= 0 && !field->is_status && chip->registers[index].kind == MUX_REGISTER_STATUS)
        mux_loader_fail(loader, node,
                        "%s %s belongs to the status, so it cannot hold a setting\n"
                        "Correct this register number, or the one under \"status\".",
                        chip->register_noun, node->text);
    return loader->error ? -1 : index;
}

static bool append_register_bits_to_field(MuxLoader *loader, const MuxYaml *part, MuxField *field)
{
    const int index = read_register_index_of_field_part(loader, part, field);
    const uint32_t mask =
        index < 0 ? 0
                  : mux_loader_read_bit_mask(loader, part, loader->chip->registers[index].width);
    for (int bit = -1; (bit = g_bit_nth_msf(mask, bit)) >= 0;) {
        if (field->width == MUX_MAX_WIDTH)
            return mux_loader_fail(loader, part,
                                   "the field %s is wider than %d bits\n"
                                   "Split it into two fields.",
                                   field->id, MUX_MAX_WIDTH);
        if (mux_field_put_code(field, (size_t)index, 0, UINT32_MAX) >> bit & 1)
            return mux_loader_fail(loader, part,
                                   "the field %s lists bit %d twice\n"
                                   "Give each bit once.",
                                   field->id, bit);
        field->bits[field->width++] = (MuxBit){ .index = (uint16_t)index, .bit = (uint8_t)bit };
    }
    return !loader->error;
}

bool mux_loader_read_bit_position(MuxLoader *loader, const MuxYaml *node, MuxField *field)
{
    const MuxYaml *parts = mux_loader_get_node(node, "parts");
    const bool has_single_position = mux_loader_get_node(node, "byte") ||
                                     mux_loader_get_node(node, "register") ||
                                     mux_loader_get_node(node, "bits");
    if (parts && (mux_loader_count_items(parts) == 0 || has_single_position))
        return mux_loader_fail(loader, parts,
                               "the bit position of %s is missing, or is given in two ways\n"
                               "Give either \"%s\" and \"bits\", or a list of those as \"parts\".",
                               field->id, field->is_status ? "byte" : "register");
    MuxBit bits[MUX_MAX_WIDTH];
    field->bits = bits;
    field->width = 0;
    field->placed = true;
    for (size_t i = 0; i < mux_loader_count_items(parts ? parts : node); i++) {
        if (loader->error)
            break;
        const MuxYaml *part = mux_loader_get_item(parts ? parts : node, i);
        if (!parts ||
            mux_loader_check_keys(loader, part,
                                  field->is_status ? MUX_WORDS("byte", "+register", "bits")
                                                   : MUX_WORDS("register", "bits")))
            append_register_bits_to_field(loader, part, field);
    }
    field->bits = memcpy(mux_loader_alloc(loader, field->width, sizeof(MuxBit)), bits,
                         field->width * sizeof(MuxBit));
    return !loader->error;
}

static const MuxBit *find_bit_shared_by_fields(const MuxField *field, const MuxField *other)
{
    if (!field->placed)
        return NULL;
    for (size_t i = 0; i < field->width; i++)
        if (mux_field_get_mask(other, field->bits[i].index) >> field->bits[i].bit & 1)
            return &field->bits[i];
    return NULL;
}

MuxField *mux_loader_find_overlapping_field(const MuxChip *chip, const MuxField *field)
{
    for (size_t i = 0; i < chip->n_fields + chip->n_status_fields; i++) {
        MuxField *other =
            i < chip->n_fields ? &chip->fields[i] : &chip->status_fields[i - chip->n_fields];
        if (other != field && other != field->row && find_bit_shared_by_fields(field, other))
            return other;
    }
    return NULL;
}

static bool fail_overlap(MuxLoader *loader, const MuxYaml *node, const MuxField *field,
                         const char *other, MuxBit at)
{
    const MuxChip *chip = loader->chip;
    char *place = NULL;
    if (field->is_status) {
        for (size_t n = 0; n < loader->chip->n_status_bytes; n++) {
            if (chip->status_registers[n] == at.index) {
                place = g_strdup_printf("status byte %zu", n);
                break;
            }
        }
    }
    g_autofree char *name = place ? place : mux_chip_format_register_name(chip, at.index);
    return mux_loader_fail(
        loader, node,
        "%s overlaps %s at bit %u of %s\n"
        "A bit can belong to only one field, so correct the position of one of the two fields.",
        field->id, other, at.bit, name);
}

bool mux_loader_check_no_overlap(MuxLoader *loader, const MuxYaml *node, const MuxField *field)
{
    const MuxField *other = mux_loader_find_overlapping_field(loader->chip, field);
    return !other ||
           fail_overlap(loader, node, field, other->id, *find_bit_shared_by_fields(field, other));
}

bool mux_loader_mark_field_bits_used(MuxLoader *loader, const MuxYaml *node, const MuxField *field)
{
    MuxRegister *registers = loader->chip->registers;
    if (!field->placed)
        return true;
    for (size_t i = 0; i < field->width; i++) {
        const MuxBit at = field->bits[i];
        if ((registers[at.index].listed | registers[at.index].status_bits) >> at.bit & 1)
            return mux_loader_check_no_overlap(loader, node, field) &&
                   fail_overlap(loader, node, field, "another field", at);
    }
    for (size_t i = 0; i < field->width; i++) {
        MuxRegister *reg = &registers[field->bits[i].index];
        *(field->is_status ? &reg->status_bits : &reg->listed) |= 1U << field->bits[i].bit;
    }
    return true;
}
