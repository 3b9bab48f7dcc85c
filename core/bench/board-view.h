/* Two types: a snapshot of a bench's board and pins, and one operation of a sequence. */
#pragma once

#include "board/pins.h"
#include "i2c/txn.h"

typedef struct {
    /* The open board. If no board file is open, it is an unnamed board that is made from the list
     * of devices. Never NULL. */
    MuxBoard *board;
    /* a number that identifies this version of the board; it changes with every change of the
     * board, and no two benches use the same number */
    uint32_t serial;
    /* The path of the file that says how the chips of the simulator's demo board are connected. It
     * is NULL if a board file is open, or if the adapter is not the simulator. */
    const char *wiring;
    /* An array of MuxPinState, in the order of the board's pins. If no board file is open, it has
     * one item for each spare pin of the adapter. */
    GArray *pins;
    /* true if the adapter drives any pin, even one that the board file does not name */
    bool holds_pins;
    /* The error text if the open board file now has a mistake, or else NULL. After such a mistake,
     * `board` is the last version that loaded, or an unnamed board. */
    char *problem;
    /* The path of the open board's file, even if the file has mistakes. NULL if no board is open.
     * It is never freed. */
    const char *path;
} MuxBoardView;

/* Returns a view of an empty board with no name. Free it. */
MuxBoardView *mux_board_view_new(void);
/* Free the result. */
MuxBoardView *mux_board_view_copy(const MuxBoardView *view);
/* Frees the view. `view` may be NULL. */
void mux_board_view_free(MuxBoardView *view);
/* Whether the adapter drives any pin. Closing the adapter would release that pin. */
bool mux_board_view_holds_pins(const MuxBoardView *view);
/* Whether both views show the same version of the board, with the same error text. The pins are not
 * compared. */
bool mux_board_view_has_same_board(const MuxBoardView *a, const MuxBoardView *b);
bool mux_board_view_has_same_pins(const MuxBoardView *a, const MuxBoardView *b);

typedef enum {
    MUX_OPERATION_WRITE, /* waits for the `wait_us` of `txn`, and then sends `txn` */
    MUX_OPERATION_WAIT,  /* `wait_us` */
    MUX_OPERATION_PIN,   /* sets the pin `adapter_pin` to `drive` */
    /* reads the status repeatedly until the step's condition is true, for at most `wait_us`. An
     * earlier operation has selected the chip's bus switch channel. */
    MUX_OPERATION_UNTIL,
} MuxOperationKind;

/* One thing that a sequence does to the hardware, such as a write or a pin change. The reads before
 * and after a write are not listed as operations. */
typedef struct {
    MuxOperationKind kind;
    size_t step; /* the index of the sequence's step that this operation belongs to */
    MuxTxn *txn;
    uint32_t wait_us;
    uint8_t adapter_pin;
    MuxDrive drive;
} MuxOperation;

/* Returns an empty array for MuxOperation pointers. The array frees its items. */
GPtrArray *mux_operations_new(void);
/* Adds a copy of `operation` to the array. The copy becomes the owner of `operation`'s `txn`. */
void mux_operations_add(GPtrArray *operations, MuxOperation operation);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(MuxBoardView, mux_board_view_free)
