/* Compares two recordings in any formats: one of a good unit, and one of a bad unit. It pairs their
 * transactions, and finds how their final states differ. docs/reference/compare.md has the rules.
 *
 * A comparison may be passed between threads, but only one thread may use it at a time. The catalog
 * must live as long as the comparison. */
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
    /* The options for reading both files. `catalog` must be set, and `info` is not used. `progress`
     * reports on both files together. `progress` and `notice` are called on the caller's thread. */
    MuxReadOptions options;
    const MuxBoard *board; /* or NULL */
    /* a list of MuxDevice, or NULL. If one file names a chip, that chip is also used to decode the
     * other file. */
    const GPtrArray *devices;
    MuxCompareFlags flags;
} MuxCompareRequest;

typedef enum {
    MUX_PAIR_SAME,
    /* The pair does not count as a difference, for one of two reasons. The row may be a poll, a
     * retry, a marker or a gap that only one recording has. Or it is a read whose answers differ
     * only because an earlier write differed. */
    MUX_PAIR_IGNORED,
    MUX_PAIR_CHANGED,
    MUX_PAIR_ONLY_GOOD,
    MUX_PAIR_ONLY_BAD,
    /* the same transaction, but the pause before it differs; only with MUX_COMPARE_TIMES */
    MUX_PAIR_TIME,
} MuxPairKind;

/* One line of the comparison: a row of the good recording beside a row of the bad one. */
typedef struct {
    MuxPairKind kind;
    /* the row number in each recording, from 1; 0 if that recording has no row here */
    uint32_t rows[MUX_N_SIDES];
} MuxPair;

/* One difference between the final states of the two recordings. */
typedef struct {
    char *device; /* the device's name, as a log row shows it */
    char *path;   /* such as "0x70:ch2:0x49"; NULL for a pin */
    char *field;  /* the field's id; NULL if the difference is not in a field of a chip */
    char *label;  /* "TV video" */
    char *values[MUX_N_SIDES]; /* the id of the value in each recording, or "unknown" */
    /* the label of the value in each recording, such as "Encoder" or "Mute (assumed)" */
    char *texts[MUX_N_SIDES];
} MuxStateDifference;

typedef struct MuxComparison MuxComparison;

/* Reads both files and compares them, which can take seconds. Returns NULL with an error if a file
 * cannot be read to its end, or if the work is cancelled. Free the result. */
MuxComparison *mux_compare_files(const MuxCompareRequest *request, GError **error);
/* Compares the same recordings as `earlier` again, with other flags, without reading the files
 * again. Another thread may use `earlier` meanwhile, but must not free it. It fails only if it is
 * cancelled. Free the result. */
MuxComparison *mux_compare_again(const MuxComparison *earlier, MuxCompareFlags flags,
                                 GCancellable *cancellable, GError **error);
/* Frees the comparison. `comparison` may be NULL. */
void mux_comparison_free(MuxComparison *comparison);

/* Whether any pair is a difference, or the final states differ. */
bool mux_comparison_differs(const MuxComparison *comparison);
/* Returns one sentence: "3 differences in the traffic, and 1 in the final states." Free the
 * result. */
char *mux_comparison_summarize(const MuxComparison *comparison);
/* Returns notes for the user, about what was ignored or could not be compared. The comparison owns
 * the list. */
const GPtrArray *mux_comparison_get_notes(const MuxComparison *comparison);
/* Returns the differences of the final states, as MuxStateDifference pointers. The comparison owns
 * the list. */
const GPtrArray *mux_comparison_get_final_states(const MuxComparison *comparison);

/* Returns the number of pairs. A pair is one line of the side-by-side view, and every row of both
 * recordings is in some pair. If one file has no STOPs, rows are compared message by message, so
 * one row can be in several pairs. */
size_t mux_comparison_count_pairs(const MuxComparison *comparison);
MuxPair mux_comparison_get_pair(const MuxComparison *comparison, size_t index);
size_t mux_comparison_count_differences(const MuxComparison *comparison);
/* The index of the pair that is the nth difference, counted from 0. */
size_t mux_comparison_get_pair_index_of_difference(const MuxComparison *comparison, size_t n);

/* Returns the log entry that one recording has in the pair at `index`, or NULL if it has none
 * there. The entry is valid until the next call on this comparison. Getting the other side's entry
 * does not invalidate it. */
const MuxEntry *mux_comparison_get_entry_of_pair(MuxComparison *comparison, size_t index,
                                                 MuxSide side);
/* Describes on one line how the good and the bad recording differ in one pair, such as "tv: TV
 * video: Encoder in good, VCR in bad". For an ignored pair it returns the reason, such as "Poll".
 * For an equal pair the text is empty. Free the result. */
char *mux_comparison_describe_pair(MuxComparison *comparison, size_t index);

/* Returns the kind's name in JSON: "same", "ignored", "changed", "only_good", "only_bad" or
 * "time". */
const char *mux_pair_kind_name(MuxPairKind kind);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(MuxComparison, mux_comparison_free)
