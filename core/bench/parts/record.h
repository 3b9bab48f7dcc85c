/* The private types of MuxKnowledge, which knowledge.c and knowledge-traffic.c share. */
#pragma once

#include "bench/parts/knowledge.h"

typedef struct {
    MuxPath path;
    MuxDevice *device;
    /* the settings that were sent to the chip, which a resend writes again; or NULL */
    MuxPatch *sent;
    uint64_t version; /* the version of the file that the state came from; 0 if there was no file */
    bool is_unsaved;  /* a write has changed the state since it was stored */
    /* true if this chip may have lost its settings: another chip has lost power since all of this
     * chip's settings were last written */
    bool is_suspect;
    /* true while listening, if the state file has been marked as unknown for that time */
    bool is_withheld;
    bool answers_reads;
} MuxRecord;

struct MuxKnowledge {
    MuxStateFiles *files;
    GHashTable *records; /* the MuxRecord of each chip, by MuxPath */
    bool is_listening;
    MuxWrittenFunc written;
    void *data;
};

/* Returns the record of `device`. The device must come from mux_knowledge_get_or_create_device. */
MuxRecord *mux_record_find(const MuxKnowledge *knowledge, const MuxDevice *device);
/* Sets the device's `lost_state` and `may_have_lost_state`, after any change of the record. */
void mux_record_update_lost_state_flags(MuxRecord *record);
/* Saves `state` in the record's file. `state` may differ from the record's own state: before a
 * write, the caller marks the registers that will change as unknown. */
bool mux_record_save(MuxKnowledge *knowledge, MuxRecord *record, const MuxState *state,
                     GError **error);
