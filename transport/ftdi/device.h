/* Lists the FTDI chips on USB, and finds the one that an ADAPTER argument names. */
#pragma once

#include "base/error.h"

#include <libusb.h>

#define MUX_FTDI_VENDOR 0x0403

typedef struct {
    uint16_t release; /* the USB descriptor's bcdDevice, which identifies the model */
    const char *name;
    uint8_t n_ports; /* the number of ports that can do I²C */
    bool open_drain;
    bool has_c_pins; /* true if each port has the pins C0 to C7, and not only D0 to D7 */
} MuxFtdiModel;

typedef struct {
    libusb_device *usb; /* a reference to the libusb device, or NULL */
    const MuxFtdiModel *model;
    char place[40];        /* "usb-1-2.4" */
    char serial[64];       /* the serial number; empty if the device has none or cannot be opened */
    bool serial_is_shared; /* another adapter has the same serial number */
    bool denied;
} MuxFtdiDevice;

/* Returns the model with this bcdDevice. It never returns NULL; an unknown chip gets a model with
 * no ports. */
const MuxFtdiModel *mux_ftdi_find_model(uint16_t release);

/* Returns the FTDI devices (a list of MuxFtdiDevice), sorted by USB port. It does not claim them.
 * `usb` may be NULL on a system with no USB. Unref the result before `usb` is closed. */
GArray *mux_ftdi_find_devices(libusb_context *usb);

/* The first function tests whether `adapter` starts like ftdi[:NAME][/PORT]. The second checks that
 * the whole text is valid. */
bool mux_ftdi_is_adapter(const char *adapter);
bool mux_ftdi_check_name(const char *adapter, GError **error);
/* Returns the device in `devices` that the text `adapter` names, and sets `port` to its port,
 * counted from 0. Fails if there is no such device, or if it cannot be used. */
const MuxFtdiDevice *mux_ftdi_choose(const GArray *devices, const char *adapter, uint8_t *port,
                                     GError **error);
/* Checks whether the device can be used, without claiming it. */
bool mux_ftdi_check_device_is_usable(const MuxFtdiDevice *device, GError **error);

/* These return the adapter's id, such as "ftdi:FT4X2B/B", and its label, such as "FT2232H FT4X2B
 * port B". Free the results. */
char *mux_ftdi_format_id(const MuxFtdiDevice *device, uint8_t port);
char *mux_ftdi_format_label(const MuxFtdiDevice *device, uint8_t port);
