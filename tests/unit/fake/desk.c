#include "fake/desk.h"

FakeChip *board_fit(FakeBoard *board, const char *chip, uint8_t address)
{
    Model model;
    model_init(&model, chip);
    return fake_board_fit(board, &model, address);
}

static void on_entry(const MuxEntry *entry, void *data)
{
    Desk *desk = data;
    g_string_append(desk->log, desk->log->len ? ", " : "");
    mux_txn_print(entry->txn, desk->log);
}

static void on_notice(const char *text, void *data)
{
    Desk *desk = data;
    g_string_append_printf(desk->notices, "%s\n", text);
}

Desk *desk_open(FakeBoard *board, const char *adapter)
{
    Desk *desk = g_new(Desk, 1);
    *desk = (Desk){ NULL, g_cancellable_new(), g_string_new(NULL), g_string_new(NULL) };
    desk->bench = mux_bench_new(&(MuxBenchHooks){ on_entry, on_notice, desk, desk->cancellable });
    mux_bench_connect(desk->bench, fake_bus_open(board, adapter));
    for (size_t i = 0; i < board->n_chips; i++)
        mux_bench_add(desk->bench, chip_named(board->chips[i].model.id), board->chips[i].address,
                      NULL);
    return desk;
}

void desk_free(Desk *desk)
{
    mux_bench_free(desk->bench);
    g_object_unref(desk->cancellable);
    g_string_free(desk->log, TRUE);
    g_string_free(desk->notices, TRUE);
    g_clear_error(&desk->error);
    g_free(desk);
}

static const char *outcome(const Desk *desk, bool done)
{
    g_assert_true(done == !desk->error);
    return done ? "" : g_intern_string(desk->error->message);
}

const char *desk_apply(Desk *desk, const MuxChange *changes, size_t count)
{
    g_clear_error(&desk->error);
    return outcome(desk, mux_bench_apply(desk->bench, changes, count, &desk->error));
}

const char *desk_set(Desk *desk, uint8_t address, const char *settings)
{
    const MuxChip *chip = mux_bench_find(desk->bench, address)->chip;
    return desk_apply(desk, &(MuxChange){ address, wanted_of(chip, settings) }, 1);
}

const char *desk_send(Desk *desk, uint8_t address, const char *bytes, size_t length)
{
    g_autoptr(GPtrArray) batch = mux_batch_new();
    g_ptr_array_add(batch, mux_txn_new());
    mux_txn_add(batch->pdata[0], address, false, (const uint8_t *)bytes, length);
    g_clear_error(&desk->error);
    return outcome(desk, mux_bench_send(desk->bench, batch, &desk->error));
}

const char *desk_state(const Desk *desk, uint8_t address)
{
    const MuxDevice *device = mux_bench_find(desk->bench, address);
    return state_text(device->chip, &device->state);
}

const char *desk_take_log(Desk *desk)
{
    const char *text = g_intern_string(desk->log->str);
    g_string_truncate(desk->log, 0);
    return text;
}
