/* Finds the bus voltages at which all devices on a bus can work. These functions do no I/O. */
#pragma once

#include "board/device.h"

/* A part of the bus in which SCL and SDA have one voltage. A zone starts at the adapter, or at a
 * channel of a bus switch that translates levels. The channels of other bus switches belong to the
 * zone that the switch is in. */
typedef struct {
    MuxSegment segment;
    /* The devices that set the two limits: the one that needs the highest bus voltage, and the one
     * with the lowest maximum. Each is NULL if no description gives that limit. */
    const MuxDevice *sets_min, *sets_max;
    uint32_t min_mv, max_mv; /* 0 if not known */
    size_t n_without_max;    /* the number of devices whose description gives no highest voltage */
} MuxVoltageZone;

/* Returns the voltage zones (a list of MuxVoltageZone): first the adapter's zone, and then each
 * other zone that has a device. The zones point into `devices` (a list of MuxDevice). Unref the
 * result. */
GArray *mux_voltage_zones_list_for_devices(const GPtrArray *devices);
/* Whether no voltage suits all devices of the zone. */
bool mux_voltage_zone_has_conflict(const MuxVoltageZone *zone);
/* Describes which voltages suit the zone, and which devices set those limits. If no voltage suits
 * all devices, the text has a cause and a remedy, like an error message. Free the result. */
char *mux_voltage_zone_describe(const MuxVoltageZone *zone);
