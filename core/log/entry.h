/* One row of a log on its way from a bench or a file to a store, a file or the terminal. */
#pragma once

#include "board/pins.h"
#include "i2c/txn.h"

typedef enum {
    MUX_ENTRY_COMMAND, /* a write or a read that muxbench planned for a change */
    MUX_ENTRY_POLL,
    /* a raw transaction: from `muxctl transfer`, from a script, or from a row that was sent
     * again */
    MUX_ENTRY_RAW,
    MUX_ENTRY_SCAN,   /* a probe; no answer to it is not an error */
    MUX_ENTRY_HEARD,  /* another controller's */
    MUX_ENTRY_MARKER, /* a note, with no transaction */
    MUX_ENTRY_GAP,    /* samples were lost here; no transaction */
    MUX_ENTRY_PIN,    /* a pin has changed; no transaction */
} MuxEntryKind;

/* A recording that starts in the middle of traffic has a gap before its first START. The note of
 * that gap begins with this text. Such a gap is no fault. */
#define MUX_NOTE_LATE_START "The recording starts in mid-transaction"

/* An entry owns nothing, and is valid only during the call that it is passed to. */
typedef struct {
    MuxEntryKind kind;
    int64_t time_ns; /* as in MuxTxn */
    const MuxTxn *txn;
    const char *note; /* a marker's or a gap's text, or a fault's cause; or NULL */
    /* The type of the addressed chip, or NULL if it is not known. The members after this one are
     * valid only if it is set. */
    const MuxChip *chip;
    uint8_t address;
    const MuxState *before;
    MuxSegment via;     /* the bus switch channels that lead to `address` */
    const char *device; /* the name that the user gave the chip, or NULL */
    GHashTable *labels; /* the user's names for its inputs and outputs, or NULL; never changed */
    /* The entry's group. Consecutive entries with the same number, other than 0, come from one
     * request of the user: a click, a preset, a scan. */
    uint32_t group;
    const char *title;  /* the title of that group, or NULL */
    const char *author; /* the program that asked for it, or NULL */
    /* An array of MuxDevice: the further known chips that the transaction addressed after repeated
     * STARTs, each with its state before the transaction. NULL if there are none. The array never
     * changes, so take a reference to keep it. */
    GPtrArray *others;
    MuxPinState pin; /* for MUX_ENTRY_PIN: the pin as it now is */
} MuxEntry;

/* Whether any chip may have been written without our knowing: in a gap, or at a doubtful
 * address. */
bool mux_entry_may_contain_unseen_writes(const MuxEntry *entry);

/* How many known chips the transaction addressed: `chip` and the `others`. */
size_t mux_entry_count_chips(const MuxEntry *entry);
/* Returns a view of the entry for just one of its chips. Index 0 is `chip`, and is always allowed.
 * The result points into `entry`. */
MuxEntry mux_entry_get_view_for_nth_chip(const MuxEntry *entry, size_t index);
/* Returns a view of the entry for the chip at `address`, as mux_entry_get_view_for_nth_chip does.
 * If no known chip is there, it uses index 0. */
MuxEntry mux_entry_get_view_for_address(const MuxEntry *entry, uint8_t address);
/* Whether the entry's first chip is known, and answers at `address`. */
bool mux_entry_chip_answers_at(const MuxEntry *entry, uint8_t address);
/* Whether the entry's only NACKs came from a memory that was busy with a write. */
bool mux_entry_is_busy_memory_nack(const MuxEntry *entry);
/* Sets the members from `chip` to `labels` for `device`, whose state was `before`. */
void mux_entry_set_device(MuxEntry *entry, const MuxDevice *device, const MuxState *before);

typedef void (*MuxEntryFunc)(const MuxEntry *entry, void *data);
