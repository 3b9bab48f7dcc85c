/* What was last sent to each address of each adapter, kept between runs in the state folder. */
#pragma once

#include "chip/state.h"

typedef struct MuxMemoryLock MuxMemoryLock;

/* Makes programs that share an adapter take turns, so that neither plans from a stale record.
 * It waits a little, then fails. */
MuxMemoryLock *mux_memory_lock(const char *adapter, GError **error);
void mux_memory_unlock(MuxMemoryLock *lock);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(MuxMemoryLock, mux_memory_unlock)

/* The record's text, or NULL if there is none. Free it. */
char *mux_memory_load(const char *adapter, uint8_t address);
/* Returns the text that was saved. Free it. */
char *mux_memory_save(const char *adapter, uint8_t address, const MuxChip *chip,
                      const MuxState *state, GError **error);
/* Something that no description explains was written there: what is recorded becomes unknown. */
bool mux_memory_spoil(const char *adapter, uint8_t address, GError **error);
bool mux_memory_clear(const char *adapter, GError **error);

/* The id of the record's chip, or NULL. Free it. */
char *mux_memory_get_id(const char *record);
/* The name under which the catalog finds the record's chip, or NULL. Free it. */
char *mux_memory_get_chip(const char *record);
/* No record, or another chip's, gives the power-on state; a damaged or spoiled one an unknown
 * state. */
void mux_memory_get_state(const char *record, const MuxChip *chip, MuxState *state);
