/* The interface of a file format for recordings. formats/table.c lists all formats. */
#pragma once

#include "formats/input/infile.h"

/* Flags for the kinds of information that were lost because the format cannot store them. */
typedef enum {
    MUX_LOSS_UNKNOWN_ACK = 1 << 0,
    MUX_LOSS_LONG_IDLE = 1 << 1,
    MUX_LOSS_CUT_BYTE = 1 << 2,
    MUX_LOSS_NOT_REPLAYED = 1 << 3,
    MUX_LOSS_LONG_SLEEP = 1 << 4,
    MUX_LOSS_NOTE = 1 << 5,
    MUX_LOSS_UNKNOWN_TIME = 1 << 6,
    MUX_LOSS_UNKNOWN_STOP = 1 << 7,
    MUX_LOSS_NEGATIVE_TIME = 1 << 8,
    MUX_LOSS_UNKNOWN_PAUSE = 1 << 9,
    MUX_LOSS_UNKNOWN_SWITCH = 1 << 10,
    MUX_LOSS_PIN_NOT_DRIVEN = 1 << 11,
    MUX_LOSS_LATE_PIN = 1 << 12,
    MUX_LOSS_DOUBTFUL = 1 << 13,
} MuxLoss;

/* An encoder writes log entries in one file format. */
typedef struct {
    const char *extension;
    size_t state_size;           /* the size of `state` in bytes; the state starts as zeros */
    void (*begin)(GString *out); /* optional */
    /* Appends one entry to `out`. Returns MuxLoss flags for the information that the format cannot
     * store. */
    unsigned (*add)(void *state, const MuxEntry *entry, GString *out);
    void (*clear)(void *state); /* optional: frees what the state holds */
    /* Optional. Tells the encoder of devices (a list of MuxDevice) before the first entry,
     * including devices that no entry names. */
    void (*learn)(void *state, const GPtrArray *devices);
    /* Optional. Tells the encoder the name of a pin, before the first entry. */
    void (*learn_pin)(void *state, const char *name);
    void (*end)(void *state, GString *out); /* optional: appends the text that ends the file */
} MuxEncoder;

/* A reader for one file format. */
typedef struct {
    const char *id, *name;
    /* For a binary format: the possible values of the file's first four bytes. The list ends with
     * NULL. */
    const char *const *magics;
    /* For a text format: whether `line`, from near the file's start, proves that the file has this
     * format. The function may change `line`. */
    bool (*recognize)(char *line);
    unsigned more_lines; /* the number of further lines that `recognize` must accept */
    /* Reads the file, and passes each entry to `input->func`. A failure is stored in
     * `input->error`. */
    void (*read)(MuxInfile *input);
} MuxReader;
