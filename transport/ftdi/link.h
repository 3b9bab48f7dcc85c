/* The USB link to one port of an FTDI chip. libftdi opens the port and sets its modes. The data is
 * sent with libusb directly, because libftdi's transfers cannot detect an unplug or keep a
 * deadline. */
#pragma once

#include "ftdi/device.h"

#include <ftdi.h>

/* How long to wait for a reply from the adapter. */
#define MUX_LINK_TIMEOUT_US 800000

typedef struct {
    struct ftdi_context *ftdi;
    const MuxFtdiModel *model;
    char *id, *label;
    GByteArray *replies; /* the reply bytes that arrived in the last exchange */
    bool sent;           /* true if some commands of the last exchange may have reached the chip */
} MuxLink;

/* Opens the adapter's port. It changes no pin. */
MuxLink *mux_link_open(const char *adapter, GError **error);
/* Closes the USB device, and gives the port back to the kernel's serial driver. The chip stays in
 * MPSSE mode with its pins unchanged, because as a serial port it would drive D0 and D2 high. */
void mux_link_free(MuxLink *link);

/* Drops all queued commands and replies, and starts the engine again with every pin an input. */
bool mux_link_start_engine(MuxLink *link, GError **error);
/* Sends `commands`, and receives exactly `n_replies` bytes. It does both at the same time, so that
 * neither of the chip's FIFOs can fill up and block. */
bool mux_link_exchange(MuxLink *link, const GByteArray *commands, size_t n_replies, GError **error);

/* Removes FTDI's status bytes from the data of an IN transfer. Returns the number of remaining
 * bytes. */
size_t mux_link_strip_usb_status_bytes(const MuxLink *link, struct libusb_transfer *transfer);
/* Both functions set MUX_ERROR_GONE. Use the first for a failed USB request, and the second if the
 * adapter does not answer. */
bool mux_link_fail_unplugged(const MuxLink *link, GError **error);
bool mux_link_fail_not_answering(const MuxLink *link, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(MuxLink, mux_link_free)
