/* Loads the writes that have side effects: commands, commits and actions. */
#include "chip/load/expression.h"
#include "chip/load/loader.h"

#define MAX_WRITES 64
#define MAX_ACTIONS 256

static void add_trigger(MuxLoader *loader, MuxTrigger *trigger)
{
    if (loader->error)
        return;
    MuxRegisterRules *rules = loader->rules->registers;
    for (size_t i = 0; i + 1 < trigger->n_writes; i++)
        rules[trigger->writes[i].index].leads = true;
    MuxRegisterRules *last = &rules[trigger->writes[trigger->n_writes - 1].index];
    trigger->next = last->triggers;
    last->triggers = trigger;
}

static MuxTrigger *new_trigger(MuxLoader *loader, MuxRegisterWrite write)
{
    MuxTrigger *trigger = mux_loader_alloc(loader, 1, sizeof *trigger);
    trigger->writes = mux_loader_alloc(loader, 1, sizeof write);
    trigger->writes[trigger->n_writes++] = write;
    return trigger;
}

static uint32_t evaluate_command_value(MuxLoader *loader, const MuxYaml *node, uint32_t code,
                                       uint32_t max)
{
    char digits[16];
    g_snprintf(digits, sizeof digits, "%u", code);
    MuxNumber number = { 0 };
    GError *cause = NULL;
    if (mux_loader_expect_node_kind(loader, node, MUX_YAML_SCALAR))
        mux_evaluate(node->text, &(MuxScope){ .name = "code", .text = digits }, false, &number,
                     &cause);
    if (mux_loader_record_error(loader, node, cause) &&
        (number.is_real || number.value < 0 || number.value > max))
        mux_loader_fail(loader, node,
                        "for the field's code %u, the expression \"%s\" gives a command that does "
                        "not fit in the register\n"
                        "Change the expression, so that it gives a whole number from 0 to 0x%x.",
                        code, node->text, max);
    return loader->error ? 0 : (uint32_t)number.value;
}

/* Returns the entry for `value` in `map`, the "except" section of a command. Returns NULL if the
 * value has no entry. */
static const MuxYaml *find_special_command_for_value(MuxLoader *loader, const MuxYaml *map,
                                                     const MuxField *field, const MuxValue *value)
{
    const MuxYaml *found = NULL;
    if (!mux_loader_expect_node_kind(loader, map, MUX_YAML_MAP))
        return NULL;
    for (size_t i = 0; i < map->n_items; i++) {
        if (loader->error)
            break;
        GError *cause = NULL;
        if (mux_field_find_value(field, map->items[i]->key, &cause) == value)
            found = map->items[i];
        mux_loader_record_error(loader, map->items[i], cause);
    }
    return found;
}

static void add_command_for_field_code(MuxLoader *loader, const MuxYaml *map,
                                       MuxChipCommand *command, uint32_t code)
{
    const MuxField *field = command->field;
    const MuxValue *value = mux_field_decode(field, code);
    if (!value)
        return;
    const MuxYaml *node =
        find_special_command_for_value(loader, mux_loader_get_node(map, "except"), field, value);
    const uint32_t all = mux_mask_of_low_bits(loader->chip->registers[command->index].width);
    const uint32_t word = evaluate_command_value(
        loader, node ? node : mux_loader_get_required_node(loader, map, "value", "code * 16 + 2"),
        code, all);
    command->values[code] = word;
    for (const MuxTrigger *other = loader->rules->registers[command->index].triggers; other;
         other = other->next) {
        if (other->writes[0].value != word)
            continue;
        if (other->sets[0].value != value)
            mux_loader_fail(
                loader, map,
                "the command 0x%02x would mean both %s=%s and %s=%s\n"
                "Correct the command's \"value\", so that each setting has its own command.",
                word, other->sets[0].field->id, other->sets[0].value->id, field->id, value->id);
        return;
    }
    MuxTrigger *trigger = new_trigger(
        loader, (MuxRegisterWrite){ .index = command->index, .mask = all, .value = word });
    trigger->sets = mux_loader_alloc(loader, 1, sizeof(MuxSetting));
    trigger->sets[trigger->n_sets++] = (MuxSetting){ .field = field, .value = value };
    add_trigger(loader, trigger);
}

void mux_load_field_command(MuxLoader *loader, const MuxYaml *node, const MuxField *field)
{
    const MuxYaml *map = mux_loader_get_node(node, "command");
    if (!mux_loader_check_keys(loader, map, MUX_WORDS("register", "value", "except")))
        return;
    const int index = mux_loader_find_named_register(
        loader, mux_loader_get_required_node(loader, map, "register", "0x40"), 0);
    if (index < 0)
        return;
    if (loader->framing->codec->writes_all && loader->framing->n_numbered > 1) {
        mux_loader_fail(loader, map,
                        "this chip has \"write: block\", which sends all bytes each time, so a "
                        "single byte cannot be a command\n"
                        "Describe the whole block as one register, with \"value_bits\".");
        return;
    }
    MuxRegisterRules *rules = loader->rules->registers;
    const MuxTrigger *earlier = rules[index].triggers;
    MuxChipCommand *command = mux_loader_alloc(loader, 1, sizeof *command);
    *command = (MuxChipCommand){ .field = field,
                                 .index = (uint16_t)index,
                                 .values = mux_loader_alloc(loader, (size_t)1 << field->width,
                                                            sizeof(uint32_t)) };
    for (uint32_t code = 0; code >> field->width == 0; code++) {
        if (loader->error)
            break;
        add_command_for_field_code(loader, map, command, code);
    }
    if (loader->error)
        rules[index].triggers = earlier;
    else
        rules[field->bits[0].index].command = command;
    loader->notes[index].takes_commands = true;
}

/* Checks that the field is the only one in its register, because a command sets the whole
 * register. */
static void check_command_register(MuxLoader *loader, size_t index)
{
    const MuxChipCommand *command = loader->rules->registers[index].command;
    const MuxField *field = command ? command->field : NULL;
    const uint32_t mask = field ? mux_field_get_mask(field, index) : 0;
    if (field &&
        (mask != loader->chip->registers[index].listed || __builtin_popcount(mask) != field->width))
        mux_loader_fail(
            loader, loader->field_nodes[(field->row ? field->row : field) - loader->chip->fields],
            "the field %s is set by a command, so it cannot share its register with another field\n"
            "Remove the field's bit position, and give only its \"width\".",
            field->id);
    if (!field && loader->notes[index].takes_commands && loader->chip->registers[index].listed) {
        g_autofree char *name = mux_chip_format_register_name(loader->chip, index);
        mux_loader_fail(loader, mux_loader_get_node(loader->root, "fields"),
                        "%s is used for commands, and each command would overwrite the register's "
                        "other fields\n"
                        "Give each of those fields a \"command\" too.",
                        name);
    }
}

/* Reads the YAML map of one write. It has the key `register`, and optionally `value` or `bits`. */
static MuxRegisterWrite read_register_write_entry(MuxLoader *loader, const MuxYaml *map)
{
    const int index = mux_loader_find_named_register(
        loader, mux_loader_get_required_node(loader, map, "register", "0x00"), 0);
    if (index < 0)
        return (MuxRegisterWrite){ 0 };
    MuxRegister *reg = &loader->chip->registers[index];
    const uint32_t all = mux_mask_of_low_bits(reg->width);
    if (mux_loader_get_node(map, "value") && mux_loader_get_node(map, "bits"))
        mux_loader_fail(loader, map,
                        "a write can have \"value\" or \"bits\", but not both\n"
                        "Remove one of the two keys.");
    if (mux_loader_get_node(map, "value"))
        return (MuxRegisterWrite){ .index = (uint16_t)index,
                                   .mask = all,
                                   .value =
                                       mux_loader_read_optional_hex(loader, map, "value", all, 0) };
    const uint32_t bits =
        mux_loader_get_node(map, "bits") ? mux_loader_read_bit_mask(loader, map, reg->width) : 0;
    reg->action_bits |= bits;
    return (MuxRegisterWrite){ .index = (uint16_t)index, .mask = bits, .value = bits };
}

/* Reports a mistake if a write of a commit or an action would overwrite a field, or would look like
 * a field's command. `map` is the YAML entry of that write. */
static void check_write_overwrites_no_field(MuxLoader *loader, const MuxYaml *map,
                                            const MuxTrigger *trigger, size_t index)
{
    const bool takes_commands = loader->notes[index].takes_commands;
    const bool has_fields = loader->chip->registers[index].listed != 0;
    const bool gives_whole_value = mux_loader_get_node(map, "value") != NULL;
    if ((trigger->action || trigger->commit) && takes_commands && !gives_whole_value)
        mux_loader_fail(
            loader, map,
            "this write sets only some bits of a command register, and the chip would take the "
            "other bits as a command\n"
            "Give the whole byte under \"value\".\n"
            "If your chip has no commit command, but a commit bit in each normal command, give "
            "only that bit's number, as in \"write: {bits: 0}\".");
    if (trigger->commit && gives_whole_value && has_fields && !takes_commands)
        mux_loader_fail(
            loader, map,
            "writing this whole value would overwrite the other fields of the register\n"
            "Use \"bits\" in place of \"value\", and name only the bits that start the commit.");
}

static void read_writes(MuxLoader *loader, const MuxYaml *node, MuxTrigger *trigger)
{
    const MuxYaml *list =
        mux_loader_get_required_node(loader, node, "write", "{register: 0x00, value: 0x01}");
    const size_t count = mux_loader_count_items(list);
    if (list && (count == 0 || count > MAX_WRITES))
        mux_loader_fail(loader, list,
                        "the list under \"write\" must have 1 to %d items\n"
                        "Give each item as {register, value}.",
                        MAX_WRITES);
    trigger->writes = mux_loader_alloc(loader, count, sizeof(MuxRegisterWrite));
    for (size_t i = 0; i < count; i++) {
        const MuxYaml *map = mux_loader_get_item(list, i);
        if (!mux_loader_check_keys(loader, map, MUX_WORDS("register", "value", "bits")))
            continue;
        const MuxRegisterWrite write = trigger->writes[trigger->n_writes++] =
            read_register_write_entry(loader, map);
        if (!loader->error)
            check_write_overwrites_no_field(loader, map, trigger, write.index);
    }
}

static void read_command(MuxLoader *loader, const MuxYaml *node)
{
    const bool several = mux_loader_get_node(node, "write") != NULL;
    if (!mux_loader_check_keys(
            loader, node,
            several ? MUX_WORDS("write", "sets", "live")
                    : MUX_WORDS("register", "value", "bits", "write", "sets", "live")))
        return;
    MuxTrigger *trigger = new_trigger(loader, several ? (MuxRegisterWrite){ 0 }
                                                      : read_register_write_entry(loader, node));
    if (several) {
        trigger->n_writes = 0;
        read_writes(loader, node, trigger);
    }
    trigger->sets =
        mux_loader_read_settings(loader, mux_loader_get_node(node, "sets"), &trigger->n_sets);
    trigger->sets_live = mux_loader_read_flag(loader, node, "live");
    add_trigger(loader, trigger);
}

static void read_action(MuxLoader *loader, const MuxYaml *node, MuxAction *action,
                        MuxTrigger *trigger)
{
    mux_loader_check_keys(loader, node,
                          MUX_WORDS("label", "help", "write", "resets", "sets", "clears", "wait"));
    action->id = mux_loader_read_id(loader, node, node->key);
    if (mux_chip_find_action(loader->chip, action->id, NULL))
        mux_loader_fail(loader, node, "the action %s is given twice\nKeep one of the two.",
                        action->id);
    action->label = mux_loader_read_label(loader, node, action->id);
    action->help = mux_loader_get_text(loader, node, "help");
    action->resets = mux_loader_read_flag(loader, node, "resets");
    action->wait_us = mux_loader_read_duration_us(loader, mux_loader_get_node(node, "wait"));

    const MuxYaml *clears = mux_loader_get_node(node, "clears");
    *trigger = (MuxTrigger){ .action = action, .n_clears = mux_loader_count_items(clears) };
    trigger->clears = mux_loader_alloc(loader, trigger->n_clears, sizeof(MuxField *));
    for (size_t i = 0; i < trigger->n_clears; i++)
        trigger->clears[i] =
            mux_loader_find_named_field(loader, mux_loader_get_item(clears, i), true);
    trigger->sets =
        mux_loader_read_settings(loader, mux_loader_get_node(node, "sets"), &trigger->n_sets);
    read_writes(loader, node, trigger);
    add_trigger(loader, trigger);
}

static void read_registers_that_need_commit(MuxLoader *loader, const MuxYaml *node,
                                            MuxCommit *commit)
{
    g_autoptr(GArray) indexes =
        mux_loader_read_register_list(loader, mux_loader_get_node(node, "registers"));
    const MuxYaml *fields = mux_loader_get_node(node, "fields");
    for (size_t i = 0; i < mux_loader_count_items(fields); i++) {
        const MuxField *field =
            mux_loader_find_named_field(loader, mux_loader_get_item(fields, i), false);
        if (field) {
            for (size_t k = 0; k < (field->is_set ? field->n_crosspoints : field->width); k++) {
                const uint16_t index = field->is_set ? field->crosspoints[k].bits->bits[0].index
                                                     : field->bits[k].index;
                if (!indexes->len || g_array_index(indexes, uint16_t, indexes->len - 1) != index)
                    g_array_append_val(indexes, index);
            }
        }
    }
    if (!indexes->len)
        mux_loader_fail(loader, node,
                        "this commit does not say which registers it applies to\n"
                        "Add \"registers\" or \"fields\" to the commit.");
    commit->n_registers = loader->error ? 0 : indexes->len;
    commit->registers = mux_loader_alloc(loader, commit->n_registers, sizeof(uint16_t));
    commit->sources = mux_loader_alloc(loader, commit->n_registers, sizeof(uint16_t));
    const MuxYaml *from = mux_loader_get_node(node, "from");
    for (size_t i = 0; i < commit->n_registers; i++) {
        commit->registers[i] = g_array_index(indexes, uint16_t, i);
        commit->sources[i] =
            from ? (uint16_t)mux_loader_find_named_register(loader, from, i) : commit->registers[i];
        if (from && !loader->error)
            loader->rules->registers[commit->sources[i]].is_other_bank = true;
    }
}

/* Reports a mistake if the register cannot belong to this commit. A register may belong to several
 * commits. The first of them may have the key "live", and the others may have the key "from". */
static void check_register_can_be_in_commit(MuxLoader *loader, const MuxYaml *node, size_t index,
                                            bool is_first_commit)
{
    const MuxRegister *reg = &loader->chip->registers[index];
    const bool is_first_for_register = !reg->needs_commit;
    const bool has_wrong_key = mux_loader_get_node(node, is_first_commit ? "from" : "live") != NULL;
    if (is_first_for_register != is_first_commit || reg->kind != MUX_REGISTER_CONTROL ||
        has_wrong_key)
        mux_loader_fail(loader, node,
                        "this commit lists a register twice, or uses \"live\" or \"from\" wrongly "
                        "for a register that is in several commits\n"
                        "List each register once. If a register is in several commits, only the "
                        "first of them may have \"live\", and only the others may have \"from\".");
    if (loader->framing->codec->writes_all && !loader->rules->registers[index].command)
        mux_loader_fail(
            loader, node,
            "with \"write: block\", a commit can apply only to fields that are set by a "
            "command, because any other write sends all registers\n"
            "Under the commit's \"fields\", list only fields that have a \"command\".");
}

/* Reports a mistake if the register `live_index` is not suitable as the live register of the
 * register `index`. */
static void check_live_register(MuxLoader *loader, const MuxYaml *node, size_t index,
                                size_t live_index)
{
    const MuxRegister *reg = &loader->chip->registers[index];
    const MuxRegister *live = &loader->chip->registers[live_index];
    const bool has_other_use =
        live->listed || live->needs_commit || live->kind != MUX_REGISTER_CONTROL || live == reg;
    if (has_other_use)
        mux_loader_fail(loader, node,
                        "this register is a commit's \"live\" register, so it must not have fields "
                        "or any other use\n"
                        "Put the fields in the register that muxbench writes before the commit.");
    if (!reg->hidden && live->width != reg->width)
        mux_loader_fail(loader, node,
                        "a live register must have the same width as the register that the commit "
                        "copies into it\n"
                        "Give the live register \"width: %u\" under \"registers\".",
                        reg->width);
}

/* Gives each register of the commit a live register, which holds the value in force. If a register
 * is in several commits, only the first commit adds its live register. muxbench always sends that
 * first commit. */
static void add_live_registers(MuxLoader *loader, const MuxYaml *node, const MuxCommit *commit)
{
    MuxRegister *registers = loader->chip->registers;
    const MuxYaml *live = mux_loader_get_node(node, "live");
    const bool is_first = commit->n_registers && !registers[commit->registers[0]].needs_commit;
    for (size_t i = 0; i < commit->n_registers; i++) {
        if (loader->error)
            return;
        const uint16_t index = commit->registers[i];
        MuxRegister *reg = &registers[index];
        check_register_can_be_in_commit(loader, node, index, is_first);
        const int live_index = live ? mux_loader_find_named_register(loader, live, i) : -1;
        if (live_index >= 0)
            check_live_register(loader, live, index, (size_t)live_index);
        if (!is_first || loader->error)
            continue;
        reg->needs_commit = true;
        reg->counterpart = live ? (uint16_t)live_index
                                : mux_loader_add_register_without_number(loader, MUX_REGISTER_LIVE,
                                                                         reg->width, NULL);
        loader->rules->registers[index].commit = commit;
        registers[reg->counterpart].kind = MUX_REGISTER_LIVE;
        registers[reg->counterpart].counterpart = index;
        registers[reg->counterpart].writable =
            live && mux_loader_read_flag(loader, node, "live_writable");
    }
}

/* In some chips, a command also commits its value if one extra bit is set in it. For each command
 * that sets a field, this adds a second form with that bit set, so that muxbench recognises it in
 * recorded traffic. */
static void add_command_variants_with_commit_bit(MuxLoader *loader, const MuxYaml *node,
                                                 const MuxChipCommand *command,
                                                 const MuxCommit *commit)
{
    for (const MuxTrigger *plain = loader->rules->registers[command->index].triggers; plain;
         plain = plain->next) {
        if (plain->commit || plain->sets[0].field != command->field)
            continue;
        MuxRegisterWrite write = plain->writes[0];
        if (write.value & commit->last_bits)
            mux_loader_fail(loader, node,
                            "the command 0x%02x has the commit bit set, so it would always commit\n"
                            "Change the \"value\" of %s so that this bit is 0. muxbench sets the "
                            "bit when it commits.",
                            write.value, command->field->id);
        write.value |= commit->last_bits;
        MuxTrigger *trigger = new_trigger(loader, write);
        trigger->sets = plain->sets;
        trigger->n_sets = plain->n_sets;
        trigger->commit = commit;
        add_trigger(loader, trigger);
    }
}

static void read_commit(MuxLoader *loader, const MuxYaml *node)
{
    if (!mux_loader_check_keys(
            loader, node,
            MUX_WORDS("registers", "fields", "live", "live_writable", "from", "when", "write")))
        return;
    MuxCommit *commit = mux_loader_alloc(loader, 1, sizeof *commit);
    read_registers_that_need_commit(loader, node, commit);
    add_live_registers(loader, node, commit);
    const MuxYaml *when = mux_loader_get_node(node, "when");
    if (mux_loader_read_setting(loader, when, &commit->when) &&
        (commit->when.field->is_set ||
         loader->chip->registers[commit->when.field->bits[0].index].needs_commit))
        mux_loader_fail(loader, when,
                        "a commit's \"when\" cannot use this field, because it is an any-of-N "
                        "route or needs a commit itself\n"
                        "Name the field that selects the register bank for this commit.");

    const MuxYaml *write = mux_loader_get_node(node, "write");
    if (!mux_loader_get_node(write, "bits") || mux_loader_get_node(write, "register")) {
        MuxTrigger *trigger = mux_loader_alloc(loader, 1, sizeof *trigger);
        trigger->commit = commit;
        read_writes(loader, node, trigger);
        commit->n_writes = trigger->n_writes;
        commit->writes = trigger->writes;
        add_trigger(loader, trigger);
        return;
    }
    mux_loader_check_keys(loader, write, MUX_WORDS("bits"));
    for (size_t i = 0; i < commit->n_registers; i++) {
        if (loader->error)
            break;
        const MuxChipCommand *command = loader->rules->registers[commit->registers[i]].command;
        MuxRegister *reg =
            &loader->chip->registers[command ? command->index : commit->registers[i]];
        commit->last_bits = mux_loader_read_bit_mask(loader, write, reg->width);
        if (command) {
            add_command_variants_with_commit_bit(loader, write, command, commit);
            continue;
        }
        reg->action_bits |= commit->last_bits;
        MuxTrigger *trigger = new_trigger(loader, (MuxRegisterWrite){ .index = commit->registers[i],
                                                                      .mask = commit->last_bits,
                                                                      .value = commit->last_bits });
        trigger->commit = commit;
        add_trigger(loader, trigger);
    }
}

void mux_load_commands_actions_and_commits(MuxLoader *loader)
{
    MuxChip *chip = loader->chip;
    for (size_t i = 0; i < chip->n_registers; i++) {
        if (loader->mistakes->len)
            break;
        check_command_register(loader, i);
        mux_loader_move_error_to_mistakes(loader);
    }
    const MuxYaml *list = loader->format > 1 ? mux_loader_get_node(loader->root, "commits") : NULL;
    for (size_t i = 0; i < mux_loader_count_items(list); i++) {
        read_commit(loader, mux_loader_get_item(list, i));
        mux_loader_move_error_to_mistakes(loader);
    }
    list = loader->format > 1 ? mux_loader_get_node(loader->root, "commands") : NULL;
    for (size_t i = 0; i < mux_loader_count_items(list); i++) {
        read_command(loader, mux_loader_get_item(list, i));
        mux_loader_move_error_to_mistakes(loader);
    }

    const MuxYaml *map = loader->format > 1 ? mux_loader_get_node(loader->root, "actions") : NULL;
    size_t count = map && mux_loader_expect_node_kind(loader, map, MUX_YAML_MAP) ? map->n_items : 0;
    if (count > MAX_ACTIONS)
        count = mux_loader_fail(loader, map,
                                "there are more than %d actions\n"
                                "Remove some actions.",
                                MAX_ACTIONS);
    mux_loader_move_error_to_mistakes(loader);
    chip->actions = mux_loader_alloc(loader, count, sizeof(MuxAction));
    loader->rules->actions = mux_loader_alloc(loader, count, sizeof(MuxTrigger));
    for (size_t i = 0; i < count; i++) {
        read_action(loader, map->items[i], &chip->actions[chip->n_actions],
                    &loader->rules->actions[chip->n_actions]);
        if (mux_loader_move_error_to_mistakes(loader))
            chip->n_actions++;
        else
            mux_loader_mark_id_had_mistake(loader, map->items[i]->key);
    }
}
