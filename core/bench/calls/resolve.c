/* Finds the device that a name, or a text of the form CHIP[@ADDRESS], refers to. */
#include "base/words.h"
#include "bench/calls/handlers.h"
#include "chip/route.h"

static bool find_address_of_chip_on_simulator(MuxCall *call, const MuxChip *chip, MuxPath *path)
{
    g_autoptr(GArray) chips = mux_host_list_simulated_chips(call->host);
    for (int present = true; present >= false; present--) {
        for (size_t i = 0; i < chips->len; i++) {
            const MuxBusChip *there = &g_array_index(chips, MuxBusChip, i);
            const MuxChip *its = mux_catalog_find(call->host->catalog, there->chip, NULL);
            if (there->present == present && its && g_str_equal(its->id, chip->id) &&
                mux_segment_equal(&there->path.via, &path->via)) {
                *path = there->path;
                return true;
            }
        }
    }
    return false;
}

/* Chooses an address when the user names a chip type without one. The first rule that applies wins.
 * (1) If the chip is listed at its default address, use that address. (2) If exactly one named
 * device is of this type, use its address. (3) If the simulator has the chip, use its address
 * there. (4) Use the default address. Rule 4 fails if a different chip was last written at that
 * address. */
static bool choose_address(MuxCall *call, const MuxChip *chip, MuxPath *path, GError **error)
{
    if (!chip->n_addresses)
        return mux_fail(error, MUX_ERROR_INPUT,
                        "%s has no default address\n"
                        "Give the address, as in %s@0x50.",
                        chip->id, chip->id);
    path->address = chip->addresses[0];
    const MuxDevice *at_first = mux_devices_find(call->devices, path), *elsewhere = NULL;
    size_t n_named = 0;
    for (size_t i = 0; i < call->devices->len; i++) {
        const MuxDevice *device = call->devices->pdata[i];
        const bool is_same_chip_type = g_str_equal(device->chip->id, chip->id);
        if (!is_same_chip_type || !mux_segment_equal(&device->path.via, &path->via))
            continue;
        if (device == at_first)
            return true;
        n_named += device->is_named;
        if (!elsewhere || device->is_named)
            elsewhere = device;
    }
    if (n_named == 1) {
        *path = elsewhere->path;
        return true;
    }
    if (n_named > 1)
        return mux_fail(error, MUX_ERROR_INPUT,
                        "More than one device is a %s\n"
                        "Use a device's name, such as %s; muxctl devices lists them.",
                        chip->name, elsewhere->name);
    if (find_address_of_chip_on_simulator(call, chip, path))
        return true;
    if (elsewhere && at_first)
        return mux_fail(error, MUX_ERROR_INPUT,
                        "The address is unclear: the %s was last used at 0x%02x, and its default "
                        "address 0x%02x was last used for %s\n"
                        "Give the address: %s@0x%02x or %s@0x%02x.",
                        chip->name, elsewhere->path.address, path->address, at_first->chip->id,
                        chip->id, elsewhere->path.address, chip->id, path->address);
    return true;
}

/* Parses `text` as a path that starts at `via`. */
static bool parse_path(MuxCall *call, const char *text, const MuxSegment *via, MuxPath *path,
                       GError **error)
{
    g_autofree char *before = mux_path_format(&(MuxPath){ .via = *via });
    before[strlen(before) - strlen("0x00")] = '\0';
    g_autofree char *whole = g_strconcat(before, text, NULL);
    if (!mux_path_parse(whole, path, error))
        return false;
    const char *colon = strrchr(text, ':');
    g_autofree char *note = mux_explain_how_address_was_read(colon ? colon + 1 : text);
    if (note)
        mux_host_notify(call->host, "note: %s", note);
    return true;
}

/* Reports the error `cause`, which says that no chip has the typed name. The user may have meant a
 * device's name, so the names of the devices are added at the start of the remedy. */
static void fail_with_device_names(const MuxCall *call, const char *typed, const GError *cause,
                                   GError **error)
{
    g_autoptr(GPtrArray) names = g_ptr_array_new_null_terminated(1, NULL, TRUE);
    for (size_t i = 0; i < call->devices->len; i++) {
        const MuxDevice *device = call->devices->pdata[i];
        if (device->is_named)
            g_ptr_array_add(names, device->name);
    }
    const bool is_unknown_word = g_str_has_prefix(cause->message, "there is no chip ");
    if (!names->len || !is_unknown_word) {
        g_propagate_error(error, g_error_copy(cause));
        return;
    }
    g_autofree char *suggestion =
        mux_suggest_similar_words(typed, (const char *const *)names->pdata);
    g_auto(GStrv) cause_and_remedy = g_strsplit(cause->message, "\n", 2);
    mux_fail(error, MUX_ERROR_INPUT, "%s\nNo device has that name either. %s\n%s",
             cause_and_remedy[0], suggestion, cause_and_remedy[1]);
}

static void warn_of_unusual_address(MuxCall *call, const MuxDevice *device)
{
    MuxHost *host = call->host;
    const MuxChip *chip = device->chip;
    const uint8_t address = device->path.address;
    if (chip->address_note)
        mux_host_notify(host, "Note: %s", chip->address_note);
    if (chip->n_addresses && !mux_chip_has_address(chip, address))
        mux_host_notify(host, "Warning: 0x%02x is not a documented address of the %s", address,
                        chip->name);
    g_autoptr(MuxDevice) other = mux_call_find_other_chip_listed_at_path(call, device);
    if (other && !other->is_named)
        mux_host_notify(host, "Warning: 0x%02x was last %s as %s, not as %s", address,
                        mux_inventory_was_chip_added_by_a_write(host->inventory, &device->path)
                            ? "written"
                            : "added",
                        other->chip->id, chip->id);
}

static MuxDevice *find_by_name(const MuxCall *call, const char *name)
{
    for (size_t i = 0; i < call->devices->len; i++) {
        MuxDevice *device = call->devices->pdata[i];
        if (device->is_named && g_ascii_strcasecmp(device->name, name) == 0)
            return device;
    }
    return NULL;
}

/* Unref the result. */
static MuxDevice *find_by_chip(MuxCall *call, const char *text, const MuxSegment *via,
                               GError **error)
{
    const char *place;
    g_autoptr(GError) cause = NULL;
    const MuxChip *chip = mux_parse_chip_at_path(call->host->catalog, text, &place, &cause);
    if (!chip) {
        fail_with_device_names(call, text, cause, error);
        return NULL;
    }
    MuxPath path = { .via = *via };
    if (place && !parse_path(call, place, via, &path, error))
        return NULL;
    if (call->board->name) {
        const MuxBoardDevice *found =
            mux_board_find_chip(call->board, chip, &path.via, place ? path.address : -1, error);
        return found ? mux_device_ref(found->device) : NULL;
    }
    if (!place && !choose_address(call, chip, &path, error))
        return NULL;
    MuxDevice *device = mux_host_copy_known_device(call->host, chip, &path);
    warn_of_unusual_address(call, device);
    return device;
}

/* Unref the result. */
static MuxDevice *find_device(MuxCall *call, const char *text, const MuxSegment *via,
                              GError **error)
{
    MuxDevice *named = find_by_name(call, text);
    if (named && (!via->depth || mux_segment_equal(&named->path.via, via)))
        return mux_device_ref(named);
    /* The word can be both a device's name and a chip's id. If the named device is not behind the
     * requested channel, the word is taken as the chip's id. */
    if (!named || mux_chip_has_name(named->chip, text))
        return find_by_chip(call, text, via, error);
    g_autofree char *name = mux_device_describe(named);
    mux_fail(error, MUX_ERROR_INPUT,
             "The %s is not behind the channel that was given\n"
             "A device's name needs no --via.",
             name);
    return NULL;
}

/* Finds the device that `text` names, and reloads its description file. `reloaded` has the files
 * that this call has reloaded already. Unref the result. */
static MuxDevice *find_device_with_fresh_description(MuxCall *call, const char *text,
                                                     const MuxSegment *via, GHashTable *reloaded,
                                                     GError **error)
{
    MuxHost *host = call->host;
    g_autoptr(MuxDevice) found = find_device(call, text, via, error);
    if (!found || !mux_call_add_switches_to_its_devices(call, &found->path.via, error))
        return NULL;
    /* Load the description again. The holder may have run for a long time, and the user may have
     * edited the file since. */
    if (found->chip->path && g_hash_table_add(reloaded, found->chip->path))
        mux_catalog_reload(host->catalog, found->chip, NULL);
    MuxDevice *device = mux_host_copy_known_device(host, found->chip, &found->path);
    if (device->chip->channels)
        mux_inventory_add_unlisted_switch(host->inventory, device->chip, &device->path);
    return device;
}

/* Extends `via` by one "SWITCH:CHANNEL". */
static bool append_switch_channel_to_segment(MuxCall *call, const char *text, MuxSegment *via,
                                             GHashTable *reloaded, GError **error)
{
    const char *colon = strrchr(text, ':');
    if (!colon)
        return mux_fail(error, MUX_ERROR_INPUT,
                        "\"%.80s\" is not a channel of a bus switch\n"
                        "Write SWITCH:CHANNEL, as in %.80s:ch2.",
                        text, text);
    g_autofree char *name = g_strndup(text, (size_t)(colon - text));
    MuxPath path;
    const bool is_path = g_str_has_prefix(name, "0x") && parse_path(call, name, via, &path, NULL);
    if (is_path)
        return mux_path_get_segment_behind_channel(&path, colon + 1, via, error) &&
               mux_call_add_switches_to_its_devices(call, via, error);
    g_autoptr(MuxDevice) device =
        find_device_with_fresh_description(call, name, via, reloaded, error);
    if (!device || !mux_call_find_or_add_device(call, device, error))
        return false;
    const MuxChip *chip = device->chip;
    if (!chip->channels)
        return mux_fail(error, MUX_ERROR_INPUT,
                        "The %s is not a bus switch\n"
                        "To list the bus switches, run: muxctl chips bus switch",
                        chip->name);
    const MuxCrosspoint *channel = mux_route_parse_crosspoint(chip->channels, colon + 1, error);
    return channel &&
           mux_path_get_segment_behind_channel(&device->path, channel->input->id, via, error) &&
           mux_call_add_switches_to_its_devices(call, via, error);
}

static void add_switches_of_segment_to_reply(MuxCall *call, const MuxSegment *via)
{
    for (size_t level = 0; level < via->depth; level++) {
        const MuxPath path = mux_segment_get_switch(via, level);
        const MuxDevice *device = mux_devices_find(call->devices, &path);
        if (device)
            mux_call_add_device_to_reply(call, device);
    }
}

bool mux_handle_find_devices(MuxCall *call, GError **error)
{
    const MuxResolveRequest *request = &call->request->resolve;
    MuxReply *reply = call->reply;
    g_autoptr(GHashTable) reloaded = g_hash_table_new(g_str_hash, g_str_equal);
    g_auto(GStrv) hops = g_strsplit(request->via ? request->via : "", ",", -1);
    for (char **hop = hops; *hop; hop++)
        if (!append_switch_channel_to_segment(call, g_strstrip(*hop), &reply->via, reloaded, error))
            return false;
    size_t count = 0;
    for (; request->texts[count]; count++) {
        g_autoptr(MuxDevice) device = find_device_with_fresh_description(
            call, request->texts[count], &reply->via, reloaded, error);
        if (!device)
            return false;
        mux_call_add_device_to_reply(call, device);
    }
    for (size_t i = 0; i < count; i++) {
        const MuxDevice *device = reply->devices->pdata[i];
        add_switches_of_segment_to_reply(call, &device->path.via);
    }
    return true;
}
