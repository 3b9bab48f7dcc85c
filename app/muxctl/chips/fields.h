/* Prints a field's value as a line or as JSON, in the same way for every command. */
#pragma once

#include "../cli.h"

/* `muxctl get` prints this after a field that is in an optional register, as long as muxbench has
 * not written the optional registers. */
#define MUX_REMARK_LEFT_ALONE "; left alone"

typedef struct {
    const MuxChip *chip;
    const MuxState *state;
    bool typed_in; /* the user typed the bytes, so they were neither sent nor read */
} MuxView;

/* Prints one line of the form "FIELD=VALUE # LABEL: VALUE; ...". It appends `extra`, unless that is
 * NULL. */
void mux_field_print(MuxView view, const MuxField *field, const char *extra);

/* If the device is powered off or in reset because of a pin, returns a text that says so, such as
 * "held off by the pin power". Otherwise it returns NULL. Free the result. */
char *mux_describe_pin_that_disables_device(const MuxDevice *device);
/* Tells the user that the device was not read, if it is powered off or in reset because of a
 * pin. */
void mux_tell_if_held_by_pin(const MuxDevice *device);

/* Begins a JSON result with the keys "chip" and "address". A negative `address` is left out. */
void mux_json_begin_chip(GString *json, const MuxChip *chip, int address);
/* Begins a JSON result with the keys "chip", "address", "name" and "path" of the device. */
void mux_json_begin_device_identity(GString *json, const MuxDevice *device);
/* Returns a new JSON document with an open object for the device and its adapter. Free the
 * result. */
GString *mux_json_begin_device(const MuxCli *cli, const MuxDevice *device);

/* Prints `fields` (a list of MuxField). If `json` is not NULL, adds them to `json` as "fields"
 * instead. */
void mux_fields_show(GString *json, MuxView view, const GPtrArray *fields);
/* Returns the fields to print after a change. First come the fields that `patch` sets, in the order
 * of the user's `words`. Then come the other routes whose output the patch affects. Unref the
 * result. */
GPtrArray *mux_fields_list_affected(MuxView after, const MuxPatch *patch, const char *const *words);
/* Returns a list of const MuxField. Unref the result. */
GPtrArray *mux_fields_to_ptr_array(const MuxField *fields, size_t count);
/* Finds a control field or a status field by its id. */
const MuxField *mux_fields_find_control_or_status(const MuxChip *chip, const char *id,
                                                  GError **error);
