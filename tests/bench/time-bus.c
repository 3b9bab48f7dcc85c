/* Usage: time-bus SCRIPT REPEATS [--stretch]. Sends the script as one batch at 400 kHz, again and
 * again, and prints the seconds that each time took. */
#include "adapters.h"
#include "formats/scripts/script.h"

#include <stdio.h>

static bool measure(const char *path, uint64_t repeats, bool wait, GError **error)
{
    g_autoptr(MuxScript) script = mux_script_load(path, NULL, error);
    g_autoptr(MuxBus) bus =
        script ? mux_get_transport_functions()->open("ftdi:RIG00001", NULL, error) : NULL;
    if (!bus || !mux_bus_set_speed(bus, MUX_SPEED_FAST, error))
        return false;
    for (size_t i = 0; i < script->batch->len; i++)
        ((MuxTxn *)script->batch->pdata[i])->wait_for_clock = wait;
    for (uint64_t i = 0; i < repeats; i++) {
        const int64_t began = g_get_monotonic_time();
        if (!mux_bus_run(bus, script->batch, NULL, error))
            return false;
        printf("%.6f\n", (double)(g_get_monotonic_time() - began) / G_USEC_PER_SEC);
    }
    return true;
}

int main(int argc, char **argv)
{
    g_autoptr(GError) error = NULL;
    const bool wait = argc == 4 && g_str_equal(argv[3], "--stretch");
    if (argc == 3 + wait && measure(argv[1], g_ascii_strtoull(argv[2], NULL, 10), wait, &error))
        return 0;
    g_printerr("%s\n", error ? error->message : "Usage: time-bus SCRIPT REPEATS [--stretch]");
    return 1;
}
