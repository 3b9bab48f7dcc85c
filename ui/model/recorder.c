#include "model/recorder.h"

#include "base/files.h"
#include "formats/logs/readings-table.h"
#include "formats/writer.h"
#include "model/properties.h"

#include <string.h>
#include <sys/stat.h>

struct _MuxRecorder {
    GObject parent;
    MuxMessages *messages;
    MuxMailbox *mailbox;
    MuxLog *log;
    MuxLogWriter *writer;
    MuxBoard *board; /* the board that is open on the connection, or NULL */
    char *path;
    MuxJobQueue *exports;
    bool is_simulated;  /* true if the adapter that was last opened is the simulator */
    bool has_real_rows; /* true if the log has a transaction from a real adapter */
};

G_DEFINE_FINAL_TYPE(MuxRecorder, mux_recorder, G_TYPE_OBJECT)

typedef struct {
    MuxMessages *messages;
    char *path, *loss;
    MuxLogSnapshot *rows;
} Export;

static void record_entry(MuxRecorder *self, const MuxEntry *entry)
{
    g_autoptr(GError) error = NULL;
    if (!self->writer || mux_log_writer_add(self->writer, entry, &error))
        return;
    g_clear_pointer(&self->writer, mux_log_writer_free);
    mux_property_set_string(self, "path", &self->path, NULL);
    mux_messages_fail(self->messages, MUX_REMEDY_RECORD, "The recording has stopped: %s",
                      error->message);
}

/* Adds a row to the log. Simulated rows must never look like real ones, so they get a note if the
 * log also has rows from a real adapter. (Simulated rows from before the first real adapter are
 * removed by on_adapter_opened.) */
static void on_log_entry(MuxRecorder *self, const MuxEntry *entry)
{
    MuxEntry marked = *entry;
    g_autofree char *note = NULL;
    const bool is_from_adapter = entry->txn || entry->kind == MUX_ENTRY_PIN;
    if (is_from_adapter && self->is_simulated && self->has_real_rows) {
        note = g_strjoin("; ", "simulated", entry->note, NULL);
        marked.note = note;
    }
    self->has_real_rows |= is_from_adapter && !self->is_simulated;
    mux_log_append(self->log, &marked);
    record_entry(self, &marked);
}

static void on_adapter_opened(MuxRecorder *self, MuxConnection *connection)
{
    const bool was_simulated = self->is_simulated;
    self->is_simulated = mux_connection_get_simulator(connection) != NULL;
    if (!was_simulated || self->is_simulated || self->has_real_rows)
        return;
    mux_log_clear(self->log);
    /* The simulated rows are already in the recording's file, and cannot be removed from it. So add
     * a marker that separates them from the real rows. */
    record_entry(
        self, &(MuxEntry){
                  .kind = MUX_ENTRY_MARKER,
                  .time_ns = g_get_real_time() * 1000,
                  .note = "The rows above are simulated. Those below are from a real adapter." });
}

static void on_board_changed(MuxRecorder *self, MuxConnection *connection)
{
    g_autoptr(MuxBoard) old = self->board;
    self->board = mux_board_ref(mux_connection_get_board(connection)->board);
}

void mux_recorder_add_marker(MuxRecorder *self, const char *note)
{
    g_return_if_fail(MUX_IS_RECORDER(self) && note);
    on_log_entry(
        self,
        &(MuxEntry){ .kind = MUX_ENTRY_MARKER, .time_ns = g_get_real_time() * 1000, .note = note });
}

void mux_recorder_record(MuxRecorder *self, const char *path)
{
    g_return_if_fail(MUX_IS_RECORDER(self));
    g_autoptr(GError) error = NULL;
    if (self->writer && mux_log_writer_close(self->writer, &error)) {
        g_autofree char *name = g_filename_display_basename(self->path);
        mux_messages_notify(self->messages, "Recorded to %s", name);
    }
    g_clear_pointer(&self->writer, mux_log_writer_free);
    if (path && !error)
        self->writer = mux_log_writer_open(path, MUX_LOG_RECORD, true, &error);
    if (self->writer && self->board) {
        for (guint i = 0; i < self->board->pins->len; i++) {
            const MuxBoardPin *pin = self->board->pins->pdata[i];
            mux_log_writer_add_pin(self->writer, pin->name);
        }
    }
    mux_property_set_string(self, "path", &self->path, self->writer ? path : NULL);
    if (error)
        mux_messages_report_error(self->messages, error);
    else
        mux_messages_dismiss_if_remedy_is(self->messages, MUX_REMEDY_RECORD);
}

static void report_export(void *data, const GError *error)
{
    const Export *export = data;
    g_autofree char *name = g_filename_display_basename(export->path);
    if (error)
        mux_messages_report_error(export->messages, error);
    else if (export->loss)
        mux_messages_warn(export->messages, MUX_REMEDY_NONE, "Exported to %s\n%s", name,
                          export->loss);
    else
        mux_messages_notify(export->messages, "Exported to %s", name);
}

static void free_export(void *data)
{
    g_autofree Export *export = data;
    mux_log_snapshot_free(export->rows);
    g_free(export->path);
    g_free(export->loss);
}

static void write_log(void *data, MuxBench *bench, GError **error)
{
    Export *export = data;
    g_autoptr(MuxLogWriter) writer = mux_log_writer_open(export->path, MUX_LOG_EXPORT, true, error);
    if (!writer)
        return;
    mux_log_writer_add_devices(writer, mux_log_snapshot_get_devices(export->rows));
    const GPtrArray *pins = mux_log_snapshot_get_pins(export->rows);
    for (guint i = 0; i < pins->len; i++)
        mux_log_writer_add_pin(writer, pins->pdata[i]);
    for (const MuxEntry *entry; (entry = mux_log_snapshot_next(export->rows));)
        if (!mux_log_writer_add(writer, entry, error))
            return;
    if (mux_log_writer_close(writer, error))
        export->loss = mux_log_writer_describe_what_format_omits(writer);
}

static bool write_to_draft(const char *text, size_t length, void *draft, GError **error)
{
    return mux_file_draft_write(draft, text, length, error);
}

/* Returns the table's warnings as one text, or NULL if there are none. Their remedies are left out,
 * because those are written for the command line. Free the result. */
static char *join_warnings(const MuxReadingsTable *table)
{
    g_autoptr(GPtrArray) warnings = mux_readings_table_list_warnings(table);
    if (!warnings->len)
        return NULL;
    GString *text = g_string_new(NULL);
    for (guint i = 0; i < warnings->len; i++) {
        const char *warning = warnings->pdata[i];
        g_string_append_printf(text, "%s%.*s", i ? "\n" : "", (int)strcspn(warning, "\n"), warning);
    }
    return g_string_free(text, FALSE);
}

static void write_readings(void *data, MuxBench *bench, GError **error)
{
    Export *export = data;
    g_autoptr(MuxReadingsTable) table = mux_readings_table_new(NULL);
    for (const MuxEntry *entry; (entry = mux_log_snapshot_next(export->rows));)
        mux_readings_table_add(table, entry);
    if (!mux_readings_table_check_has_wanted_fields(table, "the log", NULL)) {
        mux_fail(error, MUX_ERROR_INPUT,
                 "The log holds no readings\n"
                 "Readings appear after a measuring chip has been read. In a capture, first say "
                 "which chip is at its address.");
        return;
    }
    g_autoptr(MuxFileDraft) draft = mux_file_draft_open(export->path, MUX_SAVE_REPLACE, error);
    if (draft && mux_readings_table_write_csv(table, write_to_draft, draft, error) &&
        mux_file_draft_finish(draft, error))
        export->loss = join_warnings(table);
}

static const MuxJobClass log_export = {
    .run = write_log, .done = report_export, .free = free_export, .needs_no_bench = true
};
static const MuxJobClass readings_export = {
    .run = write_readings, .done = report_export, .free = free_export, .needs_no_bench = true
};

static bool is_same_file(const char *a, const char *b)
{
    struct stat first, second;
    return stat(a, &first) == 0 && stat(b, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

static void start_export(MuxRecorder *self, MuxLogSnapshot *rows, const char *path,
                         const MuxJobClass *class)
{
    g_return_if_fail(MUX_IS_RECORDER(self) && rows && path);
    if (self->path && is_same_file(path, self->path)) {
        mux_log_snapshot_free(rows);
        mux_messages_fail(self->messages, MUX_REMEDY_NONE,
                          "The bus is being recorded to that file\n"
                          "Export to another file, or stop the recording first.");
        return;
    }
    Export *export = g_new(Export, 1);
    *export = (Export){ .messages = self->messages, .path = g_strdup(path), .rows = rows };
    mux_job_queue_push(self->exports, class, export);
}

void mux_recorder_export(MuxRecorder *self, MuxLogSnapshot *rows, const char *path)
{
    start_export(self, rows, path, &log_export);
}

void mux_recorder_export_readings(MuxRecorder *self, MuxLogSnapshot *rows, const char *path)
{
    start_export(self, rows, path, &readings_export);
}

bool mux_recorder_is_idle(MuxRecorder *self)
{
    g_return_val_if_fail(MUX_IS_RECORDER(self), true);
    return mux_job_queue_is_idle(self->exports);
}

MuxLog *mux_recorder_get_log(MuxRecorder *self)
{
    g_return_val_if_fail(MUX_IS_RECORDER(self), NULL);
    return self->log;
}

const char *mux_recorder_get_path(MuxRecorder *self)
{
    g_return_val_if_fail(MUX_IS_RECORDER(self), NULL);
    return self->path;
}

static void finalize(GObject *object)
{
    MuxRecorder *self = MUX_RECORDER(object);
    mux_job_queue_free(self->exports);
    mux_mailbox_free(self->mailbox);
    mux_board_unref(self->board);
    g_object_unref(self->log);
    g_object_unref(self->messages);
    G_OBJECT_CLASS(mux_recorder_parent_class)->finalize(object);
}

static void mux_recorder_class_init(MuxRecorderClass *class)
{
    static const MuxProperty properties[] = {
        { .name = "path", .type = G_TYPE_STRING, .offset = offsetof(MuxRecorder, path) },
        { NULL },
    };
    G_OBJECT_CLASS(class)->finalize = finalize;
    mux_properties_install(G_OBJECT_CLASS(class), properties);
}

static void mux_recorder_init(MuxRecorder *self)
{
    self->mailbox = mux_mailbox_new(self);
    self->exports = mux_job_queue_new(self->mailbox);
    self->log = mux_log_new();
}

MuxRecorder *mux_recorder_new(MuxConnection *connection)
{
    g_return_val_if_fail(MUX_IS_CONNECTION(connection), NULL);
    MuxRecorder *self = g_object_new(MUX_TYPE_RECORDER, NULL);
    self->messages = g_object_ref(mux_connection_get_messages(connection));
    g_signal_connect_object(connection, "entry", G_CALLBACK(on_log_entry), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(connection, "opened", G_CALLBACK(on_adapter_opened), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(connection, "board-changed", G_CALLBACK(on_board_changed), self,
                            G_CONNECT_SWAPPED);
    return self;
}
