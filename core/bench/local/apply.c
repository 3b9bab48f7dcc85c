#include "bench/local/apply.h"

#include "bench/local/devices.h"
#include "bench/local/read.h"
#include "bench/local/select.h"
#include "bench/local/traffic.h"
#include "chip/observe.h"
#include "chip/port.h"
#include "chip/results.h"
#include "chip/undo.h"

/* One change on its way. */
typedef struct {
    const MuxChange *change;
    MuxKnown *known;
    MuxPatch *patch;
    MuxPatch *given;  /* what the user had sent before this change; or NULL */
    MuxState *before; /* as read before the writes */
    GPtrArray *writes;
} Job;

static void clear_job(void *data)
{
    Job *job = data;
    mux_patch_free(job->patch);
    mux_patch_free(job->given);
    mux_state_free(job->before);
    g_clear_pointer(&job->writes, g_ptr_array_unref);
}

static bool add_job(MuxLocal *local, GArray *jobs, const MuxChange *change, GError **error)
{
    /* The second plan would not know of the first one's writes. */
    for (size_t i = 0; i < jobs->len; i++) {
        const MuxDevice *other = g_array_index(jobs, Job, i).known->device;
        if (mux_path_equal(&other->path, &change->device->path))
            return mux_fail(error, MUX_ERROR_INPUT,
                            "Two changes are for the chip at 0x%02x\nMake them one.",
                            other->path.address);
    }
    const MuxChip *asked = mux_patch_get_chip(change->patch);
    if (!g_str_equal(asked->id, change->device->chip->id))
        return mux_fail(error, MUX_ERROR_INPUT, "These settings are for the %s, but %s is a %s",
                        asked->name, change->device->name, change->device->chip->name);
    Job job = { change, mux_known_use(local, change->device, error) };
    job.patch = job.known ? mux_patch_convert(change->patch, job.known->device->chip, error) : NULL;
    job.given = job.patch && job.known->sent ? mux_patch_copy(job.known->sent) : NULL;
    if (job.patch)
        g_array_append_val(jobs, job);
    return job.patch != NULL;
}

/* Switches come last, the inner ones first, since reaching the other devices changes them. */
static int compare_jobs(const void *a, const void *b)
{
    const MuxDevice *x = ((const Job *)a)->known->device, *y = ((const Job *)b)->known->device;
    return (x->chip->channels ? 1 + MUX_MAX_DEPTH - x->path.via.depth : 0) -
           (y->chip->channels ? 1 + MUX_MAX_DEPTH - y->path.via.depth : 0);
}

/* A preset names the switches that lead to its devices, and may ask nothing of them. */
static bool asks_nothing(const Job *job)
{
    return job->known->device->chip->channels && !mux_patch_count(job->patch);
}

/* The state to plan from. What is asked for again is written again unless it was read, since the
 * chip may have lost power unseen. Free the result. */
static MuxState *doubt_asked(const MuxState *known, const MuxPatch *patch)
{
    MuxState *state = mux_state_copy(known);
    for (size_t i = 0; i < mux_patch_count(patch); i++) {
        const MuxSetting setting = mux_patch_nth(patch, i);
        if (mux_state_holds(known, setting) != MUX_YES)
            continue;
        for (size_t k = 0; k < setting.field->n_indexes; k++) {
            const MuxRegister *reg = &setting.field->chip->registers[setting.field->indexes[k]];
            const size_t index = reg->staged ? reg->twin : setting.field->indexes[k];
            if (mux_state_get_register_source(known, index) == MUX_SOURCE_SENT)
                mux_state_set_register(state, index, mux_state_get_register(known, index),
                                       MUX_SOURCE_REMEMBERED);
        }
    }
    return state;
}

static bool plan(MuxLocal *local, Job *job, MuxApplyFlags flags, GError **error)
{
    const MuxDevice *device = job->known->device;
    const MuxPlanFlags plan_flags = flags & MUX_APPLY_EVERYTHING ? MUX_PLAN_EVERYTHING : 0;
    if (flags & MUX_APPLY_UNBLOCK) {
        if (!mux_local_read_all(local, job->known, error))
            return false;
        mux_patch_unblock(job->patch, device->state);
    }
    if (!asks_nothing(job) &&
        (!mux_local_read_before(local, job->known, job->patch, plan_flags, error) ||
         !mux_local_check_channels(local, job->known, job->patch, error)))
        return false;
    mux_ports_complete(job->patch, device->state, job->given);
    mux_state_free(job->before);
    job->before = mux_state_copy(device->state);
    g_clear_pointer(&job->writes, g_ptr_array_unref);
    g_autoptr(MuxState) start = doubt_asked(device->state, job->patch);
    /* A program's first change sends the same bytes through a holder as it would alone. */
    if (!device->chip->readable && job->known->confirmed_in < local->call->client->first_action)
        mux_state_lower(start, MUX_SOURCE_REMEMBERED);
    job->writes = asks_nothing(job)
                      ? mux_batch_new()
                      : mux_plan_build(start, device->path.address, job->patch, plan_flags, error);
    if (!job->writes || !mux_local_check_previous(local, job->known, job->writes, error))
        return false;
    for (size_t i = 0; i < job->writes->len; i++)
        if (!mux_bus_check(local->bus, job->writes->pdata[i], error))
            return false;
    return true;
}

typedef struct {
    const Job *job;
    GPtrArray *ids;
} Guesses;

static void find_guesses(const MuxAccess *access, const MuxState *state, void *data)
{
    const Guesses *guesses = data;
    const Job *job = guesses->job;
    if (access->kind != MUX_ACCESS_WRITE ||
        mux_state_get_register_source(job->before, access->index) != MUX_SOURCE_UNKNOWN)
        return;
    const MuxRegister *reg = &job->known->device->chip->registers[access->index];
    for (size_t i = 0; i < reg->n_fields; i++)
        if (!reg->fields[i]->is_status && !mux_patch_touches(job->patch, reg->fields[i]) &&
            !g_ptr_array_find(guesses->ids, reg->fields[i]->id, NULL))
            g_ptr_array_add(guesses->ids, reg->fields[i]->id);
}

static void warn(MuxLocal *local, const Job *job, MuxApplyFlags flags)
{
    const MuxDevice *device = job->known->device;
    if (!(flags & MUX_APPLY_EVERYTHING))
        mux_local_warn_if_lost(local, job->known);
    g_autofree char *simulated = mux_patch_warn_simulated(job->patch, job->before);
    if (simulated && job->writes->len)
        mux_local_notify(local, "%s", simulated);

    g_autoptr(GPtrArray) ids = g_ptr_array_new_null_terminated(1, NULL, TRUE);
    g_autoptr(MuxState) state = mux_state_copy(job->before);
    for (size_t i = 0; i < job->writes->len; i++)
        mux_observe_as_sent(state, device->path.address, job->writes->pdata[i], find_guesses,
                            &(Guesses){ job, ids });
    g_autofree char *list = ids->len ? g_strjoinv(", ", (char **)ids->pdata) : NULL;
    if (list)
        mux_local_notify(local,
                         "These fields of the %s were unknown, so their %s values are sent: %s",
                         device->chip->name, job->known->sent ? "last known" : "default", list);
}

/* What was sent to the rows of which the patch changes only some inputs. The chip may have lost the
 * others, and they are still to be restored. Free the result. */
static MuxPatch *get_sent_rows(const Job *job)
{
    const MuxChip *chip = job->known->device->chip;
    const MuxPatch *sent = job->known->sent;
    MuxPatch *rows = mux_patch_new(chip);
    for (size_t i = 0; sent && i < mux_patch_count(job->patch); i++) {
        const MuxSetting asked = mux_patch_nth(job->patch, i);
        const MuxField *row = asked.op == MUX_SET ? asked.field->row : asked.field;
        for (size_t k = 0; row && row != chip->channels && k < mux_patch_count(sent); k++) {
            const MuxSetting setting = mux_patch_nth(sent, k);
            if (setting.field == row || setting.field->row == row)
                mux_patch_set(rows, setting);
        }
    }
    return rows;
}

/* What the user asked for counts as sent, even where the chip had it already. So does all else of a
 * chip that is written whole. */
static void keep_sent(MuxLocal *local, const Job *job, const MuxPatch *rows)
{
    MuxKnown *known = job->known;
    const MuxDevice *device = known->device;
    g_autoptr(MuxPatch) old = known->sent;
    known->sent = device->chip->write_all ? mux_patch_new_from_state(device->state, MUX_SOURCE_SENT)
                                          : mux_patch_new(device->chip);
    if (old)
        mux_patch_merge(known->sent, old);
    mux_patch_merge(known->sent, rows);
    mux_patch_merge(known->sent, job->patch);
    mux_ports_keep_given(known->sent, job->patch);
    known->written = !old || !mux_patch_equal(old, known->sent);
    mux_local_store_written(local);
    mux_known_check_lost(known);
}

static bool write_job(MuxLocal *local, Job *job, MuxApplyFlags flags, GError **error)
{
    const MuxDevice *device = job->known->device;
    if (asks_nothing(job))
        return true;
    if (device->chip->channels) {
        local->user_selected |= !local->call->dry_run;
        if (!mux_local_select(local, &device->path.via, false, error) ||
            !mux_local_prepare_channels(local, job->known, job->patch, error) ||
            (!mux_state_equal(job->before, device->state) && !plan(local, job, flags, error)))
            return false;
    }
    if (job->writes->len && !mux_local_select(local, &device->path.via, false, error))
        return false;
    if (local->call->dry_run)
        return mux_local_write(local, job->known, job->writes, error);

    g_autoptr(MuxPatch) rows = get_sent_rows(job);
    mux_plan_read_back(device->chip, device->path.address, job->writes, job->writes);
    if (!mux_local_write(local, job->known, job->writes, error)) {
        /* A NACK skipped the read-back, so read the registers now. */
        if (g_error_matches(*error, MUX_ERROR, MUX_ERROR_REFUSED))
            mux_local_read_before(local, job->known, job->patch, 0, NULL);
        return false;
    }
    g_autoptr(MuxResults) results =
        mux_results_new(device->state, device->path.address, job->writes);
    g_autofree char *name = mux_device_describe(device);
    if (!mux_results_verify(results, name, error))
        return false;
    job->known->confirmed_in = local->call->action;
    keep_sent(local, job, rows);
    return true;
}

static void add_progress(const GArray *jobs, GError *error)
{
    g_autoptr(GString) text = g_string_new(NULL);
    bool reached = false;
    for (size_t i = 0; i < jobs->len; i++) {
        const Job *job = &g_array_index(jobs, Job, i);
        const MuxDevice *device = job->known->device;
        if (!job->writes || asks_nothing(job))
            continue;
        g_autoptr(MuxResults) results =
            mux_results_new(device->state, device->path.address, job->writes);
        g_autofree char *name = mux_device_describe(device);
        reached = mux_results_describe(results, name, text) || reached;
    }
    g_autofree char *cause = error->message;
    error->message = g_strconcat(cause, reached ? text->str : "\nNothing was written.", NULL);
}

static void tell_applied(MuxLocal *local, const GArray *jobs)
{
    g_autoptr(GPtrArray) undo = mux_changes_new(), redo = mux_changes_new();
    for (size_t i = 0; i < jobs->len; i++) {
        const Job *job = &g_array_index(jobs, Job, i);
        const MuxDevice *device = job->known->device;
        g_autoptr(MuxPatch) back = mux_patch_new(device->chip), forth = mux_patch_new(device->chip);
        if (job->writes)
            mux_undo_build(job->patch, job->before, device->state, job->given, back, forth);
        if (!mux_patch_count(forth))
            continue;
        g_autoptr(MuxDevice) copy = mux_device_copy(device);
        mux_changes_add(undo, copy, back);
        mux_changes_add(redo, copy, forth);
    }
    if (redo->len)
        mux_local_tell_applied(local, undo, redo);
}

static bool run_jobs(MuxLocal *local, GArray *jobs, MuxApplyFlags flags, GError **error)
{
    MuxCall *call = local->call;
    g_array_sort(jobs, compare_jobs);
    bool done = mux_local_limit_speed(local, error);
    for (size_t i = 0; done && i < jobs->len; i++)
        done = plan(local, &g_array_index(jobs, Job, i), flags, error);
    for (size_t i = 0; done && jobs->len > 1 && !call->dry_run && i < jobs->len; i++)
        done = mux_local_probe(local, g_array_index(jobs, Job, i).known, error);
    /* From here on it runs to its end, so that no sequence is left halfway. */
    GCancellable *cancellable = call->client->bench.client.cancellable;
    done = done && !g_cancellable_set_error_if_cancelled(cancellable, error);
    call->must_finish = true;
    for (size_t i = 0; done && i < jobs->len; i++)
        warn(local, &g_array_index(jobs, Job, i), flags);
    for (size_t i = 0; done && i < jobs->len; i++) {
        Job *job = &g_array_index(jobs, Job, i);
        g_autoptr(GError) unsaved = NULL;
        done = write_job(local, job, flags, error);
        if (done && !call->dry_run &&
            !mux_local_keep_names(local, job->change, flags & MUX_APPLY_NEW_LABELS, &unsaved))
            mux_local_notify(local, "Warning: a name was not kept: %s", unsaved->message);
    }
    if (!call->dry_run)
        tell_applied(local, jobs);
    if (!done && !call->dry_run)
        add_progress(jobs, *error);
    return done;
}

static bool apply(MuxLocal *local, const GPtrArray *changes, MuxApplyFlags flags, GError **error)
{
    MuxReply *reply = local->call->reply;
    g_autoptr(GArray) jobs = g_array_new(FALSE, FALSE, sizeof(Job));
    g_array_set_clear_func(jobs, clear_job);
    for (size_t i = 0; i < changes->len; i++)
        if (!add_job(local, jobs, changes->pdata[i], error))
            return false;
    reply->batch = mux_batch_new();
    const bool done = run_jobs(local, jobs, flags, error);
    reply->devices = mux_devices_new();
    for (size_t i = 0; i < changes->len; i++) {
        const MuxDevice *asked = ((const MuxChange *)changes->pdata[i])->device;
        const MuxKnown *known = mux_known_get(local, asked->chip, &asked->path);
        g_ptr_array_add(reply->devices, mux_device_copy(known->device));
    }
    return done;
}

bool mux_local_apply(MuxLocal *local, GError **error)
{
    const MuxRequest *request = local->call->request;
    local->call->dry_run = request->flags & MUX_APPLY_DRY_RUN;
    return apply(local, request->changes, request->flags, error);
}

/* With nothing to go by, sending again would be a reset. */
static bool add_resend(MuxLocal *local, const MuxDevice *device, GPtrArray *changes, GError **error)
{
    const MuxKnown *known = mux_known_use(local, device, error);
    if (!known)
        return false;
    if (!known->sent && (known->version || !device->chip->readable)) {
        g_autofree char *name = mux_device_describe(known->device);
        return mux_fail(error, MUX_ERROR_INPUT,
                        "nothing that was sent to the %s is remembered\nUse muxctl set, or muxctl "
                        "reset to write its power-on state.",
                        name);
    }
    mux_changes_add(changes, known->device, known->sent);
    return true;
}

bool mux_local_resend(MuxLocal *local, GError **error)
{
    const MuxRequest *request = local->call->request;
    local->call->dry_run = request->flags & MUX_APPLY_DRY_RUN;
    g_autoptr(GPtrArray) devices = g_ptr_array_new(), changes = mux_changes_new();
    for (size_t i = 0; i < request->changes->len; i++)
        g_ptr_array_add(devices, ((const MuxChange *)request->changes->pdata[i])->device);
    for (size_t i = 0; !request->changes->len && i < local->active->len; i++) {
        MuxDevice *device = local->active->pdata[i];
        const MuxRecord *record = mux_state_cache_find(&local->cache, &device->path);
        if (mux_known_find(local, &device->path)->sent || (record && record->damaged))
            g_ptr_array_add(devices, device);
    }
    if (!devices->len)
        return mux_fail(error, MUX_ERROR_INPUT,
                        "nothing that was sent through %s is remembered\nUse muxctl set, or muxctl "
                        "preset apply.",
                        local->id);
    for (size_t i = 0; i < devices->len; i++)
        if (!add_resend(local, devices->pdata[i], changes, error))
            return false;
    return apply(local, changes, request->flags | MUX_APPLY_EVERYTHING, error);
}

bool mux_local_act(MuxLocal *local, GError **error)
{
    MuxCall *call = local->call;
    const MuxChange *change = call->request->changes->pdata[0];
    MuxKnown *known = mux_known_use(local, change->device, error);
    const MuxAction *action =
        known ? mux_chip_find_action(known->device->chip, call->request->text, error) : NULL;
    if (!action)
        return false;
    const MuxDevice *device = known->device;
    call->dry_run = call->request->flags & MUX_APPLY_DRY_RUN;
    call->title = action->label;
    call->reply->batch = mux_batch_new();
    /* An action may be one bit of a register, whose other bits must stay. */
    g_autoptr(GPtrArray) reads = mux_batch_new();
    mux_plan_read_before_action(device->state, device->path.address, action, reads);
    if ((!action->resets && !mux_local_read_all(local, known, error)) ||
        !mux_local_read(local, known, reads, error))
        return false;
    g_autoptr(GPtrArray) writes = mux_plan_action(device->state, device->path.address, action);
    if (!mux_local_select(local, &device->path.via, false, error) ||
        !mux_local_write(local, known, writes, error))
        return false;
    return call->dry_run || mux_bus_pause(action->wait_us, NULL, error);
}
