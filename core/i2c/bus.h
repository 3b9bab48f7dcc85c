/* A bus runs batches of transactions. transport/ implements this interface, and the layers above
 * never ask which bus they have. One thread at a time may use a bus. */
#pragma once

#include "i2c/path.h"
#include "i2c/pins.h"
#include "i2c/txn.h"

#define MUX_SPEED_STANDARD 100000
#define MUX_SPEED_FAST 400000
/* An error message contains these words if SCL or SDA may be stuck low. The bench then adds which
 * channels of bus switches were on. */
#define MUX_WORDS_HELD_LOW "held low"

typedef struct MuxBus MuxBus;
typedef struct MuxBoard MuxBoard;

/* A chip that the bus itself knows of, as a simulator does. */
typedef struct {
    const char *chip; /* its id or the path of its description, from g_intern_string */
    MuxPath path;
    bool present;
} MuxBusChip;

typedef struct {
    /* Runs all the transactions back to back, in one round trip if possible, and fills in their
     * results and times. A NACK is a normal result. Returns false after a fault, and marks the
     * transactions that may have started as FAULT. */
    bool (*run)(MuxBus *bus, MuxTxn *const *txns, size_t count, GError **error);
    /* Sets a clock that meets the timing of parts rated for `hz`, and updates `clock_hz`.
     * Optional. */
    bool (*set_speed)(MuxBus *bus, uint32_t hz, GError **error);
    /* Releases the wires and frees the subclass's own resources, but not `bus` itself. */
    void (*close)(MuxBus *bus);
    /* Checks whether the bus can run `txn`, without sending anything. Optional. */
    bool (*check)(MuxBus *bus, const MuxTxn *txn, GError **error);
    /* Whether a kernel driver owns `address`. Nothing goes on the wire. Optional. */
    bool (*is_owned)(MuxBus *bus, uint8_t address);
    /* Returns the chips (of MuxBusChip) that the bus knows of. The caller unrefs the result.
     * Optional. */
    GArray *(*list_chips)(MuxBus *bus);
    /* Called before a chip is addressed, with its name as in MuxBusChip. Optional. */
    void (*expect_chip)(MuxBus *bus, const char *chip, const MuxPath *path);
    /* Called with the segment of the next batch, once the switches lead to that segment.
     * Optional. */
    void (*expect_segment)(MuxBus *bus, const MuxSegment *segment);
    /* Called at the start of a call if the open board has changed. NULL means no board file. The
     * bus may keep a reference. Optional. */
    void (*expect_board)(MuxBus *bus, MuxBoard *board);

    /* A bus that has `spare_pins` must have the next two functions. */
    /* Drives one pin, with no glitch on any pin. The pin keeps its drive through all transactions
     * and changes of speed, until the bus is closed. */
    bool (*drive_pin)(MuxBus *bus, uint8_t pin, MuxDrive drive, GError **error);
    /* Sets the bit of each spare pin that is high. */
    bool (*read_pins)(MuxBus *bus, uint16_t *levels, GError **error);
} MuxBusClass;

/* Each implementation has this struct as its first member, and allocates it zeroed with GLib. */
struct MuxBus {
    const MuxBusClass *class;
    char *id;            /* the name that opens exactly this adapter: "ftdi:FT4X2B" */
    char *label;         /* "FT232H FT4X2B" */
    uint32_t clock_hz;   /* the true rate of SCL; 0 if the bus cannot tell */
    bool clock_is_fixed; /* true if muxbench cannot change the SCL rate of this bus */
    bool no_empty_write; /* the adapter cannot send an address alone */
    uint32_t most_read;  /* the longest read, in bytes; 0 if the adapter has no limit of its own */
    uint16_t spare_pins; /* the pins that the adapter can drive and read: see i2c/pins.h */
    /* The path of a board file that says how the bus's own chips are wired, for use while no board
     * is open; or NULL. It is from g_intern_string. */
    const char *wiring;
    GQueue notices; /* see mux_bus_notify */
};

/* Runs `batch` in as few round trips as `wait_us` and `gated` allow. It ends early, and returns
 * true, at a gated transaction after a NACK: the rest stay PENDING. Cancelling takes effect between
 * round trips. */
bool mux_bus_run(MuxBus *bus, GPtrArray *batch, GCancellable *cancellable, GError **error);
/* Checks whether this adapter supports the transaction, without sending it. mux_bus_run checks that
 * too. Call this function only to check a whole script before its first line is sent. */
bool mux_bus_check_txn_is_supported(MuxBus *bus, const MuxTxn *txn, GError **error);
/* Waits at least that long, unless it is cancelled. */
bool mux_bus_pause(uint32_t wait_us, GCancellable *cancellable, GError **error);
bool mux_bus_set_speed(MuxBus *bus, uint32_t hz, GError **error);
void mux_bus_free(MuxBus *bus);

/* Queues a note for the user that is not a failure, such as a stuck target that was freed. */
void mux_bus_notify(MuxBus *bus, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* The oldest notice, to be freed, or NULL. */
char *mux_bus_take_notice(MuxBus *bus);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(MuxBus, mux_bus_free)
