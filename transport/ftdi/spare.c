#include "ftdi/spare.h"

#define SPARE_D_PINS 0x00f8
#define C_PINS 0xff00

enum { PIN_D4 = 4, PIN_C0 = 8, PIN_C1, PIN_C2, PIN_C3, PIN_C4 };

uint16_t mux_spare_list_pins(const MuxFtdiModel *model)
{
    return model->has_c_pins ? SPARE_D_PINS | C_PINS : SPARE_D_PINS;
}

uint16_t mux_spare_list_pins_driven_while_listening(const MuxFtdiModel *model)
{
    return mux_spare_list_pins(model) & (1U << PIN_C1 | 1U << PIN_C2);
}

const char *mux_spare_describe_when_ftdi_drives_pin(uint8_t pin)
{
    switch (pin) {
    case PIN_D4:
        return "while it is a serial port: after it is plugged in, and for a moment each time it "
               "is opened";
    case PIN_C1:
    case PIN_C2:
        return "while it listens to the bus";
    case PIN_C0:
    case PIN_C3:
    case PIN_C4:
        return "while it is a serial port, if that pin is configured for a function such as an LED";
    default:
        return NULL;
    }
}

/* Sends the commands so far, followed by a read of the pins. The reply to that read proves that the
 * chip has carried out the commands. */
static bool run_commands_and_wait_for_reply(MuxEngine *engine, GError **error)
{
    mux_mpsse_add_read_of_d_pins(&engine->mpsse);
    return mux_engine_send_commands_and_get_replies(engine, error) != NULL;
}

bool mux_spare_drive_pin(MuxEngine *engine, uint8_t pin, MuxDrive drive, GError **error)
{
    mux_mpsse_begin_command_list(&engine->mpsse);
    mux_mpsse_add_drive_spare_pin(&engine->mpsse, pin, drive);
    return run_commands_and_wait_for_reply(engine, error);
}

bool mux_spare_read_pins(MuxEngine *engine, uint16_t *levels, GError **error)
{
    const bool has_c_pins = engine->link->model->has_c_pins;
    mux_mpsse_begin_command_list(&engine->mpsse);
    mux_mpsse_add_read_of_d_pins(&engine->mpsse);
    if (has_c_pins)
        mux_mpsse_add_port_c_sample(&engine->mpsse);
    const uint8_t *replies = mux_engine_send_commands_and_get_replies(engine, error);
    if (!replies)
        return false;
    *levels = (uint16_t)((replies[0] & SPARE_D_PINS) | (has_c_pins ? replies[1] << PIN_C0 : 0));
    return true;
}

void mux_spare_release_pins(MuxEngine *engine)
{
    if (!engine->mpsse.spare_outputs)
        return;
    mux_mpsse_begin_command_list(&engine->mpsse);
    for (uint8_t pin = MUX_FIRST_SPARE_PIN; pin < MUX_N_ADAPTER_PINS; pin++) {
        if (engine->mpsse.spare_outputs >> pin & 1)
            mux_mpsse_add_drive_spare_pin(&engine->mpsse, pin, MUX_DRIVE_INPUT);
    }
    run_commands_and_wait_for_reply(engine, NULL);
}
