/* Converts a chip's state to one line of text, and back. An example is "power-on sent 06=18 read
 * 0d=24". It means that register 06 was sent 18, register 0d was read as 24, and all others are
 * assumed to be at power-on. So a word such as "sent" applies to the KEY=VALUE entries after it. If
 * the first word has no entries, it applies to all registers that are not listed. Otherwise those
 * are unknown. A key is a register number in hexadecimal, with "PAGE." before it if the chip has
 * pages. "@FIELD" is a hidden register, and "~KEY" is a hidden live register. */
#include "chip/state-private.h"

/* The keywords of the text. The first five are the values of MuxSource. "status" comes before the
 * status bytes, and "flags" before the status bits in other registers. */
static const char *const words[] = { "unknown", "power-on", "remembered", "sent",
                                     "read",    "status",   "flags" };
enum { STATUS_WORD = MUX_SOURCE_READ + 1, FLAGS_WORD, NO_WORD };

/* Formats the number without printf, for speed: a long write saves the state many times. */
static void append_hex(GString *out, uint32_t number, size_t fewest_digits)
{
    char digits[2 * sizeof number];
    size_t count = 0;
    for (; number || count < fewest_digits; number /= 16)
        digits[sizeof digits - ++count] = "0123456789abcdef"[number % 16];
    for (; count > 0; count--)
        g_string_append_c(out, digits[sizeof digits - count]);
}

static void append_key(GString *out, const MuxChip *chip, size_t index)
{
    const MuxRegister *reg = &chip->registers[index];
    if (reg->hidden && reg->kind == MUX_REGISTER_LIVE) {
        g_string_append_c(out, '~');
        append_key(out, chip, reg->counterpart);
    } else if (reg->hidden) {
        g_string_append_printf(out, "@%s", reg->label);
    } else if (chip->has_pages) {
        append_hex(out, reg->page, 1);
        append_hex(g_string_append_c(out, '.'), reg->number, 2);
    } else {
        append_hex(out, reg->number, 2);
    }
}

static void append_source_keyword_if_changed(GString *out, size_t word, size_t *current)
{
    if (word != *current)
        g_string_append(g_string_append_c(out, ' '), words[word]);
    *current = word;
    g_string_append_c(out, ' ');
}

static size_t find_status_byte(const MuxChip *chip, size_t index)
{
    size_t n = 0;
    while (n < chip->n_status_bytes && chip->status_registers[n] != index)
        n++;
    return n;
}

/* Appends the facts that apply to the whole chip, such as its page, and then the registers that
 * `indexes` lists. */
static void print_registers(const MuxState *state, const GArray *indexes, GString *out)
{
    const MuxChip *chip = state->chip;
    size_t word = NO_WORD;
    g_string_append(out, words[state->head.source]);
    for (size_t i = 0; i < indexes->len; i++) {
        const MuxRegisterCell cell = mux_state_get_cell(state, g_array_index(indexes, size_t, i));
        if (chip->registers[cell.index].kind == MUX_REGISTER_STATUS)
            continue;
        append_source_keyword_if_changed(out, cell.source, &word);
        append_key(out, chip, cell.index);
        append_hex(g_string_append_c(out, '='), cell.value, 2);
    }
    for (size_t i = 0; i < indexes->len; i++) {
        const MuxRegisterCell cell = mux_state_get_cell(state, g_array_index(indexes, size_t, i));
        if (!cell.has_status)
            continue;
        const size_t byte = find_status_byte(chip, cell.index);
        append_source_keyword_if_changed(
            out, byte < chip->n_status_bytes ? STATUS_WORD : FLAGS_WORD, &word);
        if (word == STATUS_WORD)
            g_string_append_printf(out, "%02zx", byte);
        else
            append_key(out, chip, cell.index);
        append_hex(g_string_append_c(out, '='), cell.value, 2);
    }
    if (state->head.pointer >= 0)
        g_string_append_printf(out, " pointer=%02x", (unsigned)state->head.pointer);
    if (state->head.page >= 0)
        g_string_append_printf(out, " page=%02x", (unsigned)state->head.page);
    if (state->head.is_writing)
        g_string_append_printf(out, " pending=%02x", state->head.write_ms);
    if (state->head.uses_optional)
        g_string_append(out, " optional");
}

void mux_state_print(const MuxState *state, GString *out)
{
    g_return_if_fail(state && out);
    g_autoptr(GArray) indexes = mux_state_list_registers(state);
    print_registers(state, indexes, out);
}

bool mux_state_print_changes(const MuxState *state, const MuxState *earlier, GString *out)
{
    g_return_val_if_fail(state && earlier && out, false);
    if (state->chip != earlier->chip || state->head.source != earlier->head.source)
        return false;
    g_autoptr(GArray) indexes = mux_cells_list_differences(&state->cells, &earlier->cells);
    /* The short form lists only the changed registers. It cannot say that a status has become
     * unknown. In that case return false, and the caller writes the whole state. */
    for (size_t i = 0; i < indexes->len; i++) {
        const size_t index = g_array_index(indexes, size_t, i);
        if (mux_state_status_bits_were_read(earlier, index) &&
            !mux_state_status_bits_were_read(state, index))
            return false;
    }
    print_registers(state, indexes, out);
    return true;
}

static bool parse_hex(const char *text, size_t fewest, uint32_t max, uint32_t *number)
{
    guint64 value = 0;
    const bool parsed =
        strlen(text) >= fewest && g_ascii_string_to_unsigned(text, 16, 0, max, &value, NULL);
    *number = (uint32_t)value;
    return parsed;
}

/* Parses a register's key. It sets `index` to the register's index, or to -1 if the chip has no
 * such register. */
static bool parse_key(const MuxChip *chip, char *key, int *index)
{
    *index = -1;
    if (*key == '@' || *key == '~') {
        g_autoptr(GString) other = g_string_new(NULL);
        for (size_t i = chip->n_registers; i-- && chip->registers[i].hidden;) {
            append_key(g_string_truncate(other, 0), chip, i);
            if (g_str_equal(other->str, key))
                *index = (int)i;
        }
        return true;
    }
    char *dot = strchr(key, '.');
    uint32_t page = 0, number;
    if (dot)
        *dot = '\0';
    if ((dot && !parse_hex(key, 1, UINT8_MAX, &page)) ||
        !parse_hex(dot ? dot + 1 : key, 2, UINT16_MAX, &number))
        return false;
    *index = mux_chip_find_register(chip, page, number);
    return true;
}

/* Parses an entry that applies to the whole chip, such as "page=1". Returns false if `key` is not
 * such an entry. */
static bool parse_header_entry(MuxState *state, const char *key, uint32_t value)
{
    const MuxChip *chip = state->chip;
    if (g_str_equal(key, "page")) {
        state->head.page = (int16_t)(chip->has_pages ? (int)(value & UINT8_MAX) : -1);
    } else if (g_str_equal(key, "pointer")) {
        state->head.pointer =
            (int32_t)(value & (chip->memory ? chip->memory->size - 1 : UINT16_MAX));
    } else if (g_str_equal(key, "pending")) {
        state->head.is_writing = true;
        state->head.write_ms = value;
    } else {
        return false;
    }
    return true;
}

static bool parse_entry(MuxState *state, size_t word, char *key, const char *text)
{
    const MuxChip *chip = state->chip;
    uint32_t value, byte;
    int index;
    if (!parse_hex(text, 2, UINT32_MAX, &value))
        return false;
    if (parse_header_entry(state, key, value))
        return true;
    if (word == STATUS_WORD && parse_hex(key, 2, UINT8_MAX, &byte))
        index = byte < chip->n_status_bytes ? chip->status_registers[byte] : -1;
    else if (!parse_key(chip, key, &index))
        return false;
    if (index < 0)
        return true;

    const MuxRegister *reg = &chip->registers[index];
    MuxRegisterCell cell = mux_state_get_cell(state, (size_t)index);
    value &= mux_mask_of_low_bits(reg->width);
    if (word >= STATUS_WORD) {
        cell.value = (cell.value & ~reg->status_bits) | (value & reg->status_bits);
        cell.has_status = reg->status_bits != 0;
    } else if (reg->kind != MUX_REGISTER_STATUS) {
        cell.value = value;
        cell.source = (uint8_t)word;
    }
    mux_state_put_cell(state, cell);
    return true;
}

static size_t find_source_keyword(const char *text)
{
    size_t word = 0;
    while (word < NO_WORD && !g_str_equal(words[word], text))
        word++;
    return word;
}

static bool is_register_entry(const char *token)
{
    return token && strchr(token, '=') && !g_str_has_prefix(token, "p");
}

/* Parses the text of a state. If `earlier` is not NULL, the registers that `text` does not name are
 * taken from it. */
static MuxState *parse_state(const MuxChip *chip, const MuxState *earlier, const char *text,
                             GError **error)
{
    g_autofree char *lower = g_strstrip(g_ascii_strdown(text, -1));
    g_autoptr(GPtrArray) tokens = g_ptr_array_new();
    char *rest;
    for (char *token = strtok_r(lower, " \t", &rest); token; token = strtok_r(NULL, " \t", &rest))
        g_ptr_array_add(tokens, token);
    g_ptr_array_add(tokens, NULL);

    size_t word = tokens->len > 1 ? find_source_keyword(tokens->pdata[0]) : NO_WORD;
    const bool has_base = word <= MUX_SOURCE_READ && !is_register_entry(tokens->pdata[1]);
    g_autoptr(MuxState) state = mux_state_new(chip, has_base ? word : MUX_SOURCE_UNKNOWN);
    if (earlier) {
        state->cells = mux_cells_copy(&earlier->cells);
        state->may_mix_sources = true;
    }
    word = MUX_SOURCE_UNKNOWN;
    for (size_t i = 0; tokens->pdata[i]; i++) {
        char *token = tokens->pdata[i], *equals = strchr(token, '=');
        bool sound = true;
        if (equals) {
            *equals = '\0';
            sound = parse_entry(state, word, token, equals + 1);
        } else if (g_str_equal(token, "optional")) {
            state->head.uses_optional = true;
        } else {
            word = find_source_keyword(token);
            sound = word != NO_WORD;
        }
        if (!sound) {
            mux_fail(
                error, MUX_ERROR_INPUT,
                "a stored chip state is damaged at its word %zu, for the %s\n"
                "Correct that text, or delete it. It should read like \"sent 06=18 read 0d=24\".",
                i + 1, chip->name);
            return NULL;
        }
    }
    return g_steal_pointer(&state);
}

MuxState *mux_state_parse(const MuxChip *chip, const char *text, GError **error)
{
    g_return_val_if_fail(chip && text, NULL);
    return parse_state(chip, NULL, text, error);
}

MuxState *mux_state_parse_changes(const MuxState *earlier, const char *text, GError **error)
{
    g_return_val_if_fail(earlier && text, NULL);
    return parse_state(earlier->chip, earlier, text, error);
}

MuxState *mux_state_convert_to_description(const MuxState *state, const MuxChip *chip)
{
    g_return_val_if_fail(state && chip, NULL);
    if (chip == state->chip)
        return mux_state_copy(state);
    g_autoptr(GString) text = g_string_new(NULL);
    mux_state_print(state, text);
    return mux_state_parse(chip, text->str, NULL);
}
