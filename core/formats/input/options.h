/* What a reader is told about a recording, and what it finds out. */
#pragma once

#include "chip/catalog.h"
#include "formats/input/timing-report.h"
#include "log/entry.h"

#define MUX_GLITCH_OFF (-1)
#define MUX_MAX_EDGES 4000000

typedef enum { MUX_LEVEL_LOW, MUX_LEVEL_HIGH, MUX_LEVEL_UNKNOWN } MuxLevel;

/* The sampled levels of SCL and SDA, from `time_ns` until the next edge. Spikes are not filtered
 * out. */
typedef struct {
    int64_t time_ns;
    uint8_t scl, sda; /* each a MuxLevel */
} MuxMeasuredEdge;

/* The file's detected format, and the choices that it offers. Initialise this struct with zeros. It
 * is filled in as far as the reading got, even after a failure. */
typedef struct {
    /* the format's id and its name, such as "vcd" and "value change dump (VCD)"; NULL if not
     * known */
    const char *format_id, *format;
    /* the names that `scl` and `sda` can take; NULL unless the file has samples */
    GPtrArray *channels;
    char *scl, *sda;  /* the names of the channels that were decoded as SCL and SDA, or NULL */
    GPtrArray *buses; /* the names that `bus` can take; NULL unless the file has several buses */
    char *bus;        /* the bus that was read, or NULL */
    bool has_address_choice; /* files of this format may have either 7-bit or 8-bit addresses */
    /* the width that was used; 0 if it could not be found, which is an error */
    unsigned address_bits;
    uint64_t spikes; /* the number of spikes that the filter ignored */
    /* muxbench drew this waveform from a log, so it has no `timing` and no `edges` */
    bool is_reconstructed;
    /* the timing report, if `wants_timing` is set and the file has timed samples; else NULL */
    MuxTiming *timing;
    GArray *edges; /* of MuxMeasuredEdge, sorted by time, if `wants_edges` is set; else NULL */
    int64_t edges_end_ns; /* the end of the capture, or of its first MUX_MAX_EDGES edges */
} MuxFileInfo;

/* A chip that the user says is on the bus. */
typedef struct {
    const MuxChip *chip;
    uint8_t address;
} MuxNamedChip;

/* Any member may be zero. The functions are called on the reading thread. */
typedef struct {
    /* the names of the capture's channels; by default they are found by name, or else by their
     * signals */
    const char *scl, *sda;
    const char *bus;       /* the bus to read; by default the first bus that has traffic */
    unsigned address_bits; /* 7 or 8; by default found from the file and from `chips` */
    /* Spikes up to this long are ignored. By default 50 ns, or less where the clock is very fast.
     */
    int64_t glitch_ns;
    /* the named chips may decide the address width, and add timing limits */
    const MuxNamedChip *chips;
    size_t n_chips;
    /* May be NULL. If it is set, each entry from muxbench's own CSV log gets the chip type that its
     * row names. The entry's `before` state is set only if the row stores a state. Rows store one
     * when it does not follow from the earlier rows. */
    MuxCatalog *catalog;

    MuxFileInfo *info;
    bool wants_timing, wants_edges;

    /* gets the progress from 0 to 1; it is called at most a few hundred times */
    void (*progress)(double fraction, void *data);
    void (*notice)(const char *text, void *data); /* a note or a warning; nothing failed */
    void *data;
    GCancellable *cancellable; /* if this is cancelled, reading fails with G_IO_ERROR_CANCELLED */
} MuxReadOptions;

/* Frees what it holds, and zeroes it. */
void mux_file_info_clear(MuxFileInfo *info);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(MuxFileInfo, mux_file_info_clear)
