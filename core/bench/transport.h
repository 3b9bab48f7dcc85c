/* The interface for finding and opening adapters. The folder transport/ implements it, and the main
 * programs pass it to the core and the window. So those two do not link to any USB library. Any
 * thread may call it. */
#pragma once

#include "bench/simulator.h"
#include "formats/signals/listen.h"
#include "i2c/bus.h"

#define MUX_ADAPTER_DEFAULT "ftdi"
#define MUX_ADAPTER_SIMULATOR "sim"

typedef struct MuxBench MuxBench;
typedef struct MuxBenchClient MuxBenchClient;
typedef struct MuxServer MuxServer;

typedef struct {
    char *id; /* the ADAPTER argument that opens this adapter */
    char *label;
    char *problem;  /* why the adapter cannot be used, with the remedy; or NULL */
    bool automatic; /* true if this is the adapter that the plain name "ftdi" selects */
} MuxAdapter;

typedef enum {
    MUX_CHECK_PASSED,
    MUX_CHECK_WARNING,
    MUX_CHECK_FAILED,
    MUX_CHECK_SKIPPED
} MuxVerdict;

/* The part of the wiring diagram that a check is about. */
typedef enum {
    MUX_PART_ADAPTER,
    MUX_PART_SCL,
    MUX_PART_SDA,
    MUX_PART_LINK,
    MUX_PART_BOARD
} MuxWiringPart;

#define MUX_MOST_FIGURES 5

/* A number that a check measured. */
typedef struct {
    const char *key; /* the figure's JSON key, which ends with its unit, such as "median_us" */
    int64_t value;
} MuxMeasuredValue;

typedef struct {
    const char *id; /* the check's id; scripts rely on it, so it never changes */
    const char *title;
    MuxWiringPart part;
    MuxVerdict verdict;
    char *detail; /* what was found, then any remedy on further lines */
    /* true if the check probed every address while it watched SCL, so that `stretched` is valid for
     * all addresses */
    bool saw_clock;
    /* for each address: true if the check saw the chip there stretch the clock */
    bool stretched[MUX_N_ADDRESSES];
    MuxMeasuredValue figures[MUX_MOST_FIGURES];
    size_t n_figures;
} MuxCheck;

/* The spare pins that a wiring check must leave alone. A zeroed struct means no pins. */
typedef struct {
    /* the open adapter if it is driving a pin, or NULL; the check must not close it */
    MuxBus *holding_bus;
    uint16_t wired; /* a bit for each pin that the board uses */
} MuxPinsInUse;

/* The error message for a scan that finds nothing. */
#define MUX_NOBODY_ANSWERS                                                                    \
    "No address answers\nCheck the board's power, the ground lead, that SCL and SDA are not " \
    "swapped, and that each has a pull-up."

typedef struct {
    /* Returns the adapters (a list of MuxAdapter), including the simulator. It claims none of them.
     * Unref the result. */
    GPtrArray *(*list)(void);
    /* Sets `id` and `label` for the adapter that the text `adapter` names. It does not open the
     * adapter. Free both. */
    bool (*identify)(const char *adapter, char **id, char **label, GError **error);
    /* Opens the adapter at 100 kHz. It writes to no chip. `catalog` must live as long as the
     * bus. */
    MuxBus *(*open)(const char *adapter, MuxCatalog *catalog, GError **error);
    /* Checks the adapter and its wiring, and returns a list of MuxCheck. It writes no register. The
     * adapter must be closed, unless it is passed as `pins.holding_bus`; that bus is at 100 kHz
     * afterwards. Unref the result. */
    GPtrArray *(*doctor)(const char *adapter, MuxCatalog *catalog, MuxPinsInUse pins);
    /* Names the USB libraries and their versions, on one line. Free the result. */
    char *(*describe_libraries)(void);
    /* Samples SCL and SDA, and passes the samples to `func` until it is cancelled. It never drives
     * a line. It fails if a line was low all the time. The adapter must not be open. */
    bool (*listen)(const char *adapter, MuxSampleFunc func, void *data, GCancellable *cancellable,
                   GError **error);
    /* Blocks until cancelled, calling `changed` whenever a USB adapter comes or goes. */
    void (*watch)(void (*changed)(void *data), void *data, GCancellable *cancellable);
    /* Connects to the program that holds the adapter with this id, and returns its bench. Returns
     * NULL with no error if no program holds it. `join`, `serve` and `stop_serving` may be NULL. */
    MuxBench *(*join)(const char *id, MuxCatalog *catalog, const MuxBenchClient *client,
                      GError **error);
    /* Starts a server through which other programs can use `bench`. It runs on its own threads,
     * until `stop_serving` is called. */
    MuxServer *(*serve)(MuxBench *bench, GError **error);
    /* Stops the server. The connected programs get the error `why`, unless it is NULL. */
    void (*stop_serving)(MuxServer *server, const GError *why);
    /* Returns the controls of the simulated board, or NULL if `adapter` is a real one. Free the
     * result. */
    MuxSimulator *(*open_simulator)(const char *adapter, MuxCatalog *catalog);
} MuxTransport;
