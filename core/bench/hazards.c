#include "bench/hazards.h"

#include "bench/track.h"
#include "chip/explain.h"

static void free_hazard(void *data)
{
    g_autofree MuxHazard *hazard = data;
    mux_device_unref(hazard->device);
    g_free(hazard->text);
}

/* Adds a hazard, which takes ownership of `text`. */
static void add_hazard(GPtrArray *hazards, MuxHazardKind kind, MuxDevice *device, char *text)
{
    MuxHazard *hazard = g_new(MuxHazard, 1);
    hazard->kind = kind;
    hazard->device = mux_device_ref(device);
    hazard->text = text;
    g_ptr_array_add(hazards, hazard);
}

/* Adds the hazard that one write reaches several chips. `reached` (a list of MuxDevice) has those
 * chips; there are at least two. */
static void add_same_address_hazard(GPtrArray *hazards, const GPtrArray *reached,
                                    const MuxSegment *via, bool is_sure)
{
    GString *text = g_string_new(NULL);
    MuxDevice *unintended = reached->pdata[0];
    for (guint i = 0; i < reached->len; i++) {
        MuxDevice *device = reached->pdata[i];
        g_autofree char *name = mux_device_describe(device);
        const char *joint = i + 1 < reached->len ? ", " : " and ";
        g_string_append_printf(text, "%sthe %s", i ? joint : "", name);
        if (!mux_segment_contains(&device->path.via, via))
            unintended = device;
    }
    g_string_append_printf(text, " %s%s take this write, because their channels %s on together",
                           is_sure ? "" : "may ", reached->len == 2 ? "both" : "all",
                           is_sure ? "are" : "may be");
    add_hazard(hazards, MUX_HAZARD_SAME_ADDRESS, unintended, g_string_free(text, FALSE));
}

static void add_hazards_for_address(GPtrArray *hazards, const GPtrArray *devices,
                                    const MuxSegment *via, const MuxTxn *txn, uint8_t address)
{
    g_autoptr(GPtrArray) reached = g_ptr_array_new();
    bool is_sure = true;
    for (guint i = 0; i < devices->len; i++) {
        MuxDevice *device = devices->pdata[i];
        if (device->path.address != address)
            continue;
        const MuxAnswer joined = mux_segment_contains(&device->path.via, via)
                                     ? MUX_YES
                                     : mux_track_is_segment_connected(devices, &device->path.via);
        if (joined == MUX_NO)
            continue;
        is_sure = is_sure && joined == MUX_YES;
        g_ptr_array_add(reached, device);
        char *why = mux_explain_prohibited(device->state, address, txn);
        if (why)
            add_hazard(hazards, MUX_HAZARD_PROHIBITED, device, why);
    }
    if (reached->len > 1)
        add_same_address_hazard(hazards, reached, via, is_sure);
}

GPtrArray *mux_hazards_list(const GPtrArray *devices, const MuxSegment *via, const MuxTxn *txn)
{
    static const MuxSegment root;
    GPtrArray *hazards = g_ptr_array_new_with_free_func(free_hazard);
    g_return_val_if_fail(devices && txn, hazards);
    bool checked[MUX_N_ADDRESSES] = { false };
    for (size_t m = 0; m < txn->n_messages; m++) {
        const MuxMessage *message = &txn->messages[m];
        const uint8_t address = message->address % MUX_N_ADDRESSES;
        const bool writes = !message->headless && !message->read && message->length;
        if (!writes || checked[address])
            continue;
        checked[address] = true;
        add_hazards_for_address(hazards, devices, via ? via : &root, txn, address);
    }
    return hazards;
}
