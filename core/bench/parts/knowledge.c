/* Keeps the record of each chip, loads and saves its file, and applies events. knowledge-traffic.c
 * updates the records from transactions. */
#include "bench/parts/record.h"

typedef enum {
    REACHES_CHIP,
    /* the event affects the chip, and the bus switches that lead to it */
    REACHES_CHIP_AND_SWITCHES,
    REACHES_ALL,
    /* only the chips that were marked unknown when listening began */
    REACHES_HEARD,
} EventScope;

/* What one kind of event does to the records that it affects. */
static const struct {
    EventScope reach;
    /* the best source that a register can have after the event; a more certain source is lowered to
     * this one */
    MuxSource at_most;
    /* the status is forgotten, so that an old reading is not shown as current */
    bool forgets_status;
    /* a chip that cannot be read is marked as one that may have lost its settings */
    bool suspects_power;
    bool is_power_on; /* the chip gets its power-on state, and its state file is deleted */
    bool is_stored;   /* the result is saved, so that the next program knows it too */
} effects[MUX_N_EVENTS] = {
    [MUX_EVENT_SILENCE] = { .reach = REACHES_CHIP_AND_SWITCHES,
                            .at_most = MUX_SOURCE_REMEMBERED,
                            .forgets_status = true },
    [MUX_EVENT_READ_DIFFERED] = { .reach = REACHES_ALL,
                                  .at_most = MUX_SOURCE_REMEMBERED,
                                  .suspects_power = true },
    [MUX_EVENT_STALE_STATUS] = { .reach = REACHES_CHIP,
                                 .at_most = MUX_SOURCE_READ,
                                 .forgets_status = true },
    [MUX_EVENT_SETTINGS_MOVED] = { .reach = REACHES_CHIP,
                                   .at_most = MUX_SOURCE_UNKNOWN,
                                   .forgets_status = true },
    [MUX_EVENT_RESTART_SIGN] = { .reach = REACHES_CHIP,
                                 .at_most = MUX_SOURCE_REMEMBERED,
                                 .forgets_status = true },
    [MUX_EVENT_BUS_FAULT] = { .reach = REACHES_ALL,
                              .at_most = MUX_SOURCE_REMEMBERED,
                              .forgets_status = true,
                              .suspects_power = true },
    [MUX_EVENT_LISTENING] = { .reach = REACHES_ALL,
                              .at_most = MUX_SOURCE_REMEMBERED,
                              .forgets_status = true },
    [MUX_EVENT_MISSED_TRAFFIC] = { .reach = REACHES_HEARD, .at_most = MUX_SOURCE_UNKNOWN },
    [MUX_EVENT_POWER_CYCLE] = { .reach = REACHES_ALL, .forgets_status = true, .is_power_on = true },
    [MUX_EVENT_CHIP_RESET] = { .reach = REACHES_CHIP, .forgets_status = true, .is_power_on = true },
    [MUX_EVENT_PIN_LOST] = { .reach = REACHES_CHIP,
                             .at_most = MUX_SOURCE_UNKNOWN,
                             .forgets_status = true,
                             .is_stored = true },
};

static void free_record(void *data)
{
    MuxRecord *record = data;
    mux_device_unref(record->device);
    mux_patch_free(record->sent);
    g_free(record);
}

MuxKnowledge *mux_knowledge_new(const char *folder, MuxWrittenFunc written, void *data)
{
    MuxKnowledge *knowledge = g_new(MuxKnowledge, 1);
    *knowledge = (MuxKnowledge){ .files = mux_state_files_new(folder),
                                 .records = mux_path_table_new(free_record),
                                 .written = written,
                                 .data = data };
    return knowledge;
}

static void copy_record(void *path, void *original, void *records)
{
    MuxRecord *record = g_memdup2(original, sizeof *record);
    record->device = mux_device_copy(record->device);
    record->sent = record->sent ? mux_patch_copy(record->sent) : NULL;
    g_hash_table_replace(records, &record->path, record);
}

MuxKnowledge *mux_knowledge_copy(const MuxKnowledge *knowledge)
{
    MuxKnowledge *copy = g_new(MuxKnowledge, 1);
    *copy = (MuxKnowledge){ .files = mux_state_files_copy(knowledge->files),
                            .records = mux_path_table_new(free_record) };
    g_hash_table_foreach(knowledge->records, copy_record, copy->records);
    return copy;
}

void mux_knowledge_free(MuxKnowledge *knowledge)
{
    mux_state_files_free(knowledge->files);
    g_hash_table_unref(knowledge->records);
    g_free(knowledge);
}

void mux_knowledge_load(MuxKnowledge *knowledge)
{
    mux_state_files_load(knowledge->files);
}

const MuxStateFiles *mux_knowledge_get_files(const MuxKnowledge *knowledge)
{
    return knowledge->files;
}

MuxRecord *mux_record_find(const MuxKnowledge *knowledge, const MuxDevice *device)
{
    return g_hash_table_lookup(knowledge->records, &device->path);
}

static bool state_contradicts_setting(const MuxState *state, MuxSetting setting)
{
    return mux_state_get_source(state, setting.field) >= MUX_SOURCE_REMEMBERED &&
           mux_state_is_setting_in_force(state, setting) == MUX_NO &&
           !mux_state_get_uncommitted(state, setting.field);
}

void mux_record_update_lost_state_flags(MuxRecord *record)
{
    MuxDevice *device = record->device;
    const bool is_readable = device->chip->readable;
    const bool needs_look = record->sent && (is_readable || record->is_suspect);
    const size_t count = needs_look ? mux_patch_count(record->sent) : 0;
    bool is_contradicted = false, is_unconfirmed = false;
    for (size_t i = 0; i < count; i++) {
        const MuxSetting setting = mux_patch_nth(record->sent, i);
        if (is_readable)
            is_contradicted |= state_contradicts_setting(device->state, setting);
        else
            is_unconfirmed |= mux_state_get_source(device->state, setting.field) < MUX_SOURCE_SENT;
    }
    device->lost_state = is_contradicted;
    device->may_have_lost_state = is_unconfirmed;
    record->is_suspect = is_unconfirmed;
}

/* Returns the state file that applies to the chip at `path`, or NULL. If the chip has no file of
 * its own, a write to the same address on another connected segment may still have reached it. The
 * file of that other path is then returned. */
static const MuxStateFile *find_file(const MuxKnowledge *knowledge, const MuxPath *path)
{
    const MuxStateFile *own = mux_state_files_find(knowledge->files, path);
    if (own)
        return own;
    g_autoptr(GPtrArray) all = mux_state_files_list(knowledge->files);
    for (size_t i = 0; i < all->len; i++) {
        const MuxStateFile *other = all->pdata[i];
        if (!other->chip_id && mux_paths_collide(&other->path, path))
            return other;
    }
    return NULL;
}

/* Loads the record from `file`, which may be NULL. A file has no status values, so the record's
 * status is not changed. */
static void read_file(MuxRecord *record, const MuxStateFile *file)
{
    MuxDevice *device = record->device;
    const MuxChip *chip = device->chip;
    g_autoptr(MuxState) old = device->state;
    mux_patch_free(record->sent);
    device->state = mux_state_file_parse(file, chip, &record->sent);
    record->version = file ? file->version : 0;
    for (size_t i = 0; i < chip->n_status_registers; i++) {
        const size_t index = chip->status_registers[i];
        if (chip->registers[index].kind == MUX_REGISTER_STATUS &&
            mux_state_status_bits_were_read(old, index))
            mux_state_set_register(device->state, index, mux_state_get_register(old, index),
                                   MUX_SOURCE_READ);
    }
    mux_record_update_lost_state_flags(record);
}

static MuxRecord *new_record(const MuxKnowledge *knowledge, const MuxChip *chip,
                             const MuxPath *path)
{
    MuxRecord *record = g_new(MuxRecord, 1);
    *record = (MuxRecord){ .path = *path, .device = mux_device_new(NULL, chip, path) };
    read_file(record, find_file(knowledge, path));
    return record;
}

/* Converts the record to a new version of the chip's description. Returns false if a sent setting
 * does not exist in the new version. */
static bool convert_record_to_new_description(MuxRecord *record, const MuxChip *chip)
{
    g_autoptr(MuxState) state = record->device->state;
    g_autoptr(MuxPatch) sent = record->sent;
    record->device->chip = chip;
    record->device->state = mux_state_convert_to_description(state, chip);
    record->sent = sent ? mux_patch_convert_to_description(sent, chip, NULL) : NULL;
    return !sent || record->sent;
}

/* Returns the up-to-date record at `path` if it is for `chip`, or else NULL. */
static MuxRecord *find_record_for_chip_at_path(MuxKnowledge *knowledge, const MuxChip *chip,
                                               const MuxPath *path)
{
    MuxRecord *record = g_hash_table_lookup(knowledge->records, path);
    if (!record || !g_str_equal(mux_chip_get_id_with_parameters(record->device->chip),
                                mux_chip_get_id_with_parameters(chip)))
        return NULL;
    const bool fits =
        record->device->chip == chip || convert_record_to_new_description(record, chip);
    const MuxStateFile *file = find_file(knowledge, path);
    if (!fits || record->version != (file ? file->version : 0))
        read_file(record, file);
    return record;
}

MuxDevice *mux_knowledge_get_or_create_device(MuxKnowledge *knowledge, const MuxChip *chip,
                                              const MuxPath *path)
{
    MuxRecord *record = find_record_for_chip_at_path(knowledge, chip, path);
    if (!record) {
        record = new_record(knowledge, chip, path);
        g_hash_table_replace(knowledge->records, &record->path, record);
    }
    return record->device;
}

MuxDevice *mux_knowledge_copy_device(MuxKnowledge *knowledge, const MuxChip *chip,
                                     const MuxPath *path)
{
    const MuxRecord *current = find_record_for_chip_at_path(knowledge, chip, path);
    if (current)
        return mux_device_copy(current->device);
    MuxRecord *record = new_record(knowledge, chip, path);
    MuxDevice *device = mux_device_ref(record->device);
    free_record(record);
    return device;
}

const MuxPatch *mux_knowledge_get_sent_settings(const MuxKnowledge *knowledge,
                                                const MuxDevice *device)
{
    return mux_record_find(knowledge, device)->sent;
}

bool mux_knowledge_device_answers_reads(const MuxKnowledge *knowledge, const MuxDevice *device)
{
    return mux_record_find(knowledge, device)->answers_reads;
}

void mux_knowledge_set_sent_settings(MuxKnowledge *knowledge, const MuxDevice *device,
                                     MuxPatch *sent)
{
    MuxRecord *record = mux_record_find(knowledge, device);
    record->is_unsaved |= !record->sent || !mux_patch_equal(record->sent, sent);
    mux_patch_free(record->sent);
    record->sent = sent;
    mux_record_update_lost_state_flags(record);
}

static bool event_reaches_path(EventScope reach, const MuxPath *subject, const MuxPath *path)
{
    if (reach == REACHES_ALL || reach == REACHES_HEARD)
        return true;
    return mux_path_equal(subject, path) ||
           (reach == REACHES_CHIP_AND_SWITCHES && mux_path_is_behind(subject, path));
}

static bool delete_files(MuxKnowledge *knowledge, EventScope reach, const MuxPath *subject,
                         GError **error)
{
    g_autoptr(GPtrArray) all = mux_state_files_list(knowledge->files);
    for (size_t i = 0; i < all->len; i++) {
        const MuxStateFile *file = all->pdata[i];
        const MuxPath path = file->path;
        if (event_reaches_path(reach, subject, &path) &&
            !mux_state_files_delete(knowledge->files, &path, error))
            return false;
    }
    return true;
}

bool mux_knowledge_apply_event(MuxKnowledge *knowledge, MuxEvent event, const MuxPath *path,
                               GError **error)
{
    const EventScope reach = effects[event].reach;
    if (effects[event].is_power_on && !delete_files(knowledge, reach, path, error))
        return false;
    GHashTableIter iter;
    void *value;
    g_hash_table_iter_init(&iter, knowledge->records);
    while (g_hash_table_iter_next(&iter, NULL, &value)) {
        MuxRecord *record = value;
        if (!event_reaches_path(reach, path, &record->path) ||
            (reach == REACHES_HEARD && !record->is_withheld))
            continue;
        if (effects[event].forgets_status)
            mux_state_forget_status(record->device->state);
        if (effects[event].is_power_on)
            read_file(record, NULL);
        else if (effects[event].at_most < MUX_SOURCE_READ)
            mux_state_lower_register_certainty(record->device->state, effects[event].at_most);
        record->is_suspect |= effects[event].suspects_power;
        record->answers_reads &= event != MUX_EVENT_SILENCE;
        mux_record_update_lost_state_flags(record);
        if (effects[event].is_stored &&
            !mux_record_save(knowledge, record, record->device->state, error))
            return false;
    }
    return true;
}

bool mux_record_save(MuxKnowledge *knowledge, MuxRecord *record, const MuxState *state,
                     GError **error)
{
    if (!mux_state_files_save(knowledge->files, &record->path, state, record->sent, error))
        return false;
    record->version = mux_state_files_find(knowledge->files, &record->path)->version;
    if (knowledge->written)
        knowledge->written(record->device, knowledge->data);
    return true;
}

static bool store_as_unknown(MuxKnowledge *knowledge, MuxRecord *record, GError **error)
{
    if (record->is_withheld)
        return true;
    g_autoptr(MuxState) unknown = mux_state_copy(record->device->state);
    mux_state_lower_register_certainty(unknown, MUX_SOURCE_UNKNOWN);
    record->is_withheld = true;
    return mux_record_save(knowledge, record, unknown, error);
}

bool mux_knowledge_store(MuxKnowledge *knowledge, GError **error)
{
    bool stored_all = true;
    GHashTableIter iter;
    void *value;
    g_hash_table_iter_init(&iter, knowledge->records);
    while (g_hash_table_iter_next(&iter, NULL, &value)) {
        MuxRecord *record = value;
        if (!record->is_unsaved)
            continue;
        record->is_unsaved = false;
        mux_record_update_lost_state_flags(record);
        GError **first_error = stored_all ? error : NULL;
        stored_all &= knowledge->is_listening
                          ? store_as_unknown(knowledge, record, first_error)
                          : mux_record_save(knowledge, record, record->device->state, first_error);
    }
    return stored_all;
}

bool mux_knowledge_invalidate_files_for_listening(MuxKnowledge *knowledge, GError **error)
{
    mux_knowledge_apply_event(knowledge, MUX_EVENT_LISTENING, NULL, NULL);
    knowledge->is_listening = true;
    GHashTableIter iter;
    void *value;
    g_hash_table_iter_init(&iter, knowledge->records);
    while (g_hash_table_iter_next(&iter, NULL, &value)) {
        MuxRecord *record = value;
        const MuxStateFile *file = mux_state_files_find(knowledge->files, &record->path);
        record->is_unsaved = file && file->version == record->version &&
                             g_strcmp0(file->chip_id, record->device->chip->id) == 0;
    }
    return mux_knowledge_store(knowledge, error);
}

void mux_knowledge_mark_listening_ended(MuxKnowledge *knowledge, bool heard_all)
{
    if (!heard_all)
        mux_knowledge_apply_event(knowledge, MUX_EVENT_MISSED_TRAFFIC, NULL, NULL);
    knowledge->is_listening = false;
    GHashTableIter iter;
    void *value;
    g_hash_table_iter_init(&iter, knowledge->records);
    while (g_hash_table_iter_next(&iter, NULL, &value)) {
        MuxRecord *record = value;
        record->is_unsaved = record->is_withheld;
        record->is_withheld = false;
    }
}
