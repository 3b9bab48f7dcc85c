/* The catalog of all known chip types: the shipped descriptions, the user's descriptions, those
 * opened by file name, and plain registers. A description is loaded when it is first needed. A
 * MuxChip stays valid until the catalog is freed, even after its file is reloaded. Any thread may
 * call these functions. */
#pragma once

#include "chip/chip.h"

typedef struct MuxCatalog MuxCatalog;

/* Returns a catalog. It reads no description yet, and never fails. Free the result. */
MuxCatalog *mux_catalog_load(void);
void mux_catalog_free(MuxCatalog *catalog);

/* Searches the chip folders again, to find description files that were added, removed or
 * renamed. */
void mux_catalog_rescan(MuxCatalog *catalog);

/* Returns all chips (a list of const MuxChip) except plain registers, sorted by id. It loads every
 * description. Unref the result. */
GPtrArray *mux_catalog_list(MuxCatalog *catalog);
/* Returns a GError for each description or folder that failed to load. Descriptions are loaded only
 * when needed, so the list may be incomplete. To check all files, call mux_catalog_list first.
 * Unref the result. */
GPtrArray *mux_catalog_list_problems(MuxCatalog *catalog);

/* The ids of the chip types for plain registers, ending with NULL. An id gives two widths in bits:
 * of a register number, and of a value. The id "registers" means 8x8. */
extern const char *const mux_plain_ids[];

/* Whether `name` looks like the path of a description file, and not like a chip's id. */
bool mux_catalog_name_is_file_path(const char *name);
/* Returns the chip type that `name` refers to. `name` is a chip's id, an alias from its
 * description, or the file name of a description. Ids are searched before aliases. `name` may end
 * with parameters, as in "CHIP:shunt=0.1". */
const MuxChip *mux_catalog_find(MuxCatalog *catalog, const char *name, GError **error);
/* Returns the chip type with the given values for its parameters. A parameter that is not given
 * gets the description's default, so the result is the same on every computer. `parameters` maps
 * ids to texts such as "100 mΩ", and may be NULL. Equal values return the same pointer, until the
 * description is reloaded. */
const MuxChip *mux_catalog_apply_parameters(MuxCatalog *catalog, const MuxChip *chip,
                                            GHashTable *parameters, GError **error);
/* Parses "CHIP[@ADDRESS]". `address` becomes -1 if the text has none. */
const MuxChip *mux_catalog_parse_chip_and_address(MuxCatalog *catalog, const char *text,
                                                  int *address, GError **error);

/* Loads the description and the placements of `chip` again, and returns the new chip. The new chip
 * has the same parameters, and replaces `chip` in the catalog. If the files have not changed, the
 * result is `chip` itself. If they have a mistake, or if the id has changed, it returns NULL and
 * the catalog keeps the old chip. */
const MuxChip *mux_catalog_reload(MuxCatalog *catalog, const MuxChip *chip, GError **error);

/* Saves the bit position that the user has found for `field`, in the user's placements file. `bits`
 * has `field->width` items, the most significant first. If `bits` is NULL, the saved position is
 * removed. If another status field was only guessed to be at these bits, its position becomes
 * unknown. Returns the reloaded chip type, which replaces `chip` in the catalog. */
const MuxChip *mux_catalog_save_bit_position(MuxCatalog *catalog, const MuxChip *chip,
                                             const MuxField *field, const MuxBit *bits,
                                             bool on_simulator, GError **error);

/* Loads the description at `path` and runs its examples. Returns a GError for each mistake, in the
 * order of the file. It sets `n_examples` to the number of examples that ran. Unref the result. */
GPtrArray *mux_description_check(const char *path, size_t *n_examples);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(MuxCatalog, mux_catalog_free)
