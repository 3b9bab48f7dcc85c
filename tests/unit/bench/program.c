#include "program.h"

static FakeBoard *board_to_open;

FakeChip *board_fit(FakeBoard *board, const char *chip, uint8_t address)
{
    Model model;
    model_init(&model, chip);
    return fake_board_fit(board, &model, address);
}

static void on_entry(const MuxEntry *entry, void *data)
{
    Program *program = data;
    g_string_append(program->log, program->log->len ? ", " : "");
    if (entry->txn)
        mux_txn_print(entry->txn, program->log);
    else
        g_string_append(program->log, entry->note);
}

static void on_notice(const char *text, void *data)
{
    Program *program = data;
    g_string_append_printf(program->notices, "%s\n", text);
}

static void on_applied(const MuxApplied *applied, void *data)
{
    Program *program = data;
    g_string_truncate(program->undo, 0);
    const MuxChange *change = applied->undo->len ? applied->undo->pdata[0] : NULL;
    if (change)
        mux_patch_print(change->patch, program->undo);
}

static bool identify(const char *adapter, char **id, char **label, GError **error)
{
    *id = g_strdup(adapter);
    *label = g_strdup("Fake");
    return true;
}

static MuxBus *open_bus(const char *adapter, MuxCatalog *catalog, GError **error)
{
    return fake_bus_open(board_to_open, adapter);
}

static Program *new_program(FakeBoard *board, MuxBenchClient *client)
{
    Program *program = g_new(Program, 1);
    *program = (Program){
        NULL, board, g_cancellable_new(), g_string_new(NULL), g_string_new(NULL), g_string_new(NULL)
    };
    *client = (MuxBenchClient){ "test",
                                program->cancellable,
                                .entry = on_entry,
                                .notice = on_notice,
                                .applied = on_applied,
                                .data = program };
    return program;
}

Program *program_open(FakeBoard *board, const char *adapter)
{
    static const MuxTransport transport = { .identify = identify, .open = open_bus };
    MuxBenchClient client;
    Program *program = new_program(board, &client);
    board_to_open = board;
    program->bench = mux_bench_open(&transport, the_catalog(), adapter, &client, NULL);
    g_assert_true(
        mux_bench_set_speed_and_stretching(program->bench, MUX_SPEED_STANDARD, false, NULL));
    board_to_open = NULL;
    return program;
}

Program *program_share(const Program *first)
{
    MuxBenchClient client;
    Program *program = new_program(first->board, &client);
    program->bench = mux_bench_new_client_for_thread(first->bench, &client);
    return program;
}

void program_free(Program *program)
{
    mux_bench_free(program->bench);
    g_object_unref(program->cancellable);
    g_string_free(program->log, TRUE);
    g_string_free(program->notices, TRUE);
    g_string_free(program->undo, TRUE);
    g_clear_error(&program->error);
    g_free(program);
}

MuxDevice *device_at(const Program *program, uint8_t address)
{
    const FakeChip *chip = program->board->chips;
    while (chip->address != address)
        chip++;
    return mux_device_new(NULL, chip_named(chip->model.id), &(MuxPath){ .address = address });
}

void add_change(GPtrArray *changes, const Program *program, uint8_t address, const char *settings)
{
    g_autoptr(MuxDevice) device = device_at(program, address);
    MuxPatch *patch = mux_changes_add(changes, device, NULL)->patch;
    g_auto(GStrv) words = g_strsplit(settings, " ", -1);
    for (char **word = words; *word; word++)
        g_assert_true(mux_patch_parse(patch, *word, NULL));
}

static const char *outcome(const Program *program, bool done)
{
    g_assert_true(done == !program->error);
    return done ? "" : g_intern_string(program->error->message);
}

const char *program_apply(Program *program, GPtrArray *changes)
{
    g_clear_error(&program->error);
    g_autoptr(GPtrArray) writes = mux_bench_apply_changes(
        program->bench, changes, MUX_APPLY_SHOWS_BLOCKED, NULL, &program->error);
    return outcome(program, writes != NULL);
}

const char *program_set(Program *program, uint8_t address, const char *settings)
{
    g_autoptr(GPtrArray) changes = mux_changes_new();
    add_change(changes, program, address, settings);
    return program_apply(program, changes);
}

const char *program_read(Program *program, uint8_t address, MuxReadFlags flags)
{
    g_clear_error(&program->error);
    g_autoptr(MuxDevice) device = device_at(program, address);
    g_autoptr(MuxDevice) read =
        mux_bench_refresh_device_state(program->bench, device, flags, &program->error);
    return outcome(program, read != NULL);
}

const char *program_resend(Program *program)
{
    g_clear_error(&program->error);
    g_autoptr(GPtrArray) writes =
        mux_bench_resend_settings(program->bench, NULL, 0, &program->error);
    return outcome(program, writes != NULL);
}

const char *program_send(Program *program, uint8_t address, const char *bytes, size_t length)
{
    g_autoptr(MuxScript) script = mux_script_new(NULL);
    GPtrArray *batch = script->batch;
    g_ptr_array_add(batch, mux_txn_new());
    mux_txn_add(batch->pdata[0], address, false, (const uint8_t *)bytes, length);
    g_clear_error(&program->error);
    return outcome(program, mux_bench_run_script(program->bench, script, NULL, NULL, 0, NULL,
                                                 &program->error));
}

const char *program_state(const Program *program, uint8_t address)
{
    g_autoptr(MuxDevice) device = device_at(program, address);
    g_autoptr(MuxDevice) now = mux_bench_find_device(program->bench, device->name, NULL, NULL);
    return state_text(now->state);
}

const char *program_take_log(Program *program)
{
    const char *text = g_intern_string(program->log->str);
    g_string_truncate(program->log, 0);
    return text;
}
