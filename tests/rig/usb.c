/* libusb-1.0's API with one FTDI chip behind it. No real device is ever touched. */
#include "rig.h"
#include <libusb-1.0/libusb.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <time.h>
#include <unistd.h>

struct libusb_context { int unused; };
struct libusb_device { int unused; };
struct libusb_device_handle { int plug; bool auto_detach, claimed; };

typedef struct Async {
    struct Async *next;
    Urb urb;
    bool cancelled;
    struct libusb_transfer transfer; /* last: it ends in a flexible array */
} Async;

static libusb_context context;
static libusb_device device;
static pthread_mutex_t lock = PTHREAD_RECURSIVE_MUTEX_INITIALIZER_NP;
static ns_t epoch, unplugged_at = -1;
static bool present, announced, driver_bound = true, interrupted;
static int plug, claims;
static Async *in_flight;
static struct { libusb_hotplug_callback_fn call; void *data; int events, vendor, product; } watchers[16];

#define LOCKED __attribute__((cleanup(unlock))) int locked = pthread_mutex_lock(&lock)
static void unlock(int *unused) { (void)unused; pthread_mutex_unlock(&lock); }

long fault(const char *name)
{
    size_t n = strlen(name);
    for (const char *p = getenv("RIG_FAULT"); p && *p; p += strcspn(p, ","), p += *p == ',')
        if (!strncmp(p, name, n) && (!p[n] || p[n] == ',' || p[n] == '='))
            return p[n] == '=' ? atol(p + n + 1) : 1;
    return 0;
}

static const char *out_path(const char *name)
{
    static char path[4096];
    snprintf(path, sizeof path, "%s/%s", getenv("RIG_OUT"), name);
    return path;
}

FILE *out_file(const char *name, const char *mode)
{
    return getenv("RIG_OUT") ? fopen(out_path(name), mode) : NULL;
}

static ns_t now(void)
{
    struct timespec t;
    clock_gettime(CLOCK_MONOTONIC, &t);
    return t.tv_sec * 1000000000LL + t.tv_nsec - epoch;
}

static void nap(ns_t span)
{
    prctl(PR_SET_TIMERSLACK, 1);
    nanosleep(&(struct timespec){ 0, span }, NULL);
}

static void report(void)
{
    LOCKED;
    FILE *json = out_file("report.json", "w");
    if (!json)
        return;
    if (present)
        chip_advance(now());
    fprintf(json, "{\"kernel_driver_bound\": %d,\n", driver_bound);
    chip_report(json);
    bus_report(json);
    fputs("}\n", json);
    fclose(json);
}

static bool plugged(void)
{
    LOCKED;
    if (!epoch) {
        epoch = now();
        bus_init();
        atexit(report);
    }
    long limit = fault("unplug-after"), back = fault("replug-ms");
    if (limit && unplugged_at < 0 && chip_writes() > limit)
        unplugged_at = now();
    bool pulled = unplugged_at >= 0 && !(back && now() > unplugged_at + back * MS);
    bool in = !fault("absent") && !pulled && !(getenv("RIG_OUT") && !access(out_path("unplugged"), F_OK));
    if (in != present) {
        chip_power_on(now());
        plug++;
        claims = 0;
        driver_bound = true;
    }
    return present = in;
}

static bool alive(libusb_device_handle *h) { return plugged() && h->plug == plug; }

/* Library and enumeration */

int libusb_init(libusb_context **ctx) { announced = plugged(); if (ctx) *ctx = &context; return 0; }
void libusb_exit(libusb_context *ctx) { }
void libusb_set_debug(libusb_context *ctx, int level) { }
int libusb_set_option(libusb_context *ctx, enum libusb_option option, ...) { return 0; }
void libusb_set_log_cb(libusb_context *ctx, libusb_log_cb cb, int mode) { }
int libusb_setlocale(const char *locale) { return 0; }
int libusb_has_capability(uint32_t capability) { return 1; }

const struct libusb_version *libusb_get_version(void)
{
    static const struct libusb_version version = { 1, 0, 26, 0, "", "rig" };
    return &version;
}

const char *libusb_error_name(int code)
{
    static const char *const names[] = { "LIBUSB_SUCCESS", "LIBUSB_ERROR_IO", "LIBUSB_ERROR_INVALID_PARAM",
        "LIBUSB_ERROR_ACCESS", "LIBUSB_ERROR_NO_DEVICE", "LIBUSB_ERROR_NOT_FOUND", "LIBUSB_ERROR_BUSY",
        "LIBUSB_ERROR_TIMEOUT", "LIBUSB_ERROR_OVERFLOW", "LIBUSB_ERROR_PIPE", "LIBUSB_ERROR_INTERRUPTED" };
    return code <= 0 && code >= -10 ? names[-code] : "LIBUSB_ERROR_OTHER";
}

const char *libusb_strerror(int code) { return libusb_error_name(code); }

ssize_t libusb_get_device_list(libusb_context *ctx, libusb_device ***list)
{
    *list = calloc(2, sizeof **list);
    **list = plugged() ? &device : NULL;
    return **list != NULL;
}

void libusb_free_device_list(libusb_device **list, int unref) { free(list); }
libusb_device *libusb_ref_device(libusb_device *d) { return d; }
void libusb_unref_device(libusb_device *d) { }
libusb_device *libusb_get_parent(libusb_device *d) { return NULL; }
libusb_device *libusb_get_device(libusb_device_handle *h) { return &device; }
uint8_t libusb_get_bus_number(libusb_device *d) { return 1; }
uint8_t libusb_get_port_number(libusb_device *d) { return 2; }
int libusb_get_port_numbers(libusb_device *d, uint8_t *ports, int n) { *ports = 2; return 1; }
uint8_t libusb_get_device_address(libusb_device *d) { return 6 + plug; }
int libusb_get_device_speed(libusb_device *d) { return chip_model()->mpsse ? LIBUSB_SPEED_HIGH : LIBUSB_SPEED_FULL; }
int libusb_get_max_packet_size(libusb_device *d, unsigned char endpoint) { return chip_model()->packet; }
int libusb_get_max_iso_packet_size(libusb_device *d, unsigned char endpoint) { return chip_model()->packet; }

int libusb_get_device_descriptor(libusb_device *d, struct libusb_device_descriptor *out)
{
    *out = (struct libusb_device_descriptor){ 18, 1, 0x200, 0, 0, 0, 64, 0x0403, chip_model()->pid,
                                              chip_model()->bcd, 1, 2, fault("no-serial") ? 0 : 3, 1 };
    return 0;
}

int libusb_get_config_descriptor(libusb_device *d, uint8_t index, struct libusb_config_descriptor **out)
{
    static struct libusb_endpoint_descriptor endpoints[4][2];
    static struct libusb_interface_descriptor settings[4];
    static struct libusb_interface interfaces[4];
    static struct libusb_config_descriptor config;
    LOCKED;
    for (int i = 0; i < 4; i++) {
        endpoints[i][0] = (struct libusb_endpoint_descriptor){ 7, 5, 0x81 + 2 * i, 2, chip_model()->packet };
        endpoints[i][1] = (struct libusb_endpoint_descriptor){ 7, 5, 0x02 + 2 * i, 2, chip_model()->packet };
        settings[i] = (struct libusb_interface_descriptor){ 9, 4, i, 0, 2, 0xff, 0xff, 0xff, 2, endpoints[i] };
        interfaces[i] = (struct libusb_interface){ &settings[i], 1 };
    }
    config = (struct libusb_config_descriptor){ 9, 2, 32, chip_model()->ports, 1, 0, 0x80, 45, interfaces };
    *out = &config;
    return index ? LIBUSB_ERROR_NOT_FOUND : 0;
}

int libusb_get_active_config_descriptor(libusb_device *d, struct libusb_config_descriptor **out)
{
    return libusb_get_config_descriptor(d, 0, out);
}

void libusb_free_config_descriptor(struct libusb_config_descriptor *config) { }

/* Handles */

int libusb_open(libusb_device *d, libusb_device_handle **out)
{
    if (!plugged() || fault("denied"))
        return present ? LIBUSB_ERROR_ACCESS : LIBUSB_ERROR_NO_DEVICE;
    *out = calloc(1, sizeof **out);
    (*out)->plug = plug;
    return 0;
}

libusb_device_handle *libusb_open_device_with_vid_pid(libusb_context *ctx, uint16_t vendor, uint16_t product)
{
    libusb_device_handle *h = NULL;
    if (vendor == 0x0403 && product == chip_model()->pid)
        libusb_open(&device, &h);
    return h;
}

void libusb_close(libusb_device_handle *h)
{
    if (h && h->claimed && alive(h))
        claims--;
    free(h);
}

int libusb_claim_interface(libusb_device_handle *h, int interface)
{
    LOCKED;
    if (!alive(h))
        return LIBUSB_ERROR_NO_DEVICE;
    if (interface >= chip_model()->ports)
        return LIBUSB_ERROR_NOT_FOUND;
    if (h->claimed)
        return 0;
    if (fault("busy") || claims || (driver_bound && !h->auto_detach))
        return LIBUSB_ERROR_BUSY;
    driver_bound = false;
    h->claimed = true;
    claims++;
    return 0;
}

int libusb_release_interface(libusb_device_handle *h, int interface)
{
    LOCKED;
    if (!alive(h) || !h->claimed)
        return h->claimed ? LIBUSB_ERROR_NO_DEVICE : LIBUSB_ERROR_NOT_FOUND;
    h->claimed = false;
    claims--;
    driver_bound = h->auto_detach;
    return 0;
}

int libusb_detach_kernel_driver(libusb_device_handle *h, int interface)
{
    int result = driver_bound ? 0 : LIBUSB_ERROR_NOT_FOUND;
    driver_bound = false;
    return result;
}

int libusb_attach_kernel_driver(libusb_device_handle *h, int interface)
{
    driver_bound |= !claims;
    return claims ? LIBUSB_ERROR_BUSY : 0;
}

int libusb_kernel_driver_active(libusb_device_handle *h, int interface) { return driver_bound; }
int libusb_set_auto_detach_kernel_driver(libusb_device_handle *h, int on) { h->auto_detach = on; return 0; }
int libusb_get_configuration(libusb_device_handle *h, int *config) { *config = 1; return 0; }
int libusb_set_configuration(libusb_device_handle *h, int config) { return 0; }
int libusb_set_interface_alt_setting(libusb_device_handle *h, int interface, int setting) { return 0; }
int libusb_clear_halt(libusb_device_handle *h, unsigned char endpoint) { return 0; }
int libusb_reset_device(libusb_device_handle *h) { LOCKED; chip_power_on(now()); return 0; }

/* Control transfers */

static const char *string(int index)
{
    const char *strings[] = { NULL, "FTDI", chip_model()->product, fault("no-serial") ? NULL : "RIG00001" };
    return index < 4 ? strings[index] : NULL;
}

int libusb_get_string_descriptor_ascii(libusb_device_handle *h, uint8_t index, unsigned char *data, int length)
{
    if (!string(index))
        return index ? LIBUSB_ERROR_PIPE : LIBUSB_ERROR_INVALID_PARAM;
    snprintf((char *)data, length, "%s", string(index));
    return strlen((char *)data);
}

static int string_descriptor(int index, unsigned char *data, int length)
{
    uint8_t descriptor[128] = { 4, 3, 0x09, 0x04 };
    if (index && !string(index))
        return LIBUSB_ERROR_PIPE;
    for (int i = 0; index && string(index)[i]; i++) {
        descriptor[2 + 2 * i] = string(index)[i];
        descriptor[3 + 2 * i] = 0;
        descriptor[0] = 4 + 2 * i;
    }
    length = length < descriptor[0] ? length : descriptor[0];
    memcpy(data, descriptor, length);
    return length;
}

int libusb_control_transfer(libusb_device_handle *h, uint8_t type, uint8_t request, uint16_t value,
                            uint16_t index, unsigned char *data, uint16_t length, unsigned timeout)
{
    nap(125 * US);
    LOCKED;
    if (!alive(h))
        return LIBUSB_ERROR_NO_DEVICE;
    if (type & LIBUSB_REQUEST_TYPE_VENDOR)
        return chip_control(now(), request, value, index, data, length);
    return request == 6 && value >> 8 == 3 ? string_descriptor(value & 0xff, data, length) : LIBUSB_ERROR_PIPE;
}

/* Bulk transfers */

/* The transfer's libusb status once it is over, or -1 while it runs. */
static int outcome(libusb_device_handle *h, Urb *urb, unsigned timeout)
{
    if (!alive(h))
        return LIBUSB_TRANSFER_NO_DEVICE;
    ns_t t = now();
    chip_advance(t);
    if (urb->finished)
        return t >= urb->done_at ? LIBUSB_TRANSFER_COMPLETED : -1;
    return timeout && t > urb->submitted + timeout * MS ? LIBUSB_TRANSFER_TIMED_OUT : -1;
}

int libusb_bulk_transfer(libusb_device_handle *h, unsigned char endpoint, unsigned char *data, int length,
                         int *transferred, unsigned timeout)
{
    Urb urb = { .in = endpoint & 0x80, .data = data, .length = length };
    int status = LIBUSB_TRANSFER_NO_DEVICE;
    LOCKED;
    if (alive(h)) {
        chip_submit(&urb, now());
        while ((status = outcome(h, &urb, timeout)) < 0) {
            pthread_mutex_unlock(&lock);
            nap(15 * US);
            pthread_mutex_lock(&lock);
        }
        chip_withdraw(&urb);
    }
    if (transferred)
        *transferred = urb.actual;
    return !status ? 0 : status == LIBUSB_TRANSFER_TIMED_OUT ? LIBUSB_ERROR_TIMEOUT : LIBUSB_ERROR_NO_DEVICE;
}

int libusb_interrupt_transfer(libusb_device_handle *h, unsigned char endpoint, unsigned char *data, int length,
                              int *transferred, unsigned timeout)
{
    return LIBUSB_ERROR_NOT_FOUND;
}

static Async *async_of(struct libusb_transfer *t) { return (Async *)((char *)t - offsetof(Async, transfer)); }
struct libusb_transfer *libusb_alloc_transfer(int iso) { return &((Async *)calloc(1, sizeof(Async)))->transfer; }

void libusb_free_transfer(struct libusb_transfer *t)
{
    if (t && t->flags & LIBUSB_TRANSFER_FREE_BUFFER)
        free(t->buffer);
    free(t ? async_of(t) : NULL);
}

int libusb_submit_transfer(struct libusb_transfer *t)
{
    LOCKED;
    Async *a = async_of(t), **last = &in_flight;
    if (t->type != LIBUSB_TRANSFER_TYPE_BULK || !alive(t->dev_handle))
        return t->type != LIBUSB_TRANSFER_TYPE_BULK ? LIBUSB_ERROR_NOT_SUPPORTED : LIBUSB_ERROR_NO_DEVICE;
    for (; *last; last = &(*last)->next)
        if (*last == a)
            return LIBUSB_ERROR_BUSY;
    *last = a;
    a->next = NULL;
    a->cancelled = false;
    a->urb = (Urb){ .in = t->endpoint & 0x80, .data = t->buffer, .length = t->length };
    chip_submit(&a->urb, now());
    return 0;
}

int libusb_cancel_transfer(struct libusb_transfer *t)
{
    LOCKED;
    for (Async *a = in_flight; a; a = a->next)
        if (&a->transfer == t && !a->cancelled) {
            chip_withdraw(&a->urb);
            a->cancelled = true;
            return 0;
        }
    return LIBUSB_ERROR_NOT_FOUND;
}

/* Events */

static struct libusb_transfer *take_finished(void)
{
    LOCKED;
    for (Async **link = &in_flight; *link; link = &(*link)->next) {
        Async *a = *link;
        struct libusb_transfer *t = &a->transfer;
        int status = a->cancelled ? LIBUSB_TRANSFER_CANCELLED : outcome(t->dev_handle, &a->urb, t->timeout);
        if (status < 0)
            continue;
        *link = a->next;
        chip_withdraw(&a->urb);
        t->status = status;
        t->actual_length = a->urb.actual;
        return t;
    }
    return NULL;
}

static void tell(int i, libusb_hotplug_event event)
{
    bool matches = (watchers[i].vendor < 0 || watchers[i].vendor == 0x0403) &&
                   (watchers[i].product < 0 || watchers[i].product == chip_model()->pid);
    if (watchers[i].call && watchers[i].events & event && matches &&
        watchers[i].call(&context, &device, event, watchers[i].data))
        watchers[i].call = NULL;
}

static bool announce(void)
{
    LOCKED;
    if (plugged() == announced)
        return false;
    announced = present;
    for (int i = 0; i < 16; i++)
        tell(i, present ? LIBUSB_HOTPLUG_EVENT_DEVICE_ARRIVED : LIBUSB_HOTPLUG_EVENT_DEVICE_LEFT);
    return true;
}

int libusb_hotplug_register_callback(libusb_context *ctx, int events, int flags, int vendor, int product,
                                     int class, libusb_hotplug_callback_fn call, void *data, int *handle)
{
    LOCKED;
    for (int i = 0; i < 16; i++) {
        if (watchers[i].call)
            continue;
        watchers[i] = (__typeof__(*watchers)){ call, data, events, vendor, product };
        if (handle)
            *handle = i + 1;
        if (flags & LIBUSB_HOTPLUG_ENUMERATE && plugged())
            tell(i, LIBUSB_HOTPLUG_EVENT_DEVICE_ARRIVED);
        return 0;
    }
    return LIBUSB_ERROR_NO_MEM;
}

void libusb_interrupt_event_handler(libusb_context *ctx) { interrupted = true; }

void libusb_hotplug_deregister_callback(libusb_context *ctx, int handle)
{
    LOCKED;
    if (handle >= 1 && handle <= 16)
        watchers[handle - 1].call = NULL;
    interrupted = true;
}

int libusb_handle_events_timeout_completed(libusb_context *ctx, struct timeval *tv, int *completed)
{
    ns_t until = now() + tv->tv_sec * 1000 * MS + tv->tv_usec * US;
    for (;;) {
        bool any = announce();
        for (struct libusb_transfer *t; (t = take_finished()); any = true) {
            bool frees = t->flags & LIBUSB_TRANSFER_FREE_TRANSFER;
            if (t->callback)
                t->callback(t);
            if (frees)
                libusb_free_transfer(t);
            if (now() >= until)
                return 0;
        }
        if (any || (completed && *completed) || now() >= until || __atomic_exchange_n(&interrupted, 0, __ATOMIC_SEQ_CST))
            return 0;
        nap(in_flight ? 15 * US : 2 * MS);
    }
}

int libusb_handle_events_timeout(libusb_context *ctx, struct timeval *tv)
{
    return libusb_handle_events_timeout_completed(ctx, tv, NULL);
}

int libusb_handle_events_completed(libusb_context *ctx, int *completed)
{
    return libusb_handle_events_timeout_completed(ctx, &(struct timeval){ 60, 0 }, completed);
}

int libusb_handle_events(libusb_context *ctx) { return libusb_handle_events_completed(ctx, NULL); }
int libusb_pollfds_handle_timeouts(libusb_context *ctx) { return 0; }
int libusb_get_next_timeout(libusb_context *ctx, struct timeval *tv) { *tv = (struct timeval){ 0, 1000 }; return 1; }
const struct libusb_pollfd **libusb_get_pollfds(libusb_context *ctx) { return calloc(1, sizeof(void *)); }
void libusb_free_pollfds(const struct libusb_pollfd **fds) { free(fds); }
void libusb_set_pollfd_notifiers(libusb_context *ctx, libusb_pollfd_added_cb added, libusb_pollfd_removed_cb removed, void *data) { }
