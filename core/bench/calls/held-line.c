/* Remembers which bus switch channels were last selected. The error message about a line that is
 * held low names those channels. The known state cannot be used for this, because a fault during a
 * write makes the switch's state unknown. The channels are also saved in a file until the bus works
 * again, so that the next program can name them too. */
#include "bench/calls/held-line.h"

#include "chip/observe.h"
#include "chip/route.h"

#include <glib/gstdio.h>

/* The channels that one bus switch was last set to. The strings are value ids from
 * g_intern_string. */
typedef struct {
    MuxPath path;
    /* the channels that were on; NULL if all were off, or if they were never known */
    const char *known;
    /* the channels that a later write tried to select, if a bus fault interrupted that write; or
     * NULL */
    const char *cut;
} LastChannels;

static LastChannels *get_last_channels(const MuxCall *call, const MuxPath *path)
{
    LastChannels *last = g_hash_table_lookup(call->host->last_channels, path);
    if (!last) {
        last = g_new(LastChannels, 1);
        *last = (LastChannels){ .path = *path };
        g_hash_table_insert(call->host->last_channels, &last->path, last);
    }
    return last;
}

/* Free the result. */
static char *get_file_path(const MuxHost *host)
{
    return g_build_filename(host->folder, "held-line.ini", NULL);
}

static const char *read_id(GKeyFile *file, const char *group, const char *key)
{
    g_autofree char *id = g_key_file_get_string(file, group, key, NULL);
    return id && *id ? g_intern_string(id) : NULL;
}

/* Loads the channels that an earlier program stored for `device`, unless this program knows newer
 * ones. */
static void load_last_channels(const MuxCall *call, const MuxDevice *device, GKeyFile *file)
{
    g_autofree char *group = mux_path_format(&device->path);
    if (g_hash_table_contains(call->host->last_channels, &device->path))
        return;
    LastChannels *last = get_last_channels(call, &device->path);
    last->known = read_id(file, group, "known");
    last->cut = read_id(file, group, "cut");
}

static void store_last_channels(const LastChannels *last, GKeyFile *file)
{
    g_autofree char *group = mux_path_format(&last->path);
    g_key_file_set_string(file, group, "known", last->known ? last->known : "");
    g_key_file_set_string(file, group, "cut", last->cut ? last->cut : "");
}

void mux_call_record_that_lines_are_free(const MuxCall *call)
{
    MuxHost *host = call->host;
    if (host->lines_were_free || !host->folder)
        return;
    g_autofree char *path = get_file_path(host);
    g_unlink(path);
    host->lines_were_free = true;
}

/* Returns the name of the channels that `value` turns on. Returns NULL if it turns on none. */
static const char *get_name_of_selected_channels(const MuxField *channels, const MuxValue *value)
{
    return value && value != mux_route_get_off_setting(channels).value ? g_intern_string(value->id)
                                                                       : NULL;
}

void mux_call_record_active_channels(const MuxCall *call)
{
    for (size_t i = 0; i < call->devices->len; i++) {
        const MuxDevice *device = call->devices->pdata[i];
        const MuxField *channels = device->chip->channels;
        const MuxValue *value = channels ? mux_state_get_value(device->state, channels) : NULL;
        if (value)
            *get_last_channels(call, &device->path) =
                (LastChannels){ .path = device->path,
                                .known = get_name_of_selected_channels(channels, value) };
    }
}

void mux_call_record_interrupted_selection(const MuxCall *call, const GPtrArray *batch,
                                           const MuxSegment *via)
{
    for (size_t i = 0; i < batch->len; i++) {
        const MuxTxn *txn = batch->pdata[i];
        if (txn->outcome != MUX_OUTCOME_FAULT)
            continue;
        const MuxPath path = { .via = *via, .address = txn->messages[0].address };
        const MuxDevice *device = mux_devices_find(call->devices, &path);
        const MuxField *channels = device ? device->chip->channels : NULL;
        if (!channels || txn->messages[txn->n_messages - 1].read)
            continue;
        g_autoptr(MuxState) state = mux_state_copy(device->state);
        mux_observe_assuming_all_acks(state, path.address, txn, NULL, NULL);
        const char *cut =
            get_name_of_selected_channels(channels, mux_state_get_value(state, channels));
        LastChannels *last = get_last_channels(call, &path);
        /* Keep only the first interrupted write. After that fault a bus line stayed low, so no
         * later write can have reached the switch. */
        last->cut = last->cut ? last->cut : cut;
    }
}

/* Whether `device` may be connected to the adapter. The result is false only if a bus switch
 * channel on its path is known to be off. */
static bool may_be_connected_through_switches(const MuxCall *call, const MuxDevice *device)
{
    const MuxSegment *via = &device->path.via;
    for (size_t level = 0; level < via->depth; level++) {
        const MuxPath path = mux_segment_get_switch(via, level);
        const MuxDevice *above = mux_devices_find(call->devices, &path);
        const MuxField *channels = above ? above->chip->channels : NULL;
        const MuxCrosspoint *channel =
            channels ? mux_route_parse_crosspoint(channels, via->hops[level].channel, NULL) : NULL;
        if (channel && mux_crosspoint_is_on(channel, above->state) == MUX_NO)
            return false;
    }
    return !device->held_by;
}

static void describe_switch(const MuxDevice *device, const LastChannels *last, GString *out)
{
    g_autofree char *name = mux_device_describe(device);
    if (last->known)
        g_string_append_printf(out, "The %s last had %s selected. ", name, last->known);
    if (last->cut && last->cut != last->known)
        g_string_append_printf(out, "The fault appeared while %s of the %s was being selected. ",
                               last->cut, name);
}

/* Appends the last selected channels of the bus switches to the message. An error in reading the
 * file is ignored; the message is then only less detailed. */
static void describe_switches(const MuxCall *call, GString *out)
{
    g_autofree char *path = get_file_path(call->host);
    g_autoptr(GKeyFile) file = g_key_file_new();
    g_key_file_load_from_file(file, path, G_KEY_FILE_NONE, NULL);
    for (size_t i = 0; i < call->devices->len; i++) {
        const MuxDevice *device = call->devices->pdata[i];
        if (!device->chip->channels)
            continue;
        load_last_channels(call, device, file);
        const LastChannels *last = get_last_channels(call, &device->path);
        store_last_channels(last, file);
        if (may_be_connected_through_switches(call, device))
            describe_switch(device, last, out);
    }
    call->host->lines_were_free = false;
    if (out->len)
        g_key_file_save_to_file(file, path, NULL);
    else
        g_unlink(path);
}

void mux_call_explain_held_line(const MuxCall *call, char **message)
{
    if (!call->host->folder || !*message || !strstr(*message, MUX_WORDS_HELD_LOW))
        return;
    mux_call_record_active_channels(call);
    g_autoptr(GString) channels = g_string_new(NULL);
    describe_switches(call, channels);
    if (!channels->len)
        return;
    g_autofree char *old = *message;
    const int cause_length = (int)strcspn(old, "\n");
    *message =
        g_strdup_printf("%.*s\n"
                        "%sA line that is stuck low behind a selected channel blocks the whole "
                        "bus. To disconnect that channel, reset the switch or cycle its power.%s",
                        cause_length, old, channels->str, old + cause_length);
}
