#include "bench/compare/final-states.h"

#include "bench/compare/describe.h"
#include "log/format.h"
#include "log/readings.h"

static void free_difference(void *data)
{
    MuxStateDifference *difference = data;
    g_free(difference->device);
    g_free(difference->path);
    g_free(difference->field);
    g_free(difference->label);
    for (MuxSide side = 0; side < MUX_N_SIDES; side++) {
        g_free(difference->values[side]);
        g_free(difference->texts[side]);
    }
    g_free(difference);
}

/* Adds an empty difference. The caller sets its values and texts. */
static MuxStateDifference *add_difference(GPtrArray *list, const MuxEntry *entry, const char *label)
{
    MuxStateDifference *difference = g_new0(MuxStateDifference, 1);
    difference->device = mux_format_device(entry);
    if (entry->kind != MUX_ENTRY_PIN)
        difference->path =
            mux_path_format(&(MuxPath){ .via = entry->via, .address = entry->address });
    difference->label = g_strdup(label);
    g_ptr_array_add(list, difference);
    return difference;
}

static MuxStateDifference *add_device_difference(GPtrArray *list, const MuxDevice *device,
                                                 const char *label)
{
    MuxEntry entry = { .kind = MUX_ENTRY_COMMAND };
    mux_entry_set_device(&entry, device, device->state);
    return add_difference(list, &entry, label);
}

/* Free the result. */
static char *make_field_key(const MuxPath *path, const MuxField *field)
{
    g_autofree char *place = mux_path_format(path);
    return g_strconcat(place, " ", field->id, NULL);
}

static void add_written_fields(const MuxEntry *entry, GHashTable *keys)
{
    if (!entry->txn)
        return;
    for (size_t i = 0; i < mux_entry_count_chips(entry); i++) {
        const MuxEntry single = mux_entry_get_view_for_nth_chip(entry, i);
        const MuxPath path = { .via = single.via, .address = single.address };
        g_autoptr(MuxPatch) patch =
            mux_observe_get_written(single.before, single.address, single.txn);
        for (size_t k = 0; k < mux_patch_count(patch); k++)
            g_hash_table_add(keys, make_field_key(&path, mux_patch_nth(patch, k).field));
    }
}

/* Returns the set of fields that are written by rows which differ between the recordings. Unref
 * it. */
static GHashTable *list_written_fields(const MuxFinalStatesRequest *request)
{
    GHashTable *keys = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (guint i = 0; i < request->differences->len; i++) {
        const MuxPair *pair = &g_array_index(request->differences, MuxPair, i);
        if (pair->kind != MUX_PAIR_TIME) {
            for (MuxSide side = 0; side < MUX_N_SIDES; side++) {
                if (pair->rows[side])
                    add_written_fields(
                        mux_row_reader_peek(&request->readers[side], pair->rows[side] - 1), keys);
            }
        }
    }
    return keys;
}

/* A device that appears in both recordings, with its final state in each. */
typedef struct {
    const MuxDevice *device;
    /* the device's final state in each recording; both use the description `device->chip` */
    const MuxState *states[MUX_N_SIDES];
    GHashTable *written;
    GPtrArray *list;
} FinalStates;

static bool is_comparable(const FinalStates *final_states, const MuxField *field)
{
    size_t n_known = 0;
    for (MuxSide side = 0; side < MUX_N_SIDES; side++)
        n_known += mux_state_get_source(final_states->states[side], field) != MUX_SOURCE_UNKNOWN;
    if (n_known != 1 || field->is_status)
        return n_known == MUX_N_SIDES;
    g_autofree char *key = make_field_key(&final_states->device->path, field);
    return g_hash_table_contains(final_states->written, key);
}

static void compare_field(const FinalStates *final_states, const MuxField *field)
{
    if (!is_comparable(final_states, field))
        return;
    g_autofree char *good = mux_field_format_value(final_states->states[MUX_SIDE_GOOD], field);
    g_autofree char *bad = mux_field_format_value(final_states->states[MUX_SIDE_BAD], field);
    if (g_str_equal(good, bad))
        return;
    GHashTable *labels = final_states->device->labels;
    MuxStateDifference *difference = add_device_difference(final_states->list, final_states->device,
                                                           mux_get_field_label(field, labels));
    difference->field = g_strdup(field->id);
    difference->values[MUX_SIDE_GOOD] = g_steal_pointer(&good);
    difference->values[MUX_SIDE_BAD] = g_steal_pointer(&bad);
    for (MuxSide side = 0; side < MUX_N_SIDES; side++) {
        const MuxSource source = mux_state_get_source(final_states->states[side], field);
        const bool is_assumed = source == MUX_SOURCE_POWER_ON || source == MUX_SOURCE_REMEMBERED;
        g_autofree char *text = mux_describe_value(final_states->states[side], field, labels);
        difference->texts[side] = g_strconcat(text, is_assumed ? " (assumed)" : "", NULL);
    }
}

static void compare_device(const MuxFinalStatesRequest *request,
                           const MuxDevice *const devices[MUX_N_SIDES], GHashTable *written,
                           GPtrArray *list)
{
    const MuxDevice *good = devices[MUX_SIDE_GOOD], *bad = devices[MUX_SIDE_BAD];
    const MuxChip *chip = good->chip;
    if (!mux_device_is_same(good, bad)) {
        MuxStateDifference *difference = add_device_difference(list, good, "Chip");
        for (MuxSide side = 0; side < MUX_N_SIDES; side++) {
            difference->values[side] = g_strdup(devices[side]->chip->id);
            difference->texts[side] = g_strdup(devices[side]->chip->name);
        }
        return;
    }
    g_autoptr(MuxState) bad_state = mux_state_convert_to_description(bad->state, chip);
    const FinalStates final_states = {
        .device = good, .states = { good->state, bad_state }, .written = written, .list = list
    };
    const bool is_left_by_poll = request->polls->is_left_by_poll[good->path.address];
    for (size_t i = 0; i < chip->n_fields; i++) {
        if (&chip->fields[i] != chip->channels || !is_left_by_poll)
            compare_field(&final_states, &chip->fields[i]);
    }
    for (size_t i = 0; i < chip->n_status_fields; i++) {
        const MuxField *field = &chip->status_fields[i];
        if (!mux_field_is_measured(field) || request->flags & MUX_COMPARE_MEASURED)
            compare_field(&final_states, field);
    }
}

static void compare_last_answers(const MuxFinalStatesRequest *request, GPtrArray *list)
{
    const GArray *all = request->polls->last_answers;
    for (guint i = 0; i < all->len; i++) {
        const MuxLastAnswers *answers = &g_array_index(all, MuxLastAnswers, i);
        MuxStateDifference *difference = NULL;
        for (MuxSide side = 0; side < MUX_N_SIDES; side++) {
            MuxEntry entry = *mux_row_reader_peek(&request->readers[side], answers->rows[side]);
            entry.address = entry.txn->messages[0].address;
            if (!difference)
                difference = add_difference(list, &entry, "Last answer to a poll");
            GString *bytes = g_string_new(NULL);
            mux_format_bytes(entry.txn, bytes);
            difference->values[side] = g_strdup(bytes->str);
            difference->texts[side] = g_string_free(bytes, FALSE);
        }
    }
}

static void compare_pin(const MuxPinState *good, const MuxPinState *bad, GPtrArray *list)
{
    const bool are_known = good->level != MUX_PIN_UNKNOWN && bad->level != MUX_PIN_UNKNOWN;
    if (!g_str_equal(good->place, bad->place) || !are_known || good->level == bad->level)
        return;
    const MuxEntry entry = { .kind = MUX_ENTRY_PIN, .pin = *good };
    MuxStateDifference *difference = add_difference(list, &entry, good->name);
    for (MuxSide side = 0; side < MUX_N_SIDES; side++) {
        difference->values[side] = g_strdup(side == MUX_SIDE_GOOD ? good->value : bad->value);
        difference->texts[side] = g_strdup(difference->values[side]);
    }
}

GPtrArray *mux_final_states_compare(const MuxFinalStatesRequest *request)
{
    const MuxRecording *good = request->readers[MUX_SIDE_GOOD].recording;
    const MuxRecording *bad = request->readers[MUX_SIDE_BAD].recording;
    GPtrArray *list = g_ptr_array_new_with_free_func(free_difference);
    g_autoptr(GHashTable) written = list_written_fields(request);
    for (guint i = 0; i < good->devices->len; i++) {
        const MuxDevice *device = good->devices->pdata[i];
        const MuxDevice *const devices[] = { device,
                                             mux_devices_find(bad->devices, &device->path) };
        if (devices[MUX_SIDE_BAD])
            compare_device(request, devices, written, list);
    }
    compare_last_answers(request, list);
    for (guint i = 0; i < good->pins->len; i++) {
        for (guint k = 0; k < bad->pins->len; k++)
            compare_pin(&g_array_index(good->pins, MuxPinState, i),
                        &g_array_index(bad->pins, MuxPinState, k), list);
    }
    return list;
}
