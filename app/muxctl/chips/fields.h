/* A field's value, as a line and as JSON, the same from every command. */
#pragma once

#include "../cli.h"

/* What stands in place of a value that a control field lacks. */
#define MUX_WORD_UNKNOWN "unknown"
#define MUX_WORD_PROHIBITED "prohibited"
/* The remark on a field whose optional registers are not in use. */
#define MUX_REMARK_LEFT_ALONE "; left alone"

typedef struct {
    const MuxChip *chip;
    const MuxState *state;
    bool typed_in; /* the bytes came from the user, so they have no source */
} MuxView;

/* A value's id, one of the words above, or the number of an unlisted status code. Free it. */
char *mux_field_format_value(const MuxState *state, const MuxField *field);
/* Prints "FIELD=VALUE # LABEL: VALUE; ...", and `extra` unless it is NULL. */
void mux_field_print(MuxView view, const MuxField *field, const char *extra);

/* Begins the object of a result with "chip" and, unless it is negative, "address". */
void mux_json_begin_chip(JsonBuilder *builder, const MuxChip *chip, int address);
/* A new builder with such an object begun, and the adapter in it. Unref it. */
JsonBuilder *mux_json_begin_device(const MuxCli *cli, const MuxDevice *device);

/* Prints `fields` (of MuxField), or with a `builder` adds them to it as the object "fields". */
void mux_fields_show(JsonBuilder *builder, MuxView view, const GPtrArray *fields);
/* Of const MuxField. Unref it. */
GPtrArray *mux_fields_list(const MuxField *fields, size_t count);
/* A control field or a status signal. */
const MuxField *mux_fields_find_any(const MuxChip *chip, const char *id, GError **error);
