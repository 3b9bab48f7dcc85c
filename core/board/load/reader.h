/* What the parts of the board loader share. Reading does not stop at a mistake: the mistake is
 * recorded, and the rest is read as far as possible. An item that cannot be built is marked as
 * faulty. References to a faulty item are skipped without a report, so that one error gives one
 * mistake. If there is any mistake, the board is discarded. */
#pragma once

#include "base/yaml-tree.h"
#include "board/load.h"

/* The things that have names. */
typedef enum {
    MUX_NAMED_DEVICE,
    MUX_NAMED_INPUT,
    MUX_NAMED_OUTPUT,
    MUX_NAMED_PIN,
    MUX_NAMED_SEQUENCE,
    MUX_N_NAMED,
} MuxNamed;

typedef struct {
    MuxBoard *board;
    MuxCatalog *catalog;
    const MuxYaml *root;
    char *folder;     /* where relative paths start */
    GArray *mistakes; /* of MuxYamlMistake */
    GPtrArray *notes;
    GArray *presets;
    bool has_unknown_section;
    bool is_wiring_whole; /* no connector or link is faulty, so signals can be traced */
    /* for each kind, the lower-case names of the entries that had a mistake */
    GHashTable *faulty[MUX_N_NAMED];
    /* For each kind of name: true if its whole section could not be read, so that no reference to
     * such a name is reported. */
    bool is_unread[MUX_N_NAMED];
} MuxBoardReader;

/* Records a mistake at `node`, and returns false. */
bool mux_reader_fail(MuxBoardReader *reader, const MuxYaml *node, const char *format, ...)
    G_GNUC_PRINTF(3, 4);
/* If `*error` is set, records it as a mistake at `node`, clears it, and returns false. Otherwise
 * returns true. */
bool mux_reader_record_error(MuxBoardReader *reader, const MuxYaml *node, GError **error);
void mux_reader_add_note(MuxBoardReader *reader, const MuxYaml *node, const char *text);

/* Returns whether `node` exists and has the kind `kind`. A node of another kind is recorded as a
 * mistake. A NULL node is not a mistake. */
bool mux_reader_expect(MuxBoardReader *reader, const MuxYaml *node, MuxYamlKind kind);
/* Reports each key of `map` that is not among `keys`, and returns whether there is none. */
bool mux_reader_check_keys(MuxBoardReader *reader, const MuxYaml *map, const char *const *keys);
/* Whether `node` is a map with no unknown key. The first `n_required` keys must be present, or a
 * mistake is recorded. `example` shows the entry's form in the remedy. */
bool mux_reader_check_map_has_valid_keys(MuxBoardReader *reader, const MuxYaml *node,
                                         const char *const *keys, size_t n_required,
                                         const char *example);
/* Whether `node` is a list or a map of at most `limit` items. */
bool mux_reader_check_count(MuxBoardReader *reader, const MuxYaml *node, size_t limit);
/* Returns the top-level list `key`; NULL if it is absent or faulty. */
const MuxYaml *mux_reader_get_list(MuxBoardReader *reader, const char *key);
/* Returns the top-level map of one kind of named item, and checks the names. Returns NULL if the
 * map is absent or faulty. */
const MuxYaml *mux_reader_get_section(MuxBoardReader *reader, MuxNamed what);
/* Returns the scalar `key` of `map`; NULL if it is absent or faulty. */
const MuxYaml *mux_reader_get_scalar(MuxBoardReader *reader, const MuxYaml *map, const char *key);
/* Returns the scalars of `node`, which is one scalar, a list of them, or NULL. Unref the result. */
GPtrArray *mux_reader_list_scalars(MuxBoardReader *reader, const MuxYaml *node);
/* Reads a time such as "50 ms". `node` may be NULL, which gives `fallback_us`. */
uint32_t mux_reader_read_time(MuxBoardReader *reader, const MuxYaml *node, uint32_t fallback_us);

void mux_reader_mark_definition_had_mistake(MuxBoardReader *reader, MuxNamed what,
                                            const char *name);
bool mux_reader_definition_had_mistake(const MuxBoardReader *reader, MuxNamed what,
                                       const char *name);
/* Returns the device `name`. Otherwise returns NULL, and records a mistake at `node` unless the
 * device is faulty. */
const MuxBoardDevice *mux_reader_find_device(MuxBoardReader *reader, const MuxYaml *node,
                                             const char *name);
/* Returns the device of "DEVICE.REST", and points `rest` into `text`. `form` is for a remedy. */
const MuxBoardDevice *mux_reader_parse_device_prefix(MuxBoardReader *reader, const MuxYaml *node,
                                                     const char *text, const char *form,
                                                     const char **rest);

/* The sections, in the order in which they must be read. */
void mux_reader_read_devices(MuxBoardReader *reader);
void mux_reader_read_wiring(MuxBoardReader *reader);
void mux_reader_read_pins(MuxBoardReader *reader);
void mux_reader_read_sequences(MuxBoardReader *reader);
void mux_reader_read_limits(MuxBoardReader *reader);
void mux_reader_read_simulated_inputs(MuxBoardReader *reader);
