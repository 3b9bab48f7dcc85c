#include "model/board-file.h"

#include "base/files.h"
#include "board/load.h"
#include "board/save.h"
#include "model/properties.h"

/* The delay before a reload, because an editor may save a file in several steps. */
#define SETTLE_MS 150
#define MAX_RECENT 8

struct _MuxBoardFile {
    GObject parent;
    MuxConnection *connection;
    MuxPreferences *preferences;
    char *wanted;          /* the board that the user asked for, while it is not open yet */
    char *wanted_mistakes; /* the mistakes that prevent the wanted board from opening, or NULL */
    /* The user asked for this board file while no adapter was plugged in, so it was opened on the
     * simulator. It is opened again on the real adapter when one is connected. */
    char *for_adapter;
    char *path, *mistakes; /* the path and the mistakes at the time of the last "changed" signal */
    GFileMonitor *monitor;
    guint source;
};

G_DEFINE_FINAL_TYPE(MuxBoardFile, mux_board_file, G_TYPE_OBJECT)

typedef struct {
    MuxBoardFile *self;
    char *path; /* the board file to open; NULL for other jobs */
    bool has_mistakes;
} Job;

static void replace_text(char **member, const char *text)
{
    g_autofree char *old = *member;
    *member = g_strdup(text);
}

static MuxMessages *get_messages(const MuxBoardFile *self)
{
    return mux_connection_get_messages(self->connection);
}

/* Recent boards */

static char *make_recent_file_key(size_t index)
{
    return g_strdup_printf("recent%zu", index + 1);
}

GStrv mux_board_file_list_recent(MuxBoardFile *self)
{
    g_return_val_if_fail(MUX_IS_BOARD_FILE(self), NULL);
    GKeyFile *file = mux_preferences_get_file(self->preferences);
    g_autoptr(GStrvBuilder) paths = g_strv_builder_new();
    for (size_t i = 0; i < MAX_RECENT; i++) {
        g_autofree char *key = make_recent_file_key(i);
        g_autofree char *uri = g_key_file_get_string(file, "boards", key, NULL);
        g_autofree char *path = uri ? g_filename_from_uri(uri, NULL, NULL) : NULL;
        if (path && g_file_test(path, G_FILE_TEST_IS_REGULAR))
            g_strv_builder_add(paths, path);
    }
    return g_strv_builder_end(paths);
}

/* The recent files are stored as URIs, because a path need not be UTF-8. */
static void add_to_recent_files(MuxBoardFile *self, char *path)
{
    g_auto(GStrv) earlier = mux_board_file_list_recent(self);
    g_autoptr(GPtrArray) paths = g_ptr_array_new();
    g_ptr_array_add(paths, path);
    for (size_t i = 0; earlier[i]; i++) {
        if (!g_str_equal(earlier[i], path))
            g_ptr_array_add(paths, earlier[i]);
    }
    for (size_t i = 0; i < MAX_RECENT; i++) {
        g_autofree char *key = make_recent_file_key(i);
        g_autofree char *uri =
            i < paths->len ? g_filename_to_uri(paths->pdata[i], NULL, NULL) : NULL;
        mux_preferences_set(self->preferences, "boards", key, uri ? uri : "");
    }
    g_signal_emit_by_name(self, "recent-changed");
}

/* The functions below watch the board file for changes */

static void on_reload_due(void *data)
{
    MuxBoardFile *self = data;
    self->source = 0;
    mux_board_file_reload(self);
}

static void on_file_changed(MuxBoardFile *self)
{
    g_clear_handle_id(&self->source, g_source_remove);
    self->source = g_timeout_add_once(SETTLE_MS, on_reload_due, self);
}

static void watch_file(MuxBoardFile *self)
{
    g_clear_object(&self->monitor);
    if (!self->path)
        return;
    g_autoptr(GFile) file = g_file_new_for_path(self->path);
    self->monitor = g_file_monitor_file(file, G_FILE_MONITOR_NONE, NULL, NULL);
    if (self->monitor)
        mux_signal_connect(self, self->monitor, "changed", G_CALLBACK(on_file_changed));
}

static void report_mistakes(MuxBoardFile *self)
{
    if (!self->mistakes) {
        mux_messages_dismiss_if_remedy_is(get_messages(self), MUX_REMEDY_BOARD_FILE);
        return;
    }
    const char *cause = self->wanted ? "The board file cannot be opened"
                                     : "Nothing is sent or read until the board file is corrected";
    mux_messages_fail(get_messages(self), MUX_REMEDY_BOARD_FILE, "%s\n%s", cause, self->mistakes);
}

static void update_shown_state(MuxBoardFile *self)
{
    const MuxBoardView *view = mux_connection_get_board(self->connection);
    g_autofree char *path = g_strdup(self->wanted ? self->wanted : view->path);
    const char *mistakes = self->wanted ? self->wanted_mistakes : view->problem;
    const bool is_other_file = g_strcmp0(path, self->path) != 0;
    if (!is_other_file && g_strcmp0(mistakes, self->mistakes) == 0)
        return;
    replace_text(&self->path, path);
    replace_text(&self->mistakes, mistakes);
    if (is_other_file)
        watch_file(self);
    report_mistakes(self);
    g_signal_emit_by_name(self, "changed");
}

static void on_board_changed(MuxBoardFile *self)
{
    char *path = mux_connection_get_board(self->connection)->board->path;
    if (path)
        add_to_recent_files(self, path);
    /* The speed is set again, because it may come from the board file. */
    if (path || self->path)
        mux_connection_apply_bus_speed(self->connection);
    update_shown_state(self);
}

/* The functions below make the calls to the bench */

static bool has_adapter(const MuxBoardFile *self)
{
    const MuxConnectionState state = mux_connection_get_state(self->connection);
    return state == MUX_CONNECTION_OPEN || state == MUX_CONNECTION_LISTENING;
}

static void free_job(void *data)
{
    g_autofree Job *job = data;
    g_free(job->path);
}

static void queue_job(MuxBoardFile *self, const MuxJobClass *class, const char *path)
{
    const Job job = { .self = self, .path = g_strdup(path) };
    mux_connection_queue(self->connection, class, g_memdup2(&job, sizeof job));
}

/* Opens the board on the bench. If another program holds the adapter with a different board, it
 * fails and does not replace that board. */
static void run_open(void *data, MuxBench *bench, GError **error)
{
    Job *job = data;
    MuxCatalog *catalog = mux_connection_get_catalog(job->self->connection);
    g_autoptr(MuxBoard) board = mux_board_load(job->path, catalog, error);
    job->has_mistakes = !board;
    if (board)
        mux_bench_open_board(bench, job->path, !mux_bench_get_info(bench)->holder, error);
}

static void on_open_done(void *data, const GError *error)
{
    const Job *job = data;
    MuxBoardFile *self = job->self;
    if (g_strcmp0(job->path, self->wanted) != 0)
        return;
    replace_text(&self->wanted_mistakes, job->has_mistakes ? error->message : NULL);
    if (!job->has_mistakes)
        g_clear_pointer(&self->wanted, g_free);
    update_shown_state(self);
    if (error && !job->has_mistakes)
        mux_messages_report_error(get_messages(self), error);
    if (error)
        return;
    if (mux_connection_is_fallback_simulator(self->connection))
        replace_text(&self->for_adapter, job->path);
    g_signal_emit_by_name(self, "opened");
}

static void run_reload(void *data, MuxBench *bench, GError **error)
{
    g_autoptr(MuxBoardView) view = mux_bench_get_board(bench, error);
}

static void run_close(void *data, MuxBench *bench, GError **error)
{
    mux_bench_close_board(bench, error);
}

static void report_failure(void *data, const GError *error)
{
    const Job *job = data;
    if (error)
        mux_messages_report_error(get_messages(job->self), error);
}

void mux_board_file_reload(MuxBoardFile *self)
{
    static const MuxJobClass opens = { .run = run_open, .done = on_open_done, .free = free_job };
    static const MuxJobClass reloads = { .run = run_reload,
                                         .done = report_failure,
                                         .free = free_job };
    g_return_if_fail(MUX_IS_BOARD_FILE(self));
    if (has_adapter(self))
        queue_job(self, self->wanted ? &opens : &reloads, self->wanted);
}

static void set_wanted_path(MuxBoardFile *self, const char *path)
{
    g_autofree char *absolute = path ? g_canonicalize_filename(path, NULL) : NULL;
    replace_text(&self->wanted, absolute);
    g_clear_pointer(&self->wanted_mistakes, g_free);
    g_clear_pointer(&self->for_adapter, g_free);
    update_shown_state(self);
}

void mux_board_file_open(MuxBoardFile *self, const char *path)
{
    g_return_if_fail(MUX_IS_BOARD_FILE(self) && path);
    set_wanted_path(self, path);
    const bool is_connecting =
        mux_connection_get_state(self->connection) == MUX_CONNECTION_CONNECTING;
    if (!has_adapter(self) && !is_connecting)
        mux_messages_notify(get_messages(self), "The board opens when an adapter is connected");
    mux_board_file_reload(self);
}

void mux_board_file_close(MuxBoardFile *self)
{
    static const MuxJobClass class = { .run = run_close, .done = report_failure, .free = free_job };
    g_return_if_fail(MUX_IS_BOARD_FILE(self));
    const bool only_gives_up_waiting = self->wanted != NULL;
    set_wanted_path(self, NULL);
    if (!only_gives_up_waiting)
        queue_job(self, &class, NULL);
}

/* Opens the board that the user has asked for. This runs before the first poll, so that the window
 * never reads the chips of a different board. */
static void on_adapter_opened(MuxBoardFile *self)
{
    if (self->for_adapter && !mux_connection_get_simulator(self->connection))
        set_wanted_path(self, self->for_adapter);
    if (self->wanted)
        mux_board_file_reload(self);
}

void mux_board_file_save_devices(MuxBoardFile *self, const char *path)
{
    g_return_if_fail(MUX_IS_BOARD_FILE(self) && path);
    g_autofree char *name = g_filename_display_basename(path);
    char *extension = strrchr(name, '.');
    if (extension && extension != name)
        *extension = '\0';
    const MuxBoard *board = mux_connection_get_board(self->connection)->board;
    g_autofree char *text = mux_board_format(board, name, path);
    g_autoptr(GError) error = NULL;
    if (mux_file_save(path, text, MUX_SAVE_REPLACE, &error))
        mux_board_file_open(self, path);
    else
        mux_messages_report_error(get_messages(self), error);
}

const char *mux_board_file_get_path(MuxBoardFile *self)
{
    g_return_val_if_fail(MUX_IS_BOARD_FILE(self), NULL);
    return self->path;
}

const char *mux_board_file_get_mistakes(MuxBoardFile *self)
{
    g_return_val_if_fail(MUX_IS_BOARD_FILE(self), NULL);
    return self->mistakes;
}

static void finalize(GObject *object)
{
    MuxBoardFile *self = MUX_BOARD_FILE(object);
    g_clear_handle_id(&self->source, g_source_remove);
    g_clear_object(&self->monitor);
    g_free(self->wanted);
    g_free(self->wanted_mistakes);
    g_free(self->for_adapter);
    g_free(self->path);
    g_free(self->mistakes);
    g_object_unref(self->preferences);
    g_object_unref(self->connection);
    G_OBJECT_CLASS(mux_board_file_parent_class)->finalize(object);
}

static void mux_board_file_class_init(MuxBoardFileClass *class)
{
    GObjectClass *object = G_OBJECT_CLASS(class);
    object->finalize = finalize;
    mux_signal_add(object, "changed", G_TYPE_NONE);
    mux_signal_add(object, "opened", G_TYPE_NONE);
    mux_signal_add(object, "recent-changed", G_TYPE_NONE);
}

static void mux_board_file_init(MuxBoardFile *self)
{
}

MuxBoardFile *mux_board_file_new(MuxConnection *connection, MuxPreferences *preferences)
{
    g_return_val_if_fail(MUX_IS_CONNECTION(connection) && MUX_IS_PREFERENCES(preferences), NULL);
    MuxBoardFile *self = g_object_new(MUX_TYPE_BOARD_FILE, NULL);
    self->connection = g_object_ref(connection);
    self->preferences = g_object_ref(preferences);
    mux_signal_connect(self, connection, "board-changed", G_CALLBACK(on_board_changed));
    mux_signal_connect(self, connection, "opened", G_CALLBACK(on_adapter_opened));
    return self;
}
