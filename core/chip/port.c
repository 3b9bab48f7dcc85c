#include "chip/port.h"

#include "chip/route.h"
#include "chip/rules.h"
#include "chip/state-private.h"

static bool is_power_on_value(const MuxField *field, const MuxValue *value)
{
    g_autoptr(MuxState) power_on = mux_state_new(field->chip, MUX_SOURCE_POWER_ON);
    return value && value == mux_state_get_value_even_if_unknown(power_on, field);
}

static bool patch_resets_port(const MuxPatch *patch, const MuxPort *port)
{
    return is_power_on_value(port->levels, mux_patch_get(patch, port->levels)) &&
           is_power_on_value(port->outputs, mux_patch_get(patch, port->outputs));
}

/* Whether the patch changes the port in any way other than resetting it. */
static bool patch_changes_port(const MuxPatch *patch, const MuxPort *port)
{
    return (mux_patch_sets_field(patch, port->levels) ||
            mux_patch_sets_field(patch, port->outputs)) &&
           !patch_resets_port(patch, port);
}

/* Returns a mask of the pins that the patch turns on in `route`, with one bit for each pin. */
static uint32_t get_mask_of_pins_patch_turns_on(const MuxPatch *patch, const MuxField *route)
{
    for (size_t i = 0; i < mux_patch_count(patch); i++) {
        const MuxSetting setting = mux_patch_nth(patch, i);
        if (setting.field == route && setting.op != MUX_REMOVE)
            return setting.value->code;
    }
    return 0;
}

/* Chooses the level that each input pin will have if it becomes an output, and adds it to `levels`.
 * That is the level which the user gave earlier, or else low. If a pin's direction is unknown, it
 * gets a level only if it is in the mask `new_outputs`. */
static void preset_output_levels_of_input_pins(MuxPatch *levels, const MuxPort *port,
                                               const MuxState *state, const MuxPatch *given,
                                               uint32_t new_outputs)
{
    const uint32_t high = given && !patch_resets_port(given, port)
                              ? get_mask_of_pins_patch_turns_on(given, port->levels)
                              : 0;
    for (size_t pin = 0; pin < port->levels->n_crosspoints; pin++) {
        const MuxAnswer is_output = mux_crosspoint_is_on(&port->outputs->crosspoints[pin], state);
        if (is_output == MUX_YES || (is_output == MUX_MAYBE && !(new_outputs >> pin & 1)))
            continue;
        MuxSetting level = port->levels->crosspoints[pin].make;
        level.op = high >> pin & 1 ? MUX_ADD : MUX_REMOVE;
        mux_patch_set(levels, level);
    }
}

void mux_ports_add_missing_levels(MuxPatch *patch, const MuxState *state, const MuxPatch *given)
{
    g_return_if_fail(patch && state && mux_patch_get_chip(patch) == state->chip);
    const MuxRules *rules = state->chip->rules;
    for (size_t i = 0; i < rules->n_ports; i++) {
        const MuxPort *port = &rules->ports[i];
        if (!patch_changes_port(patch, port))
            continue;
        g_autoptr(MuxPatch) whole = mux_patch_new(state->chip);
        preset_output_levels_of_input_pins(whole, port, state, given,
                                           get_mask_of_pins_patch_turns_on(patch, port->outputs));
        mux_patch_merge(whole, patch);
        mux_patch_merge(patch, whole);

        /* A patch counts as a reset of the port if it sets both the levels and the directions to
         * their power-on values. The added levels could make this patch look like that. To prevent
         * it, remove the directions, which are unchanged anyway. */
        const MuxValue *outputs = mux_state_get_value(state, port->outputs);
        if (patch_resets_port(patch, port) && is_power_on_value(port->outputs, outputs))
            mux_patch_remove(patch, port->outputs);
    }
}

void mux_ports_record_levels_set_by_user(MuxPatch *given, const MuxPatch *patch)
{
    g_return_if_fail(given && patch && mux_patch_get_chip(given) == mux_patch_get_chip(patch));
    const MuxRules *rules = mux_patch_get_chip(patch)->rules;
    /* Remove directions that equal the power-on directions. After a loss of power the chip has them
     * anyway. */
    for (size_t i = 0; i < rules->n_ports; i++)
        if (patch_changes_port(patch, &rules->ports[i]) &&
            patch_resets_port(given, &rules->ports[i]))
            mux_patch_remove(given, rules->ports[i].outputs);
}

void mux_ports_replace_power_on_levels_with_low(MuxPatch *given, const MuxPatch *later)
{
    g_return_if_fail(given && later && mux_patch_get_chip(given) == mux_patch_get_chip(later));
    const MuxRules *rules = mux_patch_get_chip(given)->rules;
    for (size_t i = 0; i < rules->n_ports; i++)
        if (patch_resets_port(given, &rules->ports[i]) &&
            patch_changes_port(later, &rules->ports[i]))
            mux_patch_set(given, mux_route_get_off_setting(rules->ports[i].levels));
}

void mux_patch_merge_keeping_port_pins_safe(MuxPatch *patch, const MuxPatch *later)
{
    mux_ports_replace_power_on_levels_with_low(patch, later);
    mux_patch_merge(patch, later);
}

MuxPatch *mux_ports_guess_pin_levels_chosen_by_user(const MuxState *state)
{
    g_return_val_if_fail(state, NULL);
    const MuxRules *rules = state->chip->rules;
    MuxPatch *given = mux_patch_new(state->chip);
    for (size_t i = 0; i < rules->n_ports; i++) {
        const MuxField *levels = rules->ports[i].levels;
        const MuxValue *value = mux_state_get_value(state, levels);
        if (value && !is_power_on_value(levels, value))
            mux_patch_set(given, (MuxSetting){ .field = levels, .value = value });
    }
    return given;
}

MuxState *mux_ports_copy_state_with_output_levels(const MuxState *state, const MuxPatch *given)
{
    g_return_val_if_fail(state, NULL);
    const MuxRules *rules = state->chip->rules;
    g_autoptr(MuxPatch) levels = mux_patch_new(state->chip);
    for (size_t i = 0; i < rules->n_ports; i++)
        preset_output_levels_of_input_pins(levels, &rules->ports[i], state, given, 0);
    return mux_patch_get_resulting_state(levels, state);
}

bool mux_patch_resets_port_of_field(const MuxPatch *patch, const MuxField *field)
{
    g_return_val_if_fail(patch && field, false);
    const MuxPort *port = mux_rules_find_port(mux_patch_get_chip(patch)->rules, field);
    return port && patch_resets_port(patch, port);
}
