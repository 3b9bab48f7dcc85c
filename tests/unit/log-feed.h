/* Fills a log from wire notation, as a bench with a MAX4397 at 0x4a, an MM1630 at 0x49, an
 * INA226 at 0x45 and a 24C02 at 0x56 would. */
#pragma once

#include "chip/catalog.h"
#include "log/store.h"

typedef struct {
    MuxLog *log;
    MuxCatalog *catalog;
    GHashTable *states; /* a device's path -> its MuxState */
    /* What the next rows get: time, via, device, labels, action, title and author. */
    MuxEntry next;
} Feed;

Feed *feed_new(void);
void feed_free(Feed *feed);

/* `wire` is such as "S 4a W A 06 A 18 A P". With a "-" for the address's acknowledge it is a NACK
 * that the bus could not place, and without the P it is cut off. Returns the row. */
uint64_t feed_add(Feed *feed, MuxEntryKind kind, const char *wire);
uint64_t feed_add_note(Feed *feed, MuxEntryKind kind, const char *note);
/* Three rows of one action: it reads register 0x06 of the MAX4397, writes it and reads it back.
 * Returns the first. */
uint64_t feed_add_click(Feed *feed, uint8_t old, uint8_t written, uint8_t read_back);
/* Runs the main loop until it has nothing to do. */
void feed_settle(void);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Feed, feed_free)
