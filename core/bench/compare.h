/* Compares two recordings of any formats: a good one and a bad one. It aligns their transactions,
 * and finds how their final states differ. docs/reference/compare.md states the rules.
 *
 * Any thread may make a comparison and hand it to another. One thread uses it at a time. The
 * catalog must outlive it. */
#pragma once

#include "board/board.h"
#include "formats/input/options.h"

typedef enum { MUX_SIDE_GOOD, MUX_SIDE_BAD, MUX_N_SIDES } MuxSide;

/* The kinds of difference that count only if the user asks for them. */
typedef enum {
    MUX_COMPARE_TIMES = 1 << 0,
    MUX_COMPARE_POLLS = 1 << 1,
    MUX_COMPARE_RETRIES = 1 << 2,
    MUX_COMPARE_MEASURED = 1 << 3,
} MuxCompareFlags;

typedef struct {
    const char *paths[MUX_N_SIDES];
    /* For both files; `info` is not used. Set `catalog`, and `cancellable` to be able to stop.
     * `progress` covers both files. It and `notice` are called on the calling thread. */
    MuxReadOptions options;
    const MuxBoard *board; /* or NULL */
    /* of MuxDevice, or NULL. A chip that one file names is also used to explain the other file. */
    const GPtrArray *devices;
    MuxCompareFlags flags;
} MuxCompareRequest;

typedef enum {
    MUX_PAIR_SAME,
    /* Not a difference. It is a poll, a retry, a marker or a gap on one side only. Or it is a read
     * on both sides that only confirms an earlier difference. */
    MUX_PAIR_IGNORED,
    MUX_PAIR_CHANGED,
    MUX_PAIR_ONLY_GOOD,
    MUX_PAIR_ONLY_BAD,
    /* the same transaction, but the pause before it differs; only with MUX_COMPARE_TIMES */
    MUX_PAIR_TIME,
} MuxPairKind;

/* One line of a side-by-side view. */
typedef struct {
    MuxPairKind kind;
    uint32_t rows[MUX_N_SIDES]; /* the row of each recording, counted from 1; 0 if it has none */
} MuxPair;

/* One difference between the final states of the two recordings. */
typedef struct {
    char *device; /* the device's name, as a log row shows it */
    char *path;   /* "0x70:ch2:0x49"; NULL for a pin */
    char *field;  /* the field's id; NULL if the difference is not in a field of a chip */
    char *label;  /* "TV video" */
    char *values[MUX_N_SIDES]; /* ids, or "unknown" */
    char *texts[MUX_N_SIDES];  /* labels: "Encoder", "Mute (assumed)" */
} MuxStateDifference;

typedef struct MuxComparison MuxComparison;

/* Reads both files and compares them; it blocks. Returns NULL with an error if a file cannot be
 * read to its end, or with G_IO_ERROR_CANCELLED. Free the result. */
MuxComparison *mux_compare_files(const MuxCompareRequest *request, GError **error);
/* Compares the recordings of `earlier` with other flags, and reads no file. Another thread may use
 * `earlier` meanwhile, but not free it. It fails only if it is cancelled. Free the result. */
MuxComparison *mux_compare_again(const MuxComparison *earlier, MuxCompareFlags flags,
                                 GCancellable *cancellable, GError **error);
/* `comparison` may be NULL. */
void mux_comparison_free(MuxComparison *comparison);

/* Whether any pair is a difference, or the final states differ. */
bool mux_comparison_differs(const MuxComparison *comparison);
/* Returns one sentence: "3 differences in the traffic, and 1 in the final states." Free the
 * result. */
char *mux_comparison_summarize(const MuxComparison *comparison);
/* Returns sentences on what was left out or could not be compared. The comparison owns the list. */
const GPtrArray *mux_comparison_get_notes(const MuxComparison *comparison);
/* Returns the differences of the final states, as MuxStateDifference pointers. The comparison owns
 * the list. */
const GPtrArray *mux_comparison_get_final_states(const MuxComparison *comparison);

/* Counts the pairs. Together they have every row of both recordings, in order. If one file lacks
 * STOPs, a row of the other file may be in several pairs, one for each message. */
size_t mux_comparison_count_pairs(const MuxComparison *comparison);
MuxPair mux_comparison_get_pair(const MuxComparison *comparison, size_t index);
size_t mux_comparison_count_differences(const MuxComparison *comparison);
/* The index of the pair that is the nth difference, counted from 0. */
size_t mux_comparison_get_pair_index_of_difference(const MuxComparison *comparison, size_t n);

/* Returns one side of the pair at `index`, for the functions of log/format.h, or NULL if that side
 * is empty. The entry is valid until the next call on this comparison, except for a peek at the
 * other side. */
const MuxEntry *mux_comparison_get_entry_of_pair(MuxComparison *comparison, size_t index,
                                                 MuxSide side);
/* Returns the pair's difference on one line, in field names: "tv: TV video: Encoder in good, VCR in
 * bad". For an ignored pair it returns the reason, such as "Poll". For an equal pair the text is
 * empty. Free the result. */
char *mux_comparison_describe_pair(MuxComparison *comparison, size_t index);

/* Returns the kind's name in JSON: "same", "ignored", "changed", "only_good", "only_bad" or
 * "time". */
const char *mux_pair_kind_name(MuxPairKind kind);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(MuxComparison, mux_comparison_free)
