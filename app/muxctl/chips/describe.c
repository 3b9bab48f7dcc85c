/* muxctl chips and muxctl describe. */
#include "describe.h"
#include "position.h"

#include "base/words.h"

#include <stdio.h>

#define LINE_WIDTH 80
#define INDENT 4

/* Breaks it at spaces. */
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

static char *format_addresses(const MuxChip *chip)
{
    GString *text = g_string_new(NULL);
    for (size_t i = 0; i < chip->n_addresses; i++)
        g_string_append_printf(text, "%s0x%02x", i ? " " : "", chip->addresses[i]);
    return g_string_free(text, FALSE);
}

static void print_origin(const MuxChip *chip, int indent)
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
        printf("%-*s  %-9s  %7s  %s\n", width, chip->id, addresses, speed,
               chip->summary ? chip->summary : chip->name);
        print_origin(chip, width + 2);
    }
}

static MuxExit run_chips(MuxCli *cli, const char *const *args, GError **error)
{
    g_autoptr(GPtrArray) chips = mux_catalog_list(cli->catalog);
    if (!cli->json) {
        print_chips(chips);
        return MUX_EXIT_DONE;
    }
    g_autoptr(JsonBuilder) builder = json_builder_new();
    json_builder_begin_object(builder);
    mux_json_begin_array(builder, "chips");
    for (size_t i = 0; i < chips->len; i++) {
        mux_json_begin_chip(builder, chips->pdata[i], -1);
        mux_describe_add_summary(builder, chips->pdata[i]);
        json_builder_end_object(builder);
    }
    json_builder_end_array(builder);
    const GPtrArray *problems = mux_catalog_get_problems(cli->catalog);
    mux_json_begin_array(builder, "problems");
    for (size_t i = 0; i < problems->len; i++)
        mux_json_add_error(builder, problems->pdata[i]);
    json_builder_end_array(builder);
    mux_json_finish(builder);
    return MUX_EXIT_DONE;
}

static void print_head(const MuxChip *chip)
{
    static const char *const writes[] = {
        [MUX_WRITE_BLOCK] = "all bytes at once",
        [MUX_WRITE_REGISTER] = "a register at a time",
        [MUX_WRITE_BURST] = "in bursts",
    };
    print_wrapped(0, "%s%s%s%s%s", chip->maker ? chip->maker : "", chip->maker ? " " : "",
                  chip->name, chip->summary ? ": " : "", chip->summary ? chip->summary : "");
    print_origin(chip, 0);
    g_autofree char *addresses = format_addresses(chip);
    g_autofree char *speed = mux_format_speed(chip->max_hz);
    printf("Address: %s; up to %s\nWritten %s; %s; %s status\n", addresses, speed,
           writes[chip->write_mode], chip->readable ? "can be read back" : "cannot be read back",
           chip->status_mode == MUX_STATUS_NONE ? "no" : "has a");
    g_autoptr(GString) bytes = g_string_new(NULL);
    for (size_t i = 0; i < chip->n_registers; i++)
        g_string_append_printf(bytes, " %02x", chip->registers[i].power_on);
    print_wrapped(0, "Power-on:%s", bytes->str);
    if (chip->doubt)
        print_wrapped(0, "Doubt: %s", chip->doubt);
    for (size_t i = 0; i < chip->n_prohibitions; i++) {
        const MuxProhibition *rule = &chip->prohibitions[i];
        g_autoptr(GString) text = g_string_new(NULL);
        for (size_t k = 0; k < rule->n_settings; k++)
            g_string_append_printf(text, "%s%s=%s", k ? " with " : "", rule->settings[k].field->id,
                                   rule->settings[k].value->id);
        print_wrapped(0, "Prohibited: %s%s%s", text->str, rule->why ? ": " : "",
                      rule->why ? rule->why : "");
    }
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

static void print_values(const MuxChip *chip, const MuxField *field)
{
    MuxState state;
    mux_state_init(&state, chip, MUX_SOURCE_POWER_ON);
    const MuxValue *power_on = mux_state_get_value(&state, field);
    g_autoptr(GString) text = g_string_new(NULL);
    for (size_t i = 0; i < field->n_values; i++) {
        const MuxValue *value = &field->values[i];
        g_string_append_printf(text, " %s%s=%u%s", value->id, value == power_on ? "*" : "",
                               value->code, value->alarm ? " (alarm)" : "");
    }
    print_wrapped(INDENT, "Values:%s", text->str);
    bool gaps = false;
    for (unsigned code = 0; !field->is_status && code < 1U << field->width; code++)
        gaps = gaps || !field->by_code[code];
    if (gaps)
        print_wrapped(INDENT, "Other codes are prohibited: %s", field->prohibited_why);
}

static void print_field(const MuxChip *chip, const MuxField *field, bool with_inputs)
{
    g_autofree char *position = mux_field_format_position(chip, field);
    printf("\n%s: %s; %s", field->id, field->label, position);
    if (field->pins)
        printf("; pin%s %s", strchr(field->pins, ',') ? "s" : "", field->pins);
    if (field->placed && field->certainty != MUX_CERTAINTY_DOCUMENTED)
        printf("; %s%s", field->certainty == MUX_CERTAINTY_UNKNOWN ? "meaning " : "",
               mux_certainty_name(field->certainty));
    putchar('\n');
    if (field->help)
        print_wrapped(INDENT, "%s", field->help);
    print_values(chip, field);
    for (size_t i = 0; with_inputs && i < field->n_values; i++)
        if (field->values[i].input)
            print_input(field->values[i].input);
    for (size_t i = 0; i < field->n_blockers; i++) {
        const MuxBlocker *blocker = &field->blockers[i];
        print_wrapped(INDENT, "Blocked by %s=%s: %s", blocker->when.field->id,
                      blocker->when.value->id, blocker->why);
    }
    if (field->valid.field)
        print_wrapped(INDENT, "Valid only while %s is %s%s", field->valid.field->id,
                      field->valid_negated ? "not " : "", field->valid.value->id);
    if (!field->is_status && chip->registers[field->bits[0].index].optional)
        print_wrapped(INDENT, "Optional: left alone until you set it or another optional field.");
    if (field->doubt)
        print_wrapped(INDENT, "Doubt: %s", field->doubt);
}

static void print_chip(const MuxChip *chip)
{
    print_head(chip);
    puts("Values are given as ID=CODE, and * marks the one at power-on.");
    for (size_t i = 0; i < chip->n_blocks; i++) {
        const MuxBlock *block = &chip->blocks[i];
        printf("\n== Routes: %s ==\n\nInputs:\n", block->label);
        for (size_t k = 0; k < block->n_inputs; k++)
            print_input(&block->inputs[k]);
        for (size_t k = 0; k < chip->n_fields; k++)
            if (chip->fields[k].block == block)
                print_field(chip, &chip->fields[k], false);
    }
    for (size_t i = 0, count = 0; i < chip->n_fields; i++) {
        if (chip->fields[i].block)
            continue;
        if (!count++)
            puts("\n== Settings ==");
        print_field(chip, &chip->fields[i], false);
    }
    if (chip->status_mode != MUX_STATUS_NONE)
        puts("\n== Status ==");
    if (chip->status_doubt) {
        putchar('\n');
        print_wrapped(0, "Doubt: %s", chip->status_doubt);
    }
    for (size_t i = 0; i < chip->n_status_fields; i++)
        print_field(chip, &chip->status_fields[i], false);
}

static GPtrArray *choose(const MuxChip *chip, const char *const *ids, GError **error)
{
    g_autoptr(GPtrArray) fields = mux_fields_list(chip->fields, *ids ? 0 : chip->n_fields);
    for (size_t i = 0; !*ids && i < chip->n_status_fields; i++)
        g_ptr_array_add(fields, &chip->status_fields[i]);
    for (const char *const *id = ids; *id; id++) {
        const MuxField *field = mux_fields_find_any(chip, *id, error);
        if (!field)
            return NULL;
        g_ptr_array_add(fields, (void *)field);
    }
    return g_steal_pointer(&fields);
}

static MuxExit run_describe(MuxCli *cli, const char *const *args, GError **error)
{
    int address;
    const MuxChip *chip = mux_cli_parse_chip(cli, args[0], &address, error);
    g_autoptr(GPtrArray) fields = chip ? choose(chip, args + 1, error) : NULL;
    if (!fields)
        return MUX_EXIT_USAGE;
    if (cli->json) {
        g_autoptr(JsonBuilder) builder = json_builder_new();
        mux_json_begin_chip(builder, chip, -1);
        mux_describe_add_summary(builder, chip);
        mux_describe_add_detail(builder, chip, fields);
        mux_json_finish(builder);
    } else if (args[1]) {
        puts(chip->name);
        for (size_t i = 0; i < fields->len; i++)
            print_field(chip, fields->pdata[i], true);
    } else {
        print_chip(chip);
    }
    return MUX_EXIT_DONE;
}

const MuxCommand mux_command_chips = {
    .name = "chips",
    .arguments = "",
    .summary = "list the chips, with their addresses and top speeds",
    .help = "Your own descriptions are listed too: put them in ~/.local/share/muxbench/chips.",
    .run = run_chips,
};

const MuxCommand mux_command_describe = {
    .name = "describe",
    .arguments = "CHIP [FIELD...]",
    .summary = "show a chip's fields, values and certainty",
    .help = "For each field: its bits, pins and values, and what blocks it. What the datasheet\n"
            "does not state is marked \"inferred\" or \"unknown\", with the doubt.",
    .min_args = 1,
    .max_args = -1,
    .run = run_describe,
};
