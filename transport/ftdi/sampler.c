#include "ftdi/sampler.h"

#include "ftdi/link.h"
#include "ftdi/pace.h"
#include "ftdi/wiring.h"

/* 64 USB transfers are kept queued in the kernel. Each holds 16 ms of samples, which makes about
 * one second in all. */
#define N_SLOTS 64
#define SLOT_BYTES (1 << 16)
/* In bit-bang mode, the sample rate is this multiple of the baud rate that is given to libftdi. */
#define SAMPLES_PER_BAUD 20
#define POLL_US 2000
/* The sample rate is measured over N_TIMED_SLOTS transfers. If the result seems wrong, it is
 * measured again, up to MOST_TIMINGS times. */
#define N_TIMED_SLOTS 8
#define MOST_TIMINGS 4
#define LONGEST_TIMING_US 300000
#define SCL (1U << MUX_LISTEN_SCL_BIT)
#define SDA (1U << MUX_LISTEN_SDA_BIT)

typedef struct {
    struct libusb_transfer *transfer;
    bool pending;
    /* whether the transfer has finished; any thread that handles libusb's events may set it */
    int returned;
    MuxDelivery delivery;
    uint8_t buffer[SLOT_BYTES];
} Slot;

typedef struct {
    MuxLink *link;
    MuxSampleFunc func;
    void *data;
    MuxPace pace;
    uint64_t lost;    /* the number of lost samples that have not been reported yet */
    size_t n_dropped; /* the number of consecutive transfers that were dropped */
    int64_t losing_since_us;
    bool sampled;
    unsigned ever_high; /* a mask of the lines, SCL and SDA, that have been seen high */
    /* the index of the transfer that finishes next; the transfers are used in a circle */
    size_t next;
    Slot slots[N_SLOTS];
} Sampler;

static void LIBUSB_CALL on_transfer_finished(struct libusb_transfer *transfer)
{
    g_atomic_int_set(&((Slot *)transfer->user_data)->returned, TRUE);
}

static bool submit_usb_transfer(Sampler *self, Slot *slot)
{
    const struct ftdi_context *ftdi = self->link->ftdi;
    libusb_fill_bulk_transfer(slot->transfer, ftdi->usb_dev, (uint8_t)ftdi->out_ep, slot->buffer,
                              SLOT_BYTES, on_transfer_finished, slot, 0);
    slot->returned = FALSE;
    slot->pending = libusb_submit_transfer(slot->transfer) == LIBUSB_SUCCESS;
    slot->delivery = (MuxDelivery){ .queued_us = g_get_monotonic_time() };
    return slot->pending;
}

/* Waits a short time for the slot, and returns whether its transfer has finished. */
static bool wait_briefly_for_transfer(Sampler *self, Slot *slot)
{
    const int64_t began = g_get_monotonic_time();
    const int result = libusb_handle_events_timeout_completed(
        self->link->ftdi->usb_ctx, &(struct timeval){ .tv_sec = 0, .tv_usec = POLL_US },
        &slot->returned);
    if (g_atomic_int_get(&slot->returned))
        slot->pending = false;
    else if (result == LIBUSB_SUCCESS)
        slot->delivery.unfilled_us = began;
    return !slot->pending;
}

static void deliver_samples(Sampler *self, Slot *slot)
{
    slot->delivery.count = mux_link_strip_usb_status_bytes(self->link, slot->transfer);
    slot->delivery.filled_us = g_get_monotonic_time();
    if (slot->delivery.count == 0)
        return;
    self->sampled = true;
    for (size_t i = 0; i < slot->delivery.count; i++) {
        if (self->ever_high == (SCL | SDA))
            break;
        self->ever_high |= slot->buffer[i] & (SCL | SDA);
    }
    const uint64_t lost = mux_pace_count_lost_samples(&self->pace, &slot->delivery);
    self->lost += lost;
    self->n_dropped = lost ? self->n_dropped + 1 : 0;
    if (self->n_dropped == 1)
        self->losing_since_us = slot->delivery.filled_us;
    if (lost)
        return;
    self->func(slot->buffer, slot->delivery.count, self->lost, self->data);
    self->lost = 0;
}

/* Queues the USB transfers, and then starts sampling. Until then the chip stays in MPSSE mode. Its
 * default UART mode would drive two pins, and would treat the bus traffic as serial data. */
static bool start_sampling(Sampler *self)
{
    struct ftdi_context *ftdi = self->link->ftdi;
    if (ftdi_set_bitmode(ftdi, 0, BITMODE_MPSSE) < 0 || ftdi_tcioflush(ftdi) < 0 ||
        ftdi_set_baudrate(ftdi, MUX_LISTEN_RATE / SAMPLES_PER_BAUD) < 0)
        return false;
    for (size_t i = 0; i < N_SLOTS; i++) {
        Slot *slot = &self->slots[i];
        slot->transfer = libusb_alloc_transfer(0);
        if (!slot->transfer || !submit_usb_transfer(self, slot))
            return false;
        slot->delivery.queued_us = 0;
    }
    /* Set the rate again, because the change of mode may have reset it. */
    if (ftdi_set_bitmode(ftdi, 0, BITMODE_BITBANG) < 0 ||
        ftdi_set_baudrate(ftdi, MUX_LISTEN_RATE / SAMPLES_PER_BAUD) < 0)
        return false;
    self->pace.due_us = g_get_monotonic_time();
    return true;
}

static bool stream_samples(Sampler *self, GCancellable *cancellable, GError **error)
{
    int64_t heard_us = g_get_monotonic_time();
    while (!g_cancellable_is_cancelled(cancellable)) {
        Slot *slot = &self->slots[self->next];
        const bool returned = wait_briefly_for_transfer(self, slot);
        if (slot->delivery.unfilled_us > heard_us + MUX_LINK_TIMEOUT_US)
            return mux_link_fail_not_answering(self->link, error);
        if (!returned)
            continue;
        deliver_samples(self, slot);
        if (self->n_dropped > N_SLOTS &&
            slot->delivery.filled_us > self->losing_since_us + MUX_LINK_TIMEOUT_US)
            return mux_fail(
                error, MUX_ERROR_ADAPTER,
                "The %s delivers samples too slowly for listening\n"
                "Plug it into a high-speed USB port with no hub, and unplug other busy devices.",
                self->link->label);
        if (slot->delivery.count > 0)
            heard_us = g_get_monotonic_time();
        if (slot->transfer->status != LIBUSB_TRANSFER_COMPLETED || !submit_usb_transfer(self, slot))
            return mux_link_fail_unplugged(self->link, error);
        self->next = (self->next + 1) % N_SLOTS;
    }
    return true;
}

/* Cancels the queued USB transfers, the last one first. If the first were cancelled first, the next
 * transfer would take over and receive samples, with a gap before them. */
static void stop_sampling(Sampler *self)
{
    for (size_t i = N_SLOTS; i-- > 0;) {
        Slot *slot = &self->slots[(self->next + i) % N_SLOTS];
        if (slot->pending)
            libusb_cancel_transfer(slot->transfer);
    }
    for (size_t i = 0; i < N_SLOTS; i++) {
        Slot *slot = &self->slots[(self->next + i) % N_SLOTS];
        const MuxDelivery before = slot->delivery;
        if (slot->pending) {
            while (!wait_briefly_for_transfer(self, slot))
                slot->delivery = before;
            deliver_samples(self, slot);
        }
        libusb_free_transfer(slot->transfer);
    }
    if (self->lost)
        self->func(self->slots[0].buffer, 0, self->lost, self->data);
}

/* Fails if SCL or SDA was low the whole time. This is checked only at the end, because listening
 * often begins before the board is powered. */
static bool check_both_lines_were_ever_high(const Sampler *self, GError **error)
{
    if (!self->sampled || self->ever_high == (SCL | SDA))
        return true;
    if (self->ever_high == SCL)
        return mux_fail(
            error, MUX_ERROR_WIRING,
            "SDA is held low\nCheck the lead from D2 for a short to ground, and that "
            "its pull-up has power. If a target is holding it, cycle the board's power.");
    return mux_fail(
        error, MUX_ERROR_WIRING, "%s",
        mux_wiring_describe(self->ever_high ? MUX_WIRING_SCL_LOW : MUX_WIRING_UNPOWERED));
}

bool mux_sampler_listen(const char *adapter, MuxSampleFunc func, void *data,
                        GCancellable *cancellable, GError **error)
{
    g_autoptr(MuxLink) link = mux_link_open(adapter, error);
    if (!link)
        return false;
    g_autofree Sampler *self = g_new0(Sampler, 1);
    self->link = link;
    self->func = func;
    self->data = data;
    const bool done = start_sampling(self) ? stream_samples(self, cancellable, error)
                                           : mux_link_fail_unplugged(link, error);
    /* Stop sampling first. Otherwise the chip's buffer would overflow while the transfers are being
     * cancelled. */
    ftdi_set_bitmode(link->ftdi, 0, BITMODE_MPSSE);
    stop_sampling(self);
    return done && check_both_lines_were_ever_high(self, error);
}

static void ignore_samples(const uint8_t *samples, size_t count, uint64_t lost, void *data)
{
}

/* Waits until the slot is full. Returns false if its transfer had to be cancelled at
 * `deadline_us`. */
static bool wait_until_transfer_is_full(Sampler *self, Slot *slot, int64_t deadline_us)
{
    bool is_late = false;
    while (!wait_briefly_for_transfer(self, slot)) {
        if (!is_late && slot->delivery.unfilled_us > deadline_us) {
            is_late = true;
            libusb_cancel_transfer(slot->transfer);
        }
    }
    return !is_late;
}

/* Measures the sample rate from the times at which USB transfers finish. The computer always
 * notices the end a little late, so each result is too low. The highest result is therefore
 * used. */
static bool measure_rate_from_transfer_times(Sampler *self, uint32_t *rate, GError **error)
{
    const int64_t began_us = self->pace.due_us;
    int64_t count = 0;
    bool in_time = true;
    for (*rate = 0; self->next < N_TIMED_SLOTS; self->next++) {
        if (!in_time)
            break;
        Slot *slot = &self->slots[self->next];
        in_time = wait_until_transfer_is_full(self, slot, began_us + LONGEST_TIMING_US);
        const int64_t took_us = MAX(g_get_monotonic_time() - began_us, 1);
        if (in_time && slot->transfer->status != LIBUSB_TRANSFER_COMPLETED)
            return mux_link_fail_unplugged(self->link, error);
        count += (int64_t)mux_link_strip_usb_status_bytes(self->link, slot->transfer);
        /* The first few transfers are skipped, because the start time is uncertain. */
        if (!in_time || self->next >= N_TIMED_SLOTS / 2)
            *rate = MAX(*rate, (uint32_t)(count * G_USEC_PER_SEC / took_us));
    }
    return true;
}

static bool measure_rate_once(MuxLink *link, uint32_t *rate, GError **error)
{
    g_autofree Sampler *self = g_new0(Sampler, 1);
    self->link = link;
    self->func = ignore_samples;
    const bool done = start_sampling(self) ? measure_rate_from_transfer_times(self, rate, error)
                                           : mux_link_fail_unplugged(link, error);
    ftdi_set_bitmode(link->ftdi, 0, BITMODE_MPSSE);
    stop_sampling(self);
    ftdi_tcioflush(link->ftdi);
    return done;
}

bool mux_sampler_measure_rate(MuxLink *link, uint32_t *rate, GError **error)
{
    for (int i = 0; i < MOST_TIMINGS; i++) {
        if (!measure_rate_once(link, rate, error))
            return false;
        if (ABS((int64_t)*rate - MUX_LISTEN_RATE) < MUX_LISTEN_RATE / 50)
            break;
    }
    return true;
}
