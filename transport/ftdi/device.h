/* The FTDI chips on USB, their names, and which of them an ADAPTER means. */
#pragma once

#include "base/error.h"

#include <libusb.h>

#define MUX_FTDI_VENDOR 0x0403

typedef struct {
    uint16_t release; /* bcdDevice, which tells the chips apart */
    const char *name;
    uint8_t n_ports; /* the number of ports that can do I²C */
    bool open_drain;
    bool has_c_pins; /* each port has C0 to C7 as well as D0 to D7 */
} MuxFtdiModel;

typedef struct {
    libusb_device *usb; /* a reference, or NULL */
    const MuxFtdiModel *model;
    char place[40];        /* "usb-1-2.4" */
    char serial[64];       /* empty if it has none, or cannot be opened */
    bool serial_is_shared; /* another adapter has the same serial number */
    bool denied;
} MuxFtdiDevice;

/* Never NULL: a chip that is not known has no ports. */
const MuxFtdiModel *mux_ftdi_find_model(uint16_t release);

/* Returns the devices (of MuxFtdiDevice), sorted by USB port, and claims none. `usb` may be NULL on
 * a system with no USB. Unref the result before `usb` is closed. */
GArray *mux_ftdi_find_devices(libusb_context *usb);

/* These check whether `adapter` starts like ftdi[:NAME][/PORT], and whether all of it is valid. */
bool mux_ftdi_is_adapter(const char *adapter);
bool mux_ftdi_check_name(const char *adapter, GError **error);
/* Returns the device in `devices` that `adapter` means, if it can be used. Also gives its port,
 * counted from 0. */
const MuxFtdiDevice *mux_ftdi_choose(const GArray *devices, const char *adapter, uint8_t *port,
                                     GError **error);
/* Checks whether the device can be used, without claiming it. */
bool mux_ftdi_check_device_is_usable(const MuxFtdiDevice *device, GError **error);

/* "ftdi:FT4X2B/B" and "FT2232H FT4X2B port B". Free the results. */
char *mux_ftdi_format_id(const MuxFtdiDevice *device, uint8_t port);
char *mux_ftdi_format_label(const MuxFtdiDevice *device, uint8_t port);
