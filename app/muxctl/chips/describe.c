/* muxctl chips and muxctl describe. */
#include "describe.h"
#include "position.h"

#include "base/words.h"
#include "chip/parameters.h"
#include "chip/quantity.h"
#include "chip/voltage.h"

#include <stdio.h>

#define LINE_WIDTH 80
#define INDENT 4
#define MOST_LISTED 64

/* Prints the text, and breaks long lines at spaces. */
G_GNUC_PRINTF(2, 3)
static void print_wrapped(int indent, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    g_autofree char *text = g_strdup_vprintf(format, args);
    va_end(args);
    g_auto(GStrv) words = g_strsplit_set(g_strstrip(text), " \n", -1);
    long column = 0;
    for (char **word = words; *word; word++) {
        const long length = g_utf8_strlen(*word, -1);
        if (column && column + 1 + length > LINE_WIDTH) {
            putchar('\n');
            column = 0;
        }
        const int gap = column ? 1 : indent + (word > words ? 2 : 0);
        printf("%*s%s", gap, "", *word);
        column += gap + length;
    }
    putchar('\n');
}

/* Returns "0x4a 0x4b", or for more addresses a range such as "0x70-0x77". */
static char *format_addresses(const MuxChip *chip)
{
    GString *text = g_string_new(chip->n_addresses ? NULL : "any");
    if (chip->n_addresses <= 2) {
        for (size_t i = 0; i < chip->n_addresses; i++)
            g_string_append_printf(text, "%s0x%02x", i ? " " : "", chip->addresses[i]);
    }
    if (chip->n_addresses > 2) {
        for (uint8_t first = 0, last; first < MUX_N_ADDRESSES; first = last + 1) {
            last = first;
            if (!mux_chip_has_address(chip, first))
                continue;
            while (mux_chip_has_address(chip, last + 1))
                last++;
            g_string_append_printf(text, "%s0x%02x", text->len ? " " : "", first);
            if (last > first)
                g_string_append_printf(text, "-0x%02x", last);
        }
    }
    return g_string_free(text, FALSE);
}

static void print_user_description_path(const MuxChip *chip, int indent)
{
    if (chip->is_users)
        printf("%*sYour own%s: %s\n", indent, "",
               chip->replaces_shipped ? ", which replaces the built-in one" : "", chip->path);
}

static void print_chips(const GPtrArray *chips)
{
    int width = 0;
    for (size_t i = 0; i < chips->len; i++)
        width = MAX(width, (int)strlen(((const MuxChip *)chips->pdata[i])->id));
    for (size_t i = 0; i < chips->len; i++) {
        const MuxChip *chip = chips->pdata[i];
        g_autofree char *addresses = format_addresses(chip);
        g_autofree char *speed = mux_format_speed(chip->max_hz);
        printf("%-*s  %-9s  %7s  %s: %s\n", width, chip->id, addresses, speed, chip->kind,
               chip->summary ? chip->summary : chip->name);
        print_user_description_path(chip, width + 2);
    }
}

static int compare_chips_by_kind(const void *a, const void *b)
{
    return strcmp((*(const MuxChip *const *)a)->kind, (*(const MuxChip *const *)b)->kind);
}

static MuxExit run_chips(MuxCli *cli, const char *const *args, GError **error)
{
    g_autoptr(GPtrArray) chips = mux_catalog_list(cli->catalog);
    g_autofree char *words = g_strjoinv(" ", (char **)args);
    for (unsigned i = chips->len; i--;)
        if (!mux_chip_matches_search_words(chips->pdata[i], words))
            g_ptr_array_remove_index(chips, i);
    if (!chips->len && *words)
        mux_cli_print_message("no chip matches \"%s\"\n"
                              "You can use any chip as plain registers, or write a description of "
                              "it: see muxctl help chips.",
                              words);
    if (!cli->json) {
        g_ptr_array_sort(chips, compare_chips_by_kind);
        print_chips(chips);
        return MUX_EXIT_DONE;
    }
    g_autoptr(GString) json = g_string_new(NULL);
    mux_json_open(json, NULL, '{');
    mux_json_open(json, "chips", '[');
    for (size_t i = 0; i < chips->len; i++) {
        mux_json_begin_chip(json, chips->pdata[i], -1);
        mux_describe_add_summary(json, chips->pdata[i]);
        mux_json_close(json, '}');
    }
    mux_json_close(json, ']');
    g_autoptr(GPtrArray) problems = mux_catalog_list_problems(cli->catalog);
    mux_json_open(json, "problems", '[');
    for (size_t i = 0; i < problems->len; i++)
        mux_json_add_error(json, NULL, problems->pdata[i]);
    mux_json_close(json, ']');
    mux_json_close_and_print(json);
    return MUX_EXIT_DONE;
}

static const char *describe_write_method(const MuxChip *chip)
{
    const char *framing = mux_chip_get_write_format_name(chip);
    return g_str_equal(framing, "block")   ? "all bytes at once"
           : g_str_equal(framing, "burst") ? "in bursts"
                                           : "a register at a time";
}

static void print_power_on(const MuxChip *chip)
{
    g_autoptr(GString) text = g_string_new(NULL);
    if (!chip->is_plain) {
        for (size_t i = 0; i < chip->n_registers; i++) {
            const MuxRegister *reg = &chip->registers[i];
            if (reg->kind != MUX_REGISTER_CONTROL || reg->hidden)
                continue;
            g_autofree char *number = mux_chip_format_register_number(chip, i);
            g_string_append_printf(text, " %s%s", chip->write_all ? "" : number,
                                   chip->write_all ? "" : "=");
            if (reg->n_fields && mux_field_is_unknown_at_power_on(reg->fields[0]))
                g_string_append_c(text, '?');
            else
                g_string_append_printf(text, "%0*x", (reg->width + 7) / 8 * 2, reg->power_on);
        }
    }
    if (text->len)
        print_wrapped(0, "Power-on:%s", text->str);
}

static void print_bus_voltage(const MuxChip *chip)
{
    const MuxBusVoltage *voltage = &chip->bus_voltage;
    g_autofree char *range =
        mux_format_voltage_range(mux_chip_get_min_bus_mv(chip), voltage->max_mv);
    g_autofree char *high_from = mux_format_voltage(voltage->high_from_mv);
    g_autoptr(GString) text = g_string_new(range ? range : "not known; see the datasheet");
    if (voltage->high_from_mv)
        g_string_append_printf(text, " (it reads high from %s, and I²C adds a margin)", high_from);
    if (voltage->translates)
        g_string_append(text, "; each channel may have its own");
    if (voltage->doubt)
        g_string_append_printf(text, "; inferred: %s", voltage->doubt);
    print_wrapped(0, "Bus voltage: %s", text->str);
}

static void print_chip_names_and_summary(const MuxChip *chip)
{
    print_wrapped(0, "%s%s%s%s%s", chip->maker ? chip->maker : "", chip->maker ? " " : "",
                  chip->name, chip->summary ? ": " : "", chip->summary ? chip->summary : "");
    print_user_description_path(chip, 0);
    if (chip->other_names && *chip->other_names) {
        g_autofree char *names = g_strjoinv(", ", chip->other_names);
        print_wrapped(0, "Other names: %s", names);
    }
}

/* Prints the addresses, the speed, and how the chip is written and read. */
static void print_bus_facts(const MuxChip *chip)
{
    g_autofree char *addresses = format_addresses(chip);
    g_autofree char *speed = mux_format_speed(chip->max_hz);
    printf("Address: %s", addresses);
    if (chip->n_addresses > 2)
        printf(", usually 0x%02x", chip->addresses[0]);
    if (!chip->is_plain)
        printf("; up to %s", speed);
    if (chip->memory)
        printf("\n%u bytes in pages of %u; cell numbers of %u bits; a write takes up to %g ms\n",
               chip->memory->size, chip->memory->page, chip->memory->number_bits,
               chip->memory->write_us / 1e3);
    else
        printf("\nWritten %s; %s; %s status\n", describe_write_method(chip),
               chip->readable ? "can be read back" : "cannot be read back",
               chip->n_status_registers ? "has a" : "no");
    if (!chip->is_plain)
        print_bus_voltage(chip);
    if (chip->address_note)
        print_wrapped(0, "Note: %s", chip->address_note);
    if (chip->stretch)
        puts("It may stretch the clock");
    if (chip->channels)
        printf("A bus switch: its channels are the inputs of %s\n", chip->channels->id);
}

static void print_prohibition(const MuxProhibition *rule)
{
    g_autoptr(GString) text = g_string_new(NULL);
    for (size_t k = 0; k < rule->n_settings; k++) {
        g_autofree char *setting = mux_setting_format(rule->settings[k]);
        g_string_append_printf(text, "%s%s", k ? " with " : "", setting);
    }
    print_wrapped(0, "Prohibited: %s%s%s", text->str, rule->why ? ": " : "",
                  rule->why ? rule->why : "");
}

static void print_chip_heading(const MuxChip *chip)
{
    print_chip_names_and_summary(chip);
    print_bus_facts(chip);
    print_power_on(chip);
    if (chip->doubt)
        print_wrapped(0, "Doubt: %s", chip->doubt);
    for (size_t i = 0; i < chip->n_prohibitions; i++)
        print_prohibition(&chip->prohibitions[i]);
}

static void print_input(const MuxInput *input)
{
    g_autoptr(GString) text = g_string_new(input->label);
    if (input->pins)
        g_string_append_printf(text, ", pin%s %s", strchr(input->pins, ',') ? "s" : "",
                               input->pins);
    if (input->from)
        g_string_append_printf(text, ", from %s", input->from->id);
    if (input->certainty != MUX_CERTAINTY_DOCUMENTED)
        g_string_append_printf(text, " (%s)", mux_certainty_name(input->certainty));
    printf("%*s%-10s %s\n", INDENT + 2, "", input->id, text->str);
}

static void print_multi_input_route(const MuxField *field, const MuxValue *power_on)
{
    g_autoptr(GString) inputs = g_string_new(NULL);
    for (size_t i = 0; i < field->n_crosspoints; i++)
        g_string_append_printf(inputs, " %s", field->crosspoints[i].input->id);
    print_wrapped(INDENT, "Any of:%s; or none. At power-on: %s", inputs->str,
                  power_on ? power_on->id : MUX_WORD_UNKNOWN);
}

/* Returns the field's values as a text of " ID=CODE" items. It lists the first `ends` values and
 * the last `ends` values, with "..." between them. Free the result. */
static char *format_first_and_last_values(const MuxField *field, const MuxValue *power_on,
                                          size_t ends)
{
    GString *text = g_string_new(NULL);
    for (size_t i = 0; i < field->n_values; i++) {
        if (i == ends) {
            g_string_append(text, " ...");
            i = field->n_values - ends;
        }
        const MuxValue *value = mux_field_get_nth_value(field, i);
        g_string_append_printf(text, " %s%s=%u%s", value->id, value == power_on ? "*" : "",
                               value->code, value->alarm && !field->is_identity ? " (alarm)" : "");
    }
    return g_string_free(text, FALSE);
}

static void print_values(const MuxChip *chip, const MuxField *field)
{
    g_autoptr(MuxState) state = mux_state_new(chip, MUX_SOURCE_POWER_ON);
    const MuxValue *power_on = mux_state_get_value(state, field);
    if (field->is_set) {
        print_multi_input_route(field, power_on);
        return;
    }
    /* For a long range, the first and the last values are enough. */
    const bool is_long = field->is_range && field->n_values > MOST_LISTED;
    g_autofree char *values =
        format_first_and_last_values(field, power_on, is_long ? 3 : field->n_values);
    if (field->divisor)
        print_wrapped(INDENT, "Values: in %s, with a step that depends on %s",
                      field->unit ? field->unit : "plain numbers", field->divisor->id);
    else if (field->is_identity)
        print_wrapped(INDENT, "Always %s; any other value is an alarm.", field->normal->id);
    else
        print_wrapped(INDENT, "Values:%s", values);
    if (power_on && is_long)
        print_wrapped(INDENT, "At power-on: %s", power_on->id);
    if (!field->is_status && mux_field_has_codes_without_value(field))
        print_wrapped(INDENT, "Other codes are prohibited: %s", field->prohibited_why);
}

static void print_field_title(const MuxField *field)
{
    g_autofree char *position = mux_field_format_position(field);
    printf("\n%s: %s; %s", field->id, field->label, position);
    if (field->pins)
        printf("; pin%s %s", strchr(field->pins, ',') ? "s" : "", field->pins);
    if (field->placed && field->certainty != MUX_CERTAINTY_DOCUMENTED)
        printf("; %s%s", field->certainty == MUX_CERTAINTY_UNKNOWN ? "meaning " : "",
               mux_certainty_name(field->certainty));
    putchar('\n');
}

static void print_blocker(const MuxBlocker *blocker)
{
    g_autofree char *when = mux_setting_format(blocker->when);
    g_autofree char *exception = blocker->unless.field ? mux_setting_format(blocker->unless) : NULL;
    print_wrapped(INDENT, "Blocked by %s%s%s: %s", when, exception ? " unless " : "",
                  exception ? exception : "", blocker->why);
}

/* A status field may be valid only while a setting has a certain value. This returns the verb for
 * printing that condition: "is", "is not", "has" or "lacks". */
static const char *get_verb_for_valid_when_text(const MuxField *field)
{
    if (field->valid.op == MUX_SET)
        return field->valid_negated ? "is not" : "is";
    const bool needs_input = (field->valid.op == MUX_ADD) != field->valid_negated;
    return needs_input ? "has" : "lacks";
}

static void print_register_notes(const MuxRegister *reg)
{
    if (reg->optional)
        print_wrapped(INDENT,
                      "Optional: not written until you set this field or another optional field.");
    if (reg->needs_commit)
        print_wrapped(
            INDENT,
            "Staged: a new value takes effect only after a commit, which muxbench sends for you.");
    if (reg->clears_on_read)
        print_wrapped(INDENT, "Reading its register clears flags.");
}

static void print_field(const MuxChip *chip, const MuxField *field, bool with_inputs)
{
    print_field_title(field);
    if (field->help)
        print_wrapped(INDENT, "%s", field->help);
    const MuxQuantity *quantity = mux_field_get_quantity(field);
    if (quantity)
        print_wrapped(INDENT,
                      "You can also set this field with %s=AMOUNT, where the amount is: %s.",
                      quantity->id, quantity->label);
    print_values(chip, field);
    for (size_t i = 0; i < field->n_crosspoints; i++) {
        const MuxCrosspoint *crosspoint = &field->crosspoints[i];
        if (with_inputs)
            print_input(crosspoint->input);
        if (crosspoint->gain)
            print_wrapped(INDENT, "The gain from %s is %s", crosspoint->input->id,
                          crosspoint->gain->id);
    }
    for (size_t i = 0; i < field->n_blockers; i++)
        print_blocker(&field->blockers[i]);
    if (field->valid.field)
        print_wrapped(INDENT, "Valid only while %s %s %s", field->valid.field->id,
                      get_verb_for_valid_when_text(field), field->valid.value->id);
    if (field->n_indexes)
        print_register_notes(&chip->registers[field->indexes[0]]);
    if (field->doubt)
        print_wrapped(INDENT, "Doubt: %s", field->doubt);
}

static void print_parameter(const MuxParameter *parameter)
{
    g_autofree char *amount = mux_parameter_describe(parameter);
    const char *origin = parameter->is_given   ? "as given"
                         : parameter->is_local ? "from your placements file"
                                               : "unless a board or a preset gives another value";
    printf("\n%s: %s; %s, %s\n", parameter->id, parameter->label, amount, origin);
    if (parameter->help)
        print_wrapped(INDENT, "%s", parameter->help);
}

static void print_routes(const MuxChip *chip, const MuxBlock *block)
{
    printf("\n== Routes: %s ==\n\nInputs:\n", block->label);
    for (size_t k = 0; k < block->n_inputs; k++)
        print_input(&block->inputs[k]);
    for (size_t k = 0; k < chip->n_fields; k++)
        if (chip->fields[k].block == block)
            print_field(chip, &chip->fields[k], false);
}

static void print_actions(const MuxChip *chip)
{
    for (size_t i = 0; i < chip->n_actions; i++) {
        printf("%s\n%s: %s\n", i ? "" : "\n== Actions ==\n", chip->actions[i].id,
               chip->actions[i].label);
        if (chip->actions[i].help)
            print_wrapped(INDENT, "%s", chip->actions[i].help);
    }
}

static void print_chip(const MuxChip *chip)
{
    print_chip_heading(chip);
    if (chip->is_plain) {
        printf("Each register is a field, from %s to %s.\n", chip->fields[0].id,
               chip->fields[chip->n_fields - 1].id);
        return;
    }
    if (chip->memory) {
        puts("It has no fields: use muxctl dump and muxctl program.");
        return;
    }
    puts("Values are given as ID=CODE, and * marks the power-on value.");
    if (chip->n_parameters)
        puts("\n== Parameters ==");
    for (size_t i = 0; i < chip->n_parameters; i++)
        print_parameter(&chip->parameters[i]);
    for (size_t i = 0; i < chip->n_blocks; i++)
        print_routes(chip, &chip->blocks[i]);
    for (size_t i = 0, count = 0; i < chip->n_fields; i++) {
        if (chip->fields[i].block)
            continue;
        if (!count++)
            puts("\n== Settings ==");
        print_field(chip, &chip->fields[i], false);
    }
    print_actions(chip);
    if (chip->n_status_registers)
        puts("\n== Status ==");
    if (chip->status_doubt) {
        putchar('\n');
        print_wrapped(0, "Doubt: %s", chip->status_doubt);
    }
    for (size_t i = 0; i < chip->n_status_fields; i++)
        print_field(chip, &chip->status_fields[i], false);
}

static GPtrArray *choose_fields(const MuxChip *chip, const char *const *ids, GError **error)
{
    g_autoptr(GPtrArray) fields =
        mux_fields_to_ptr_array(chip->fields, *ids || chip->is_plain ? 0 : chip->n_fields);
    for (size_t i = 0; i < chip->n_status_fields; i++) {
        if (*ids)
            break;
        g_ptr_array_add(fields, &chip->status_fields[i]);
    }
    for (const char *const *id = ids; *id; id++) {
        const MuxField *field = mux_fields_find_control_or_status(chip, *id, error);
        if (!field)
            return NULL;
        g_ptr_array_add(fields, (void *)field);
    }
    return g_steal_pointer(&fields);
}

static MuxExit run_describe(MuxCli *cli, const char *const *args, GError **error)
{
    const MuxChip *chip = mux_cli_find_chip(cli, args[0], error);
    g_autoptr(GPtrArray) fields = chip ? choose_fields(chip, args + 1, error) : NULL;
    if (!fields)
        return MUX_EXIT_USAGE;
    if (cli->json) {
        g_autoptr(GString) json = g_string_new(NULL);
        mux_json_begin_chip(json, chip, -1);
        mux_describe_add_summary(json, chip);
        mux_describe_add_detail(json, chip, fields);
        mux_json_close_and_print(json);
    } else if (args[1]) {
        puts(chip->name);
        for (size_t i = 0; i < fields->len; i++)
            print_field(chip, fields->pdata[i], true);
    } else {
        print_chip(chip);
    }
    return MUX_EXIT_DONE;
}

const MuxCliCommand mux_command_chips = {
    .name = "chips",
    .arguments = "[WORD...]",
    .summary = "list the chips by kind, or search them",
    .help =
        "muxctl searches for each WORD in each chip's id, maker, kind and summary. It also lists\n"
        "your own descriptions, from ~/.local/share/muxbench/chips.\n\n"
        "You can use a chip with no description as plain registers. The id \"registers\" means\n"
        "8-bit register numbers and 8-bit values. For other widths, use registers-8x16,\n"
        "registers-16x8 or registers-16x16. The first number is the width of a register number.\n\n"
        "  muxctl chips bus switch",
    .max_args = -1,
    .run = run_chips,
};

const MuxCliCommand mux_command_describe = {
    .name = "describe",
    .arguments = "CHIP [FIELD...]",
    .summary =
        "show a chip's fields and values, and mark the facts that its datasheet does not confirm",
    .help = "The command prints each field's bits, pins, values and blockers. A fact that the\n"
            "datasheet does not state is marked \"inferred\" or \"unknown\", with the reason.",
    .min_args = 1,
    .max_args = -1,
    .run = run_describe,
};
