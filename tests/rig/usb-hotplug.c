/* libusb's hotplug callbacks. */
#include "usb.h"

#define MAX_WATCHERS 16

typedef struct {
    libusb_hotplug_callback_fn call;
    void *data;
    int events, vendor, product;
} Watcher;

static Watcher watchers[MAX_WATCHERS];

static void tell(int i, libusb_hotplug_event event)
{
    bool matches = (watchers[i].vendor < 0 || watchers[i].vendor == FTDI_VENDOR) &&
                   (watchers[i].product < 0 || watchers[i].product == chip_model()->pid);
    if (watchers[i].call && watchers[i].events & event && matches &&
        watchers[i].call(&port.context, devices, event, watchers[i].data))
        watchers[i].call = NULL;
}

bool announce(void)
{
    LOCKED;
    if (plugged() == port.announced)
        return false;
    port.announced = port.present;
    for (int i = 0; i < MAX_WATCHERS; i++)
        tell(i,
             port.present ? LIBUSB_HOTPLUG_EVENT_DEVICE_ARRIVED : LIBUSB_HOTPLUG_EVENT_DEVICE_LEFT);
    return true;
}

int libusb_hotplug_register_callback(libusb_context *ctx, int events, int flags, int vendor_id,
                                     int product_id, int dev_class,
                                     libusb_hotplug_callback_fn cb_fn, void *user_data,
                                     int *callback_handle)
{
    LOCKED;
    for (int i = 0; i < MAX_WATCHERS; i++) {
        if (watchers[i].call)
            continue;
        watchers[i] = (Watcher){ cb_fn, user_data, events, vendor_id, product_id };
        if (callback_handle)
            *callback_handle = i + 1;
        if (flags & LIBUSB_HOTPLUG_ENUMERATE && plugged())
            tell(i, LIBUSB_HOTPLUG_EVENT_DEVICE_ARRIVED);
        return 0;
    }
    return LIBUSB_ERROR_NO_MEM;
}

void libusb_hotplug_deregister_callback(libusb_context *ctx, int callback_handle)
{
    LOCKED;
    if (callback_handle >= 1 && callback_handle <= MAX_WATCHERS)
        watchers[callback_handle - 1].call = NULL;
    libusb_interrupt_event_handler(ctx);
}
