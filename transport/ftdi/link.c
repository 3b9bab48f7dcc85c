#include "ftdi/link.h"

#define STATUS_BYTES 2
#define LATENCY_MS 16
#define CONTROL_TIMEOUT_MS 500
#define MOST_OUT (1 << 20)
#define MOST_IN (1 << 14)
#define TICK_US 50000

/* The error codes that ftdi_usb_open_dev returns. */
enum { OPEN_NO_CLAIM = -5 };

bool mux_link_fail_unplugged(const MuxLink *link, GError **error)
{
    return mux_fail(error, MUX_ERROR_GONE,
                    "The %s was unplugged, or its USB link failed\n"
                    "Check the USB cable and plug it in again.",
                    link->label);
}

bool mux_link_fail_not_answering(const MuxLink *link, GError **error)
{
    return mux_fail(error, MUX_ERROR_GONE,
                    "The %s has stopped answering\nUnplug it and plug it in again; if that "
                    "happens again, try another cable, or a USB port with no hub.",
                    link->label);
}

static bool claim_port(MuxLink *link, const char *adapter, GError **error)
{
    g_autoptr(GArray) devices = mux_ftdi_find_devices(link->ftdi ? link->ftdi->usb_ctx : NULL);
    uint8_t port;
    const MuxFtdiDevice *device = mux_ftdi_choose(devices, adapter, &port, error);
    if (!device || !link->ftdi)
        return false;
    link->model = device->model;
    link->id = mux_ftdi_format_id(device, port);
    link->label = mux_ftdi_format_label(device, port);

    link->ftdi->module_detach_mode = AUTO_DETACH_REATACH_SIO_MODULE;
    link->ftdi->usb_read_timeout = link->ftdi->usb_write_timeout = CONTROL_TIMEOUT_MS;
    /* libftdi 1.5 does not know the newer chips, so the type is set here. */
    link->ftdi->type = device->model->n_ports > 1 ? TYPE_2232H : TYPE_232H;
    ftdi_set_interface(link->ftdi, port ? INTERFACE_B : INTERFACE_A);
    const int result = ftdi_usb_open_dev(link->ftdi, device->usb);
    if (result == OPEN_NO_CLAIM)
        return mux_fail(error, MUX_ERROR_ADAPTER,
                        "The %s is in use by another program\n"
                        "Close that program or disconnect the adapter in it. The program may be "
                        "the muxbench window, another muxctl, OpenOCD or a pyftdi script.",
                        link->label);
    if (result < 0)
        return mux_fail(error, MUX_ERROR_ADAPTER,
                        "The %s could not be opened: %s\nUnplug it and plug it in again.",
                        link->label, ftdi_get_error_string(link->ftdi));
    return ftdi_set_latency_timer(link->ftdi, LATENCY_MS) == 0 ||
           mux_link_fail_unplugged(link, error);
}

MuxLink *mux_link_open(const char *adapter, GError **error)
{
    g_autoptr(MuxLink) link = g_new0(MuxLink, 1);
    link->ftdi = ftdi_new();
    link->replies = g_byte_array_new();
    return claim_port(link, adapter, error) ? g_steal_pointer(&link) : NULL;
}

void mux_link_free(MuxLink *link)
{
    if (!link)
        return;
    if (link->ftdi) {
        /* Closing releases the USB interface, which brings the kernel's serial driver back. */
        ftdi_usb_close(link->ftdi);
        ftdi_free(link->ftdi);
    }
    g_byte_array_unref(link->replies);
    g_free(link->id);
    g_free(link->label);
    g_free(link);
}

/* Restarts the serial engine: first flushes the queues, and then resets the chip. The reset is
 * needed to clear a half-received command. The flush must come first, because a reset with queued
 * commands would put false clock pulses on SCL. */
bool mux_link_start_engine(MuxLink *link, GError **error)
{
    if (ftdi_tcioflush(link->ftdi) < 0 || ftdi_set_bitmode(link->ftdi, 0, BITMODE_RESET) < 0 ||
        ftdi_set_bitmode(link->ftdi, 0, BITMODE_MPSSE) < 0 || ftdi_tcioflush(link->ftdi) < 0)
        return mux_link_fail_unplugged(link, error);
    return true;
}

size_t mux_link_strip_usb_status_bytes(const MuxLink *link, struct libusb_transfer *transfer)
{
    const size_t packet = link->ftdi->max_packet_size, total = transfer->actual_length;
    size_t length = 0;
    for (size_t at = 0; at + STATUS_BYTES < total; at += packet) {
        const size_t count = MIN(packet, total - at) - STATUS_BYTES;
        memmove(transfer->buffer + length, transfer->buffer + at + STATUS_BYTES, count);
        length += count;
    }
    return length;
}

enum { OUT = 1, IN = 2 };

typedef struct {
    MuxLink *link;
    const GByteArray *commands;
    size_t n_sent, n_replies;
    struct libusb_transfer *out, *in;
    guint pending; /* the number of USB transfers that libusb has not finished yet */
    /* which transfers have finished; any thread that handles libusb's events may set it */
    guint returned;
    bool broken;
    uint8_t buffer[MOST_IN];
} Exchange;

static void LIBUSB_CALL on_transfer_finished(struct libusb_transfer *transfer)
{
    Exchange *exchange = transfer->user_data;
    g_atomic_int_or(&exchange->returned, transfer == exchange->out ? OUT : IN);
}

static void submit_transfer(Exchange *exchange, guint which, uint8_t *data, size_t length)
{
    const struct ftdi_context *ftdi = exchange->link->ftdi;
    struct libusb_transfer *transfer = which == OUT ? exchange->out : exchange->in;
    /* libftdi names its endpoints as the chip sees them, so `in_ep` is the one that the host writes
     * to. */
    const uint8_t endpoint = (uint8_t)(which == OUT ? ftdi->in_ep : ftdi->out_ep);
    libusb_fill_bulk_transfer(transfer, ftdi->usb_dev, endpoint, data, (int)length,
                              on_transfer_finished, exchange, 0);
    if (libusb_submit_transfer(transfer) < 0)
        exchange->broken = true;
    else
        exchange->pending |= which;
}

static void submit_next_transfers(Exchange *exchange)
{
    MuxLink *link = exchange->link;
    const size_t unsent = exchange->commands->len - exchange->n_sent;
    if (!(exchange->pending & OUT) && unsent > 0) {
        submit_transfer(exchange, OUT, exchange->commands->data + exchange->n_sent,
                        MIN(unsent, MOST_OUT));
        link->sent = link->sent || !exchange->broken;
    }
    if (!(exchange->pending & IN) && link->replies->len < exchange->n_replies &&
        !exchange->broken) {
        /* Ask USB for no more packets than the replies need. Otherwise, if the replies exactly fill
         * their last packet, the read would wait until the chip's latency timer expires. */
        const size_t packet = link->ftdi->max_packet_size;
        const size_t packets =
            (exchange->n_replies - link->replies->len - 1) / (packet - STATUS_BYTES) + 1;
        submit_transfer(exchange, IN, exchange->buffer, MIN(packets * packet, MOST_IN));
    }
}

/* Waits for replies. A signal may end the wait early, which does no harm. */
static void collect_replies(Exchange *exchange)
{
    MuxLink *link = exchange->link;
    libusb_handle_events_timeout_completed(link->ftdi->usb_ctx,
                                           &(struct timeval){ .tv_sec = 0, .tv_usec = TICK_US },
                                           (int *)&exchange->returned);
    const guint returned = g_atomic_int_and(&exchange->returned, 0);
    exchange->pending &= ~returned;
    if (returned & OUT) {
        exchange->n_sent += exchange->out->actual_length;
        exchange->broken |= exchange->out->status != LIBUSB_TRANSFER_COMPLETED;
    }
    if (returned & IN) {
        g_byte_array_append(link->replies, exchange->buffer,
                            (guint)mux_link_strip_usb_status_bytes(link, exchange->in));
        exchange->broken |= exchange->in->status != LIBUSB_TRANSFER_COMPLETED;
    }
}

static bool run_exchange(Exchange *exchange, GError **error)
{
    MuxLink *link = exchange->link;
    int64_t silence_us = 0;
    for (submit_next_transfers(exchange); exchange->pending && !exchange->broken;
         submit_next_transfers(exchange)) {
        const size_t had = link->replies->len;
        const int64_t began = g_get_monotonic_time();
        collect_replies(exchange);
        if (exchange->broken)
            break;
        /* Time during which this process was stopped does not count towards the timeout. */
        const int64_t waited = g_get_monotonic_time() - began;
        silence_us = link->replies->len > had ? 0 : silence_us + MIN(waited, TICK_US);
        if (silence_us > MUX_LINK_TIMEOUT_US)
            return mux_link_fail_not_answering(link, error);
    }
    if (exchange->broken)
        return mux_link_fail_unplugged(link, error);
    if (link->replies->len > exchange->n_replies) {
        g_byte_array_set_size(link->replies, 0);
        return mux_fail(error, MUX_ERROR_GONE,
                        "The %s sent more bytes than muxbench asked for\n"
                        "Unplug it and plug it in again.",
                        link->label);
    }
    return true;
}

bool mux_link_exchange(MuxLink *link, const GByteArray *commands, size_t n_replies, GError **error)
{
    Exchange exchange = {
        .link = link,
        .commands = commands,
        .n_replies = n_replies,
        .out = libusb_alloc_transfer(0),
        .in = libusb_alloc_transfer(0),
    };
    if (!exchange.out || !exchange.in)
        g_error("out of memory");
    g_byte_array_set_size(link->replies, 0);
    link->sent = false;
    const bool done = run_exchange(&exchange, error);

    if (exchange.pending & OUT)
        libusb_cancel_transfer(exchange.out);
    if (exchange.pending & IN)
        libusb_cancel_transfer(exchange.in);
    while (exchange.pending)
        collect_replies(&exchange);
    libusb_free_transfer(exchange.out);
    libusb_free_transfer(exchange.in);
    return done;
}
