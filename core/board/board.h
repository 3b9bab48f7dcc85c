/* A board: its chips, its connectors, the links between them, its pins and its sequences. It has no
 * state and no settings. docs/reference/boards.md has the file format.
 *
 * A board never changes after it is loaded, so any thread may read it. It points to chips in a
 * catalog, so that catalog must live as long as the board. The board's arrays are in the order of
 * the file, and are never NULL. */
#pragma once

#include "board/device.h"
#include "i2c/pins.h"

#define MUX_BOARD_FORMAT 1

typedef struct {
    size_t index; /* its index in the board's `devices` */
    /* The device's name, chip, path and labels. Its state is unknown. The chip has the board's
     * parameters. */
    MuxDevice *device;
} MuxBoardDevice;

typedef struct {
    const MuxBoardDevice *device;
    const MuxInput *input;
} MuxChipInput;

typedef struct {
    const MuxBoardDevice *device;
    const MuxField *route;
} MuxChipOutput;

/* A connector through which a signal enters the board. */
typedef struct {
    char *name;
    char *label; /* never NULL */
    GArray *to;  /* of MuxChipInput */
} MuxBoardInput;

/* A connector through which a signal leaves the board. */
typedef struct {
    char *name;
    char *label; /* never NULL */
    MuxChipOutput from;
} MuxBoardOutput;

typedef struct {
    MuxChipOutput from;
    MuxChipInput to;
} MuxBoardLink;

typedef struct {
    size_t index; /* its index in the board's `pins` */
    char *name;
    char *place; /* where the pin is, such as "D5" on the adapter or "io.p00" on an expander */
    /* These two members are set for a pin of a port expander. For a pin of the adapter they are
     * NULL, and `adapter_pin` is set. */
    const MuxBoardDevice *expander;
    const char *expander_pin; /* the pin's id on that chip: "p00" */
    uint8_t adapter_pin;
    bool is_active_low, is_input, is_alarm, is_open_drain;
    /* a list of const MuxBoardDevice: the chips that have no power while the pin is off */
    GPtrArray *powers;
    /* a list of const MuxBoardDevice: the chips that are in reset while the pin is on */
    GPtrArray *resets;
} MuxBoardPin;

/* A group of pins of which at most one may be on at a time. */
typedef struct {
    GPtrArray *pins;  /* of const MuxBoardPin */
    uint32_t wait_us; /* the pause after one pin goes off, before the next goes on */
} MuxExclusivePins;

typedef struct {
    const MuxBoardPin *pin;
    bool is_on;
} MuxPinSetting;

/* OUTPUT=INPUT. */
typedef struct {
    const MuxBoardOutput *output;
    const MuxBoardInput *input; /* NULL if the output is to carry no signal */
} MuxBoardRoute;

typedef enum {
    MUX_SEQUENCE_SET,   /* the step sets the pins in `pins` and the fields in `changes` */
    MUX_SEQUENCE_ROUTE, /* `routes` */
    MUX_SEQUENCE_LOAD,  /* `preset` */
    MUX_SEQUENCE_WAIT,  /* `wait_us` */
    /* A step that waits for a pin or for a status value. It waits until the pin in `pins` has the
     * given level, or until the status of `device` meets `condition`. `wait_us` is the timeout. */
    MUX_SEQUENCE_UNTIL,
} MuxSequenceStepKind;

typedef struct {
    MuxSequenceStepKind kind;
    uint32_t line;
    char *text;         /* the step as a text for the user, such as "set reset=on" */
    GArray *pins;       /* of MuxPinSetting; never NULL */
    GPtrArray *changes; /* a list of MuxChange, one for each device; never NULL */
    GArray *routes;     /* of MuxBoardRoute; never NULL */
    char *preset; /* the absolute path of a preset file, or the name of a preset in the library */
    const MuxBoardDevice *device;
    /* the status value that an `until` step waits for; see chip/condition.h */
    MuxSetting condition;
    uint32_t wait_us; /* the length of a `wait` step, or the timeout of an `until` step */
} MuxSequenceStep;

typedef struct {
    char *name;
    GPtrArray *steps; /* of MuxSequenceStep */
} MuxSequence;

/* The allowed values of a status field. */
typedef struct {
    const MuxBoardDevice *device;
    const MuxField *field;
    /* the one value that the field must have; if it is NULL, `min` and `max` apply */
    const MuxValue *value;
    /* the limits, in the field's unit; -INFINITY or INFINITY if one is not given */
    double min, max;
} MuxLimit;

/* The initial value of a simulated input on this board, such as a plugged cable. The user can
 * change it later with `muxctl sim set`. */
typedef struct {
    const MuxBoardDevice *device;
    const char *id; /* the id of a MuxStatusInput; from g_intern_string */
    const MuxValue *value;
} MuxSimulatedInput;

typedef struct MuxBoard {
    /* NULL if the board has no file, and is only made from an adapter's list of devices */
    char *name;
    char *path;         /* the absolute path of the board's file; NULL if it has no file */
    char *text;         /* the text of the board's file; NULL if it has no file */
    uint32_t hz;        /* the default speed, or 0 */
    GPtrArray *devices; /* a list of MuxBoardDevice; a switch comes before the devices behind it */
    GPtrArray *inputs;  /* of MuxBoardInput */
    GPtrArray *outputs; /* of MuxBoardOutput */
    GPtrArray *links;   /* a list of MuxBoardLink; the links never form a loop */
    GPtrArray *pins;    /* of MuxBoardPin */
    GPtrArray *exclusives; /* of MuxExclusivePins */
    GPtrArray *sequences;  /* of MuxSequence */
    GPtrArray *limits;     /* of MuxLimit */
    GPtrArray *simulated;  /* of MuxSimulatedInput */
} MuxBoard;

/* Returns an empty board with no name, for a loader to fill. Each of the board's arrays frees its
 * items, so allocate them with g_new. Unref the result. */
MuxBoard *mux_board_new(void);
/* Adds a copy of `device`. Use it only while the board is being built, before it is shared. */
MuxBoardDevice *mux_board_add_device(MuxBoard *board, const MuxDevice *device);
/* Adds a sequence with no step. The sequence's `steps` array frees the steps that are added to
 * it. */
MuxSequence *mux_board_add_sequence(MuxBoard *board, const char *name);
/* Returns an unnamed board with `devices` (a list of MuxDevice). If `wiring` is not NULL, its
 * connectors and links are copied too, wherever their chips are among `devices`. Unref the
 * result. */
MuxBoard *mux_board_new_unnamed(const GPtrArray *devices, const MuxBoard *wiring);
MuxBoard *mux_board_ref(MuxBoard *board);
/* Drops a reference to the board. `board` may be NULL. */
void mux_board_unref(MuxBoard *board);

/* These functions look up a name, ignoring letter case. For an unknown name, they return NULL with
 * an error that suggests a similar name. */
const MuxBoardDevice *mux_board_find_device(const MuxBoard *board, const char *name,
                                            GError **error);
const MuxBoardInput *mux_board_find_input(const MuxBoard *board, const char *name, GError **error);
const MuxBoardOutput *mux_board_find_output(const MuxBoard *board, const char *name,
                                            GError **error);
const MuxBoardPin *mux_board_find_pin(const MuxBoard *board, const char *name, GError **error);
const MuxSequence *mux_board_find_sequence(const MuxBoard *board, const char *name, GError **error);
/* Returns the device at `path`, or NULL. */
const MuxBoardDevice *mux_board_find_device_at_path(const MuxBoard *board, const MuxPath *path);

/* Returns the board's device of the type `chip` at `address` on the segment `via`. If `address` is
 * -1, there must be exactly one such device behind `via`. Otherwise it returns NULL, with an error
 * that says how to add the device. */
const MuxBoardDevice *mux_board_find_chip(const MuxBoard *board, const MuxChip *chip,
                                          const MuxSegment *via, int address, GError **error);

/* Parses "OUTPUT=INPUT" or "OUTPUT=none". A connector may be given by its name or its label. */
bool mux_board_parse_route(const MuxBoard *board, const char *text, MuxBoardRoute *route,
                           GError **error);
/* Parses "PIN=on" or "PIN=off". */
bool mux_board_parse_pin_setting(const MuxBoard *board, const char *text, MuxPinSetting *setting,
                                 GError **error);

/* Returns one MuxDevice for each of the board's devices, in the board's order, each with its known
 * state. The states are copied from `devices` (a list of MuxDevice, or NULL). A board device that
 * is not in `devices` gets an unknown state. The results use the board's own chip descriptions, so
 * the board's field pointers are valid for them. Other functions call this array `matched`. Unref
 * it. */
GPtrArray *mux_board_copy_devices_with_states(const MuxBoard *board, const GPtrArray *devices);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(MuxBoard, mux_board_unref)
