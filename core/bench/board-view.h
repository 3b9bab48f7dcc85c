/* A snapshot of a bench's board and pins, and the operations that a sequence does. */
#pragma once

#include "board/pins.h"
#include "i2c/txn.h"

typedef struct {
    /* The open board, or else the list of devices as a board with no name. Never NULL. */
    MuxBoard *board;
    uint32_t serial; /* a number that changes with the board, and differs between benches */
    /* The file that describes the links of the simulator's demo board. It is NULL if a board file
     * is open, or if the adapter is not the simulator. */
    const char *wiring;
    /* An array of MuxPinState: one for each of the board's pins, by index. A board with no name has
     * one for each spare pin of the adapter. */
    GArray *pins;
    bool holds_pins; /* the adapter holds a pin, even one that the board does not name */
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
/* `view` may be NULL. */
void mux_board_view_free(MuxBoardView *view);
/* Whether closing the adapter would let go of a pin. */
bool mux_board_view_holds_pins(const MuxBoardView *view);
/* Whether both views have the same `serial` and `problem`. */
bool mux_board_view_has_same_board(const MuxBoardView *a, const MuxBoardView *b);
bool mux_board_view_has_same_pins(const MuxBoardView *a, const MuxBoardView *b);

typedef enum {
    MUX_OPERATION_WRITE, /* sends `txn`, after that transaction's own `wait_us` */
    MUX_OPERATION_WAIT,  /* `wait_us` */
    MUX_OPERATION_PIN,   /* sets the pin `adapter_pin` to `drive` */
    /* polls until the step's condition is true, for at most `wait_us`. The channel is already
     * selected. */
    MUX_OPERATION_UNTIL,
} MuxOperationKind;

/* One thing that a sequence does to the hardware. The reads around a write are not listed. */
typedef struct {
    MuxOperationKind kind;
    size_t step; /* the index of the step that it belongs to */
    MuxTxn *txn;
    uint32_t wait_us;
    uint8_t adapter_pin;
    MuxDrive drive;
} MuxOperation;

/* Returns an empty array of MuxOperation pointers, which frees them. */
GPtrArray *mux_operations_new(void);
/* Adds a copy of `operation`, and takes its `txn`. */
void mux_operations_add(GPtrArray *operations, MuxOperation operation);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(MuxBoardView, mux_board_view_free)
