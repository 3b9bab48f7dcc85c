#include "preset/steps.h"

#include "base/words.h"
#include "board/switching.h"
#include "chip/observe.h"
#include "chip/plan.h"
#include "chip/route.h"
#include "preset/preset.h"

typedef struct {
    const MuxPreset *preset;
    GPtrArray *steps;
    /* a MuxDevice for each device of the preset, in its state after the steps so far */
    GPtrArray *devices;
    /* a list of MuxSelection: the bus switch channels that the steps so far have selected */
    GArray *selections;
    char *heading; /* the heading to put above the next step */
} Sequence;

/* Temporary data for writing a comment on each byte of one write. */
typedef struct {
    const MuxPresetDevice *device;
    const MuxPatch *written;
    GStrv comments;
} Write;

static void free_step(void *data)
{
    MuxExportStep *step = data;
    g_free(step->heading);
    mux_txn_free(step->txn);
    g_strfreev(step->comments);
    g_free(step);
}

static void append_label(GString *out, const MuxPresetDevice *device, const char *id)
{
    const char *label = g_hash_table_lookup(device->labels, id);
    if (label)
        g_string_append_printf(out, " (%s)", label);
}

static void append_field(GString *out, const MuxPresetDevice *device, const MuxField *field,
                         const MuxValue *value)
{
    g_string_append_printf(out, " %s", field->id);
    /* A field that is spread over several registers has no complete value until the last of them is
     * written. */
    if (!value) {
        g_string_append(out, " (in part)");
        return;
    }
    if (field->block)
        append_label(out, device, field->id);
    g_string_append_printf(out, "=%s", value->id);
    if (value->input)
        append_label(out, device, value->input->id);
    if (!field->is_set)
        return;
    for (size_t i = 0; i < field->n_crosspoints; i++)
        if (value->code >> i & 1)
            append_label(out, device, field->crosspoints[i].input->id);
}

static char *describe_register(const Write *write, size_t index, const MuxState *state)
{
    const MuxChip *chip = write->device->chip;
    const MuxRegister *target = &chip->registers[index];
    g_autofree char *name = mux_chip_format_register_name(chip, index);
    g_autoptr(GString) fields = g_string_new(NULL);
    for (size_t i = 0; i < target->n_fields; i++) {
        const MuxField *field = target->fields[i];
        const MuxValue *staged = field->is_status ? NULL : mux_state_get_uncommitted(state, field);
        if (!field->is_status)
            append_field(fields, write->device, field,
                         staged ? staged : mux_state_get_value(state, field));
    }
    /* A command register has no fields of its own, so list the fields that this write changes. */
    const bool acts = target->kind == MUX_REGISTER_COMMAND;
    if (acts) {
        for (size_t i = 0; i < mux_patch_count(write->written); i++) {
            const MuxSetting setting = mux_patch_nth(write->written, i);
            append_field(fields, write->device, setting.field,
                         setting.op == MUX_SET ? setting.value : NULL);
        }
    }
    return g_strconcat(name, fields->len ? ":" : "", fields->str, NULL);
}

static void describe_access(const MuxAccess *access, const MuxState *state, void *data)
{
    const Write *write = data;
    if (access->kind != MUX_ACCESS_WRITE && access->kind != MUX_ACCESS_PAGE)
        return;
    g_free(write->comments[access->offset]);
    write->comments[access->offset] = access->kind == MUX_ACCESS_PAGE
                                          ? g_strdup_printf("page %u", access->value)
                                          : describe_register(write, access->index, state);
}

static void add_step(Sequence *sequence, const MuxPresetDevice *device, MuxState *state,
                     const MuxTxn *txn)
{
    const MuxMessage *message = &txn->messages[0];
    MuxExportStep *step = g_new(MuxExportStep, 1);
    step->heading = g_steal_pointer(&sequence->heading);
    step->txn = mux_txn_copy(txn);
    step->comments = g_new0(char *, message->length + 1);
    for (size_t i = 0; i < message->length; i++)
        step->comments[i] = g_strdup("");
    g_autoptr(MuxPatch) written = mux_observe_get_written(state, message->address, txn);
    mux_observe_assuming_all_acks(
        state, message->address, txn, describe_access,
        &(Write){ .device = device, .written = written, .comments = step->comments });
    g_ptr_array_add(sequence->steps, step);
}

static MuxDevice *find_device(const Sequence *sequence, const MuxPresetDevice *device)
{
    const MuxPath path = mux_preset_get_path(device);
    return mux_devices_find(sequence->devices, &path);
}

static bool add_patch(Sequence *sequence, const MuxPresetDevice *device, const MuxPatch *patch,
                      MuxPlanFlags flags, GError **error)
{
    const MuxDevice *target = find_device(sequence, device);
    g_autoptr(GPtrArray) batch =
        mux_plan_build(target->state, target->path.address, patch, flags, error);
    if (batch) {
        for (size_t i = 0; i < batch->len; i++)
            add_step(sequence, device, target->state, batch->pdata[i]);
    }
    return batch != NULL;
}

static bool add_bus_switch_writes(Sequence *sequence, const GArray *chosen, GError **error)
{
    for (size_t i = 0; i < chosen->len; i++) {
        const MuxSelection *selection = &g_array_index(chosen, MuxSelection, i);
        unsigned index = 0;
        g_ptr_array_find(sequence->devices, mux_devices_find(sequence->devices, &selection->path),
                         &index);
        g_autoptr(MuxPatch) patch = mux_selection_get_patch(selection);
        if (!add_patch(sequence, sequence->preset->devices->pdata[index], patch,
                       MUX_PLAN_TOUCHED_ONLY, error))
            return false;
        mux_selections_put(sequence->selections, *selection);
    }
    return true;
}

static bool add_device(Sequence *sequence, const MuxPresetDevice *device, GError **error)
{
    g_autoptr(MuxPatch) patch = mux_export_get_patch(device);
    if (mux_patch_count(patch) == 0)
        return true;
    g_autofree char *name = mux_preset_describe_device(device);
    g_autofree char *speed = mux_format_speed(device->chip->max_hz);
    g_free(sequence->heading);
    sequence->heading = g_strdup_printf("%s, on a bus of at most %s", name, speed);
    g_autoptr(GArray) chosen = mux_switching_list_selections_for_segment(
        sequence->devices, sequence->selections, &device->via, MUX_REACH_SEGMENT);
    return add_bus_switch_writes(sequence, chosen, error) &&
           add_patch(sequence, device, patch, 0, error);
}

static bool add_final_switch_selections(Sequence *sequence, GError **error)
{
    g_autoptr(GPtrArray) switches = mux_export_list_switches(sequence->preset);
    g_free(sequence->heading);
    sequence->heading = g_strdup("The channels that stay selected");
    for (size_t i = 0; i < switches->len; i++) {
        const MuxPresetDevice *device = switches->pdata[i];
        const MuxDevice *target = find_device(sequence, device);
        const MuxSelection last = { .chip = device->chip,
                                    .path = target->path,
                                    .value = mux_export_get_final_switch_setting(device).value };
        g_autoptr(MuxPatch) patch = mux_selection_get_patch(&last);
        g_autoptr(MuxState) after = mux_patch_get_resulting_state(patch, target->state);
        g_autoptr(GArray) chosen = mux_switching_list_selections_needed_first(
            sequence->devices, sequence->selections, target, after);
        g_array_append_val(chosen, last);
        if (!mux_switching_check_channels_cause_no_address_clash(sequence->devices, target, after,
                                                                 error) ||
            !add_bus_switch_writes(sequence, chosen, error))
            return false;
    }
    return true;
}

GPtrArray *mux_export_list_steps(const MuxPreset *preset, GError **error)
{
    g_autoptr(GPtrArray) steps = g_ptr_array_new_with_free_func(free_step);
    g_autoptr(GPtrArray) devices = mux_devices_new();
    g_autoptr(GArray) selections = mux_selections_new();
    Sequence sequence = {
        .preset = preset, .steps = steps, .devices = devices, .selections = selections
    };
    for (size_t i = 0; i < preset->devices->len; i++) {
        const MuxPresetDevice *device = preset->devices->pdata[i];
        const MuxPath path = mux_preset_get_path(device);
        g_ptr_array_add(devices, mux_device_new(device->name, device->chip, &path));
    }
    bool ok = true;
    for (size_t i = 0; i < preset->devices->len; i++) {
        ok = add_device(&sequence, preset->devices->pdata[i], error);
        if (!ok)
            break;
    }
    ok = ok && add_final_switch_selections(&sequence, error);
    g_free(sequence.heading);
    return ok ? g_steal_pointer(&steps) : NULL;
}

GPtrArray *mux_export_list_switches(const MuxPreset *preset)
{
    GPtrArray *switches = g_ptr_array_new();
    for (size_t depth = MUX_MAX_DEPTH; depth-- > 0;) {
        for (size_t i = 0; i < preset->devices->len; i++) {
            MuxPresetDevice *device = preset->devices->pdata[i];
            if (device->serves_devices && device->via.depth == depth)
                g_ptr_array_add(switches, device);
        }
    }
    return switches;
}

MuxSetting mux_export_get_final_switch_setting(const MuxPresetDevice *device)
{
    const MuxField *channels = device->chip->channels;
    const MuxValue *named = mux_patch_get(device->fields, channels);
    return named ? (MuxSetting){ .field = channels, .value = named, .op = MUX_SET }
                 : mux_route_get_off_setting(channels);
}

MuxPatch *mux_export_get_patch(const MuxPresetDevice *device)
{
    MuxPatch *patch = mux_preset_get_patch(device, false);
    if (device->serves_devices)
        mux_patch_remove(patch, device->chip->channels);
    return patch;
}
