#include "ftdi/device.h"

#define PREFIX "ftdi"
#define NO_PORT UINT8_MAX

/* The supported FTDI chips. FTDI documents the open-drain command only for the FT232H. */
static const MuxFtdiModel models[] = {
    { .release = 0x0900, .name = "FT232H", .n_ports = 1, .open_drain = true, .has_c_pins = true },
    { .release = 0x0700, .name = "FT2232H", .n_ports = 2, .has_c_pins = true },
    { .release = 0x0800, .name = "FT4232H", .n_ports = 2 },
    { .release = 0x2800, .name = "FT2233HP", .n_ports = 2, .has_c_pins = true },
    { .release = 0x2900, .name = "FT4233HP", .n_ports = 2 },
    { .release = 0x3000, .name = "FT2232HP", .n_ports = 2, .has_c_pins = true },
    { .release = 0x3100, .name = "FT4232HP", .n_ports = 2 },
    { .release = 0x3200, .name = "FT233HP", .n_ports = 1, .has_c_pins = true },
    { .release = 0x3300, .name = "FT232HP", .n_ports = 1, .has_c_pins = true },
    { .release = 0x3600, .name = "FT4232HA", .n_ports = 2 },
    { .release = 0x0600, .name = "FT232R" },
    { .release = 0x0500, .name = "FT2232D" },
    { .release = 0x1000, .name = "FT-X" },
};

/* FTDI's standard USB product ids. An FTDI chip with any other id is built into some other
 * instrument, and is left alone. */
static const uint16_t products[] = { 0x6001, 0x6010, 0x6011, 0x6014, 0x6015, 0x6040,
                                     0x6041, 0x6042, 0x6043, 0x6044, 0x6045, 0x6048 };

const MuxFtdiModel *mux_ftdi_find_model(uint16_t release)
{
    static const MuxFtdiModel other = { .name = "FTDI chip" };
    for (size_t i = 0; i < G_N_ELEMENTS(models); i++)
        if (models[i].release == release)
            return &models[i];
    return &other;
}

static bool is_ftdi(const struct libusb_device_descriptor *descriptor)
{
    for (size_t i = 0; i < G_N_ELEMENTS(products); i++)
        if (descriptor->idVendor == MUX_FTDI_VENDOR && descriptor->idProduct == products[i])
            return true;
    return false;
}

static void read_usb_location(MuxFtdiDevice *device)
{
    uint8_t ports[7];
    const int depth = libusb_get_port_numbers(device->usb, ports, sizeof ports);
    g_autoptr(GString) place = g_string_new(NULL);
    g_string_printf(place, "usb-%u", libusb_get_bus_number(device->usb));
    for (int i = 0; i < depth; i++)
        g_string_append_printf(place, "%c%u", i ? '.' : '-', ports[i]);
    g_strlcpy(device->place, place->str, sizeof device->place);
}

static void read_serial(MuxFtdiDevice *device, uint8_t index)
{
    libusb_device_handle *handle;
    const int result = libusb_open(device->usb, &handle);
    device->denied = result == LIBUSB_ERROR_ACCESS;
    if (result != LIBUSB_SUCCESS)
        return;
    unsigned char text[sizeof device->serial];
    const int length =
        index ? libusb_get_string_descriptor_ascii(handle, index, text, sizeof text - 1) : 0;
    /* Unusual characters are replaced, because the serial number becomes part of an id that is
     * typed in shells and used in file names. */
    for (int i = 0; i < length; i++)
        device->serial[i] = (char)(g_ascii_isalnum(text[i]) || text[i] == '-' ? text[i] : '_');
    libusb_close(handle);
}

static void free_device_members(gpointer data)
{
    libusb_unref_device(((MuxFtdiDevice *)data)->usb);
}

static int compare_usb_locations(gconstpointer a, gconstpointer b)
{
    return strcmp(((const MuxFtdiDevice *)a)->place, ((const MuxFtdiDevice *)b)->place);
}

GArray *mux_ftdi_find_devices(libusb_context *usb)
{
    GArray *devices = g_array_new(FALSE, FALSE, sizeof(MuxFtdiDevice));
    g_array_set_clear_func(devices, free_device_members);
    libusb_device **list;
    if (!usb || libusb_get_device_list(usb, &list) < 0)
        return devices;
    for (libusb_device **each = list; *each; each++) {
        struct libusb_device_descriptor descriptor;
        if (libusb_get_device_descriptor(*each, &descriptor) < 0 || !is_ftdi(&descriptor))
            continue;
        MuxFtdiDevice device = {
            .usb = libusb_ref_device(*each),
            .model = mux_ftdi_find_model(descriptor.bcdDevice),
        };
        read_usb_location(&device);
        read_serial(&device, descriptor.iSerialNumber);
        for (guint i = 0; i < devices->len; i++) {
            MuxFtdiDevice *other = &g_array_index(devices, MuxFtdiDevice, i);
            if (g_ascii_strcasecmp(other->serial, device.serial) == 0)
                other->serial_is_shared = device.serial_is_shared = true;
        }
        g_array_append_val(devices, device);
    }
    libusb_free_device_list(list, TRUE);
    g_array_sort(devices, compare_usb_locations);
    return devices;
}

static const char *get_name(const MuxFtdiDevice *device)
{
    return device->serial[0] && !device->serial_is_shared ? device->serial : device->place;
}

char *mux_ftdi_format_id(const MuxFtdiDevice *device, uint8_t port)
{
    return g_strconcat(PREFIX ":", get_name(device), port ? "/B" : NULL, NULL);
}

char *mux_ftdi_format_label(const MuxFtdiDevice *device, uint8_t port)
{
    const char *suffix = port ? " port B" : " port A";
    return g_strconcat(device->model->name, " ", get_name(device),
                       device->model->n_ports > 1 ? suffix : NULL, NULL);
}

bool mux_ftdi_check_device_is_usable(const MuxFtdiDevice *device, GError **error)
{
    if (device->model->n_ports == 0)
        return mux_fail(error, MUX_ERROR_ADAPTER,
                        "The %s %s cannot do I²C: it has no high-speed MPSSE engine\n"
                        "Use an FT232H, an FT2232H or an FT4232H.",
                        device->model->name, get_name(device));
    if (device->denied)
        return mux_fail(error, MUX_ERROR_ADAPTER,
                        "No permission to open the %s at %s\n"
                        "Install the udev rule: copy packaging/60-muxbench.rules to "
                        "/etc/udev/rules.d (the package brings its own), run 'sudo udevadm control "
                        "--reload', and plug the adapter in again.",
                        device->model->name, device->place);
    return true;
}

bool mux_ftdi_is_adapter(const char *adapter)
{
    return g_ascii_strncasecmp(adapter, PREFIX, strlen(PREFIX)) == 0 &&
           strchr(":/", adapter[strlen(PREFIX)]);
}

/* Parses an adapter name such as "ftdi:SERIAL/B". `*name` receives the part after the colon, or
 * NULL. `*port` receives the port's index, or NO_PORT. */
static bool parse_adapter(const char *adapter, char **name, uint8_t *port, GError **error)
{
    const char *rest = adapter + strlen(PREFIX), *slash = rest + strcspn(rest, "/");
    *name = *rest == ':' ? g_strndup(rest + 1, slash - rest - 1) : NULL;
    *port = *slash ? (uint8_t)(g_ascii_toupper(slash[1]) - 'A') : NO_PORT;
    const bool has_empty_name = *name && !**name;
    const bool has_bad_port = *slash && (*port > 1 || slash[2]);
    if (has_empty_name || has_bad_port)
        return mux_fail(
            error, MUX_ERROR_INPUT,
            "\"%s\" is not an adapter\nWrite ftdi, ftdi:SERIAL or ftdi:usb-1-2, with /B "
            "for a second port; only ports A and B can do I²C.",
            adapter);
    return true;
}

bool mux_ftdi_check_name(const char *adapter, GError **error)
{
    g_autofree char *name = NULL;
    uint8_t port;
    return parse_adapter(adapter, &name, &port, error);
}

/* Whether the device matches the adapter name that the user typed. The plain name "ftdi" matches
 * only an FT232H. Other FTDI chips are often serial consoles or JTAG probes, so the user must
 * choose them by serial number or port. */
static bool device_matches_name(const MuxFtdiDevice *device, const char *name, uint8_t port)
{
    if (name)
        return g_ascii_strcasecmp(name, device->serial) == 0 ||
               g_ascii_strcasecmp(name, device->place) == 0;
    return port == NO_PORT ? device->model->open_drain : port < device->model->n_ports;
}

/* Returns the devices that can do I²C, as "ftdi:A (FT232H), ftdi:B (FT2232H)". */
static char *list_i2c_adapters(const GArray *devices)
{
    GString *list = g_string_new(NULL);
    for (guint i = 0; i < devices->len; i++) {
        const MuxFtdiDevice *device = &g_array_index(devices, MuxFtdiDevice, i);
        if (device->model->n_ports)
            g_string_append_printf(list, "%s" PREFIX ":%s (%s)", list->len ? ", " : "",
                                   get_name(device), device->model->name);
    }
    return g_string_free(list, FALSE);
}

static bool fail_no_match(const GArray *devices, const char *adapter, bool named, GError **error)
{
    g_autofree char *usable = list_i2c_adapters(devices);
    for (guint i = 0; i < devices->len; i++) {
        const MuxFtdiDevice *device = &g_array_index(devices, MuxFtdiDevice, i);
        /* muxbench cannot read the serial number of a device that it may not open. That device may
         * be the adapter that the user named, so report the permission error and not "not plugged
         * in". */
        const bool suspect = device->model->n_ports ? named && device->denied : !named && !*usable;
        if (suspect && !mux_ftdi_check_device_is_usable(device, error))
            return false;
    }
    if (*usable && named)
        return mux_fail(error, MUX_ERROR_NO_ADAPTER,
                        "The adapter %s is not plugged in\nPlug it in, or choose from %s.", adapter,
                        usable);
    if (*usable)
        return mux_fail(
            error, MUX_ERROR_NO_ADAPTER,
            "No %s is plugged in, and muxbench uses another FTDI chip only if you name it\n"
            "If one of these chips is wired for I²C, name it as the adapter (-a): %s.",
            strchr(adapter, '/') ? "adapter with a port B" : "FT232H", usable);
    return mux_fail(error, MUX_ERROR_NO_ADAPTER,
                    "No FTDI adapter%s%s is plugged in\nPlug in an FT232H, with a USB cable that "
                    "carries data; or use the simulator (-a sim).",
                    named ? " " : "", named ? adapter : "");
}

static bool check_chosen_adapter(const GArray *devices, const MuxFtdiDevice *device,
                                 size_t n_matches, uint8_t port, GError **error)
{
    if (n_matches > 1) {
        g_autofree char *usable = list_i2c_adapters(devices);
        return mux_fail(error, MUX_ERROR_ADAPTER,
                        "Several adapters are plugged in\n"
                        "Name one of them as the adapter (-a): %s.",
                        usable);
    }
    if (!mux_ftdi_check_device_is_usable(device, error))
        return false;
    if (port >= device->model->n_ports)
        return mux_fail(error, MUX_ERROR_ADAPTER, "The %s %s has no port B\nLeave out the /B.",
                        device->model->name, get_name(device));
    return true;
}

const MuxFtdiDevice *mux_ftdi_choose(const GArray *devices, const char *adapter, uint8_t *port,
                                     GError **error)
{
    g_autofree char *name = NULL;
    if (!parse_adapter(adapter, &name, port, error))
        return NULL;
    const MuxFtdiDevice *chosen = NULL;
    size_t n_matches = 0;
    for (guint i = 0; i < devices->len; i++) {
        const MuxFtdiDevice *device = &g_array_index(devices, MuxFtdiDevice, i);
        if (device_matches_name(device, name, *port)) {
            chosen = device;
            n_matches++;
        }
    }
    if (n_matches == 0) {
        fail_no_match(devices, adapter, name != NULL, error);
        return NULL;
    }
    if (*port == NO_PORT)
        *port = 0;
    return check_chosen_adapter(devices, chosen, n_matches, *port, error) ? chosen : NULL;
}
