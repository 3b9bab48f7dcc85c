/* Parameters are the numbers in a description that depend on the board, such as a shunt's
 * resistance. A "reference" names a chip with its parameters: "CHIP:ID=NUMBER", with one
 * ":ID=NUMBER" for each. Pure. */
#pragma once

#include "chip/chip.h"

/* Takes an id in any letter case. Returns NULL with an error that suggests another. */
const MuxParameter *mux_chip_find_parameter(const MuxChip *chip, const char *id, GError **error);
/* Whether a board, a preset or a reference gave the chip any of its parameters. */
bool mux_chip_has_given_parameters(const MuxChip *chip);

/* Reads "0.1", "100m" or "100 mΩ" as a number in the parameter's unit, within its limits. */
bool mux_parameter_parse(const MuxParameter *parameter, const char *text, double *value,
                         GError **error);
/* Returns the value for people: "100 mΩ". Free the result. */
char *mux_parameter_describe(const MuxParameter *parameter);
/* Returns a parameter's value for a file or a reference: "0.1". Free the result. */
char *mux_parameter_format_number(double value);

/* An empty table from ids to texts, which frees both. Unref it. */
GHashTable *mux_parameters_new(void);
/* Returns a table from id to text, with the parameters that have `is_given`. Unref it. */
GHashTable *mux_chip_list_given_parameters(const MuxChip *chip);
/* Returns a table from id to text, with the parameters that have `is_given` or `is_local`. A file
 * must record these, so that it means the same on another machine. Unref the table. */
GHashTable *mux_chip_list_parameters_to_save(const MuxChip *chip);

/* Returns `name`, the id or the path of a chip, with `parameters` after it in the order of their
 * ids. `parameters` may be NULL. Free the result. */
char *mux_format_chip_id_with_parameters(const char *name, GHashTable *parameters);
/* Returns the id or the path in `reference`, and adds its parameters to `parameters`, unless that
 * is NULL. Free the result. */
char *mux_split_chip_id_and_parameters(const char *reference, GHashTable *parameters);
