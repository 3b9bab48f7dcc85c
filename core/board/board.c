#include "board/board.h"

#include "base/words.h"

static void free_device(void *data)
{
    g_autofree MuxBoardDevice *device = data;
    mux_device_unref(device->device);
}

static void free_input(void *data)
{
    g_autofree MuxBoardInput *input = data;
    g_free(input->name);
    g_free(input->label);
    g_clear_pointer(&input->to, g_array_unref);
}

static void free_output(void *data)
{
    g_autofree MuxBoardOutput *output = data;
    g_free(output->name);
    g_free(output->label);
}

static void free_pin(void *data)
{
    g_autofree MuxBoardPin *pin = data;
    g_free(pin->name);
    g_free(pin->place);
    g_clear_pointer(&pin->powers, g_ptr_array_unref);
    g_clear_pointer(&pin->resets, g_ptr_array_unref);
}

static void free_exclusive(void *data)
{
    g_autofree MuxExclusivePins *group = data;
    g_clear_pointer(&group->pins, g_ptr_array_unref);
}

static void free_step(void *data)
{
    g_autofree MuxSequenceStep *step = data;
    g_free(step->text);
    g_free(step->preset);
    g_clear_pointer(&step->pins, g_array_unref);
    g_clear_pointer(&step->changes, g_ptr_array_unref);
    g_clear_pointer(&step->routes, g_array_unref);
}

static void free_sequence(void *data)
{
    g_autofree MuxSequence *sequence = data;
    g_free(sequence->name);
    g_ptr_array_unref(sequence->steps);
}

MuxBoard *mux_board_new(void)
{
    MuxBoard *board = g_atomic_rc_box_new(MuxBoard);
    *board = (MuxBoard){ .devices = g_ptr_array_new_with_free_func(free_device),
                         .inputs = g_ptr_array_new_with_free_func(free_input),
                         .outputs = g_ptr_array_new_with_free_func(free_output),
                         .links = g_ptr_array_new_with_free_func(g_free),
                         .pins = g_ptr_array_new_with_free_func(free_pin),
                         .exclusives = g_ptr_array_new_with_free_func(free_exclusive),
                         .sequences = g_ptr_array_new_with_free_func(free_sequence),
                         .limits = g_ptr_array_new_with_free_func(g_free),
                         .simulated = g_ptr_array_new_with_free_func(g_free) };
    return board;
}

static void free_board_members(void *data)
{
    MuxBoard *board = data;
    g_free(board->name);
    g_free(board->path);
    g_free(board->text);
    g_ptr_array_unref(board->devices);
    g_ptr_array_unref(board->inputs);
    g_ptr_array_unref(board->outputs);
    g_ptr_array_unref(board->links);
    g_ptr_array_unref(board->pins);
    g_ptr_array_unref(board->exclusives);
    g_ptr_array_unref(board->sequences);
    g_ptr_array_unref(board->limits);
    g_ptr_array_unref(board->simulated);
}

MuxBoard *mux_board_ref(MuxBoard *board)
{
    return g_atomic_rc_box_acquire(board);
}

void mux_board_unref(MuxBoard *board)
{
    if (board)
        g_atomic_rc_box_release_full(board, free_board_members);
}

static MuxDevice *copy_without_state(const MuxDevice *device)
{
    MuxDevice *copy =
        mux_device_new(device->is_named ? device->name : NULL, device->chip, &device->path);
    g_hash_table_unref(copy->labels);
    copy->labels = g_hash_table_ref(device->labels);
    return copy;
}

MuxBoardDevice *mux_board_add_device(MuxBoard *board, const MuxDevice *device)
{
    MuxBoardDevice *added = g_new(MuxBoardDevice, 1);
    *added = (MuxBoardDevice){ .index = board->devices->len, .device = copy_without_state(device) };
    g_ptr_array_add(board->devices, added);
    return added;
}

MuxSequence *mux_board_add_sequence(MuxBoard *board, const char *name)
{
    MuxSequence *sequence = g_new(MuxSequence, 1);
    *sequence =
        (MuxSequence){ .name = g_strdup(name), .steps = g_ptr_array_new_with_free_func(free_step) };
    g_ptr_array_add(board->sequences, sequence);
    return sequence;
}

/* Returns the device of `board` that has the same description object and path as `other`, or
 * NULL. */
static const MuxBoardDevice *find_same_device(const MuxBoard *board, const MuxBoardDevice *other)
{
    const MuxBoardDevice *own = mux_board_find_device_at_path(board, &other->device->path);
    return own && own->device->chip == other->device->chip ? own : NULL;
}

static void copy_input(MuxBoard *board, const MuxBoardInput *input)
{
    g_autoptr(GArray) to = g_array_new(FALSE, FALSE, sizeof(MuxChipInput));
    for (size_t i = 0; i < input->to->len; i++) {
        MuxChipInput end = g_array_index(input->to, MuxChipInput, i);
        end.device = find_same_device(board, end.device);
        if (end.device)
            g_array_append_val(to, end);
    }
    if (!to->len)
        return;
    MuxBoardInput *copy = g_new(MuxBoardInput, 1);
    *copy = (MuxBoardInput){ .name = g_strdup(input->name),
                             .label = g_strdup(input->label),
                             .to = g_steal_pointer(&to) };
    g_ptr_array_add(board->inputs, copy);
}

static void copy_output(MuxBoard *board, const MuxBoardOutput *output)
{
    const MuxBoardDevice *device = find_same_device(board, output->from.device);
    if (!device)
        return;
    MuxBoardOutput *copy = g_new(MuxBoardOutput, 1);
    *copy = (MuxBoardOutput){ .name = g_strdup(output->name),
                              .label = g_strdup(output->label),
                              .from = { .device = device, .route = output->from.route } };
    g_ptr_array_add(board->outputs, copy);
}

static void copy_link(MuxBoard *board, const MuxBoardLink *link)
{
    MuxBoardLink copy = *link;
    copy.from.device = find_same_device(board, link->from.device);
    copy.to.device = find_same_device(board, link->to.device);
    if (copy.from.device && copy.to.device)
        g_ptr_array_add(board->links, g_memdup2(&copy, sizeof copy));
}

MuxBoard *mux_board_new_unnamed(const GPtrArray *devices, const MuxBoard *wiring)
{
    MuxBoard *board = mux_board_new();
    for (size_t i = 0; i < devices->len; i++)
        mux_board_add_device(board, devices->pdata[i]);
    if (!wiring)
        return board;
    for (size_t i = 0; i < wiring->inputs->len; i++)
        copy_input(board, wiring->inputs->pdata[i]);
    for (size_t i = 0; i < wiring->outputs->len; i++)
        copy_output(board, wiring->outputs->pdata[i]);
    for (size_t i = 0; i < wiring->links->len; i++)
        copy_link(board, wiring->links->pdata[i]);
    return board;
}

/* Returns the item of `items` with this name, or fails with a suggestion. `noun` is the kind of
 * item for the message, such as "pin". Its plural is the section's key in the board file. */
static const void *find_by_name(const MuxBoard *board, const GPtrArray *items,
                                const char *(*get_name)(const void *item), const char *noun,
                                const char *name, GError **error)
{
    g_autofree const char **names = g_new0(const char *, items->len + 1);
    for (size_t i = 0; i < items->len; i++) {
        names[i] = get_name(items->pdata[i]);
        if (g_ascii_strcasecmp(names[i], name) == 0)
            return items->pdata[i];
    }
    g_autofree char *remedy = NULL;
    if (items->len)
        remedy = mux_suggest_similar_words(name, names);
    else if (board->name)
        remedy = g_strdup_printf("Add it under \"%ss\" in the board file.", noun);
    else
        remedy = g_strdup("Open a board file that has it, with --board FILE.");
    mux_fail(error, MUX_ERROR_INPUT, "the board has no %s \"%.80s\"\n%s", noun, name, remedy);
    return NULL;
}

static const char *get_device_name(const void *item)
{
    const MuxBoardDevice *device = item;
    return device->device->name;
}

const MuxBoardDevice *mux_board_find_device(const MuxBoard *board, const char *name, GError **error)
{
    return find_by_name(board, board->devices, get_device_name, "device", name, error);
}

static const char *get_input_name(const void *item)
{
    const MuxBoardInput *input = item;
    return input->name;
}

const MuxBoardInput *mux_board_find_input(const MuxBoard *board, const char *name, GError **error)
{
    return find_by_name(board, board->inputs, get_input_name, "input", name, error);
}

static const char *get_output_name(const void *item)
{
    const MuxBoardOutput *output = item;
    return output->name;
}

const MuxBoardOutput *mux_board_find_output(const MuxBoard *board, const char *name, GError **error)
{
    return find_by_name(board, board->outputs, get_output_name, "output", name, error);
}

static const char *get_pin_name(const void *item)
{
    const MuxBoardPin *pin = item;
    return pin->name;
}

const MuxBoardPin *mux_board_find_pin(const MuxBoard *board, const char *name, GError **error)
{
    return find_by_name(board, board->pins, get_pin_name, "pin", name, error);
}

static const char *get_sequence_name(const void *item)
{
    const MuxSequence *sequence = item;
    return sequence->name;
}

const MuxSequence *mux_board_find_sequence(const MuxBoard *board, const char *name, GError **error)
{
    return find_by_name(board, board->sequences, get_sequence_name, "sequence", name, error);
}

const MuxBoardDevice *mux_board_find_device_at_path(const MuxBoard *board, const MuxPath *path)
{
    for (size_t i = 0; i < board->devices->len; i++) {
        const MuxBoardDevice *device = board->devices->pdata[i];
        if (mux_path_equal(&device->device->path, path))
            return device;
    }
    return NULL;
}

static void fail_chip_not_on_board(const MuxBoard *board, const MuxChip *chip,
                                   const MuxSegment *via, int address, GError **error)
{
    const uint8_t usual = chip->n_addresses ? chip->addresses[0] : 0;
    const MuxPath path = { .via = *via, .address = address < 0 ? usual : (uint8_t)address };
    const MuxBoardDevice *there = address < 0 ? NULL : mux_board_find_device_at_path(board, &path);
    g_autofree char *where = mux_path_format(&path);
    if (there)
        mux_fail(error, MUX_ERROR_INPUT,
                 "The board \"%s\" has the %s \"%s\" at %s, not the %s\nIf the chip was swapped, "
                 "change it in %s.",
                 board->name, there->device->chip->name, there->device->name, where, chip->name,
                 board->path);
    else
        mux_fail(error, MUX_ERROR_INPUT,
                 "The board \"%s\" has no %s%s%s\nAdd it under \"devices\" in %s, as in NAME: "
                 "{chip: %s, address: 0x%02x}; or close the board with muxctl board close.",
                 board->name, chip->name, address < 0 ? "" : " at ", address < 0 ? "" : where,
                 board->path, chip->id, path.address);
}

const MuxBoardDevice *mux_board_find_chip(const MuxBoard *board, const MuxChip *chip,
                                          const MuxSegment *via, int address, GError **error)
{
    const MuxBoardDevice *found = NULL;
    for (size_t i = 0; i < board->devices->len; i++) {
        const MuxBoardDevice *item = board->devices->pdata[i];
        const MuxPath *path = &item->device->path;
        const bool is_there = address < 0
                                  ? mux_segment_contains(via, &path->via)
                                  : path->address == address && mux_segment_equal(via, &path->via);
        if (!is_there || !g_str_equal(item->device->chip->id, chip->id))
            continue;
        if (found) {
            mux_fail(error, MUX_ERROR_INPUT,
                     "More than one device of the board is a %s\nUse a name, such as %s or %s.",
                     chip->name, found->device->name, item->device->name);
            return NULL;
        }
        found = item;
    }
    if (!found)
        fail_chip_not_on_board(board, chip, via, address, error);
    return found;
}

/* Splits a text of the form "A=B" into A and B, without outer spaces. `form` shows the expected
 * form in an error message. */
static GStrv split_setting(const char *text, const char *form, GError **error)
{
    g_auto(GStrv) sides = g_strsplit(text, "=", 2);
    if (sides[0] && sides[1] && *g_strstrip(sides[0]) && *g_strstrip(sides[1]))
        return g_steal_pointer(&sides);
    mux_fail(error, MUX_ERROR_INPUT,
             "\"%.80s\" is not a setting\n"
             "Write %s.",
             text, form);
    return NULL;
}

/* Returns the board input with the name `text`. If there is none, it returns the input with the
 * label `text`, but only if exactly one input has that label. */
static const MuxBoardInput *find_input_or_label(const MuxBoard *board, const char *text,
                                                GError **error)
{
    const MuxBoardInput *labelled = NULL;
    size_t count = 0;
    for (size_t i = 0; i < board->inputs->len; i++) {
        const MuxBoardInput *input = board->inputs->pdata[i];
        if (g_ascii_strcasecmp(input->label, text) == 0 && count++ == 0)
            labelled = input;
    }
    const MuxBoardInput *named = mux_board_find_input(board, text, count == 1 ? NULL : error);
    return named || count != 1 ? named : labelled;
}

static const MuxBoardOutput *find_output_or_label(const MuxBoard *board, const char *text,
                                                  GError **error)
{
    const MuxBoardOutput *labelled = NULL;
    size_t count = 0;
    for (size_t i = 0; i < board->outputs->len; i++) {
        const MuxBoardOutput *output = board->outputs->pdata[i];
        if (g_ascii_strcasecmp(output->label, text) == 0 && count++ == 0)
            labelled = output;
    }
    const MuxBoardOutput *named = mux_board_find_output(board, text, count == 1 ? NULL : error);
    return named || count != 1 ? named : labelled;
}

bool mux_board_parse_route(const MuxBoard *board, const char *text, MuxBoardRoute *route,
                           GError **error)
{
    g_auto(GStrv) sides = split_setting(text, "OUTPUT=INPUT, or OUTPUT=none", error);
    *route =
        (MuxBoardRoute){ .output = sides ? find_output_or_label(board, sides[0], error) : NULL };
    if (!route->output || g_ascii_strcasecmp(sides[1], "none") == 0)
        return route->output != NULL;
    route->input = find_input_or_label(board, sides[1], error);
    return route->input != NULL;
}

bool mux_board_parse_pin_setting(const MuxBoard *board, const char *text, MuxPinSetting *setting,
                                 GError **error)
{
    static const char *const on_words[] = { "on", "true", NULL };
    static const char *const off_words[] = { "off", "false", NULL };
    g_auto(GStrv) sides = split_setting(text, "PIN=on or PIN=off", error);
    const MuxBoardPin *pin = sides ? mux_board_find_pin(board, sides[0], error) : NULL;
    if (!pin)
        return false;
    g_autofree char *value = g_ascii_strdown(sides[1], -1);
    *setting = (MuxPinSetting){ .pin = pin, .is_on = g_strv_contains(on_words, value) };
    return setting->is_on || g_strv_contains(off_words, value) ||
           mux_fail(error, MUX_ERROR_INPUT,
                    "the pin %s cannot be \"%.40s\"\n"
                    "Write on or off. That also applies to a pin that is active low.",
                    pin->name, sides[1]);
}

GPtrArray *mux_board_copy_devices_with_states(const MuxBoard *board, const GPtrArray *devices)
{
    GPtrArray *matched = mux_devices_new();
    for (size_t i = 0; i < board->devices->len; i++) {
        const MuxBoardDevice *own = board->devices->pdata[i];
        const MuxDevice *given = mux_devices_find(devices, &own->device->path);
        const bool fits = given && mux_device_is_same(given, own->device);
        g_ptr_array_add(matched, mux_device_copy_with_description(fits ? given : own->device,
                                                                  own->device->chip));
    }
    return matched;
}
