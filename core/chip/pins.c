#include "chip/pins.h"

#include "base/words.h"
#include "chip/route.h"
#include "chip/rules.h"

/* One logic pin of a port expander: its port, and its index among that port's pins. */
typedef struct {
    const MuxPort *port; /* the port that has the pin; NULL if the chip has no such pin */
    size_t index;
} Pin;

static const MuxInput *get_input(Pin pin)
{
    return pin.port->levels->crosspoints[pin.index].input;
}

static Pin find_port_and_index_of_pin(const MuxChip *chip, const char *typed)
{
    Pin labelled = { .port = NULL };
    for (size_t i = 0; i < chip->rules->n_ports; i++) {
        const MuxPort *port = &chip->rules->ports[i];
        for (size_t k = 0; k < port->levels->n_crosspoints; k++) {
            const Pin pin = { .port = port, .index = k };
            if (g_ascii_strcasecmp(get_input(pin)->id, typed) == 0)
                return pin;
            if (!labelled.port && g_ascii_strcasecmp(get_input(pin)->label, typed) == 0)
                labelled = pin;
        }
    }
    return labelled;
}

const char *mux_chip_find_pin(const MuxChip *chip, const char *id, GError **error)
{
    g_return_val_if_fail(chip && id, NULL);
    const Pin pin = find_port_and_index_of_pin(chip, id);
    if (pin.port)
        return get_input(pin)->id;
    g_auto(GStrv) ids = mux_chip_list_pins(chip);
    g_autofree char *remedy =
        ids[0] ? mux_suggest_similar_words(id, (const char *const *)ids)
               : g_strdup("Only a chip whose description has \"ports\" has logic pins.");
    mux_fail(error, MUX_ERROR_INPUT, "%s has no pin \"%s\"\n%s", chip->id, id, remedy);
    return NULL;
}

GStrv mux_chip_list_pins(const MuxChip *chip)
{
    g_return_val_if_fail(chip, NULL);
    g_autoptr(GStrvBuilder) ids = g_strv_builder_new();
    for (size_t i = 0; i < chip->rules->n_ports; i++) {
        const MuxField *levels = chip->rules->ports[i].levels;
        for (size_t k = 0; k < levels->n_crosspoints; k++)
            g_strv_builder_add(ids, levels->crosspoints[k].input->id);
    }
    return g_strv_builder_end(ids);
}

static void set_crosspoint(MuxPatch *patch, const MuxCrosspoint *crosspoint, bool is_made)
{
    MuxSetting setting = crosspoint->make;
    setting.op = is_made ? MUX_ADD : MUX_REMOVE;
    mux_patch_set(patch, setting);
}

void mux_chip_pin_set_drive(MuxPatch *patch, const char *pin, MuxDrive drive)
{
    g_return_if_fail(patch && pin);
    const Pin at = find_port_and_index_of_pin(mux_patch_get_chip(patch), pin);
    g_return_if_fail(at.port);
    if (drive != MUX_DRIVE_INPUT)
        set_crosspoint(patch, &at.port->levels->crosspoints[at.index], drive == MUX_DRIVE_HIGH);
    set_crosspoint(patch, &at.port->outputs->crosspoints[at.index], drive != MUX_DRIVE_INPUT);
}

bool mux_chip_pin_get_drive(const MuxState *state, const char *pin, MuxDrive *drive,
                            MuxSource *source)
{
    g_return_val_if_fail(state && pin && drive, false);
    const Pin at = find_port_and_index_of_pin(mux_state_get_chip(state), pin);
    g_return_val_if_fail(at.port, false);
    const MuxCrosspoint *output = &at.port->outputs->crosspoints[at.index];
    const MuxCrosspoint *level = &at.port->levels->crosspoints[at.index];

    MuxSource weakest = mux_state_get_source(state, output->bits);
    *drive = MUX_DRIVE_INPUT;
    if (mux_crosspoint_is_on(output, state) == MUX_YES) {
        weakest = MIN(weakest, mux_state_get_source(state, level->bits));
        *drive = mux_crosspoint_is_on(level, state) == MUX_YES ? MUX_DRIVE_HIGH : MUX_DRIVE_LOW;
    }
    if (source)
        *source = weakest;
    return weakest != MUX_SOURCE_UNKNOWN;
}

const MuxField *mux_chip_pin_get_input_status_field(const MuxChip *chip, const char *pin)
{
    g_return_val_if_fail(chip && pin, NULL);
    const Pin at = find_port_and_index_of_pin(chip, pin);
    g_return_val_if_fail(at.port, NULL);
    return at.port->readings[at.index].field;
}

bool mux_chip_pin_get_level(const MuxState *state, const char *pin, bool *is_high)
{
    g_return_val_if_fail(state && pin && is_high, false);
    const Pin at = find_port_and_index_of_pin(mux_state_get_chip(state), pin);
    g_return_val_if_fail(at.port, false);
    const MuxPinReading *reading = &at.port->readings[at.index];
    if (!reading->field || mux_state_get_source(state, reading->field) == MUX_SOURCE_UNKNOWN)
        return false;
    const MuxAnswer is_inverted = reading->inverted_when.field
                                      ? mux_state_is_setting_in_force(state, reading->inverted_when)
                                      : MUX_NO;
    if (is_inverted == MUX_MAYBE)
        return false;
    *is_high = (mux_state_get_code(state, reading->field) != 0) != (is_inverted == MUX_YES);
    return true;
}
