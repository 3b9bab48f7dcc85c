/* The logic pins of a port expander, as the `ports` of its description give them. A pin is named by
 * the id of its input, such as "p00". Pure. */
#pragma once

#include "chip/patch.h"
#include "i2c/pins.h"

/* Takes an id or a label, as people type it. Returns the chip's own copy of the id, or NULL with an
 * error that suggests another. The functions below need an id that this function has returned. */
const char *mux_chip_find_pin(const MuxChip *chip, const char *id, GError **error);
/* The ids of all pins; the list is empty if the chip has none. Free the result. */
GStrv mux_chip_list_pins(const MuxChip *chip);

/* Adds the settings that give the pin this drive. They change no other pin. */
void mux_chip_pin_set_drive(MuxPatch *patch, const char *pin, MuxDrive drive);
/* Tells how the pin is driven, and how that is known. Returns false if it is unknown. `source` may
 * be NULL. */
bool mux_chip_pin_get_drive(const MuxState *state, const char *pin, MuxDrive *drive,
                            MuxSource *source);

/* The status field that reads the pin, or NULL. */
const MuxField *mux_chip_pin_get_input_status_field(const MuxChip *chip, const char *pin);
/* Tells the level on the pin as it was last read, with any inversion inside the chip undone.
 * Returns false if the pin was not read, or if it is unknown whether the chip inverts it. */
bool mux_chip_pin_get_level(const MuxState *state, const char *pin, bool *is_high);
