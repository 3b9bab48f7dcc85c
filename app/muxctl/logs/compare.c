#include "compare.h"

#include "rows.h"

#include "base/words.h"
#include "log/format.h"

#include <stdio.h>

#define DEFAULT_LIMIT 200

static const char *const side_names[] = { [MUX_SIDE_GOOD] = "good", [MUX_SIDE_BAD] = "bad" };

static bool parse_flag(const char *word, MuxCompareFlags *flags, GError **error)
{
    static const char *const names[] = { "times", "polls", "retries", "measured", NULL };
    static const MuxCompareFlags values[] = { MUX_COMPARE_TIMES, MUX_COMPARE_POLLS,
                                              MUX_COMPARE_RETRIES, MUX_COMPARE_MEASURED };
    for (size_t i = 0; names[i]; i++) {
        if (g_ascii_strcasecmp(word, names[i]) == 0) {
            *flags |= values[i];
            return true;
        }
    }
    g_autofree char *hint = mux_suggest_similar_words(word, names);
    return mux_fail(error, MUX_ERROR_INPUT,
                    "\"%s\" is not a valid value for --count\n"
                    "%s",
                    word, hint);
}

static bool parse_flags(GStrv texts, MuxCompareFlags *flags, GError **error)
{
    if (!texts)
        return true;
    for (size_t i = 0; texts[i]; i++) {
        g_auto(GStrv) words = g_strsplit(texts[i], ",", 0);
        for (char **word = words; *word; word++) {
            if (!parse_flag(g_strstrip(*word), flags, error))
                return false;
        }
    }
    return true;
}

bool mux_check_compare_options(MuxCompareOptions *options, const char *good_path, GError **error)
{
    if (!options->bad_path && (options->counts || options->limit))
        return mux_fail(error, MUX_ERROR_INPUT,
                        "--count and --limit need a second recording\n"
                        "Name that recording with --compare BAD.");
    if (g_str_equal(good_path, "-") && g_strcmp0(options->bad_path, "-") == 0)
        return mux_fail(error, MUX_ERROR_INPUT,
                        "standard input cannot be both recordings\n"
                        "Name a file for at least one recording.");
    options->max_shown = DEFAULT_LIMIT;
    if (options->limit && !mux_parse_number(options->limit, UINT32_MAX, &options->max_shown, NULL))
        return mux_fail(error, MUX_ERROR_INPUT,
                        "--limit \"%s\" is not a number\nGive how many differences to show, or 0 "
                        "for all.",
                        options->limit);
    return parse_flags(options->counts, &options->flags, error);
}

static void print_difference(MuxComparison *comparison, size_t n)
{
    const size_t index = mux_comparison_get_pair_index_of_difference(comparison, n);
    g_autofree char *text = mux_comparison_describe_pair(comparison, index);
    if (n == 0)
        printf("First difference: %s\n", text);
    else
        printf("Difference %zu: %s\n", n + 1, text);
    for (MuxSide side = 0; side < MUX_N_SIDES; side++) {
        const MuxEntry *entry = mux_comparison_get_entry_of_pair(comparison, index, side);
        if (!entry)
            continue;
        g_autoptr(GString) line = g_string_new(NULL);
        if (mux_entry_has_time(entry))
            mux_format_time(entry->time_ns, g_string_append(line, "  "));
        if (entry->txn)
            mux_format_bytes(entry->txn, g_string_append(line, "  "));
        printf("  %-4s  row %u%s\n", side_names[side],
               mux_comparison_get_pair(comparison, index).rows[side], line->str);
    }
}

static void print_text(MuxComparison *comparison, size_t n_shown)
{
    const size_t n_hidden = mux_comparison_count_differences(comparison) - n_shown;
    for (size_t n = 0; n < n_shown; n++)
        print_difference(comparison, n);
    if (n_hidden)
        printf("%zu more not shown. To see all, add --limit 0.\n", n_hidden);
    g_autofree char *summary = mux_comparison_summarize(comparison);
    printf("%s%s\n", n_shown ? "\n" : "", summary);
    const GPtrArray *notes = mux_comparison_get_notes(comparison);
    for (guint i = 0; i < notes->len; i++)
        puts(notes->pdata[i]);
    const GPtrArray *states = mux_comparison_get_final_states(comparison);
    if (states->len)
        puts("\nFinal states:");
    for (guint i = 0; i < states->len; i++) {
        const MuxStateDifference *state = states->pdata[i];
        printf("  %s: %s: %s in good, %s in bad\n", state->device, state->label,
               state->texts[MUX_SIDE_GOOD], state->texts[MUX_SIDE_BAD]);
    }
}

static void add_difference(GString *json, MuxComparison *comparison, size_t index)
{
    const MuxPair pair = mux_comparison_get_pair(comparison, index);
    g_autofree char *text = mux_comparison_describe_pair(comparison, index);
    mux_json_open(json, NULL, '{');
    mux_json_add_text(json, "kind", mux_pair_kind_name(pair.kind));
    mux_json_add_text(json, "text", text);
    for (MuxSide side = 0; side < MUX_N_SIDES; side++) {
        const MuxEntry *entry = mux_comparison_get_entry_of_pair(comparison, index, side);
        if (!entry) {
            mux_json_add_null(json, side_names[side]);
            continue;
        }
        mux_json_open(json, side_names[side], '{');
        mux_json_add_int(json, "row", pair.rows[side]);
        mux_json_add_row_members(json, entry);
        mux_json_close(json, '}');
    }
    mux_json_close(json, '}');
}

static void add_final_states(GString *json, const GPtrArray *states)
{
    mux_json_open(json, "final_states", '[');
    for (guint i = 0; i < states->len; i++) {
        const MuxStateDifference *state = states->pdata[i];
        mux_json_open(json, NULL, '{');
        mux_json_add_text(json, "device", state->device);
        mux_json_add_text(json, "path", state->path);
        mux_json_add_text(json, "field", state->field);
        mux_json_add_text(json, "label", state->label);
        for (MuxSide side = 0; side < MUX_N_SIDES; side++)
            mux_json_add_text(json, side_names[side], state->values[side]);
        mux_json_close(json, '}');
    }
    mux_json_close(json, ']');
}

static void print_json(MuxComparison *comparison, const char *const paths[MUX_N_SIDES],
                       size_t n_shown)
{
    g_autoptr(GString) json = g_string_new(NULL);
    mux_json_open(json, NULL, '{');
    for (MuxSide side = 0; side < MUX_N_SIDES; side++)
        mux_json_add_text(json, side_names[side], paths[side]);
    mux_json_add_flag(json, "differ", mux_comparison_differs(comparison));
    mux_json_add_int(json, "count", (int64_t)mux_comparison_count_differences(comparison));
    mux_json_open(json, "differences", '[');
    for (size_t n = 0; n < n_shown; n++) {
        add_difference(json, comparison,
                       mux_comparison_get_pair_index_of_difference(comparison, n));
        mux_json_flush(json, stdout);
    }
    mux_json_close(json, ']');
    add_final_states(json, mux_comparison_get_final_states(comparison));
    const GPtrArray *notes = mux_comparison_get_notes(comparison);
    mux_json_open(json, "notes", '[');
    for (guint i = 0; i < notes->len; i++)
        mux_json_add_text(json, NULL, notes->pdata[i]);
    mux_json_close(json, ']');
    mux_json_close_and_print(json);
}

void mux_print_comparison(MuxComparison *comparison, const char *const paths[MUX_N_SIDES],
                          size_t limit, bool as_json)
{
    const size_t count = mux_comparison_count_differences(comparison);
    const size_t n_shown = limit ? MIN(limit, count) : count;
    if (as_json)
        print_json(comparison, paths, n_shown);
    else
        print_text(comparison, n_shown);
}
