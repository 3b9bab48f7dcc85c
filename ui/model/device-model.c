#include "model/device-model.h"

#include "chip/explain.h"
#include "chip/route.h"

/* A patch, and the state that the chip would have after it. Both are NULL if there is no patch. */
typedef struct {
    MuxPatch *patch;
    MuxState *outcome;
} Request;

struct _MuxDeviceModel {
    GObject parent;
    MuxDevice *device, *past;
    char *when, *problem;
    bool editable, write_failed;
    Request pending, failed;
    MuxSource usual;
    MuxHint hint;
    MuxNeighbours *neighbours;
    /* for each status register, by index: the time at which each of its bits last changed */
    GHashTable *change_times;
    const MuxDeviceOwner *owner;
    void *owner_data;
};

G_DEFINE_FINAL_TYPE(MuxDeviceModel, mux_device_model, G_TYPE_OBJECT)

static const MuxMark source_marks[] = {
    [MUX_SOURCE_UNKNOWN] = MUX_MARK_UNKNOWN,    [MUX_SOURCE_POWER_ON] = MUX_MARK_ASSUMED,
    [MUX_SOURCE_REMEMBERED] = MUX_MARK_ASSUMED, [MUX_SOURCE_SENT] = MUX_MARK_SENT,
    [MUX_SOURCE_READ] = MUX_MARK_READ,
};

const char *mux_mark_get_name(MuxMark mark)
{
    static const char *const names[] = {
        [MUX_MARK_UNKNOWN] = "unknown", [MUX_MARK_ASSUMED] = "assumed",
        [MUX_MARK_SENT] = "sent",       [MUX_MARK_READ] = "read back",
        [MUX_MARK_PENDING] = "pending", [MUX_MARK_UNCOMMITTED] = "not committed",
        [MUX_MARK_FAILED] = "failed",
    };
    g_return_val_if_fail(mark < G_N_ELEMENTS(names), NULL);
    return names[mark];
}

MuxMark mux_mark_from_source(MuxSource source)
{
    g_return_val_if_fail(source < G_N_ELEMENTS(source_marks), MUX_MARK_UNKNOWN);
    return source_marks[source];
}

char *mux_device_describe_holding_pin(const MuxDevice *device)
{
    g_return_val_if_fail(device, NULL);
    if (!device->held_by)
        return NULL;
    return device->is_unpowered ? g_strdup_printf("No power: pin %s is off", device->held_by)
                                : g_strdup_printf("In reset: pin %s is on", device->held_by);
}

/* The setters, which the model's owner calls */

static void set_request(Request *request, const MuxPatch *patch, const MuxDevice *device)
{
    const bool fits = patch && mux_patch_count(patch) && mux_patch_get_chip(patch) == device->chip;
    const Request old = *request;
    *request = fits ? (Request){ .patch = mux_patch_copy(patch),
                                 .outcome = mux_patch_get_resulting_state(patch, device->state) }
                    : (Request){ NULL };
    mux_patch_free(old.patch);
    mux_state_free(old.outcome);
}

static bool request_has_patch(const Request *request, const MuxPatch *patch)
{
    if (!patch || !mux_patch_count(patch))
        return !request->patch;
    return request->patch && mux_patch_equal(request->patch, patch);
}

bool mux_devices_can_share_widgets(const MuxDevice *a, const MuxDevice *b)
{
    bool same = a->chip == b->chip && g_str_equal(a->name, b->name) &&
                g_hash_table_size(a->labels) == g_hash_table_size(b->labels);
    GHashTableIter iter;
    g_hash_table_iter_init(&iter, a->labels);
    for (void *id, *label; g_hash_table_iter_next(&iter, &id, &label);) {
        if (!same)
            break;
        same = g_strcmp0(label, g_hash_table_lookup(b->labels, id)) == 0;
    }
    return same;
}

static MuxSource find_most_common_value_source(const MuxDevice *device)
{
    size_t counts[G_N_ELEMENTS(source_marks)] = { 0 };
    if (!device->chip->is_plain) {
        for (size_t i = 0; i < device->chip->n_fields; i++)
            counts[mux_state_get_source(device->state, &device->chip->fields[i])]++;
    }
    MuxSource usual = MUX_SOURCE_UNKNOWN;
    for (MuxSource source = usual; source <= MUX_SOURCE_READ; source++)
        usual = counts[source] > counts[usual] ? source : usual;
    return usual;
}

/* Emits the signals for what has changed. `before` is the device that was shown until now. */
static void emit_change_signals(MuxDeviceModel *model, const MuxDevice *before)
{
    const MuxDevice *shown = mux_device_model_get_shown_device(model);
    model->usual = find_most_common_value_source(shown);
    if (!mux_devices_can_share_widgets(before, shown)) {
        mux_device_model_set_hint(model, NULL);
        g_signal_emit_by_name(model, "layout-changed");
    }
    g_signal_emit_by_name(model, "changed");
}

static void record_status_change_times(MuxDeviceModel *model, const MuxState *old,
                                       const MuxState *new)
{
    const MuxChip *chip = mux_state_get_chip(new);
    const int64_t now = g_get_real_time();
    for (size_t i = 0; i < chip->n_status_registers; i++) {
        const size_t index = chip->status_registers[i];
        const uint32_t changed =
            mux_state_get_register(old, index) ^ mux_state_get_register(new, index);
        if (!changed || !mux_state_status_bits_were_read(old, index) ||
            !mux_state_status_bits_were_read(new, index))
            continue;
        int64_t *times = g_hash_table_lookup(model->change_times, GSIZE_TO_POINTER(index));
        if (!times)
            g_hash_table_insert(model->change_times, GSIZE_TO_POINTER(index),
                                times = g_new0(int64_t, MUX_MAX_WIDTH));
        for (size_t bit = 0; bit < MUX_MAX_WIDTH; bit++)
            times[bit] = changed >> bit & 1 ? now : times[bit];
    }
}

void mux_device_model_set_device(MuxDeviceModel *model, MuxDevice *device)
{
    g_return_if_fail(MUX_IS_DEVICE_MODEL(model) && device);
    g_autoptr(MuxDevice) old = model->device;
    model->device = mux_device_ref(device);
    if (mux_devices_can_share_widgets(old, device) && old->lost_state == device->lost_state &&
        old->may_have_lost_state == device->may_have_lost_state &&
        old->held_by == device->held_by && old->is_unpowered == device->is_unpowered &&
        mux_state_equal(old->state, device->state))
        return;
    if (old->chip == device->chip)
        record_status_change_times(model, old->state, device->state);
    else
        g_hash_table_remove_all(model->change_times);
    set_request(&model->pending, model->pending.patch, device);
    set_request(&model->failed, model->failed.patch, device);
    emit_change_signals(model, model->past ? model->past : old);
}

void mux_device_model_set_patches(MuxDeviceModel *model, const MuxPatch *pending,
                                  const MuxPatch *failed)
{
    g_return_if_fail(MUX_IS_DEVICE_MODEL(model));
    if (request_has_patch(&model->pending, pending) && request_has_patch(&model->failed, failed))
        return;
    set_request(&model->pending, pending, model->device);
    set_request(&model->failed, failed, model->device);
    g_signal_emit_by_name(model, "changed");
}

void mux_device_model_set_editable(MuxDeviceModel *model, bool editable)
{
    g_return_if_fail(MUX_IS_DEVICE_MODEL(model));
    if (editable == model->editable)
        return;
    model->editable = editable;
    g_signal_emit_by_name(model, "changed");
}

void mux_device_model_set_wired_neighbours(MuxDeviceModel *model, MuxNeighbours *neighbours)
{
    g_return_if_fail(MUX_IS_DEVICE_MODEL(model));
    g_autoptr(MuxNeighbours) old = model->neighbours;
    model->neighbours = neighbours;
    if (mux_neighbours_equal(old, neighbours))
        return;
    mux_device_model_set_hint(model, NULL);
    g_signal_emit_by_name(model, "layout-changed");
    g_signal_emit_by_name(model, "changed");
}

void mux_device_model_set_write_failed(MuxDeviceModel *model, bool failed)
{
    g_return_if_fail(MUX_IS_DEVICE_MODEL(model));
    if (failed == model->write_failed)
        return;
    model->write_failed = failed;
    g_signal_emit_by_name(model, "changed");
}

static void replace_text(char **text, const char *new)
{
    g_autofree char *old = *text;
    *text = g_strdup(new);
}

void mux_device_model_show_past_state(MuxDeviceModel *model, MuxDevice *past, const char *when)
{
    g_return_if_fail(MUX_IS_DEVICE_MODEL(model) && (when || !past));
    if (!past && !model->past)
        return;
    g_autoptr(MuxDevice) old = model->past;
    model->past = past ? mux_device_ref(past) : NULL;
    replace_text(&model->when, past ? when : NULL);
    emit_change_signals(model, old ? old : model->device);
}

void mux_device_model_set_problem(MuxDeviceModel *model, const char *problem)
{
    g_return_if_fail(MUX_IS_DEVICE_MODEL(model));
    if (g_strcmp0(problem, model->problem) == 0)
        return;
    replace_text(&model->problem, problem);
    g_signal_emit_by_name(model, "changed");
}

void mux_device_model_set_request_handler(MuxDeviceModel *model, const MuxDeviceOwner *owner,
                                          void *data)
{
    g_return_if_fail(MUX_IS_DEVICE_MODEL(model) && owner);
    model->owner = owner;
    model->owner_data = data;
}

/* The getters, which the widgets call */

MuxDevice *mux_device_model_get_device(MuxDeviceModel *model)
{
    g_return_val_if_fail(MUX_IS_DEVICE_MODEL(model), NULL);
    return model->device;
}

MuxDevice *mux_device_model_get_shown_device(MuxDeviceModel *model)
{
    g_return_val_if_fail(MUX_IS_DEVICE_MODEL(model), NULL);
    return model->past ? model->past : model->device;
}

bool mux_device_model_is_editable(MuxDeviceModel *model)
{
    g_return_val_if_fail(MUX_IS_DEVICE_MODEL(model), false);
    return model->editable && !model->past;
}

bool mux_device_model_get_write_failed(MuxDeviceModel *model)
{
    g_return_val_if_fail(MUX_IS_DEVICE_MODEL(model), false);
    return model->write_failed;
}

const char *mux_device_model_describe_past_moment(MuxDeviceModel *model)
{
    g_return_val_if_fail(MUX_IS_DEVICE_MODEL(model), NULL);
    return model->when;
}

const char *mux_device_model_get_problem(MuxDeviceModel *model)
{
    g_return_val_if_fail(MUX_IS_DEVICE_MODEL(model), NULL);
    return model->past ? NULL : model->problem;
}

const MuxHint *mux_device_model_get_hint(MuxDeviceModel *model)
{
    g_return_val_if_fail(MUX_IS_DEVICE_MODEL(model), NULL);
    return &model->hint;
}

const MuxState *mux_device_model_get_state(MuxDeviceModel *model)
{
    return mux_device_model_get_shown_device(model)->state;
}

const MuxState *mux_device_model_get_expected_state(MuxDeviceModel *model)
{
    const MuxState *state = mux_device_model_get_state(model);
    return model->pending.outcome && !model->past ? model->pending.outcome : state;
}

const MuxState *mux_device_model_get_state_of_failed_write(MuxDeviceModel *model)
{
    g_return_val_if_fail(MUX_IS_DEVICE_MODEL(model), NULL);
    return model->past ? NULL : model->failed.outcome;
}

MuxSource mux_device_model_get_most_common_value_source(MuxDeviceModel *model)
{
    g_return_val_if_fail(MUX_IS_DEVICE_MODEL(model), MUX_SOURCE_UNKNOWN);
    return model->usual;
}

bool mux_device_model_should_draw_source_icon(MuxDeviceModel *model, MuxMark mark)
{
    return mark != source_marks[mux_device_model_get_most_common_value_source(model)];
}

int64_t mux_device_model_get_change_time(MuxDeviceModel *model, MuxBit bit)
{
    g_return_val_if_fail(MUX_IS_DEVICE_MODEL(model) && bit.bit < MUX_MAX_WIDTH, 0);
    const int64_t *times = g_hash_table_lookup(model->change_times, GSIZE_TO_POINTER(bit.index));
    return times && !model->past ? times[bit.bit] : 0;
}

static const char *find_label(MuxDeviceModel *model, const char *id, const char *fallback)
{
    return mux_device_get_label(mux_device_model_get_shown_device(model), id, fallback);
}

const char *mux_device_model_name_field(MuxDeviceModel *model, const MuxField *field)
{
    return mux_get_field_label(field, mux_device_model_get_shown_device(model)->labels);
}

const char *mux_device_model_name_input(MuxDeviceModel *model, const MuxInput *input)
{
    return find_label(model, input->id, input->label);
}

const char *mux_device_model_name_value(MuxDeviceModel *model, const MuxValue *value)
{
    return value->input ? mux_device_model_name_input(model, value->input) : value->label;
}

const char *mux_device_model_get_wired_source(MuxDeviceModel *model, const MuxInput *input)
{
    return mux_neighbours_get_source(model->neighbours,
                                     mux_device_model_get_shown_device(model)->chip, input);
}

const char *mux_device_model_get_wired_targets(MuxDeviceModel *model, const MuxField *route)
{
    return mux_neighbours_get_targets(model->neighbours, route);
}

/* Marks */

static bool request_touches_field(MuxDeviceModel *model, const Request *request,
                                  const MuxField *field)
{
    return field && request->patch && !model->past && mux_patch_sets_field(request->patch, field);
}

static bool changes_field(MuxDeviceModel *model, const Request *request, const MuxField *field)
{
    return request_touches_field(model, request, field) &&
           mux_state_get_value(request->outcome, field) !=
               mux_state_get_value(model->device->state, field);
}

/* Whether a failed write has left the field's value uncertain. That is so even if the field's own
 * byte was acknowledged, and only a later byte got a NACK, because many chips act only on a
 * complete write. Only a read makes the value certain again. */
static bool is_uncertain_after_failed_write(MuxDeviceModel *model, const MuxField *field)
{
    return request_touches_field(model, &model->failed, field) &&
           mux_state_get_source(model->device->state, field) == MUX_SOURCE_SENT &&
           model->write_failed;
}

const MuxValue *mux_device_model_get_value(MuxDeviceModel *model, const MuxField *field)
{
    const MuxState *state = mux_device_model_get_state(model);
    if (request_touches_field(model, &model->pending, field))
        return mux_state_get_value(model->pending.outcome, field);
    return mux_state_get_value(state, field);
}

MuxMark mux_device_model_get_field_mark(MuxDeviceModel *model, const MuxField *field)
{
    const MuxState *state = mux_device_model_get_state(model);
    if (changes_field(model, &model->pending, field))
        return MUX_MARK_PENDING;
    if (changes_field(model, &model->failed, field) ||
        is_uncertain_after_failed_write(model, field))
        return MUX_MARK_FAILED;
    const MuxValue *staged = mux_state_get_uncommitted(state, field);
    if (staged && staged != mux_state_get_value(state, field))
        return MUX_MARK_UNCOMMITTED;
    return source_marks[mux_state_get_source(state, field)];
}

MuxMark mux_device_model_get_register_mark(MuxDeviceModel *model, size_t index)
{
    const MuxDevice *shown = mux_device_model_get_shown_device(model);
    g_return_val_if_fail(index < shown->chip->n_registers, MUX_MARK_UNKNOWN);
    const MuxRegister *reg = &shown->chip->registers[index];
    const MuxMark own = source_marks[mux_state_get_register_source(shown->state, index)];
    MuxMark mark = own;
    if (reg->kind != MUX_REGISTER_CONTROL)
        return mark;
    for (size_t i = 0; i < reg->n_fields; i++) {
        const MuxField *field = reg->fields[i];
        const MuxMark of_field =
            field->is_status ? own : mux_device_model_get_field_mark(model, field);
        mark = of_field >= MUX_MARK_PENDING ? MAX(mark, of_field) : mark;
    }
    return mark;
}

/* Whether the crosspoint should be marked as changing. If one input replaces another, only the new
 * input is marked. */
static bool should_mark_crosspoint_as_changing(const MuxCrosspoint *crosspoint, MuxAnswer now,
                                               MuxAnswer then)
{
    return then != now && (then == MUX_YES ||
                           (then == MUX_NO && now == MUX_YES && crosspoint->make.field->is_set));
}

static bool changes_crosspoint(MuxDeviceModel *model, const Request *request,
                               const MuxCrosspoint *crosspoint, MuxAnswer now)
{
    return (request_touches_field(model, request, crosspoint->make.field) ||
            request_touches_field(model, request, crosspoint->gain)) &&
           should_mark_crosspoint_as_changing(crosspoint, now,
                                              mux_crosspoint_is_on(crosspoint, request->outcome));
}

MuxMark mux_device_model_get_crosspoint_mark(MuxDeviceModel *model, const MuxCrosspoint *crosspoint)
{
    const MuxState *state = mux_device_model_get_state(model);
    const MuxField *route = crosspoint->make.field;
    const MuxAnswer now = mux_crosspoint_is_on(crosspoint, state);
    if (changes_crosspoint(model, &model->pending, crosspoint, now))
        return MUX_MARK_PENDING;
    if (changes_crosspoint(model, &model->failed, crosspoint, now) ||
        (now == MUX_YES && is_uncertain_after_failed_write(model, route)))
        return MUX_MARK_FAILED;
    const MuxValue *staged = mux_state_get_uncommitted(state, route), *own = crosspoint->make.value;
    const bool is_staged = staged && (route->is_set ? staged->code & own->code : staged == own);
    if (staged && should_mark_crosspoint_as_changing(crosspoint, now, is_staged ? MUX_YES : MUX_NO))
        return MUX_MARK_UNCOMMITTED;
    /* Look at how the crosspoint's own bits are known, and not the whole route's. One crosspoint of
     * a row can be known while others are not. */
    const MuxField *known_by = crosspoint->bits ? crosspoint->bits : route;
    return now == MUX_MAYBE ? MUX_MARK_UNKNOWN
                            : source_marks[mux_state_get_source(state, known_by)];
}

/* The functions below take hints and edits from the widgets */

static void clear_hint(MuxHint *hint)
{
    g_free(hint->title);
    g_free(hint->help);
    mux_patch_free(hint->patch);
    *hint = (MuxHint){ NULL };
}

void mux_device_model_set_hint(MuxDeviceModel *model, const MuxHint *hint)
{
    g_return_if_fail(MUX_IS_DEVICE_MODEL(model));
    clear_hint(&model->hint);
    if (hint)
        model->hint = (MuxHint){ .title = g_strdup(hint->title),
                                 .help = g_strdup(hint->help),
                                 .patch = hint->patch ? mux_patch_copy(hint->patch) : NULL,
                                 .field = hint->field };
    g_signal_emit_by_name(model, "hint-changed");
}

void mux_device_model_request_patch(MuxDeviceModel *model, const MuxPatch *patch, const char *title,
                                    MuxEditFlags flags)
{
    g_return_if_fail(model->owner && patch && title);
    model->owner->change(model, patch, title, flags, model->owner_data);
}

void mux_device_model_request_action(MuxDeviceModel *model, const MuxAction *action)
{
    g_return_if_fail(model->owner && action);
    model->owner->run_action(model, action, model->owner_data);
}

void mux_device_model_request_read(MuxDeviceModel *model, MuxReadFlags flags)
{
    g_return_if_fail(model->owner);
    model->owner->read(model, flags, model->owner_data);
}

void mux_device_model_request_register_read(MuxDeviceModel *model, const MuxRangeRead *read)
{
    g_return_if_fail(model->owner && read);
    model->owner->read_registers(model, read, model->owner_data);
}

void mux_device_model_request_save_placement(MuxDeviceModel *model, const MuxField *field,
                                             const MuxBit *bits)
{
    g_return_if_fail(model->owner && field);
    model->owner->place_field(field, bits, model->owner_data);
}

void mux_device_model_show_input_error(MuxDeviceModel *model, const GError *error)
{
    g_return_if_fail(model->owner && error);
    model->owner->show_error(error, model->owner_data);
}

void mux_device_model_show_input_note(MuxDeviceModel *model, const char *note)
{
    g_return_if_fail(model->owner && note);
    model->owner->show_note(note, model->owner_data);
}

static void free_preset_members(void *data)
{
    MuxNamedPatch *preset = data;
    g_free(preset->name);
    mux_patch_free(preset->patch);
}

GArray *mux_device_model_list_presets(MuxDeviceModel *model)
{
    g_return_val_if_fail(MUX_IS_DEVICE_MODEL(model) && model->owner, NULL);
    GArray *presets = g_array_new(FALSE, FALSE, sizeof(MuxNamedPatch));
    g_array_set_clear_func(presets, free_preset_members);
    model->owner->list_presets(model, presets, model->owner_data);
    return presets;
}

static void finalize(GObject *object)
{
    MuxDeviceModel *model = MUX_DEVICE_MODEL(object);
    set_request(&model->pending, NULL, NULL);
    set_request(&model->failed, NULL, NULL);
    clear_hint(&model->hint);
    g_clear_pointer(&model->past, mux_device_unref);
    mux_device_unref(model->device);
    g_hash_table_unref(model->change_times);
    mux_neighbours_free(model->neighbours);
    g_free(model->when);
    g_free(model->problem);
    G_OBJECT_CLASS(mux_device_model_parent_class)->finalize(object);
}

static void mux_device_model_class_init(MuxDeviceModelClass *class)
{
    static const char *const signals[] = { "layout-changed", "changed", "hint-changed" };
    G_OBJECT_CLASS(class)->finalize = finalize;
    for (size_t i = 0; i < G_N_ELEMENTS(signals); i++)
        g_signal_new(signals[i], MUX_TYPE_DEVICE_MODEL, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                     G_TYPE_NONE, 0);
}

static void mux_device_model_init(MuxDeviceModel *model)
{
    model->change_times = g_hash_table_new_full(NULL, NULL, NULL, g_free);
}

MuxDeviceModel *mux_device_model_new(MuxDevice *device)
{
    g_return_val_if_fail(device, NULL);
    MuxDeviceModel *model = g_object_new(MUX_TYPE_DEVICE_MODEL, NULL);
    model->device = mux_device_ref(device);
    model->usual = find_most_common_value_source(device);
    return model;
}
