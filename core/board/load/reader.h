/* What the parts of the board loader share. The loader does not stop at a mistake in the file. It
 * records the mistake, and reads the rest as far as possible. An item that has a mistake is marked
 * as faulty, and later references to it are not reported again. If there was any mistake, the board
 * is discarded at the end. */
#pragma once

#include "base/yaml-tree.h"
#include "board/load.h"

/* The kinds of items in a board file that have names. */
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
    char *folder;     /* the folder from which relative paths start */
    GArray *mistakes; /* of MuxYamlMistake */
    GPtrArray *notes;
    GArray *presets;
    bool has_unknown_section;
    /* true if no connector or link has a mistake, so that signals can be traced */
    bool is_wiring_whole;
    /* for each kind, the lower-case names of the entries that had a mistake */
    GHashTable *faulty[MUX_N_NAMED];
    /* For each kind of item: true if its whole section could not be read. References to such items
     * are then not reported as mistakes. */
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
/* Records a mistake for each key of `map` that is not among `keys`. Returns true if there was no
 * such key. */
bool mux_reader_check_keys(MuxBoardReader *reader, const MuxYaml *map, const char *const *keys);
/* Checks that `node` is a map, that all its keys are among `keys`, and that it has the first
 * `n_required` of them. Otherwise it records a mistake, whose remedy shows `example`. */
bool mux_reader_check_map_has_valid_keys(MuxBoardReader *reader, const MuxYaml *node,
                                         const char *const *keys, size_t n_required,
                                         const char *example);
/* Whether `node` is a list or a map of at most `limit` items. */
bool mux_reader_check_count(MuxBoardReader *reader, const MuxYaml *node, size_t limit);
/* Returns the top-level list `key`; NULL if it is absent or faulty. */
const MuxYaml *mux_reader_get_list(MuxBoardReader *reader, const char *key);
/* Returns the top-level section for the items of the kind `what`, and checks their names. Returns
 * NULL if the section is absent or faulty. */
const MuxYaml *mux_reader_get_section(MuxBoardReader *reader, MuxNamed what);
/* Returns the scalar `key` of `map`; NULL if it is absent or faulty. */
const MuxYaml *mux_reader_get_scalar(MuxBoardReader *reader, const MuxYaml *map, const char *key);
/* Returns the scalars in `node` as a list. `node` may be one scalar, a list of scalars, or NULL.
 * Unref the result. */
GPtrArray *mux_reader_list_scalars(MuxBoardReader *reader, const MuxYaml *node);
/* Reads a time such as "50 ms", in microseconds. If `node` is NULL, it returns `fallback_us`. */
uint32_t mux_reader_read_time(MuxBoardReader *reader, const MuxYaml *node, uint32_t fallback_us);

void mux_reader_mark_definition_had_mistake(MuxBoardReader *reader, MuxNamed what,
                                            const char *name);
bool mux_reader_definition_had_mistake(const MuxBoardReader *reader, MuxNamed what,
                                       const char *name);
/* Returns the device `name`. If there is none, it returns NULL and records a mistake at `node`. It
 * records nothing if that device exists but has a mistake of its own. */
const MuxBoardDevice *mux_reader_find_device(MuxBoardReader *reader, const MuxYaml *node,
                                             const char *name);
/* Parses a text of the form "DEVICE.REST". It returns the device, and sets `rest` to the start of
 * REST in `text`. `form` shows the expected form in an error message. */
const MuxBoardDevice *mux_reader_parse_device_prefix(MuxBoardReader *reader, const MuxYaml *node,
                                                     const char *text, const char *form,
                                                     const char **rest);

/* Each function below reads one section of the file. Call them in this order. */
void mux_reader_read_devices(MuxBoardReader *reader);
void mux_reader_read_wiring(MuxBoardReader *reader);
void mux_reader_read_pins(MuxBoardReader *reader);
void mux_reader_read_sequences(MuxBoardReader *reader);
void mux_reader_read_limits(MuxBoardReader *reader);
void mux_reader_read_simulated_inputs(MuxBoardReader *reader);
