/* Reads the section `sequences` of a board file. */
#include "reader.h"

#include "board/trace.h"
#include "chip/condition.h"
#include "chip/settings.h"

#include <string.h>

#define DEFAULT_TIMEOUT_US 1000000

/* The keys of the steps. A step's kind is the index of its key in this list. */
static const char *const step_keys[] = {
    [MUX_SEQUENCE_SET] = "set",
    [MUX_SEQUENCE_ROUTE] = "route",
    [MUX_SEQUENCE_LOAD] = "load",
    [MUX_SEQUENCE_WAIT] = "wait",
    [MUX_SEQUENCE_UNTIL] = "until",
    "timeout",
    NULL,
};

/* Whether the text sets a field. "DEVICE.FIELD=VALUE" has a dot before the "=", and "PIN=on" has
 * none. */
static bool is_field_setting_text(const char *text)
{
    return text[strcspn(text, ".=")] == '.';
}

/* Whether the NAME in "NAME=VALUE" refers to a faulty item. */
static bool refers_to_faulty_definition(const MuxBoardReader *reader, MuxNamed what,
                                        const char *text)
{
    g_autofree char *name = g_strndup(text, strcspn(text, "="));
    return mux_reader_definition_had_mistake(reader, what, name);
}

static bool read_pin_setting(MuxBoardReader *reader, const MuxYaml *node, MuxPinSetting *setting)
{
    if (refers_to_faulty_definition(reader, MUX_NAMED_PIN, node->text))
        return false;
    GError *error = NULL;
    mux_board_parse_pin_setting(reader->board, node->text, setting, &error);
    return mux_reader_record_error(reader, node, &error);
}

static bool are_exclusive(const MuxBoard *board, const MuxBoardPin *a, const MuxBoardPin *b)
{
    for (size_t i = 0; i < board->exclusives->len; i++) {
        const MuxExclusivePins *group = board->exclusives->pdata[i];
        if (g_ptr_array_find(group->pins, a, NULL) && g_ptr_array_find(group->pins, b, NULL))
            return true;
    }
    return false;
}

static bool add_pin(MuxBoardReader *reader, const MuxYaml *node, MuxSequenceStep *step)
{
    MuxPinSetting setting;
    if (!read_pin_setting(reader, node, &setting))
        return false;
    const MuxBoardPin *pin = setting.pin;
    if (pin->is_input)
        return mux_reader_fail(reader, node,
                               "the pin %s is an input, so it cannot be set\n"
                               "Wait for it with 'until', or delete its 'input'.",
                               pin->name);
    for (size_t i = 0; i < step->pins->len; i++) {
        const MuxPinSetting other = g_array_index(step->pins, MuxPinSetting, i);
        if (other.pin == pin)
            return mux_reader_fail(reader, node,
                                   "this step sets the pin %s twice\n"
                                   "For a pulse, set each level in a separate step.",
                                   pin->name);
        if (other.is_on && setting.is_on && are_exclusive(reader->board, other.pin, pin))
            return mux_reader_fail(reader, node,
                                   "%s and %s are exclusive, so they must never be on together\n"
                                   "Turn on only one of them.",
                                   other.pin->name, pin->name);
    }
    g_array_append_val(step->pins, setting);
    return true;
}

static MuxPatch *get_patch(GPtrArray *changes, MuxDevice *device)
{
    for (size_t i = 0; i < changes->len; i++) {
        const MuxChange *change = changes->pdata[i];
        if (change->device == device)
            return change->patch;
    }
    return mux_changes_add(changes, device, NULL)->patch;
}

/* Whether the patch is prohibited whatever state the chip is in. If so, it sets `why`. */
static bool is_prohibited(const MuxPatch *patch, const char **why)
{
    g_autoptr(MuxState) unknown = mux_state_new(mux_patch_get_chip(patch), MUX_SOURCE_UNKNOWN);
    g_autoptr(MuxState) after = mux_patch_get_resulting_state(patch, unknown);
    g_autoptr(GArray) settings = mux_state_find_prohibited(after, why);
    return settings != NULL;
}

static void add_field(MuxBoardReader *reader, const MuxYaml *node, MuxSequenceStep *step)
{
    const char *setting;
    const MuxBoardDevice *owner =
        mux_reader_parse_device_prefix(reader, node, node->text, "DEVICE.FIELD=VALUE", &setting);
    if (!owner)
        return;
    GError *error = NULL;
    g_autoptr(GPtrArray) notes = g_ptr_array_new_with_free_func(g_free);
    mux_settings_add(get_patch(step->changes, owner->device), owner->device->labels, setting, notes,
                     &error);
    mux_reader_record_error(reader, node, &error);
    for (size_t i = 0; i < notes->len; i++)
        mux_reader_add_note(reader, node, notes->pdata[i]);
}

static void check_step_sets_nothing_prohibited(MuxBoardReader *reader, const MuxYaml *node,
                                               const MuxSequenceStep *step)
{
    for (size_t i = 0; i < step->changes->len; i++) {
        const MuxChange *change = step->changes->pdata[i];
        const char *why = NULL;
        if (!is_prohibited(change->patch, &why))
            continue;
        g_autoptr(GString) settings = g_string_new(NULL);
        mux_patch_print(change->patch, settings);
        mux_reader_fail(reader, node,
                        "%s is prohibited in %s%s%s\n"
                        "Give one of those fields another value.",
                        settings->str, change->device->name, why ? ": " : "", why ? why : "");
    }
}

static bool add_route(MuxBoardReader *reader, const MuxYaml *node, MuxSequenceStep *step)
{
    if (refers_to_faulty_definition(reader, MUX_NAMED_OUTPUT, node->text) ||
        reader->is_unread[MUX_NAMED_INPUT])
        return false;
    GError *error = NULL;
    MuxBoardRoute route;
    if (!mux_board_parse_route(reader->board, node->text, &route, &error))
        return mux_reader_record_error(reader, node, &error);
    if (route.input && reader->is_wiring_whole &&
        !mux_board_can_connect(reader->board, route.output, route.input))
        return mux_reader_fail(reader, node,
                               "no path leads from %s to %s\n"
                               "Choose another input, or add the link that is missing.",
                               route.input->name, route.output->name);
    for (size_t i = 0; i < step->routes->len; i++)
        if (g_array_index(step->routes, MuxBoardRoute, i).output == route.output)
            return mux_reader_fail(reader, node,
                                   "this step gives the output %s two routes\n"
                                   "Delete one of the two.",
                                   route.output->name);
    g_array_append_val(step->routes, route);
    return true;
}

static void read_until_step(MuxBoardReader *reader, const MuxYaml *node, MuxSequenceStep *step)
{
    if (!is_field_setting_text(node->text)) {
        MuxPinSetting setting;
        if (read_pin_setting(reader, node, &setting))
            g_array_append_val(step->pins, setting);
        return;
    }
    const char *condition;
    step->device =
        mux_reader_parse_device_prefix(reader, node, node->text, "DEVICE.FIELD=VALUE", &condition);
    GError *error = NULL;
    if (step->device)
        mux_condition_parse(step->device->device->chip, condition, &step->condition, &error);
    mux_reader_record_error(reader, node, &error);
}

/* Returns the path of the preset that a `load` step names. The board's own folder is searched
 * first. The user's preset library comes second, because it differs from one computer to
 * another. */
static char *find_preset(const MuxBoardReader *reader, const char *text)
{
    static const char *const suffixes[] = { "", ".yaml", ".yml" };
    for (size_t i = 0; i < G_N_ELEMENTS(suffixes); i++) {
        g_autofree char *name = g_strconcat(text, suffixes[i], NULL);
        g_autofree char *path = g_canonicalize_filename(name, reader->folder);
        if (g_file_test(path, G_FILE_TEST_IS_REGULAR))
            return g_steal_pointer(&path);
    }
    return mux_catalog_name_is_file_path(text) ? g_canonicalize_filename(text, reader->folder)
                                               : g_strdup(text);
}

static void read_load_preset_step(MuxBoardReader *reader, const MuxYaml *node,
                                  MuxSequenceStep *step)
{
    step->preset = find_preset(reader, node->text);
    const MuxPresetUse use = { .preset = g_strdup(step->preset), .line = node->line };
    g_array_append_val(reader->presets, use);
}

static void read_argument(MuxBoardReader *reader, const MuxYaml *node, MuxSequenceStep *step)
{
    switch (step->kind) {
    case MUX_SEQUENCE_SET:
        if (is_field_setting_text(node->text))
            add_field(reader, node, step);
        else
            add_pin(reader, node, step);
        break;
    case MUX_SEQUENCE_ROUTE:
        add_route(reader, node, step);
        break;
    case MUX_SEQUENCE_LOAD:
        read_load_preset_step(reader, node, step);
        break;
    case MUX_SEQUENCE_WAIT:
        step->wait_us = mux_reader_read_time(reader, node, 0);
        break;
    case MUX_SEQUENCE_UNTIL:
        read_until_step(reader, node, step);
        break;
    }
}

static void read_arguments(MuxBoardReader *reader, const MuxYaml *node, MuxSequenceStep *step)
{
    const bool takes_list = step->kind == MUX_SEQUENCE_SET || step->kind == MUX_SEQUENCE_ROUTE;
    if (takes_list && node->kind != MUX_YAML_SCALAR &&
        (node->kind == MUX_YAML_MAP || !node->n_items)) {
        mux_reader_fail(reader, node,
                        "'%s' should be NAME=VALUE, or a list of those\n"
                        "Write it like '%s: a=b' or '%s: [a=b, c=d]'.",
                        node->key, node->key, node->key);
        return;
    }
    if (!takes_list && !mux_reader_expect(reader, node, MUX_YAML_SCALAR))
        return;
    g_autoptr(GPtrArray) arguments = mux_reader_list_scalars(reader, node);
    GString *text = g_string_new(step_keys[step->kind]);
    for (size_t i = 0; i < arguments->len; i++) {
        const MuxYaml *argument = arguments->pdata[i];
        g_string_append_printf(text, " %s", argument->text);
        read_argument(reader, argument, step);
    }
    step->text = g_string_free(text, FALSE);
    check_step_sets_nothing_prohibited(reader, node, step);
}

static void read_step(MuxBoardReader *reader, const MuxYaml *map, MuxSequence *sequence)
{
    const bool are_keys_known = mux_reader_check_map_has_valid_keys(
        reader, map, step_keys, 0, "'- set: reset=on' or '- wait: 50 ms'");
    const MuxYaml *timeout = mux_yaml_get(map, "timeout");
    const MuxYaml *first = NULL;
    for (MuxSequenceStepKind kind = MUX_SEQUENCE_SET; kind <= MUX_SEQUENCE_UNTIL; kind++) {
        const MuxYaml *node = mux_yaml_get(map, step_keys[kind]);
        if (!node)
            continue;
        if (first)
            mux_reader_fail(reader, node->line > first->line ? node : first,
                            "'%s' and '%s' are in one step, but a step can do only one thing\n"
                            "Make two steps, and start each with '- '.",
                            first->key, node->key);
        first = first ? first : node;
        MuxSequenceStep *step = g_new(MuxSequenceStep, 1);
        *step = (MuxSequenceStep){ .kind = kind,
                                   .line = node->line,
                                   .pins = g_array_new(FALSE, FALSE, sizeof(MuxPinSetting)),
                                   .changes = mux_changes_new(),
                                   .routes = g_array_new(FALSE, FALSE, sizeof(MuxBoardRoute)) };
        g_ptr_array_add(sequence->steps, step);
        if (kind == MUX_SEQUENCE_UNTIL)
            step->wait_us = mux_reader_read_time(reader, timeout, DEFAULT_TIMEOUT_US);
        read_arguments(reader, node, step);
    }
    if (are_keys_known && timeout && !mux_yaml_get(map, "until"))
        mux_reader_fail(reader, timeout,
                        "'timeout' is allowed only in an 'until' step\n"
                        "Put 'timeout' on the line below 'until', with no '- ' before it.");
    else if (are_keys_known && !first)
        mux_reader_fail(
            reader, map,
            "this step does nothing\n"
            "Give the step one of the keys set, route, load, wait or until, with a value.");
}

void mux_reader_read_sequences(MuxBoardReader *reader)
{
    const MuxYaml *map = mux_reader_get_section(reader, MUX_NAMED_SEQUENCE);
    if (!map)
        return;
    for (size_t i = 0; i < map->n_items; i++) {
        const MuxYaml *list = map->items[i];
        if (!mux_reader_expect(reader, list, MUX_YAML_LIST) ||
            !mux_reader_check_count(reader, list, MUX_BOARD_MAX_ITEMS))
            continue;
        MuxSequence *sequence = mux_board_add_sequence(reader->board, list->key);
        for (size_t n = 0; n < list->n_items; n++)
            read_step(reader, list->items[n], sequence);
    }
}
