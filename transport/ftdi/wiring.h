/* Checks the wiring of SCL and SDA, frees a stuck target, and describes any fault. It never sends a
 * START. */
#pragma once

#include "ftdi/engine.h"

typedef enum {
    MUX_WIRING_GOOD,
    MUX_WIRING_BUSY,      /* the lines change although the adapter does not drive them */
    MUX_WIRING_UNPOWERED, /* both lines are low, as when the board has no power */
    MUX_WIRING_SCL_LOW,
    MUX_WIRING_SDA_LOW,
    MUX_WIRING_CROSSED, /* SCL and SDA are shorted to each other */
    MUX_WIRING_NO_LINK, /* the wire between D1 and D2 is missing */
} MuxWiringFault;

typedef struct {
    MuxWiringFault fault;
    unsigned freed_after; /* the number of clock pulses that it took to free a stuck target, or 0 */
    /* a mask of the pins that rose too slowly, which suggests a missing pull-up */
    uint8_t slow_pins;
} MuxWiringFindings;

/* Checks the wiring, and stores the result in `wiring`. Returns false only if the adapter fails.
 * Both lines are released afterwards. */
bool mux_wiring_examine(MuxEngine *engine, MuxWiringFindings *wiring, GError **error);

/* Ends a transaction with a STOP, from any point in it. That takes at most one more clock pulse. It
 * waits if a target holds SCL low. It sets `pins` to the levels afterwards. Returns false only if
 * the adapter fails. */
bool mux_wiring_send_stop(MuxEngine *engine, uint8_t *pins, GError **error);
/* Releases SDA while a target is holding SCL low. Returns false only if the adapter fails. */
bool mux_wiring_release_sda(MuxEngine *engine, GError **error);

/* Returns the cause and the remedy of a wiring fault. */
const char *mux_wiring_describe(MuxWiringFault fault);
/* Returns the notice that tells the user that a stuck target was freed. Free the result. */
char *mux_wiring_describe_bus_recovery(const MuxWiringFindings *wiring);
