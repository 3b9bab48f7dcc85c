#include "model/commands.h"

#include "bench/wiring-report.h"

typedef struct {
    MuxConnection *connection;
    MuxResultFunc func;
    GObject *owner; /* weak */
    char *text;
    MuxDevice *device;
    GHashTable *labels;
    /* true if the wiring check opens a real adapter, while the window stays on the simulator */
    bool is_apart;
    void *result;
    GDestroyNotify free_result;
    MuxPreset *preset;
    MuxVerifyFlags verify_flags;
} Command;

static void finish_job(void *data, const GError *error)
{
    const Command *command = data;
    if (error)
        mux_messages_report_error(mux_connection_get_messages(command->connection), error);
    if (command->owner)
        command->func(command->owner, error ? NULL : command->result, error);
}

static void free_command(void *data)
{
    g_autofree Command *command = data;
    g_clear_weak_pointer(&command->owner);
    g_free(command->text);
    g_clear_pointer(&command->device, mux_device_unref);
    g_clear_pointer(&command->labels, g_hash_table_unref);
    g_clear_pointer(&command->preset, mux_preset_free);
    if (command->result)
        command->free_result(command->result);
}

static void queue_job(const MuxJobClass *class, Command from)
{
    g_return_if_fail(MUX_IS_CONNECTION(from.connection));
    Command *command = g_memdup2(&from, sizeof from);
    if (from.device)
        mux_device_ref(from.device);
    if (from.owner)
        g_object_add_weak_pointer(from.owner, (void **)&command->owner);
    mux_connection_queue(from.connection, class, command);
}

static void run_add(void *data, MuxBench *bench, GError **error)
{
    Command *command = data;
    MuxDevice *device = command->device;
    if (!device)
        device = command->result = mux_bench_find_device(bench, command->text, NULL, error);
    /* Add the device to the list, unless a board file is open. With a board file, the device was
     * found on that board, so it is listed already. */
    g_autoptr(MuxBoardView) view =
        device && command->text ? mux_bench_get_board(bench, NULL) : NULL;
    if (device && !(view && view->board->name))
        mux_bench_add_device(bench, device, command->device != NULL, error);
}

/* Gives the result to the dialog, which shows any failure itself. If the user has closed the dialog
 * meanwhile, the window reports the failure. */
static void report_outcome_to_dialog(void *data, const GError *error)
{
    const Command *command = data;
    if (command->owner)
        command->func(command->owner, NULL, error);
    else if (error)
        mux_messages_report_error(mux_connection_get_messages(command->connection), error);
}

void mux_command_add_device_from_text(MuxConnection *connection, const char *text,
                                      MuxResultFunc func, void *owner)
{
    static const MuxJobClass class = { .run = run_add, .done = finish_job, .free = free_command };
    g_return_if_fail(text);
    queue_job(&class, (Command){ .connection = connection,
                                 .func = func,
                                 .owner = owner,
                                 .text = g_strdup(text),
                                 .free_result = (GDestroyNotify)mux_device_unref });
}

void mux_command_add_device(MuxConnection *connection, MuxDevice *device, MuxResultFunc func,
                            void *owner)
{
    static const MuxJobClass class = { .run = run_add,
                                       .done = report_outcome_to_dialog,
                                       .free = free_command };
    g_return_if_fail(device);
    queue_job(
        &class,
        (Command){ .connection = connection, .func = func, .owner = owner, .device = device });
}

static void run_remove(void *data, MuxBench *bench, GError **error)
{
    const Command *command = data;
    mux_bench_remove_device(bench, command->device, error);
}

void mux_command_remove_device(MuxConnection *connection, MuxDevice *device)
{
    static const MuxJobClass class = {
        .prepare = NULL, .run = run_remove, .done = finish_job, .free = free_command
    };
    g_return_if_fail(device);
    queue_job(&class, (Command){ .connection = connection, .device = device });
}

static void run_set_names(void *data, MuxBench *bench, GError **error)
{
    const Command *command = data;
    MuxDevice *device = command->device;
    g_autoptr(MuxDevice) renamed =
        command->text ? mux_device_new(command->text, device->chip, &device->path) : NULL;
    if (!renamed || mux_bench_add_device(bench, renamed, true, error))
        mux_bench_set_labels(bench, renamed ? renamed : device, command->labels, error);
}

void mux_command_set_names(MuxConnection *connection, MuxDevice *device, const char *new_name,
                           GHashTable *labels, MuxResultFunc func, void *owner)
{
    static const MuxJobClass class = { .run = run_set_names,
                                       .done = report_outcome_to_dialog,
                                       .free = free_command };
    g_return_if_fail(device && labels);
    queue_job(&class, (Command){ .connection = connection,
                                 .func = func,
                                 .owner = owner,
                                 .text = g_strdup(new_name),
                                 .device = device,
                                 .labels = g_hash_table_ref(labels) });
}

static void run_scan(void *data, MuxBench *bench, GError **error)
{
    Command *command = data;
    command->result = mux_bench_scan(bench, NULL, command->device, error);
}

void mux_command_scan(MuxConnection *connection, MuxDevice *walk, MuxResultFunc func, void *owner)
{
    static const MuxJobClass class = {
        .prepare = NULL, .run = run_scan, .done = finish_job, .free = free_command
    };
    queue_job(&class, (Command){ .connection = connection,
                                 .func = func,
                                 .owner = owner,
                                 .device = walk,
                                 .free_result = (GDestroyNotify)g_array_unref });
}

static void run_check_sequence(void *data, MuxBench *bench, GError **error)
{
    Command *command = data;
    command->result = mux_bench_run_sequence(bench, command->text, true, error);
}

static void pass_result_to_callback(void *data, const GError *error)
{
    const Command *command = data;
    if (command->owner)
        command->func(command->owner, error ? NULL : command->result, error);
}

void mux_command_dry_run_sequence(MuxConnection *connection, const char *name, MuxResultFunc func,
                                  void *owner)
{
    static const MuxJobClass class = { .run = run_check_sequence,
                                       .done = pass_result_to_callback,
                                       .free = free_command };
    g_return_if_fail(name);
    queue_job(&class, (Command){ .connection = connection,
                                 .func = func,
                                 .owner = owner,
                                 .text = g_strdup(name),
                                 .free_result = (GDestroyNotify)g_ptr_array_unref });
}

static void run_verify(void *data, MuxBench *bench, GError **error)
{
    Command *command = data;
    if (command->text) {
        command->preset =
            mux_preset_load(command->text, mux_connection_get_catalog(command->connection), error);
        if (!command->preset)
            return;
    }
    command->result = mux_bench_verify(bench, command->preset, command->verify_flags, error);
}

void mux_command_verify(MuxConnection *connection, const MuxVerifyChoices *choices,
                        MuxResultFunc func, void *owner)
{
    static const MuxJobClass class = { .run = run_verify,
                                       .done = pass_result_to_callback,
                                       .free = free_command };
    g_return_if_fail(choices && func);
    /* Refuse this while listening. The job would stop the listening, and drive a bus that another
     * controller is using. */
    if (mux_connection_get_state(connection) == MUX_CONNECTION_LISTENING) {
        g_autoptr(GError) error = NULL;
        mux_fail(&error, MUX_ERROR_INPUT,
                 "The adapter is listening, so it cannot read any chip\n"
                 "Stop listening first.");
        func(owner, NULL, error);
        return;
    }
    const bool uses_copy = choices->preset && !choices->path;
    queue_job(&class, (Command){ .connection = connection,
                                 .func = func,
                                 .owner = owner,
                                 .text = g_strdup(choices->path),
                                 .preset = uses_copy ? mux_preset_copy(choices->preset) : NULL,
                                 .verify_flags = choices->flags,
                                 .free_result = (GDestroyNotify)mux_verification_free });
}

static void run_release_pins(void *data, MuxBench *bench, GError **error)
{
    mux_bench_release_pins(bench, error);
}

void mux_command_release_pins(MuxConnection *connection)
{
    static const MuxJobClass class = { .run = run_release_pins,
                                       .done = finish_job,
                                       .free = free_command };
    queue_job(&class, (Command){ .connection = connection });
}

static void free_wiring_result(void *data)
{
    g_autofree MuxWiringResult *result = data;
    g_ptr_array_unref(result->checks);
    g_free(result->report);
}

static void run_wiring_check(void *data, MuxBench *bench, GError **error)
{
    Command *command = data;
    const MuxTransport *transport = mux_connection_get_transport(command->connection);
    MuxCatalog *catalog = mux_connection_get_catalog(command->connection);
    GPtrArray *checks = bench && !command->is_apart
                            ? mux_bench_check_wiring(bench, error)
                            : transport->doctor(command->text, catalog, (MuxPinsInUse){ 0 });
    if (!checks)
        return;
    const MuxWiringResult result = {
        .checks = checks,
        .report = mux_checks_format_report(checks, transport, command->text),
    };
    command->result = g_memdup2(&result, sizeof result);
}

void mux_command_check_wiring(MuxConnection *connection, MuxResultFunc func, void *owner)
{
    static const MuxJobClass class = { .prepare = NULL,
                                       .run = run_wiring_check,
                                       .done = finish_job,
                                       .free = free_command,
                                       .needs_no_bench = true };
    /* The simulator has no wires to check. So if it is in use, check a real adapter instead. */
    const char *id = mux_connection_get_info(connection)->id;
    const bool is_apart = !id || mux_connection_get_simulator(connection);
    mux_connection_set_listening(connection, false);
    queue_job(&class, (Command){ .connection = connection,
                                 .func = func,
                                 .owner = owner,
                                 .text = g_strdup(is_apart ? MUX_ADAPTER_DEFAULT : id),
                                 .is_apart = is_apart,
                                 .free_result = free_wiring_result });
}
