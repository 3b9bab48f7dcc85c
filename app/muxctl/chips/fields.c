#include "fields.h"

#include "base/words.h"
#include "chip/blocked.h"

#include <stdio.h>

static bool is_known(const MuxState *state, const MuxField *field)
{
    return mux_state_get_source(state, field) != MUX_SOURCE_UNKNOWN;
}

static bool is_in_optional_register_never_written(MuxView view, const MuxField *field)
{
    return !view.typed_in && !field->is_status && !mux_state_uses_optional_registers(view.state) &&
           view.chip->registers[field->indexes[0]].optional;
}

static bool is_field_in_prohibition(const MuxProhibition *rule, const MuxState *state,
                                    const MuxField *field)
{
    bool involved = false;
    for (size_t i = 0; i < rule->n_settings; i++) {
        if (mux_state_is_setting_in_force(state, rule->settings[i]) != MUX_YES)
            return false;
        involved = involved || rule->settings[i].field == field;
    }
    return involved;
}

/* Returns why the control field's present value is prohibited, or NULL. */
static char *describe_prohibition(MuxView view, const MuxField *field)
{
    if (field->is_status || !is_known(view.state, field))
        return NULL;
    if (!mux_state_get_value(view.state, field))
        return g_strdup_printf("code %u is prohibited: %s", mux_state_get_code(view.state, field),
                               field->prohibited_why);
    for (size_t i = 0; i < view.chip->n_prohibitions; i++)
        if (is_field_in_prohibition(&view.chip->prohibitions[i], view.state, field))
            return mux_prohibition_describe(&view.chip->prohibitions[i]);
    return NULL;
}

/* Returns the input that really reaches the output, or NULL if that is not known. */
static const MuxValue *find_input_that_reaches_output(const MuxRoute *route)
{
    for (size_t i = 0; i < route->n_blockers; i++)
        if (route->blockers[i]->forces)
            return route->blockers[i]->forces;
    const MuxValue *last = route->chain[route->length - 1].value;
    const bool is_route = route->chain[route->length - 1].field->block != NULL;
    return last && is_route && !(last->input && last->input->from) ? last : NULL;
}

static void append_route(GString *line, const MuxState *state, const MuxField *field)
{
    MuxRoute route;
    mux_route_trace(field, state, &route);
    const MuxValue *real = find_input_that_reaches_output(&route);
    if (real != route.chain[0].value)
        g_string_append_printf(line, "; carries %s", real ? real->label : "an unknown input");
    for (size_t i = 1; i < route.length; i++) {
        g_autofree char *value = mux_field_format_value(state, route.chain[i].field);
        g_string_append_printf(line, "%s %s=%s", i == 1 ? " through" : "", route.chain[i].field->id,
                               value);
    }
    if (!route.n_blockers)
        return;
    g_autofree char *causes = mux_route_describe_why_blocked(&route);
    g_autofree char *fixes = mux_route_describe_fixes(&route);
    g_string_append_printf(line, "; blocked (%s), add %s", causes, fixes);
}

/* Appends the label of the field's value, and how that value is known. */
static void append_value(GString *line, MuxView view, const MuxField *field, const MuxValue *value)
{
    if (value)
        g_string_append_printf(line, ": %s%s", value->label, value->alarm ? "; ALARM" : "");
    else if (field->is_status && is_known(view.state, field))
        g_string_append(line, "; unlisted code");
    if (!view.typed_in && !field->is_status)
        g_string_append_printf(line, "; %s",
                               mux_source_name(mux_state_get_source(view.state, field)));
    const MuxValue *uncommitted = mux_state_get_uncommitted(view.state, field);
    if (uncommitted)
        g_string_append_printf(line, "; %s is staged, and not in force", uncommitted->id);
}

void mux_field_print(MuxView view, const MuxField *field, const char *extra)
{
    const MuxValue *value = mux_state_get_value(view.state, field);
    g_autofree char *word = mux_field_format_value(view.state, field);
    g_autoptr(GString) line = g_string_new(NULL);
    g_string_printf(line, "%s=%s # %s", field->id, word, field->label);
    append_value(line, view, field, value);
    if (is_in_optional_register_never_written(view, field))
        g_string_append(line, MUX_REMARK_LEFT_ALONE);

    const MuxCertainty certainty = mux_field_get_certainty(field, value);
    if (certainty != MUX_CERTAINTY_DOCUMENTED)
        g_string_append_printf(line, "; %s%s", certainty == MUX_CERTAINTY_UNKNOWN ? "meaning " : "",
                               mux_certainty_name(certainty));
    if (!mux_state_status_is_valid(view.state, field))
        g_string_append_printf(line, "; not valid: %s", field->invalid_why);
    g_autofree char *prohibition = describe_prohibition(view, field);
    if (prohibition)
        g_string_append_printf(line, "; %s", prohibition);
    if (field->block)
        append_route(line, view.state, field);
    if (extra)
        g_string_append_printf(line, "; %s", extra);
    puts(g_strdelimit(line->str, "\n", ' '));
}

static void add_route(GString *json, const MuxState *state, const MuxField *field)
{
    MuxRoute route;
    mux_route_trace(field, state, &route);
    const MuxValue *real = find_input_that_reaches_output(&route);
    mux_json_add_text(json, "carries", real ? real->id : NULL);
    mux_json_open(json, "through", '[');
    for (size_t i = 1; i < route.length; i++)
        mux_json_add_text(json, NULL, route.chain[i].field->id);
    mux_json_close(json, ']');
    mux_json_open(json, "blocked", '[');
    for (size_t i = 0; i < route.n_blockers; i++) {
        const MuxBlocker *blocker = route.blockers[i];
        g_autofree char *fix = mux_setting_format(blocker->fix);
        mux_json_open(json, NULL, '{');
        mux_json_add_text(json, "cause", blocker->why);
        mux_json_add_text(json, "fix", fix);
        mux_json_close(json, '}');
    }
    mux_json_close(json, ']');
}

static void add_field(GString *json, MuxView view, const MuxField *field)
{
    const MuxValue *value = mux_state_get_value(view.state, field);
    mux_json_open(json, field->id, '{');
    mux_json_add_text(json, "value", value ? value->id : NULL);
    if (is_known(view.state, field))
        mux_json_add_int(json, "code", mux_state_get_code(view.state, field));
    else
        mux_json_add_null(json, "code");
    if (value && value->is_number)
        mux_json_add_real(json, "amount", value->amount);
    mux_json_add_text(json, "label", field->label);
    mux_json_add_text(json, "value_label", value ? value->label : NULL);
    if (!view.typed_in)
        mux_json_add_text(json, "source", mux_source_name(mux_state_get_source(view.state, field)));
    mux_json_add_text(json, "certainty", mux_certainty_name(mux_field_get_certainty(field, value)));
    if (field->is_status) {
        mux_json_add_flag(json, "alarm", value && value->alarm);
        mux_json_add_flag(json, "valid", mux_state_status_is_valid(view.state, field));
    } else {
        g_autofree char *prohibition = describe_prohibition(view, field);
        const MuxValue *staged = mux_state_get_uncommitted(view.state, field);
        mux_json_add_text(json, "prohibited", prohibition);
        if (view.chip->registers[field->indexes[0]].needs_commit)
            mux_json_add_text(json, "staged", staged ? staged->id : NULL);
        if (!view.typed_in)
            mux_json_add_flag(json, "left_alone",
                              is_in_optional_register_never_written(view, field));
    }
    if (field->block)
        add_route(json, view.state, field);
    mux_json_close(json, '}');
}

char *mux_describe_pin_that_disables_device(const MuxDevice *device)
{
    if (!device->held_by)
        return NULL;
    return g_strdup_printf("held %s by the pin %s", device->is_unpowered ? "off" : "in reset",
                           device->held_by);
}

void mux_tell_if_held_by_pin(const MuxDevice *device)
{
    g_autofree char *hold = mux_describe_pin_that_disables_device(device);
    if (hold)
        mux_cli_print_message("%s is %s, so it was not read and passes no signal\n"
                              "To turn the chip on: muxctl pin %s=%s",
                              device->name, hold, device->held_by,
                              device->is_unpowered ? "on" : "off");
}

void mux_json_begin_chip(GString *json, const MuxChip *chip, int address)
{
    mux_json_open(json, NULL, '{');
    mux_json_add_text(json, "chip", chip->id);
    if (address >= 0)
        mux_json_add_int(json, "address", address);
}

void mux_json_begin_device_identity(GString *json, const MuxDevice *device)
{
    mux_json_begin_chip(json, device->chip, device->path.address);
    g_autofree char *path = mux_path_format(&device->path);
    mux_json_add_text(json, "name", device->is_named ? device->name : NULL);
    mux_json_add_text(json, "path", path);
    if (device->held_by) {
        mux_json_add_text(json, "held", device->is_unpowered ? "off" : "reset");
        mux_json_add_text(json, "held_by", device->held_by);
    }
}

GString *mux_json_begin_device(const MuxCli *cli, const MuxDevice *device)
{
    GString *json = g_string_new(NULL);
    mux_json_begin_device_identity(json, device);
    mux_json_add_text(json, "adapter", mux_bench_get_info(cli->bench)->id);
    return json;
}

void mux_fields_show(GString *json, MuxView view, const GPtrArray *fields)
{
    if (!json) {
        for (size_t i = 0; i < fields->len; i++)
            mux_field_print(view, fields->pdata[i], NULL);
        return;
    }
    mux_json_open(json, "fields", '{');
    /* The user may name a field twice, but a JSON object must not have the same key twice. */
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    for (size_t i = 0; i < fields->len; i++)
        if (g_hash_table_add(seen, fields->pdata[i]))
            add_field(json, view, fields->pdata[i]);
    mux_json_close(json, '}');
}

static void add_field_once(GPtrArray *fields, GHashTable *seen, const MuxField *field)
{
    if (g_hash_table_add(seen, (void *)field))
        g_ptr_array_add(fields, (void *)field);
}

GPtrArray *mux_fields_list_affected(MuxView after, const MuxPatch *patch, const char *const *words)
{
    GPtrArray *fields = g_ptr_array_new();
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    for (MuxSetting setting; *words; words++)
        if (mux_chip_parse_setting(after.chip, *words, &setting, NULL))
            add_field_once(fields, seen, setting.field);
    for (size_t i = 0; i < mux_patch_count(patch); i++)
        add_field_once(fields, seen, mux_patch_nth(patch, i).field);
    for (size_t i = 0; i < after.chip->n_fields; i++)
        if (mux_patch_affects_route(patch, &after.chip->fields[i]))
            add_field_once(fields, seen, &after.chip->fields[i]);
    return fields;
}

GPtrArray *mux_fields_to_ptr_array(const MuxField *fields, size_t count)
{
    GPtrArray *list = g_ptr_array_new();
    for (size_t i = 0; i < count; i++)
        g_ptr_array_add(list, (void *)&fields[i]);
    return list;
}

const MuxField *mux_fields_find_control_or_status(const MuxChip *chip, const char *id,
                                                  GError **error)
{
    g_autoptr(GPtrArray) ids = g_ptr_array_new_null_terminated(0, NULL, TRUE);
    const MuxField *field = mux_chip_find_status_field(chip, id, NULL);
    field = field ? field : mux_chip_find_field(chip, id, NULL);
    if (field || chip->is_plain)
        return field ? field : mux_chip_find_field(chip, id, error);
    for (size_t i = 0; i < chip->n_status_fields; i++)
        g_ptr_array_add(ids, chip->status_fields[i].id);
    for (size_t i = 0; i < chip->n_fields; i++)
        g_ptr_array_add(ids, chip->fields[i].id);
    g_autofree char *hint = mux_suggest_similar_words(id, (const char *const *)ids->pdata);
    mux_fail(error, MUX_ERROR_INPUT, "%s has no field or signal \"%s\"\n%s", chip->id, id, hint);
    return NULL;
}
