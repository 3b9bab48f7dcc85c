/* Parameters are the numbers in a description that depend on the board, such as a shunt's
 * resistance. A "reference" is a text that names a chip with its parameters, in the form
 * "CHIP:ID=NUMBER:ID=NUMBER". These functions do no I/O. */
#pragma once

#include "chip/chip.h"

/* Finds a parameter by its id, ignoring letter case. For an unknown id, it returns NULL with an
 * error that suggests a similar one. */
const MuxParameter *mux_chip_find_parameter(const MuxChip *chip, const char *id, GError **error);
/* Whether any parameter of the chip was set by a board file, a preset or a text such as
 * "CHIP:shunt=0.1". */
bool mux_chip_has_given_parameters(const MuxChip *chip);

/* Parses a value such as "0.1", "100m" or "100 mΩ", and converts it to the parameter's unit. It
 * fails if the value is outside the parameter's limits. */
bool mux_parameter_parse(const MuxParameter *parameter, const char *text, double *value,
                         GError **error);
/* Returns the parameter's value as text for the user, such as "100 mΩ". Free the result. */
char *mux_parameter_describe(const MuxParameter *parameter);
/* Returns a parameter's value as a plain number for saving, such as "0.1". Free the result. */
char *mux_parameter_format_number(double value);

/* Returns an empty table from parameter ids to texts. The table frees its keys and values. Unref
 * it. */
GHashTable *mux_parameters_new(void);
/* Returns the parameters that were set by a board file, a preset or a text such as
 * "CHIP:shunt=0.1". The result is a table from id to value text. Unref it. */
GHashTable *mux_chip_list_given_parameters(const MuxChip *chip);
/* Returns the values of all parameters that do not come from the description itself, as a table
 * from id to text. A saved file must contain these, so that it means the same on another computer.
 * Unref the table. */
GHashTable *mux_chip_list_parameters_to_save(const MuxChip *chip);

/* Returns a text of the form "NAME:ID=NUMBER:ID=NUMBER", with the parameters sorted by id. `name`
 * is a chip's id or the file name of its description. `parameters` may be NULL. Free the result. */
char *mux_format_chip_id_with_parameters(const char *name, GHashTable *parameters);
/* Splits a text of the form "NAME:ID=NUMBER:ID=NUMBER", and returns NAME. The parameters are added
 * to the table `parameters`, unless that is NULL. Free the result. */
char *mux_split_chip_id_and_parameters(const char *reference, GHashTable *parameters);
