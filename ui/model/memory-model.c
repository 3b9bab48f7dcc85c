#include "model/memory-model.h"

#include "base/files.h"
#include "chip/memory.h"
#include "model/properties.h"
#include "model/wording.h"

#define KEY "memory-model"
#define JOBS_KEY "memory-jobs"
#define UNKNOWN (-1)

typedef enum { MEMORY_READ, MEMORY_COMPARE, MEMORY_PROGRAM } MemoryJobKind;

typedef struct {
    MuxMemoryModel *self;
    /* a reference to the device model that owns this memory model, so that neither is freed before
     * the job ends */
    MuxDeviceModel *owner_of_self;
    MuxDevice *device;
    MemoryJobKind kind;
    bool is_running, is_stopped;
    char *path;
    uint32_t offset;
    GBytes *data; /* the bytes to program, or the bytes that were read */
    MuxProgramResult *programming;
    MuxResultFunc func;
    GObject *asker; /* weak */
} MemoryJob;

struct _MuxMemoryModel {
    GObject parent;
    MuxDeviceModel *device;
    MuxConnection *connection;
    MuxEditor *editor;
    GArray *cells; /* the known bytes, as int16_t; bytes beyond the array's end are unknown */
    MemoryJob *job;
    MuxProgress progress;
    char *outcome;
    bool has_failed;
};

G_DEFINE_FINAL_TYPE(MuxMemoryModel, mux_memory_model, G_TYPE_OBJECT)

/* The contents */

/* Takes `outcome`. */
static void set_outcome(MuxMemoryModel *self, char *outcome, bool has_failed)
{
    g_free(self->outcome);
    self->outcome = outcome;
    self->has_failed = has_failed;
}

static void store_contents(MuxMemoryModel *self, uint32_t offset, GBytes *data)
{
    size_t length;
    const uint8_t *bytes = g_bytes_get_data(data, &length);
    const int16_t unknown = UNKNOWN;
    while (self->cells->len < offset + length)
        g_array_append_val(self->cells, unknown);
    for (size_t i = 0; i < length; i++)
        g_array_index(self->cells, int16_t, offset + i) = bytes[i];
}

static void forget_contents(MuxMemoryModel *self, const char *why)
{
    if (!self->cells->len)
        return;
    g_array_set_size(self->cells, 0);
    set_outcome(self, g_strdup_printf("%s Read the memory again to see its contents.", why), false);
    g_signal_emit_by_name(self, "changed");
}

static void on_log_entry(MuxMemoryModel *self, const MuxEntry *entry)
{
    const MuxDevice *device = mux_device_model_get_device(self->device);
    const bool is_own = self->job && self->job->is_running && self->job->kind == MEMORY_PROGRAM;
    if (self->cells->len && !is_own && mux_entry_is_write(entry) &&
        mux_chip_answers_at(device->chip, device->path.address, entry->address))
        forget_contents(self, "Something has written to the memory since it was last read.");
}

static void on_adapter_opened(MuxMemoryModel *self)
{
    forget_contents(self, "An adapter was connected since the last read.");
}

static void on_progress(MuxMemoryModel *self, const MuxProgress *progress)
{
    if (!self->job || !self->job->is_running)
        return;
    self->progress = *progress;
    g_signal_emit_by_name(self, "progress-changed");
}

int mux_memory_model_get_cell(MuxMemoryModel *self, size_t cell)
{
    g_return_val_if_fail(MUX_IS_MEMORY_MODEL(self), UNKNOWN);
    const bool is_kept =
        cell < self->cells->len && !mux_device_model_describe_past_moment(self->device);
    return is_kept ? g_array_index(self->cells, int16_t, cell) : UNKNOWN;
}

const char *mux_memory_model_get_outcome(MuxMemoryModel *self, bool *is_failure)
{
    g_return_val_if_fail(MUX_IS_MEMORY_MODEL(self) && is_failure, NULL);
    *is_failure = self->has_failed;
    return self->outcome;
}

/* Jobs */

/* Returns all MemoryJobs of the connection, including those for devices that are no longer
 * shown. */
static GPtrArray *get_jobs(MuxConnection *connection)
{
    GObject *owner = G_OBJECT(connection);
    if (!g_object_get_data(owner, JOBS_KEY))
        g_object_set_data_full(owner, JOBS_KEY, g_ptr_array_new(),
                               (GDestroyNotify)g_ptr_array_unref);
    return g_object_get_data(owner, JOBS_KEY);
}

static bool prepare_job(void *data)
{
    MemoryJob *job = data;
    job->is_running = !job->is_stopped;
    return job->is_running;
}

/* Reads the memory and saves it to a file. It opens the file first, so that a bad path is reported
 * before the long read. */
static void read_and_save(MemoryJob *job, MuxBench *bench, GError **error)
{
    g_autoptr(MuxFileDraft) draft =
        job->path ? mux_file_draft_open(job->path, MUX_SAVE_REPLACE, error) : NULL;
    if (job->path && !draft)
        return;
    g_autoptr(MuxDump) dump =
        mux_bench_dump_registers(bench, job->device, (MuxCellRange){ .count = 0 }, false, error);
    job->data = dump ? mux_dump_get_bytes(dump) : NULL;
    if (dump && draft &&
        mux_file_draft_write(draft, g_bytes_get_data(job->data, NULL), g_bytes_get_size(job->data),
                             error))
        mux_file_draft_finish(draft, error);
}

static void run_memory_job(void *data, MuxBench *bench, GError **error)
{
    MemoryJob *job = data;
    if (job->kind == MEMORY_READ)
        read_and_save(job, bench, error);
    else
        job->programming = mux_bench_program_memory(bench, job->device, job->offset, job->data,
                                                    job->kind == MEMORY_COMPARE, error);
}

/* Free the result. */
static char *describe_success(const MemoryJob *job)
{
    g_autoptr(GDateTime) now = g_date_time_new_now_local();
    g_autofree char *time = g_date_time_format(now, "%H:%M:%S");
    const size_t length = g_bytes_get_size(job->data);
    const MuxProgramResult *programming = job->programming;
    const char *path = programming ? programming->backup : job->path;
    g_autofree char *file = path ? g_filename_display_name(path) : NULL;
    if (!programming && !file)
        return g_strdup_printf("Read %zu bytes at %s.", length, time);
    if (!programming)
        return g_strdup_printf("Read %zu bytes at %s, and saved them as %s", length, time, file);
    if (!file)
        return g_strdup_printf(
            "At %s the memory already had the file's bytes, so nothing was written.", time);
    return g_strdup_printf("Wrote %u of %u pages at %s, and read them back.\nThe old contents, "
                           "from offset 0x%x on, are kept in %s",
                           programming->n_differing, programming->n_pages, time,
                           programming->backup_offset, file);
}

/* Returns the text for a job that was stopped before it wrote anything. Free the result. */
static char *describe_early_stop(const MemoryJob *job)
{
    if (job->kind == MEMORY_PROGRAM)
        return g_strdup(MUX_WORDS_PROGRAMMING_STOPPED " before it began. Nothing was written.");
    return g_strdup(job->path ? "Reading was stopped. No file was saved." : "Reading was stopped.");
}

static void handle_job_result(const MemoryJob *job, const GError *error)
{
    MuxMemoryModel *self = job->self;
    if (!error) {
        store_contents(self, job->offset, job->data);
        set_outcome(self, describe_success(job), false);
        return;
    }
    if (g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED) &&
        !g_str_has_prefix(error->message, MUX_WORDS_PROGRAMMING_STOPPED)) {
        set_outcome(self, describe_early_stop(job), false);
        return;
    }
    /* After programming fails, all cells are unknown. If the memory is smaller than the user
     * thinks, its addresses wrap around, so a write may have reached any cell. */
    if (job->kind == MEMORY_PROGRAM)
        g_array_set_size(self->cells, 0);
    set_outcome(self, mux_reword_device_message_for_window(error->message, job->device), true);
    mux_messages_report_error(mux_connection_get_messages(self->connection), error);
}

static void finish_job(void *data, const GError *error)
{
    const MemoryJob *job = data;
    if (job->is_running && job->is_stopped)
        g_cancellable_reset(mux_connection_get_cancellable(job->self->connection));
    if (job->is_stopped && !job->is_running) {
        if (job->kind != MEMORY_COMPARE)
            set_outcome(job->self, describe_early_stop(job), false);
        return;
    }
    if (job->kind != MEMORY_COMPARE)
        handle_job_result(job, error);
    else if (job->asker)
        job->func(job->asker, job->programming, error);
}

static void free_job(void *data)
{
    g_autofree MemoryJob *job = data;
    job->self->job = NULL;
    g_ptr_array_remove(get_jobs(job->self->connection), job);
    g_signal_emit_by_name(job->self, "changed");
    g_clear_weak_pointer(&job->asker);
    g_clear_pointer(&job->programming, mux_program_result_free);
    g_clear_pointer(&job->data, g_bytes_unref);
    g_free(job->path);
    mux_device_unref(job->device);
    g_object_unref(job->owner_of_self);
}

/* Takes `job`. */
static void start_job(MuxMemoryModel *self, MemoryJob job)
{
    static const MuxJobClass class = {
        .prepare = prepare_job, .run = run_memory_job, .done = finish_job, .free = free_job
    };
    job.self = self;
    job.owner_of_self = g_object_ref(self->device);
    job.device = mux_device_ref(mux_device_model_get_device(self->device));
    self->job = g_memdup2(&job, sizeof job);
    g_ptr_array_add(get_jobs(self->connection), self->job);
    self->progress = (MuxProgress){ .total = 0 };
    if (job.asker)
        g_object_add_weak_pointer(job.asker, (void **)&self->job->asker);
    mux_connection_queue(self->connection, &class, self->job);
    g_signal_emit_by_name(self, "changed");
}

bool mux_memory_model_is_busy(MuxMemoryModel *self)
{
    g_return_val_if_fail(MUX_IS_MEMORY_MODEL(self), false);
    return self->job != NULL;
}

MuxProgress mux_memory_model_get_progress(MuxMemoryModel *self)
{
    return self->progress;
}

/* No job can start while the adapter is listening, because the job would drive a bus that another
 * controller is using. */
bool mux_memory_model_can_start(MuxMemoryModel *self)
{
    g_return_val_if_fail(MUX_IS_MEMORY_MODEL(self), false);
    return !self->job && mux_device_model_is_editable(self->device) &&
           mux_connection_get_state(self->connection) == MUX_CONNECTION_OPEN;
}

static bool check_can_program(MuxMemoryModel *self, GError **error)
{
    if (mux_editor_is_staging(self->editor))
        return mux_fail(error, MUX_ERROR_INPUT,
                        "programming cannot be staged\n"
                        "Close this dialog, and change from Staged to Live first.");
    return mux_memory_model_can_start(self) ||
           mux_fail(error, MUX_ERROR_INPUT,
                    "the memory cannot be reached now\nCheck that the adapter is connected, and "
                    "that the chip has power.");
}

void mux_memory_model_start_reading(MuxMemoryModel *self, const char *path)
{
    if (mux_memory_model_can_start(self))
        start_job(self, (MemoryJob){ .kind = MEMORY_READ, .path = g_strdup(path) });
}

bool mux_memory_model_compare(MuxMemoryModel *self, uint32_t offset, GBytes *data,
                              MuxResultFunc func, void *owner, GError **error)
{
    g_return_val_if_fail(MUX_IS_MEMORY_MODEL(self) && data && func && owner, false);
    if (!check_can_program(self, error))
        return false;
    start_job(self, (MemoryJob){ .kind = MEMORY_COMPARE,
                                 .offset = offset,
                                 .data = g_bytes_ref(data),
                                 .func = func,
                                 .asker = owner });
    return true;
}

bool mux_memory_model_program(MuxMemoryModel *self, uint32_t offset, GBytes *data, GError **error)
{
    g_return_val_if_fail(MUX_IS_MEMORY_MODEL(self) && data, false);
    if (!check_can_program(self, error))
        return false;
    start_job(self,
              (MemoryJob){ .kind = MEMORY_PROGRAM, .offset = offset, .data = g_bytes_ref(data) });
    return true;
}

void mux_memory_model_stop(MuxMemoryModel *self)
{
    g_return_if_fail(MUX_IS_MEMORY_MODEL(self));
    if (!self->job)
        return;
    self->job->is_stopped = true;
    if (self->job->is_running)
        g_cancellable_cancel(mux_connection_get_cancellable(self->connection));
}

bool mux_memory_jobs_include_programming(MuxConnection *connection)
{
    g_return_val_if_fail(MUX_IS_CONNECTION(connection), false);
    const GPtrArray *jobs = get_jobs(connection);
    for (guint i = 0; i < jobs->len; i++) {
        const MemoryJob *job = jobs->pdata[i];
        if (job->kind == MEMORY_PROGRAM)
            return true;
    }
    return false;
}

void mux_memory_jobs_stop(MuxConnection *connection)
{
    g_return_if_fail(MUX_IS_CONNECTION(connection));
    const GPtrArray *jobs = get_jobs(connection);
    for (guint i = 0; i < jobs->len; i++) {
        const MemoryJob *job = jobs->pdata[i];
        mux_memory_model_stop(job->self);
    }
}

static void finalize(GObject *object)
{
    MuxMemoryModel *self = MUX_MEMORY_MODEL(object);
    g_array_unref(self->cells);
    g_free(self->outcome);
    G_OBJECT_CLASS(mux_memory_model_parent_class)->finalize(object);
}

static void mux_memory_model_class_init(MuxMemoryModelClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    mux_signal_add(G_OBJECT_CLASS(class), "changed", G_TYPE_NONE);
    mux_signal_add(G_OBJECT_CLASS(class), "progress-changed", G_TYPE_NONE);
}

static void mux_memory_model_init(MuxMemoryModel *self)
{
    self->cells = g_array_new(FALSE, FALSE, sizeof(int16_t));
}

void mux_memory_model_attach(MuxDeviceModel *device, MuxConnection *connection, MuxEditor *editor)
{
    g_return_if_fail(MUX_IS_DEVICE_MODEL(device) && connection && editor);
    MuxMemoryModel *self = g_object_new(MUX_TYPE_MEMORY_MODEL, NULL);
    self->device = device;
    self->connection = connection;
    self->editor = editor;
    g_object_set_data_full(G_OBJECT(device), KEY, self, g_object_unref);
    mux_signal_connect(self, connection, "entry", G_CALLBACK(on_log_entry));
    mux_signal_connect(self, connection, "opened", G_CALLBACK(on_adapter_opened));
    mux_signal_connect(self, connection, "progress", G_CALLBACK(on_progress));
}

MuxMemoryModel *mux_memory_model_find(MuxDeviceModel *device)
{
    g_return_val_if_fail(MUX_IS_DEVICE_MODEL(device), NULL);
    return g_object_get_data(G_OBJECT(device), KEY);
}
