/* The window's model of the simulator's controls: one device's simulated inputs, the input pins, a
 * NACK on request, and the power. Its properties are read-only. "available" is true if the adapter
 * is the simulator. "refusing" is true if the next byte will get a NACK. "inputs" and "pins" are
 * described at their getters. */
#pragma once

#include "model/connection.h"

#define MUX_TYPE_SIM_CONTROLS (mux_sim_controls_get_type())
G_DECLARE_FINAL_TYPE(MuxSimControls, mux_sim_controls, MUX, SIM_CONTROLS, GObject)

/* Unref it. */
MuxSimControls *mux_sim_controls_new(MuxConnection *connection);
/* Chooses the device whose inputs are shown. NULL means no device. */
void mux_sim_controls_set_device(MuxSimControls *self, MuxDevice *device);
/* Returns the chosen device's simulated inputs (a list of MuxSimInput); the array may be empty. It
 * is valid until the property "inputs" changes. */
const GArray *mux_sim_controls_get_inputs(MuxSimControls *self);
void mux_sim_controls_set_input(MuxSimControls *self, const char *id, const MuxValue *value);
/* Returns the input pins of the open board (a list of MuxSimPin). The array is valid until the
 * property "pins" changes. */
const GArray *mux_sim_controls_get_pins(MuxSimControls *self);
void mux_sim_controls_set_pin(MuxSimControls *self, const char *name, bool is_on);
void mux_sim_controls_set_nack_next_byte(MuxSimControls *self, bool refusing);
void mux_sim_controls_cycle_power(MuxSimControls *self);
