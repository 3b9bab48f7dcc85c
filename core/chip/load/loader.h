/* What the parts of the loader share. The first fault sticks: after it the readers below return
 * harmless defaults, so that a run of them needs one test of `error` at its end. */
#pragma once

#include "chip/load/load.h"

typedef struct {
    MuxChip *chip;
    GPtrArray *memory; /* all that the chip points to */
    GError *error;
    const MuxYaml *root;
    const MuxYaml *fields, *status_fields; /* their items match the chip's arrays */
    bool power_on_given[MUX_MAX_REGISTERS], power_on_unknown[MUX_MAX_REGISTERS];
} MuxLoader;

/* A list of words that ends with NULL. */
#define MUX_WORDS(...) ((const char *const[]){ __VA_ARGS__, NULL })

/* reader.c: typed access to the tree. A NULL node, or an absent key, gives the default. */
void *mux_load_alloc(MuxLoader *loader, size_t count, size_t size);
char *mux_load_printf(MuxLoader *loader, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* Returns false. */
bool mux_load_fail(MuxLoader *loader, const MuxYaml *node, const char *format, ...)
    G_GNUC_PRINTF(3, 4);
/* Takes `cause`, which may be NULL, as a fault at `node`. Returns whether all is still well. */
bool mux_load_adopt(MuxLoader *loader, const MuxYaml *node, GError *cause);
bool mux_load_expect(MuxLoader *loader, const MuxYaml *node, MuxYamlKind kind);
/* An empty value passes as a map with no keys. */
bool mux_load_keys(MuxLoader *loader, const MuxYaml *map, const char *const *keys);
const MuxYaml *mux_load_get(const MuxYaml *map, const char *key);
const MuxYaml *mux_load_need(MuxLoader *loader, const MuxYaml *map, const char *key,
                             const char *example);
/* A list's items; anything else counts as a list of one. */
size_t mux_load_count(const MuxYaml *node);
const MuxYaml *mux_load_item(const MuxYaml *node, size_t index);
/* On one line. */
char *mux_load_text(MuxLoader *loader, const MuxYaml *map, const char *key);
/* The `pins` of `map`: a text, or a list of them. */
char *mux_load_pins(MuxLoader *loader, const MuxYaml *map);
char *mux_load_id(MuxLoader *loader, const MuxYaml *node, const char *text);
/* The `label` of `map`, or one made from `id`. */
char *mux_load_label(MuxLoader *loader, const MuxYaml *map, const char *id);
uint32_t mux_load_number(MuxLoader *loader, const MuxYaml *node, uint32_t max);
/* A byte that datasheets print in hexadecimal, where a bare 47 would be a guess. */
uint8_t mux_load_byte(MuxLoader *loader, const MuxYaml *node, const char *text);
/* The index of the word, or `fallback` if the key is absent. */
size_t mux_load_choice(MuxLoader *loader, const MuxYaml *map, const char *key,
                       const char *const *words, size_t fallback);
bool mux_load_flag(MuxLoader *loader, const MuxYaml *map, const char *key);
/* A `doubt` alone makes it inferred. */
MuxCertainty mux_load_certainty(MuxLoader *loader, const MuxYaml *map);
const MuxField *mux_load_field_name(MuxLoader *loader, const MuxYaml *node);
const MuxValue *mux_load_value_name(MuxLoader *loader, const MuxYaml *node, const MuxField *field);

/* layout.c: registers and bits. */
bool mux_load_registers(MuxLoader *loader);
uint8_t mux_load_register_number(MuxLoader *loader, const MuxYaml *node);
/* Sets `width` and `bits` from the `register` (or `byte`) and `bits` of `node`, or its `parts`. */
bool mux_load_position(MuxLoader *loader, const MuxYaml *node, MuxField *field);
/* Another placed field of the same sort that shares a bit with it, or NULL. */
MuxField *mux_load_find_overlap(const MuxChip *chip, const MuxField *field);
bool mux_load_check_overlap(MuxLoader *loader, const MuxYaml *node, const MuxField *field);
bool mux_load_power_on(MuxLoader *loader);

/* values.c */
bool mux_load_values(MuxLoader *loader, const MuxYaml *node, MuxField *field);

/* fields.c */
bool mux_load_fields(MuxLoader *loader);
bool mux_load_status(MuxLoader *loader);

/* matrix.c */
bool mux_load_matrix(MuxLoader *loader);

/* rules.c */
bool mux_load_rules(MuxLoader *loader);

/* placements.c */
bool mux_load_placements(MuxLoader *loader, const MuxYaml *root);
