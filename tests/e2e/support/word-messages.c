/* Prints each argument as the window would show it, each followed by a zero byte. The bench has a
 * MAX4397 whose encoder input is named "Player", and an MM1630. */
#include "model/wording.h"

#include <stdio.h>

static MuxDevice *add_device(GPtrArray *devices, MuxCatalog *catalog, const char *id)
{
    const MuxChip *chip = mux_catalog_find(catalog, id, NULL);
    MuxDevice *device = mux_device_new(NULL, chip, &(MuxPath){ .address = chip->addresses[0] });
    g_ptr_array_add(devices, device);
    return device;
}

int main(int argc, char **argv)
{
    g_autoptr(MuxCatalog) catalog = mux_catalog_load();
    g_autoptr(GPtrArray) devices = mux_devices_new();
    const MuxDevice *named = add_device(devices, catalog, "max4397");
    g_hash_table_insert(named->labels, g_strdup("enc"), g_strdup("Player"));
    add_device(devices, catalog, "mm1630");
    for (int i = 1; i < argc; i++) {
        g_autofree char *text = mux_reword_message_for_window(argv[i], devices);
        printf("%s%c", text, '\0');
    }
    return 0;
}
