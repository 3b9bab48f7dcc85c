/* Parses settings as a user gives them, in every front end and in presets. It accepts the
 * description's ids, the user's labels, and an amount that must be rounded to the nearest step of a
 * range. An id wins over a label. `labels` maps the id of an input or a route to the user's name
 * for it, and may be NULL. `notes` gets a sentence for each value that was rounded: show it to the
 * user, and free it with g_free. `notes` may be NULL. */
#pragma once

#include "chip/patch.h"

/* Reads each of `texts`, which ends with NULL, as mux_settings_add does. Free the result. */
MuxPatch *mux_settings_parse(const MuxChip *chip, GHashTable *labels, const char *const *texts,
                             GPtrArray *notes, GError **error);
/* Adds "FIELD=VALUE", "ROUTE+=INPUTS" or "ROUTE-=INPUTS" to `patch`. It is an error if the patch
 * gives that field another value. A failure changes neither `patch` nor `notes`. */
bool mux_settings_add(MuxPatch *patch, GHashTable *labels, const char *text, GPtrArray *notes,
                      GError **error);

/* The control field with this id, the field whose quantity has this id, or the route with this
 * label. */
const MuxField *mux_settings_find_field(const MuxChip *chip, GHashTable *labels, const char *text,
                                        GError **error);
/* The value that `text` gives to `field`, which the user called `name`. */
const MuxValue *mux_settings_find_value(const MuxField *field, const char *name, GHashTable *labels,
                                        const char *text, GPtrArray *notes, GError **error);
/* Finds a value for an entry box that shows the field's unit, so the number may lack the unit
 * ("-6"). If the field has a quantity, `text` is an amount of that quantity. */
const MuxValue *mux_settings_parse_typed_number(const MuxField *field, GHashTable *labels,
                                                const char *text, GPtrArray *notes, GError **error);
