/* Runs a board's sequence. Each step uses the same code as the matching single call, and no other
 * client can make a call in between. First the whole sequence is checked in a dry run, so that a
 * step which would be refused stops it before anything is sent. An export uses the same dry run,
 * starting from power-on, to get the list of operations. */
#include "bench/boards.h"
#include "bench/calls/apply.h"
#include "bench/calls/board.h"
#include "bench/calls/follow-pins.h"
#include "bench/calls/get.h"
#include "bench/calls/handlers.h"
#include "bench/calls/pins.h"
#include "bench/calls/select.h"
#include "bench/calls/wire.h"
#include "bench/status-test.h"
#include "chip/condition.h"
#include "preset/library.h"

static bool apply_preset_of_step(MuxCall *call, const char *word, GError **error)
{
    g_autofree char *path =
        g_path_is_absolute(word) ? g_strdup(word) : mux_library_find_path_by_name(word, error);
    g_autoptr(MuxPreset) preset = path ? mux_preset_load(path, call->host->catalog, error) : NULL;
    if (!preset)
        return false;
    g_autoptr(GPtrArray) changes = mux_changes_new();
    for (size_t i = 0; i < preset->devices->len; i++) {
        const MuxPresetDevice *wanted = preset->devices->pdata[i];
        const MuxPath place = mux_preset_get_path(wanted);
        const MuxBoardDevice *found =
            mux_board_find_chip(call->board, wanted->chip, &place.via,
                                wanted->via.depth ? place.address : wanted->address, error);
        if (!found)
            return false;
        g_autoptr(MuxDevice) device = mux_device_copy_with_description(found->device, wanted->chip);
        g_autoptr(MuxPatch) patch = mux_preset_get_patch(wanted, false);
        mux_changes_add(changes, device, patch);
    }
    return mux_call_apply(call, changes, MUX_APPLY_SHOWS_BLOCKED, error);
}

static const MuxBoardPin *get_pin_that_step_waits_for(const MuxSequenceStep *step)
{
    return step->pins->len ? g_array_index(step->pins, MuxPinSetting, 0).pin : NULL;
}

/* Returns the call's device that the step reads, or NULL if it reads a pin of the adapter. */
static const MuxDevice *get_device_that_step_waits_for(const MuxCall *call,
                                                       const MuxSequenceStep *step)
{
    const MuxBoardPin *pin = get_pin_that_step_waits_for(step);
    const MuxBoardDevice *device = pin ? pin->expander : step->device;
    return device ? mux_devices_find(call->devices, &device->device->path) : NULL;
}

/* Reads the pin or the status field that an `until` step waits for. Returns its value as text, or
 * NULL after a failure. `holds` becomes true if that is the awaited value. Free the result. */
static char *read_value_that_step_waits_for(MuxCall *call, const MuxSequenceStep *step, bool *holds,
                                            GError **error)
{
    const MuxBoardPin *pin = get_pin_that_step_waits_for(step);
    if (pin) {
        if (!mux_call_read_pin(call, pin, error))
            return NULL;
        const MuxPinState *state = &g_array_index(call->pins, MuxPinState, pin->index);
        const bool is_on = g_array_index(step->pins, MuxPinSetting, 0).is_on;
        *holds = mux_pin_is_on(pin, state->level) == (is_on ? MUX_YES : MUX_NO);
        return g_strdup(state->value);
    }
    const MuxDevice *device = get_device_that_step_waits_for(call, step);
    const char *const ids[] = { step->condition.field->id, NULL };
    if (!mux_call_read_status(call, device, ids, false, error))
        return NULL;
    g_autoptr(MuxState) state =
        mux_state_convert_to_description(device->state, step->device->device->chip);
    *holds = mux_condition_is_true(step->condition, state);
    return mux_field_format_value(state, step->condition.field);
}

static bool poll_until_condition_holds(MuxCall *call, const MuxSequenceStep *step, GError **error)
{
    const int64_t deadline_us = g_get_monotonic_time() + step->wait_us;
    for (;;) {
        const bool is_last_look = g_get_monotonic_time() >= deadline_us;
        g_autoptr(GError) failure = NULL;
        bool holds = false;
        g_autofree char *value = read_value_that_step_waits_for(call, step, &holds, &failure);
        if (holds)
            return true;
        /* Ignore a missing answer, except at the last try. A chip that has just been powered on may
         * not answer yet. */
        if (failure && (is_last_look || !g_error_matches(failure, MUX_ERROR, MUX_ERROR_SILENT))) {
            g_propagate_error(error, g_steal_pointer(&failure));
            return false;
        }
        if (is_last_look)
            return mux_fail(error, MUX_ERROR_MISMATCH,
                            "the status did not reach the value that this step waits for: it is "
                            "still %s after %g s\n"
                            "Check the board, or give the step a longer timeout.",
                            value, step->wait_us / 1e6);
        if (!mux_bus_pause(MUX_UNTIL_INTERVAL_US, mux_call_get_cancellable(call), error))
            return false;
    }
}

static bool run_until_step(MuxCall *call, const MuxSequenceStep *step, GError **error)
{
    const MuxDevice *device = get_device_that_step_waits_for(call, step);
    const bool is_reached =
        device ? mux_check_device_is_not_off_or_in_reset(device, error) &&
                     mux_call_select_segment(call, &device->path.via, MUX_REACH_SEGMENT, error)
               : mux_call_check_adapter_has_pin(call, get_pin_that_step_waits_for(step), error);
    if (!is_reached)
        return false;
    mux_call_add_operation(call,
                           (MuxOperation){ .kind = MUX_OPERATION_UNTIL, .wait_us = step->wait_us });
    return call->is_dry_run || poll_until_condition_holds(call, step, error);
}

static bool run_step(MuxCall *call, const MuxSequenceStep *step, GError **error)
{
    call->must_finish = false;
    if (g_cancellable_set_error_if_cancelled(mux_call_get_cancellable(call), error))
        return false;
    switch (step->kind) {
    case MUX_SEQUENCE_SET:
        return mux_call_set_pins(call, step->pins, error) &&
               (!step->changes->len || mux_call_apply(call, step->changes, 0, error));
    case MUX_SEQUENCE_ROUTE:
        return mux_call_route(call, step->routes, false, error);
    case MUX_SEQUENCE_LOAD:
        return apply_preset_of_step(call, step->preset, error);
    case MUX_SEQUENCE_WAIT:
        return mux_call_pause(call, step->wait_us, error);
    case MUX_SEQUENCE_UNTIL:
        return run_until_step(call, step, error);
    }
    return false;
}

static void add_failed_step_to_error(const MuxCall *call, const MuxSequence *sequence,
                                     GError **error)
{
    const MuxSequenceStep *step = sequence->steps->pdata[call->step];
    g_prefix_error(error, "%s:%u: step %zu of %s (%s): ", call->board->path, step->line,
                   call->step + 1, sequence->name, step->text);
    const char *progress = NULL;
    if (call->is_dry_run)
        progress = "No step was run.";
    else if (call->step)
        progress = "The earlier steps were run, and the later steps were not.";
    if (!progress)
        return;
    g_autofree char *cause = (*error)->message;
    (*error)->message = g_strconcat(cause, "\n", progress, NULL);
}

/* Runs all steps of the sequence, and stops at the first failure. `error` must not be NULL. */
static bool run_steps(MuxCall *call, const MuxSequence *sequence, GError **error)
{
    const MuxBenchClient *client = &call->host->caller->bench.client;
    call->title = sequence->name;
    call->reply->operations = mux_operations_new();
    for (call->step = 0; call->step < sequence->steps->len; call->step++) {
        if (!call->is_dry_run && client->step)
            client->step(call->step, client->data);
        if (!run_step(call, sequence->steps->pdata[call->step], error)) {
            add_failed_step_to_error(call, sequence, error);
            return false;
        }
        if (!call->is_dry_run)
            mux_host_publish_changes(call->host);
    }
    return true;
}

/* Checks the sequence without using the bus. It does not read the chips either, because their
 * present state says little about their state at a later step. */
static bool dry_run_sequence(MuxCall *call, const MuxSequence *sequence, GError **error)
{
    mux_call_start_dry_run(call);
    call->has_pretended = true;
    return run_steps(call, sequence, error);
}

/* Checks the sequence without warnings, because the real run that follows gives them. */
static bool dry_run_sequence_silently(const MuxCall *live, const MuxSequence *sequence,
                                      GError **error)
{
    g_auto(MuxReply) reply = { 0 };
    MuxCall call;
    mux_call_begin_with_board(&call, live->host, live->request, &reply, live->board);
    live->host->is_quiet = true;
    const bool is_sound = dry_run_sequence(&call, sequence, error);
    live->host->is_quiet = false;
    mux_call_clear(&call);
    return is_sound;
}

bool mux_handle_run_sequence(MuxCall *call, GError **error)
{
    const MuxRunSequenceRequest *request = &call->request->run_sequence;
    const MuxSequence *sequence = mux_board_find_sequence(call->board, request->name, error);
    if (!sequence)
        return false;
    const bool done = request->is_dry_run ? dry_run_sequence(call, sequence, error)
                                          : dry_run_sequence_silently(call, sequence, error) &&
                                                run_steps(call, sequence, error);
    g_clear_pointer(&call->reply->devices, g_ptr_array_unref);
    g_clear_pointer(&call->reply->batch, g_ptr_array_unref);
    return done;
}

static void close_dry_run_bus(MuxBus *bus)
{
}

/* Returns a dummy bus that reports that it supports everything. A dry run sends nothing, and only
 * asks the bus what it supports. */
static MuxBus *new_dry_run_bus(void)
{
    static const MuxBusClass class = { .close = close_dry_run_bus };
    MuxBus *bus = g_new(MuxBus, 1);
    *bus = (MuxBus){ .class = &class,
                     .spare_pins = UINT16_MAX >> MUX_FIRST_SPARE_PIN << MUX_FIRST_SPARE_PIN };
    return bus;
}

GPtrArray *mux_sequence_dry_run(MuxBoard *board, const MuxSequence *sequence, MuxCatalog *catalog,
                                GError **error)
{
    g_return_val_if_fail(board && sequence && catalog, NULL);
    MuxHost *host = mux_host_new(NULL, catalog, "");
    g_autofree MuxHostClient *client = mux_host_add_client(host, &(MuxBench){ .catalog = catalog });
    host->bus = new_dry_run_bus();
    mux_host_wait_for_turn_again(client);
    const MuxRequest request = { .kind = MUX_REQUEST_RUN_SEQUENCE };
    g_auto(MuxReply) reply = { 0 };
    MuxCall call;
    mux_call_begin_with_board(&call, host, &request, &reply, board);
    GError *failure = NULL;
    const bool done = dry_run_sequence(&call, sequence, &failure);
    mux_call_clear(&call);
    mux_host_end_turn_on_bench(host);
    mux_host_remove_client(client);
    if (failure)
        g_propagate_error(error, failure);
    return done ? g_steal_pointer(&reply.operations) : NULL;
}
