/* A YAML document as a tree, in which each node has its line number. All scalars are kept as text;
 * the caller converts them. */
#pragma once

#include "base/error.h"

#define MUX_YAML_MAX_SIZE (4 << 20)
#define MUX_YAML_MAX_DEPTH 64
/* the maximum number of nodes in a file; an alias counts with all the nodes that it stands for */
#define MUX_YAML_MAX_NODES 250000
/* the maximum number of bytes of text, with aliases expanded */
#define MUX_YAML_MAX_EXPANDED (16 << 20)

typedef enum { MUX_YAML_NULL, MUX_YAML_SCALAR, MUX_YAML_LIST, MUX_YAML_MAP } MuxYamlKind;

typedef struct MuxYaml MuxYaml;
struct MuxYaml {
    MuxYamlKind kind;
    const char *file;
    uint32_t line;  /* the line of its key, if it has a key */
    char *key;      /* the key as written, if the node is an item of a map; otherwise NULL */
    char *text;     /* the value of a scalar; NULL for other nodes */
    size_t n_items; /* the number of items of a list or a map; the items are in the file's order */
    MuxYaml **items;
    size_t start, end; /* the node's position in the text, in characters */
    /* the position of the node's key in the text. Both equal `start` if there is no key. */
    size_t key_start, key_end;
    bool is_flow; /* a list or a map in brackets or braces */
    /* True for an alias, and for a map with a merge key ("<<"). The items of such a node come from
     * another place in the text. */
    bool is_borrowed;
};

/* Reads a YAML file. It refuses a key that is given twice (in any letter case), and a file past the
 * limits on size and nesting. */
MuxYaml *mux_yaml_load(const char *path, GError **error);
MuxYaml *mux_yaml_parse(const char *text, const char *name, GError **error);
void mux_yaml_free(MuxYaml *root);

typedef struct {
    GError *error;
    uint32_t line;
} MuxYamlMistake;

/* Parses YAML for a caller that reports all mistakes at once. A repeated key below the top level
 * does not end the parsing. The repeated entry is left out, and a MuxYamlMistake is added to
 * `mistakes`, up to `limit` of them. The caller must free the errors in `mistakes`, even if parsing
 * fails. */
MuxYaml *mux_yaml_parse_leniently(const char *text, const char *name, GArray *mistakes,
                                  size_t limit, GError **error);

/* Returns the value of `key`, in any letter case. Returns NULL if the key is absent or its value is
 * empty. */
const MuxYaml *mux_yaml_get(const MuxYaml *map, const char *key);

/* These functions return false, and set MUX_ERROR_INPUT with "FILE:LINE: " before the message. */
bool mux_yaml_fail(const MuxYaml *node, GError **error, const char *format, ...)
    G_GNUC_PRINTF(3, 4);
/* adds the node's file and line to an error that is already set */
bool mux_yaml_add_location_to_error(const MuxYaml *node, GError **error);

bool mux_yaml_expect(const MuxYaml *node, MuxYamlKind kind, GError **error);
/* Fails unless the node is a map whose keys are all in `keys`, which ends with NULL. */
bool mux_yaml_check_keys(const MuxYaml *map, const char *const *keys, GError **error);
/* Fails unless the root has the key `format`, with a value of at most `newest`. Call it before
 * other checks, so that a newer file is reported as newer and not for its unknown keys. */
bool mux_yaml_check_format_version(const MuxYaml *root, uint32_t newest, GError **error);

/* Returns `text` as a YAML scalar on one line. It adds quotes only if YAML would otherwise read a
 * different text. Free the result. */
char *mux_yaml_quote(const char *text);
/* Returns `text` as a one-line scalar in double quotes. Free the result. */
char *mux_yaml_quote_always(const char *text);

/* Returns a copy of `text` in which the top-level `key` has the new `value`. `root` is the tree
 * that was parsed from `text`. If the key is absent, it is inserted after the key `after`, which
 * must exist and have a scalar value. Free the result. */
char *mux_yaml_replace_top_level_value(const char *text, const MuxYaml *root, const char *key,
                                       const char *value, const char *after, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(MuxYaml, mux_yaml_free)
