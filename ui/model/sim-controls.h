/* The controls of the simulated board: the inputs of one device, the input pins, a NACK on request,
 * and the power. Properties, all read-only: "available" (boolean): the adapter is a simulator;
 * "refusing" (boolean): the next byte will get a NACK; "inputs" and "pins" (see the getters). */
#pragma once

#include "model/connection.h"

#define MUX_TYPE_SIM_CONTROLS (mux_sim_controls_get_type())
G_DECLARE_FINAL_TYPE(MuxSimControls, mux_sim_controls, MUX, SIM_CONTROLS, GObject)

/* Unref it. */
MuxSimControls *mux_sim_controls_new(MuxConnection *connection);
/* Chooses the device whose inputs are shown. NULL means no device. */
void mux_sim_controls_set_device(MuxSimControls *self, MuxDevice *device);
/* An array of MuxSimInput; empty if there are none. It is valid until "inputs" is next notified. */
const GArray *mux_sim_controls_get_inputs(MuxSimControls *self);
void mux_sim_controls_set_input(MuxSimControls *self, const char *id, const MuxValue *value);
/* An array of MuxSimPin: the input pins of the open board. It is valid until "pins" is next
 * notified. */
const GArray *mux_sim_controls_get_pins(MuxSimControls *self);
void mux_sim_controls_set_pin(MuxSimControls *self, const char *name, bool is_on);
void mux_sim_controls_set_nack_next_byte(MuxSimControls *self, bool refusing);
void mux_sim_controls_cycle_power(MuxSimControls *self);
