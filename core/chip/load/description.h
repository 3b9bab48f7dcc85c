/* The catalog's record of one description file and its placements file. */
#pragma once

#include "chip/chip.h"

typedef struct MuxDescription {
    char *path;
    /* the chip's id if the file is in a chip folder; NULL if it was only opened by its path */
    char *id;
    bool is_users;
    const struct MuxDescription *earlier; /* an earlier file that has the same id, or NULL */
    MuxChip *chip;                        /* the last chip that loaded without mistakes, or NULL */
    GPtrArray *chips; /* every chip that was loaded from this file, including old versions */
    /* copies of `chip` that have other parameter values; the key is the text of those values */
    GHashTable *specialized;
    /* the texts of the description file and the placements file from which `chip` was loaded */
    char *text, *placements;
    /* A text that identifies the versions of the description and its placements at the last load.
     * It is NULL if a file was so new that its modification time could not be trusted. */
    char *stamp;
    GError *fault, *placements_fault;
} MuxDescription;

/* Returns a record for the description at `path`, without loading it. Freeing the record also frees
 * its chips. */
MuxDescription *mux_description_new(const char *path, bool is_users);
void mux_description_free(MuxDescription *file);

/* Returns the id of the chip that the file describes. If the file is not valid YAML, the id is
 * taken from a line that starts with "id", or from the file's name. For a shipped file, the file's
 * name is the id. Free the result. */
char *mux_description_find_id(const char *path, bool is_users);
/* A quick test of whether `name` could be one of the chip's alternative names. It only searches the
 * file's text, which is much faster than loading the description. With an empty `name`, it tests
 * whether the file lists any alternative names. */
bool mux_description_text_may_list_alias(const MuxDescription *file, const char *name);
/* Loads the description and its placements, and stores the resulting chip. On the first load, a
 * placements file with a mistake is ignored. On a later load it makes the load fail, and the last
 * good chip is kept. */
bool mux_description_load(MuxDescription *file, GError **error);
/* These two functions implement mux_catalog_reload and mux_catalog_save_bit_position. The file must
 * already have a loaded chip. */
const MuxChip *mux_description_reload(MuxDescription *file, GError **error);
const MuxChip *mux_description_save_bit_position(MuxDescription *file, const MuxField *field,
                                                 const MuxBit *bits, bool on_simulator,
                                                 GError **error);
/* Returns the file's chip with other parameter values. `parameters` maps ids to the texts that the
 * user typed. Parameters that it does not name keep their values. The file must already have a
 * loaded chip. */
const MuxChip *mux_description_apply_parameters(MuxDescription *file, GHashTable *parameters,
                                                GError **error);
