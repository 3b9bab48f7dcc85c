/* Loads the rules between fields: blockers, prohibitions, write order, and when a status is
 * valid. */
#include "chip/load/loader.h"

#include "chip/route.h"
#include "chip/safety.h"
#include "chip/state-private.h"
#include "chip/wire.h"

/* Reads a set of settings that must all be in force. */
static MuxSetting *read_conditions(MuxLoader *loader, const MuxYaml *list, size_t *n)
{
    MuxSetting *settings = mux_loader_read_settings(loader, list, n);
    for (size_t i = 0; i < *n; i++) {
        if (loader->error)
            break;
        for (size_t j = 0; j < i; j++)
            if (settings[j].field == settings[i].field &&
                (settings[j].op == MUX_SET || settings[i].op == MUX_SET))
                mux_loader_fail(
                    loader, list,
                    "this rule names the field %s twice, but a field has only one value at a time\n"
                    "Write a separate rule for each value.",
                    settings[i].field->id);
    }
    return settings;
}

/* If the setting's field has exactly two values, returns the one that the setting does not have. */
static MuxSetting find_opposite_value(MuxSetting setting)
{
    const MuxField *field = setting.field;
    if (setting.op != MUX_SET)
        return (MuxSetting){ .field = field,
                             .value = setting.value,
                             .op = setting.op == MUX_ADD ? MUX_REMOVE : MUX_ADD };
    if (field->n_values != 2)
        return (MuxSetting){ 0 };
    return (MuxSetting){ .field = field,
                         .value = mux_field_get_nth_value(
                             field, !mux_field_get_index_of_value(field, setting.value)) };
}

static void read_blocker(MuxLoader *loader, const MuxYaml *node, const MuxField *route,
                         MuxBlocker *blocker)
{
    const MuxYaml *when = node;
    if (node->kind != MUX_YAML_SCALAR) {
        mux_loader_check_keys(
            loader, node,
            MUX_WORDS("when", "why", "fix", "forces", "+input", "+passes_on", "+unless"));
        when = mux_loader_get_required_node(loader, node, "when", "mute=on");
    }
    if (!mux_loader_read_setting(loader, when, &blocker->when))
        return;
    const MuxField *field = blocker->when.field;
    g_autofree char *text = mux_setting_format(blocker->when);

    blocker->fix = find_opposite_value(blocker->when);
    mux_loader_read_setting(loader, mux_loader_get_node(node, "fix"), &blocker->fix);
    if (blocker->fix.field != field ||
        (blocker->fix.value == blocker->when.value && blocker->fix.op == blocker->when.op))
        mux_loader_fail(
            loader, node,
            "the description does not say how to clear the blocker %s\n"
            "Add \"fix: %s=VALUE\" to the blocker, with a value that does not block the route.",
            text, field->id);

    mux_loader_read_setting(loader, mux_loader_get_node(node, "unless"), &blocker->unless);
    const MuxYaml *input = mux_loader_get_node(node, "input");
    if (mux_loader_expect_node_kind(loader, input, MUX_YAML_SCALAR)) {
        GError *cause = NULL;
        const MuxCrosspoint *crosspoint = mux_route_parse_crosspoint(route, input->text, &cause);
        mux_loader_record_error(loader, input, cause);
        blocker->input = crosspoint ? crosspoint->input : NULL;
    }
    blocker->passes_on = mux_loader_read_flag(loader, node, "passes_on");
    blocker->forces =
        mux_loader_find_named_value(loader, mux_loader_get_node(node, "forces"), route);
    blocker->why = mux_loader_get_text(loader, node, "why");
    if (!blocker->why && blocker->when.op == MUX_SET)
        blocker->why = mux_loader_printf(loader, "%s is %s", field->id, blocker->when.value->id);
    else if (!blocker->why)
        blocker->why = mux_loader_printf(loader, "%s %s %s", field->id,
                                         blocker->when.op == MUX_ADD ? "has" : "lacks",
                                         blocker->when.value->id);
}

static void read_blockers(MuxLoader *loader, const MuxYaml *list, MuxField *field)
{
    if (!list)
        return;
    if (!field->block) {
        mux_loader_fail(loader, list,
                        "only a route can have blockers\n"
                        "Give the field %s a \"route\".",
                        field->id);
        return;
    }
    field->n_blockers = mux_loader_count_items(list);
    field->blockers = mux_loader_alloc(loader, field->n_blockers, sizeof(MuxBlocker));
    for (size_t i = 0; i < field->n_blockers; i++) {
        read_blocker(loader, mux_loader_get_item(list, i), field, &field->blockers[i]);
        mux_loader_move_error_to_mistakes(loader);
    }
}

/* Whether the route uses break-before-make when its description does not say. An any-of-N route
 * does, unless one commit changes all of its registers at once. */
static bool is_break_before_make_by_default(const MuxChip *chip, const MuxField *field)
{
    if (!field->is_set)
        return false;
    for (size_t i = 0; i < field->n_indexes; i++)
        if (!chip->registers[field->indexes[i]].needs_commit)
            return true;
    return false;
}

/* Whether all of the field's bits change at once: they are in one register, or one commit covers
 * all their registers. */
static bool field_changes_atomically(const MuxLoader *loader, const MuxField *field)
{
    const MuxRegisterRules *rules = loader->rules->registers;
    for (size_t i = 1; i < field->n_indexes; i++) {
        const MuxCommit *commit = rules[field->indexes[i]].commit;
        if (!commit || commit != rules[field->indexes[0]].commit)
            return false;
    }
    return true;
}

/* Reads the field's key "break_first". Its value is "true", "false", or a time to wait. */
static void read_break_before_make_rule(MuxLoader *loader, const MuxYaml *node,
                                        const MuxField *field)
{
    const MuxYaml *given = mux_loader_get_node(node, "break_first");
    const bool waits = given && given->text && g_ascii_isdigit(given->text[0]);
    const bool breaks = given ? waits || mux_loader_read_flag(loader, node, "break_first")
                              : is_break_before_make_by_default(loader->chip, field);
    if (!breaks)
        return;
    if (!mux_route_get_off_setting(field).field)
        mux_loader_fail(loader, given,
                        "%s has no value that disconnects all its inputs\n"
                        "\"break_first\" needs a route with the value none, off or mute.",
                        field->id);
    if (!field->is_set && !field_changes_atomically(loader, field))
        mux_loader_fail(loader, given,
                        "the route %s has bits in several registers, so it may select wrong inputs "
                        "during a change\n"
                        "Remove \"break_first\". Instead, add a rule under \"quiet_changes\" that "
                        "turns the output off during the change.",
                        field->id);
    loader->rules->break_firsts[loader->rules->n_break_firsts++] =
        (MuxBreakFirst){ .route = field,
                         .wait_us = waits ? mux_loader_read_duration_us(loader, given) : 0 };
}

static bool have_same_pins(const MuxField *a, const MuxField *b)
{
    bool same = a->is_set && b->is_set && a->n_crosspoints == b->n_crosspoints;
    for (size_t i = 0; i < a->n_crosspoints; i++) {
        if (!same)
            break;
        same = a->crosspoints[i].input == b->crosspoints[i].input;
    }
    return same;
}

/* A port of an expander has two fields: its pins' levels and their directions. Both together decide
 * whether a pin is high. So if either field has a `break_first` rule, this replaces it with one
 * rule for the whole port. */
static void merge_break_before_make_rules_of_port(MuxRules *rules, MuxPort *port)
{
    size_t kept = 0;
    for (size_t i = 0; i < rules->n_break_firsts; i++) {
        const MuxBreakFirst rule = rules->break_firsts[i];
        if (rule.route == port->levels || rule.route == port->outputs) {
            port->breaks_first = port->breaks_first || rule.route == port->levels || rule.wait_us;
            port->wait_us = MAX(port->wait_us, rule.wait_us);
        } else {
            rules->break_firsts[kept++] = rule;
        }
    }
    rules->n_break_firsts = kept;
}

static void read_which_field_reports_pin(MuxLoader *loader, const MuxYaml *node, MuxPort *port)
{
    mux_loader_check_keys(loader, node, MUX_WORDS("pin", "field", "inverted_when"));
    const MuxYaml *pin = mux_loader_get_required_node(loader, node, "pin", "p0");
    const MuxField *field = mux_loader_find_named_field(
        loader, mux_loader_get_required_node(loader, node, "field", "p0_level"), true);
    if (!field || !mux_loader_expect_node_kind(loader, pin, MUX_YAML_SCALAR))
        return;
    GError *cause = NULL;
    const MuxCrosspoint *crosspoint = mux_route_parse_crosspoint(port->levels, pin->text, &cause);
    if (!mux_loader_record_error(loader, pin, cause))
        return;
    MuxPinReading *reading = &port->readings[crosspoint - port->levels->crosspoints];
    if (reading->field)
        mux_loader_fail(loader, node,
                        "the pin %s already has a status field that reads it\n"
                        "Remove one of the two entries.",
                        pin->text);
    if (field->width != 1)
        mux_loader_fail(loader, node,
                        "%s has %u bits, so it cannot be the level of one pin\n"
                        "Name a status field of one bit.",
                        field->id, field->width);
    reading->field = field;
    const MuxYaml *inversion = mux_loader_get_node(node, "inverted_when");
    if (inversion)
        mux_loader_read_setting(loader, inversion, &reading->inverted_when);
}

static void read_port(MuxLoader *loader, const MuxYaml *node)
{
    MuxRules *rules = loader->rules;
    mux_loader_check_keys(loader, node, MUX_WORDS("levels", "outputs", "readings"));
    MuxPort port = { 0 };
    port.levels = mux_loader_find_named_field(
        loader, mux_loader_get_required_node(loader, node, "levels", "high"), false);
    port.outputs = mux_loader_find_named_field(
        loader, mux_loader_get_required_node(loader, node, "outputs", "outputs"), false);
    if (!port.levels || !port.outputs)
        return;
    if (port.levels == port.outputs || !have_same_pins(port.levels, port.outputs)) {
        mux_loader_fail(
            loader, node,
            "the fields %s and %s cannot be the \"levels\" and the \"outputs\" of one port\n"
            "Name two different fields. Both must have the same \"route\", and the same pins "
            "under \"any_of\".",
            port.levels->id, port.outputs->id);
        return;
    }
    if (mux_rules_find_port(rules, port.levels) || mux_rules_find_port(rules, port.outputs)) {
        mux_loader_fail(loader, node,
                        "%s or %s is in another port already\nName each field in one port only.",
                        port.levels->id, port.outputs->id);
        return;
    }
    port.readings = mux_loader_alloc(loader, port.levels->n_crosspoints, sizeof(MuxPinReading));
    const MuxYaml *readings = mux_loader_get_node(node, "readings");
    for (size_t i = 0; i < mux_loader_count_items(readings); i++)
        read_which_field_reports_pin(loader, mux_loader_get_item(readings, i), &port);
    merge_break_before_make_rules_of_port(rules, &port);
    rules->ports[rules->n_ports++] = port;
}

static void read_ports(MuxLoader *loader)
{
    const MuxYaml *list = mux_loader_get_node(loader->root, "ports");
    loader->rules->ports = mux_loader_alloc(loader, mux_loader_count_items(list), sizeof(MuxPort));
    for (size_t i = 0; i < mux_loader_count_items(list); i++) {
        read_port(loader, mux_loader_get_item(list, i));
        mux_loader_move_error_to_mistakes(loader);
    }
}

static void read_prohibition(MuxLoader *loader, const MuxYaml *node, MuxProhibition *rule)
{
    mux_loader_check_keys(loader, node, MUX_WORDS("when", "why"));
    rule->settings =
        read_conditions(loader, mux_loader_get_required_node(loader, node, "when", "[a=on, b=on]"),
                        &rule->n_settings);
    rule->why = mux_loader_get_text(loader, node, "why");
    if (!rule->why)
        rule->why = mux_loader_printf(loader, "the datasheet prohibits it");
    g_autoptr(MuxState) power_on = mux_state_new(loader->chip, MUX_SOURCE_POWER_ON);
    for (size_t i = 0; i < rule->n_settings; i++)
        if (!mux_state_has_setting(power_on, rule->settings[i]))
            return;
    mux_loader_fail(loader, node,
                    "this rule would prohibit the chip's own power-on state\n"
                    "Correct the rule or the power-on values.");
}

static void read_mute_during_change_rule(MuxLoader *loader, const MuxYaml *node,
                                         MuxQuietChange *rule)
{
    mux_loader_check_keys(loader, node, MUX_WORDS("field", "+to", "when", "through", "wait"));
    rule->field = mux_loader_find_named_field(
        loader, mux_loader_get_required_node(loader, node, "field", "audio"), false);
    rule->to = mux_loader_find_named_value(loader, mux_loader_get_node(node, "to"), rule->field);
    rule->when = read_conditions(loader, mux_loader_get_node(node, "when"), &rule->n_when);
    rule->wait_us = mux_loader_read_duration_us(loader, mux_loader_get_node(node, "wait"));
    if (mux_loader_read_setting(loader,
                                mux_loader_get_required_node(loader, node, "through", "mute=on"),
                                &rule->through) &&
        rule->through.field == rule->field)
        mux_loader_fail(loader, node,
                        "\"through\" and \"field\" name the same field\n"
                        "Under \"through\", give a setting of another field that mutes the output "
                        "while \"field\" changes.");
    if (!loader->error && loader->format > 1 && rule->field && rule->through.field &&
        mux_field_is_in_optional_register(rule->through.field) &&
        !mux_field_is_in_optional_register(rule->field))
        mux_loader_fail(loader, node,
                        "the field %s is in an optional register, so muxbench might not write it "
                        "when %s changes\n"
                        "Remove \"optional\" from that register.",
                        rule->through.field->id, rule->field->id);
}

/* Reads the condition under which a status field is valid: "FIELD=VALUE" or "FIELD!=VALUE". */
static void read_valid_when_condition(MuxLoader *loader, const MuxYaml *node, MuxField *field)
{
    const MuxYaml *when = mux_loader_get_node(node, "valid_when");
    if (!mux_loader_expect_node_kind(loader, when, MUX_YAML_SCALAR))
        return;
    g_autoptr(GString) text = g_string_new(when->text);
    field->valid_negated = g_string_replace(text, "!=", "=", 1) > 0;
    if (!mux_loader_parse_setting(loader, when, text->str, &field->valid))
        return;
    field->invalid_why = mux_loader_get_text(loader, node, "invalid_why");
    if (!field->invalid_why && field->valid.op != MUX_SET)
        field->invalid_why = mux_loader_printf(loader, "it needs %s", when->text);
    else if (!field->invalid_why)
        field->invalid_why =
            mux_loader_printf(loader, "%s is %s%s", field->valid.field->id,
                              field->valid_negated ? "" : "not ", field->valid.value->id);
}

static void read_route_that_status_reports_on(MuxLoader *loader, const MuxYaml *node,
                                              MuxField *field)
{
    const MuxYaml *follows = mux_loader_get_node(node, "follows");
    field->follows = mux_loader_find_named_field(loader, follows, false);
    if (!field->follows)
        return;
    if (!field->follows->block || field->follows->is_set)
        mux_loader_fail(loader, follows,
                        "\"follows\" must name a one-of-N route, and %s is not one\n"
                        "Name the route whose selected input the status field %s reports on.",
                        field->follows->id, field->id);
    const MuxYaml *signal = mux_loader_get_required_node(loader, node, "signal", "aspect");
    if (mux_loader_expect_node_kind(loader, signal, MUX_YAML_SCALAR))
        field->signal = mux_loader_read_id(loader, signal, signal->text);
}

/* Reads which control field a status field mirrors. The text is "FIELD" or "FIELD=VALUE". */
static void read_setting_that_status_mirrors(MuxLoader *loader, const MuxYaml *node,
                                             MuxField *field)
{
    if (node && node->text && strchr(node->text, '='))
        mux_loader_read_setting(loader, node, &field->mirrors);
    else
        field->mirrors.field = mux_loader_find_named_field(loader, node, false);
}

static void read_channels(MuxLoader *loader)
{
    const MuxYaml *node = mux_loader_get_node(loader->root, "channels");
    const MuxField *route = loader->chip->channels =
        mux_loader_find_named_field(loader, node, false);
    if (route && !mux_route_get_off_setting(route).field)
        mux_loader_fail(loader, node,
                        "%s has no value that disconnects all its channels\n"
                        "A bus switch's \"channels\" must name a route that has \"any_of\", or "
                        "that has the value none.",
                        route->id);
}

static void read_register_write_order(MuxLoader *loader)
{
    MuxRegisterRules *rules = loader->rules->registers;
    for (size_t i = 0; i < loader->chip->n_registers; i++)
        rules[i].rank = !rules[i].commit               ? MUX_RANK_PLAIN
                        : loader->rules->sources_first ? MUX_RANK_FIRST
                                                       : MUX_RANK_NEEDS_COMMIT;
    const MuxYaml *list = mux_loader_get_node(loader->root, "write_last");
    for (size_t n = 0; n < MIN(mux_loader_count_items(list), MUX_MAX_FIELDS); n++) {
        const MuxField *field =
            mux_loader_find_named_field(loader, mux_loader_get_item(list, n), false);
        if (field) {
            for (size_t i = 0, first; i < field->n_indexes; i++) {
                rules[field->indexes[i]].rank = (uint16_t)(MUX_RANK_LAST + n);
                if (mux_wire_get_registers_written_together(loader->chip, field->indexes[i],
                                                            &first) > field->indexes[i] + 1U)
                    mux_loader_fail(
                        loader, mux_loader_get_item(list, n),
                        "a block write always sends its bytes in order, so %s cannot be "
                        "written last\n"
                        "Remove the field from this list. To make a change in several "
                        "steps, use \"quiet_changes\".",
                        field->id);
            }
        }
        mux_loader_move_error_to_mistakes(loader);
    }
}

/* Converts "90 95", "0x90 0x95" or "w2@0x4b 0x90 0x95" to "90 95". */
static char *read_hex_bytes_as_text(MuxLoader *loader, const MuxYaml *node)
{
    if (!mux_loader_expect_node_kind(loader, node, MUX_YAML_SCALAR))
        return NULL;
    g_auto(GStrv) words = g_strsplit(node->text, " ", -1);
    g_autoptr(GString) bytes = g_string_new(NULL);
    for (size_t i = 0; words[i]; i++) {
        const char *digits = words[i] + (g_ascii_strncasecmp(words[i], "0x", 2) == 0 ? 2 : 0);
        guint64 byte = 0;
        if (!*words[i] || (i == 0 && g_ascii_tolower(words[i][0]) == 'w'))
            continue;
        if (!g_ascii_string_to_unsigned(digits, 16, 0, UINT8_MAX, &byte, NULL))
            mux_loader_fail(loader, node,
                            "\"%s\" is not a byte\nWrite each transaction as \"90 95\" or "
                            "\"w2@0x4b 0x90 0x95\", in hexadecimal.",
                            words[i]);
        g_string_append_printf(bytes, "%s%02x", bytes->len ? " " : "", (unsigned)byte);
    }
    return mux_loader_strdup(loader, bytes->str);
}

static void read_example(MuxLoader *loader, const MuxYaml *node, MuxExample *example)
{
    mux_loader_check_keys(loader, node, MUX_WORDS("from", "set", "action", "writes"));
    const MuxYaml *action = mux_loader_get_node(node, "action");
    example->line = node->line;
    example->before =
        mux_loader_read_settings(loader, mux_loader_get_node(node, "from"), &example->n_before);
    if (!action)
        example->settings = mux_loader_read_settings(
            loader, mux_loader_get_required_node(loader, node, "set", "[out=in1]"),
            &example->n_settings);
    if (action && mux_loader_expect_node_kind(loader, action, MUX_YAML_SCALAR) &&
        mux_loader_check_id_had_no_mistake(loader, action->text)) {
        GError *cause = NULL;
        example->action = mux_chip_find_action(loader->chip, action->text, &cause);
        mux_loader_record_error(loader, action, cause);
    }
    if (action && mux_loader_get_node(node, "set"))
        mux_loader_fail(loader, action,
                        "an example can have \"set\" or \"action\", but not both\n"
                        "Split it into two examples.");
    const MuxYaml *writes = mux_loader_get_required_node(loader, node, "writes", "[06 18]");
    example->n_writes = mux_loader_count_items(writes);
    example->writes = mux_loader_alloc(loader, example->n_writes, sizeof(char *));
    for (size_t i = 0; i < example->n_writes; i++)
        example->writes[i] = read_hex_bytes_as_text(loader, mux_loader_get_item(writes, i));
}

/* Whether an ordinary write of fields can have the same bytes as the action, and so start it by
 * accident. */
static bool can_field_write_trigger_action(const MuxChip *chip, const MuxTrigger *trigger)
{
    const MuxRegisterWrite *write = trigger->writes;
    const MuxRegister *reg = &chip->registers[write->index];
    const uint32_t at_rest = reg->power_on & ~reg->action_bits & ~reg->status_bits;
    size_t first;
    const bool is_written = reg->kind == MUX_REGISTER_CONTROL
                                ? reg->writable && trigger->action->resets
                                : chip->n_fields && mux_wire_get_registers_written_together(
                                                        chip, write->index, &first) > 1;
    return trigger->n_writes == 1 && is_written &&
           !((write->value ^ at_rest) & write->mask & ~reg->listed);
}

/* Tests whether an action could put the chip into a state that `rule` prohibits. `rule` may be
 * NULL. The test assumes the worst case: the bits that the action does not write already match the
 * rule. Returns a text that says what is prohibited, or NULL. Free the result. */
static char *find_prohibited_action_bits(const MuxChip *chip, const MuxTrigger *trigger,
                                         const MuxProhibition *rule)
{
    g_autoptr(MuxState) state = mux_state_new(chip, MUX_SOURCE_POWER_ON);
    g_autofree uint32_t *given = g_new0(uint32_t, chip->n_registers);
    if (rule) {
        for (size_t i = 0; i < rule->n_settings; i++)
            mux_state_put_setting(state, rule->settings[i]);
    }
    for (const MuxRegisterWrite *at = trigger->writes; at < trigger->writes + trigger->n_writes;
         at++) {
        if (!chip->registers[at->index].writable)
            continue;
        const uint32_t old = mux_state_get_live(state, at->index).value;
        mux_state_set_live(state, at->index, (old & ~at->mask) | at->value, MUX_SOURCE_SENT);
        given[at->index] |= at->mask;
    }
    for (const MuxSetting *at = trigger->sets; at && at < trigger->sets + trigger->n_sets; at++) {
        mux_state_put_setting(state, *at);
        for (size_t i = 0; i < at->field->n_indexes; i++)
            given[at->field->indexes[i]] |= mux_field_get_mask(at->field, at->field->indexes[i]);
    }
    char *risk = NULL;
    for (size_t i = 0; i < chip->n_registers; i++) {
        if (given[i] & (rule ? mux_safety_get_bits_in_cross_register_rules(chip, i) : UINT32_MAX))
            risk = mux_safety_explain_prohibited_register(state, i, false);
        if (risk)
            break;
    }
    return risk;
}

/* Checks that the action can never cause a prohibited state. That must hold for every state of the
 * chip, because an action's bytes are fixed. */
static void check_action_cannot_cause_prohibited_state(MuxLoader *loader, const MuxYaml *node,
                                                       const MuxTrigger *trigger)
{
    const MuxChip *chip = loader->chip;
    if (can_field_write_trigger_action(chip, trigger))
        mux_loader_fail(loader, node,
                        "writing a field could send the same bytes as the action %s, and so start "
                        "that action by accident\n"
                        "Give the action's own bits under \"bits\", or choose a \"value\" that the "
                        "register's fields cannot produce.",
                        trigger->action->id);
    if (trigger->action->resets)
        return;
    for (size_t i = 0; i <= chip->n_prohibitions; i++) {
        g_autofree char *risk =
            find_prohibited_action_bits(chip, trigger, i ? &chip->prohibitions[i - 1] : NULL);
        if (risk)
            mux_loader_fail(loader, node,
                            "the action %s could cause a prohibited state: %s\n"
                            "Remove the action, and set the fields instead.",
                            trigger->action->id, risk);
    }
}

static void read_field_rules(MuxLoader *loader)
{
    MuxChip *chip = loader->chip;
    size_t n_routes = 0;
    for (size_t i = 0; i < chip->n_fields; i++)
        n_routes +=
            chip->fields[i].is_set || mux_loader_get_node(loader->field_nodes[i], "break_first");
    loader->rules->break_firsts = mux_loader_alloc(loader, n_routes, sizeof(MuxBreakFirst));
    for (size_t i = 0; i < chip->n_fields; i++) {
        if (mux_loader_check_id_had_no_mistake(loader, chip->fields[i].id)) {
            read_blockers(loader, mux_loader_get_node(loader->field_nodes[i], "blocked_by"),
                          &chip->fields[i]);
            read_break_before_make_rule(loader, loader->field_nodes[i], &chip->fields[i]);
        }
        mux_loader_move_error_to_mistakes(loader);
    }
    for (size_t i = 0; i < chip->n_status_fields; i++) {
        const MuxYaml *node = loader->status_nodes[i];
        read_valid_when_condition(loader, node, &chip->status_fields[i]);
        read_route_that_status_reports_on(loader, node, &chip->status_fields[i]);
        read_setting_that_status_mirrors(loader, mux_loader_get_node(node, "mirrors"),
                                         &chip->status_fields[i]);
        mux_loader_move_error_to_mistakes(loader);
    }
}

void mux_load_rules(MuxLoader *loader)
{
    MuxRules *rules = loader->rules;
    read_field_rules(loader);
    read_ports(loader);
    read_channels(loader);
    mux_loader_move_error_to_mistakes(loader);
    rules->startup = mux_loader_read_settings(loader, mux_loader_get_node(loader->root, "startup"),
                                              &rules->n_startup);
    mux_loader_move_error_to_mistakes(loader);
    read_register_write_order(loader);

    const MuxYaml *list = mux_loader_get_node(loader->root, "prohibited");
    loader->chip->n_prohibitions = mux_loader_count_items(list);
    loader->chip->prohibitions =
        mux_loader_alloc(loader, loader->chip->n_prohibitions, sizeof(MuxProhibition));
    for (size_t i = 0; i < loader->chip->n_prohibitions; i++) {
        read_prohibition(loader, mux_loader_get_item(list, i), &loader->chip->prohibitions[i]);
        mux_loader_move_error_to_mistakes(loader);
    }

    for (size_t i = 0; i < loader->chip->n_actions; i++) {
        if (loader->mistakes->len)
            break;
        check_action_cannot_cause_prohibited_state(
            loader, mux_loader_get_node(loader->root, "actions")->items[i], &rules->actions[i]);
        mux_loader_move_error_to_mistakes(loader);
    }

    list = mux_loader_get_node(loader->root, "quiet_changes");
    rules->n_quiet_changes = mux_loader_count_items(list);
    rules->quiet_changes = mux_loader_alloc(loader, rules->n_quiet_changes, sizeof(MuxQuietChange));
    for (size_t i = 0; i < rules->n_quiet_changes; i++) {
        read_mute_during_change_rule(loader, mux_loader_get_item(list, i),
                                     &rules->quiet_changes[i]);
        mux_loader_move_error_to_mistakes(loader);
    }

    list = mux_loader_get_node(loader->root, "examples");
    rules->n_examples = mux_loader_count_items(list);
    rules->examples = mux_loader_alloc(loader, rules->n_examples, sizeof(MuxExample));
    for (size_t i = 0; i < rules->n_examples; i++) {
        read_example(loader, mux_loader_get_item(list, i), &rules->examples[i]);
        mux_loader_move_error_to_mistakes(loader);
    }
}
