#include "i2c/path.h"

#include "base/words.h"

bool mux_segment_contains(const MuxSegment *outer, const MuxSegment *inner)
{
    bool contains = outer->depth <= inner->depth;
    for (size_t i = 0; i < outer->depth; i++) {
        if (!contains)
            break;
        contains = outer->hops[i].address == inner->hops[i].address &&
                   outer->hops[i].channel == inner->hops[i].channel;
    }
    return contains;
}

bool mux_segment_equal(const MuxSegment *a, const MuxSegment *b)
{
    return a->depth == b->depth && mux_segment_contains(a, b);
}

bool mux_path_equal(const MuxPath *a, const MuxPath *b)
{
    return a->address == b->address && mux_segment_equal(&a->via, &b->via);
}

bool mux_path_is_behind(const MuxPath *path, const MuxPath *bus_switch)
{
    const size_t level = bus_switch->via.depth;
    return path->via.depth > level && mux_segment_contains(&bus_switch->via, &path->via) &&
           path->via.hops[level].address == bus_switch->address;
}

static guint hash_path(const void *key)
{
    const MuxPath *path = key;
    guint hash = path->address;
    for (size_t i = 0; i < path->via.depth; i++)
        hash = hash * 131 + path->via.hops[i].address + g_direct_hash(path->via.hops[i].channel);
    return hash;
}

static gboolean are_equal_paths(const void *a, const void *b)
{
    return mux_path_equal(a, b);
}

GHashTable *mux_path_table_new(GDestroyNotify free_value)
{
    return g_hash_table_new_full(hash_path, are_equal_paths, NULL, free_value);
}

bool mux_paths_collide(const MuxPath *a, const MuxPath *b)
{
    return a->address == b->address &&
           (mux_segment_contains(&a->via, &b->via) || mux_segment_contains(&b->via, &a->via));
}

static MuxHop get_hop_at_level(const MuxPath *path, size_t level)
{
    return level < path->via.depth ? path->via.hops[level]
                                   : (MuxHop){ .address = path->address, .channel = "" };
}

int mux_path_compare(const MuxPath *a, const MuxPath *b)
{
    int order = 0;
    for (size_t i = 0; i <= MIN(a->via.depth, b->via.depth); i++) {
        const MuxHop x = get_hop_at_level(a, i), y = get_hop_at_level(b, i);
        order = x.address != y.address ? x.address - y.address : strverscmp(x.channel, y.channel);
        if (order)
            break;
    }
    return order;
}

MuxPath mux_segment_get_switch(const MuxSegment *segment, size_t level)
{
    MuxPath path = { .via.depth = (uint8_t)level, .address = segment->hops[level].address };
    memcpy(path.via.hops, segment->hops, level * sizeof(MuxHop));
    return path;
}

bool mux_path_get_segment_behind_channel(const MuxPath *path, const char *channel,
                                         MuxSegment *segment, GError **error)
{
    if (path->via.depth == MUX_MAX_DEPTH)
        return mux_fail(error, MUX_ERROR_INPUT,
                        "bus switches can be nested %d deep at most\nWire the adapter closer to "
                        "the chip.",
                        MUX_MAX_DEPTH);
    const MuxHop hop = { .address = path->address, .channel = g_intern_string(channel) };
    *segment = path->via;
    segment->hops[segment->depth++] = hop;
    return true;
}

char *mux_path_format(const MuxPath *path)
{
    GString *text = g_string_new(NULL);
    for (size_t i = 0; i < path->via.depth; i++)
        g_string_append_printf(text, "0x%02x:%s:", path->via.hops[i].address,
                               path->via.hops[i].channel);
    g_string_append_printf(text, "0x%02x", path->address);
    return g_string_free(text, FALSE);
}

bool mux_path_parse(const char *text, MuxPath *path, GError **error)
{
    *path = (MuxPath){ 0 };
    g_auto(GStrv) words = g_strsplit(text, ":", -1);
    for (char **word = words; word[0]; word += 2) {
        if (!mux_parse_address(word[0], &path->address, error))
            return false;
        if (!word[1])
            return true;
        g_autofree char *channel = mux_id_normalize(word[1]);
        if (!*channel || channel[strspn(channel, G_CSET_a_2_z G_CSET_DIGITS "_.")])
            break;
        if (!mux_path_get_segment_behind_channel(path, channel, &path->via, error))
            return false;
    }
    return mux_fail(error, MUX_ERROR_INPUT,
                    "\"%.60s\" is not an address\nWrite 0x4a, or behind a bus switch "
                    "SWITCH:CHANNEL:ADDRESS, as in 0x70:ch2:0x4a.",
                    text);
}
