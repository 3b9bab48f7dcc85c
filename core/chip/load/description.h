/* One description file and its placements, as the catalog keeps them. */
#pragma once

#include "chip/chip.h"

typedef struct MuxDescription {
    char *path;
    /* the id under which a folder lists this file; NULL if the file was only opened by its path */
    char *id;
    bool is_users;
    const struct MuxDescription *earlier; /* an earlier file that has the same id, or NULL */
    MuxChip *chip;                        /* the last chip that loaded without mistakes, or NULL */
    GPtrArray *chips;                     /* every chip that this file has ever given */
    GHashTable *specialized; /* `chip` with other parameters, keyed by the parameters' text */
    char *text, *placements; /* the texts of the two files from which `chip` was loaded */
    /* A text that changes when the description or its placements change, as of the last load. NULL
     * if a file was changed too recently for this to be reliable. */
    char *stamp;
    GError *fault, *placements_fault;
} MuxDescription;

/* Returns a description that is not loaded yet. Freeing it also frees its chips. */
MuxDescription *mux_description_new(const char *path, bool is_users);
void mux_description_free(MuxDescription *file);

/* Returns the id of the chip that the file describes. If the file is not valid YAML, the id comes
 * from its "id" line or its name. A shipped file is named after its id, and is not opened. Free the
 * result. */
char *mux_description_find_id(const char *path, bool is_users);
/* A quick test of whether `name` could be one of the chip's alternative names. It only searches the
 * file's text, which is much faster than loading the description. With an empty `name`, it tests
 * whether the file lists any alternative names. */
bool mux_description_text_may_list_alias(const MuxDescription *file, const char *name);
/* Reads the description and its placements, and stores the resulting chip. On the first load,
 * faulty placements are ignored. On a later load they count as a mistake, and the last good chip
 * stays. */
bool mux_description_load(MuxDescription *file, GError **error);
/* These do the work of mux_catalog_reload and mux_catalog_save_bit_position, for a file that has a
 * chip. */
const MuxChip *mux_description_reload(MuxDescription *file, GError **error);
const MuxChip *mux_description_save_bit_position(MuxDescription *file, const MuxField *field,
                                                 const MuxBit *bits, bool on_simulator,
                                                 GError **error);
/* Returns the file's chip with `parameters`, which maps ids to texts as people type them. The other
 * parameters keep their values. The file must have a chip. */
const MuxChip *mux_description_apply_parameters(MuxDescription *file, GHashTable *parameters,
                                                GError **error);
