#include "ftdi/wiring.h"

#define SCL MUX_PIN_SCL
#define SDA MUX_PIN_SDA_OUT
#define WATCH_SAMPLES 64
#define WATCH_STEP_NS 3000
#define MOST_CLOCKS 9
/* The duration of each step of the wiring check. It does not depend on the bus speed, and is long
 * enough even with no pull-ups. */
#define STEP_NS 20000
/* About the time that a line needs to rise with only the FTDI chip's internal 75 kΩ pull-up, on a
 * short wire. With a proper pull-up it rises five times as fast. */
#define RISE_NS 1200

const char *mux_wiring_describe(MuxWiringFault fault)
{
    static const char *const texts[] = {
        [MUX_WIRING_GOOD] = "The wiring is good",
        [MUX_WIRING_BUSY] = "SCL or SDA is moving by itself: another controller is using the bus, "
                            "or a line is floating\n"
                            "Stop that controller or hold it in reset, or only listen to it. Check "
                            "the pull-ups and the ground lead.",
        [MUX_WIRING_UNPOWERED] = "SCL and SDA are both held low: the board is probably unpowered\n"
                                 "Power the board and its pull-ups, and check the ground lead.",
        [MUX_WIRING_SCL_LOW] = "SCL is held low\n"
                               "Check the lead from D0 for a short to ground, and that its pull-up "
                               "has power. If a target is holding it, cycle the board's power.",
        [MUX_WIRING_SDA_LOW] = "SDA is held low, and nine clocks did not free it\n"
                               "Check the lead from D1 and D2 for a short to ground, and that its "
                               "pull-up has power. If a target is holding it, cycle the board's "
                               "power.",
        [MUX_WIRING_CROSSED] = "SCL and SDA are shorted to each other\n"
                               "D0 is SCL alone; only D1 and D2 are joined, as SDA.",
        [MUX_WIRING_NO_LINK] =
            "D1 and D2 are not joined, so the adapter cannot read a chip's answer\n"
            "Join D1 to D2: both are SDA. If the adapter's board has an I2C mode switch, turn that "
            "switch on.",
    };
    return texts[fault];
}

char *mux_wiring_describe_bus_recovery(const MuxWiringFindings *wiring)
{
    return g_strdup_printf("A stuck target was holding SDA low; it was freed with %u clock%s and a "
                           "STOP",
                           wiring->freed_after, wiring->freed_after == 1 ? "" : "s");
}

static bool is_sda_high(uint8_t pins)
{
    return (pins & MUX_PINS_SDA) == MUX_PINS_SDA;
}

/* Samples the lines without driving them. Another controller may be using the bus, and clock pulses
 * would corrupt its traffic. */
static bool sample_lines_without_driving(MuxEngine *engine, MuxWiringFindings *wiring,
                                         GError **error)
{
    mux_mpsse_begin_command_list(&engine->mpsse);
    for (int i = 0; i < WATCH_SAMPLES; i++) {
        mux_mpsse_add_hold_line_levels(&engine->mpsse, 0, i ? WATCH_STEP_NS : STEP_NS);
        mux_mpsse_add_read_of_d_pins(&engine->mpsse);
    }
    const uint8_t *pins = mux_engine_send_commands_and_get_replies(engine, error);
    if (!pins)
        return false;
    if (pins[0] & SCL)
        wiring->fault = is_sda_high(pins[0]) ? MUX_WIRING_GOOD : MUX_WIRING_SDA_LOW;
    else
        wiring->fault = is_sda_high(pins[0]) ? MUX_WIRING_SCL_LOW : MUX_WIRING_UNPOWERED;
    for (int i = 1; i < WATCH_SAMPLES; i++)
        if ((pins[i] ^ pins[0]) & MUX_PINS_ALL)
            wiring->fault = MUX_WIRING_BUSY;
    return true;
}

/* Pulls the lines in the mask `low` low, releases any other line, and reads the pins. */
static bool set_lines(MuxEngine *engine, uint8_t low, uint8_t *pins, GError **error)
{
    mux_mpsse_begin_command_list(&engine->mpsse);
    mux_mpsse_add_hold_line_levels(&engine->mpsse, engine->mpsse.low_pins, STEP_NS);
    mux_mpsse_add_hold_line_levels(&engine->mpsse, low, STEP_NS);
    mux_mpsse_add_read_of_d_pins(&engine->mpsse);
    const uint8_t *replies = mux_engine_send_commands_and_get_replies(engine, error);
    if (replies)
        *pins = replies[0];
    return replies != NULL;
}

/* Sets the lines like set_lines, with SCL released, and then waits for SCL to rise. */
static bool raise_scl(MuxEngine *engine, uint8_t low, uint8_t *pins, GError **error)
{
    return set_lines(engine, low, pins, error) && mux_engine_wait_for_scl(engine, pins, error);
}

bool mux_wiring_send_stop(MuxEngine *engine, uint8_t *pins, GError **error)
{
    return set_lines(engine, engine->mpsse.low_pins | SDA, pins, error) &&
           raise_scl(engine, SDA, pins, error) && set_lines(engine, 0, pins, error);
}

bool mux_wiring_release_sda(MuxEngine *engine, GError **error)
{
    uint8_t pins;
    return set_lines(engine, 0, &pins, error);
}

/* Sends clock pulses until a stuck target releases SDA. It checks SDA after each pulse, because one
 * pulse too many could write a byte into the target. SDA is read while SCL is low, so the target
 * cannot change it again before the STOP. */
static bool clock_until_target_releases_sda(MuxEngine *engine, MuxWiringFindings *wiring,
                                            GError **error)
{
    uint8_t pins = SCL;
    for (unsigned clocks = 1; clocks <= MOST_CLOCKS; clocks++) {
        if (!(pins & SCL))
            break;
        if (!set_lines(engine, SCL, &pins, error))
            return false;
        const bool freed = is_sda_high(pins);
        if (!(freed ? mux_wiring_send_stop(engine, &pins, error)
                    : raise_scl(engine, 0, &pins, error)))
            return false;
        if (freed && (pins & MUX_PINS_ALL) == MUX_PINS_ALL) {
            *wiring = (MuxWiringFindings){ .fault = MUX_WIRING_GOOD, .freed_after = clocks };
            break;
        }
    }
    if (!(pins & SCL))
        wiring->fault = MUX_WIRING_SCL_LOW;
    return true;
}

/* Drives each line low and releases it, to find wiring faults. SDA changes only while SCL is low,
 * so no chip sees a START or a STOP. */
static bool drive_lines_to_find_wiring_faults(MuxEngine *engine, MuxWiringFindings *wiring,
                                              GError **error)
{
    enum { SCL_DOWN, BOTH_DOWN, SDA_RISING, SDA_UP, SCL_RISING, SCL_UP, N_STEPS };
    static const struct {
        uint8_t low;
        uint32_t ns;
    } steps[N_STEPS] = {
        [SCL_DOWN] = { SCL, STEP_NS },   [BOTH_DOWN] = { SCL | SDA, STEP_NS },
        [SDA_RISING] = { SCL, RISE_NS }, [SDA_UP] = { SCL, STEP_NS },
        [SCL_RISING] = { 0, RISE_NS },   [SCL_UP] = { 0, STEP_NS },
    };
    mux_mpsse_begin_command_list(&engine->mpsse);
    for (size_t i = 0; i < N_STEPS; i++) {
        mux_mpsse_add_hold_line_levels(&engine->mpsse, steps[i].low, steps[i].ns);
        mux_mpsse_add_read_of_d_pins(&engine->mpsse);
    }
    const uint8_t *pins = mux_engine_send_commands_and_get_replies(engine, error);
    if (!pins)
        return false;
    if (!is_sda_high(pins[SCL_DOWN]))
        wiring->fault = MUX_WIRING_CROSSED;
    else if (pins[BOTH_DOWN] & MUX_PIN_SDA_IN)
        wiring->fault = MUX_WIRING_NO_LINK;
    wiring->slow_pins =
        (uint8_t)((is_sda_high(pins[SDA_RISING]) ? 0 : SDA) | (~pins[SCL_RISING] & SCL));
    return true;
}

bool mux_wiring_examine(MuxEngine *engine, MuxWiringFindings *wiring, GError **error)
{
    *wiring = (MuxWiringFindings){ .fault = MUX_WIRING_GOOD };
    return sample_lines_without_driving(engine, wiring, error) &&
           (wiring->fault != MUX_WIRING_SDA_LOW ||
            clock_until_target_releases_sda(engine, wiring, error)) &&
           (wiring->fault != MUX_WIRING_GOOD ||
            drive_lines_to_find_wiring_faults(engine, wiring, error));
}
