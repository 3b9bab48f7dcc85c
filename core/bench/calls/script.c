/* Handles the requests that send raw transactions, and that add a marker to the log. */
#include "bench/calls/handlers.h"
#include "bench/calls/select.h"
#include "bench/calls/stretchers.h"
#include "bench/calls/wire.h"
#include "bench/follow.h"
#include "bench/hazards.h"

typedef struct {
    MuxCall *call;
    const MuxRunScriptRequest *request;
    GPtrArray *batch; /* a copy of the script's batch, which gets the results */
    size_t n_ran;
} ScriptRun;

static GPtrArray *copy_batch(const MuxRunScriptRequest *request)
{
    GPtrArray *batch = mux_batch_new();
    for (size_t i = 0; i < request->script->batch->len; i++) {
        const MuxTxn *asked = request->script->batch->pdata[i];
        MuxTxn *txn = mux_txn_copy_without_results(asked);
        txn->wait_us = asked->wait_us;
        txn->wait_for_clock = asked->wait_for_clock;
        txn->gated = !(request->flags & MUX_SCRIPT_KEEP_GOING);
        g_ptr_array_add(batch, txn);
    }
    return batch;
}

static bool add_line_to_error(const ScriptRun *run, size_t index, GError **error)
{
    g_autofree char *place = mux_script_format_file_and_line(run->request->script, index);
    g_prefix_error(error, "%s", place);
    return false;
}

static bool check_adapter_supports_all_txns(const ScriptRun *run, GError **error)
{
    for (size_t i = 0; i < run->batch->len; i++) {
        mux_call_set_txn_clock_stretch_flag(run->call, &run->request->via, run->batch->pdata[i]);
        if (!mux_bus_check_txn_is_supported(run->call->host->bus, run->batch->pdata[i], error))
            return add_line_to_error(run, i, error);
    }
    return true;
}

/* Returns copies of the call's devices. In the copies, the bus switches have the channels on that
 * lead to `via`. */
static GPtrArray *copy_devices_with_segment_selected(const MuxCall *call, const MuxSegment *via)
{
    GPtrArray *devices = mux_devices_copy(call->devices);
    g_autoptr(GArray) chosen = mux_switching_list_selections_for_segment(devices, call->selections,
                                                                         via, MUX_REACH_SEGMENT);
    for (size_t i = 0; i < chosen->len; i++) {
        const MuxSelection *selection = &g_array_index(chosen, MuxSelection, i);
        MuxDevice *device = mux_devices_find(devices, &selection->path);
        g_autoptr(MuxPatch) patch = mux_selection_get_patch(selection);
        g_autoptr(MuxState) old = device->state;
        device->state = mux_patch_get_resulting_state(patch, old);
    }
    return devices;
}

static bool check_not_prohibited(const ScriptRun *run, GError **error)
{
    const MuxSegment *via = &run->request->via;
    g_autoptr(GPtrArray) devices = copy_devices_with_segment_selected(run->call, via);
    for (size_t i = 0; i < run->batch->len; i++) {
        const MuxTxn *txn = run->batch->pdata[i];
        g_autoptr(GPtrArray) hazards = mux_hazards_list(devices, via, txn);
        for (size_t k = 0; k < hazards->len; k++) {
            const MuxHazard *hazard = hazards->pdata[k];
            if (hazard->kind != MUX_HAZARD_PROHIBITED)
                continue;
            mux_fail(error, MUX_ERROR_INPUT, "%s\nNothing was sent.", hazard->text);
            return add_line_to_error(run, i, error);
        }
        g_autoptr(GPtrArray) one = g_ptr_array_new(), before = devices;
        g_ptr_array_add(one, run->batch->pdata[i]);
        devices = mux_predict_states_after_batch(one, via, before, NULL, NULL);
    }
    return true;
}

static void warn_of_hazards(const MuxTxn *txn, void *data)
{
    ScriptRun *run = data;
    const size_t index = run->n_ran++;
    g_autoptr(GPtrArray) hazards = mux_hazards_list(run->call->devices, &run->request->via, txn);
    for (size_t i = 0; i < hazards->len; i++) {
        const MuxHazard *hazard = hazards->pdata[i];
        g_autofree char *place = mux_script_format_file_and_line(run->request->script, index);
        if (hazard->kind == MUX_HAZARD_PROHIBITED)
            mux_host_notify(run->call->host, "%swarning: sent unchanged to the %s, although %s",
                            place, hazard->device->chip->name, hazard->text);
        else if (txn->messages[0].address_ack != MUX_ACK_NO)
            mux_host_notify(run->call->host,
                            "%swarning: %s\nTurn the other channel off, or give --via.", place,
                            hazard->text);
    }
}

static bool is_nack(const GError *error)
{
    return g_error_matches(error, MUX_ERROR, MUX_ERROR_SILENT) ||
           g_error_matches(error, MUX_ERROR, MUX_ERROR_REFUSED);
}

/* Returns the index in `batch` of the transaction that caused `error`. */
static size_t find_failed_txn(const GPtrArray *batch, const GError *error)
{
    for (size_t i = 0; i < batch->len; i++) {
        const MuxTxn *txn = batch->pdata[i];
        const bool is_passed_over = txn->outcome == MUX_OUTCOME_NACK && !is_nack(error);
        if (txn->outcome != MUX_OUTCOME_DONE && !is_passed_over)
            return i;
    }
    return batch->len;
}

static bool send_script(ScriptRun *run, GError **error)
{
    MuxCall *call = run->call;
    const MuxRunScriptRequest *request = run->request;
    if (request->devices) {
        for (size_t i = 0; i < request->devices->len; i++)
            if (!mux_call_prepare_to_send_to_device(call, request->devices->pdata[i], run->batch,
                                                    error))
                return false;
    }
    if (run->batch->len && !mux_call_select_segment(call, &request->via, MUX_REACH_SEGMENT, error))
        return false;
    const MuxSending sending = { .via = request->via,
                                 .kind = MUX_ENTRY_RAW,
                                 .cancellable = mux_call_get_cancellable(call),
                                 .ran = warn_of_hazards,
                                 .data = run };
    const bool done = mux_call_send(call, run->batch, &sending, error);
    if (!done)
        add_line_to_error(run, find_failed_txn(run->batch, *error), error);
    const bool reached_end = done || (request->flags & MUX_SCRIPT_KEEP_GOING && is_nack(*error));
    if (!reached_end || !request->script->end_wait_us)
        return done;
    mux_host_publish_changes(call->host);
    return mux_bus_pause(request->script->end_wait_us, sending.cancellable, done ? error : NULL) &&
           done;
}

/* Tells the clients which settings the script has changed, so that the user can undo them. `before`
 * has a copy of each device from before the script. `given` has, for each device, the settings that
 * were sent to it before the script. */
static void notify_applied_changes(MuxCall *call, const GPtrArray *before, const GPtrArray *given)
{
    g_autoptr(GPtrArray) undo = mux_changes_new(), redo = mux_changes_new();
    for (size_t i = 0; i < call->devices->len; i++) {
        const MuxDevice *device = call->devices->pdata[i], *old = before->pdata[i];
        const MuxChange *old_sent = given->pdata[i];
        const MuxPatch *sent = mux_knowledge_get_sent_settings(call->knowledge, device);
        if (sent && !mux_patch_equal(sent, old_sent->patch) && !device->chip->channels)
            mux_changes_add_undo_and_redo(undo, redo, device, sent, old->state, old_sent->patch);
    }
    if (redo->len)
        mux_host_notify_changes_applied(call->host, call->title, undo, redo);
}

static bool check_and_send(ScriptRun *run, GError **error)
{
    MuxCall *call = run->call;
    const MuxRunScriptRequest *request = run->request;
    call->hz = MIN(call->hz, request->script->max_hz);
    if (!mux_call_find_or_add_devices(call, request->devices, error) ||
        !mux_call_add_switches_to_its_devices(call, &request->via, error) ||
        !check_adapter_supports_all_txns(run, error) ||
        (request->flags & MUX_SCRIPT_CHECKED && !check_not_prohibited(run, error)))
        return false;
    if (request->flags & MUX_SCRIPT_DRY_RUN)
        return true;

    g_autoptr(GPtrArray) before = mux_devices_copy(call->devices), given = mux_changes_new();
    for (size_t i = 0; i < call->devices->len; i++) {
        MuxDevice *device = call->devices->pdata[i];
        mux_changes_add(given, device, mux_knowledge_get_sent_settings(call->knowledge, device));
    }
    const bool done = send_script(run, error);
    notify_applied_changes(call, before, given);
    return done;
}

bool mux_handle_run_script(MuxCall *call, GError **error)
{
    const MuxRunScriptRequest *request = &call->request->run_script;
    ScriptRun run = { .call = call, .request = request, .batch = copy_batch(request) };
    const bool done = check_and_send(&run, error);
    call->reply->batch = run.batch;
    return done;
}

bool mux_handle_log_marker(MuxCall *call, GError **error)
{
    const MuxEntry entry = { .kind = MUX_ENTRY_MARKER,
                             .time_ns = g_get_real_time() * 1000,
                             .note = call->request->mark.note };
    mux_host_notify_entry(call->host, &entry);
    return true;
}
