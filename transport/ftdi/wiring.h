/* Checks the wires without a START, frees a stuck target, and describes any fault. */
#pragma once

#include "ftdi/engine.h"

typedef enum {
    MUX_WIRING_GOOD,
    MUX_WIRING_BUSY,      /* the lines move by themselves */
    MUX_WIRING_UNPOWERED, /* both are low */
    MUX_WIRING_SCL_LOW,
    MUX_WIRING_SDA_LOW,
    MUX_WIRING_CROSSED, /* SCL and SDA are shorted to each other */
    MUX_WIRING_NO_LINK, /* the wire between D1 and D2 is missing */
} MuxWiringFault;

typedef struct {
    MuxWiringFault fault;
    unsigned freed_after; /* clocks that it took to free a stuck target, or 0 */
    uint8_t slow_pins;    /* the pins that rose too slowly for a bus with pull-ups */
} MuxWiringFindings;

/* False only if the adapter fails. It leaves both lines released. */
bool mux_wiring_examine(MuxEngine *engine, MuxWiringFindings *wiring, GError **error);

/* Ends a transaction at any point with a STOP, and with at most one more clock. It waits for a
 * target that holds SCL. `pins` becomes the levels afterwards. False only if the adapter fails. */
bool mux_wiring_send_stop(MuxEngine *engine, uint8_t *pins, GError **error);
/* Releases SDA while a target holds SCL. False only if the adapter fails. */
bool mux_wiring_release_sda(MuxEngine *engine, GError **error);

/* Returns the cause and the remedy of a wiring fault. */
const char *mux_wiring_describe(MuxWiringFault fault);
/* Returns the note for the user about a target that was freed. Free the result. */
char *mux_wiring_describe_bus_recovery(const MuxWiringFindings *wiring);
