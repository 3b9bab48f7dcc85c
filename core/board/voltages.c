#include "board/voltages.h"

#include "chip/voltage.h"

/* A voltage zone is a part of the bus with one pull-up voltage. This returns the segment where the
 * zone of `device` begins: the channel of the nearest level-translating switch, or else the
 * adapter's own segment. */
static MuxSegment find_first_segment_of_zone(const GPtrArray *devices, const MuxDevice *device)
{
    MuxSegment segment = device->path.via;
    while (segment.depth) {
        const MuxPath path = mux_segment_get_switch(&segment, segment.depth - 1U);
        const MuxDevice *bus_switch = mux_devices_find(devices, &path);
        if (bus_switch && bus_switch->chip->bus_voltage.translates)
            break;
        segment = path.via;
    }
    return segment;
}

static MuxVoltageZone *find_or_add_zone(GArray *zones, MuxSegment segment)
{
    for (guint i = 0; i < zones->len; i++) {
        MuxVoltageZone *zone = &g_array_index(zones, MuxVoltageZone, i);
        if (mux_segment_equal(&zone->segment, &segment))
            return zone;
    }
    const MuxVoltageZone zone = { .segment = segment };
    g_array_append_val(zones, zone);
    return &g_array_index(zones, MuxVoltageZone, zones->len - 1);
}

static void narrow_zone_voltage_range(MuxVoltageZone *zone, const MuxDevice *device)
{
    const uint32_t min_mv = mux_chip_get_min_bus_mv(device->chip);
    const uint32_t max_mv = device->chip->bus_voltage.max_mv;
    if (min_mv > zone->min_mv) {
        zone->min_mv = min_mv;
        zone->sets_min = device;
    }
    if (!max_mv) {
        zone->n_without_max++;
    } else if (!zone->sets_max || max_mv < zone->max_mv) {
        zone->max_mv = max_mv;
        zone->sets_max = device;
    }
}

GArray *mux_voltage_zones_list_for_devices(const GPtrArray *devices)
{
    g_return_val_if_fail(devices, NULL);
    GArray *zones = g_array_new(FALSE, FALSE, sizeof(MuxVoltageZone));
    find_or_add_zone(zones, (MuxSegment){ .depth = 0 });
    for (guint i = 0; i < devices->len; i++) {
        const MuxDevice *device = devices->pdata[i];
        narrow_zone_voltage_range(
            find_or_add_zone(zones, find_first_segment_of_zone(devices, device)), device);
    }
    return zones;
}

bool mux_voltage_zone_has_conflict(const MuxVoltageZone *zone)
{
    g_return_val_if_fail(zone, false);
    return zone->sets_max && zone->min_mv > zone->max_mv;
}

/* Appends "The MM1519 at 0x4b needs at least 3.75 V.", if there is a `device`. */
static void append_limit(GString *text, const MuxDevice *device, const char *verb, uint32_t mv)
{
    if (!device)
        return;
    g_autofree char *name = mux_device_describe(device);
    g_autofree char *voltage = mux_format_voltage(mv);
    if (!g_str_has_suffix(text->str, "\n"))
        g_string_append_c(text, ' ');
    g_string_append_printf(text, "The %s %s %s%s.", name, verb, voltage,
                           device->chip->bus_voltage.doubt ? " (inferred)" : "");
}

/* Free the result. */
static char *name_voltage_zone(const MuxVoltageZone *zone)
{
    const MuxSegment *segment = &zone->segment;
    if (!segment->depth)
        return g_strdup("on the adapter's bus");
    const MuxPath path = mux_segment_get_switch(segment, segment->depth - 1U);
    g_autofree char *place = mux_path_format(&path);
    return g_strdup_printf("behind %s:%s", place, segment->hops[segment->depth - 1].channel);
}

char *mux_voltage_zone_describe(const MuxVoltageZone *zone)
{
    g_return_val_if_fail(zone, NULL);
    g_autofree char *name = name_voltage_zone(zone);
    g_autofree char *range = mux_format_voltage_range(zone->min_mv, zone->max_mv);
    const bool has_conflict = mux_voltage_zone_has_conflict(zone);
    GString *text = g_string_new(NULL);
    if (has_conflict)
        g_string_printf(text, "No pull-up voltage suits all chips %s\n", name);
    else
        g_string_printf(text, "Pull-ups %s: %s.", name, range ? range : "voltage not known");
    append_limit(text, zone->sets_min, "needs at least", zone->min_mv);
    append_limit(text, zone->sets_max, "tolerates at most", zone->max_mv);
    if (has_conflict)
        g_string_append(text, " Put a level translator between those chips.");
    else if (zone->n_without_max)
        g_string_append_printf(text,
                               " For %zu %s the highest voltage is not known: see the datasheet.",
                               zone->n_without_max, zone->n_without_max == 1 ? "chip" : "chips");
    return g_string_free(text, FALSE);
}
