/* Parses the settings that a user types, for all front ends and for presets. A setting may use the
 * description's ids or the user's labels; ids are tried first. If a field's range has many small
 * steps, a number is rounded to the nearest step. In each function, `labels` has the user's labels
 * by id, and may be NULL. If a value is rounded, a note for the user is added to `notes`; show it,
 * and free it with g_free. `notes` may be NULL. */
#pragma once

#include "chip/patch.h"

/* Returns a new patch with the settings in `texts`, which ends with NULL. Free the result. */
MuxPatch *mux_settings_parse(const MuxChip *chip, GHashTable *labels, const char *const *texts,
                             GPtrArray *notes, GError **error);
/* Parses "FIELD=VALUE", "ROUTE+=INPUTS" or "ROUTE-=INPUTS", and adds it to `patch`. It fails if the
 * patch already has a different value for that field. After a failure, `patch` and `notes` are
 * unchanged. */
bool mux_settings_add(MuxPatch *patch, GHashTable *labels, const char *text, GPtrArray *notes,
                      GError **error);

/* Returns the control field that `text` names. The text is a field's id, the id of a field's
 * quantity, or the user's label for a route. */
const MuxField *mux_settings_find_field(const MuxChip *chip, GHashTable *labels, const char *text,
                                        GError **error);
/* Returns the value of `field` that `text` names. `name` is the name that the user typed for the
 * field. */
const MuxValue *mux_settings_find_value(const MuxField *field, const char *name, GHashTable *labels,
                                        const char *text, GPtrArray *notes, GError **error);
/* Parses the text of an entry box in the window. The box shows the field's unit, so the user may
 * leave the unit out, as in "-6". If the field has a quantity, `text` is an amount of that
 * quantity. */
const MuxValue *mux_settings_parse_typed_number(const MuxField *field, GHashTable *labels,
                                                const char *text, GPtrArray *notes, GError **error);
