/* One description file and its placements, as the catalog keeps them. */
#pragma once

#include "chip/chip.h"

typedef struct MuxDescription {
    char *path;
    char *id; /* under which a folder lists it; NULL if it was only opened by its path */
    bool is_users;
    const struct MuxDescription *earlier; /* the file before it that has the same id, or NULL */
    MuxChip *chip;                        /* the last good one, or NULL */
    GPtrArray *chips;                     /* every one that it ever gave */
    GHashTable *specialized; /* `chip` with other parameters, by their part of a reference */
    char *text, *placements; /* that gave `chip` */
    char *stamp;             /* of both files then, or NULL if they were too new to tell by it */
    GError *fault, *placements_fault;
} MuxDescription;

/* Reads nothing. Free the result, which frees its chips too. */
MuxDescription *mux_description_new(const char *path, bool is_users);
void mux_description_free(MuxDescription *file);

/* Which chip a file means to describe: if it is not even valid YAML, by its "id" line or its name.
 * A shipped file is named for its id, and is not opened. Free the result. */
char *mux_description_find_id(const char *path, bool is_users);
/* Whether `name` may be one of the file's other names. It only searches the text, which is much
 * quicker than loading it. An empty `name` asks whether the file may have any. */
bool mux_description_may_be_called(const MuxDescription *file, const char *name);
/* Reads both files, and keeps the chip that they give. At first, faulty placements cost only
 * themselves; later they keep the last good chip in place, as any mistake does. */
bool mux_description_load(MuxDescription *file, GError **error);
/* For a file that has a chip: as mux_catalog_reload and mux_catalog_place. */
const MuxChip *mux_description_reload(MuxDescription *file, GError **error);
const MuxChip *mux_description_place(MuxDescription *file, const MuxField *field,
                                     const MuxBit *bits, bool on_simulator, GError **error);
/* For a file that has a chip: that chip with `parameters`, which maps ids to texts as people type
 * them. The other parameters stay as they are in the file's own chip. */
const MuxChip *mux_description_specialize(MuxDescription *file, GHashTable *parameters,
                                          GError **error);
