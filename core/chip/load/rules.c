/* What fields say of each other: blockers, prohibitions, quiet changes, and when a status holds. */
#include "chip/load/loader.h"

#define MAX_WAIT_US 10e6

static bool parse_setting(MuxLoader *loader, const MuxYaml *node, const char *text,
                          MuxSetting *setting)
{
    GError *cause = NULL;
    const bool parsed = mux_chip_parse_setting(loader->chip, text, setting, &cause);
    return mux_load_adopt(loader, node, cause) && parsed;
}

static bool read_setting(MuxLoader *loader, const MuxYaml *node, MuxSetting *setting)
{
    return mux_load_expect(loader, node, MUX_YAML_SCALAR) &&
           parse_setting(loader, node, node->text, setting);
}

static MuxSetting *read_settings(MuxLoader *loader, const MuxYaml *list, size_t *n)
{
    *n = mux_load_count(list);
    MuxSetting *settings = mux_load_alloc(loader, *n, sizeof(MuxSetting));
    for (size_t i = 0; i < *n && read_setting(loader, mux_load_item(list, i), &settings[i]); i++)
        for (size_t j = 0; j < i; j++)
            if (settings[j].field == settings[i].field)
                mux_load_fail(loader, list,
                              "%s is named twice, but has one value at a time\n"
                              "Write a rule for each value.",
                              settings[i].field->id);
    return settings;
}

static void read_blocker(MuxLoader *loader, const MuxYaml *node, const MuxField *route,
                         MuxBlocker *blocker)
{
    const MuxYaml *when = node;
    if (node->kind != MUX_YAML_SCALAR) {
        mux_load_keys(loader, node, MUX_WORDS("when", "why", "fix", "forces"));
        when = mux_load_need(loader, node, "when", "mute=on");
    }
    if (!read_setting(loader, when, &blocker->when))
        return;
    const MuxField *field = blocker->when.field;

    const MuxYaml *fix = mux_load_get(node, "fix");
    if (fix)
        read_setting(loader, fix, &blocker->fix);
    else if (field->n_values == 2)
        blocker->fix = (MuxSetting){ field, &field->values[blocker->when.value == field->values] };
    if (blocker->fix.field != field || blocker->fix.value == blocker->when.value)
        mux_load_fail(loader, node,
                      "nothing says what clears %s=%s\nAdd \"fix: %s=VALUE\", with another value.",
                      field->id, blocker->when.value->id, field->id);

    blocker->forces = mux_load_value_name(loader, mux_load_get(node, "forces"), route);
    blocker->why = mux_load_text(loader, node, "why");
    if (!blocker->why)
        blocker->why = mux_load_printf(loader, "%s is %s", field->id, blocker->when.value->id);
}

static void read_blockers(MuxLoader *loader, const MuxYaml *list, MuxField *field)
{
    if (list && !field->block)
        mux_load_fail(loader, list, "only a route can be blocked\nGive %s a \"route\".", field->id);
    field->n_blockers = mux_load_count(list);
    field->blockers = mux_load_alloc(loader, field->n_blockers, sizeof(MuxBlocker));
    for (size_t i = 0; i < field->n_blockers; i++)
        read_blocker(loader, mux_load_item(list, i), field, &field->blockers[i]);
}

static void read_prohibition(MuxLoader *loader, const MuxYaml *node, MuxProhibition *rule)
{
    const MuxChip *chip = loader->chip;
    mux_load_keys(loader, node, MUX_WORDS("when", "why"));
    rule->settings = read_settings(loader, mux_load_need(loader, node, "when", "[a=on, b=on]"),
                                   &rule->n_settings);
    rule->why = mux_load_text(loader, node, "why");
    if (!rule->why)
        rule->why = mux_load_printf(loader, "the datasheet prohibits it");
    if (loader->error)
        return;

    uint8_t bytes[MUX_MAX_REGISTERS];
    for (size_t i = 0; i < chip->n_registers; i++)
        bytes[i] = chip->registers[i].power_on;
    for (size_t i = 0; i < rule->n_settings; i++)
        if (mux_field_decode(rule->settings[i].field, bytes) != rule->settings[i].value)
            return;
    mux_load_fail(loader, node,
                  "this prohibits the power-on state\nCorrect the rule or the power-on values.");
}

static uint32_t read_wait(MuxLoader *loader, const MuxYaml *node)
{
    static const struct {
        const char *name;
        double us;
    } units[] = { { "us", 1 }, { "µs", 1 }, { "ms", 1e3 }, { "s", 1e6 } };
    if (!mux_load_expect(loader, node, MUX_YAML_SCALAR))
        return 0;
    char *unit;
    const double amount = g_ascii_strtod(node->text, &unit);
    for (size_t i = 0; unit != node->text && i < G_N_ELEMENTS(units); i++)
        if (g_ascii_strcasecmp(unit + strspn(unit, " "), units[i].name) == 0 && amount >= 0 &&
            amount * units[i].us <= MAX_WAIT_US)
            return (uint32_t)(amount * units[i].us);
    mux_load_fail(loader, node, "\"%s\" is not a wait\nGive up to 10 s, with its unit: 25 ms.",
                  node->text);
    return 0;
}

static void read_quiet_change(MuxLoader *loader, const MuxYaml *node, MuxQuietChange *rule)
{
    mux_load_keys(loader, node, MUX_WORDS("field", "when", "through", "wait"));
    rule->field = mux_load_field_name(loader, mux_load_need(loader, node, "field", "audio"));
    rule->when = read_settings(loader, mux_load_get(node, "when"), &rule->n_when);
    rule->wait_us = read_wait(loader, mux_load_get(node, "wait"));
    if (read_setting(loader, mux_load_need(loader, node, "through", "mute=on"), &rule->through) &&
        rule->through.field == rule->field)
        mux_load_fail(loader, node,
                      "a field cannot be changed through itself\n"
                      "Name under \"through\" the setting that mutes it.");
}

/* "FIELD=VALUE" or "FIELD!=VALUE" */
static void read_validity(MuxLoader *loader, const MuxYaml *node, MuxField *field)
{
    const MuxYaml *when = mux_load_get(node, "valid_when");
    if (!mux_load_expect(loader, when, MUX_YAML_SCALAR))
        return;
    g_autoptr(GString) text = g_string_new(when->text);
    field->valid_negated = g_string_replace(text, "!=", "=", 1) > 0;
    if (!parse_setting(loader, when, text->str, &field->valid))
        return;
    field->invalid_why = mux_load_text(loader, node, "invalid_why");
    if (!field->invalid_why)
        field->invalid_why =
            mux_load_printf(loader, "%s is %s%s", field->valid.field->id,
                            field->valid_negated ? "" : "not ", field->valid.value->id);
}

static void read_following(MuxLoader *loader, const MuxYaml *node, MuxField *field)
{
    const MuxYaml *follows = mux_load_get(node, "follows");
    field->follows = mux_load_field_name(loader, follows);
    if (!field->follows)
        return;
    if (!field->follows->block)
        mux_load_fail(loader, follows, "%s is not a route\nName the route whose input %s reports.",
                      field->follows->id, field->id);
    const MuxYaml *signal = mux_load_need(loader, node, "signal", "aspect");
    if (mux_load_expect(loader, signal, MUX_YAML_SCALAR))
        field->signal = mux_load_id(loader, signal, signal->text);
}

bool mux_load_rules(MuxLoader *loader)
{
    MuxChip *chip = loader->chip;
    for (size_t i = 0; i < chip->n_fields; i++)
        read_blockers(loader, mux_load_get(loader->fields->items[i], "blocked_by"),
                      &chip->fields[i]);
    for (size_t i = 0; i < chip->n_status_fields; i++) {
        read_validity(loader, loader->status_fields->items[i], &chip->status_fields[i]);
        read_following(loader, loader->status_fields->items[i], &chip->status_fields[i]);
    }

    const MuxYaml *list = mux_load_get(loader->root, "prohibited");
    chip->n_prohibitions = mux_load_count(list);
    chip->prohibitions = mux_load_alloc(loader, chip->n_prohibitions, sizeof(MuxProhibition));
    for (size_t i = 0; i < chip->n_prohibitions; i++)
        read_prohibition(loader, mux_load_item(list, i), &chip->prohibitions[i]);

    list = mux_load_get(loader->root, "quiet_changes");
    chip->n_quiet_changes = mux_load_count(list);
    chip->quiet_changes = mux_load_alloc(loader, chip->n_quiet_changes, sizeof(MuxQuietChange));
    for (size_t i = 0; i < chip->n_quiet_changes; i++)
        read_quiet_change(loader, mux_load_item(list, i), &chip->quiet_changes[i]);
    return !loader->error;
}
