/* An INA226 that restarts or falls silent at each transaction of a burst, in turn. Neither the
 * samples nor the log may then have a false number. */
#include "program.h"
#include "suite.h"

#include "bench/sample.h"
#include "i2c/bus.h"
#include "log/readings.h"

#include <math.h>
#include <string.h>

#define CONFIGURATION 0x00
#define BUS_VOLTAGE 0x02
#define CURRENT 0x04
#define CALIBRATION 0x05
/* With the description's shunt of 2 mΩ, the registers below stand for these. */
#define VOLTS 9.0
#define AMPERES 2.5
/* More than the first burst has. */
#define MOST_TRANSACTIONS 20

typedef struct {
    uint16_t registers[256];
    uint8_t number;
    unsigned restart_in; /* at which transaction from now, counted from 1 */
    bool is_silent_then; /* it does not answer that transaction */
} Monitor;

static Monitor monitor;
static unsigned n_true, n_false;

/* As its datasheet says, the current is 0 until it is calibrated again. */
static void restart(void)
{
    monitor.registers[CALIBRATION] = monitor.registers[CURRENT] = 0;
    monitor.number = CONFIGURATION;
}

static void answer(MuxMessage *message)
{
    message->address_ack = MUX_ACK_YES;
    memset(message->acks, MUX_ACK_YES, message->length);
    if (!message->read) {
        monitor.number = message->data[0];
        return;
    }
    message->data[0] = (uint8_t)(monitor.registers[monitor.number] >> 8);
    message->data[1] = (uint8_t)monitor.registers[monitor.number];
}

static bool run(MuxBus *bus, MuxTxn *const *txns, size_t count, GError **error)
{
    for (size_t i = 0; i < count; i++) {
        const bool restarts = monitor.restart_in && --monitor.restart_in == 0;
        if (restarts)
            restart();
        for (size_t m = 0; m < txns[i]->n_messages; m++) {
            if (restarts && monitor.is_silent_then)
                txns[i]->messages[m].address_ack = MUX_ACK_NO;
            else
                answer(&txns[i]->messages[m]);
        }
        mux_txn_set_outcome_from_acks(txns[i]);
    }
    return true;
}

static void close_bus(MuxBus *bus)
{
}

static MuxBus *open_bus(const char *adapter, MuxCatalog *catalog, GError **error)
{
    static const MuxBusClass class = { .run = run, .close = close_bus };
    MuxBus *bus = g_new(MuxBus, 1);
    *bus = (MuxBus){ .class = &class,
                     .id = g_strdup(adapter),
                     .label = g_strdup(adapter),
                     .clock_hz = MUX_SPEED_FAST };
    return bus;
}

static bool identify(const char *adapter, char **id, char **label, GError **error)
{
    *id = g_strdup(adapter);
    *label = g_strdup(adapter);
    return true;
}

static void judge(const char *id, double number)
{
    const double expected = g_str_equal(id, "current") ? AMPERES : VOLTS;
    if (fabs(number - expected) < 1e-9)
        n_true++;
    else if (!isnan(number))
        n_false++;
}

static void on_reading(const MuxReading *reading, void *data)
{
    if (mux_field_is_measured(reading->field))
        judge(reading->field->id, reading->number);
}

static void on_entry(const MuxEntry *entry, void *data)
{
    mux_entry_find_readings(entry, on_reading, NULL);
}

static void sample_through_restart(const char *const *ids, unsigned restart_in, bool is_silent_then)
{
    static const MuxTransport transport = { .identify = identify, .open = open_bus };
    monitor = (Monitor){ .registers = { [CONFIGURATION] = 0x4127,
                                        [BUS_VOLTAGE] = 7200,
                                        [CURRENT] = 2500,
                                        [CALIBRATION] = 2560 },
                         .is_silent_then = is_silent_then };
    const MuxBenchClient client = { .author = "test", .entry = on_entry };
    g_autoptr(MuxBench) bench = mux_bench_open(&transport, the_catalog(), "monitor", &client, NULL);
    g_autoptr(GPtrArray) devices = mux_devices_new();
    for (const char *const *id = ids; *id; id++)
        g_ptr_array_add(devices, mux_bench_find_device(bench, "ina226@0x40", NULL, NULL));
    g_array_unref(mux_bench_sample_readings(bench, devices, ids, false, NULL));

    monitor.restart_in = restart_in;
    g_autoptr(GArray) samples = mux_bench_sample_readings(bench, devices, ids, true, NULL);
    const bool was_silent = is_silent_then && monitor.restart_in == 0;
    CU_ASSERT_EQUAL(samples == NULL, was_silent);
    for (size_t i = 0; samples && i < samples->len; i++)
        judge(ids[i % devices->len], g_array_index(samples, MuxSample, i).number);
}

static void try_each_restart(const char *const *ids)
{
    n_true = n_false = 0;
    for (unsigned at = 1; at <= MOST_TRANSACTIONS; at++) {
        sample_through_restart(ids, at, false);
        sample_through_restart(ids, at, true);
    }
    CU_ASSERT_EQUAL(n_false, 0);
    CU_ASSERT(n_true > 4 * MOST_TRANSACTIONS);
}

static void field_with_no_scale(void)
{
    try_each_restart((const char *const[]){ "bus_voltage", NULL });
}

static void field_with_a_scale(void)
{
    try_each_restart((const char *const[]){ "current", NULL });
}

static void two_fields(void)
{
    try_each_restart((const char *const[]){ "bus_voltage", "current", NULL });
}

const CU_TestInfo tests[] = {
    { "a restart's configuration does not pass for a voltage", field_with_no_scale },
    { "nor for a current", field_with_a_scale },
    { "a current that has lost its calibration does not pass for 0 A", two_fields },
    CU_TEST_INFO_NULL,
};
