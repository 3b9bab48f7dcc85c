/* libusb's bulk transfers, and the event loop that finishes them. */
#include "usb.h"

#include <stdatomic.h>
#include <stdlib.h>

typedef struct Async {
    struct Async *next;
    Urb urb;
    bool cancelled;
    struct libusb_transfer transfer; /* last: it ends in a flexible array */
} Async;

static Async *in_flight;
static atomic_bool interrupted;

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

int libusb_bulk_transfer(libusb_device_handle *dev_handle, unsigned char endpoint,
                         unsigned char *data, int length, int *actual_length, unsigned timeout)
{
    Urb urb = { .in = endpoint & 0x80, .data = data, .length = length };
    int status = LIBUSB_TRANSFER_NO_DEVICE;
    LOCKED;
    if (alive(dev_handle)) {
        chip_submit(&urb, now());
        while ((status = outcome(dev_handle, &urb, timeout)) < 0) {
            pthread_mutex_unlock(&port.lock);
            nap(15 * US);
            pthread_mutex_lock(&port.lock);
        }
        chip_withdraw(&urb);
    }
    if (actual_length)
        *actual_length = urb.actual;
    return !status                               ? 0
           : status == LIBUSB_TRANSFER_TIMED_OUT ? LIBUSB_ERROR_TIMEOUT
                                                 : LIBUSB_ERROR_NO_DEVICE;
}

int libusb_interrupt_transfer(libusb_device_handle *dev_handle, unsigned char endpoint,
                              unsigned char *data, int length, int *actual_length, unsigned timeout)
{
    return LIBUSB_ERROR_NOT_FOUND;
}

static Async *async_of(struct libusb_transfer *t)
{
    return (Async *)((char *)t - offsetof(Async, transfer));
}
struct libusb_transfer *libusb_alloc_transfer(int iso_packets)
{
    return &((Async *)calloc(1, sizeof(Async)))->transfer;
}

void libusb_free_transfer(struct libusb_transfer *transfer)
{
    if (transfer && transfer->flags & LIBUSB_TRANSFER_FREE_BUFFER)
        free(transfer->buffer);
    free(transfer ? async_of(transfer) : NULL);
}

int libusb_submit_transfer(struct libusb_transfer *transfer)
{
    LOCKED;
    Async *a = async_of(transfer), **last = &in_flight;
    if (transfer->type != LIBUSB_TRANSFER_TYPE_BULK || !alive(transfer->dev_handle))
        return transfer->type != LIBUSB_TRANSFER_TYPE_BULK ? LIBUSB_ERROR_NOT_SUPPORTED
                                                           : LIBUSB_ERROR_NO_DEVICE;
    for (; *last; last = &(*last)->next)
        if (*last == a)
            return LIBUSB_ERROR_BUSY;
    *last = a;
    a->next = NULL;
    a->cancelled = false;
    a->urb = (Urb){ .in = transfer->endpoint & 0x80,
                    .data = transfer->buffer,
                    .length = transfer->length };
    chip_submit(&a->urb, now());
    return 0;
}

int libusb_cancel_transfer(struct libusb_transfer *transfer)
{
    LOCKED;
    for (Async *a = in_flight; a; a = a->next)
        if (&a->transfer == transfer && !a->cancelled) {
            chip_withdraw(&a->urb);
            a->cancelled = true;
            return 0;
        }
    return LIBUSB_ERROR_NOT_FOUND;
}

static struct libusb_transfer *take_finished(void)
{
    LOCKED;
    for (Async **link = &in_flight; *link; link = &(*link)->next) {
        Async *a = *link;
        struct libusb_transfer *t = &a->transfer;
        int status =
            a->cancelled ? LIBUSB_TRANSFER_CANCELLED : outcome(t->dev_handle, &a->urb, t->timeout);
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

void libusb_interrupt_event_handler(libusb_context *ctx)
{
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
        if (any || (completed && *completed) || now() >= until ||
            atomic_exchange(&interrupted, false))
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

int libusb_handle_events(libusb_context *ctx)
{
    return libusb_handle_events_completed(ctx, NULL);
}

int libusb_pollfds_handle_timeouts(libusb_context *ctx)
{
    return 0;
}

int libusb_get_next_timeout(libusb_context *ctx, struct timeval *tv)
{
    *tv = (struct timeval){ 0, 1000 };
    return 1;
}

const struct libusb_pollfd **libusb_get_pollfds(libusb_context *ctx)
{
    return calloc(1, sizeof(void *));
}

void libusb_free_pollfds(const struct libusb_pollfd **pollfds)
{
    free(pollfds);
}

void libusb_set_pollfd_notifiers(libusb_context *ctx, libusb_pollfd_added_cb added_cb,
                                 libusb_pollfd_removed_cb removed_cb, void *user_data)
{
}
