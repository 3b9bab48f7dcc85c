/* Which bus voltages suit a set of devices. Pure. */
#pragma once

#include "board/device.h"

/* A part of the bus in which SCL and SDA have one voltage. A zone starts at the adapter, or at a
 * channel of a bus switch that translates levels. The channels of other bus switches belong to the
 * zone that the switch is in. */
typedef struct {
    MuxSegment segment;
    /* The device that needs the highest voltage, and the device that tolerates the lowest. Each is
     * NULL if no description gives that limit. */
    const MuxDevice *sets_min, *sets_max;
    uint32_t min_mv, max_mv; /* 0 if not known */
    size_t n_without_max;    /* the devices whose description gives no highest voltage */
} MuxVoltageZone;

/* Returns the MuxVoltageZone of the adapter, and then each other zone that has a device. The zones
 * point into `devices` (of MuxDevice). Unref the result. */
GArray *mux_voltage_zones_list_for_devices(const GPtrArray *devices);
/* Whether no voltage suits all devices of the zone. */
bool mux_voltage_zone_has_conflict(const MuxVoltageZone *zone);
/* Returns the voltages that suit the zone and the devices that limit them, as sentences. For a
 * conflict it returns a cause and a remedy, as an error's message has. Free the result. */
char *mux_voltage_zone_describe(const MuxVoltageZone *zone);
