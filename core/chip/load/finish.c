/* The last two steps of loading a description. They need all fields and rules to be known.
 *
 * mux_loader_link_and_check_registers lists the fields of each register. It then decides the
 * register's kind (control, status or command), and whether it can be read and written.
 *
 * mux_load_power_on_values combines the power-on values of the fields with those of the registers.
 */
#include "chip/load/loader.h"

/* Appends the registers that hold the field's bits to `indexes`, without duplicates. */
static void append_register_indexes_of_field(uint16_t *indexes, size_t *count,
                                             const MuxField *field)
{
    if (!field->placed)
        return;
    for (size_t i = 0; i < field->width; i++) {
        size_t k = 0;
        while (k < *count && indexes[k] != field->bits[i].index)
            k++;
        if (k == *count)
            indexes[(*count)++] = field->bits[i].index;
    }
}

static void store_register_indexes_in_field(MuxLoader *loader, MuxField *field)
{
    uint16_t indexes[MUX_MAX_WIDTH * MUX_MAX_WIDTH];
    field->n_indexes = 0;
    append_register_indexes_of_field(indexes, &field->n_indexes, field);
    if (field->is_set) {
        for (size_t i = 0; i < field->n_crosspoints; i++)
            append_register_indexes_of_field(indexes, &field->n_indexes,
                                             field->crosspoints[i].bits);
    }
    field->indexes = memcpy(mux_loader_alloc(loader, field->n_indexes, sizeof *indexes), indexes,
                            field->n_indexes * sizeof *indexes);
}

/* Returns the field number `n`. The control fields are numbered first, and then the status
 * fields. */
static MuxField *get_control_or_status_field(const MuxChip *chip, size_t n)
{
    return n < chip->n_fields ? &chip->fields[n] : &chip->status_fields[n - chip->n_fields];
}

static void link_registers_to_their_fields(MuxLoader *loader)
{
    MuxChip *chip = loader->chip;
    const size_t n_fields = chip->n_fields + chip->n_status_fields;
    size_t total = 0;
    for (size_t n = 0; n < n_fields; n++) {
        MuxField *field = get_control_or_status_field(chip, n);
        store_register_indexes_in_field(loader, field);
        for (size_t i = 0; i < field->n_indexes; i++)
            chip->registers[field->indexes[i]].n_fields++;
        total += field->n_indexes;
    }
    const MuxField **room = mux_loader_alloc(loader, total, sizeof(MuxField *));
    for (size_t i = 0; i < chip->n_registers; i++) {
        MuxRegister *reg = &chip->registers[i];
        reg->fields = room;
        room += reg->n_fields;
        reg->n_fields = 0;
        reg->listed = reg->status_bits = 0;
    }
    for (size_t n = 0; n < n_fields; n++) {
        const MuxField *field = get_control_or_status_field(chip, n);
        for (size_t i = 0; i < field->n_indexes; i++) {
            MuxRegister *reg = &chip->registers[field->indexes[i]];
            reg->fields[reg->n_fields++] = field;
            const uint32_t mask = mux_field_get_mask(field, field->indexes[i]);
            if (field->is_status)
                reg->status_bits |= mask;
            else
                reg->listed |= mask;
        }
    }
}

/* Returns the YAML node at which a mistake in this register should be reported. */
static const MuxYaml *find_register_node(const MuxLoader *loader, const MuxRegister *reg)
{
    if (!reg->n_fields)
        return loader->root;
    const MuxField *field = reg->fields[reg->n_fields - 1];
    return field->is_status ? loader->status_nodes[field - loader->chip->status_fields]
                            : loader->field_nodes[field - loader->chip->fields];
}

static void check_register_bits_and_readability(MuxLoader *loader, size_t index)
{
    const MuxChip *chip = loader->chip;
    const MuxRegister *reg = &chip->registers[index];
    const bool codec_can_read =
        loader->framing->codec->writes_all
            ? chip->readable
            : chip->number_bits && loader->framing->codec != &mux_codec_packed;
    const char *problem = NULL;
    if (reg->action_bits & reg->listed)
        problem = "has a bit that is both in a field and in an action or a commit\n"
                  "Use the bit in only one of them.";
    else if (chip->rules->registers[index].unused & reg->listed)
        problem = "has a bit that is both in a field and unused\n"
                  "Remove that bit from \"unused\".";
    else if (reg->readable && !reg->is_status_byte && !codec_can_read)
        problem = "cannot be read with this chip's kind of \"write\"\n"
                  "If the chip has \"write: block\", add \"readable: true\". If the chip sends its "
                  "status with no register number, use \"byte\" instead of \"register\".";
    else if (reg->status_bits && !reg->readable)
        problem = "has status bits, but cannot be read\nAdd \"readable: true\".";
    if (problem) {
        g_autofree char *name = mux_chip_format_register_name(chip, index);
        mux_loader_fail(loader, find_register_node(loader, reg), "%s %s", name, problem);
    }
    mux_loader_move_error_to_mistakes(loader);
}

static bool has_trigger(const MuxRegisterRules *rules)
{
    return rules->triggers || rules->leads;
}

/* Decides the register's kind. A register with a control field is a control register; any other may
 * be a status, live or command register. */
static void decide_register_kind(MuxRegister *reg, const MuxRegisterRules *rules,
                                 bool is_in_status_list)
{
    const bool holds_no_setting =
        reg->kind == MUX_REGISTER_CONTROL && !reg->listed && !reg->needs_commit;
    if (!holds_no_setting)
        return;
    if (reg->status_bits || is_in_status_list)
        reg->kind = MUX_REGISTER_STATUS;
    else if (has_trigger(rules))
        reg->kind = MUX_REGISTER_COMMAND;
}

/* Sets the register's bit masks, and whether it is readable and writable, according to its kind. */
static void decide_register_access(MuxLoader *loader, size_t index)
{
    const MuxChip *chip = loader->chip;
    MuxRegister *reg = &chip->registers[index];
    if (reg->kind == MUX_REGISTER_STATUS)
        reg->status_bits = mux_mask_of_low_bits(reg->width);
    /* When an action writes a command register, the other bits are taken from the register's
     * power-on value. Clear all action bits in that value, so that one action does not start
     * another too. */
    if (reg->kind == MUX_REGISTER_COMMAND)
        reg->power_on &= ~reg->action_bits;
    if (reg->kind == MUX_REGISTER_CONTROL)
        reg->writable = !loader->rules->registers[index].command;
    else
        reg->action_bits = 0;

    const bool is_kind_readable =
        reg->kind == MUX_REGISTER_CONTROL ? chip->readable : reg->kind != MUX_REGISTER_COMMAND;
    if (!loader->notes[index].readable_given)
        reg->readable = is_kind_readable && !reg->hidden;

    /* With the "block" framing, a read always starts at the first register. So reading one register
     * also reads all registers before it. */
    const bool is_in_block =
        loader->framing->codec->writes_all && index < loader->framing->n_numbered;
    if (is_in_block && index > 0)
        reg->clears_on_read |= chip->registers[index - 1].clears_on_read;
}

void mux_loader_link_and_check_registers(MuxLoader *loader)
{
    MuxChip *chip = loader->chip;
    link_registers_to_their_fields(loader);
    g_autofree bool *is_in_status_list = g_new0(bool, chip->n_registers + 1);
    for (size_t n = 0; n < chip->n_status_bytes; n++)
        is_in_status_list[chip->status_registers[n]] = true;

    bool has_readable_setting = false;
    for (size_t i = 0; i < chip->n_registers; i++) {
        MuxRegister *reg = &chip->registers[i];
        const MuxRegisterRules *rules = &loader->rules->registers[i];
        decide_register_kind(reg, rules, is_in_status_list[i]);
        decide_register_access(loader, i);
        if (reg->readable && reg->kind != MUX_REGISTER_STATUS)
            has_readable_setting = true;
        if (reg->status_bits && !is_in_status_list[i])
            chip->status_registers[chip->n_status_registers++] = (uint16_t)i;
        const bool is_written = reg->kind != MUX_REGISTER_STATUS || has_trigger(rules);
        if (is_written && i < loader->framing->n_numbered)
            loader->framing->n_written = i + 1;
        check_register_bits_and_readability(loader, i);
    }
    chip->readable = has_readable_setting;
}

static uint32_t get_power_on_code(const MuxField *field)
{
    uint32_t code = 0;
    for (size_t i = 0; i < field->width; i++)
        code = code << 1 |
               (field->chip->registers[field->bits[i].index].power_on >> field->bits[i].bit & 1U);
    return code;
}

/* Changes the power-on values of the registers, so that they contain `setting`. If the description
 * gives a different power-on value for those bits, it reports a mistake at `node`, unless `node` is
 * NULL. */
static void put_power_on_setting(MuxLoader *loader, const MuxYaml *node, MuxSetting setting)
{
    MuxValuePart parts[MUX_MAX_WIDTH];
    for (size_t n = mux_setting_split_per_crosspoint(setting, parts); n--;) {
        const MuxField *field = parts[n].field;
        const MuxValue *now = mux_field_decode(field, get_power_on_code(field));
        const bool holds_already =
            parts[n].unless ? now && now != parts[n].unless : now == parts[n].value;
        if (holds_already)
            continue;
        for (size_t i = 0; i < field->n_indexes; i++) {
            MuxRegister *reg = &loader->chip->registers[field->indexes[i]];
            const uint32_t old = reg->power_on;
            reg->power_on = mux_field_put_code(field, field->indexes[i], old, parts[n].value->code);
            if (node && reg->power_on != old && loader->notes[field->indexes[i]].power_on_given)
                mux_loader_fail(
                    loader, node,
                    "%s=%s does not match the register's power-on value under \"registers\"\n"
                    "Correct the field's power-on value or the register's.",
                    setting.field->id, setting.value->id);
        }
    }
}

/* Applies the field's own `power_on`, or its `default`, to the power-on values of its registers. */
static void read_field_power_on(MuxLoader *loader, const MuxYaml *node, MuxField *field)
{
    const MuxYaml *given = mux_loader_get_node(node, "power_on"),
                  *fallback = mux_loader_get_node(node, "default");
    if (mux_loader_expect_node_kind(loader, given, MUX_YAML_SCALAR))
        field->power_on_unknown = g_ascii_strcasecmp(given->text, "unknown") == 0;
    if (!given) {
        for (size_t i = 0; i < field->n_indexes; i++)
            field->power_on_unknown |= loader->notes[field->indexes[i]].power_on_unknown;
    }
    if (fallback && !field->power_on_unknown)
        mux_loader_fail(loader, fallback,
                        "\"default\" is allowed only for a field whose power-on value is unknown\n"
                        "Add \"power_on: unknown\", or remove \"default\".");

    const MuxValue *value =
        mux_loader_find_named_value(loader, field->power_on_unknown ? fallback : given, field);
    field->has_default = fallback != NULL;
    if (!value && field->power_on_unknown && !field->is_set &&
        mux_values_code_means_value(field, get_power_on_code(field), NULL))
        value = mux_loader_get_first_value(field);
    if (value)
        put_power_on_setting(loader, field->power_on_unknown ? NULL : given,
                             (MuxSetting){ .field = field, .value = value });
}

void mux_load_power_on_values(MuxLoader *loader)
{
    MuxChip *chip = loader->chip;
    for (size_t i = 0; i < loader->crosspoint_fields->len; i++)
        store_register_indexes_in_field(loader, loader->crosspoint_fields->pdata[i]);
    for (size_t i = 0; i < chip->n_fields; i++) {
        MuxField *field = &chip->fields[i];
        if (mux_loader_check_id_had_no_mistake(loader, field->id))
            read_field_power_on(loader, loader->field_nodes[i], field);
        const uint32_t code = get_power_on_code(field);
        const bool prohibited = !field->is_set && mux_values_code_means_value(field, code, NULL);
        /* Several raw codes may mean the same value. If the power-on code is one of them, muxbench
         * uses that code when it writes the value. */
        if (!prohibited && (field->values->n_spans || field->values->n_ranges > 1))
            mux_loader_get_mutable_value(field, mux_field_decode(field, code))->code = code;
        else if (prohibited)
            mux_loader_fail(loader, loader->field_nodes[i],
                            "at power-on the field %s would have the code %u, which is prohibited\n"
                            "Correct the \"power_on\" of the field or of its register, or add that "
                            "code to the field's values.",
                            field->id, code);
        if (!mux_loader_move_error_to_mistakes(loader))
            mux_loader_mark_id_had_mistake(loader, field->id);
    }
    for (size_t i = 0; i < loader->crosspoint_fields->len; i++) {
        MuxField *field = loader->crosspoint_fields->pdata[i];
        field->power_on_unknown = field->row->power_on_unknown;
    }
    for (size_t i = 0; i < chip->n_registers; i++)
        if (chip->registers[i].needs_commit)
            chip->registers[chip->registers[i].counterpart].power_on = chip->registers[i].power_on;
}
