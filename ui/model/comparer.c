/* Runs a comparison of two recordings in the background. The job reads the comparer's members
 * without a lock, so the main thread stops the job before it changes any of them. The job stores
 * its result in `outcome`, and the main thread takes it from there when the job has ended. */
#include "model/comparer.h"

#include "model/job-queue.h"
#include "model/open-file.h"

typedef struct {
    MuxComparison *result;
    GError *error;
    GString *notices;
} Outcome;

struct _MuxComparer {
    GObject parent;
    GPtrArray *devices;
    MuxReadOptions options;
    char *paths[MUX_N_SIDES];
    MuxCompareFlags flags;
    MuxComparerState state;
    double progress;
    /* the last result for these files, which may have been made with other flags; or NULL */
    MuxComparison *latest;

    MuxJobQueue *queue;
    MuxMailbox *mailbox;
    Outcome outcome;
};

G_DEFINE_FINAL_TYPE(MuxComparer, mux_comparer, G_TYPE_OBJECT)

static void set_state(MuxComparer *self, MuxComparerState state)
{
    self->state = state;
    g_signal_emit_by_name(self, "changed");
}

static void handle_progress_in_main_thread(void *target, void *fraction)
{
    MuxComparer *self = target;
    self->progress = *(const double *)fraction;
    g_signal_emit_by_name(self, "progress");
}

static void on_comparison_finished(void *job, const GError *error)
{
    MuxComparer *self = job;
    if (error) {
        self->outcome.error = g_error_copy(error);
        set_state(self, MUX_COMPARER_FAILED);
        return;
    }
    mux_comparison_free(self->latest);
    self->latest = g_steal_pointer(&self->outcome.result);
    set_state(self, MUX_COMPARER_DONE);
}

/* The functions below run on the worker thread */

static void on_progress(double fraction, void *data)
{
    const MuxComparer *self = data;
    mux_mailbox_post(self->mailbox, handle_progress_in_main_thread,
                     g_memdup2(&fraction, sizeof fraction), g_free);
}

static void on_notice(const char *text, void *data)
{
    const MuxComparer *self = data;
    GString *notices = self->outcome.notices;
    g_string_append_printf(notices, "%s%s", notices->len ? "\n" : "", text);
}

static MuxComparison *read_and_compare(const MuxComparer *self, GError **error)
{
    MuxCompareRequest request = { .options = self->options,
                                  .devices = self->devices,
                                  .flags = self->flags };
    for (MuxSide side = MUX_SIDE_GOOD; side < MUX_N_SIDES; side++) {
        const char *path = request.paths[side] = self->paths[side];
        /* Refuse a pipe, because waiting for its data could not be cancelled. */
        if (g_file_test(path, G_FILE_TEST_EXISTS) && !g_file_test(path, G_FILE_TEST_IS_REGULAR)) {
            mux_fail(error, MUX_ERROR_INPUT,
                     "%s is not an ordinary file\n"
                     "Save the recording in a file, and choose that file.",
                     path);
            return NULL;
        }
        if (mux_file_names_its_chips(path))
            request.devices = NULL;
    }
    return mux_compare_files(&request, error);
}

static void run_comparison(void *job, MuxBench *bench, GError **error)
{
    MuxComparer *self = job;
    self->outcome.result = self->latest ? mux_compare_again(self->latest, self->flags,
                                                            self->options.cancellable, error)
                                        : read_and_compare(self, error);
}

/* The functions below start and stop a comparison */

static void stop_comparison(MuxComparer *self)
{
    g_cancellable_cancel(self->options.cancellable);
    g_clear_pointer(&self->queue, mux_job_queue_free);
    g_clear_pointer(&self->mailbox, mux_mailbox_free);
    g_clear_pointer(&self->outcome.result, mux_comparison_free);
    g_clear_error(&self->outcome.error);
}

static void start_comparison(MuxComparer *self)
{
    if (!self->paths[MUX_SIDE_GOOD] || !self->paths[MUX_SIDE_BAD]) {
        set_state(self, MUX_COMPARER_NEEDS_FILES);
        return;
    }
    self->progress = self->latest ? 1 : 0;
    self->mailbox = mux_mailbox_new(self);
    g_cancellable_reset(self->options.cancellable);
    if (!self->latest)
        g_string_truncate(self->outcome.notices, 0);
    static const MuxJobClass class = { .run = run_comparison,
                                       .done = on_comparison_finished,
                                       .needs_no_bench = true };
    self->queue = mux_job_queue_new(self->mailbox);
    mux_job_queue_push(self->queue, &class, self);
    set_state(self, MUX_COMPARER_RUNNING);
}

void mux_comparer_restart(MuxComparer *self)
{
    g_return_if_fail(MUX_IS_COMPARER(self));
    stop_comparison(self);
    /* The old result is kept alive until the signal has been emitted, because the views still show
     * it. */
    g_autoptr(MuxComparison) outdated = g_steal_pointer(&self->latest);
    start_comparison(self);
}

void mux_comparer_set_path(MuxComparer *self, MuxSide side, const char *path)
{
    g_return_if_fail(MUX_IS_COMPARER(self) && side < MUX_N_SIDES && path);
    stop_comparison(self);
    g_autofree char *old = self->paths[side];
    self->paths[side] = g_strdup(path);
    mux_comparer_restart(self);
}

void mux_comparer_swap_sides(MuxComparer *self)
{
    g_return_if_fail(MUX_IS_COMPARER(self));
    stop_comparison(self);
    char *good = self->paths[MUX_SIDE_GOOD];
    self->paths[MUX_SIDE_GOOD] = self->paths[MUX_SIDE_BAD];
    self->paths[MUX_SIDE_BAD] = good;
    mux_comparer_restart(self);
}

void mux_comparer_set_flags(MuxComparer *self, MuxCompareFlags flags)
{
    g_return_if_fail(MUX_IS_COMPARER(self));
    stop_comparison(self);
    self->flags = flags;
    start_comparison(self);
}

void mux_comparer_cancel(MuxComparer *self)
{
    g_return_if_fail(MUX_IS_COMPARER(self));
    if (self->state != MUX_COMPARER_RUNNING)
        return;
    stop_comparison(self);
    set_state(self, MUX_COMPARER_CANCELLED);
}

MuxComparerState mux_comparer_get_state(MuxComparer *self)
{
    return self->state;
}

double mux_comparer_get_progress(MuxComparer *self)
{
    return self->progress;
}

const char *mux_comparer_get_path(MuxComparer *self, MuxSide side)
{
    return self->paths[side];
}

MuxComparison *mux_comparer_get_result(MuxComparer *self)
{
    return self->state == MUX_COMPARER_DONE ? self->latest : NULL;
}

const GError *mux_comparer_get_error(MuxComparer *self)
{
    return self->state == MUX_COMPARER_FAILED ? self->outcome.error : NULL;
}

const char *mux_comparer_get_notices(MuxComparer *self)
{
    return self->state == MUX_COMPARER_DONE ? self->outcome.notices->str : "";
}

static void finalize(GObject *object)
{
    MuxComparer *self = MUX_COMPARER(object);
    stop_comparison(self);
    mux_comparison_free(self->latest);
    g_string_free(self->outcome.notices, TRUE);
    g_object_unref(self->options.cancellable);
    g_ptr_array_unref(self->devices);
    g_free(self->paths[MUX_SIDE_GOOD]);
    g_free(self->paths[MUX_SIDE_BAD]);
    G_OBJECT_CLASS(mux_comparer_parent_class)->finalize(object);
}

static void mux_comparer_class_init(MuxComparerClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    g_signal_new("changed", MUX_TYPE_COMPARER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                 0);
    g_signal_new("progress", MUX_TYPE_COMPARER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                 0);
}

static void mux_comparer_init(MuxComparer *self)
{
    self->devices = mux_devices_new();
    self->outcome.notices = g_string_new(NULL);
}

MuxComparer *mux_comparer_new(MuxCatalog *catalog, const GPtrArray *devices,
                              const MuxReadOptions *choices)
{
    g_return_val_if_fail(catalog && devices && choices, NULL);
    MuxComparer *self = g_object_new(MUX_TYPE_COMPARER, NULL);
    for (guint i = 0; i < devices->len; i++)
        g_ptr_array_add(self->devices, mux_device_copy_with_unknown_state(devices->pdata[i]));
    self->options = *choices;
    self->options.catalog = catalog;
    self->options.progress = on_progress;
    self->options.notice = on_notice;
    self->options.data = self;
    self->options.cancellable = g_cancellable_new();
    return self;
}
