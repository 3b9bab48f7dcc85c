#include "adapters.h"

#include "doctor.h"
#include "ftdi/controller.h"
#include "ftdi/hotplug.h"
#include "ftdi/sampler.h"
#include "i2c-dev.h"
#include "share/remote.h"
#include "share/server.h"
#include "sim/controls.h"
#include "sim/sim.h"

static void free_adapter(gpointer data)
{
    MuxAdapter *adapter = data;
    g_free(adapter->id);
    g_free(adapter->label);
    g_free(adapter->problem);
    g_free(adapter);
}

/* Adds an adapter to the list. The adapter becomes the owner of `id` and `label`. */
static MuxAdapter *add_adapter(GPtrArray *adapters, char *id, char *label, const GError *problem)
{
    MuxAdapter *adapter = g_new(MuxAdapter, 1);
    *adapter = (MuxAdapter){ .id = id,
                             .label = label,
                             .problem = problem ? g_strdup(problem->message) : NULL };
    g_ptr_array_add(adapters, adapter);
    return adapter;
}

static void add_ftdi_adapters(GPtrArray *adapters, libusb_context *usb)
{
    g_autoptr(GArray) devices = mux_ftdi_find_devices(usb);
    uint8_t port;
    const MuxFtdiDevice *automatic = mux_ftdi_choose(devices, "ftdi", &port, NULL);
    for (guint i = 0; i < devices->len; i++) {
        const MuxFtdiDevice *device = &g_array_index(devices, MuxFtdiDevice, i);
        g_autoptr(GError) problem = NULL;
        mux_ftdi_check_device_is_usable(device, &problem);
        const uint8_t n_rows = MAX(device->model->n_ports, 1);
        for (port = 0; port < n_rows; port++)
            add_adapter(adapters, mux_ftdi_format_id(device, port),
                        mux_ftdi_format_label(device, port), problem)
                ->automatic = device == automatic;
    }
}

static GPtrArray *list_adapters(void)
{
    GPtrArray *adapters = g_ptr_array_new_with_free_func(free_adapter);
    libusb_context *usb;
    if (libusb_init(&usb) == LIBUSB_SUCCESS) {
        add_ftdi_adapters(adapters, usb);
        libusb_exit(usb);
    }
    g_auto(GStrv) paths = mux_i2c_dev_list();
    for (char **path = paths; *path; path++) {
        g_autoptr(GError) problem = NULL;
        mux_i2c_dev_check_access(*path, &problem);
        add_adapter(adapters, g_strdup(*path), mux_i2c_dev_format_label(*path), problem);
    }
    add_adapter(adapters, g_strdup(MUX_ADAPTER_SIMULATOR), g_strdup(MUX_SIM_LABEL), NULL);
    return adapters;
}

static bool is_sim(const char *adapter)
{
    return g_ascii_strcasecmp(adapter, MUX_ADAPTER_SIMULATOR) == 0;
}

bool mux_adapter_check_name(const char *adapter, GError **error)
{
    if (mux_ftdi_is_adapter(adapter))
        return mux_ftdi_check_name(adapter, error);
    if (is_sim(adapter) || mux_i2c_dev_is_adapter(adapter))
        return true;
    return mux_fail(error, MUX_ERROR_INPUT,
                    "\"%s\" is not an adapter\n"
                    "Write sim, ftdi, ftdi:SERIAL, ftdi:usb-1-2 or /dev/i2c-N; muxctl adapters "
                    "lists the connected adapters.",
                    adapter);
}

static bool identify_ftdi(const char *adapter, char **id, char **label, GError **error)
{
    libusb_context *usb;
    if (libusb_init(&usb) != LIBUSB_SUCCESS)
        usb = NULL;
    GArray *devices = mux_ftdi_find_devices(usb);
    uint8_t port;
    const MuxFtdiDevice *device = mux_ftdi_choose(devices, adapter, &port, error);
    *id = device ? mux_ftdi_format_id(device, port) : NULL;
    *label = device ? mux_ftdi_format_label(device, port) : NULL;
    g_array_unref(devices);
    if (usb)
        libusb_exit(usb);
    return *id != NULL;
}

static bool identify_adapter(const char *adapter, char **id, char **label, GError **error)
{
    if (!mux_adapter_check_name(adapter, error))
        return false;
    if (mux_ftdi_is_adapter(adapter))
        return identify_ftdi(adapter, id, label, error);
    *id = g_strdup(is_sim(adapter) ? MUX_ADAPTER_SIMULATOR : adapter);
    *label = is_sim(adapter) ? g_strdup(MUX_SIM_LABEL) : mux_i2c_dev_format_label(adapter);
    return true;
}

static MuxSimulator *open_simulator(const char *adapter, MuxCatalog *catalog)
{
    return is_sim(adapter) ? mux_sim_open_controls(catalog) : NULL;
}

static MuxBus *open_adapter(const char *adapter, MuxCatalog *catalog, GError **error)
{
    if (!mux_adapter_check_name(adapter, error))
        return NULL;
    if (is_sim(adapter))
        return mux_sim_open(catalog, error);
    if (mux_i2c_dev_is_adapter(adapter))
        return mux_i2c_dev_open(adapter, error);
    MuxLink *link = mux_link_open(adapter, error);
    MuxEngine *engine = link ? mux_engine_new(link, error) : NULL;
    return engine ? mux_controller_new(engine) : NULL;
}

static GPtrArray *examine_adapter(const char *adapter, MuxCatalog *catalog, MuxPinsInUse pins)
{
    return mux_doctor_examine(mux_get_transport_functions(), adapter, catalog, pins);
}

static char *describe_libraries(void)
{
    const struct libusb_version *usb = libusb_get_version();
    return g_strdup_printf("libftdi %s, libusb %u.%u.%u", ftdi_get_library_version().version_str,
                           usb->major, usb->minor, usb->micro);
}

static bool listen_on_adapter(const char *adapter, MuxSampleFunc func, void *data,
                              GCancellable *cancellable, GError **error)
{
    if (mux_ftdi_is_adapter(adapter))
        return mux_sampler_listen(adapter, func, data, cancellable, error);
    return mux_adapter_check_name(adapter, error) &&
           mux_fail(error, MUX_ERROR_INPUT,
                    "%s cannot listen to the wires\n"
                    "Only an FTDI adapter can listen: choose one (-a ftdi).",
                    is_sim(adapter) ? "The simulator" : adapter);
}

static MuxServer *start_server(MuxBench *bench, GError **error)
{
    return mux_server_new(bench, mux_get_transport_functions(), error);
}

const MuxTransport *mux_get_transport_functions(void)
{
    static const MuxTransport transport = {
        .list = list_adapters,
        .identify = identify_adapter,
        .open = open_adapter,
        .doctor = examine_adapter,
        .describe_libraries = describe_libraries,
        .listen = listen_on_adapter,
        .watch = mux_hotplug_watch,
        .join = mux_remote_join,
        .serve = start_server,
        .stop_serving = mux_server_end,
        .open_simulator = open_simulator,
    };
    return &transport;
}
