#include "i2c/bus.h"

bool mux_bus_pause(uint32_t wait_us, GCancellable *cancellable, GError **error)
{
    const int64_t slice_us = 20000;
    const int64_t end = g_get_monotonic_time() + wait_us;
    while (!g_cancellable_set_error_if_cancelled(cancellable, error)) {
        const int64_t left = end - g_get_monotonic_time();
        if (left <= 0)
            return true;
        g_usleep(MIN(left, slice_us));
    }
    return false;
}

bool mux_bus_check_txn_is_supported(MuxBus *bus, const MuxTxn *txn, GError **error)
{
    return !bus->class->check || bus->class->check(bus, txn, error);
}

bool mux_bus_run(MuxBus *bus, GPtrArray *batch, GCancellable *cancellable, GError **error)
{
    MuxTxn *const *txns = (MuxTxn *const *)batch->pdata;
    for (size_t i = 0; i < batch->len; i++)
        if (!mux_bus_check_txn_is_supported(bus, txns[i], error))
            return false;
    bool all_done = true;
    for (size_t first = 0, end = 0; first < batch->len; first = end) {
        if (txns[first]->gated && !all_done)
            break;
        end = first + 1;
        while (end < batch->len && !txns[end]->gated && !txns[end]->wait_us)
            end++;
        if (!mux_bus_pause(txns[first]->wait_us, cancellable, error) ||
            !bus->class->run(bus, txns + first, end - first, error))
            return false;
        for (size_t i = first; i < end; i++)
            all_done = all_done && txns[i]->outcome == MUX_OUTCOME_DONE;
    }
    return true;
}

bool mux_bus_set_speed(MuxBus *bus, uint32_t hz, GError **error)
{
    return !bus->class->set_speed || bus->class->set_speed(bus, hz, error);
}

void mux_bus_free(MuxBus *bus)
{
    if (!bus)
        return;
    bus->class->close(bus);
    g_queue_clear_full(&bus->notices, g_free);
    g_free(bus->id);
    g_free(bus->label);
    g_free(bus);
}

void mux_bus_notify(MuxBus *bus, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    g_queue_push_tail(&bus->notices, g_strdup_vprintf(format, args));
    va_end(args);
}

char *mux_bus_take_notice(MuxBus *bus)
{
    return g_queue_pop_head(&bus->notices);
}
