/* All that was loaded of a chip as text, so that a test can compare the whole of it. */
#pragma once

#include "chip/chip.h"

/* Free the result. */
char *chip_to_text(const MuxChip *chip);
