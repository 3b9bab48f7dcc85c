/* A field's value, as a line and as JSON, the same from every command. */
#pragma once

#include "../cli.h"

/* The remark on a field whose optional registers are not in use. */
#define MUX_REMARK_LEFT_ALONE "; left alone"

typedef struct {
    const MuxChip *chip;
    const MuxState *state;
    bool typed_in; /* the bytes came from the user, so they have no source */
} MuxView;

/* Prints "FIELD=VALUE # LABEL: VALUE; ...", and `extra` unless it is NULL. */
void mux_field_print(MuxView view, const MuxField *field, const char *extra);

/* Returns "held off by the pin power", or NULL if no pin holds the device. Free the result. */
char *mux_describe_hold(const MuxDevice *device);
/* Tells the user if a pin holds the device, so that it was not read. */
void mux_note_hold(const MuxDevice *device);

/* Begins the object of a result with "chip" and, unless it is negative, "address". */
void mux_json_begin_chip(GString *json, const MuxChip *chip, int address);
/* The same for a device, with its "name" and "path" too. */
void mux_json_begin_placed(GString *json, const MuxDevice *device);
/* A new document with such an object begun, and the adapter in it. Free the result. */
GString *mux_json_begin_device(const MuxCli *cli, const MuxDevice *device);

/* Prints `fields` (of MuxField), or with `json` adds them to it as the object "fields". */
void mux_fields_show(GString *json, MuxView view, const GPtrArray *fields);
/* Returns the fields that `patch` sets, in the order of `words`, then the other routes that it
 * bears on. Unref the result. */
GPtrArray *mux_fields_review(MuxView after, const MuxPatch *patch, const char *const *words);
/* Of const MuxField. Unref it. */
GPtrArray *mux_fields_list(const MuxField *fields, size_t count);
/* A control field or a status signal. */
const MuxField *mux_fields_find_any(const MuxChip *chip, const char *id, GError **error);
