/* The known state of each chip on one adapter. Each path has one record, which is saved in a file.
 * Only this part changes a device's state. It does not use the bus or the clients.
 *
 * A record changes only in these cases:
 *
 *   - Before a write is sent, the registers that it may change are saved as unknown.
 *   - When a write is acknowledged, those registers become "sent".
 *   - When a write fails, the registers that it may have changed become unknown.
 *   - After a read, the registers become "read".
 *   - After a general call, or if listening has missed some traffic, all chips become unknown.
 *   - If another program has written to the chip, the record is loaded again, as "assumed".
 *   - If the user names a different chip type at the path, the record is loaded again for it.
 *   - A MuxEvent changes records as the table in knowledge.c says.
 *
 * So after a crash a register may be unknown, but it never has a wrong value. */
#pragma once

#include "bench/parts/state-files.h"
#include "board/device.h"
#include "log/entry.h"

typedef enum {
    MUX_EVENT_SILENCE,       /* the chip did not answer its address */
    MUX_EVENT_READ_DIFFERED, /* a read found an unexpected value in one of the chip's registers */
    /* the chip's stored status is outdated: it will be read again, or a read of it failed */
    MUX_EVENT_STALE_STATUS,
    MUX_EVENT_SETTINGS_MOVED, /* the chip's settings changed while muxbench was taking readings */
    MUX_EVENT_RESTART_SIGN,   /* a reading has the value that the chip gives just after a restart */
    MUX_EVENT_BUS_FAULT,      /* the wiring or the adapter failed, or the adapter was unplugged */
    /* listening starts or ends; at those moments another controller's writes can be missed */
    MUX_EVENT_LISTENING,
    MUX_EVENT_MISSED_TRAFFIC, /* listening failed, so some of its writes were not heard */
    MUX_EVENT_POWER_CYCLE,    /* the user says that the whole board was turned off and on */
    MUX_EVENT_CHIP_RESET,     /* a pin or the user has reset this one chip to its power-on state */
    MUX_EVENT_PIN_LOST, /* the level of a pin that powers or resets the chip has become unknown */
    MUX_N_EVENTS
} MuxEvent;

typedef struct MuxKnowledge MuxKnowledge;

/* A callback, called when a device's state is saved after a write to it. */
typedef void (*MuxWrittenFunc)(const MuxDevice *device, void *data);

/* Returns the knowledge that is stored in `folder`. If `folder` is NULL, nothing is stored.
 * `written` may be NULL. Free the result. */
MuxKnowledge *mux_knowledge_new(const char *folder, MuxWrittenFunc written, void *data);
/* Returns a copy for a dry run. The copy saves no file, and calls no callback. Free it. */
MuxKnowledge *mux_knowledge_copy(const MuxKnowledge *knowledge);
void mux_knowledge_free(MuxKnowledge *knowledge);
/* Loads the state files again, because another program may have changed them. */
void mux_knowledge_load(MuxKnowledge *knowledge);
const MuxStateFiles *mux_knowledge_get_files(const MuxKnowledge *knowledge);

/* Returns the object that holds the known state of `chip` at `path`. If a different chip was
 * recorded at that path, its record is replaced. The object is updated in place, so give clients
 * only copies of it. Pass this object to the other functions in this file. */
MuxDevice *mux_knowledge_get_or_create_device(MuxKnowledge *knowledge, const MuxChip *chip,
                                              const MuxPath *path);
/* Returns a new device for `chip` at `path`, with its known state. If the record at that path is
 * for a different chip, that record is not changed. Unref the result. */
MuxDevice *mux_knowledge_copy_device(MuxKnowledge *knowledge, const MuxChip *chip,
                                     const MuxPath *path);
/* Returns the settings that were sent to the device, or NULL if they are not known. These are the
 * settings that a resend writes. */
const MuxPatch *mux_knowledge_get_sent_settings(const MuxKnowledge *knowledge,
                                                const MuxDevice *device);
/* Whether the device has answered a read, and has acknowledged its address ever since. */
bool mux_knowledge_device_answers_reads(const MuxKnowledge *knowledge, const MuxDevice *device);

/* Applies an event to the records. `path` is the chip that the event is about, or NULL for the
 * whole board. It fails only if a state file cannot be changed. */
bool mux_knowledge_apply_event(MuxKnowledge *knowledge, MuxEvent event, const MuxPath *path,
                               GError **error);

/* The functions below update the records for traffic. Their argument `devices` (a list of
 * MuxDevice) has the chips that are assumed to be on the bus. */

/* Call this before sending `batch` on `via`. In the state files, it marks each register that the
 * batch may change as unknown. If this fails, do not send the batch. */
bool mux_knowledge_invalidate_files_before_batch(MuxKnowledge *knowledge, const GPtrArray *devices,
                                                 const GPtrArray *batch, const MuxSegment *via,
                                                 GError **error);
/* `other` is a different chip that may be at the address which `batch` is sent to; get it from
 * mux_knowledge_copy_device. This saves as unknown the registers of `other` that the batch would
 * change. Even a read can change them, because a chip without register numbers takes the register
 * number as data. */
bool mux_knowledge_invalidate_device_file_before_batch(MuxKnowledge *knowledge,
                                                       const MuxDevice *other,
                                                       const GPtrArray *batch, GError **error);
/* Updates the records from `entry`, and then passes the entry to `func` with its device filled
 * in. */
void mux_knowledge_update_from_entry(MuxKnowledge *knowledge, const GPtrArray *devices,
                                     const MuxEntry *entry, MuxEntryFunc func, void *data);
/* Checks whether the reads in `batch` gave the values that `before` expected. Call it after the
 * device's state was updated from the batch. If a register differs, it applies
 * MUX_EVENT_READ_DIFFERED and returns true. */
bool mux_knowledge_detect_read_mismatch(MuxKnowledge *knowledge, const MuxDevice *device,
                                        const MuxState *before, const GPtrArray *batch);
/* For a dry run: updates the device as if it had acknowledged all `writes`. */
void mux_knowledge_apply_dry_run(MuxKnowledge *knowledge, const MuxDevice *device,
                                 const GPtrArray *writes);
/* Sets the device's last sent settings, which a resend writes again. It takes ownership of
 * `sent`. */
void mux_knowledge_set_sent_settings(MuxKnowledge *knowledge, const MuxDevice *device,
                                     MuxPatch *sent);
/* Saves each record that a write has changed. If one file fails, it still saves the others. */
bool mux_knowledge_store(MuxKnowledge *knowledge, GError **error);

/* Marks the state files of the written chips as unknown, for as long as listening lasts. The other
 * controller may change those chips. If this program crashed meanwhile, the files would otherwise
 * show old values as valid. Call mux_knowledge_store after listening. */
bool mux_knowledge_invalidate_files_for_listening(MuxKnowledge *knowledge, GError **error);
void mux_knowledge_mark_listening_ended(MuxKnowledge *knowledge, bool heard_all);

/* Whether a read of the register can detect that the chip has lost its settings. */
bool mux_knowledge_can_compare_register(const MuxState *state, size_t index);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(MuxKnowledge, mux_knowledge_free)
