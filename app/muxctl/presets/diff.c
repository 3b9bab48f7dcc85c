#include "common.h"

#include "preset/diff.h"

#include <stdio.h>

static GStrv moves;
static gboolean merge, show_all, strict, clear;

static const GOptionEntry options[] = {
    { "merge", 0, 0, G_OPTION_ARG_NONE, &merge, "compare only the fields that the preset names" },
    MUX_OPTION_ADDRESS(&moves),
    { "all", 0, 0, G_OPTION_ARG_NONE, &show_all, "print the fields that match too" },
    { "strict", 0, 0, G_OPTION_ARG_NONE, &strict, "exit with 3 if any field was not read" },
    { "clear", 0, 0, G_OPTION_ARG_NONE, &clear,
      "also read the registers whose flags are cleared by a read" },
    { NULL },
};

typedef struct {
    size_t fields, different, unknown, assumed, remembered;
} Tally;

static bool is_assumed(MuxSource source)
{
    return source != MUX_SOURCE_READ && source != MUX_SOURCE_UNKNOWN;
}

static void count_matching_and_differing_rows(const GArray *rows, Tally *tally)
{
    for (size_t i = 0; i < rows->len; i++) {
        const MuxPresetComparison *row = &g_array_index(rows, MuxPresetComparison, i);
        tally->fields++;
        tally->different += row->match == MUX_MATCH_DIFFERENT;
        tally->unknown += row->match == MUX_MATCH_UNKNOWN;
        tally->assumed += is_assumed(row->source);
        tally->remembered += is_assumed(row->source) && row->source != MUX_SOURCE_POWER_ON;
    }
}

static bool clears_on_read(const MuxField *field)
{
    for (size_t i = 0; i < field->n_indexes; i++)
        if (field->chip->registers[field->indexes[i]].clears_on_read)
            return true;
    return false;
}

/* The fields that were not read from the chip. */
typedef struct {
    GString *ids;
    size_t count;
    size_t n_need_clear; /* the number of unread fields that --clear would read */
} UnreadFields;

static UnreadFields find_unread_fields(const GArray *rows)
{
    UnreadFields unread = { .ids = g_string_new(NULL) };
    for (size_t i = 0; i < rows->len; i++) {
        const MuxPresetComparison *row = &g_array_index(rows, MuxPresetComparison, i);
        if (row->source == MUX_SOURCE_READ)
            continue;
        g_string_append_printf(unread.ids, "%s%s", unread.count ? ", " : "", row->field->id);
        unread.count++;
        unread.n_need_clear += !clear && clears_on_read(row->field);
    }
    return unread;
}

static void free_unread_field_list_members(UnreadFields *unread)
{
    g_string_free(unread->ids, TRUE);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(UnreadFields, free_unread_field_list_members)

/* Prints the result when some fields could not be read. Such a field counts neither as a match nor
 * as a difference. */
static void print_partial_read_result(const MuxDevice *device, const GArray *rows,
                                      const UnreadFields *unread)
{
    size_t n_same = 0;
    for (size_t i = 0; i < rows->len; i++) {
        const MuxPresetComparison *row = &g_array_index(rows, MuxPresetComparison, i);
        n_same += row->source == MUX_SOURCE_READ && row->match == MUX_MATCH_SAME;
    }
    const size_t n_different = rows->len - unread->count - n_same;
    printf("# %s: %zu %s. ", device->name, n_same, n_same == 1 ? "field matches" : "fields match");
    if (n_different)
        printf("%zu %s. ", n_different, n_different == 1 ? "differs" : "differ");
    printf("%zu %s not read: %s\n", unread->count, unread->count == 1 ? "was" : "were",
           unread->ids->str);
}

static void explain_unread_fields(const MuxDevice *device, const GArray *rows)
{
    g_auto(UnreadFields) unread = find_unread_fields(rows);
    if (strict && unread.count)
        mux_cli_print_message("--strict fails, because these fields of %s were not read: %s",
                              device->name, unread.ids->str);
    if (unread.n_need_clear)
        mux_cli_print_message("%s has settings in a register whose flags clear when it is read\n"
                              "Add --clear to read that register too.",
                              device->name);
    if (strict && unread.count > unread.n_need_clear)
        mux_cli_print_message(
            "%s has settings that cannot be read back\n"
            "Leave out --strict, to compare the values that were last sent instead.",
            device->name);
}

static void print_heading(const MuxDevice *device, const GArray *rows)
{
    g_auto(UnreadFields) unread = find_unread_fields(rows);
    if (device->chip->readable && unread.count) {
        print_partial_read_result(device, rows, &unread);
        return;
    }
    Tally tally = { 0 };
    count_matching_and_differing_rows(rows, &tally);
    printf("# %s: %zu of %zu fields match", device->name,
           tally.fields - tally.different - tally.unknown, tally.fields);
    if (tally.unknown)
        printf(", %zu unknown", tally.unknown);
    if (device->chip->readable)
        puts("; read back");
    else if (!tally.assumed)
        puts("; this chip cannot be read back");
    else
        printf("; assumed %s, not read back\n",
               tally.remembered ? "from what was last sent" : "to be at power-on");
}

static void print_rows(const MuxDevice *device, const GArray *rows)
{
    print_heading(device, rows);
    for (size_t i = 0; i < rows->len; i++) {
        const MuxPresetComparison *row = &g_array_index(rows, MuxPresetComparison, i);
        g_autofree char *wanted = row->match == MUX_MATCH_SAME
                                      ? NULL
                                      : g_strconcat("the preset has ", row->wanted->id, NULL);
        if (wanted || show_all)
            mux_field_print((MuxView){ .chip = device->chip, .state = device->state }, row->field,
                            wanted);
    }
}

static void add_rows(GString *json, const MuxDevice *device, const GArray *rows)
{
    g_autoptr(GPtrArray) fields = g_ptr_array_new();
    mux_json_open(json, "differences", '[');
    for (size_t i = 0; i < rows->len; i++) {
        const MuxPresetComparison *row = &g_array_index(rows, MuxPresetComparison, i);
        g_ptr_array_add(fields, &device->chip->fields[row->field - device->chip->fields]);
        if (row->match == MUX_MATCH_SAME)
            continue;
        mux_json_open(json, NULL, '{');
        mux_json_add_text(json, "field", row->field->id);
        mux_json_add_text(json, "value", row->actual ? row->actual->id : NULL);
        mux_json_add_text(json, "wanted", row->wanted->id);
        mux_json_add_text(json, "source", mux_source_name(row->source));
        mux_json_close(json, '}');
    }
    mux_json_close(json, ']');
    mux_fields_show(json, (MuxView){ .chip = device->chip, .state = device->state }, fields);
}

static MuxExit print_differences_of_all_devices(MuxCli *cli, const MuxPreset *preset,
                                                const GPtrArray *changes)
{
    Tally total = { 0 };
    bool passes = true;
    g_autoptr(GString) json = g_string_new(NULL);
    mux_cli_begin_preset_json(json, preset);
    for (size_t i = 0; i < preset->devices->len; i++) {
        const MuxPresetDevice *wanted = preset->devices->pdata[i];
        const MuxChange *change = changes->pdata[i];
        const MuxDevice *device = change->device;
        g_autoptr(GArray) rows = mux_preset_diff(wanted, device->state, merge);
        count_matching_and_differing_rows(rows, &total);
        passes = passes && mux_preset_diff_all_rows_match(rows, strict);
        if (!cli->json && (!wanted->serves_devices || rows->len))
            print_rows(device, rows);
        explain_unread_fields(device, rows);
        mux_cli_begin_preset_device_json(json, wanted, &device->path);
        add_rows(json, device, rows);
        mux_json_close(json, '}');
    }
    const bool same = total.different + total.unknown == 0;
    mux_cli_end_preset_devices_json(json, cli);
    mux_json_add_flag(json, "same", same);
    mux_json_add_flag(json, "assumed", total.assumed > 0);
    mux_json_close(json, '}');
    if (cli->json)
        mux_json_print(json);
    return passes ? MUX_EXIT_DONE : MUX_EXIT_DIFFERENT;
}

static MuxExit run_preset_diff(MuxCli *cli, const char *const *args, GError **error)
{
    g_autoptr(MuxPreset) preset = mux_cli_open_preset(cli, args[0], moves, error);
    g_autoptr(GPtrArray) changes =
        preset ? mux_cli_make_changes_from_preset(cli, preset, merge, error) : NULL;
    const MuxSettingsFlags flags = MUX_SETTINGS_PROBE | (clear ? MUX_SETTINGS_CLEAR : 0);
    if (!changes || !mux_bench_read_settings(cli->bench, changes, flags, error))
        return MUX_EXIT_FAILED;
    return print_differences_of_all_devices(cli, preset, changes);
}

const MuxCliCommand mux_command_preset_diff = {
    .name = "preset diff",
    .arguments = "FILE",
    .summary = "compare the board with a preset, field by field",
    .help =
        "The command prints the fields that differ, with the board's value, and changes no "
        "setting.\n"
        "If a chip cannot be read back, muxctl checks that it answers, and compares the values "
        "that\n"
        "were last sent to it. The exit status is 3 if a field differs or is unknown. If a read\n"
        "would clear a register's flags, that register is read only with --clear.\n\n"
        "  muxctl preset diff golden.yaml && echo PASS",
    .options = options,
    .min_args = 1,
    .max_args = 1,
    .run = run_preset_diff,
};
