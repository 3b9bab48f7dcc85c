/* Sets and reads the logic pins of a port expander. The section `ports` of its description lists
 * them. A pin's name is the id of its input, such as "p00". These functions do no I/O. */
#pragma once

#include "chip/patch.h"
#include "i2c/pins.h"

/* Finds a pin by its id or its label, in any usual spelling. Returns the pin's exact id, which the
 * functions below need. For an unknown pin, it returns NULL with an error that suggests a similar
 * one. */
const char *mux_chip_find_pin(const MuxChip *chip, const char *id, GError **error);
/* The ids of all pins; the list is empty if the chip has none. Free the result. */
GStrv mux_chip_list_pins(const MuxChip *chip);

/* Adds settings to `patch` that drive the pin low or high, or release it. They change no other
 * pin. */
void mux_chip_pin_set_drive(MuxPatch *patch, const char *pin, MuxDrive drive);
/* Sets `drive` to how the pin is driven, and `source` to how that is known. Returns false if it is
 * unknown. `source` may be NULL. */
bool mux_chip_pin_get_drive(const MuxState *state, const char *pin, MuxDrive *drive,
                            MuxSource *source);

/* The status field that reads the pin, or NULL. */
const MuxField *mux_chip_pin_get_input_status_field(const MuxChip *chip, const char *pin);
/* Sets `is_high` to the pin's real level when it was last read. If the chip inverts that input, the
 * inversion is undone. Returns false if the pin was not read, or if the inversion setting is
 * unknown. */
bool mux_chip_pin_get_level(const MuxState *state, const char *pin, bool *is_high);
