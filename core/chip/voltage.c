#include "chip/voltage.h"

/* The I²C specification requires a noise margin of one fifth of the bus voltage for a high
 * level. */
#define HIGH_MARGIN_PERCENT 20

uint32_t mux_chip_get_min_bus_mv(const MuxChip *chip)
{
    g_return_val_if_fail(chip, 0);
    return chip->bus_voltage.high_from_mv * 100 / (100 - HIGH_MARGIN_PERCENT);
}

char *mux_format_voltage(uint32_t mv)
{
    char number[G_ASCII_DTOSTR_BUF_SIZE];
    return g_strconcat(g_ascii_formatd(number, sizeof number, "%g", mv / 1e3), " V", NULL);
}

char *mux_format_voltage_range(uint32_t min_mv, uint32_t max_mv)
{
    g_autofree char *min = mux_format_voltage(min_mv);
    g_autofree char *max = mux_format_voltage(max_mv);
    if (min_mv && max_mv)
        return g_strdup_printf("%s to %s", min, max);
    if (min_mv)
        return g_strconcat("at least ", min, NULL);
    return max_mv ? g_strconcat("at most ", max, NULL) : NULL;
}
