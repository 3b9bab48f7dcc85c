/* A YAML document as a tree that knows its lines. Every scalar is text: callers give it a type. */
#pragma once

#include "base/error.h"

#define MUX_YAML_MAX_SIZE (4 << 20)
#define MUX_YAML_MAX_DEPTH 64
#define MUX_YAML_MAX_NODES 250000        /* with every alias written out */
#define MUX_YAML_MAX_EXPANDED (16 << 20) /* bytes of text, likewise */

typedef enum { MUX_YAML_NULL, MUX_YAML_SCALAR, MUX_YAML_LIST, MUX_YAML_MAP } MuxYamlKind;

typedef struct MuxYaml MuxYaml;
struct MuxYaml {
    MuxYamlKind kind;
    const char *file;
    uint32_t line;  /* of its key, where it has one */
    char *key;      /* as written, in a map; else NULL */
    char *text;     /* a scalar's; else NULL */
    size_t n_items; /* a list's or a map's, in the file's order */
    MuxYaml **items;
    size_t start, end;         /* where it is in the text, in characters */
    size_t key_start, key_end; /* where its key is; without a key, both are `start` */
    bool is_flow;              /* a list or a map in brackets or braces */
    bool is_borrowed;          /* an alias, or a map with a merge key: its items are elsewhere */
};

/* Refuses a key given twice (in any letter case) and a file past the limits on size and nesting. */
MuxYaml *mux_yaml_load(const char *path, GError **error);
MuxYaml *mux_yaml_parse(const char *text, const char *name, GError **error);
void mux_yaml_free(MuxYaml *root);

typedef struct {
    GError *error;
    uint32_t line;
} MuxYamlMistake;

/* Parses for a reader that reports all mistakes at once. A key that is given twice below the top
 * level is left out, and is added to `mistakes` (of MuxYamlMistake) while that has fewer than
 * `limit`. The caller frees their errors, whatever the result is. */
MuxYaml *mux_yaml_parse_leniently(const char *text, const char *name, GArray *mistakes,
                                  size_t limit, GError **error);

/* Ignores letter case. NULL if the key is absent or its value is empty. */
const MuxYaml *mux_yaml_get(const MuxYaml *map, const char *key);

/* Each returns false, with MUX_ERROR_INPUT and "FILE:LINE: " before the message. */
bool mux_yaml_fail(const MuxYaml *node, GError **error, const char *format, ...)
    G_GNUC_PRINTF(3, 4);
bool mux_yaml_locate(const MuxYaml *node, GError **error); /* for an error that is already set */

bool mux_yaml_expect(const MuxYaml *node, MuxYamlKind kind, GError **error);
/* It is a map, and has no key outside `keys`, which ends with NULL. */
bool mux_yaml_check_keys(const MuxYaml *map, const char *const *keys, GError **error);
/* The root has `format`, no newer than `newest`. Call it first: newer files have unknown keys. */
bool mux_yaml_check_format(const MuxYaml *root, uint32_t newest, GError **error);

/* `text` as a one-line scalar that reads back the same, quoted only if need be. Free the result. */
char *mux_yaml_quote(const char *text);
/* `text` as a one-line scalar in double quotes. Free the result. */
char *mux_yaml_quote_always(const char *text);

/* `text`, which `root` was parsed from, with the top-level `key` set to `value` and all else as it
 * was. A key that is absent goes after the scalar `after`, which must be there. Free the result. */
char *mux_yaml_replace(const char *text, const MuxYaml *root, const char *key, const char *value,
                       const char *after, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(MuxYaml, mux_yaml_free)
