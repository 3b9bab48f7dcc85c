#include "plan-text.h"

#include "chip/explain.h"
#include "chip/observe.h"
#include "fake/shorthand.h"

const char *bytes_of(const GPtrArray *batch)
{
    g_autoptr(GRegex) noise = g_regex_new("w\\d+@0x30 |@0x30|0x", 0, 0, NULL);
    g_autofree char *text = g_regex_replace_literal(noise, batch_text(batch), -1, 0, "", 0, NULL);
    return g_intern_string(text);
}

const char *plan_with(const MuxState *known, const char *settings, MuxPlanFlags flags)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GPtrArray) batch = mux_plan_build(
        known, ADDRESS, patch_of(mux_state_get_chip(known), settings), flags, &error);
    return batch ? bytes_of(batch) : g_intern_string(error->message);
}

const char *plan(const MuxChip *chip, MuxSource source, const char *from, const char *to)
{
    return plan_with(state_of(chip, source, from), to, 0);
}

const char *reads_before(const MuxState *known, const char *settings, MuxPlanFlags flags)
{
    g_autoptr(GPtrArray) batch = mux_batch_new();
    mux_plan_reads_needed_for_patch(known, ADDRESS, patch_of(mux_state_get_chip(known), settings),
                                    flags, batch);
    return bytes_of(batch);
}

const char *reads_back(const MuxChip *chip, const char *settings)
{
    g_autoptr(GPtrArray) writes = mux_plan_build(state_of(chip, MUX_SOURCE_READ, ""), ADDRESS,
                                                 patch_of(chip, settings), 0, NULL);
    g_autoptr(GPtrArray) batch = mux_batch_new();
    mux_plan_read_back(chip, ADDRESS, writes, batch);
    return bytes_of(batch);
}

const char *hear(MuxState *state, const char *wire)
{
    g_autoptr(MuxTxn) txn = txn_of(wire);
    g_autoptr(GString) words = g_string_new(NULL);
    mux_explain_txn(state, ADDRESS, txn, NULL, words);
    mux_observe(state, ADDRESS, txn, NULL, NULL);
    return g_intern_string(words->str);
}

const char *value_of(const MuxState *state, const char *id)
{
    g_autofree char *text =
        mux_field_format_value(state, field_named(mux_state_get_chip(state), id));
    return g_intern_string(text);
}

const char *text_of(const MuxPatch *patch)
{
    g_autoptr(GString) text = g_string_new(NULL);
    mux_patch_print(patch, text);
    return g_intern_string(text->str);
}
