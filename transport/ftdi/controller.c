#include "ftdi/controller.h"

#include "ftdi/measure.h"
#include "ftdi/spare.h"
#include "ftdi/transfer.h"
#include "ftdi/wiring.h"

/* Before a batch of at least this many bytes, the wiring is checked first. A batch cannot be
 * stopped once it is queued for USB. */
#define MANY_BYTES 8192

typedef struct {
    MuxBus bus;
    MuxEngine *engine;
    bool wiring_is_good; /* the result of the last wiring check */
    uint32_t hz;         /* the speed that was asked for */
    MuxLines lines;
    /* true if the rise times were measured, and the load on the lines has not changed since, as far
     * as is known */
    bool lines_are_measured;
    /* the segment that is in use now, and the one that was in use for the measurement */
    MuxSegment segment, measured_segment;
    /* The length in bytes, including the address, of the longest message that each address has
     * taken without stretching the clock. Writes and reads are recorded separately. */
    size_t tested_bytes[MUX_N_ADDRESSES][2];
    /* for each address: true if it did not answer, and nothing was written since */
    bool silent[MUX_N_ADDRESSES];
    bool any_answered;
    uint16_t ever_driven; /* spare pins */
} Controller;

static bool check_wiring_is_good(Controller *self, GError **error)
{
    MuxWiringFindings wiring;
    if (!mux_wiring_examine(self->engine, &wiring, error))
        return false;
    if (wiring.freed_after) {
        g_autofree char *text = mux_wiring_describe_bus_recovery(&wiring);
        mux_bus_notify(&self->bus, "%s", text);
    }
    self->wiring_is_good = wiring.fault == MUX_WIRING_GOOD;
    return self->wiring_is_good ||
           mux_fail(error, MUX_ERROR_WIRING, "%s", mux_wiring_describe(wiring.fault));
}

/* Sets the error for a line that had the wrong level. It runs the wiring check, and reports any
 * fault that this finds. Otherwise it reports that the level was wrong for a moment. */
static bool fail_on_wrong_line_level(Controller *self, const char *line, GError **error)
{
    uint8_t pins;
    if (self->engine->mpsse.low_pins && !mux_wiring_send_stop(self->engine, &pins, error))
        return false;
    return check_wiring_is_good(self, error) &&
           mux_fail(error, MUX_ERROR_WIRING,
                    "%s had the wrong level before or after a transaction, but is high again now\n"
                    "Try again. If it happens again, look for a loose lead, missing pull-ups or a "
                    "second controller.",
                    line);
}

static void choose_timing(Controller *self)
{
    const bool is_usable = mux_lines_can_carry_speed(&self->lines, self->hz);
    const MuxMpsseTiming timing =
        is_usable ? mux_timing_for_rise_times(self->hz, self->lines.scl, self->lines.sda)
                  : mux_timing_for_speed(self->hz);
    self->engine->mpsse.timing = timing;
    self->bus.clock_hz = timing.clock_hz;
}

static bool measure_line_rise_times(Controller *self, GError **error)
{
    MuxLines lines;
    self->lines_are_measured = false;
    if (!mux_measure_lines(self->engine, &lines, error))
        return false;
    if (!lines.is_read_back)
        return true;
    self->lines = lines;
    self->measured_segment = self->segment;
    self->lines_are_measured = true;
    choose_timing(self);
    return true;
}

static bool fail_on_slow_lines(const Controller *self, GError **error)
{
    g_autofree char *text = mux_lines_explain_rise_is_too_slow(&self->lines, self->hz);
    return mux_fail(error, MUX_ERROR_WIRING, "%s", text);
}

/* Fails if the lines rise too slowly for the bus speed. Before it fails, it measures again, because
 * the user may have changed the pull-ups. */
static bool check_rise_times_allow_speed(Controller *self, GError **error)
{
    if (self->lines_are_measured && mux_lines_can_carry_speed(&self->lines, self->hz))
        return true;
    if (!measure_line_rise_times(self, error))
        return false;
    /* If the measurement failed, check the wiring and measure again. The check frees a line that is
     * held low, or else reports which line it is. */
    if (!self->lines_are_measured &&
        !(check_wiring_is_good(self, error) && measure_line_rise_times(self, error)))
        return false;
    if (!self->lines_are_measured)
        return mux_fail(
            error, MUX_ERROR_WIRING,
            "SCL or SDA does not reach the level that the adapter sets\n"
            "Check the pull-ups, and that no buffer lies between the adapter and the bus.");
    return mux_lines_can_carry_speed(&self->lines, self->hz) || fail_on_slow_lines(self, error);
}

static bool fail_on_held_clock(Controller *self, const MuxTxn *txn, GError **error)
{
    self->wiring_is_good = false;
    return mux_wiring_release_sda(self->engine, error) &&
           mux_fail(
               error, MUX_ERROR_STRETCH,
               "SCL was held low for over %d s in a transaction with 0x%02x (clock stretching)\n"
               "Even --stretch waits no longer than that. Reset that target or cycle the board's "
               "power, and check the lead from D0 for a short to ground.",
               MUX_STRETCH_LIMIT_S, txn->messages[0].address);
}

/* Sets the error for a target that stretched the clock unexpectedly. That target has missed clocks
 * and is still inside its transaction, so this first ends that transaction. */
static bool fail_on_clock_stretching(Controller *self, MuxTxn *txn, GError **error)
{
    uint8_t pins;
    if (!mux_wiring_send_stop(self->engine, &pins, error))
        return false;
    if (!(pins & MUX_PIN_SCL))
        return fail_on_held_clock(self, txn, error);
    MuxWiringFindings wiring = { .fault = MUX_WIRING_GOOD };
    if (!(pins & MUX_PIN_SDA_IN) && !mux_wiring_examine(self->engine, &wiring, error))
        return false;
    self->wiring_is_good = wiring.fault == MUX_WIRING_GOOD;
    /* SCL went high too late. Either a chip stretched the clock, or the line rises too slowly. To
     * find out which, measure the rise time again on the idle bus, where no chip stretches the
     * clock. */
    if (self->wiring_is_good && !measure_line_rise_times(self, error))
        return false;
    if (!mux_lines_can_carry_speed(&self->lines, self->hz)) {
        txn->stretched = false;
        return fail_on_slow_lines(self, error);
    }
    return mux_fail(error, MUX_ERROR_STRETCH,
                    "SCL stayed low in a transaction with 0x%02x: clock stretching\nWait for the "
                    "clock with --stretch, or with the same choice in the window.",
                    txn->messages[0].address);
}

/* Makes each empty read one byte long. A target that has acknowledged a read is already sending,
 * and may block the STOP. It releases SDA only after one byte was read and not acknowledged. */
static void extend_empty_reads_to_one_byte(Controller *self, MuxTxn *txn)
{
    for (size_t i = 0; i < txn->n_messages; i++) {
        MuxMessage *message = &txn->messages[i];
        if (!message->read || message->length > 0)
            continue;
        mux_message_resize(message, 1);
        mux_bus_notify(&self->bus,
                       "One byte was read from 0x%02x instead of none, because a read of zero "
                       "bytes can block the bus",
                       message->address);
    }
}

static bool was_target_already_tested_for_stretching(const Controller *self,
                                                     const MuxMessage *message)
{
    const bool is_probe = message->length == (message->read ? 1 : 0);
    /* If this address did not answer earlier, no chip is there that could stretch the clock, so the
     * probe can be fast. But trust that only if some other address has answered. Otherwise the
     * whole board may have been off. */
    if (is_probe && self->silent[message->address] && self->any_answered)
        return true;
    return self->tested_bytes[message->address][message->read] >=
           MIN(1 + message->length, MUX_TRANSFER_CAREFUL_BYTES);
}

/* Chooses the transfer mode for `txn`. A target that stretches the clock would misread any bytes
 * that are already queued. So the fast mode, which queues whole messages, is used only if the
 * target has already received such a message without stretching. */
static MuxTransferMode choose_transfer_mode(const Controller *self, const MuxTxn *txn)
{
    if (txn->wait_for_clock)
        return MUX_TRANSFER_WAITING;
    for (size_t i = 0; i < txn->n_messages; i++)
        if (!was_target_already_tested_for_stretching(self, &txn->messages[i]))
            return MUX_TRANSFER_CAREFUL;
    return MUX_TRANSFER_QUEUED;
}

static void record_whether_target_stretches(Controller *self, const MuxTxn *txn)
{
    for (size_t i = 0; i < txn->n_messages; i++) {
        const MuxMessage *message = &txn->messages[i];
        size_t *tested = self->tested_bytes[message->address];
        /* After a write, forget which addresses did not answer. The write may have connected or
         * powered other chips. */
        if (!message->read && message->length)
            memset(self->silent, false, sizeof self->silent);
        self->silent[message->address] = message->address_ack == MUX_ACK_NO;
        self->any_answered = self->any_answered || message->address_ack == MUX_ACK_YES;
        if (txn->stretched)
            tested[false] = tested[true] = 0;
        else if (txn->outcome == MUX_OUTCOME_DONE)
            tested[message->read] = MAX(tested[message->read], 1 + message->length);
    }
}

static bool run_transfer(Controller *self, MuxTxn *const *txns, size_t count, MuxTransferMode mode,
                         GError **error)
{
    const MuxTransferResult result = mux_transfer_run(self->engine, txns, count, mode, error);
    MuxTxn *failed = NULL;
    for (size_t i = 0; i < count; i++) {
        record_whether_target_stretches(self, txns[i]);
        if (!failed && txns[i]->outcome == MUX_OUTCOME_FAULT)
            failed = txns[i];
    }
    if (!failed || result == MUX_TRANSFER_LINK_FAILED)
        return result == MUX_TRANSFER_DONE;
    if (result == MUX_TRANSFER_STRETCHED)
        return fail_on_clock_stretching(self, failed, error);
    if (result == MUX_TRANSFER_TIMED_OUT)
        return fail_on_held_clock(self, failed, error);
    return fail_on_wrong_line_level(self, result == MUX_TRANSFER_WRONG_SCL ? "SCL" : "SDA", error);
}

static bool run_txns(MuxBus *bus, MuxTxn *const *txns, size_t count, GError **error)
{
    Controller *self = (Controller *)bus;
    size_t n_bytes = 0;
    for (size_t i = 0; i < count; i++) {
        extend_empty_reads_to_one_byte(self, txns[i]);
        for (size_t m = 0; m < txns[i]->n_messages; m++)
            n_bytes += 1 + txns[i]->messages[m].length;
    }
    if ((!self->wiring_is_good || n_bytes > MANY_BYTES) && !check_wiring_is_good(self, error))
        return false;
    if (!check_rise_times_allow_speed(self, error))
        return false;
    for (size_t first = 0, end = 0; first < count; first = end) {
        const MuxTransferMode mode = choose_transfer_mode(self, txns[end++]);
        while (mode == MUX_TRANSFER_QUEUED && end < count &&
               choose_transfer_mode(self, txns[end]) == mode)
            end++;
        if (!run_transfer(self, txns + first, end - first, mode, error))
            return false;
    }
    return true;
}

static bool set_speed(MuxBus *bus, uint32_t hz, GError **error)
{
    Controller *self = (Controller *)bus;
    /* At a faster speed, test all targets for clock stretching again. The slower clock's long low
     * time may have hidden a short stretch. */
    if (hz > self->hz)
        memset(self->tested_bytes, 0, sizeof self->tested_bytes);
    self->hz = hz;
    choose_timing(self);
    return true;
}

/* Records which bus segment is connected now. Each channel of a bus switch adds capacitance and
 * pull-ups, so the rise times must be measured again for a new segment. That is not needed for a
 * segment between the adapter and the one that was measured. */
static void set_current_segment(MuxBus *bus, const MuxSegment *segment)
{
    Controller *self = (Controller *)bus;
    self->segment = *segment;
    if (!mux_segment_contains(segment, &self->measured_segment))
        self->lines_are_measured = false;
}

static void warn_adapter_may_drive_pin_itself(Controller *self, uint8_t pin)
{
    const char *other_use = mux_spare_describe_when_ftdi_drives_pin(pin);
    if (other_use && !(self->ever_driven >> pin & 1))
        mux_bus_notify(&self->bus, "The %s may drive %s by itself %s. It never drives %s by itself",
                       self->engine->link->model->name, mux_adapter_pin_name(pin), other_use,
                       self->engine->link->model->has_c_pins ? "D5 to D7, C5 and C6" : "D5 to D7");
    self->ever_driven |= (uint16_t)(1U << pin);
}

static bool drive_pin(MuxBus *bus, uint8_t pin, MuxDrive drive, GError **error)
{
    Controller *self = (Controller *)bus;
    g_return_val_if_fail(pin < MUX_N_ADAPTER_PINS && bus->spare_pins >> pin & 1, false);
    if (drive != MUX_DRIVE_INPUT)
        warn_adapter_may_drive_pin_itself(self, pin);
    /* Forget which addresses did not answer, because a pin may power a chip or end its reset. */
    memset(self->silent, false, sizeof self->silent);
    return mux_spare_drive_pin(self->engine, pin, drive, error);
}

static bool read_pins(MuxBus *bus, uint16_t *levels, GError **error)
{
    return mux_spare_read_pins(((Controller *)bus)->engine, levels, error);
}

/* Releases the spare pins, and closes the adapter. Otherwise the FTDI chip would keep driving those
 * pins, and release them unexpectedly when another program opens it. */
static void close_bus(MuxBus *bus)
{
    Controller *self = (Controller *)bus;
    mux_spare_release_pins(self->engine);
    mux_engine_free(self->engine);
}

MuxBus *mux_controller_new(MuxEngine *engine)
{
    static const MuxBusClass class = {
        .run = run_txns,
        .set_speed = set_speed,
        .close = close_bus,
        .expect_segment = set_current_segment,
        .drive_pin = drive_pin,
        .read_pins = read_pins,
    };
    Controller *self = g_new0(Controller, 1);
    self->engine = engine;
    self->hz = MUX_SPEED_STANDARD;
    self->wiring_is_good = engine->was_idle;
    self->bus = (MuxBus){
        .class = &class,
        .id = g_strdup(engine->link->id),
        .label = g_strdup(engine->link->label),
        .clock_hz = engine->mpsse.timing.clock_hz,
        .spare_pins = mux_spare_list_pins(engine->link->model),
    };
    if (!engine->link->model->open_drain)
        mux_bus_notify(
            &self->bus,
            "The %s drives SCL and SDA high, unlike an FT232H: use it on a 3.3 V bus only",
            engine->link->model->name);
    return &self->bus;
}

MuxEngine *mux_controller_get_engine(MuxBus *bus)
{
    return ((Controller *)bus)->engine;
}
