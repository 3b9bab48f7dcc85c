/* The range of voltages to which a chip's SCL and SDA may be pulled up. */
#pragma once

#include "chip/chip.h"

/* Returns the lowest bus voltage that the chip needs, or 0 if that is unknown. It is the chip's
 * threshold for a high level, plus the noise margin that I²C requires. */
uint32_t mux_chip_get_min_bus_mv(const MuxChip *chip);
/* Returns "3.3 V". Free the result. */
char *mux_format_voltage(uint32_t mv);
/* Returns a text such as "3.75 V to 5 V", "at least 3.25 V" or "at most 3.6 V". Pass 0 for a limit
 * that is unknown. Returns NULL if both are 0. Free the result. */
char *mux_format_voltage_range(uint32_t min_mv, uint32_t max_mv);
