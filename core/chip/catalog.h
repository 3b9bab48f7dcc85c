/* Every chip that is known: the shipped descriptions, the user's, and any opened by path.
 * A chip stays valid until the catalog is freed, even once replaced. Any thread may call it. */
#pragma once

#include "chip/chip.h"

typedef struct MuxCatalog MuxCatalog;

/* Never fails: a faulty description becomes one of its problems. */
MuxCatalog *mux_catalog_load(void);
void mux_catalog_free(MuxCatalog *catalog);

/* Of const MuxChip, by id. Unref it. */
GPtrArray *mux_catalog_list(MuxCatalog *catalog);
/* Of GError, one for each file that did not load. The catalog keeps it. */
const GPtrArray *mux_catalog_get_problems(const MuxCatalog *catalog);

/* `name` is an id or the path of a description. */
const MuxChip *mux_catalog_find(MuxCatalog *catalog, const char *name, GError **error);
/* "CHIP[@ADDRESS]"; `address` becomes -1 if none is given. */
const MuxChip *mux_catalog_parse(MuxCatalog *catalog, const char *text, int *address,
                                 GError **error);

/* Saves in the user's data folder where a status signal, or a field whose position is not
 * documented, really sits; NULL `bits` forgets that. `bits` holds `field->width` of them, the most
 * significant first. An inferred status field that was in the way is left without a place.
 * Returns the chip as it now is, which replaces `chip` in the catalog. */
const MuxChip *mux_catalog_place(MuxCatalog *catalog, const MuxChip *chip, const MuxField *field,
                                 const MuxBit *bits, bool on_simulator, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(MuxCatalog, mux_catalog_free)
