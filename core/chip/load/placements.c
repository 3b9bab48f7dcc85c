/* Applies the user's placements to a chip. A placement is a bit position that the user has found on
 * a board. */
#include "chip/load/load.h"
#include "chip/load/loader.h"

static bool is_placed_by_user(const MuxField *field)
{
    return field->certainty == MUX_CERTAINTY_PLACED || field->certainty == MUX_CERTAINTY_SIMULATED;
}

static bool can_user_change_field_position(const MuxChip *chip, const MuxField *field)
{
    return field->is_status || (field->certainty != MUX_CERTAINTY_DOCUMENTED && !field->is_set &&
                                !chip->rules->registers[field->bits[0].index].command);
}

static MuxField *find_control_or_status_field(MuxLoader *loader, const MuxYaml *node)
{
    MuxChip *chip = loader->chip;
    const MuxField *field = mux_chip_find_status_field(chip, node->key, NULL);
    if (field)
        return &chip->status_fields[field - chip->status_fields];
    field = mux_chip_find_field(chip, node->key, NULL);
    if (field)
        return &chip->fields[field - chip->fields];
    mux_loader_fail(loader, node,
                    "%s has no field \"%s\" to place\n"
                    "Remove this entry.",
                    chip->id, node->key);
    return NULL;
}

static bool move_field(MuxLoader *loader, const MuxYaml *node)
{
    MuxField *field = find_control_or_status_field(loader, node);
    if (!field || !mux_loader_check_keys(loader, node, MUX_WORDS("parts", "simulated")))
        return false;
    if (!can_user_change_field_position(loader->chip, field))
        return mux_loader_fail(loader, node,
                               "the position of %s is documented, so it cannot be overridden here\n"
                               "Remove this entry.",
                               field->id);
    const uint8_t width = field->width;
    if (!mux_loader_get_required_node(loader, node, "parts", "[{byte: 0, bits: 7}]") ||
        !mux_loader_read_bit_position(loader, node, field))
        return false;
    if (field->width != width)
        return mux_loader_fail(loader, node,
                               "the field %s has %u bits, but this entry gives %u\n"
                               "Remove this entry.",
                               field->id, width, field->width);
    const bool simulated = mux_loader_read_flag(loader, node, "simulated");
    if (simulated)
        field->doubt = mux_loader_printf(
            loader, "Placed on the simulator, which says nothing of where the real chip has it.");
    else if (field->is_status || field->certainty != MUX_CERTAINTY_UNKNOWN)
        field->doubt =
            NULL; /* The user has found the field's position, so the doubt about it can be dropped.
                     The exception is a control field whose value codes are guessed too. */
    field->certainty = simulated ? MUX_CERTAINTY_SIMULATED : MUX_CERTAINTY_PLACED;
    return !loader->error;
}

static bool unset_position_of_overlapped_guesses(MuxLoader *loader, const MuxYaml *node)
{
    const MuxField *field = find_control_or_status_field(loader, node);
    MuxField *other;
    while (field && (other = mux_loader_find_overlapping_field(loader->chip, field))) {
        if (!other->is_status || is_placed_by_user(other) ||
            other->certainty == MUX_CERTAINTY_DOCUMENTED)
            return mux_loader_check_no_overlap(loader, node, field);
        other->placed = false;
        other->certainty = MUX_CERTAINTY_UNKNOWN;
        other->doubt = mux_loader_printf(loader,
                                         "The position of this field is unknown, because %s was "
                                         "found at the bits that were guessed for it.",
                                         field->id);
    }
    return !loader->error;
}

bool mux_load_placements(MuxLoader *loader, const MuxYaml *root)
{
    if (!root)
        return true;
    if (!mux_loader_check_keys(loader, root, MUX_WORDS("format", "board", "fields")))
        return false;
    const MuxYaml *map = mux_loader_get_node(root, "fields");
    const size_t n = mux_loader_expect_node_kind(loader, map, MUX_YAML_MAP) ? map->n_items : 0;
    /* Move all fields first, and check for overlaps afterwards. Two fields can then swap their
     * positions. */
    for (size_t i = 0; i < n; i++)
        if (!move_field(loader, map->items[i]))
            return false;
    for (size_t i = 0; i < n; i++)
        if (!unset_position_of_overlapped_guesses(loader, map->items[i]))
            return false;
    return !loader->error;
}

static void append_entry(GString *text, const MuxChip *chip, const MuxField *field)
{
    g_string_append_printf(text, "  %s:\n    parts:\n", field->id);
    for (size_t i = 0; i < field->width; i++) {
        const MuxBit at = field->bits[i];
        const MuxRegister *reg = &chip->registers[at.index];
        size_t byte = 0;
        while (byte < chip->n_status_bytes && chip->status_registers[byte] != at.index)
            byte++;
        if (field->is_status && byte < chip->n_status_bytes)
            g_string_append_printf(text, "      - {byte: %zu", byte);
        else if (chip->has_pages)
            g_string_append_printf(text, "      - {register: %u.0x%02x", reg->page, reg->number);
        else
            g_string_append_printf(text, "      - {register: 0x%02x", reg->number);
        g_string_append_printf(text, ", bits: %u}\n", at.bit);
    }
    if (field->certainty == MUX_CERTAINTY_SIMULATED)
        g_string_append(text, "    simulated: true\n");
}

static bool fields_overlap(const MuxField *field, const MuxField *other)
{
    for (size_t i = 0; i < field->width; i++)
        if (mux_field_get_mask(other, field->bits[i].index) & 1U << field->bits[i].bit)
            return true;
    return false;
}

/* Stores the new position `bits` in `moved`, which is a copy of the field. Fails if the field's
 * position may not be changed, or if the bits are not valid. */
static bool check_and_set_field_position(const MuxChip *chip, MuxField *moved, const MuxBit *bits,
                                         bool on_simulator, GError **error)
{
    if (!can_user_change_field_position(chip, moved))
        return mux_fail(error, MUX_ERROR_INPUT,
                        "the position of %s is documented, so it cannot be changed here\n"
                        "If the position is wrong, correct it in a copy of the chip's description.",
                        moved->id);
    if (on_simulator && moved->certainty == MUX_CERTAINTY_PLACED)
        return mux_fail(error, MUX_ERROR_INPUT,
                        "the position of %s was found on a real board, so a position from the "
                        "simulator cannot replace it\n"
                        "Forget the saved position first.",
                        moved->id);
    for (size_t i = 0; i < moved->width; i++) {
        const MuxRegister *reg =
            bits[i].index < chip->n_registers ? &chip->registers[bits[i].index] : NULL;
        const bool bit_exists = reg && !reg->hidden && bits[i].bit < reg->width;
        const bool suits_field =
            bit_exists &&
            (moved->is_status ? reg->status_bits != 0 : reg->kind == MUX_REGISTER_CONTROL);
        if (!suits_field)
            return mux_fail(error, MUX_ERROR_INPUT,
                            "%s has no bit %u for %s\n"
                            "Count bytes and bits from 0.",
                            chip->id, bits[i].bit, moved->id);
        for (size_t j = 0; j < i; j++)
            if (bits[j].index == bits[i].index && bits[j].bit == bits[i].bit)
                return mux_fail(error, MUX_ERROR_INPUT,
                                "bit %u is given twice\n"
                                "The field %s needs %u different bits.",
                                bits[i].bit, moved->id, moved->width);
        moved->bits[i] = bits[i];
    }
    moved->placed = true;
    moved->certainty = on_simulator ? MUX_CERTAINTY_SIMULATED : MUX_CERTAINTY_PLACED;
    return true;
}

/* Appends the first lines of a placements file. It copies the section "board" from the `old`
 * file. */
static void append_file_header(GString *text, const MuxChip *chip, const MuxYaml *old)
{
    const MuxYaml *board = mux_loader_get_node(old, "board");
    g_string_append_printf(
        text,
        "# Where fields of the %s were found. Bits go from the most significant.\n"
        "format: %d\n",
        chip->id, board ? MUX_PLACEMENTS_FORMAT : 1);
    if (board) {
        for (size_t i = 0; i < board->n_items; i++)
            g_string_append_printf(text, "%s  %s: %s\n", i ? "" : "board:\n", board->items[i]->key,
                                   board->items[i]->text);
    }
    g_string_append(text, "fields:\n");
}

/* Whether this is a status field whose position is only a guess. The user may place another field
 * on such a field's bits. */
static bool is_status_field_with_guessed_position(const MuxField *field)
{
    return field->is_status && field->certainty != MUX_CERTAINTY_DOCUMENTED &&
           field->certainty != MUX_CERTAINTY_PLACED;
}

char *mux_placements_format_file(const MuxYaml *old, const MuxField *field, const MuxBit *bits,
                                 bool on_simulator, GError **error)
{
    const MuxChip *chip = field->chip;
    if (field->is_set) {
        mux_fail(error, MUX_ERROR_INPUT,
                 "the route %s has a separate bit position for each input, so one position cannot "
                 "be saved for it\n"
                 "Correct the positions in a copy of the chip's description.",
                 field->id);
        return NULL;
    }
    MuxBit moved_bits[MUX_MAX_WIDTH];
    MuxField moved = *field;
    moved.bits = memcpy(moved_bits, field->bits, field->width * sizeof(MuxBit));
    if (bits && !check_and_set_field_position(chip, &moved, bits, on_simulator, error))
        return NULL;

    g_autoptr(GString) text = g_string_new(NULL);
    append_file_header(text, chip, old);
    for (size_t i = 0; i < chip->n_fields + chip->n_status_fields; i++) {
        const MuxField *other =
            i < chip->n_fields ? &chip->fields[i] : &chip->status_fields[i - chip->n_fields];
        if (g_str_equal(other->id, field->id)) {
            if (bits)
                append_entry(text, chip, &moved);
        } else if (!bits || !fields_overlap(&moved, other)) {
            if (is_placed_by_user(other))
                append_entry(text, chip, other);
        } else if (!is_status_field_with_guessed_position(other)) {
            mux_fail(error, MUX_ERROR_INPUT, "%s would overlap %s\n%s", field->id, other->id,
                     is_placed_by_user(other)
                         ? "Choose other bits, or forget the position of the other field first."
                         : "Choose other bits.");
            return NULL;
        }
    }
    return g_string_free(g_steal_pointer(&text), FALSE);
}
