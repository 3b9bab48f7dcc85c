/* The state and the helper functions for loading a chip description. The loader reads the
 * description entry by entry, and keeps the first mistake of the present entry in `error`. While
 * `error` is set, the functions below do nothing and return harmless defaults. So a series of calls
 * needs only one check at its end. mux_loader_move_error_to_mistakes then records the mistake and
 * clears `error`, and the loader goes on with the next entry. */
#pragma once

#include "base/yaml-tree.h"
#include "chip/codec.h"
#include "chip/load/expression.h"
#include "chip/load/mistake.h"
#include "chip/rules.h"
#include "chip/values.h"

/* A chip, together with all the memory that its pointers refer to. */
typedef struct {
    MuxChip chip;
    MuxRules rules;
    MuxFraming framing;
    GPtrArray *memory;
    GPtrArray *values; /* of MuxValues */
} MuxOwnedChip;

/* What the loader has read about one register. It is kept only until the chip is complete. */
typedef struct {
    bool power_on_given, power_on_unknown;
    bool readable_given, takes_commands;
} MuxRegisterNotes;

typedef struct {
    MuxOwnedChip *owned;
    MuxChip *chip;
    MuxRules *rules;
    MuxFraming *framing;
    uint32_t format;
    const MuxYaml *root;
    /* the YAML node of each field, in the order of the chip's arrays */
    const MuxYaml **field_nodes, **status_nodes;
    MuxRegisterNotes *notes; /* by index */
    size_t register_room;
    /* the crosspoints' internal fields, which the chip does not list */
    GPtrArray *crosspoint_fields;

    GError *error;
    uint32_t error_line;
    size_t error_start;
    GArray *mistakes;
    GHashTable *faulty; /* the ids of entries that had a mistake */
} MuxLoader;

/* A list of words that ends with NULL. In a list of allowed YAML keys, a + marks a key that is
 * allowed only from format 2 on. */
#define MUX_WORDS(...) ((const char *const[]){ __VA_ARGS__, NULL })

/* reader.c: functions that read typed values from the YAML tree. For a NULL node or an absent key,
 * they return the default. */

/* Starts a loader with an empty chip. The caller must free the chip. */
MuxLoader mux_loader_start(void);
void *mux_loader_alloc(MuxLoader *loader, size_t count, size_t size);
char *mux_loader_strdup(MuxLoader *loader, const char *text);
char *mux_loader_printf(MuxLoader *loader, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* Returns false. */
bool mux_loader_fail(MuxLoader *loader, const MuxYaml *node, const char *format, ...)
    G_GNUC_PRINTF(3, 4);
/* If `cause` is not NULL, records it as a mistake at `node`, and takes ownership of it. Returns
 * true if the current entry has no mistake so far. */
bool mux_loader_record_error(MuxLoader *loader, const MuxYaml *node, GError *cause);
/* Call this at the end of an entry. It moves the entry's error, if any, to the list of mistakes.
 * Returns true if there was none. */
bool mux_loader_move_error_to_mistakes(MuxLoader *loader);
void mux_loader_mark_id_had_mistake(MuxLoader *loader, const char *id);
/* Returns false if `text` is the id of an earlier entry that had a mistake. The present entry then
 * fails too, but without a message, so that the mistake is reported only once. */
bool mux_loader_check_id_had_no_mistake(MuxLoader *loader, const char *text);
bool mux_loader_expect_node_kind(MuxLoader *loader, const MuxYaml *node, MuxYamlKind kind);
/* Checks the keys of a map. An empty value counts as a map with no keys. */
bool mux_loader_check_keys(MuxLoader *loader, const MuxYaml *map, const char *const *keys);
const MuxYaml *mux_loader_get_node(const MuxYaml *map, const char *key);
const MuxYaml *mux_loader_get_required_node(MuxLoader *loader, const MuxYaml *map, const char *key,
                                            const char *example);
/* Returns the number of items in a list. Any other node counts as a list of one. */
size_t mux_loader_count_items(const MuxYaml *node);
const MuxYaml *mux_loader_get_item(const MuxYaml *node, size_t index);
/* Returns the text of a key, joined into one line. */
char *mux_loader_get_text(MuxLoader *loader, const MuxYaml *map, const char *key);
/* Reads the key `pins` of `map`, which is one text or a list of texts. */
char *mux_loader_read_pin_names(MuxLoader *loader, const MuxYaml *map);
char *mux_loader_read_id(MuxLoader *loader, const MuxYaml *node, const char *text);
/* Returns the key `label` of `map`. If that is absent, it makes a label from `id`. */
char *mux_loader_read_label(MuxLoader *loader, const MuxYaml *map, const char *id);
uint32_t mux_loader_read_number(MuxLoader *loader, const MuxYaml *node, uint32_t max);
/* Parses a number of a kind that datasheets print in hexadecimal. It refuses a number such as 47,
 * with no "0x" or "h", as ambiguous. */
uint32_t mux_loader_parse_hex(MuxLoader *loader, const MuxYaml *node, const char *text,
                              uint32_t max);
uint32_t mux_loader_read_optional_hex(MuxLoader *loader, const MuxYaml *map, const char *key,
                                      uint32_t max, uint32_t fallback);
/* In microseconds. */
uint32_t mux_loader_read_duration_us(MuxLoader *loader, const MuxYaml *node);
/* Reads a key whose value must be one of `words`, and returns that word's index. Returns `fallback`
 * if the key is absent. */
size_t mux_loader_read_choice(MuxLoader *loader, const MuxYaml *map, const char *key,
                              const char *const *words, size_t fallback);
bool mux_loader_read_flag(MuxLoader *loader, const MuxYaml *map, const char *key);
/* Reads the key `certainty`. If that is absent but the entry has a `doubt`, the certainty is
 * "inferred". */
MuxCertainty mux_loader_read_certainty(MuxLoader *loader, const MuxYaml *map);
MuxField *mux_loader_find_named_field(MuxLoader *loader, const MuxYaml *node, bool status);
const MuxValue *mux_loader_find_named_value(MuxLoader *loader, const MuxYaml *node,
                                            const MuxField *field);
bool mux_loader_parse_setting(MuxLoader *loader, const MuxYaml *node, const char *text,
                              MuxSetting *setting);
bool mux_loader_read_setting(MuxLoader *loader, const MuxYaml *node, MuxSetting *setting);
MuxSetting *mux_loader_read_settings(MuxLoader *loader, const MuxYaml *list, size_t *n);

/* Reads the description's parameters, and returns the names that a "$" expression can use. `local`
 * has the values from the user's placements file. `given` has the values from the caller, as for
 * mux_chip_load_with_parameters. Either may be NULL. Defined in parameters.c. */
const MuxScope *mux_load_parameters(MuxLoader *loader, const MuxYaml *local, GHashTable *given);

/* repeat.c: expands repeats, "$" expressions and lists such as "a0..a7". It changes the YAML tree
 * in place. */
void mux_loader_expand_repeats_and_variables(MuxLoader *loader, MuxYaml *root,
                                             const MuxScope *parameters);

/* framing.c */
void mux_load_framing(MuxLoader *loader);

/* voltage.c */
void mux_load_bus_voltage(MuxLoader *loader);

/* memory.c */
void mux_load_memory(MuxLoader *loader);

/* registers.c */
void mux_load_registers(MuxLoader *loader);
/* Returns the index of the register that `node` names, or -1. `offset` is added to the register's
 * number. */
int mux_loader_find_named_register(MuxLoader *loader, const MuxYaml *node, size_t offset);
/* Reads a list of registers and register ranges, and returns their indexes (a list of uint16_t).
 * Unref the result. */
GArray *mux_loader_read_register_list(MuxLoader *loader, const MuxYaml *list);
/* Adds a register that has no number on the wire, and returns its index. */
uint16_t mux_loader_add_register_without_number(MuxLoader *loader, MuxRegisterKind kind,
                                                uint8_t width, char *label);

/* layout.c loads the positions of fields. */

/* Reads the field's bit position, and sets its `width` and `bits`. `node` has either the keys
 * `register` (or `byte`) and `bits`, or the key `parts`. */
bool mux_loader_read_bit_position(MuxLoader *loader, const MuxYaml *node, MuxField *field);
/* Reads the key `bits` of `map`, and returns it as a mask. `width` is the register's width. */
uint32_t mux_loader_read_bit_mask(MuxLoader *loader, const MuxYaml *map, uint8_t width);
/* Returns another field that uses one of this field's bits, or NULL. */
MuxField *mux_loader_find_overlapping_field(const MuxChip *chip, const MuxField *field);
bool mux_loader_check_no_overlap(MuxLoader *loader, const MuxYaml *node, const MuxField *field);
/* Checks quickly that a new field overlaps no other field, and marks its bits as taken. */
bool mux_loader_mark_field_bits_used(MuxLoader *loader, const MuxYaml *node, const MuxField *field);

/* finish.c: the steps that need the whole description. */
void mux_loader_link_and_check_registers(MuxLoader *loader);
void mux_load_power_on_values(MuxLoader *loader);

/* values.c */
MuxValues *mux_loader_new_value_table(MuxLoader *loader);
/* Reads the field's values from `node`. If `node` is NULL, the field gets the default values for
 * its width. */
bool mux_load_values(MuxLoader *loader, const MuxYaml *node, MuxField *field);
/* Returns the value that the description lists first. */
const MuxValue *mux_loader_get_first_value(const MuxField *field);
MuxValue *mux_loader_get_mutable_value(const MuxField *field, const MuxValue *value);
void mux_loader_set_value_label(const MuxField *field, MuxValue *value, char *label);

/* fields.c */
void mux_load_fields(MuxLoader *loader);
void mux_load_status_fields(MuxLoader *loader);
/* Reads the key `any_of`, and creates the route's crosspoints. Their inputs are not set yet; the
 * inputs' ids are stored in `ids`. Returns the number of crosspoints. */
size_t mux_load_crosspoints(MuxLoader *loader, const MuxYaml *node, MuxField *route,
                            const char *ids[MUX_MAX_WIDTH]);

/* matrix.c */
void mux_load_matrix(MuxLoader *loader);

/* quantity.c */

/* Reads the key "set_by" of `field`, which lets the user give the field as a physical amount. The
 * field's values must be loaded already. `node` is NULL if the key is absent. */
void mux_load_quantity(MuxLoader *loader, const MuxYaml *node, MuxField *field);

/* commands.c loads commands, commits and actions. */

/* Reads the key `command` of a field. The field's position and values must be loaded first. */
void mux_load_field_command(MuxLoader *loader, const MuxYaml *node, const MuxField *field);
void mux_load_commands_actions_and_commits(MuxLoader *loader);

/* rules.c */
void mux_load_rules(MuxLoader *loader);

/* placements.c */
bool mux_load_placements(MuxLoader *loader, const MuxYaml *root);
