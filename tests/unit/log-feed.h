/* Fills a log from wire notation, as a bench with a MAX4397 at 0x4a and an MM1630 at 0x49 would. */
#pragma once

#include "chip/catalog.h"
#include "log/store.h"

typedef struct {
    MuxLog *log;
    MuxCatalog *catalog;
    const MuxChip *chips[128];
    MuxState *states; /* by address */
    int64_t time_ns;
} Feed;

Feed *feed_new(void);
void feed_free(Feed *feed);

/* `wire` is such as "S 4a W A 06 A 18 A P". With a "-" for the address's acknowledge it is a NACK
 * that the bus could not place, and without the P it is cut off. Returns the row. */
uint64_t feed_add(Feed *feed, MuxEntryKind kind, const char *wire);
uint64_t feed_add_note(Feed *feed, MuxEntryKind kind, const char *note);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Feed, feed_free)
