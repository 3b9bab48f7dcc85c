/* The rig's settings and clock, whether the adapter is plugged in, and the report at exit. */
#include "usb.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <time.h>
#include <unistd.h>

Port port = { .lock = PTHREAD_RECURSIVE_MUTEX_INITIALIZER_NP, .driver_bound = true };

static ns_t epoch, unplugged_at = -1;

void unlock_port(const int *locked)
{
    pthread_mutex_unlock(&port.lock);
}

long fault(const char *name)
{
    size_t n = strlen(name);
    for (const char *p = getenv("RIG_FAULT"); p && *p; p += strcspn(p, ","), p += *p == ',')
        if (!strncmp(p, name, n) && (!p[n] || p[n] == ',' || p[n] == '='))
            return p[n] == '=' ? strtol(p + n + 1, NULL, 0) : 1;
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

bool take_out_file(const char *name)
{
    return getenv("RIG_OUT") && unlink(out_path(name)) == 0;
}

void give_up(const char *problem, const char *subject)
{
    fprintf(stderr, "rig: %s: %s\n", subject, problem);
    _exit(2);
}

void *map_out_file(const char *name, size_t size)
{
    FILE *file = name ? out_file(name, "a+") : NULL;
    if (name && (!file || ftruncate(fileno(file), (off_t)size) != 0))
        give_up("cannot make this file in RIG_OUT", name);
    void *memory =
        mmap(NULL, size, PROT_READ | PROT_WRITE, file ? MAP_SHARED : MAP_PRIVATE | MAP_ANONYMOUS,
             file ? fileno(file) : -1, 0);
    if (memory == MAP_FAILED)
        give_up("no memory", "mmap");
    if (file)
        fclose(file);
    return memory;
}

ns_t monotonic_time(ns_t t)
{
    return epoch + t;
}

ns_t now(void)
{
    struct timespec t;
    clock_gettime(CLOCK_MONOTONIC, &t);
    return t.tv_sec * 1000000000LL + t.tv_nsec - epoch;
}

void nap(ns_t span)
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
    if (port.present)
        chip_advance(now());
    fprintf(json, "{\"kernel_driver_bound\": %d,\n", port.driver_bound);
    chip_report(json);
    bus_report(json);
    fputs("}\n", json);
    fclose(json);
}

bool plugged(void)
{
    LOCKED;
    if (!epoch) {
        epoch = now();
        bus_init();
        pins_init();
        atexit(report);
    }
    long limit = fault("unplug-after"), back = fault("replug-ms");
    if (limit && unplugged_at < 0 && chip_writes() > limit)
        unplugged_at = now();
    bool pulled = unplugged_at >= 0 && !(back && now() > unplugged_at + back * MS);
    bool in =
        !fault("absent") && !pulled && !(getenv("RIG_OUT") && !access(out_path("unplugged"), F_OK));
    if (!in && !fault("absent"))
        pins_drive(now(), 0, 0);
    if (in != port.present) {
        chip_power_on(now());
        port.plug++;
        port.claims = 0;
        port.driver_bound = true;
    }
    return port.present = in;
}

bool alive(libusb_device_handle *h)
{
    return plugged() && h->plug == port.plug;
}
