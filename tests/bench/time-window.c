/* Usage: time-window MODE ADAPTER CHIP... Times the real window, which starts on the first chip.
 * Prints a line for each sample: a name, a tab and a number.
 *
 *   start       ends at the first frame that has the chip's matrix
 *   clicks      with polling paused
 *   beside      the same, with the longer pauses that let a script's frames come between clicks
 *   loaded      the same, polling at 50 Hz with a full log
 *   slider      a drag that is faster than the bus
 *   routes      shows the second chip, in that view
 *   registers   likewise
 *   board       shows the open board's page in a new window */
#include "adapters.h"
#include "appearance.h"
#include "board/route-cell.h"
#include "matrix/crosspoint.h"
#include "window.h"

#include <stdatomic.h>

#define CLICKS 200
#define SLIDES 2000
#define SHOWS 20
/* The MAX4397's registers that a click and the slider write. */
#define CLICKED_REGISTER 0x06
#define SLID_REGISTER 0x00

static MuxModels *models;
static GtkWidget *window;
static int64_t painted_us;
static bool painted_settled;

/* The adapter's own, wrapped so as to note when a write has come back acknowledged. */
static const MuxBusClass *real_class;
static MuxBusClass timed_class;
static _Atomic int64_t written_us;
static atomic_int writes, watched = CLICKED_REGISTER;

static bool run_timed(MuxBus *bus, MuxTxn *const *txns, size_t count, GError **error)
{
    const bool ok = real_class->run(bus, txns, count, error);
    const MuxMessage *first = &txns[0]->messages[0];
    if (txns[0]->n_messages == 1 && !first->read && first->length && first->data[0] == watched) {
        written_us = g_get_monotonic_time();
        writes++;
    }
    return ok;
}

static MuxBus *open_timed(const char *adapter, MuxCatalog *catalog, GError **error)
{
    MuxBus *bus = mux_get_transport_functions()->open(adapter, catalog, error);
    g_assert_no_error(*error);
    real_class = bus->class;
    timed_class = *real_class;
    timed_class.run = run_timed;
    bus->class = &timed_class;
    return bus;
}

/* The chip is on show, and nothing waits for the bus. */
static bool is_settled(void)
{
    MuxDeviceModel *model = mux_shown_devices_get_selected_model(models->devices);
    return model && mux_device_model_is_editable(model) &&
           mux_device_model_get_expected_state(model) == mux_device_model_get_state(model);
}

static void on_painted(void)
{
    painted_us = g_get_monotonic_time();
    painted_settled = is_settled();
}

static int64_t start_timing(void)
{
    painted_us = 0;
    painted_settled = false;
    return g_get_monotonic_time();
}

static void wait_for_paint(bool settled)
{
    while (!painted_us || (settled && !painted_settled))
        g_main_context_iteration(NULL, TRUE);
}

static void set_flag(void *flag)
{
    *(bool *)flag = true;
}

static void pause_for(guint ms)
{
    bool over = false;
    g_timeout_add_once(ms, set_flag, &over);
    while (!over)
        g_main_context_iteration(NULL, TRUE);
}

static GtkWidget *find(GtkWidget *widget, GType type)
{
    GtkWidget *found = G_OBJECT_TYPE(widget) == type ? widget : NULL;
    for (GtkWidget *child = gtk_widget_get_first_child(widget); child && !found;
         child = gtk_widget_get_next_sibling(child))
        found = find(child, type);
    return found;
}

static void report(const char *name, int64_t us)
{
    printf("%s\t%.3f\n", name, (double)us / 1000);
}

static void time_clicks(int longest_pause_ms)
{
    GtkWidget *first = find(window, MUX_TYPE_CROSSPOINT_BUTTON);
    GtkWidget *both[] = { first, gtk_widget_get_next_sibling(first) };
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (size_t i = 0; i < CLICKS; i++) {
        pause_for((guint)g_rand_int_range(random, 40, longest_pause_ms));
        const int64_t start = start_timing();
        g_signal_emit_by_name(both[i % 2], "clicked");
        wait_for_paint(false);
        report("first", painted_us - start);
        wait_for_paint(true);
        /* A frame that a script's change caused may come before the click shows. */
        while (written_us <= start || painted_us < written_us) {
            g_assert_cmpint(painted_us - start, <, G_USEC_PER_SEC);
            start_timing();
            wait_for_paint(true);
        }
        report("wire", written_us - start);
        report("settled", painted_us - start);
    }
}

static void fill_log(void)
{
    MuxLog *log = mux_shown_devices_get_log(models->devices);
    g_autoptr(MuxTxn) txn = mux_txn_copy(mux_log_peek(log, mux_log_get_end(log) - 1)->txn);
    const MuxDevice *device = mux_shown_devices_get_selected_device(models->devices);
    for (size_t i = 0; i < MUX_LOG_MAX_ROWS; i++)
        mux_log_append(log, &(MuxEntry){ .kind = MUX_ENTRY_COMMAND,
                                         .time_ns = txn->time_ns,
                                         .txn = txn,
                                         .chip = device->chip,
                                         .address = device->path.address,
                                         .before = device->state });
    g_object_set(models->poller, "rate", 50.0, "paused", FALSE, NULL);
    pause_for(2000);
}

/* Four steps a millisecond: far faster than the bus can follow. */
static void time_slider(void)
{
    GtkRange *slider = GTK_RANGE(find(window, GTK_TYPE_SCALE));
    watched = SLID_REGISTER;
    for (int i = 0; i < SLIDES; i++) {
        if (i % 4 == 0)
            pause_for(1);
        gtk_range_set_value(slider, i % 20);
    }
    const int64_t end = start_timing();
    wait_for_paint(true);
    report("lag", written_us - end);
    printf("steps\t%d\nwrites\t%d\n", SLIDES, writes);
    g_assert_cmpint((int)gtk_range_get_value(slider), ==, (SLIDES - 1) % 20);
}

/* From choosing the device to the end of the frame that shows it. */
static void time_showing(const char *view, const char *chip)
{
    g_autofree char *action = g_strconcat("show-", view, NULL);
    const MuxChip *wanted =
        mux_catalog_find(mux_connection_get_catalog(models->connection), chip, NULL);
    g_autoptr(MuxDevice) first =
        mux_device_ref(mux_shown_devices_get_selected_device(models->devices));
    g_autoptr(MuxDevice) second = NULL;
    for (guint i = 0; !second; i++) {
        MuxDevice *device = mux_device_model_get_device(mux_shown_devices_get(models->devices, i));
        second = g_str_equal(device->chip->id, wanted->id) ? mux_device_ref(device) : NULL;
    }
    g_action_group_activate_action(G_ACTION_GROUP(window), action, NULL);
    for (size_t i = 0; i < SHOWS; i++) {
        mux_shown_devices_select(models->devices, first);
        pause_for(200);
        const int64_t start = start_timing();
        mux_shown_devices_select(models->devices, second);
        mux_shown_devices_refresh(models->devices);
        wait_for_paint(false);
        report("shown", painted_us - start);
        pause_for(200);
    }
}

static void on_activate(GtkApplication *application)
{
    window = GTK_WIDGET(mux_window_new(application, models, NULL));
    gtk_window_present(GTK_WINDOW(window));
    g_signal_connect(gtk_widget_get_frame_clock(window), "after-paint", on_painted, NULL);
}

static void route_every_output(void)
{
    const MuxBoard *board = mux_board_model_get_board(models->board);
    g_autoptr(GPtrArray) routes = g_ptr_array_new_with_free_func(g_free);
    for (guint i = 0; i < board->outputs->len; i++) {
        const MuxBoardOutput *output = board->outputs->pdata[i];
        const MuxBoardInput *input = board->inputs->pdata[i * 5 % board->inputs->len];
        g_ptr_array_add(routes, g_strconcat(output->name, "=", input->name, NULL));
    }
    g_ptr_array_add(routes, NULL);
    mux_board_model_send_or_stage_routes(models->board, (const char *const *)routes->pdata, false);
    mux_models_wait_until_idle(models, G_MAXUINT);
    g_assert_cmpstr(mux_messages_get_problem(models->messages)->text, ==, NULL);
    pause_for(400);
}

/* The page is built only once in a window, so each sample has a window of its own. */
static void time_board(GtkApplication *application)
{
    g_autoptr(MuxDevice) first =
        mux_device_ref(mux_shown_devices_get_selected_device(models->devices));
    route_every_output();
    for (size_t i = 0; i < SHOWS; i++) {
        const int64_t start = start_timing();
        mux_shown_devices_select_board(models->devices);
        mux_shown_devices_refresh(models->devices);
        wait_for_paint(false);
        report("shown", painted_us - start);
        g_assert_nonnull(find(window, MUX_TYPE_ROUTE_CELL));
        mux_shown_devices_select(models->devices, first);
        mux_shown_devices_refresh(models->devices);
        GtkWindow *old = GTK_WINDOW(window);
        on_activate(application);
        gtk_window_destroy(old);
        pause_for(400);
    }
}

int main(int argc, char **argv)
{
    g_assert_cmpint(argc, >=, 4);
    const char *mode = argv[1];
    mux_appearance_choose_renderer();
    MuxTransport transport = *mux_get_transport_functions();
    transport.open = open_timed;
    models = mux_models_new(&transport, mux_catalog_load(), argv[2], (const char *const *)argv + 3);
    gtk_init();
    GApplication *application =
        G_APPLICATION(adw_application_new(MUX_APP_ID, G_APPLICATION_NON_UNIQUE));
    g_signal_connect(application, "activate", G_CALLBACK(on_activate), NULL);
    g_application_register(application, NULL, NULL);
    g_application_activate(application);
    wait_for_paint(true);
    puts("painted\t0");
    fflush(stdout);
    if (g_str_equal(mode, "start"))
        _exit(0);

    g_object_set(models->poller, "paused", TRUE, NULL);
    mux_models_wait_until_idle(models, 1000);
    pause_for(1000);
    if (g_str_equal(mode, "loaded"))
        fill_log();
    if (g_str_equal(mode, "slider"))
        time_slider();
    else if (g_str_equal(mode, "board"))
        time_board(GTK_APPLICATION(application));
    else if (g_str_equal(mode, "routes") || g_str_equal(mode, "registers"))
        time_showing(mode, argv[argc - 1]);
    else
        time_clicks(g_str_equal(mode, "beside") ? 300 : 70);
    fflush(stdout);
    _exit(0);
}
