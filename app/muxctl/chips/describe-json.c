#include "chip/voltage.h"
#include "describe.h"
#include "position.h"

static void add_setting(GString *json, const char *key, MuxSetting setting)
{
    g_autofree char *text = mux_setting_format(setting);
    mux_json_add_text(json, key, text);
}

void mux_describe_add_summary(GString *json, const MuxChip *chip)
{
    mux_json_add_text(json, "name", chip->name);
    mux_json_open(json, "other_names", '[');
    for (char **name = chip->other_names; name && *name; name++)
        mux_json_add_text(json, NULL, *name);
    mux_json_close(json, ']');
    mux_json_add_text(json, "kind", chip->kind);
    mux_json_add_text(json, "maker", chip->maker);
    mux_json_add_text(json, "summary", chip->summary);
    mux_json_add_bytes(json, "addresses", chip->addresses, chip->n_addresses);
    mux_json_add_int(json, "max_hz", chip->max_hz);
    mux_json_add_flag(json, "readable", chip->readable);
    mux_json_add_flag(json, "stretch", chip->stretch);
    mux_json_add_text(json, "channels", chip->channels ? chip->channels->id : NULL);
    mux_json_add_int(json, "status_bytes", (int64_t)chip->n_status_registers);
    mux_json_add_text(json, "path", chip->path);
    mux_json_add_flag(json, "built_in", !chip->is_users);
    mux_json_add_flag(json, "replaces_built_in", chip->replaces_shipped);
    if (!chip->memory)
        return;
    mux_json_open(json, "memory", '{');
    mux_json_add_int(json, "size", chip->memory->size);
    mux_json_add_int(json, "page", chip->memory->page);
    mux_json_add_int(json, "number_bits", chip->memory->number_bits);
    mux_json_add_int(json, "address_bits", chip->memory->address_bits);
    mux_json_add_int(json, "write_us", chip->memory->write_us);
    mux_json_close(json, '}');
}

static void add_value(GString *json, const MuxField *field, const MuxValue *value,
                      const MuxValue *const *decoded)
{
    mux_json_open(json, value->id, '{');
    mux_json_add_text(json, "label", value->label);
    mux_json_add_int(json, "code", value->code);
    mux_json_open(json, "codes", '[');
    const bool searched = !field->is_set && field->width <= MUX_MOST_LISTED_BITS;
    if (searched) {
        for (uint32_t code = 0; code < 1U << field->width; code++)
            if (decoded[code] == value)
                mux_json_add_int(json, NULL, code);
    }
    if (!searched)
        mux_json_add_int(json, NULL, value->code);
    mux_json_close(json, ']');
    if (field->is_status)
        mux_json_add_flag(json, "alarm", value->alarm);
    if (value->input) {
        mux_json_add_text(json, "kind", mux_kind_name(value->input->kind));
        mux_json_add_text(json, "pins", value->input->pins);
        mux_json_add_text(json, "certainty", mux_certainty_name(value->input->certainty));
        mux_json_add_text(json, "from", value->input->from ? value->input->from->id : NULL);
    }
    mux_json_close(json, '}');
}

/* Adds the field's values to the JSON. For a long range of numbers, it adds only the lowest, the
 * highest, and the values that have names. */
static void add_values(GString *json, const MuxField *field)
{
    const bool is_long = field->n_values > 1U << MUX_MOST_LISTED_BITS;
    const size_t n_codes = field->width <= MUX_MOST_LISTED_BITS ? 1U << field->width : 0;
    g_autofree const MuxValue **decoded = g_new(const MuxValue *, n_codes + 1);
    for (uint32_t code = 0; code < n_codes; code++)
        decoded[code] = mux_field_decode(field, code);
    mux_json_open(json, "values", '{');
    size_t n = 0;
    for (; n < field->n_values; n++) {
        if (is_long && mux_field_get_nth_value(field, n)->is_number)
            break;
        add_value(json, field, mux_field_get_nth_value(field, n), decoded);
    }
    mux_json_close(json, '}');
    if (n == field->n_values)
        return;
    mux_json_open(json, "range", '{');
    mux_json_add_text(json, "first", mux_field_get_nth_value(field, n)->id);
    mux_json_add_text(json, "last", mux_field_get_nth_value(field, field->n_values - 1)->id);
    mux_json_add_int(json, "count", (int64_t)(field->n_values - n));
    mux_json_close(json, '}');
}

static void add_control_field_details(GString *json, const MuxChip *chip, const MuxField *field)
{
    g_autoptr(MuxState) state = mux_state_new(chip, MUX_SOURCE_POWER_ON);
    const MuxValue *power_on = mux_state_get_value(state, field);
    mux_json_add_text(json, "power_on", power_on ? power_on->id : NULL);
    mux_json_add_text(json, "route", field->block ? field->block->id : NULL);
    mux_json_add_flag(json, "any_of", field->is_set);
    mux_json_open(json, "blocked_by", '[');
    for (size_t i = 0; i < field->n_blockers; i++) {
        mux_json_open(json, NULL, '{');
        add_setting(json, "when", field->blockers[i].when);
        mux_json_add_text(json, "cause", field->blockers[i].why);
        add_setting(json, "fix", field->blockers[i].fix);
        if (field->blockers[i].unless.field)
            add_setting(json, "unless", field->blockers[i].unless);
        mux_json_close(json, '}');
    }
    mux_json_close(json, ']');
}

static void add_fields(GString *json, const MuxChip *chip, const GPtrArray *fields, bool status)
{
    mux_json_open(json, status ? "status" : "fields", '{');
    for (size_t i = 0; i < fields->len; i++) {
        const MuxField *field = fields->pdata[i];
        if (field->is_status != status)
            continue;
        mux_json_open(json, field->id, '{');
        mux_json_add_text(json, "label", field->label);
        mux_json_add_text(json, "help", field->help);
        mux_json_add_text(json, "pins", field->pins);
        mux_json_add_text(json, "certainty", mux_certainty_name(field->certainty));
        mux_json_add_text(json, "doubt", field->doubt);
        mux_json_add_int(json, "width", field->width);
        mux_field_add_position(json, field);
        if (!status)
            add_control_field_details(json, chip, field);
        add_values(json, field);
        mux_json_close(json, '}');
    }
    mux_json_close(json, '}');
}

static void add_parameters(GString *json, const MuxChip *chip)
{
    mux_json_open(json, "parameters", '{');
    for (size_t i = 0; i < chip->n_parameters; i++) {
        const MuxParameter *parameter = &chip->parameters[i];
        mux_json_open(json, parameter->id, '{');
        mux_json_add_text(json, "label", parameter->label);
        mux_json_add_text(json, "help", parameter->help);
        mux_json_add_text(json, "unit", parameter->unit);
        mux_json_add_real(json, "value", parameter->value);
        mux_json_add_real(json, "default", parameter->default_value);
        mux_json_add_flag(json, "given", parameter->is_given || parameter->is_local);
        mux_json_close(json, '}');
    }
    mux_json_close(json, '}');
}

static void add_volts(GString *json, const char *key, uint32_t mv)
{
    if (mv)
        mux_json_add_real(json, key, mv / 1e3);
    else
        mux_json_add_null(json, key);
}

static void add_bus_voltage(GString *json, const MuxChip *chip)
{
    mux_json_open(json, "bus_voltage", '{');
    add_volts(json, "high_from", chip->bus_voltage.high_from_mv);
    add_volts(json, "min", mux_chip_get_min_bus_mv(chip));
    add_volts(json, "max", chip->bus_voltage.max_mv);
    mux_json_add_flag(json, "translates", chip->bus_voltage.translates);
    mux_json_add_text(json, "doubt", chip->bus_voltage.doubt);
    mux_json_close(json, '}');
}

void mux_describe_add_detail(GString *json, const MuxChip *chip, const GPtrArray *fields)
{
    mux_json_add_text(json, "write", mux_chip_get_write_format_name(chip));
    mux_json_add_text(json, "doubt", chip->doubt);
    mux_json_add_text(json, "status_doubt", chip->status_doubt);
    add_bus_voltage(json, chip);
    mux_json_open(json, "registers", '[');
    if (!chip->is_plain) {
        for (size_t i = 0; i < chip->n_registers; i++) {
            if (chip->registers[i].kind != MUX_REGISTER_CONTROL || chip->registers[i].hidden)
                continue;
            mux_json_open(json, NULL, '{');
            if (chip->has_pages)
                mux_json_add_int(json, "page", chip->registers[i].page);
            mux_json_add_int(json, "number", chip->registers[i].number);
            mux_json_add_int(json, "power_on", chip->registers[i].power_on);
            mux_json_add_int(json, "width", chip->registers[i].width);
            mux_json_add_flag(json, "staged", chip->registers[i].needs_commit);
            mux_json_add_flag(json, "optional", chip->registers[i].optional);
            mux_json_close(json, '}');
        }
    }
    mux_json_close(json, ']');
    mux_json_open(json, "prohibited", '[');
    for (size_t i = 0; i < chip->n_prohibitions; i++) {
        mux_json_open(json, NULL, '{');
        mux_json_open(json, "when", '[');
        for (size_t k = 0; k < chip->prohibitions[i].n_settings; k++)
            add_setting(json, NULL, chip->prohibitions[i].settings[k]);
        mux_json_close(json, ']');
        mux_json_add_text(json, "cause", chip->prohibitions[i].why);
        mux_json_close(json, '}');
    }
    mux_json_close(json, ']');
    mux_json_open(json, "actions", '{');
    for (size_t i = 0; i < chip->n_actions; i++) {
        mux_json_open(json, chip->actions[i].id, '{');
        mux_json_add_text(json, "label", chip->actions[i].label);
        mux_json_add_text(json, "help", chip->actions[i].help);
        mux_json_close(json, '}');
    }
    mux_json_close(json, '}');
    add_parameters(json, chip);
    add_fields(json, chip, fields, false);
    add_fields(json, chip, fields, true);
}
