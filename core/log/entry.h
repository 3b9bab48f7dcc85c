/* One row of a log on its way from a bench or a file to a store, a file or the terminal. */
#pragma once

#include "bus/txn.h"
#include "chip/state.h"

typedef enum {
    MUX_ENTRY_COMMAND, /* planned for the user: a change, or the reads around it */
    MUX_ENTRY_POLL,
    MUX_ENTRY_RAW,    /* transfer, run, or a row sent again */
    MUX_ENTRY_SCAN,   /* a probe, to which silence is no error */
    MUX_ENTRY_HEARD,  /* another controller's */
    MUX_ENTRY_MARKER, /* a note, with no transaction */
    MUX_ENTRY_GAP,    /* samples were lost here; no transaction */
} MuxEntryKind;

/* It owns nothing, and holds only for the call that it is passed to. */
typedef struct {
    MuxEntryKind kind;
    int64_t time_ns; /* as in MuxTxn */
    const MuxTxn *txn;
    const char *note;    /* a marker's or a gap's text, or a fault's cause; or NULL */
    const MuxChip *chip; /* the chip addressed, if one is known; then also: */
    uint8_t address;
    const MuxState *before;
} MuxEntry;

typedef void (*MuxEntryFunc)(const MuxEntry *entry, void *data);
