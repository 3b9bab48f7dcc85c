/* Where a preset's devices go: their addresses, and their places on a bench. */
#include "preset/internal.h"

#include "base/words.h"

#include <string.h>

uint8_t mux_preset_get_address(const MuxPresetDevice *device)
{
    return device->address >= 0 ? (uint8_t)device->address : device->chip->addresses[0];
}

bool mux_preset_check_address(const MuxPreset *preset, size_t index, GError **error)
{
    const MuxPresetDevice *device = preset->devices->pdata[index];
    uint8_t address = mux_preset_get_address(device);
    for (size_t i = 0; i < index; i++) {
        const MuxPresetDevice *other = preset->devices->pdata[i];
        if (mux_preset_get_address(other) == address)
            return mux_fail(error, MUX_ERROR_INPUT,
                            "two chips are at 0x%02x: %s and %s\nGive each an address of its own.",
                            address, other->chip->id, device->chip->id);
    }
    return true;
}

MuxPresetDevice *mux_preset_find_device(const MuxPreset *preset, const char *which, GError **error)
{
    uint8_t address;
    bool by_address = mux_parse_address(which, &address, NULL);
    g_autoptr(GString) all = g_string_new(NULL);
    MuxPresetDevice *found = NULL;
    size_t count = 0;
    for (size_t i = 0; i < preset->devices->len; i++) {
        MuxPresetDevice *device = preset->devices->pdata[i];
        g_string_append_printf(all, "%s%s at 0x%02x", i ? ", " : "", device->chip->id,
                               mux_preset_get_address(device));
        if (g_ascii_strcasecmp(which, device->chip->id) == 0 ||
            (by_address && address == mux_preset_get_address(device))) {
            found = device;
            count++;
        }
    }
    if (count == 1)
        return found;
    mux_fail(error, MUX_ERROR_INPUT,
             "'%s' is %s of the preset's chips\nName one by its address: %s.", which,
             count ? "more than one" : "none", all->str);
    return NULL;
}

static bool parse_aim(const MuxPreset *preset, const char *aim, int *addresses, GError **error)
{
    const char *mark = strpbrk(aim, "@=");
    unsigned index = 0;
    if (mark) {
        g_autofree char *which = g_strndup(aim, (size_t)(mark - aim));
        const MuxPresetDevice *device = mux_preset_find_device(preset, which, error);
        if (!device)
            return false;
        g_ptr_array_find(preset->devices, device, &index);
    } else if (preset->devices->len != 1) {
        return mux_fail(error, MUX_ERROR_INPUT,
                        "the preset has %u chips, and '%s' does not say which to move\n"
                        "Write CHIP@%s, or OLD=%s with its address in the preset.",
                        preset->devices->len, aim, aim, aim);
    }
    if (addresses[index] >= 0)
        return mux_fail(error, MUX_ERROR_INPUT,
                        "'%s' gives a chip a second address\nKeep the one you mean.", aim);
    uint8_t address;
    if (!mux_parse_address(mark ? mark + 1 : aim, &address, error))
        return false;
    addresses[index] = address;
    return true;
}

bool mux_preset_aim(MuxPreset *preset, const char *const *aims, GError **error)
{
    size_t count = preset->devices->len;
    g_autofree int *addresses = g_new(int, count);
    for (size_t i = 0; i < count; i++)
        addresses[i] = -1;
    /* All are read before any moves, so that two chips can swap. */
    for (; aims && *aims; aims++)
        if (!parse_aim(preset, *aims, addresses, error))
            return false;

    g_autoptr(MuxPreset) moved = mux_preset_copy(preset);
    for (size_t i = 0; i < count; i++) {
        MuxPresetDevice *device = moved->devices->pdata[i];
        if (addresses[i] >= 0)
            device->address = addresses[i];
        if (!mux_preset_check_address(moved, i, error))
            return false;
    }
    for (size_t i = 0; i < count; i++) {
        MuxPresetDevice *device = preset->devices->pdata[i];
        const MuxPresetDevice *result = moved->devices->pdata[i];
        device->address = result->address;
    }
    return true;
}

static bool is_claimed(const MuxPreset *preset, uint8_t address)
{
    for (size_t i = 0; i < preset->devices->len; i++) {
        const MuxPresetDevice *device = preset->devices->pdata[i];
        if (device->address == address)
            return true;
    }
    return false;
}

/* -1 leaves the choice to the bench. */
static int choose_address(const MuxPreset *preset, const MuxPresetDevice *device,
                          const MuxBench *bench)
{
    if (device->address >= 0)
        return device->address;
    const GPtrArray *present = mux_bench_get_devices(bench);
    int chosen = -1;
    for (size_t i = 0; i < present->len; i++) {
        const MuxDevice *other = present->pdata[i];
        if (strcmp(other->chip->id, device->chip->id) == 0 && !is_claimed(preset, other->address) &&
            (chosen < 0 || other->address == mux_preset_get_address(device)))
            chosen = other->address;
    }
    /* The file was checked with first addresses; the bench's choice could be another's. */
    return chosen < 0 && preset->devices->len > 1 ? mux_preset_get_address(device) : chosen;
}

GArray *mux_preset_join(const MuxPreset *preset, MuxBench *bench, bool merge, GError **error)
{
    const GPtrArray *present = mux_bench_get_devices(bench);
    const unsigned before = present->len;
    g_autoptr(GArray) changes = g_array_new(FALSE, TRUE, sizeof(MuxChange));
    for (size_t i = 0; i < preset->devices->len; i++) {
        const MuxPresetDevice *device = preset->devices->pdata[i];
        const MuxDevice *joined =
            mux_bench_add(bench, device->chip, choose_address(preset, device, bench), error);
        if (!joined) {
            while (present->len > before) {
                const MuxDevice *added = present->pdata[present->len - 1];
                mux_bench_remove(bench, added->address);
            }
            return NULL;
        }
        MuxChange change = { .address = joined->address };
        mux_preset_get_wanted(device, merge, &change.wanted);
        g_array_append_val(changes, change);
    }
    return g_steal_pointer(&changes);
}
