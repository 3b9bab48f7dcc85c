/* Builds or changes a YAML tree, and writes it as text. When a changed tree is written, the
 * comments and the layout of its original text are kept. */
#pragma once

#include "base/yaml-tree.h"

typedef enum {
    MUX_YAML_BLOCK, /* each item is written on its own line */
    MUX_YAML_FLOW,  /* written in braces or brackets */
} MuxYamlStyle;

/* Returns an empty map in block style. Free the result. */
MuxYaml *mux_yaml_new(void);
/* Returns the item of `map` with the key `key`, ignoring letter case. It returns an item with an
 * empty value too. Returns NULL if there is no such key. */
MuxYaml *mux_yaml_find_item_ignoring_case(MuxYaml *map, const char *key);

/* Returns the list or map that `parent` has under `key`. If the key is absent, an empty list or map
 * is added. If the key has a value of another kind, that value is replaced. If `key` is NULL,
 * `parent` must be a list, and gets a new item. */
MuxYaml *mux_yaml_ensure_list_or_map(MuxYaml *parent, const char *key, MuxYamlKind kind,
                                     MuxYamlStyle style);
/* In the map `parent`, sets `key` to `text`. A NULL `text` removes the key. If `key` is NULL,
 * `parent` must be a list, and `text` is appended to it. */
void mux_yaml_put(MuxYaml *parent, const char *key, const char *text);
/* Makes `node` a scalar with this text. */
void mux_yaml_set_text(MuxYaml *node, const char *text);
void mux_yaml_set_key(MuxYaml *node, const char *key);
/* Removes `item` from `parent`, and frees it. `item` may be NULL. */
void mux_yaml_remove(MuxYaml *parent, MuxYaml *item);

/* Returns the map `root` as a document, with an empty line before each section. Free the result. */
char *mux_yaml_format(const MuxYaml *root);
/* Returns the YAML text for the tree `changed`, with as few differences from `text` as possible.
 * `changed` must have been parsed from `text`, and changed only with the functions above.
 * `loses_comments` is set to true if a comment had to be removed. Free the result. */
char *mux_yaml_rewrite(const char *text, const MuxYaml *changed, bool *loses_comments);
