#include "bench/compare/describe.h"

#include "log/format.h"
#include "log/readings.h"

#define MAX_BYTES_TEXT 120 /* characters */

const char *mux_side_name(MuxSide side)
{
    return side == MUX_SIDE_GOOD ? "good" : "bad";
}

char *mux_describe_value(const MuxState *state, const MuxField *field, GHashTable *labels)
{
    const MuxValue *value = mux_state_get_value(state, field);
    if (!value)
        return mux_field_format_value(state, field);
    GString *text = g_string_new(NULL);
    mux_get_value_label(field, value, labels, text);
    return g_string_free(text, FALSE);
}

static void append_bytes(const MuxTxn *txn, GString *out)
{
    const size_t limit = out->len + MAX_BYTES_TEXT;
    mux_format_bytes(txn, out);
    if (out->len > limit)
        g_string_append(g_string_truncate(out, limit), "…");
}

static void append_meaning(const MuxEntry *entry, GString *out)
{
    const size_t start = out->len;
    mux_format_meaning_and_test_prohibited(entry, out);
    if (entry->txn && out->len == start)
        append_bytes(entry->txn, out);
}

static void append_device(const MuxEntry *entry, GString *out)
{
    g_autofree char *device = entry->chip ? mux_format_device(entry) : NULL;
    if (device && !entry->others)
        g_string_append_printf(out, "%s: ", device);
}

void mux_describe_row(const MuxEntry *entry, GString *out)
{
    append_device(entry, out);
    append_meaning(entry, out);
}

static void append_both_values(const char *label, const char *good, const char *bad, GString *out)
{
    g_string_append_printf(out, "%s%s: %s in good, %s in bad", out->len ? "; " : "", label, good,
                           bad);
}

/* Free the result. */
static char *describe_written_value(const MuxPatch *patch, const MuxField *field,
                                    GHashTable *labels)
{
    GString *text = g_string_new(NULL);
    for (size_t i = 0; i < mux_patch_count(patch); i++) {
        const MuxSetting setting = mux_patch_nth(patch, i);
        if (!g_str_equal(setting.field->id, field->id))
            continue;
        g_string_append(text, text->len ? " and " : "");
        mux_get_value_label(setting.field, setting.value, labels, text);
        if (setting.op != MUX_SET)
            g_string_append(text, setting.op == MUX_ADD ? " joined" : " open");
    }
    return g_string_free(g_string_append(text, text->len ? "" : "not written"), FALSE);
}

/* Appends how the two rows set the same fields to different values. Returns false, and appends
 * nothing, if the rows write no common field. */
static bool describe_write_difference(const MuxEntry *good, const MuxEntry *bad, GString *out)
{
    g_autoptr(MuxState) bad_before = mux_state_convert_to_description(bad->before, good->chip);
    g_autoptr(MuxPatch) in_good = mux_observe_get_written(good->before, good->address, good->txn);
    g_autoptr(MuxPatch) in_bad = mux_observe_get_written(bad_before, bad->address, bad->txn);
    g_autoptr(MuxPatch) in_either = mux_patch_copy(in_good);
    mux_patch_merge(in_either, in_bad);
    bool shares_field = false;
    for (size_t i = 0; i < mux_patch_count(in_good); i++)
        shares_field |= mux_patch_sets_field(in_bad, mux_patch_nth(in_good, i).field);
    const MuxField *previous = NULL;
    if (shares_field) {
        for (size_t i = 0; i < mux_patch_count(in_either); i++) {
            const MuxField *field = mux_patch_nth(in_either, i).field;
            g_autofree char *good_text = describe_written_value(in_good, field, good->labels);
            g_autofree char *bad_text = describe_written_value(in_bad, field, good->labels);
            if (field != previous && !g_str_equal(good_text, bad_text))
                append_both_values(mux_get_field_label(field, good->labels), good_text, bad_text,
                                   out);
            previous = field;
        }
    }
    return out->len > 0;
}

static void collect_read_fields(const MuxAccess *access, const MuxState *state, void *fields)
{
    if (access->kind != MUX_ACCESS_READ)
        return;
    const MuxChip *chip = mux_state_get_chip(state);
    const MuxRegister *reg =
        &chip->registers[mux_chip_map_live_to_written_register(chip, access->index)];
    for (size_t i = 0; i < reg->n_fields; i++) {
        if (!g_ptr_array_find(fields, reg->fields[i], NULL))
            g_ptr_array_add(fields, (void *)reg->fields[i]);
    }
}

/* Appends the fields that both rows read with different values. Returns false, and appends nothing,
 * if there is no such field. */
static bool describe_read_difference(const MuxEntry *good, const MuxEntry *bad,
                                     MuxCompareFlags flags, GString *out)
{
    g_autoptr(GPtrArray) good_fields = g_ptr_array_new();
    g_autoptr(GPtrArray) bad_fields = g_ptr_array_new();
    g_autoptr(MuxState) good_after = mux_state_copy(good->before);
    g_autoptr(MuxState) bad_after = mux_state_convert_to_description(bad->before, good->chip);
    mux_observe(good_after, good->address, good->txn, collect_read_fields, good_fields);
    mux_observe(bad_after, bad->address, bad->txn, collect_read_fields, bad_fields);
    for (guint i = 0; i < good_fields->len; i++) {
        const MuxField *field = good_fields->pdata[i];
        const bool is_left_out = mux_field_is_measured(field) && !(flags & MUX_COMPARE_MEASURED);
        if (is_left_out || !g_ptr_array_find(bad_fields, field, NULL))
            continue;
        g_autofree char *good_text = mux_describe_value(good_after, field, good->labels);
        g_autofree char *bad_text = mux_describe_value(bad_after, field, good->labels);
        if (!g_str_equal(good_text, bad_text))
            append_both_values(mux_get_field_label(field, good->labels), good_text, bad_text, out);
    }
    if (out->len)
        g_string_prepend(out, "Read: ");
    return out->len > 0;
}

static bool are_entries_for_same_device(const MuxEntry *good, const MuxEntry *bad)
{
    return good->chip && bad->chip && !good->others && !bad->others &&
           g_str_equal(good->chip->id, bad->chip->id) && good->address == bad->address &&
           mux_segment_equal(&good->via, &bad->via);
}

void mux_describe_change(const MuxEntry *const entries[MUX_N_SIDES], MuxCompareFlags flags,
                         GString *out)
{
    const MuxEntry *good = entries[MUX_SIDE_GOOD], *bad = entries[MUX_SIDE_BAD];
    const bool has_one_device = are_entries_for_same_device(good, bad);
    if (has_one_device)
        append_device(good, out);
    g_autoptr(GString) fields = g_string_new(NULL);
    const bool has_fields = has_one_device && good->txn->outcome == MUX_OUTCOME_DONE &&
                            bad->txn->outcome == MUX_OUTCOME_DONE;
    if (has_fields && (describe_write_difference(good, bad, fields) ||
                       describe_read_difference(good, bad, flags, fields))) {
        g_string_append(out, fields->str);
        return;
    }
    g_autoptr(GString) good_text = g_string_new(NULL);
    g_autoptr(GString) bad_text = g_string_new(NULL);
    (has_one_device ? append_meaning : mux_describe_row)(good, good_text);
    (has_one_device ? append_meaning : mux_describe_row)(bad, bad_text);
    /* If both rows have the same meaning, they differ in bits that belong to no field. So the bytes
     * are shown. */
    if (g_string_equal(good_text, bad_text) && good->txn && bad->txn) {
        append_bytes(good->txn, g_string_truncate(good_text, 0));
        append_bytes(bad->txn, g_string_truncate(bad_text, 0));
    }
    g_string_append_printf(out, "\"%s\" in good, \"%s\" in bad", good_text->str, bad_text->str);
}
