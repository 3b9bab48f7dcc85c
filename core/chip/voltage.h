/* The voltages to which a chip's SCL and SDA may be pulled up. Pure. */
#pragma once

#include "chip/chip.h"

/* Returns the lowest bus voltage that the chip needs, or 0 if that is not known. It is above the
 * level from which the chip reads high, by the noise margin that I²C asks for. */
uint32_t mux_chip_get_min_bus_mv(const MuxChip *chip);
/* Returns "3.3 V". Free the result. */
char *mux_format_voltage(uint32_t mv);
/* Returns "3.75 V to 5 V", "at least 3.25 V" or "at most 3.6 V". An end that is not known is 0. It
 * returns NULL if neither end is known. Free the result. */
char *mux_format_voltage_range(uint32_t min_mv, uint32_t max_mv);
