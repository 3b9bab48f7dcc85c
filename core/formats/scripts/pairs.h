/* The code that all formats of register lists share. A format's reader collects the items of a
 * list. mux_pairs_convert_to_transactions then turns them into transactions for the builder's
 * device. */
#pragma once

#include "formats/scripts/builder.h"

typedef enum {
    MUX_PAIR_WRITE,
    MUX_PAIR_DELAY, /* a pause of `value` milliseconds */
    /* a burst: the next `value` bytes, taken from the following pairs, form one write */
    MUX_PAIR_BURST,
} MuxListLineKind;

typedef struct {
    MuxListLineKind kind;
    uint32_t line;
    uint32_t number, value;
} MuxListLine;

typedef struct {
    uint32_t line;
    size_t n_pairs_before;
    char *text;
} MuxPairComment;

typedef struct {
    GArray *pairs;    /* of MuxListLine */
    GArray *comments; /* of MuxPairComment */
    /* true if the list is for a driver that may treat some pairs as an end or a delay */
    bool may_have_markers;
} MuxRegisterList;

/* Returns an empty list. Free it. */
MuxRegisterList *mux_pairs_new(void);
void mux_pairs_free(MuxRegisterList *list);
/* Appends a comment to the list, after its last pair. */
void mux_pairs_add_comment(MuxRegisterList *list, uint32_t line, const char *text, size_t length);
/* Adds the list's transactions and pauses to the builder's script. On failure, it sets the
 * builder's line to the line of the mistake. */
bool mux_pairs_convert_to_transactions(MuxScriptBuilder *builder, const MuxRegisterList *list,
                                       GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(MuxRegisterList, mux_pairs_free)
