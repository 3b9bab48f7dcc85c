/* The program muxbench. It reads the command line, creates the models, opens the adapter and shows
 * the window. */
#include "adapters.h"
#include "appearance.h"
#include "board/load.h"
#include "model/changes.h"
#include "window.h"

#include <glib-unix.h>
#include <locale.h>

enum { EXIT_BAD_INPUT = 2 };

#define NAME_WAIT_MS 10000

typedef struct {
    MuxCatalog *catalog;
    MuxModels *models;
    char *adapter, *board;
    GPtrArray *words; /* the arguments that name devices; ends with NULL */
    /* the devices from the command line whose address was typed, or is the chip's only one */
    GPtrArray *devices;
    /* The arguments that are not chip ids. Each must be a name from the bench's list of devices. */
    GPtrArray *names;
    const char *file;
} Launch;

static bool add_device(Launch *launch, const MuxChip *chip, int address, GError **error)
{
    /* If the chip type has only one possible address, the user need not type it. */
    if (address < 0 && chip->n_addresses == 1)
        address = chip->addresses[0];
    if (address < 0)
        return true;
    MuxDevice *device = mux_device_new(NULL, chip, &(MuxPath){ .address = (uint8_t)address });
    const MuxDevice *other = mux_devices_find_other_chip_at_path(launch->devices, device);
    g_ptr_array_add(launch->devices, device);
    return !other || mux_fail(error, MUX_ERROR_INPUT,
                              "the %s and the %s cannot both be at 0x%02x\n"
                              "Give one of them a different address.",
                              other->chip->name, chip->name, (unsigned)address);
}

static bool store_board_argument(Launch *launch, const char *path, GError **error)
{
    if (launch->board)
        return mux_fail(error, MUX_ERROR_INPUT,
                        "both %s and %s are boards\n"
                        "Name only one board file.",
                        launch->board, path);
    launch->board = g_strdup(path);
    return true;
}

/* A mistake in the board file does not stop the program. The window shows the mistake, and opens
 * the board after the user has corrected it. */
static bool choose_board(Launch *launch, GError **error)
{
    const char *usual = g_getenv("MUXBENCH_BOARD");
    if (!launch->board && usual && *usual)
        launch->board = g_strdup(usual);
    return !launch->board || g_file_test(launch->board, G_FILE_TEST_IS_REGULAR) ||
           mux_fail(error, MUX_ERROR_INPUT,
                    "there is no board file %s\n"
                    "Check the file's name and folder.",
                    launch->board);
}

/* Decides what one command-line argument is: a device, a board file or a chip description. Any
 * other file is opened later, as a preset, a recording or a script. */
static bool store_argument_by_kind(Launch *launch, char *word, GError **error)
{
    const bool is_file = g_file_test(word, G_FILE_TEST_IS_REGULAR);
    if (is_file && mux_file_is_board(word))
        return store_board_argument(launch, word, error);
    const bool is_recording = mux_file_looks_like_recording(word);
    int address = -1;
    const MuxChip *chip =
        is_recording ? NULL
                     : mux_catalog_parse_chip_and_address(launch->catalog, word, &address, NULL);
    if (chip || (!is_file && !is_recording)) {
        g_ptr_array_add(launch->words, word);
        if (!chip)
            g_ptr_array_add(launch->names, word);
        return !chip || add_device(launch, chip, address, error);
    }
    if (!is_file)
        return mux_fail(error, MUX_ERROR_INPUT,
                        "there is no file %s\n"
                        "Check the file's name and folder.",
                        word);
    if (launch->file)
        return mux_fail(error, MUX_ERROR_INPUT,
                        "both %s and %s are files to open, but the window can start with only one\n"
                        "Name only one preset, recording or script.",
                        launch->file, word);
    launch->file = word;
    return true;
}

static bool parse_arguments(Launch *launch, int argc, char **argv, gboolean *version,
                            GError **error)
{
    const GOptionEntry entries[] = {
        { "adapter", 'a', 0, G_OPTION_ARG_FILENAME, &launch->adapter,
          "sim, ftdi, ftdi:SERIAL, ftdi:usb-1-2 or /dev/i2c-N", "ADAPTER" },
        { "board", 0, 0, G_OPTION_ARG_FILENAME, &launch->board, "Open this board file", "FILE" },
        { "version", 0, 0, G_OPTION_ARG_NONE, version, "Print the version" },
        { NULL },
    };
    g_autoptr(GOptionContext) context =
        g_option_context_new("[BOARD] [CHIP[@ADDRESS]...] [PRESET | RECORDING | SCRIPT]");
    g_option_context_set_summary(
        context,
        "Opens the window with the adapter that was used last, or else with the simulator.\n"
        "A preset or a script is only previewed: nothing is written until you ask.");
    g_option_context_add_main_entries(context, entries, NULL);
    if (!g_option_context_parse(context, &argc, &argv, error))
        return false;
    const char *usual = g_getenv("MUXBENCH_ADAPTER");
    if (!launch->adapter && usual && *usual)
        launch->adapter = g_strdup(usual);
    if (launch->adapter && !mux_adapter_check_name(launch->adapter, error))
        return false;
    for (int i = 1; i < argc; i++)
        if (!g_str_equal(argv[i], "--") && !store_argument_by_kind(launch, argv[i], error))
            return false;
    return *version || choose_board(launch, error);
}

static bool has_device_named(const GPtrArray *devices, const char *name)
{
    for (guint i = 0; i < devices->len; i++) {
        const MuxDevice *device = devices->pdata[i];
        if (g_str_equal(device->name, name))
            return true;
    }
    return false;
}

/* Checks that each argument in `launch->names` is the name of a listed device. If one is not, the
 * error says that no chip has that name. */
static bool check_device_names_exist(const Launch *launch, GError **error)
{
    if (launch->names->len)
        mux_models_wait_until_idle(launch->models, NAME_WAIT_MS);
    const GPtrArray *devices = mux_connection_get_devices(launch->models->connection);
    int address;
    for (guint i = 0; i < launch->names->len; i++)
        if (!has_device_named(devices, launch->names->pdata[i]))
            return mux_catalog_parse_chip_and_address(launch->catalog, launch->names->pdata[i],
                                                      &address, error);
    return true;
}

static gboolean on_quit_signal(void *application)
{
    const GList *windows = gtk_application_get_windows(application);
    if (windows)
        gtk_window_destroy(windows->data);
    return G_SOURCE_CONTINUE;
}

static void on_activate(GtkApplication *application, const Launch *launch)
{
    gtk_window_set_default_icon_name(MUX_APP_ID);
    GtkWindow *window = mux_window_new(application, launch->models, launch->file);
    static const int signals[] = { SIGINT, SIGTERM, SIGHUP };
    for (size_t i = 0; i < G_N_ELEMENTS(signals); i++)
        g_unix_signal_add_full(G_PRIORITY_DEFAULT, signals[i], on_quit_signal,
                               g_object_ref(application), g_object_unref);
    gtk_window_present(window);
}

static int run_application(Launch *launch, GError **error)
{
    g_set_prgname("muxbench");
    g_set_application_name("muxbench");
    /* Ignore the signal for "file too large". Such a write then fails with an error, as on a full
     * disk, and does not kill the program. */
    signal(SIGXFSZ, SIG_IGN);
    /* The adapter opens on its own thread while GTK starts. */
    g_autoptr(MuxModels) models = launch->models =
        mux_models_new(mux_get_transport_functions(), launch->catalog, launch->adapter,
                       (const char *const *)launch->words->pdata);
    if (launch->board)
        mux_board_file_open(models->board_file, launch->board);
    if (!check_device_names_exist(launch, error))
        return EXIT_BAD_INPUT;
    if (!gtk_init_check()) {
        mux_fail(error, MUX_ERROR_INPUT,
                 "there is no display to open a window on\n"
                 "In a terminal, use muxctl instead: try muxctl --help.");
        return EXIT_FAILURE;
    }
    /* Each window has its own adapter. So a second muxbench must be a new process, and must not
     * pass its arguments to the first. */
    g_autoptr(AdwApplication) application =
        adw_application_new(MUX_APP_ID, G_APPLICATION_NON_UNIQUE);
    g_signal_connect(application, "activate", G_CALLBACK(on_activate), launch);
    return g_application_run(G_APPLICATION(application), 0, NULL);
}

int main(int argc, char **argv)
{
    setlocale(LC_ALL, "");
    mux_appearance_choose_renderer();
    g_autoptr(MuxCatalog) catalog = mux_catalog_load();
    g_autoptr(GPtrArray) words = g_ptr_array_new_null_terminated(1, NULL, TRUE);
    g_autoptr(GPtrArray) devices = mux_devices_new();
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    Launch launch = { .catalog = catalog, .words = words, .devices = devices, .names = names };
    gboolean version = FALSE;
    g_autoptr(GError) error = NULL;
    int status = EXIT_SUCCESS;
    if (!parse_arguments(&launch, argc, argv, &version, &error))
        status = EXIT_BAD_INPUT;
    else if (version)
        g_print("muxbench %s\n", MUX_VERSION);
    else
        status = run_application(&launch, &error);
    if (error)
        g_printerr("muxbench: %s\n", error->message);
    g_free(launch.adapter);
    g_free(launch.board);
    return status;
}
