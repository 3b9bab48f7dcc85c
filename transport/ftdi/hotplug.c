#include "ftdi/hotplug.h"

#include "ftdi/device.h"

#define LONGEST_SLEEP_S 3600
#define POLL_MS 200

typedef struct {
    libusb_context *usb;
    int woken;
} Watch;

/* libusb calls this when a device is plugged in or unplugged. Few libusb calls are allowed here, so
 * it only sets a flag. The event loop then calls `changed`. */
static int LIBUSB_CALL on_hotplug(libusb_context *usb, libusb_device *device,
                                  libusb_hotplug_event event, void *data)
{
    g_atomic_int_set(&((Watch *)data)->woken, TRUE);
    return 0;
}

static void on_cancelled(GCancellable *cancellable, gpointer data)
{
    Watch *watch = data;
    g_atomic_int_set(&watch->woken, TRUE);
    libusb_interrupt_event_handler(watch->usb);
}

/* Sleeps for `ms` milliseconds, or until it is cancelled. A negative `ms` means no time limit. */
static void sleep_ms(GCancellable *cancellable, int ms)
{
    GPollFD fd;
    if (!g_cancellable_make_pollfd(cancellable, &fd))
        return;
    g_poll(&fd, 1, ms);
    g_cancellable_release_fd(cancellable);
}

/* Whether libusb has a file descriptor to wait on. If it has none, its event loop would use all of
 * the CPU. */
static bool libusb_has_fd_to_wait_on(libusb_context *usb)
{
    const struct libusb_pollfd **fds = libusb_get_pollfds(usb);
    const bool any = fds && fds[0];
    libusb_free_pollfds(fds);
    return any;
}

static void handle_usb_events(Watch *watch, void (*changed)(void *data), void *data,
                              GCancellable *cancellable)
{
    libusb_hotplug_callback_handle handle;
    if (libusb_hotplug_register_callback(
            watch->usb, LIBUSB_HOTPLUG_EVENT_DEVICE_ARRIVED | LIBUSB_HOTPLUG_EVENT_DEVICE_LEFT, 0,
            MUX_FTDI_VENDOR, LIBUSB_HOTPLUG_MATCH_ANY, LIBUSB_HOTPLUG_MATCH_ANY, on_hotplug, watch,
            &handle) < 0)
        return;
    const gulong id = g_cancellable_connect(cancellable, G_CALLBACK(on_cancelled), watch, NULL);
    const bool sleeps = libusb_has_fd_to_wait_on(watch->usb);
    while (!g_cancellable_is_cancelled(cancellable)) {
        if (!sleeps)
            sleep_ms(cancellable, POLL_MS);
        libusb_handle_events_timeout_completed(
            watch->usb, &(struct timeval){ .tv_sec = sleeps ? LONGEST_SLEEP_S : 0, .tv_usec = 0 },
            &watch->woken);
        if (g_atomic_int_exchange(&watch->woken, FALSE) && !g_cancellable_is_cancelled(cancellable))
            changed(data);
    }
    g_cancellable_disconnect(cancellable, id);
    libusb_hotplug_deregister_callback(watch->usb, handle);
}

void mux_hotplug_watch(void (*changed)(void *data), void *data, GCancellable *cancellable)
{
    Watch watch = { NULL };
    if (libusb_init(&watch.usb) == LIBUSB_SUCCESS) {
        handle_usb_events(&watch, changed, data, cancellable);
        libusb_exit(watch.usb);
    }
    /* On a system with no USB, such as a container, no event will ever come. */
    while (!g_cancellable_is_cancelled(cancellable))
        sleep_ms(cancellable, -1);
}
