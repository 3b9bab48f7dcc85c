/* The functions of bench.h that take a preset. They are built from the bench's other calls. */
#include "bench/request.h"
#include "chip/blocked.h"
#include "chip/parameters.h"
#include "preset/diff.h"

/* Returns "CHIP@PATH", or with a NULL `path` just "CHIP". Free the result. */
static char *format_chip_at_path(const MuxChip *chip, const MuxPath *path)
{
    g_autofree char *where = path ? mux_path_format(path) : NULL;
    return g_strconcat(mux_chip_get_id_with_parameters(chip), path ? "@" : NULL, where, NULL);
}

static bool is_path_of_another_device(const MuxPreset *preset, const MuxPresetDevice *wanted,
                                      const MuxPath *path)
{
    for (size_t i = 0; i < preset->devices->len; i++) {
        const MuxPath its = mux_preset_get_path(preset->devices->pdata[i]);
        if (preset->devices->pdata[i] != wanted && mux_path_equal(&its, path))
            return true;
    }
    return false;
}

static bool has_no_address_or_segment(const MuxPresetDevice *wanted)
{
    return wanted->address < 0 && !wanted->via.depth;
}

/* Warns if the preset's parameters differ from those of the open board. The board's parameters are
 * used. */
static void warn_of_other_parameters(const MuxBenchClient *client, const MuxChip *wanted,
                                     const MuxDevice *device)
{
    if (!client->notice)
        return;
    for (size_t i = 0; i < wanted->n_parameters; i++) {
        const MuxParameter *presets = &wanted->parameters[i];
        const MuxParameter *boards = mux_chip_find_parameter(device->chip, presets->id, NULL);
        if (!presets->is_given || !boards || boards->value == presets->value)
            continue;
        g_autofree char *ignored = mux_parameter_describe(presets);
        g_autofree char *used = mux_parameter_describe(boards);
        g_autofree char *text = g_strdup_printf(
            "Warning: for %s, the preset sets the parameter %s to %s, but the board's value %s is "
            "used instead\n"
            "The preset may be for another board. Check the settings that depend on the %s.",
            device->name, presets->id, ignored, used, presets->id);
        client->notice(text, client->data);
    }
}

/* Decides where a chip from the preset is on the bench. Normally the result is `found`, the device
 * that the bench chose for this chip type. But the preset may give no address for this chip, and
 * put another chip at the address of `found`. This chip then gets its default address. */
static MuxDevice *choose_address_for_preset_device(MuxBench *bench, const MuxPreset *preset,
                                                   const MuxPresetDevice *wanted, MuxDevice *found,
                                                   GError **error)
{
    g_autoptr(MuxDevice) chosen = NULL;
    if (has_no_address_or_segment(wanted) &&
        is_path_of_another_device(preset, wanted, &found->path)) {
        const MuxPath path = mux_preset_get_path(wanted);
        g_autofree char *text = format_chip_at_path(wanted->chip, &path);
        chosen = mux_bench_find_device(bench, text, NULL, error);
    } else {
        chosen = mux_device_ref(found);
    }
    if (!chosen)
        return NULL;
    warn_of_other_parameters(&bench->client, wanted->chip, chosen);
    MuxDevice *device = mux_device_copy_with_description(chosen, wanted->chip);
    if (wanted->name && !device->is_named)
        mux_device_set_name(device, wanted->name);
    return device;
}

GPtrArray *mux_bench_make_changes_from_preset(MuxBench *bench, const MuxPreset *preset, bool merge,
                                              GError **error)
{
    g_return_val_if_fail(preset, NULL);
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    for (size_t i = 0; i < preset->devices->len; i++) {
        const MuxPresetDevice *wanted = preset->devices->pdata[i];
        const MuxPath path = mux_preset_get_path(wanted);
        g_autofree char *text =
            format_chip_at_path(wanted->chip, has_no_address_or_segment(wanted) ? NULL : &path);
        g_strv_builder_add(builder, text);
    }
    g_auto(GStrv) texts = g_strv_builder_end(builder);
    g_autoptr(GPtrArray) found =
        mux_bench_find_device_for_each_name(bench, (const char *const *)texts, NULL, error);
    if (!found)
        return NULL;
    g_autoptr(GPtrArray) changes = mux_changes_new();
    for (size_t i = 0; i < preset->devices->len; i++) {
        const MuxPresetDevice *wanted = preset->devices->pdata[i];
        g_autoptr(MuxDevice) device =
            choose_address_for_preset_device(bench, preset, wanted, found->pdata[i], error);
        if (!device)
            return NULL;
        g_autoptr(MuxPatch) patch = mux_preset_get_patch(wanted, merge);
        mux_changes_add(changes, device, patch)->labels = g_hash_table_ref(wanted->labels);
    }
    return g_steal_pointer(&changes);
}

static void warn_of_blocked_routes(const MuxBenchClient *client, const MuxPresetDevice *wanted,
                                   const MuxDevice *loaded)
{
    for (size_t i = 0; i < wanted->chip->n_fields; i++) {
        const MuxField *field = &wanted->chip->fields[i];
        MuxRoute route;
        if (!field->block || !mux_preset_route_is_blocked(wanted, field, loaded->state, &route))
            continue;
        g_autofree char *warning = mux_blocked_describe(&route);
        g_autofree char *text = g_strdup_printf("%s: %s", loaded->name, warning);
        client->notice(text, client->data);
    }
}

GPtrArray *mux_bench_apply_preset(MuxBench *bench, const MuxPreset *preset, GPtrArray *changes,
                                  bool merge, bool dry_run, GError **error)
{
    g_return_val_if_fail(preset && changes && changes->len == preset->devices->len, NULL);
    /* Do not warn about blocked routes that the preset leaves in their power-on state. The user
     * wants those routes to be off. */
    const MuxApplyFlags flags = MUX_APPLY_SHOWS_BLOCKED | (dry_run ? MUX_APPLY_DRY_RUN : 0) |
                                (merge ? 0 : MUX_APPLY_NEW_LABELS);
    GPtrArray *writes = mux_bench_apply_changes(bench, changes, flags, preset->name, error);
    if (!writes || !bench->client.notice)
        return writes;
    for (size_t i = 0; i < changes->len; i++) {
        const MuxChange *change = changes->pdata[i];
        warn_of_blocked_routes(&bench->client, preset->devices->pdata[i], change->device);
    }
    return writes;
}
