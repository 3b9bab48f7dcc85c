#include "i2c/pins.h"

static const char *const names[MUX_N_ADAPTER_PINS] = {
    "D0", "D1", "D2", "D3", "D4", "D5", "D6", "D7", "C0", "C1", "C2", "C3", "C4", "C5", "C6", "C7",
};

bool mux_adapter_pin_parse(const char *text, uint8_t *number)
{
    for (uint8_t i = 0; i < MUX_N_ADAPTER_PINS; i++) {
        if (g_ascii_strcasecmp(text, names[i]) == 0) {
            *number = i;
            return true;
        }
    }
    return false;
}

const char *mux_adapter_pin_name(uint8_t number)
{
    g_return_val_if_fail(number < MUX_N_ADAPTER_PINS, "");
    return names[number];
}

const char *mux_drive_name(MuxDrive drive)
{
    static const char *const words[] = {
        [MUX_DRIVE_INPUT] = "input", [MUX_DRIVE_LOW] = "low", [MUX_DRIVE_HIGH] = "high"
    };
    return words[drive];
}
