/* The options for reading a recording, and the information that the reader returns about the
 * file. */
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
    uint8_t scl, sda; /* the two lines' levels, as MuxLevel */
} MuxMeasuredEdge;

/* What the reader found out about the file: its format, its channels and its buses. Initialise this
 * struct with zeros. After a failure, it has what was found until then. */
typedef struct {
    /* the format's id and its name, such as "vcd" and "value change dump (VCD)"; NULL if not
     * known */
    const char *format_id, *format;
    /* the names of the file's channels; NULL unless the file has samples */
    GPtrArray *channels;
    char *scl, *sda;  /* the names of the channels that were decoded as SCL and SDA, or NULL */
    GPtrArray *buses; /* the names of the file's buses; NULL unless there are several */
    char *bus;        /* the bus that was read, or NULL */
    bool has_address_choice; /* files of this format may have either 7-bit or 8-bit addresses */
    /* the address width that was used, 7 or 8; 0 if it could not be found, which is an error */
    unsigned address_bits;
    uint64_t spikes; /* the number of spikes that the filter ignored */
    /* true if muxbench generated this waveform from a log; it then has no `timing` and no
     * `edges` */
    bool is_reconstructed;
    /* the timing report, if `wants_timing` is set and the file has timed samples; else NULL */
    MuxTiming *timing;
    /* a list of MuxMeasuredEdge, sorted by time, if `wants_edges` is set; else NULL */
    GArray *edges;
    /* the time at which `edges` ends: the end of the capture, or the last of MUX_MAX_EDGES edges */
    int64_t edges_end_ns;
} MuxFileInfo;

/* A chip that the user says is on the bus. */
typedef struct {
    const MuxChip *chip;
    uint8_t address;
} MuxNamedChip;

/* The options for reading a recording. Any member may be zero. The callbacks run on the thread that
 * reads the file. */
typedef struct {
    /* the names of the SCL and SDA channels; if NULL, the channels are detected */
    const char *scl, *sda;
    const char *bus; /* the bus to read; by default the first bus that has traffic */
    /* the address width, 7 or 8; if 0, it is detected from the file and from `chips` */
    unsigned address_bits;
    /* Spikes up to this length are ignored. 0 means 50 ns, or less for a very fast clock. */
    int64_t glitch_ns;
    /* the chips that the user named; they help to detect the address width, and add timing
     * limits */
    const MuxNamedChip *chips;
    size_t n_chips;
    /* May be NULL. It is used only for muxbench's own CSV logs, to find the chip type that each row
     * names. An entry then also gets its `before` state, if the row has one. Most rows have none,
     * because the state follows from the earlier rows. */
    MuxCatalog *catalog;

    MuxFileInfo *info;
    bool wants_timing, wants_edges;

    /* called with the progress from 0 to 1, at most a few hundred times */
    void (*progress)(double fraction, void *data);
    /* called with a note or a warning; reading has not failed */
    void (*notice)(const char *text, void *data);
    void *data;
    GCancellable *cancellable; /* if this is cancelled, reading fails with G_IO_ERROR_CANCELLED */
} MuxReadOptions;

/* Frees the members of `info`, and sets them to zero. */
void mux_file_info_clear(MuxFileInfo *info);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(MuxFileInfo, mux_file_info_clear)
