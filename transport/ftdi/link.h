/* One claimed port of an FTDI chip. libftdi opens it and sets its modes. The data goes through
 * libusb's queued transfers, since libftdi's can neither detect an unplug nor keep a deadline. */
#pragma once

#include "ftdi/device.h"

#include <ftdi.h>

/* How long an adapter may stay silent while a reply is due. */
#define MUX_LINK_TIMEOUT_US 800000

typedef struct {
    struct ftdi_context *ftdi;
    const MuxFtdiModel *model;
    char *id, *label;
    GByteArray *replies; /* the replies of the last exchange, as far as they arrived */
    bool sent;           /* part of the last exchange may have reached the engine */
} MuxLink;

/* Changes no pin. */
MuxLink *mux_link_open(const char *adapter, GError **error);
/* Closes the USB device, and gives the port back to the kernel's serial driver. The chip stays in
 * MPSSE mode with its pins unchanged, because as a serial port it would drive D0 and D2 high. */
void mux_link_free(MuxLink *link);

/* Drops all queued commands and replies, and starts the engine again with every pin an input. */
bool mux_link_start_engine(MuxLink *link, GError **error);
/* Sends `commands` and meanwhile collects exactly `n_replies`, so that neither FIFO can block. */
bool mux_link_exchange(MuxLink *link, const GByteArray *commands, size_t n_replies, GError **error);

/* Removes the status bytes from what an IN transfer brought; returns the length that is left. */
size_t mux_link_strip_usb_status_bytes(const MuxLink *link, struct libusb_transfer *transfer);
/* These set MUX_ERROR_GONE: one for a failed USB request, and one for an adapter that does not
 * answer. */
bool mux_link_fail_unplugged(const MuxLink *link, GError **error);
bool mux_link_fail_not_answering(const MuxLink *link, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(MuxLink, mux_link_free)
