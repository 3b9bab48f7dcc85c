#include "chip-text.h"

#include "chip/rules.h"
#include "chip/values.h"

static void add_text(GString *out, const char *key, const char *text)
{
    if (text)
        g_string_append_printf(out, " %s<%s>", key, text);
}

static void add_flag(GString *out, const char *name, bool set)
{
    if (set)
        g_string_append_printf(out, " %s", name);
}

static void add_settings(GString *out, const char *key, const MuxSetting *settings, size_t n)
{
    for (size_t i = 0; i < n && settings[i].field; i++)
        g_string_append_printf(out, " %s<%s=%s>", key, settings[i].field->id,
                               settings[i].value->id);
}

static void add_block(GString *out, const MuxBlock *block)
{
    g_string_append_printf(out, "\nblock %s<%s>", block->id, block->label);
    for (const MuxInput *input = block->inputs; input < block->inputs + block->n_inputs; input++) {
        g_string_append_printf(out, "\n  %s<%s> %s %s", input->id, input->label,
                               mux_kind_name(input->kind), mux_certainty_name(input->certainty));
        add_text(out, "group", input->group);
        add_text(out, "pins", input->pins);
        add_text(out, "help", input->help);
        add_text(out, "from", input->from ? input->from->id : NULL);
    }
}

/* Each code that has a value; a star marks the one that is written. */
static void add_codes(GString *out, const MuxField *field)
{
    g_string_append(out, "\n ");
    for (unsigned code = 0; code < 1U << MIN(field->width, 8); code++) {
        const MuxValue *value = mux_field_decode(field, code);
        if (value)
            g_string_append_printf(out, " %u%s:%s<%s>%s", code, value->code == code ? "*" : "",
                                   value->id, value->label, value->alarm ? "!" : "");
    }
}

/* Control registers and status bytes are each counted from 0. */
static unsigned count_before(const MuxField *field, size_t index)
{
    unsigned count = 0;
    for (size_t i = 0; i < index; i++)
        count += (field->chip->registers[i].kind == MUX_REGISTER_STATUS) == field->is_status;
    return count;
}

static void add_field(GString *out, const MuxField *field)
{
    g_string_append_printf(out, "\n%s %s<%s> %s", field->is_status ? "status" : "field", field->id,
                           field->label, mux_certainty_name(field->certainty));
    for (size_t i = 0; i < field->width; i++)
        if (field->placed)
            g_string_append_printf(out, " %u.%u", count_before(field, field->bits[i].index),
                                   field->bits[i].bit);
        else
            g_string_append(out, " ?");
    add_flag(out, "range", field->is_range && !field->values->n_named);
    add_flag(out, "power_on_unknown", field->power_on_unknown);
    add_text(out, "route", field->block ? field->block->id : NULL);
    add_text(out, "group", field->group);
    add_text(out, "pins", field->pins);
    add_text(out, "help", field->help);
    add_text(out, "doubt", field->doubt);
    add_text(out, "prohibited", field->prohibited_why);
    add_text(out, "normal", field->normal ? field->normal->id : NULL);
    add_text(out, "follows", field->follows ? field->follows->id : NULL);
    add_text(out, "signal", field->signal);
    add_settings(out, field->valid_negated ? "unless" : "when", &field->valid, 1);
    add_text(out, "why", field->invalid_why);
    add_codes(out, field);
    for (size_t i = 0; i < field->n_blockers; i++) {
        const MuxBlocker *by = &field->blockers[i];
        g_string_append(out, "\n  blocked");
        add_settings(out, "when", &by->when, 1);
        add_settings(out, "fix", &by->fix, 1);
        add_text(out, "forces", by->forces ? by->forces->id : NULL);
        add_text(out, "why", by->why);
    }
}

static void add_rules(GString *out, const MuxChip *chip)
{
    for (size_t i = 0; i < chip->n_prohibitions; i++) {
        const MuxProhibition *rule = &chip->prohibitions[i];
        g_string_append(out, "\nprohibited");
        add_settings(out, "when", rule->settings, rule->n_settings);
        add_text(out, "why", rule->why);
    }
    for (size_t i = 0; i < chip->rules->n_quiet_changes; i++) {
        const MuxQuietChange *rule = &chip->rules->quiet_changes[i];
        g_string_append_printf(out, "\nquiet %s %u us", rule->field->id, rule->wait_us);
        add_settings(out, "when", rule->when, rule->n_when);
        add_settings(out, "through", &rule->through, 1);
    }
}

char *chip_to_text(const MuxChip *chip)
{
    GString *out = g_string_new(NULL);
    g_string_printf(out, "chip %s<%s> %u Hz %s", chip->id, chip->name, chip->max_hz,
                    mux_chip_get_write_format_name(chip));
    for (size_t i = 0; i < chip->n_addresses; i++)
        g_string_append_printf(out, " @%02x", chip->addresses[i]);
    add_flag(out, "readable", chip->readable);
    add_flag(out, "sources_first", chip->rules->sources_first);
    add_text(out, "maker", chip->maker);
    add_text(out, "summary", chip->summary);
    add_text(out, "doubt", chip->doubt);
    for (const MuxRegister *reg = chip->registers; reg < chip->registers + chip->n_registers;
         reg++) {
        if (reg->kind != MUX_REGISTER_CONTROL)
            continue;
        g_string_append_printf(out, "\n%s %02x: %02x listed %02x", chip->register_noun, reg->number,
                               reg->power_on, reg->listed);
        add_flag(out, "optional", reg->optional);
        add_text(out, "label", reg->label);
    }
    for (size_t i = 0; i < chip->n_blocks; i++)
        add_block(out, &chip->blocks[i]);
    for (size_t i = 0; i < chip->n_fields; i++)
        add_field(out, &chip->fields[i]);
    add_rules(out, chip);
    const MuxRegister *first =
        chip->n_status_registers ? &chip->registers[chip->status_registers[0]] : NULL;
    g_string_append_printf(out, "\nread %s %02x, %zu bytes",
                           !first                  ? "none"
                           : first->is_status_byte ? "direct"
                                                   : "register",
                           first ? first->number : 0, chip->n_status_bytes);
    add_text(out, "doubt", chip->status_doubt);
    for (size_t i = 0; i < chip->n_status_fields; i++)
        add_field(out, &chip->status_fields[i]);
    return g_string_free(g_string_append_c(out, '\n'), FALSE);
}
