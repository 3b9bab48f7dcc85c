/* The known state of each chip on one adapter. Each path has one record, which is saved in a file.
 * Only this part changes a device's state. It does not use the bus or the clients.
 *
 * A record changes only in these cases:
 *
 *   before a write is sent      the registers that it may change are saved as unknown
 *   a write is acknowledged     those registers become "sent"
 *   a write fails               the registers that it may have changed become unknown
 *   a read                      those registers become "read"
 *   a general call, or a gap    every chip becomes unknown
 *   another program wrote       the record is loaded again from its file, as "assumed"
 *   another chip is named       the record is loaded again from the file, for that chip
 *   a MuxEvent                  see the table in knowledge.c
 *
 * So after a crash a register may be unknown, but it never has a wrong value. */
#pragma once

#include "bench/parts/state-files.h"
#include "board/device.h"
#include "log/entry.h"

typedef enum {
    MUX_EVENT_SILENCE,        /* the chip did not answer its address */
    MUX_EVENT_READ_DIFFERED,  /* a register of the chip was not as it was known to be */
    MUX_EVENT_STALE_STATUS,   /* the chip's status is about to be read again, or could not be */
    MUX_EVENT_SETTINGS_MOVED, /* the chip's settings changed while muxbench was taking readings */
    MUX_EVENT_RESTART_SIGN,   /* a reading looks like what the chip gives after a restart */
    MUX_EVENT_BUS_FAULT,      /* the wires or the adapter failed, or it was unplugged */
    /* listening starts or ends, so another controller may write without being heard */
    MUX_EVENT_LISTENING,
    MUX_EVENT_MISSED_TRAFFIC, /* listening failed, so some of its writes were not heard */
    MUX_EVENT_POWER_CYCLE,    /* the user says that the whole board was turned off and on */
    MUX_EVENT_CHIP_RESET,     /* a pin or the user has put this one chip at power-on */
    MUX_EVENT_PIN_LOST,       /* nobody knows the level of a pin that powers or resets the chip */
    MUX_N_EVENTS
} MuxEvent;

typedef struct MuxKnowledge MuxKnowledge;

/* Called for each device whose state is stored because of a write. */
typedef void (*MuxWrittenFunc)(const MuxDevice *device, void *data);

/* With a NULL `folder` it stores nothing. `written` may be NULL. Free the result. */
MuxKnowledge *mux_knowledge_new(const char *folder, MuxWrittenFunc written, void *data);
/* Returns a copy for a dry run, which stores nothing and tells nobody. Free it. */
MuxKnowledge *mux_knowledge_copy(const MuxKnowledge *knowledge);
void mux_knowledge_free(MuxKnowledge *knowledge);
/* Reads the files, which another program may have changed. */
void mux_knowledge_load(MuxKnowledge *knowledge);
const MuxStateFiles *mux_knowledge_get_files(const MuxKnowledge *knowledge);

/* Returns the device that holds the known state of `chip` at `path`. If the path has the record of
 * a different chip, that record is replaced. The device is updated in place, so give only copies of
 * it to clients. The other functions here need a device from this function. */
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
/* Whether the device has answered a read, and has not been silent since. */
bool mux_knowledge_device_answers_reads(const MuxKnowledge *knowledge, const MuxDevice *device);

/* Applies an event. `path` is the chip that the event is about, or NULL for the whole board. It can
 * fail only for an event that changes the files. */
bool mux_knowledge_apply_event(MuxKnowledge *knowledge, MuxEvent event, const MuxPath *path,
                               GError **error);

/* The functions for traffic. In each, `devices` (of MuxDevice) are the chips that are assumed to be
 * on the bus. */

/* Stores as unknown all that `batch` may change when it runs on `via`. If this fails, the batch
 * must not be sent. */
bool mux_knowledge_invalidate_files_before_batch(MuxKnowledge *knowledge, const GPtrArray *devices,
                                                 const GPtrArray *batch, const MuxSegment *via,
                                                 GError **error);
/* Saves as unknown the registers that `batch` would change in `other`. `other` is a different chip
 * that may be at the same address, from mux_knowledge_copy_device. Even a read can change it: a
 * chip without register numbers takes the register number as a write. */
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
/* Sets the settings that a resend restores. It takes ownership of `sent`. */
void mux_knowledge_set_sent_settings(MuxKnowledge *knowledge, const MuxDevice *device,
                                     MuxPatch *sent);
/* Stores each record that a write has changed. It goes on after a failure. */
bool mux_knowledge_store(MuxKnowledge *knowledge, GError **error);

/* Marks the state files of the written chips as unknown, for as long as listening lasts. The other
 * controller may change those chips. If this program crashed meanwhile, the files would otherwise
 * show old values as valid. Call mux_knowledge_store after listening. */
bool mux_knowledge_invalidate_files_for_listening(MuxKnowledge *knowledge, GError **error);
void mux_knowledge_mark_listening_ended(MuxKnowledge *knowledge, bool heard_all);

/* Whether reading the register would show that the chip has lost its state. */
bool mux_knowledge_can_compare_register(const MuxState *state, size_t index);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(MuxKnowledge, mux_knowledge_free)
