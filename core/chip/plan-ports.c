#include "chip/plan-ports.h"

#include "chip/route.h"
#include "chip/rules.h"

/* One of the two registers of a port, its levels or its directions, as masks with one bit for each
 * pin. */
typedef struct {
    /* `surely` is a mask of the pins whose bit is known to be 1. `maybe` also has the pins whose
     * bit is unknown. */
    uint32_t surely, maybe;
    uint32_t wanted;
    bool is_written;
} PinMasks;

static PinMasks get_present_and_wanted_pin_masks(const MuxField *route, const MuxState *now,
                                                 const MuxState *goal, const MuxPatch *asked)
{
    PinMasks pins = { 0 };
    for (size_t i = 0; i < route->n_crosspoints; i++) {
        const MuxAnswer made = mux_crosspoint_is_on(&route->crosspoints[i], now);
        pins.surely |= (uint32_t)(made == MUX_YES) << i;
        pins.maybe |= (uint32_t)(made != MUX_NO) << i;
    }
    const uint32_t code = mux_state_get_code(goal, route);
    pins.is_written =
        code != mux_state_get_code(now, route) || (asked && mux_patch_sets_field(asked, route));
    pins.wanted = pins.is_written ? code : pins.maybe;
    return pins;
}

static void set_pins(MuxPatch *patch, const MuxField *route, uint32_t pins)
{
    mux_patch_set(patch, (MuxSetting){ .field = route, .value = mux_field_decode(route, pins) });
}

static void add_steps_for_port(MuxPortSteps *steps, const MuxPort *port, PinMasks high,
                               PinMasks outputs)
{
    const uint32_t to_be_closed = high.wanted & outputs.wanted;
    const uint32_t stay_closed = high.surely & outputs.surely & to_be_closed;
    const uint32_t may_open = high.maybe & outputs.maybe & ~to_be_closed;
    if (may_open && port->breaks_first) {
        steps->opens = true;
        steps->wait_us = MAX(steps->wait_us, port->wait_us);
    }
    steps->closes = steps->closes || (to_be_closed & ~stay_closed);
    steps->must_release =
        steps->must_release || (outputs.maybe & ~outputs.wanted & high.wanted & ~high.surely);

    /* Some pins may be outputs now and must be outputs afterwards. Keep them outputs during the
     * whole change, so that they never float. */
    const uint32_t early_outputs = outputs.maybe & outputs.wanted;
    const uint32_t to_lower = high.maybe & early_outputs & ~stay_closed;
    if (high.is_written && to_lower)
        set_pins(steps->lower, port->levels, high.surely & ~to_lower);
    if (outputs.is_written && (outputs.maybe & ~outputs.wanted))
        set_pins(steps->release, port->outputs, early_outputs);
    if (high.is_written)
        set_pins(steps->levels, port->levels, high.wanted);
}

MuxPortSteps mux_port_steps_plan_safe_order(const MuxState *now, const MuxState *goal,
                                            const MuxPatch *asked)
{
    const MuxChip *chip = mux_state_get_chip(now);
    MuxPortSteps steps = {
        .lower = mux_patch_new(chip),
        .release = mux_patch_new(chip),
        .levels = mux_patch_new(chip),
    };
    for (size_t i = 0; i < chip->rules->n_ports; i++) {
        const MuxPort *port = &chip->rules->ports[i];
        const PinMasks high = get_present_and_wanted_pin_masks(port->levels, now, goal, asked);
        const PinMasks outputs = get_present_and_wanted_pin_masks(port->outputs, now, goal, asked);
        if (high.is_written || outputs.is_written)
            add_steps_for_port(&steps, port, high, outputs);
    }
    return steps;
}

void mux_port_steps_clear(MuxPortSteps *steps)
{
    mux_patch_free(steps->lower);
    mux_patch_free(steps->release);
    mux_patch_free(steps->levels);
}
