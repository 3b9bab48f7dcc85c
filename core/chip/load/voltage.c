/* Reads the key "bus_voltage" of a description. */
#include "chip/voltage.h"
#include "chip/load/loader.h"

#include <math.h>

#define LOWEST_VOLTS 0.1
#define HIGHEST_VOLTS 20.0

/* Reads a voltage, and returns it in millivolts. Returns 0 if the key is absent. */
static uint32_t read_millivolts(MuxLoader *loader, const MuxYaml *map, const char *key)
{
    const MuxYaml *node = mux_loader_get_node(map, key);
    if (!mux_loader_expect_node_kind(loader, node, MUX_YAML_SCALAR))
        return 0;
    char *unit = NULL;
    const double volts = g_ascii_strtod(node->text, &unit);
    const bool is_in_volts = g_str_equal(unit, "V") || g_str_equal(unit, " V");
    if (is_in_volts && volts >= LOWEST_VOLTS && volts <= HIGHEST_VOLTS)
        return (uint32_t)lround(volts * 1e3);
    mux_loader_fail(loader, node, "\"%s\" is not a bus voltage\nWrite it in volts, as 3.6 V.",
                    node->text);
    return 0;
}

void mux_load_bus_voltage(MuxLoader *loader)
{
    const MuxYaml *node = mux_loader_get_node(loader->root, "bus_voltage");
    if (!node ||
        !mux_loader_check_keys(loader, node, MUX_WORDS("high_from", "max", "translates", "doubt")))
        return;
    MuxBusVoltage *voltage = &loader->chip->bus_voltage;
    voltage->high_from_mv = read_millivolts(loader, node, "high_from");
    voltage->max_mv = read_millivolts(loader, node, "max");
    voltage->translates = mux_loader_read_flag(loader, node, "translates");
    voltage->doubt = mux_loader_get_text(loader, node, "doubt");
    const uint32_t min_mv = mux_chip_get_min_bus_mv(loader->chip);
    g_autofree char *min = mux_format_voltage(min_mv);
    if (voltage->max_mv && min_mv > voltage->max_mv)
        mux_loader_fail(loader, node,
                        "\"high_from\" and the I²C noise margin together need a bus voltage of %s, "
                        "which is above \"max\"\n"
                        "Check both voltages in the datasheet.",
                        min);
    else if (voltage->translates && !mux_loader_get_node(loader->root, "channels"))
        mux_loader_fail(loader, node,
                        "\"translates\" is allowed only for a bus switch\n"
                        "Remove \"translates\", or give the chip \"channels\".");
}
