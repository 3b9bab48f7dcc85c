#include "board/save-device.h"

#include "board/labels.h"
#include "board/references.h"
#include "chip/parameters.h"

static bool is_name_taken(const MuxBoard *board, const GPtrArray *names, const MuxChip *chip,
                          const char *name)
{
    for (size_t i = 0; i < names->len; i++) {
        const MuxBoardDevice *other = board->devices->pdata[i];
        const char *id = other->device->chip->id;
        const bool is_other_chip = !g_str_equal(id, chip->id) && g_ascii_strcasecmp(id, name) == 0;
        if (is_other_chip || (names->pdata[i] && g_ascii_strcasecmp(names->pdata[i], name) == 0))
            return true;
    }
    return false;
}

char *mux_board_choose_name(const MuxBoard *board, const GPtrArray *names, const MuxDevice *device)
{
    if (device->is_named)
        return g_strdup(device->name);
    const char *id = device->chip->id;
    g_autofree char *stem = g_strdup_printf("%s%.50s", g_ascii_isalpha(*id) ? "" : "chip_", id);
    char *name = g_strdup(stem);
    for (unsigned number = 2; is_name_taken(board, names, device->chip, name); number++) {
        g_free(name);
        name = g_strdup_printf("%s_%u", stem, number);
    }
    return name;
}

GPtrArray *mux_board_list_unique_device_names(const MuxBoard *board)
{
    /* The names that the user gave are listed first, so that a generated name cannot repeat one of
     * them. */
    GPtrArray *names = g_ptr_array_new_with_free_func(g_free);
    for (size_t i = 0; i < board->devices->len; i++) {
        const MuxBoardDevice *own = board->devices->pdata[i];
        g_ptr_array_add(names, own->device->is_named ? g_strdup(own->device->name) : NULL);
    }
    for (size_t i = 0; i < board->devices->len; i++) {
        const MuxBoardDevice *own = board->devices->pdata[i];
        if (!names->pdata[i])
            names->pdata[i] = mux_board_choose_name(board, names, own->device);
    }
    return names;
}

void mux_board_set_via_key_in_yaml(MuxYaml *entry, const MuxBoard *board, const GPtrArray *names,
                                   const MuxSegment *segment)
{
    if (!segment->depth) {
        mux_yaml_put(entry, "via", NULL);
        return;
    }
    const size_t last = segment->depth - 1U;
    const MuxPath path = mux_segment_get_switch(segment, last);
    const MuxBoardDevice *parent = mux_board_find_device_at_path(board, &path);
    g_autofree char *which =
        parent ? g_strdup(names->pdata[parent->index]) : mux_path_format(&path);
    g_autofree char *text = g_strconcat(which, ":", segment->hops[last].channel, NULL);
    mux_yaml_put(entry, "via", text);
}

void mux_board_put_address(MuxYaml *entry, uint8_t address)
{
    g_autofree char *text = g_strdup_printf("0x%02x", address);
    mux_yaml_put(entry, "address", text);
}

void mux_board_put_device(MuxYaml *entry, const MuxBoard *board, const GPtrArray *names,
                          const MuxDevice *device, const char *path)
{
    const MuxChip *chip = device->chip;
    g_autofree char *reference = mux_make_chip_reference_for_file(chip, path);
    mux_yaml_put(entry, "chip", reference);
    mux_board_put_address(entry, device->path.address);
    mux_board_set_via_key_in_yaml(entry, board, names, &device->path.via);

    g_autoptr(GHashTable) parameters = mux_chip_list_parameters_to_save(chip);
    for (size_t i = 0; i < chip->n_parameters; i++) {
        const char *id = chip->parameters[i].id;
        const char *value = g_hash_table_lookup(parameters, id);
        if (value)
            mux_yaml_put(
                mux_yaml_ensure_list_or_map(entry, "parameters", MUX_YAML_MAP, MUX_YAML_FLOW), id,
                value);
    }
    g_autoptr(GPtrArray) ids = mux_labels_list_ids(chip);
    for (size_t i = 0; i < ids->len; i++) {
        const char *label = g_hash_table_lookup(device->labels, ids->pdata[i]);
        if (label)
            mux_yaml_put(mux_yaml_ensure_list_or_map(entry, "labels", MUX_YAML_MAP, MUX_YAML_BLOCK),
                         ids->pdata[i], label);
    }
}
