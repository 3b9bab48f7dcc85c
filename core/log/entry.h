/* An entry: one row of a log, in the form in which it is passed between the parts of the
 * program. */
#pragma once

#include "board/pins.h"
#include "i2c/txn.h"

typedef enum {
    MUX_ENTRY_COMMAND, /* a write or a read that muxbench planned for a change */
    MUX_ENTRY_POLL,
    /* a raw transaction: from `muxctl transfer`, from a script, or from a row that was sent
     * again */
    MUX_ENTRY_RAW,
    MUX_ENTRY_SCAN,   /* a scan's probe; it is no error if nothing answers */
    MUX_ENTRY_HEARD,  /* another controller's */
    MUX_ENTRY_MARKER, /* a text note in the log; it has no transaction */
    MUX_ENTRY_GAP,    /* some traffic is missing here; it has no transaction */
    MUX_ENTRY_PIN,    /* a pin has changed; it has no transaction */
} MuxEntryKind;

/* If a recording starts in the middle of a transaction, it has a gap before its first START. That
 * gap's note begins with this text. Such a gap does not count as a problem. */
#define MUX_NOTE_LATE_START "The recording starts in mid-transaction"

/* An entry does not own the objects that it points to. It is valid only during the callback that
 * receives it. */
typedef struct {
    MuxEntryKind kind;
    int64_t time_ns; /* the time of the row, on the same clock as in MuxTxn */
    const MuxTxn *txn;
    const char *note; /* a marker's or a gap's text, or a fault's cause; or NULL */
    /* The type of the addressed chip, or NULL if it is not known. The members after this one are
     * valid only if it is set. */
    const MuxChip *chip;
    uint8_t address;
    const MuxState *before;
    MuxSegment via;     /* the bus switch channels that lead to `address` */
    const char *device; /* the name that the user gave the chip, or NULL */
    /* the user's labels for the chip's inputs and routes, or NULL; the table is never changed */
    GHashTable *labels;
    /* The entry's group. Consecutive entries with the same number, other than 0, come from one
     * request of the user: a click, a preset, a scan. */
    uint32_t group;
    const char *title;  /* the title of that group, or NULL */
    const char *author; /* the program that sent the request, or NULL */
    /* Any other known chips that the transaction addressed after a repeated START, as an array of
     * MuxDevice. Each has its state from before the transaction. It is NULL if there are none. The
     * array never changes, so take a reference to keep it. */
    GPtrArray *others;
    MuxPinState pin; /* for MUX_ENTRY_PIN: the pin's new state */
} MuxEntry;

/* Whether the entry may hide a write to any chip. That is so for a gap, and for a transaction whose
 * address is doubtful. */
bool mux_entry_may_contain_unseen_writes(const MuxEntry *entry);

/* Returns the number of known chips that the transaction addressed: the entry's `chip`, and its
 * `others`. */
size_t mux_entry_count_chips(const MuxEntry *entry);
/* Returns a copy of the entry that has only its chip number `index`. Index 0 is the entry's own
 * `chip`, and is always allowed. The result points into `entry`. */
MuxEntry mux_entry_get_view_for_nth_chip(const MuxEntry *entry, size_t index);
/* Returns a copy of the entry that has only the chip at `address`. If the entry has no known chip
 * there, it uses the first chip. The result points into `entry`. */
MuxEntry mux_entry_get_view_for_address(const MuxEntry *entry, uint8_t address);
/* Whether the entry's first chip is known, and answers at `address`. */
bool mux_entry_chip_answers_at(const MuxEntry *entry, uint8_t address);
/* Whether the entry's only NACKs came from a memory that was busy with a write. */
bool mux_entry_is_busy_memory_nack(const MuxEntry *entry);
/* Sets the entry's chip, path, name and labels from `device`. `before` is the device's state before
 * the transaction. */
void mux_entry_set_device(MuxEntry *entry, const MuxDevice *device, const MuxState *before);

typedef void (*MuxEntryFunc)(const MuxEntry *entry, void *data);
