/* Drives and reads the spare pins of an FTDI port: those that the bus does not use. i2c/pins.h says
 * how they are numbered. */
#pragma once

#include "ftdi/engine.h"

/* Returns a mask of the spare pins that each port of `model` has. */
uint16_t mux_spare_list_pins(const MuxFtdiModel *model);
/* Returns a mask of the spare pins that this adapter model drives by itself while it listens. It
 * uses them as read and write strobes. */
uint16_t mux_spare_list_pins_driven_while_listening(const MuxFtdiModel *model);
/* The FTDI chip drives some spare pins by itself in certain modes. For such a pin, this returns
 * words for a message that say when, starting with "while". For other pins it returns NULL. */
const char *mux_spare_describe_when_ftdi_drives_pin(uint8_t pin);

/* Drives one pin, and returns when the chip has done so. */
bool mux_spare_drive_pin(MuxEngine *engine, uint8_t pin, MuxDrive drive, GError **error);
/* Reads the spare pins. In `levels`, it sets the bit of each pin that is high. */
bool mux_spare_read_pins(MuxEngine *engine, uint16_t *levels, GError **error);
/* Makes every spare pin an input, if the adapter still answers. */
void mux_spare_release_pins(MuxEngine *engine);
