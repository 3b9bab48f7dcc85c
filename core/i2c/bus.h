/* The interface of a bus, which sends batches of transactions. The folder transport/ implements it
 * for each kind of adapter. Higher layers never need to know which kind they have. Only one thread
 * at a time may use a bus. */
#pragma once

#include "i2c/path.h"
#include "i2c/pins.h"
#include "i2c/txn.h"

#define MUX_SPEED_STANDARD 100000
#define MUX_SPEED_FAST 400000
/* The words by which the bench recognises an error about a stuck SCL or SDA. It then adds to that
 * error which bus switch channels were on. */
#define MUX_WORDS_HELD_LOW "held low"

typedef struct MuxBus MuxBus;
typedef struct MuxBoard MuxBoard;

/* A chip on the simulated board. A real bus does not know its chips. */
typedef struct {
    const char *chip; /* the chip's id or the path of its description, from g_intern_string */
    MuxPath path;
    bool present;
} MuxBusChip;

typedef struct {
    /* Sends all transactions with no pause, in one USB round trip if possible, and fills in their
     * results and times. A NACK is a normal result. After a fault it returns false, and each
     * transaction that may have started has the outcome FAULT. */
    bool (*run)(MuxBus *bus, MuxTxn *const *txns, size_t count, GError **error);
    /* Optional. Sets the fastest clock that chips rated for `hz` allow, and updates `clock_hz`. */
    bool (*set_speed)(MuxBus *bus, uint32_t hz, GError **error);
    /* Releases SCL and SDA, and frees the subclass's own resources. It does not free `bus`
     * itself. */
    void (*close)(MuxBus *bus);
    /* Optional. Checks whether the adapter can send `txn`. It sends nothing. */
    bool (*check)(MuxBus *bus, const MuxTxn *txn, GError **error);
    /* Optional. Whether a kernel driver owns `address`. It sends nothing. */
    bool (*is_owned)(MuxBus *bus, uint8_t address);
    /* Optional. Returns the simulated chips (a list of MuxBusChip). The caller unrefs the
     * result. */
    GArray *(*list_chips)(MuxBus *bus);
    /* Optional. Tells the bus which chip is about to be addressed, so that the simulator can add
     * it. `chip` is an id or a description's path. */
    void (*expect_chip)(MuxBus *bus, const char *chip, const MuxPath *path);
    /* Optional. Tells the bus on which segment the next batch runs. The bus switches are already
     * set for that segment. */
    void (*expect_segment)(MuxBus *bus, const MuxSegment *segment);
    /* Optional. Tells the bus that another board is open now; NULL means no board file. The bus may
     * keep a reference to the board. */
    void (*expect_board)(MuxBus *bus, MuxBoard *board);

    /* A bus that has `spare_pins` must have the next two functions. */
    /* Drives one spare pin, without a glitch on any pin. The pin keeps its level through all
     * transactions and changes of speed, until the bus is closed. */
    bool (*drive_pin)(MuxBus *bus, uint8_t pin, MuxDrive drive, GError **error);
    /* Reads the spare pins. In `levels`, it sets the bit of each pin that is high. */
    bool (*read_pins)(MuxBus *bus, uint16_t *levels, GError **error);
} MuxBusClass;

/* The base of each kind of bus. A subclass has this struct as its first member, and allocates it
 * with g_new0. */
struct MuxBus {
    const MuxBusClass *class;
    char *id;            /* the name that selects exactly this adapter, such as "ftdi:FT4X2B" */
    char *label;         /* "FT232H FT4X2B" */
    uint32_t clock_hz;   /* the real SCL rate; 0 if the adapter does not report it */
    bool clock_is_fixed; /* true if muxbench cannot change the SCL rate of this bus */
    bool no_empty_write; /* true if the adapter cannot send an address with no data */
    uint32_t most_read;  /* the longest read, in bytes; 0 if the adapter has no limit of its own */
    /* a mask of the pins that the adapter can drive and read; see i2c/pins.h */
    uint16_t spare_pins;
    /* For the simulator: the path of a board file with the links between its demo chips. It is used
     * while no board is open. For other buses it is NULL. The text is from g_intern_string. */
    const char *wiring;
    GQueue notices; /* see mux_bus_notify */
};

/* Sends `batch` in as few USB round trips as possible. A new round trip is needed for each pause
 * and each gated transaction. After a NACK, it stops at the next gated transaction and returns
 * true; the unsent transactions stay PENDING. It can be cancelled only between round trips. */
bool mux_bus_run(MuxBus *bus, GPtrArray *batch, GCancellable *cancellable, GError **error);
/* Checks whether this adapter supports the transaction, without sending it. mux_bus_run checks that
 * too. Call this function only to check a whole script before its first line is sent. */
bool mux_bus_check_txn_is_supported(MuxBus *bus, const MuxTxn *txn, GError **error);
/* Waits for at least `wait_us` microseconds, unless it is cancelled. */
bool mux_bus_pause(uint32_t wait_us, GCancellable *cancellable, GError **error);
bool mux_bus_set_speed(MuxBus *bus, uint32_t hz, GError **error);
void mux_bus_free(MuxBus *bus);

/* Queues a notice for the user, for example that a stuck chip was freed. A notice is not a
 * failure. */
void mux_bus_notify(MuxBus *bus, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* Removes the oldest notice from the queue, and returns it. Returns NULL if there is none. Free the
 * result. */
char *mux_bus_take_notice(MuxBus *bus);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(MuxBus, mux_bus_free)
