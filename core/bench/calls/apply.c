/* Writes changes to chips. Each change becomes a job. All jobs finish one stage before the next
 * stage begins:
 *
 *   1. plan    Read the registers that the plan needs, and build the writes. Most bad requests
 *              are refused here.
 *   2. probe   If there are several chips, check that each one answers.
 *   3. warn    Warn of any values that the writes have to guess.
 *   4. write   Select the channel, write, read back and compare. This stage is never cancelled.
 *   5. report  Report what can be undone. After a failure, report which writes arrived. */
#include "bench/calls/apply.h"

#include "bench/calls/check-stored.h"
#include "bench/calls/devices.h"
#include "bench/calls/exclusive.h"
#include "bench/calls/follow-pins.h"
#include "bench/calls/read.h"
#include "bench/calls/select.h"
#include "bench/calls/wire.h"
#include "chip/blocked.h"
#include "chip/contents.h"
#include "chip/guesses.h"
#include "chip/observe.h"
#include "chip/port.h"
#include "chip/results.h"

typedef struct {
    const MuxChange *change;
    const MuxDevice *device; /* the call's working copy of the device */
    MuxPatch *patch;
    MuxPatch *given;  /* the settings that were sent to the device before this change; or NULL */
    MuxState *first;  /* the chip's state as it was read, before this call wrote anything */
    MuxState *before; /* the state that the latest plan of writes started from */
    bool was_lost; /* true if the reads showed that the chip had lost the settings sent earlier */
    GPtrArray *writes;
} Job;

static void free_job(void *data)
{
    g_autofree Job *job = data;
    mux_patch_free(job->patch);
    mux_patch_free(job->given);
    mux_state_free(job->first);
    mux_state_free(job->before);
    g_clear_pointer(&job->writes, g_ptr_array_unref);
}

static bool add_job(MuxCall *call, GPtrArray *jobs, const MuxChange *change, GError **error)
{
    /* Refuse two changes for the same chip. All changes are planned before any is written, so the
     * second plan would use an outdated state. */
    for (size_t i = 0; i < jobs->len; i++) {
        const Job *other = jobs->pdata[i];
        if (mux_path_equal(&other->device->path, &change->device->path))
            return mux_fail(error, MUX_ERROR_INPUT,
                            "The request has two separate changes for the chip at 0x%02x\n"
                            "Combine them into one change.",
                            other->device->path.address);
    }
    const MuxChip *asked = mux_patch_get_chip(change->patch);
    if (!g_str_equal(asked->id, change->device->chip->id))
        return mux_fail(error, MUX_ERROR_INPUT, "These settings are for the %s, but %s is a %s",
                        asked->name, change->device->name, change->device->chip->name);
    const MuxDevice *device = mux_call_find_or_add_device(call, change->device, error);
    MuxPatch *patch = device && mux_check_device_is_not_off_or_in_reset(device, error)
                          ? mux_patch_convert_to_description(change->patch, device->chip, error)
                          : NULL;
    if (!patch)
        return false;
    const MuxPatch *sent = mux_knowledge_get_sent_settings(call->knowledge, device);
    Job *job = g_new(Job, 1);
    *job = (Job){ .change = change,
                  .device = device,
                  .patch = patch,
                  .given = sent ? mux_patch_copy(sent) : NULL };
    g_ptr_array_add(jobs, job);
    return true;
}

/* Returns the job's place in the order of writing. Bus switches come last, and among them the
 * nested ones come first. If a switch were written earlier, reaching the other devices would change
 * its channels again. */
static int get_write_order(const Job *job)
{
    return job->device->chip->channels ? 1 + MUX_MAX_DEPTH - job->device->path.via.depth : 0;
}

static int compare_jobs(const void *a, const void *b)
{
    const Job *const *one = a, *const *other = b;
    return get_write_order(*one) - get_write_order(*other);
}

/* Whether the job's change sets no field. That happens for a bus switch that a preset lists only
 * because it leads to another device. */
static bool job_sets_no_field(const Job *job)
{
    return job->device->chip->channels && !mux_patch_count(job->patch);
}

static void downgrade_sent_register_to_assumed(MuxState *state, size_t index)
{
    if (mux_state_get_register_source(state, index) == MUX_SOURCE_SENT)
        mux_state_set_register(state, index, mux_state_get_register(state, index),
                               MUX_SOURCE_REMEMBERED);
}

/* Returns a copy of the device's state, from which the writes are planned. A chip may have lost
 * power since a value was sent, and only a read can rule that out. So in the copy, a sent value
 * counts as only assumed if it was not read back. The plan then writes that value again. Free the
 * result. */
static MuxState *copy_state_to_plan_from(const MuxDevice *device, const MuxPatch *patch)
{
    MuxState *state = mux_state_copy(device->state);
    if (!device->chip->readable)
        mux_state_lower_register_certainty(state, MUX_SOURCE_REMEMBERED);
    for (size_t i = 0; i < mux_patch_count(patch); i++) {
        const MuxSetting setting = mux_patch_nth(patch, i);
        if (mux_state_is_setting_in_force(device->state, setting) != MUX_YES)
            continue;
        for (size_t k = 0; k < setting.field->n_indexes; k++) {
            const MuxRegister *reg = &device->chip->registers[setting.field->indexes[k]];
            downgrade_sent_register_to_assumed(
                state, reg->needs_commit ? reg->counterpart : setting.field->indexes[k]);
        }
    }
    return state;
}

static bool job_sets_switch_channels(const Job *job)
{
    const MuxField *channels = job->device->chip->channels;
    return channels && mux_patch_sets_field(job->patch, channels);
}

static bool check_writes_before_sending(MuxCall *call, const Job *job, GError **error)
{
    const MuxDevice *device = job->device;
    g_autoptr(MuxState) after = job_sets_switch_channels(job)
                                    ? mux_patch_get_resulting_state(job->patch, device->state)
                                    : NULL;
    if ((after && !mux_switching_check_channels_cause_no_address_clash(call->devices, device, after,
                                                                       error)) ||
        !mux_call_check_writes_cannot_harm_listed_chip(call, device, job->writes, error))
        return false;
    for (size_t i = 0; i < job->writes->len; i++)
        if (!mux_bus_check_txn_is_supported(call->host->bus, job->writes->pdata[i], error))
            return false;
    return true;
}

static bool plan_job(MuxCall *call, Job *job, MuxApplyFlags flags, GError **error)
{
    const MuxDevice *device = job->device;
    const MuxPlanFlags plan_flags = flags & MUX_APPLY_EVERYTHING ? MUX_PLAN_EVERYTHING : 0;
    if (flags & MUX_APPLY_UNBLOCK) {
        if (!mux_call_read_all(call, device, false, error))
            return false;
        mux_patch_add_settings_that_clear_blockers(job->patch, device->state);
    }
    if (!job_sets_no_field(job) &&
        !mux_call_read_registers_needed_for_plan(call, device, job->patch, plan_flags, error))
        return false;
    mux_ports_add_missing_levels(job->patch, device->state, job->given);
    mux_state_free(job->before);
    job->before = mux_state_copy(device->state);
    if (!job->first)
        job->first = mux_state_copy(device->state);
    job->was_lost |= device->lost_state;
    g_clear_pointer(&job->writes, g_ptr_array_unref);
    g_autoptr(MuxState) start = copy_state_to_plan_from(device, job->patch);
    job->writes = job_sets_no_field(job)
                      ? mux_batch_new()
                      : mux_plan_build(start, device->path.address, job->patch, plan_flags, error);
    return job->writes && check_writes_before_sending(call, job, error);
}

typedef struct {
    const Job *job;
    GPtrArray *ids;
} GuessedFields;

static void collect_unknown_fields_that_write_sends(const MuxAccess *access, const MuxState *state,
                                                    void *data)
{
    const GuessedFields *guesses = data;
    const Job *job = guesses->job;
    if (access->kind != MUX_ACCESS_WRITE ||
        mux_state_get_register_source(job->before, access->index) != MUX_SOURCE_UNKNOWN)
        return;
    const MuxRegister *reg = &job->device->chip->registers[access->index];
    for (size_t i = 0; i < reg->n_fields; i++) {
        const MuxField *field = reg->fields[i];
        const bool is_guess = !field->is_status && !mux_patch_sets_field(job->patch, field);
        if (is_guess && !g_ptr_array_find(guesses->ids, field->id, NULL))
            g_ptr_array_add(guesses->ids, field->id);
    }
}

static void warn_of_guessed_values(MuxCall *call, const Job *job)
{
    const MuxDevice *device = job->device;
    const uint8_t address = device->path.address;
    if (!job->writes->len)
        return;
    g_autofree char *simulated =
        mux_patch_format_simulated_position_warning(job->patch, job->before);
    if (simulated)
        mux_host_notify(call->host, "%s", simulated);
    g_autofree char *uncovered =
        mux_guesses_describe_bits_outside_fields(job->before, address, job->writes);
    if (uncovered)
        mux_host_notify(call->host, "%s", uncovered);

    g_autoptr(GPtrArray) ids = g_ptr_array_new_null_terminated(1, NULL, TRUE);
    g_autoptr(MuxState) state = mux_state_copy(job->before);
    GuessedFields guesses = { .job = job, .ids = ids };
    for (size_t i = 0; i < job->writes->len; i++)
        mux_observe_assuming_all_acks(state, address, job->writes->pdata[i],
                                      collect_unknown_fields_that_write_sends, &guesses);
    g_autofree char *list = ids->len ? g_strjoinv(", ", (char **)ids->pdata) : NULL;
    if (list)
        mux_host_notify(call->host,
                        "These fields of the %s were unknown, so their %s values are sent: %s",
                        device->chip->name, job->given ? "last known" : "default", list);
}

/* For each any-of-N route that the patch changes only in part, returns the inputs that were turned
 * on by earlier changes. Those inputs must stay in the record of sent settings. Otherwise a resend
 * after a power loss would restore only a part of the route. Free the result. */
static MuxPatch *get_earlier_settings_of_multi_input_routes(const Job *job)
{
    const MuxChip *chip = job->device->chip;
    MuxPatch *rows = mux_patch_new(chip);
    if (!job->given)
        return rows;
    for (size_t i = 0; i < mux_patch_count(job->patch); i++) {
        const MuxSetting asked = mux_patch_nth(job->patch, i);
        const MuxField *row = asked.op == MUX_SET ? asked.field->row : asked.field;
        if (!row || row == chip->channels)
            continue;
        for (size_t k = 0; k < mux_patch_count(job->given); k++) {
            const MuxSetting setting = mux_patch_nth(job->given, k);
            if (setting.field == row || setting.field->row == row)
                mux_patch_set(rows, setting);
        }
    }
    return rows;
}

/* Adds the requested settings to the record of what the device was sent. That includes settings
 * which needed no write, because the chip already had them. If the description has `write_all`, all
 * settings that the chip was sent are recorded. */
static void record_sent_settings(MuxCall *call, const Job *job)
{
    const MuxDevice *device = job->device;
    const MuxPatch *old = mux_knowledge_get_sent_settings(call->knowledge, device);
    MuxPatch *sent = device->chip->write_all
                         ? mux_patch_new_from_state(device->state, MUX_SOURCE_SENT)
                         : mux_patch_new(device->chip);
    if (old)
        mux_patch_merge(sent, old);
    g_autoptr(MuxPatch) rows = get_earlier_settings_of_multi_input_routes(job);
    mux_patch_merge(sent, rows);
    mux_patch_merge(sent, job->patch);
    mux_ports_record_levels_set_by_user(sent, job->patch);
    mux_knowledge_set_sent_settings(call->knowledge, device, sent);
    g_autoptr(GError) error = NULL;
    if (!mux_knowledge_store(call->knowledge, &error))
        mux_host_notify(
            call->host,
            "Warning: the sent values could not be saved, so the next run will not know them: %s",
            error->message);
}

/* Plans the writes to a bus switch again. Selecting the channels of other devices may have changed
 * the switch since the first plan. */
static bool replan_bus_switch_writes(MuxCall *call, Job *job, MuxApplyFlags flags, GError **error)
{
    const MuxDevice *device = job->device;
    g_autoptr(MuxState) after = mux_patch_get_resulting_state(job->patch, device->state);
    g_autoptr(GArray) chosen =
        mux_switching_list_selections_needed_first(call->devices, call->selections, device, after);
    call->host->user_selected |= !call->is_dry_run;
    return mux_call_send_selections(call, chosen, error) &&
           (mux_state_equal(job->before, device->state) || plan_job(call, job, flags, error));
}

static bool write_and_verify(MuxCall *call, const Job *job, GError **error)
{
    const MuxDevice *device = job->device;
    mux_plan_read_back(device->chip, device->path.address, job->writes, job->writes);
    if (!mux_call_write(call, device, job->writes, error)) {
        /* After a NACK the registers were not read back. Read them now, to learn what the chip
         * holds. */
        if (g_error_matches(*error, MUX_ERROR, MUX_ERROR_REFUSED))
            mux_call_read_registers_needed_for_plan(call, device, job->patch, 0, NULL);
        return false;
    }
    if (job->writes->len && mux_chip_may_be_memory(device->chip, device->path.address)) {
        mux_call_warn_if_read_back_differs(call, device, job->patch);
        return true;
    }
    g_autoptr(MuxWriteResults) results =
        mux_write_results_new(device->state, device->path.address, job->writes);
    g_autofree char *name = mux_device_describe(device);
    return mux_write_results_check_read_back(results, name, error);
}

static bool send_writes_of_job(MuxCall *call, Job *job, MuxApplyFlags flags, GError **error)
{
    const MuxDevice *device = job->device;
    if (job_sets_no_field(job))
        return true;
    if (device->chip->channels && !replan_bus_switch_writes(call, job, flags, error))
        return false;
    if (job->writes->len &&
        !mux_call_select_segment(call, &device->path.via, MUX_REACH_SEGMENT, error))
        return false;
    if (call->is_dry_run ? !mux_call_write(call, device, job->writes, error)
                         : !write_and_verify(call, job, error))
        return false;
    if (job_sets_switch_channels(job))
        mux_call_mark_switch_as_already_selected(call, device);
    record_sent_settings(call, job);
    return true;
}

static void append_partial_results(const GPtrArray *jobs, GError *error)
{
    g_autoptr(GString) text = g_string_new(NULL);
    bool reached = false;
    for (size_t i = 0; i < jobs->len; i++) {
        const Job *job = jobs->pdata[i];
        if (!job->writes || job_sets_no_field(job))
            continue;
        g_autoptr(MuxWriteResults) results =
            mux_write_results_new(job->device->state, job->device->path.address, job->writes);
        g_autofree char *name = mux_device_describe(job->device);
        reached = mux_write_results_describe(results, name, text) || reached;
    }
    g_autofree char *cause = error->message;
    error->message = g_strconcat(cause, reached ? text->str : "\nNothing was written.", NULL);
}

static void notify_applied_changes(MuxCall *call, const GPtrArray *jobs)
{
    g_autoptr(GPtrArray) undo = mux_changes_new(), redo = mux_changes_new();
    for (size_t i = 0; i < jobs->len; i++) {
        const Job *job = jobs->pdata[i];
        if (job->writes)
            mux_changes_add_undo_and_redo(undo, redo, job->device, job->patch, job->first,
                                          job->given);
    }
    /* Setting a pin cannot be undone, whether the pin is on the adapter or on a port expander. */
    if (call->is_setting_pin)
        g_ptr_array_set_size(undo, 0);
    if (redo->len)
        mux_host_notify_changes_applied(call->host, call->title, undo, redo);
}

/* The chip `mended` had lost its settings, and this change has restored them. The likely cause is a
 * power loss of the whole board, so this warns that the other chips may have lost their settings
 * too. */
static void warn_other_chips_may_have_lost_state(MuxCall *call, const MuxDevice *mended)
{
    g_autoptr(GString) names = g_string_new(NULL);
    for (size_t i = 0; i < call->devices->len; i++) {
        const MuxDevice *device = call->devices->pdata[i];
        if (device->may_have_lost_state)
            g_string_append_printf(names, "%s%s", names->len ? ", " : "", device->name);
    }
    g_autofree char *name = mux_device_describe(mended);
    if (names->len)
        mux_host_notify(
            call->host,
            "Warning: the %s had lost its settings, so these chips may have lost theirs too: %s\n"
            "To restore their settings, run muxctl resend. To keep the power-on settings instead, "
            "run muxctl power-cycled.",
            name, names->str);
}

static void warn_of_lost_state_and_blocked_routes(MuxCall *call, const GPtrArray *jobs,
                                                  MuxApplyFlags flags)
{
    const MuxDevice *mended = NULL;
    for (size_t i = 0; i < jobs->len; i++) {
        const Job *job = jobs->pdata[i];
        mux_call_warn_if_state_lost(call, job->device);
        if (job->was_lost && !job->device->lost_state)
            mended = job->device;
        if (flags & MUX_APPLY_SHOWS_BLOCKED)
            continue;
        g_auto(GStrv) blocked =
            mux_blocked_describe_affected_routes(job->patch, job->device->state);
        for (char **text = blocked; *text; text++)
            mux_host_notify(call->host, "%s", *text);
    }
    if (mended)
        warn_other_chips_may_have_lost_state(call, mended);
}

static bool plan_jobs_and_probe_chips(MuxCall *call, const GPtrArray *jobs, MuxApplyFlags flags,
                                      GError **error)
{
    if (!mux_call_set_speed_for_slowest_device(call, error))
        return false;
    for (size_t i = 0; i < jobs->len; i++)
        if (!plan_job(call, jobs->pdata[i], flags, error))
            return false;
    const bool needs_probes = jobs->len > 1 && !call->is_dry_run;
    if (needs_probes) {
        for (size_t i = 0; i < jobs->len; i++) {
            const Job *job = jobs->pdata[i];
            if (!mux_call_probe(call, job->device, error))
                return false;
        }
    }
    return !g_cancellable_set_error_if_cancelled(mux_call_get_cancellable(call), error);
}

/* A write to a port expander may change pins of the board. This checks that no two exclusive pins
 * would be on together, and first turns off the pins that must go off. */
static bool turn_exclusive_pins_off_first(MuxCall *call, const GPtrArray *jobs, MuxApplyFlags flags,
                                          GError **error)
{
    g_autoptr(GPtrArray) changes = mux_changes_new();
    if (call->board->pins->len) {
        for (size_t i = 0; i < jobs->len; i++) {
            const Job *job = jobs->pdata[i];
            mux_changes_add(changes, mux_devices_find(call->devices, &job->device->path),
                            job->patch);
        }
    }
    bool has_written;
    if (!mux_call_check_and_turn_off_exclusive_pins(call, changes, &has_written, error))
        return false;
    if (!has_written)
        return true;
    for (size_t i = 0; i < jobs->len; i++) {
        Job *job = jobs->pdata[i];
        if (!mux_state_equal(job->before, job->device->state) && !plan_job(call, job, flags, error))
            return false;
    }
    return true;
}

static bool write_jobs(MuxCall *call, const GPtrArray *jobs, MuxApplyFlags flags, GError **error)
{
    call->must_finish = true;
    if (!turn_exclusive_pins_off_first(call, jobs, flags, error))
        return false;
    for (size_t i = 0; i < jobs->len; i++)
        warn_of_guessed_values(call, jobs->pdata[i]);
    for (size_t i = 0; i < jobs->len; i++) {
        Job *job = jobs->pdata[i];
        if (!send_writes_of_job(call, job, flags, error))
            return false;
        g_autoptr(GError) unsaved = NULL;
        if (!call->is_dry_run && !mux_call_store_name_and_labels(
                                     call, job->change, flags & MUX_APPLY_NEW_LABELS, &unsaved))
            mux_host_notify(call->host, "Warning: a device's name could not be saved: %s",
                            unsaved->message);
    }
    return true;
}

bool mux_call_apply(MuxCall *call, const GPtrArray *changes, MuxApplyFlags flags, GError **error)
{
    g_autoptr(GPtrArray) jobs = g_ptr_array_new_with_free_func(free_job);
    for (size_t i = 0; i < changes->len; i++)
        if (!add_job(call, jobs, changes->pdata[i], error))
            return false;
    g_ptr_array_sort(jobs, compare_jobs);
    if (!call->reply->batch)
        call->reply->batch = mux_batch_new();
    const bool done =
        plan_jobs_and_probe_chips(call, jobs, flags, error) && write_jobs(call, jobs, flags, error);
    if (done)
        warn_of_lost_state_and_blocked_routes(call, jobs, flags);
    if (!call->is_dry_run)
        notify_applied_changes(call, jobs);
    if (!done && !call->is_dry_run)
        append_partial_results(jobs, *error);
    for (size_t i = 0; i < changes->len; i++) {
        const MuxChange *change = changes->pdata[i];
        mux_call_add_device_to_reply(call, mux_devices_find(call->devices, &change->device->path));
    }
    return done;
}
