#include "chip/chip.h"

#include "base/words.h"
#include "chip/codec.h"
#include "chip/rules.h"

/* Finds a field of plain registers. Its name is the register's number, in any notation. */
static const MuxField *find_field_of_plain_register(const MuxChip *chip, const char *typed,
                                                    GError **error)
{
    const int index = mux_chip_parse_register(chip, typed, error);
    return index < 0 ? NULL : &chip->fields[index];
}

/* Returns the remedy for a mistyped id of a field, or of a status field. Free the result. */
static char *suggest_field(const MuxChip *chip, bool status, const char *id)
{
    const MuxField *fields = status ? chip->status_fields : chip->fields;
    const size_t count = status ? chip->n_status_fields : chip->n_fields;
    if (!count)
        return g_strdup("The chip has none.");
    g_autofree const char **ids = g_new0(const char *, count + 1);
    for (size_t i = 0; i < count; i++)
        ids[i] = fields[i].id;
    return mux_suggest_similar_words(id, ids);
}

static const MuxField *find_field(const MuxChip *chip, bool status, const char *typed,
                                  GError **error)
{
    g_return_val_if_fail(chip && typed, NULL);
    if (chip->is_plain && !status)
        return find_field_of_plain_register(chip, typed, error);
    g_autofree char *id = mux_id_normalize(typed);
    const MuxField *field = g_hash_table_lookup(chip->rules->fields, id);
    if (field && field->is_status == status)
        return field;
    /* Finding a suggestion is slow, so skip it if the caller wants no error message. */
    if (!error)
        return NULL;

    g_autofree char *remedy = suggest_field(chip, status, id);
    if (field && !status)
        mux_fail(error, MUX_ERROR_INPUT, "%s is a status field of %s: it can be read, not set\n%s",
                 id, chip->id, remedy);
    else if (!status && mux_chip_find_action(chip, id, NULL))
        mux_fail(error, MUX_ERROR_INPUT,
                 "%s is an action of %s: it cannot be given a value\n"
                 "Run it as an action instead.",
                 id, chip->id);
    else
        mux_fail(error, MUX_ERROR_INPUT, "%s has no %sfield \"%s\"\n%s", chip->id,
                 status ? "status " : "", typed, remedy);
    return NULL;
}

const MuxField *mux_chip_find_field(const MuxChip *chip, const char *id, GError **error)
{
    return find_field(chip, false, id, error);
}

const MuxField *mux_chip_find_status_field(const MuxChip *chip, const char *id, GError **error)
{
    return find_field(chip, true, id, error);
}

const MuxAction *mux_chip_find_action(const MuxChip *chip, const char *id, GError **error)
{
    g_return_val_if_fail(chip && id, NULL);
    g_autofree char *normal = mux_id_normalize(id);
    g_autofree const char **ids = g_new0(const char *, chip->n_actions + 1);
    for (size_t i = 0; i < chip->n_actions; i++) {
        ids[i] = chip->actions[i].id;
        if (g_str_equal(ids[i], normal))
            return &chip->actions[i];
    }
    g_autofree char *remedy =
        ids[0] ? mux_suggest_similar_words(normal, ids) : g_strdup("The chip has none.");
    mux_fail(error, MUX_ERROR_INPUT, "%s has no action \"%s\"\n%s", chip->id, id, remedy);
    return NULL;
}

int mux_chip_ids_compare(const char *a, const char *b)
{
    return strverscmp(a, b);
}

char *mux_prohibition_describe(const MuxProhibition *rule)
{
    g_return_val_if_fail(rule, NULL);
    GString *text = g_string_new(NULL);
    for (size_t i = 0; i < rule->n_settings; i++) {
        g_autofree char *setting = mux_setting_format(rule->settings[i]);
        g_string_append_printf(text, "%s%s", i ? " with " : "", setting);
    }
    g_string_append_printf(text, " is prohibited: %s", rule->why);
    return g_string_free(text, FALSE);
}

int mux_chip_find_register(const MuxChip *chip, unsigned page, unsigned number)
{
    g_return_val_if_fail(chip, -1);
    size_t low = 0, high = chip->framing->n_numbered;
    while (low < high) {
        const size_t middle = (low + high) / 2;
        const MuxRegister *reg = &chip->registers[middle];
        if (reg->page == page && reg->number == number)
            return (int)middle;
        if (reg->page < page || (reg->page == page && reg->number < number))
            low = middle + 1;
        else
            high = middle;
    }
    return -1;
}

int mux_chip_parse_register(const MuxChip *chip, const char *text, GError **error)
{
    g_return_val_if_fail(chip && text, -1);
    g_auto(GStrv) parts = g_strsplit(text, ".", 2);
    const bool paged = parts[0] && parts[1];
    const char *digits = paged ? parts[1] : text;
    uint32_t page = 0, number = 0;
    if ((paged && !mux_parse_number(parts[0], UINT8_MAX, &page, error)) ||
        !mux_parse_number(digits, UINT16_MAX, &number, error))
        return -1;
    if (g_str_equal(chip->register_noun, "register") && number > 9 &&
        !digits[strspn(digits, G_CSET_DIGITS)]) {
        mux_fail(error, MUX_ERROR_INPUT,
                 "register %s is ambiguous: it could be hexadecimal or decimal\n"
                 "Write 0x%s if it is hexadecimal, or 0x%02x if it is decimal.",
                 digits, digits, number);
        return -1;
    }
    const int index = mux_chip_find_register(chip, page, number);
    const size_t count = chip->framing->n_numbered;
    if (index < 0) {
        g_autofree char *first = count ? mux_chip_format_register_number(chip, 0) : NULL;
        g_autofree char *last = count ? mux_chip_format_register_number(chip, count - 1) : NULL;
        g_autofree char *remedy =
            count ? g_strdup_printf("The chip's first register is %s, and its last is %s.", first,
                                    last)
                  : g_strdup("The chip has none.");
        mux_fail(error, MUX_ERROR_INPUT, "%s has no %s %s\n%s", chip->id, chip->register_noun, text,
                 remedy);
    }
    return index;
}

size_t mux_chip_map_live_to_written_register(const MuxChip *chip, size_t index)
{
    g_return_val_if_fail(chip && index < chip->n_registers, 0);
    return chip->registers[index].kind == MUX_REGISTER_LIVE ? chip->registers[index].counterpart
                                                            : index;
}

bool mux_chip_has_address(const MuxChip *chip, uint8_t address)
{
    g_return_val_if_fail(chip, false);
    return chip->is_plain || memchr(chip->addresses, address, chip->n_addresses) != NULL;
}

char *mux_chip_format_register_number(const MuxChip *chip, size_t index)
{
    g_return_val_if_fail(chip && index < chip->n_registers, NULL);
    const MuxRegister *reg = &chip->registers[index];
    const int digits = chip->number_bits > 8 ? 4 : 2;
    if (reg->hidden)
        return reg->kind == MUX_REGISTER_LIVE
                   ? mux_chip_format_register_number(chip, reg->counterpart)
                   : g_strdup(reg->label);
    if (reg->is_status_byte || !g_str_equal(chip->register_noun, "register"))
        return g_strdup_printf("%u", reg->number);
    if (chip->has_pages)
        return g_strdup_printf("%u.0x%0*x", reg->page, digits, reg->number);
    return g_strdup_printf("0x%0*x", digits, reg->number);
}

char *mux_chip_format_register_name(const MuxChip *chip, size_t index)
{
    g_return_val_if_fail(chip && index < chip->n_registers, NULL);
    const MuxRegister *reg = &chip->registers[index];
    if (reg->hidden)
        return reg->kind == MUX_REGISTER_LIVE
                   ? mux_chip_format_register_name(chip, reg->counterpart)
                   : g_strdup(reg->label);
    g_autofree char *number = mux_chip_format_register_number(chip, index);
    return g_strjoin(" ", reg->is_status_byte ? "status byte" : chip->register_noun, number, NULL);
}

const char *mux_chip_get_write_format_name(const MuxChip *chip)
{
    g_return_val_if_fail(chip, NULL);
    return chip->framing->codec->name;
}

bool mux_chip_has_name(const MuxChip *chip, const char *name)
{
    g_return_val_if_fail(chip && name, false);
    for (char **other = chip->other_names; other && *other; other++)
        if (g_ascii_strcasecmp(*other, name) == 0)
            return true;
    return g_ascii_strcasecmp(chip->id, name) == 0;
}

bool mux_chip_matches_search_words(const MuxChip *chip, const char *words)
{
    g_return_val_if_fail(chip && words, false);
    g_autofree char *others =
        chip->other_names ? g_strjoinv("\n", chip->other_names) : g_strdup("");
    g_autofree char *all = g_strjoin("\n", chip->id, others, chip->name, chip->kind,
                                     chip->maker ? chip->maker : "", chip->summary, NULL);
    /* Normalize the text, so that a search for "I2C" finds "I²C". */
    g_autofree char *plain = g_utf8_normalize(all, -1, G_NORMALIZE_ALL);
    g_autofree char *text = g_utf8_casefold(plain, -1);
    g_autofree char *valid = g_utf8_make_valid(words, -1);
    g_autofree char *plain_words = g_utf8_normalize(valid, -1, G_NORMALIZE_ALL);
    g_autofree char *folded = g_utf8_casefold(plain_words, -1);
    g_auto(GStrv) list = g_strsplit(folded, " ", -1);
    for (size_t i = 0; list[i]; i++)
        if (!strstr(text, list[i]))
            return false;
    return true;
}

bool mux_field_is_unknown_at_power_on(const MuxField *field)
{
    g_return_val_if_fail(field, true);
    return field->power_on_unknown && (!field->chip->write_all || field->has_default);
}

bool mux_field_is_in_optional_register(const MuxField *field)
{
    g_return_val_if_fail(field, false);
    for (size_t i = 0; i < field->n_indexes; i++)
        if (field->chip->registers[field->indexes[i]].optional)
            return true;
    return false;
}

const char *mux_certainty_name(MuxCertainty certainty)
{
    static const char *const names[] = { "documented", "inferred", "unknown", "placed",
                                         "simulated" };
    g_return_val_if_fail(certainty < G_N_ELEMENTS(names), NULL);
    return names[certainty];
}

const char *mux_kind_name(MuxKind kind)
{
    static const char *const names[] = { "none",  "composite", "yc",       "component", "rgb",
                                         "audio", "control",   "internal", "analog",    "digital" };
    g_return_val_if_fail(kind < G_N_ELEMENTS(names), NULL);
    return names[kind];
}
