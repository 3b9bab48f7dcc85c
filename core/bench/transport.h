/* The interface for finding and opening adapters. transport/ implements it and app/ passes it on,
 * so that neither the core nor the window links USB. Any thread may call it. */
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
    char *problem;  /* why it cannot be used, with the remedy; or NULL */
    bool automatic; /* the name "ftdi" alone would choose this adapter */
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
    const char *key; /* stable, for scripts; it ends with the unit: "median_us" */
    int64_t value;
} MuxMeasuredValue;

typedef struct {
    const char *id; /* stable, for scripts */
    const char *title;
    MuxWiringPart part;
    MuxVerdict verdict;
    char *detail; /* what was found, then any remedy on further lines */
    /* true if each address was probed while SCL was watched. `stretched` is then complete. */
    bool saw_clock;
    bool stretched[MUX_N_ADDRESSES]; /* by address: the check saw that target stretch the clock */
    MuxMeasuredValue figures[MUX_MOST_FIGURES];
    size_t n_figures;
} MuxCheck;

/* The spare pins that a wiring check must leave alone. A zeroed struct means no pins. */
typedef struct {
    MuxBus *holding_bus; /* the open adapter, if it holds a pin; it stays open */
    uint16_t wired;      /* a bit for each pin that the board uses */
} MuxPinsInUse;

/* The error message for a scan that finds nothing. */
#define MUX_NOBODY_ANSWERS                                                                    \
    "No address answers\nCheck the board's power, the ground lead, that SCL and SDA are not " \
    "swapped, and that each has a pull-up."

typedef struct {
    /* Returns the adapters (of MuxAdapter), including the simulator. It claims none of them. Unref
     * the result. */
    GPtrArray *(*list)(void);
    /* Gives the id and the label of the adapter that `adapter` means, without claiming it. Free
     * both. */
    bool (*identify)(const char *adapter, char **id, char **label, GError **error);
    /* Opens at standard speed and writes to no chip. `catalog` must outlive the bus. */
    MuxBus *(*open)(const char *adapter, MuxCatalog *catalog, GError **error);
    /* Checks the adapter and its wiring, and returns a list of MuxCheck. It writes no register. The
     * adapter must not be open, except as `pins.holding_bus`, which is then left at standard speed.
     * Unref the result. */
    GPtrArray *(*doctor)(const char *adapter, MuxCatalog *catalog, MuxPinsInUse pins);
    /* Names the USB libraries and their versions, on one line. Free the result. */
    char *(*describe_libraries)(void);
    /* Streams samples to `func` until it is cancelled. It fails if a line was low all the time. It
     * never drives a line. The adapter must not be open. */
    bool (*listen)(const char *adapter, MuxSampleFunc func, void *data, GCancellable *cancellable,
                   GError **error);
    /* Blocks until cancelled, calling `changed` whenever a USB adapter comes or goes. */
    void (*watch)(void (*changed)(void *data), void *data, GCancellable *cancellable);
    /* Returns the bench of the program that holds the adapter with this id, or NULL with no error
     * if no program does. This function and the next two are optional. */
    MuxBench *(*join)(const char *id, MuxCatalog *catalog, const MuxBenchClient *client,
                      GError **error);
    /* Lets other programs join `bench`, on threads of its own, until `stop_serving`. */
    MuxServer *(*serve)(MuxBench *bench, GError **error);
    /* Stops serving. The joined programs get the error `why`, unless it is NULL. */
    void (*stop_serving)(MuxServer *server, const GError *why);
    /* Returns the controls of the simulated board, or NULL if `adapter` is a real one. Free the
     * result. */
    MuxSimulator *(*open_simulator)(const char *adapter, MuxCatalog *catalog);
} MuxTransport;
