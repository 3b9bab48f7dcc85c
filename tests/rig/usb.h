/* What the parts of the stand-in libusb share. No real device is ever touched. */
#pragma once

#include "rig.h"

#include <libusb.h>
#include <pthread.h>

#define FTDI_VENDOR 0x0403

struct libusb_context {
    int unused;
};

struct libusb_device {
    uint8_t port_number;
    const char *serial;
};

struct libusb_device_handle {
    libusb_device *device;
    int plug;
    bool auto_detach, claimed;
};

typedef struct {
    pthread_mutex_t lock;
    libusb_context context;
    bool present, driver_bound;
    bool announced; /* `present`, as the hotplug callbacks last heard it */
    int plug;       /* counts comings and goings, so that an old handle stays dead */
    int claims;
} Port;

extern Port port;
extern libusb_device devices[2];

/* Holds the lock to the end of the block. */
#define LOCKED \
    __attribute__((cleanup(unlock_port), unused)) const int locked = pthread_mutex_lock(&port.lock)
void unlock_port(const int *locked);

ns_t now(void);
void nap(ns_t span);
/* Each first brings the port up to date. */
bool plugged(void);
bool alive(libusb_device_handle *h);

/* Calls the hotplug callbacks if the adapter has come or gone, and returns whether it has. */
bool announce(void);
