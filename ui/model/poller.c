#include "model/poller.h"

#include "model/properties.h"

#define DEFAULT_HZ 4
#define MIN_HZ 0.1
#define MAX_HZ 100
/* The time between polls of a chip that does not answer. It is long, so that the failures do not
 * fill the log. */
#define RETRY_US (5 * (int64_t)G_USEC_PER_SEC)

/* The polling state of one device on the bench. */
typedef struct {
    MuxDevice *device;
    char *problem;
    int64_t next_poll_us;
    bool was_read;     /* true once all its registers were read since the adapter was opened */
    bool has_answered; /* true once any read of it has succeeded since the adapter was opened */
    /* True if the chip may be write-only: it has acknowledged a register number but not the read,
     * and has never answered a read. Such a chip would take each register number as a setting, so
     * it is not polled. It is read only when the user asks. */
    bool refuses_reads;
    bool is_held; /* true if the chip is powered off or in reset because of a pin */
} Target;

struct _MuxPoller {
    GObject parent;
    MuxConnection *connection;
    double rate;
    bool paused, active;
    GPtrArray *targets;
    unsigned n_reads;
    bool is_repeating; /* true while a repeated read of a register range is queued or running */
    guint source;
};

G_DEFINE_FINAL_TYPE(MuxPoller, mux_poller, G_TYPE_OBJECT)

typedef struct {
    MuxPoller *self;
    MuxDevice *device;
    MuxReadFlags flags;
    MuxRangeRead range; /* the registers to read; used only if `flags` is 0 */
    MuxDump *dump;
} Read;

static void free_polled_device(void *data)
{
    g_autofree Target *target = data;
    mux_device_unref(target->device);
    g_free(target->problem);
}

static Target *find_polled_device(const MuxPoller *self, const MuxDevice *device)
{
    for (guint i = 0; i < self->targets->len; i++) {
        Target *target = self->targets->pdata[i];
        if (mux_device_is_same(target->device, device))
            return target;
    }
    return NULL;
}

static bool is_open(const MuxPoller *self)
{
    return mux_connection_get_state(self->connection) == MUX_CONNECTION_OPEN;
}

/* Whether reads are possible now. The bench refuses every read while the board file has a
 * mistake. */
static bool can_read(const MuxPoller *self)
{
    return is_open(self) && !mux_connection_get_board(self->connection)->problem;
}

/* Drops the queued read if another chip has meanwhile replaced this one. The read could act as a
 * write on the new chip. */
static bool prepare_read(void *data)
{
    const Read *read = data;
    const Target *target =
        is_open(read->self) ? find_polled_device(read->self, read->device) : NULL;
    const bool is_poll = read->flags & MUX_READ_POLL;
    return target &&
           !(is_poll && (target->refuses_reads || target->is_held || !can_read(read->self)));
}

static void run_read(void *data, MuxBench *bench, GError **error)
{
    Read *read = data;
    if (read->range.take_dump) {
        const MuxCellRange range = { .first = (uint32_t)read->range.first,
                                     .count = (uint32_t)read->range.count };
        read->dump =
            mux_bench_dump_registers(bench, read->device, range, read->range.in_bursts, error);
        return;
    }
    g_autoptr(MuxDevice) device =
        read->flags ? mux_bench_refresh_device_state(bench, read->device, read->flags, error)
                    : mux_bench_read_registers(bench, read->device, read->range.first,
                                               read->range.count, error);
}

/* Free the result. */
static char *describe_problem(const Target *target, const GError *error)
{
    const char *stopped =
        "\n"
        "This chip is not polled: it did not answer a read, so it may be write-only, and each read "
        "could change a setting. If you are sure of the chip type, choose Read Once to try again.";
    return g_strconcat(error->message, target->refuses_reads ? stopped : "", NULL);
}

static void record_success(MuxPoller *self, Target *target, const Read *read)
{
    target->has_answered = true;
    target->refuses_reads = false;
    target->next_poll_us = 0;
    if (read->flags & MUX_READ_REGISTERS)
        target->was_read = true;

    MuxMessages *messages = mux_connection_get_messages(self->connection);
    const MuxProblem *shown = mux_messages_get_problem(messages);
    const bool shows_old_problem = target->problem && g_strcmp0(shown->text, target->problem) == 0;
    if (shows_old_problem && !shown->can_retry)
        mux_messages_dismiss(messages);
}

/* Records that a read of the device has failed. Returns the text to show as the device's problem.
 * Free the result. */
static char *record_failure(MuxPoller *self, Target *target, const Read *read, const GError *error)
{
    char *problem = describe_problem(target, error);
    const bool is_new = g_strcmp0(problem, target->problem) != 0;
    /* If the poll failed because the chip stretched the clock, poll it again at once. That will
     * work, because the bench now waits for that chip. */
    const bool retries_at_once = is_new && g_error_matches(error, MUX_ERROR, MUX_ERROR_STRETCH);
    target->next_poll_us = retries_at_once ? 0 : g_get_monotonic_time() + RETRY_US;
    target->was_read = false;

    /* A failed poll is always shown at its device. It goes to the message bar only if no other
     * error is there, so that it does not hide a failed write. */
    MuxMessages *messages = mux_connection_get_messages(self->connection);
    const bool is_poll = read->flags & MUX_READ_POLL;
    if (!is_poll || (is_new && !mux_messages_get_problem(messages)->is_error))
        mux_messages_report_error(
            messages,
            &(GError){ .domain = error->domain, .code = error->code, .message = problem });
    return problem;
}

static void on_read_finished(void *data, const GError *error)
{
    const Read *read = data;
    MuxPoller *self = read->self;
    if (read->dump && read->range.owner)
        read->range.take_dump(read->range.owner, read->dump, read->range.in_bursts);
    Target *target = find_polled_device(self, read->device);
    if (!target || !can_read(self) || g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
        return;
    /* The failure is ignored if a pin has turned the chip off while the poll was waiting. */
    if (target->is_held && read->flags & MUX_READ_POLL)
        return;

    g_autofree char *problem = NULL;
    if (error)
        problem = record_failure(self, target, read, error);
    else
        record_success(self, target, read);
    if (g_strcmp0(problem, target->problem) == 0)
        return;
    g_free(target->problem);
    target->problem = g_steal_pointer(&problem);
    g_signal_emit_by_name(self, "problems-changed");
}

static void free_read(void *data)
{
    g_autofree Read *read = data;
    read->self->n_reads--;
    if (read->range.is_repeat)
        read->self->is_repeating = false;
    g_clear_weak_pointer(&read->range.owner);
    g_clear_pointer(&read->dump, mux_dump_free);
    mux_device_unref(read->device);
}

static void queue_read(Read read)
{
    static const MuxJobClass asked = {
        .prepare = prepare_read, .run = run_read, .done = on_read_finished, .free = free_read
    };
    static const MuxJobClass polled = { .prepare = prepare_read,
                                        .run = run_read,
                                        .done = on_read_finished,
                                        .free = free_read,
                                        .is_background = true };
    if (!is_open(read.self) || (read.range.is_repeat && read.self->is_repeating))
        return;
    const bool gives_way = read.flags & MUX_READ_POLL || read.range.is_repeat;
    read.self->is_repeating |= read.range.is_repeat;
    read.self->n_reads++;
    mux_device_ref(read.device);
    Read *job = g_memdup2(&read, sizeof read);
    if (read.range.owner)
        g_object_add_weak_pointer(read.range.owner, (void **)&job->range.owner);
    mux_connection_queue(read.self->connection, gives_way ? &polled : &asked, job);
}

/* Queues a poll of one device. Each device has its own job, so that a user's click never waits for
 * more than one poll. */
static void poll_device(MuxPoller *self, const Target *target)
{
    const MuxReadFlags all = target->was_read ? 0 : MUX_READ_REGISTERS;
    queue_read((Read){
        .self = self, .device = target->device, .flags = MUX_READ_POLL | MUX_READ_STATUS | all });
}

static gboolean on_poll_due(void *data)
{
    MuxPoller *self = data;
    const bool is_behind = self->n_reads > 0;
    if (!is_behind) {
        for (guint i = 0; i < self->targets->len; i++) {
            const Target *target = self->targets->pdata[i];
            if (!target->refuses_reads && target->next_poll_us <= g_get_monotonic_time())
                poll_device(self, target);
        }
    }
    g_signal_emit_by_name(self, "tick");
    return G_SOURCE_CONTINUE;
}

static void schedule_polls(MuxPoller *self)
{
    g_clear_handle_id(&self->source, g_source_remove);
    self->rate = CLAMP(self->rate, MIN_HZ, MAX_HZ);
    mux_property_set_bool(self, "active", &self->active, !self->paused && can_read(self));
    if (self->active)
        self->source = g_timeout_add((guint)(1000 / self->rate), on_poll_due, self);
}

/* Forgets the results of earlier reads when a pin turns the chip off or on, or resets it. */
static void restart_polling_if_power_or_reset_changed(MuxPoller *self, Target *target,
                                                      const MuxDevice *now)
{
    if (target->is_held == (now->held_by != NULL))
        return;
    target->is_held = now->held_by != NULL;
    target->was_read = false;
    target->next_poll_us = 0;
    g_autofree char *problem = g_steal_pointer(&target->problem);
    if (!problem)
        return;
    MuxMessages *messages = mux_connection_get_messages(self->connection);
    const MuxProblem *shown = mux_messages_get_problem(messages);
    if (g_strcmp0(shown->text, problem) == 0 && !shown->can_retry)
        mux_messages_dismiss(messages);
    g_signal_emit_by_name(self, "problems-changed");
}

static void on_devices_changed(MuxPoller *self)
{
    const GPtrArray *devices = is_open(self) ? mux_connection_get_devices(self->connection) : NULL;
    bool list_changed = false;
    for (guint i = self->targets->len; i-- > 0;) {
        Target *target = self->targets->pdata[i];
        const MuxDevice *now = devices ? mux_devices_find(devices, &target->device->path) : NULL;
        if (!now || now->chip != target->device->chip) {
            g_ptr_array_remove_index(self->targets, i);
            list_changed = true;
        } else {
            restart_polling_if_power_or_reset_changed(self, target, now);
        }
    }
    if (devices) {
        for (guint i = 0; i < devices->len; i++) {
            if (find_polled_device(self, devices->pdata[i]))
                continue;
            Target *target = g_new0(Target, 1);
            target->device = mux_device_ref(devices->pdata[i]);
            target->is_held = target->device->held_by != NULL;
            g_ptr_array_add(self->targets, target);
            poll_device(self, target);
            list_changed = true;
        }
    }
    if (!list_changed)
        return;
    if (devices)
        mux_connection_apply_bus_speed(self->connection);
    g_signal_emit_by_name(self, "problems-changed");
}

static void on_state_changed(MuxPoller *self)
{
    on_devices_changed(self);
    schedule_polls(self);
}

/* Polls a chip again at once after a change was written to it. */
static void on_changes_applied(MuxPoller *self, const MuxApplied *applied)
{
    for (guint i = 0; i < applied->redo->len; i++) {
        const MuxChange *change = applied->redo->pdata[i];
        Target *target = find_polled_device(self, change->device);
        if (target)
            target->next_poll_us = 0;
    }
}

/* Whether the chip acknowledged a register number, and then answered NACK to the read. It also
 * returns true if the adapter does not report which byte got the NACK. */
static bool acked_register_but_nacked_read(const MuxTxn *txn)
{
    if (!txn || txn->outcome != MUX_OUTCOME_NACK || txn->n_messages < 2)
        return false;
    const MuxMessage *number = &txn->messages[0];
    return !number->read && number->length > 0 && number->address_ack != MUX_ACK_NO &&
           number->acks[0] != MUX_ACK_NO && txn->messages[1].read;
}

static void on_log_entry(MuxPoller *self, const MuxEntry *entry)
{
    if (!entry->chip || !acked_register_but_nacked_read(entry->txn))
        return;
    const MuxDevice addressed = { .chip = entry->chip,
                                  .path = { .via = entry->via, .address = entry->address } };
    Target *target = find_polled_device(self, &addressed);
    if (target && !target->has_answered)
        target->refuses_reads = true;
}

void mux_poller_read(MuxPoller *self, MuxDevice *device, MuxReadFlags flags)
{
    g_return_if_fail(MUX_IS_POLLER(self) && device && flags);
    queue_read((Read){ .self = self, .device = device, .flags = flags });
}

void mux_poller_read_registers(MuxPoller *self, MuxDevice *device, const MuxRangeRead *range)
{
    g_return_if_fail(MUX_IS_POLLER(self) && device && range);
    queue_read((Read){ .self = self, .device = device, .range = *range });
}

const char *mux_poller_get_problem(MuxPoller *self, const MuxDevice *device)
{
    g_return_val_if_fail(MUX_IS_POLLER(self) && device, NULL);
    const Target *target = find_polled_device(self, device);
    return target ? target->problem : NULL;
}

static void finalize(GObject *object)
{
    MuxPoller *self = MUX_POLLER(object);
    g_clear_handle_id(&self->source, g_source_remove);
    g_ptr_array_unref(self->targets);
    g_object_unref(self->connection);
    G_OBJECT_CLASS(mux_poller_parent_class)->finalize(object);
}

static void mux_poller_class_init(MuxPollerClass *class)
{
    static const MuxProperty properties[] = {
        { .name = "rate",
          .type = G_TYPE_DOUBLE,
          .offset = offsetof(MuxPoller, rate),
          .writable = true },
        { .name = "paused",
          .type = G_TYPE_BOOLEAN,
          .offset = offsetof(MuxPoller, paused),
          .writable = true },
        { .name = "active", .type = G_TYPE_BOOLEAN, .offset = offsetof(MuxPoller, active) },
        { NULL },
    };
    G_OBJECT_CLASS(class)->finalize = finalize;
    mux_properties_install(G_OBJECT_CLASS(class), properties);
    mux_signal_add(G_OBJECT_CLASS(class), "problems-changed", G_TYPE_NONE);
    mux_signal_add(G_OBJECT_CLASS(class), "tick", G_TYPE_NONE);
}

static void mux_poller_init(MuxPoller *self)
{
    self->rate = DEFAULT_HZ;
    self->targets = g_ptr_array_new_with_free_func(free_polled_device);
    g_signal_connect(self, "notify::rate", G_CALLBACK(schedule_polls), NULL);
    g_signal_connect(self, "notify::paused", G_CALLBACK(schedule_polls), NULL);
}

MuxPoller *mux_poller_new(MuxConnection *connection)
{
    g_return_val_if_fail(MUX_IS_CONNECTION(connection), NULL);
    MuxPoller *self = g_object_new(MUX_TYPE_POLLER, NULL);
    self->connection = g_object_ref(connection);
    mux_signal_connect(self, connection, "notify::devices", G_CALLBACK(on_devices_changed));
    mux_signal_connect(self, connection, "notify::state", G_CALLBACK(on_state_changed));
    mux_signal_connect(self, connection, "board-changed", G_CALLBACK(schedule_polls));
    mux_signal_connect(self, connection, "entry", G_CALLBACK(on_log_entry));
    mux_signal_connect(self, connection, "applied", G_CALLBACK(on_changes_applied));
    return self;
}
