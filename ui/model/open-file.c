#include "model/open-file.h"

#include "model/entry-copy.h"
#include "model/job-queue.h"
#include "model/properties.h"

/* The data for reading the file once, on a separate thread. It has its own copy of everything that
 * the thread needs. */
typedef struct {
    MuxOpenFile *owner; /* only the main thread uses this member */
    MuxMailbox *mailbox;
    bool is_outdated; /* true if the user has meanwhile asked for another file or other options */
    char *path;
    MuxReadOptions options;
    GPtrArray *bench_devices, *named_devices;
    GArray *paths; /* a list of MuxPath: the chips that appear in the file */

    MuxFileInfo info;
    GPtrArray *devices;
} FileRead;

struct _MuxOpenFile {
    GObject parent;
    MuxCatalog *catalog;
    MuxMessages *messages;
    MuxMailbox *mailbox;
    MuxJobQueue *queue;
    char *path;
    MuxReadOptions choices; /* the user's reading options; their texts are from g_intern_string */
    GPtrArray *bench_devices, *named_devices;
    bool reading;
    double progress;
    FileRead *file_read;

    MuxLog *log;
    MuxFileInfo info;
    GPtrArray *devices;
};

G_DEFINE_FINAL_TYPE(MuxOpenFile, mux_open_file, G_TYPE_OBJECT)

static GPtrArray *copy_list(const GPtrArray *devices)
{
    GPtrArray *copy = mux_devices_new();
    for (guint i = 0; i < devices->len; i++)
        g_ptr_array_add(copy, mux_device_ref(devices->pdata[i]));
    return copy;
}

MuxDevice *mux_device_copy_with_unknown_state(const MuxDevice *device)
{
    MuxDevice *copy = mux_device_copy(device);
    mux_state_free(copy->state);
    copy->state = mux_state_new(copy->chip, MUX_SOURCE_UNKNOWN);
    copy->lost_state = false;
    return copy;
}

static bool has_path(const GArray *paths, const MuxPath *path)
{
    for (guint i = 0; i < paths->len; i++)
        if (mux_path_equal(&g_array_index(paths, MuxPath, i), path))
            return true;
    return false;
}

static void append_entry_to_log(void *target, void *data)
{
    const MuxOpenFile *self = target;
    const MuxEntry *entry = data;
    if (self->file_read->is_outdated)
        return;
    mux_log_append(self->log, entry);
    for (size_t i = 0; i < mux_entry_count_chips(entry); i++) {
        const MuxEntry single = mux_entry_get_view_for_nth_chip(entry, i);
        const MuxPath path = { .via = single.via, .address = single.address };
        if (!has_path(self->file_read->paths, &path))
            g_array_append_val(self->file_read->paths, path);
    }
}

static void on_log_entry(const MuxEntry *entry, void *mailbox)
{
    mux_mailbox_post(mailbox, append_entry_to_log, mux_entry_copy(entry), mux_entry_free);
}

static void show_notice(void *target, void *text)
{
    const MuxOpenFile *self = target;
    if (!self->file_read->is_outdated)
        mux_messages_notify(self->messages, "%s", (const char *)text);
}

static void on_notice(const char *text, void *mailbox)
{
    mux_mailbox_post(mailbox, show_notice, g_strdup(text), g_free);
}

static void set_progress(void *target, void *fraction)
{
    MuxOpenFile *self = target;
    self->progress = self->file_read->is_outdated ? 0 : *(const double *)fraction;
    g_object_notify(G_OBJECT(self), "progress");
}

static void on_progress(double fraction, void *mailbox)
{
    mux_mailbox_post(mailbox, set_progress, g_memdup2(&fraction, sizeof fraction), g_free);
}

static void store_result_of_file_read(MuxOpenFile *self, FileRead *file_read, const GError *error)
{
    self->info = file_read->info;
    file_read->info = (MuxFileInfo){ NULL };
    for (guint i = 0; i < file_read->devices->len; i++) {
        MuxDevice *device = file_read->devices->pdata[i];
        if (has_path(file_read->paths, &device->path) ||
            mux_devices_find(file_read->named_devices, &device->path))
            g_ptr_array_add(self->devices, mux_device_ref(device));
    }
    mux_property_set_bool(self, "reading", &self->reading, false);

    const bool has_choices = mux_open_file_has_read_options(self);
    if (g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
        mux_messages_warn(self->messages, MUX_REMEDY_NONE,
                          "Reading was cancelled\nThe log has only the start of the file.");
    else if (error)
        mux_messages_fail(self->messages, has_choices ? MUX_REMEDY_FILE_OPTIONS : MUX_REMEDY_NONE,
                          "%s", error->message);
    /* After an error, keep the file open if some rows were read, because those rows are valid. Also
     * keep it open if its format has reading options, because the user may then try other options.
     * Otherwise close it. */
    if (error && !mux_log_get_end(self->log) && !has_choices)
        mux_open_file_close(self);
    else
        g_signal_emit_by_name(self, "changed");
}

static void start_file_read(MuxOpenFile *self);

static void on_file_read_finished(void *data, const GError *error)
{
    FileRead *file_read = data;
    MuxOpenFile *self = file_read->owner;
    self->file_read = NULL;
    if (!file_read->is_outdated)
        store_result_of_file_read(self, file_read, error);
    else if (self->path)
        start_file_read(self);
}

static void free_file_read(void *data)
{
    g_autofree FileRead *file_read = data;
    g_free(file_read->path);
    g_object_unref(file_read->options.cancellable);
    g_ptr_array_unref(file_read->bench_devices);
    g_ptr_array_unref(file_read->named_devices);
    g_array_unref(file_read->paths);
    mux_file_info_clear(&file_read->info);
    g_clear_pointer(&file_read->devices, g_ptr_array_unref);
}

static void cancel_reading_at_first_entry(const MuxEntry *entry, void *options)
{
    g_cancellable_cancel(((const MuxReadOptions *)options)->cancellable);
}

static void stop_when_format_is_known(double fraction, void *options)
{
    if (((const MuxReadOptions *)options)->info->format_id)
        cancel_reading_at_first_entry(NULL, options);
}

/* Reads only enough of the file to detect its format. A pipe is not read at all, because that would
 * consume its data. */
bool mux_file_names_its_chips(const char *path)
{
    g_auto(MuxFileInfo) info = { NULL };
    g_autoptr(GCancellable) stop = g_cancellable_new();
    MuxReadOptions options = {
        .info = &info, .progress = stop_when_format_is_known, .data = &options, .cancellable = stop
    };
    if (g_file_test(path, G_FILE_TEST_IS_REGULAR))
        mux_log_read(path, &options, cancel_reading_at_first_entry, &options, NULL);
    return g_strcmp0(info.format_id, "log") == 0;
}

static void read_file(void *data, MuxBench *bench, GError **error)
{
    FileRead *file_read = data;
    g_autoptr(GPtrArray) devices = copy_list(file_read->named_devices);
    const bool uses_bench = !mux_file_names_its_chips(file_read->path);
    if (uses_bench) {
        for (guint i = 0; i < file_read->bench_devices->len; i++)
            g_ptr_array_add(devices,
                            mux_device_copy_with_unknown_state(file_read->bench_devices->pdata[i]));
    }
    file_read->devices = mux_decode_recording_with_devices(
        file_read->path, &file_read->options, devices, on_log_entry, file_read->mailbox, error);
}

static void start_file_read(MuxOpenFile *self)
{
    static const MuxJobClass class = { .run = read_file,
                                       .done = on_file_read_finished,
                                       .free = free_file_read,
                                       .needs_no_bench = true };
    FileRead *file_read = self->file_read = g_new(FileRead, 1);
    *file_read = (FileRead){ .owner = self,
                             .mailbox = self->mailbox,
                             .path = g_strdup(self->path),
                             .options = self->choices,
                             .bench_devices = copy_list(self->bench_devices),
                             .named_devices = copy_list(self->named_devices),
                             .paths = g_array_new(FALSE, FALSE, sizeof(MuxPath)) };
    MuxReadOptions *options = &file_read->options;
    options->catalog = self->catalog;
    options->info = &file_read->info;
    options->wants_timing = options->wants_edges = true;
    options->progress = on_progress;
    options->notice = on_notice;
    options->data = self->mailbox;
    options->cancellable = g_cancellable_new();
    mux_job_queue_push(self->queue, &class, file_read);
}

/* Discards the rows so far, and reads the file again. If no file is open, it only discards the
 * rows. */
static void read_file_again(MuxOpenFile *self)
{
    mux_open_file_cancel(self);
    if (self->file_read)
        self->file_read->is_outdated = true;
    else if (self->path)
        start_file_read(self);
    g_autoptr(MuxLog) old = self->log;
    self->log = self->path ? mux_log_new() : NULL;
    self->progress = 0;
    mux_file_info_clear(&self->info);
    g_ptr_array_set_size(self->devices, 0);
    mux_messages_dismiss_if_remedy_is(self->messages, MUX_REMEDY_FILE_OPTIONS);
    mux_property_set_bool(self, "reading", &self->reading, self->path != NULL);
    g_signal_emit_by_name(self, "changed");
}

static void set_path(MuxOpenFile *self, const char *path)
{
    g_object_freeze_notify(G_OBJECT(self));
    self->choices = (MuxReadOptions){ NULL };
    g_ptr_array_set_size(self->named_devices, 0);
    mux_property_set_string(self, "path", &self->path, path);
    read_file_again(self);
    g_object_thaw_notify(G_OBJECT(self));
}

void mux_open_file_open(MuxOpenFile *self, const char *path, const GPtrArray *devices)
{
    g_return_if_fail(MUX_IS_OPEN_FILE(self) && path && devices);
    g_ptr_array_unref(self->bench_devices);
    self->bench_devices = copy_list(devices);
    set_path(self, path);
}

void mux_open_file_close(MuxOpenFile *self)
{
    g_return_if_fail(MUX_IS_OPEN_FILE(self));
    if (self->path)
        set_path(self, NULL);
}

void mux_open_file_cancel(MuxOpenFile *self)
{
    g_return_if_fail(MUX_IS_OPEN_FILE(self));
    if (self->file_read)
        g_cancellable_cancel(self->file_read->options.cancellable);
}

void mux_open_file_set_read_options(MuxOpenFile *self, const MuxReadOptions *choices)
{
    g_return_if_fail(MUX_IS_OPEN_FILE(self) && choices);
    self->choices = (MuxReadOptions){ .scl = g_intern_string(choices->scl),
                                      .sda = g_intern_string(choices->sda),
                                      .bus = g_intern_string(choices->bus),
                                      .address_bits = choices->address_bits,
                                      .glitch_ns = choices->glitch_ns };
    read_file_again(self);
}

static void remove_device_at_path(MuxOpenFile *self, const MuxPath *path)
{
    g_ptr_array_remove(self->bench_devices, mux_devices_find(self->bench_devices, path));
    g_ptr_array_remove(self->named_devices, mux_devices_find(self->named_devices, path));
}

void mux_open_file_add_device(MuxOpenFile *self, MuxDevice *device)
{
    g_return_if_fail(MUX_IS_OPEN_FILE(self) && device);
    remove_device_at_path(self, &device->path);
    g_ptr_array_add(self->named_devices, mux_device_ref(device));
    read_file_again(self);
}

void mux_open_file_remove_device(MuxOpenFile *self, const MuxDevice *device)
{
    g_return_if_fail(MUX_IS_OPEN_FILE(self) && device);
    const MuxPath path = device->path;
    remove_device_at_path(self, &path);
    read_file_again(self);
}

bool mux_open_file_is_idle(MuxOpenFile *self)
{
    g_return_val_if_fail(MUX_IS_OPEN_FILE(self), true);
    return !self->file_read;
}

bool mux_open_file_has_read_options(MuxOpenFile *self)
{
    g_return_val_if_fail(MUX_IS_OPEN_FILE(self), false);
    return self->info.channels || self->info.buses || self->info.has_address_choice;
}

const MuxReadOptions *mux_open_file_get_read_options(MuxOpenFile *self)
{
    g_return_val_if_fail(MUX_IS_OPEN_FILE(self), NULL);
    return &self->choices;
}

const char *mux_open_file_get_path(MuxOpenFile *self)
{
    g_return_val_if_fail(MUX_IS_OPEN_FILE(self), NULL);
    return self->path;
}

MuxLog *mux_open_file_get_log(MuxOpenFile *self)
{
    g_return_val_if_fail(MUX_IS_OPEN_FILE(self), NULL);
    return self->log;
}

const MuxFileInfo *mux_open_file_get_info(MuxOpenFile *self)
{
    g_return_val_if_fail(MUX_IS_OPEN_FILE(self), NULL);
    return &self->info;
}

const GPtrArray *mux_open_file_get_devices(MuxOpenFile *self)
{
    g_return_val_if_fail(MUX_IS_OPEN_FILE(self), NULL);
    return self->devices;
}

static void finalize(GObject *object)
{
    MuxOpenFile *self = MUX_OPEN_FILE(object);
    mux_job_queue_free(self->queue);
    mux_mailbox_free(self->mailbox);
    g_ptr_array_unref(self->bench_devices);
    g_ptr_array_unref(self->named_devices);
    g_ptr_array_unref(self->devices);
    g_object_unref(self->messages);
    G_OBJECT_CLASS(mux_open_file_parent_class)->finalize(object);
}

static void mux_open_file_class_init(MuxOpenFileClass *class)
{
    static const MuxProperty properties[] = {
        { .name = "path", .type = G_TYPE_STRING, .offset = offsetof(MuxOpenFile, path) },
        { .name = "reading", .type = G_TYPE_BOOLEAN, .offset = offsetof(MuxOpenFile, reading) },
        { .name = "progress", .type = G_TYPE_DOUBLE, .offset = offsetof(MuxOpenFile, progress) },
        { NULL },
    };
    G_OBJECT_CLASS(class)->finalize = finalize;
    mux_properties_install(G_OBJECT_CLASS(class), properties);
    mux_signal_add(G_OBJECT_CLASS(class), "changed", G_TYPE_NONE);
}

static void mux_open_file_init(MuxOpenFile *self)
{
    self->mailbox = mux_mailbox_new(self);
    self->queue = mux_job_queue_new(self->mailbox);
    self->bench_devices = mux_devices_new();
    self->named_devices = mux_devices_new();
    self->devices = mux_devices_new();
}

MuxOpenFile *mux_open_file_new(MuxCatalog *catalog, MuxMessages *messages)
{
    g_return_val_if_fail(catalog && MUX_IS_MESSAGES(messages), NULL);
    MuxOpenFile *self = g_object_new(MUX_TYPE_OPEN_FILE, NULL);
    self->catalog = catalog;
    self->messages = g_object_ref(messages);
    return self;
}
