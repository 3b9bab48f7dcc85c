/* Reads the top level of a board file, and builds the report of its mistakes. */
#include "reader.h"

#include "base/text.h"
#include "base/words.h"
#include "board/references.h"
#include "board/voltages.h"

#include <string.h>

static void free_error(void *error)
{
    g_error_free(error);
}

static void free_preset_use_members(void *data)
{
    MuxPresetUse *use = data;
    g_free(use->preset);
}

static MuxBoardReport *new_report(void)
{
    MuxBoardReport *report = g_new(MuxBoardReport, 1);
    *report = (MuxBoardReport){ .mistakes = g_ptr_array_new_with_free_func(free_error),
                                .notes = g_ptr_array_new_with_free_func(g_free),
                                .presets = g_array_new(FALSE, FALSE, sizeof(MuxPresetUse)) };
    g_array_set_clear_func(report->presets, free_preset_use_members);
    return report;
}

void mux_board_report_free(MuxBoardReport *report)
{
    if (!report)
        return;
    mux_board_unref(report->board);
    g_ptr_array_unref(report->mistakes);
    g_ptr_array_unref(report->notes);
    g_array_unref(report->presets);
    g_free(report);
}

/* Tells a board file, a preset and a chip description apart by their keys. Having the key `board`
 * is not enough for a board file, because a description uses that key for its parameters. */
static MuxFileKind detect_file_kind(const MuxYaml *root)
{
    const MuxYaml *devices = mux_yaml_get(root, "devices");
    if (!devices && mux_yaml_get(root, "id"))
        return MUX_FILE_DESCRIPTION;
    const MuxYaml *name = mux_yaml_get(root, "board");
    if (name && name->text)
        return MUX_FILE_BOARD;
    if (!devices)
        return MUX_FILE_OTHER;
    /* In a board file, `devices` is a map of names. In a preset it is a list. But if the user
     * forgets the dash in a preset, YAML reads a map there too. Such a map has the key "chip",
     * which identifies the file as a preset. */
    const bool has_names = devices->kind == MUX_YAML_MAP && !mux_yaml_get(devices, "chip");
    return has_names ? MUX_FILE_BOARD : MUX_FILE_PRESET;
}

/* Checks that the file is meant to be a board file. Reading another kind of file as a board would
 * give a mistake on every line. */
static bool check_file_is_a_board(const MuxYaml *root, GError **error)
{
    const MuxFileKind kind = detect_file_kind(root);
    if (kind == MUX_FILE_PRESET)
        return mux_yaml_fail(root, error,
                             "this is a preset, not a board file\n"
                             "Send it with muxctl preset apply. A board file has the key 'board'; "
                             "muxctl board save writes one.");
    if (kind == MUX_FILE_DESCRIPTION)
        return mux_yaml_fail(root, error,
                             "this is a chip's description, not a board file\n"
                             "Give its path as the 'chip' of a device in a board file.");
    return true;
}

static void read_name(MuxBoardReader *reader)
{
    const MuxYaml *node = mux_yaml_get(reader->root, "board");
    const MuxYaml *name = mux_reader_get_scalar(reader, reader->root, "board");
    reader->board->name = g_strstrip(g_strdup(name ? name->text : ""));
    const bool is_missing = node ? name && !*reader->board->name : !reader->has_unknown_section;
    if (is_missing)
        mux_reader_fail(reader, node ? node : reader->root,
                        "the board has no name\n"
                        "Add a line like 'board: Test rack'.");
}

/* Whether every reference to a device was resolved, or else was reported as a mistake. */
static bool are_device_references_resolved(const MuxBoardReader *reader)
{
    return !reader->has_unknown_section && !reader->is_unread[MUX_NAMED_DEVICE] &&
           !g_hash_table_size(reader->faulty[MUX_NAMED_DEVICE]) &&
           reader->mistakes->len < MUX_BOARD_MAX_MISTAKES;
}

static void note_voltage_conflicts(const MuxBoardReader *reader)
{
    g_autoptr(GPtrArray) devices = g_ptr_array_new();
    for (guint i = 0; i < reader->board->devices->len; i++) {
        const MuxBoardDevice *item = reader->board->devices->pdata[i];
        g_ptr_array_add(devices, item->device);
    }
    const MuxYaml *node = mux_yaml_get(reader->root, "devices");
    g_autoptr(GArray) zones = mux_voltage_zones_list_for_devices(devices);
    for (guint i = 0; i < zones->len; i++) {
        const MuxVoltageZone *zone = &g_array_index(zones, MuxVoltageZone, i);
        if (!mux_voltage_zone_has_conflict(zone))
            continue;
        g_autofree char *conflict = mux_voltage_zone_describe(zone);
        g_ptr_array_add(reader->notes,
                        g_strdup_printf("%s:%u: %s", node->file, node->line, conflict));
    }
}

static void read_sections(MuxBoardReader *reader)
{
    static const char *const keys[] = { "format",  "board",     "speed", "devices",   "inputs",
                                        "outputs", "links",     "pins",  "exclusive", "sequences",
                                        "limits",  "simulated", NULL };
    reader->has_unknown_section = !mux_reader_check_keys(reader, reader->root, keys);
    read_name(reader);
    const MuxYaml *speed = mux_reader_get_scalar(reader, reader->root, "speed");
    GError *error = NULL;
    if (speed && !mux_parse_speed(speed->text, &reader->board->hz, &error))
        mux_reader_record_error(reader, speed, &error);
    mux_reader_read_devices(reader);
    const size_t n_mistakes = reader->mistakes->len;
    mux_reader_read_wiring(reader);
    reader->is_wiring_whole =
        reader->mistakes->len == n_mistakes && are_device_references_resolved(reader);
    mux_reader_read_pins(reader);
    mux_reader_read_sequences(reader);
    mux_reader_read_limits(reader);
    mux_reader_read_simulated_inputs(reader);
    if (!reader->mistakes->len)
        note_voltage_conflicts(reader);
}

static int compare_mistakes(const void *a, const void *b)
{
    const MuxYamlMistake *first = a, *second = b;
    return (first->line > second->line) - (first->line < second->line);
}

static void read_board(MuxBoardReader *reader, const char *text, const char *path)
{
    reader->board->path = g_canonicalize_filename(path, NULL);
    reader->board->text = g_strdup(text);
    reader->folder = mux_find_real_folder_of_file(path);
    for (size_t i = 0; i < MUX_N_NAMED; i++)
        reader->faulty[i] = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    read_sections(reader);
    for (size_t i = 0; i < MUX_N_NAMED; i++)
        g_hash_table_unref(reader->faulty[i]);
    g_clear_pointer(&reader->folder, g_free);
}

MuxBoardReport *mux_board_check_text(const char *text, const char *path, MuxCatalog *catalog)
{
    g_return_val_if_fail(text && path && catalog, NULL);
    MuxBoardReport *report = new_report();
    GError *error = NULL;
    g_autoptr(GArray) mistakes = g_array_new(FALSE, FALSE, sizeof(MuxYamlMistake));
    g_autoptr(MuxYaml) root =
        mux_yaml_parse_leniently(text, path, mistakes, MUX_BOARD_MAX_MISTAKES, &error);
    g_autoptr(MuxBoard) board = mux_board_new();
    MuxBoardReader reader = { .board = board,
                              .catalog = catalog,
                              .root = root,
                              .mistakes = mistakes,
                              .notes = report->notes,
                              .presets = report->presets };
    if (root && check_file_is_a_board(root, &error) &&
        mux_yaml_check_format_version(root, MUX_BOARD_FORMAT, &error))
        read_board(&reader, text, path);

    g_array_sort(mistakes, compare_mistakes);
    for (size_t i = 0; i < mistakes->len; i++)
        g_ptr_array_add(report->mistakes, g_array_index(mistakes, MuxYamlMistake, i).error);
    if (error)
        g_ptr_array_add(report->mistakes, error);
    if (!report->mistakes->len)
        report->board = g_steal_pointer(&board);
    return report;
}

MuxBoardReport *mux_board_check(const char *path, MuxCatalog *catalog)
{
    g_return_val_if_fail(path && catalog, NULL);
    GError *error = NULL;
    g_autofree char *text = mux_text_load(path, MUX_YAML_MAX_SIZE, &error);
    if (text)
        return mux_board_check_text(text, path, catalog);
    MuxBoardReport *report = new_report();
    g_ptr_array_add(report->mistakes, error);
    return report;
}

static MuxBoard *take_board_or_report_mistakes(MuxBoardReport *report, GError **error)
{
    if (report->board)
        return g_steal_pointer(&report->board);
    g_autoptr(GString) all = g_string_new(NULL);
    for (size_t i = 0; i < report->mistakes->len; i++) {
        const GError *mistake = report->mistakes->pdata[i];
        g_string_append_printf(all, "%s%s", i ? "\n" : "", mistake->message);
    }
    mux_fail(error, MUX_ERROR_INPUT, "%s", all->str);
    return NULL;
}

MuxBoard *mux_board_load(const char *path, MuxCatalog *catalog, GError **error)
{
    g_autoptr(MuxBoardReport) report = mux_board_check(path, catalog);
    return take_board_or_report_mistakes(report, error);
}

MuxBoard *mux_board_parse(const char *text, const char *path, MuxCatalog *catalog, GError **error)
{
    g_autoptr(MuxBoardReport) report = mux_board_check_text(text, path, catalog);
    return take_board_or_report_mistakes(report, error);
}

static bool has_line(const char *text, const char *pattern)
{
    return g_regex_match_simple(pattern, text, G_REGEX_MULTILINE | G_REGEX_CASELESS,
                                G_REGEX_MATCH_DEFAULT);
}

MuxFileKind mux_file_get_kind(const char *path)
{
    /* Only a regular file is examined. A pipe can be read only once, and the caller still needs its
     * contents. */
    const bool is_file = g_file_test(path, G_FILE_TEST_IS_REGULAR);
    g_autofree char *text = is_file ? mux_text_load(path, MUX_YAML_MAX_SIZE, NULL) : NULL;
    if (!text)
        return MUX_FILE_OTHER;
    g_autoptr(GArray) no_mistakes = g_array_new(FALSE, FALSE, sizeof(MuxYamlMistake));
    g_autoptr(MuxYaml) root = mux_yaml_parse_leniently(text, path, no_mistakes, 0, NULL);
    if (root)
        return detect_file_kind(root);
    return has_line(text, "^board *:") && !has_line(text, "^id *:") ? MUX_FILE_BOARD
                                                                    : MUX_FILE_OTHER;
}

bool mux_file_is_board(const char *path)
{
    return mux_file_get_kind(path) == MUX_FILE_BOARD;
}
