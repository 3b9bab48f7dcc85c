/* The model of one device in the window: its known state, and its changes that are not written yet.
 * The model's owner fills it and carries out requests. Widgets read the model and make the
 * requests. Use it only on the main thread.
 *
 * Signals:
 *   "layout-changed"   the chip type, name, labels or wiring have changed; "changed" follows
 *   "changed"          anything else has changed, except the hint
 *   "hint-changed"     the hint has changed */
#pragma once

#include "bench/bench.h"
#include "model/neighbours.h"
#include "model/range-read.h"

#include <glib-object.h>

#define MUX_TYPE_DEVICE_MODEL (mux_device_model_get_type())
G_DECLARE_FINAL_TYPE(MuxDeviceModel, mux_device_model, MUX, DEVICE_MODEL, GObject)

typedef enum {
    /* the value comes from dragging a slider; all values of one drag form one undo step */
    MUX_EDIT_DRAG = 1 << 0,
} MuxEditFlags;

/* Whether both devices have the same description, name and labels, so that they can use the same
 * widgets. */
bool mux_devices_can_share_widgets(const MuxDevice *a, const MuxDevice *b);

/* Functions for the model's owner. Each setter copies or references its argument, and emits a
 * signal only if something has changed. */

/* A preset's name, and the settings that the preset has for one chip type. */
typedef struct {
    char *name;
    MuxPatch *patch;
} MuxNamedPatch;

/* The owner's functions, which carry out the requests from widgets. None may be NULL. */
typedef struct {
    void (*change)(MuxDeviceModel *model, const MuxPatch *patch, const char *title,
                   MuxEditFlags flags, void *data);
    void (*run_action)(MuxDeviceModel *model, const MuxAction *action, void *data);
    void (*read)(MuxDeviceModel *model, MuxReadFlags flags, void *data);
    void (*read_registers)(MuxDeviceModel *model, const MuxRangeRead *read, void *data);
    void (*place_field)(const MuxField *field, const MuxBit *bits, void *data);
    /* Appends a MuxNamedPatch to `presets` for each preset that has settings for the device's chip
     * type. */
    void (*list_presets)(MuxDeviceModel *model, GArray *presets, void *data);
    void (*show_note)(const char *note, void *data);
    void (*show_error)(const GError *error, void *data);
} MuxDeviceOwner;

/* Returns a model that is not editable and has no owner yet. Unref it. */
MuxDeviceModel *mux_device_model_new(MuxDevice *device);
/* Sets the functions that carry out the widgets' requests. `owner` and `data` must live as long as
 * the model's widgets. */
void mux_device_model_set_request_handler(MuxDeviceModel *model, const MuxDeviceOwner *owner,
                                          void *data);
/* Sets the device with its current state. The model also records which status bits have changed. */
void mux_device_model_set_device(MuxDeviceModel *model, MuxDevice *device);
/* Sets the changes that have not reached the chip. `pending` has those that are staged, previewed
 * or waiting for the bus. `failed` has those whose write has failed. Both must be for the device's
 * chip type, and either may be NULL. */
void mux_device_model_set_patches(MuxDeviceModel *model, const MuxPatch *pending,
                                  const MuxPatch *failed);
void mux_device_model_set_editable(MuxDeviceModel *model, bool editable);
/* Sets what the board connects to this chip. The model takes ownership of `neighbours`. */
void mux_device_model_set_wired_neighbours(MuxDeviceModel *model, MuxNeighbours *neighbours);
/* Sets whether the last write to the device has failed. That write may be from any program. If the
 * window shows an earlier moment, it is the last write before that moment. */
void mux_device_model_set_write_failed(MuxDeviceModel *model, bool failed);
/* Shows the earlier state `past`, read-only, instead of the present state. NULL returns to the
 * present. `when` names the moment, as in "at 12:01:07.412" or "at the end of boot.sr". */
void mux_device_model_show_past_state(MuxDeviceModel *model, MuxDevice *past, const char *when);
/* Sets the error message of the last poll. Pass NULL if that poll succeeded. */
void mux_device_model_set_problem(MuxDeviceModel *model, const char *problem);

/* Returns the device with its current state, even while the window shows an earlier moment. The
 * model owns it. */
MuxDevice *mux_device_model_get_device(MuxDeviceModel *model);
/* Returns the device as the window shows it. If the user has selected an earlier moment in the log,
 * the device has the state of that moment. The model owns it. */
MuxDevice *mux_device_model_get_shown_device(MuxDeviceModel *model);

/* Functions for widgets. Fields and indexes must belong to the shown device's chip type. */

/* A mark says how the value of a crosspoint, a field or a register is known. */
typedef enum {
    MUX_MARK_UNKNOWN,
    MUX_MARK_ASSUMED,
    MUX_MARK_SENT,
    MUX_MARK_READ,
    MUX_MARK_PENDING,     /* not sent yet: staged, previewed, or waiting for the bus */
    MUX_MARK_UNCOMMITTED, /* written to the chip, but not yet committed */
    MUX_MARK_FAILED,
} MuxMark;

/* Everything that decides how a crosspoint is drawn, in the matrix of a chip or of a board. */
typedef struct {
    MuxMark mark;
    bool made;
    bool off;   /* true if the crosspoint is on, but the signal does not reach the output */
    bool muted; /* true if the crosspoint is on, but selects no signal */
    /* true if this value is known in another way (read, sent or assumed) than most values on the
     * page, and so needs its own mark */
    bool exception;
    const MuxValue *gain; /* or NULL */
} MuxCrosspointAppearance;

/* The hint for the item under the pointer or the focus. Any member may be NULL. */
typedef struct {
    char *title, *help;
    MuxPatch *patch;       /* the change that a click would request */
    const MuxField *field; /* the field whose bits are highlighted */
} MuxHint;

/* Returns the mark's name, such as "read back". */
const char *mux_mark_get_name(MuxMark mark);
/* Returns the mark for a value that is known from `source`. */
MuxMark mux_mark_from_source(MuxSource source);
/* If the device is powered off or in reset because of a pin, returns a text such as "No power: pin
 * power is off". Otherwise it returns NULL. Free it. */
char *mux_device_describe_holding_pin(const MuxDevice *device);

bool mux_device_model_is_editable(MuxDeviceModel *model);
bool mux_device_model_get_write_failed(MuxDeviceModel *model);
/* Do not free the results of the next five functions. A result is valid until the model emits its
 * next signal. */
/* Returns words for the earlier moment that is shown, or NULL if the present is shown. */
const char *mux_device_model_describe_past_moment(MuxDeviceModel *model);
const char *mux_device_model_get_problem(MuxDeviceModel *model);
const MuxHint *mux_device_model_get_hint(MuxDeviceModel *model);
const MuxState *mux_device_model_get_state(MuxDeviceModel *model);
/* Returns the state that the chip will have after all pending changes are written. */
const MuxState *mux_device_model_get_expected_state(MuxDeviceModel *model);
/* Returns the state that the chip would have if the failed writes had succeeded. Returns NULL if no
 * write has failed, or if an earlier moment is shown. */
const MuxState *mux_device_model_get_state_of_failed_write(MuxDeviceModel *model);
/* Returns the source, such as read or assumed, that most fields have. The page's heading states it
 * once, and only fields with another source get their own mark. */
MuxSource mux_device_model_get_most_common_value_source(MuxDeviceModel *model);
bool mux_device_model_should_draw_source_icon(MuxDeviceModel *model, MuxMark mark);
/* Returns the time at which a status bit last changed, in µs since 1970. Returns 0 if it has never
 * changed, or if an earlier moment is shown. */
int64_t mux_device_model_get_change_time(MuxDeviceModel *model, MuxBit bit);

/* Returns the user's name for the field, or else the description's label. The model owns the
 * text. */
const char *mux_device_model_name_field(MuxDeviceModel *model, const MuxField *field);
const char *mux_device_model_name_input(MuxDeviceModel *model, const MuxInput *input);
const char *mux_device_model_name_value(MuxDeviceModel *model, const MuxValue *value);
/* The first function returns the name of the signal that the board connects to a chip input. The
 * second returns the names of the places that a route's output feeds. Both return NULL if nothing
 * is connected. */
const char *mux_device_model_get_wired_source(MuxDeviceModel *model, const MuxInput *input);
const char *mux_device_model_get_wired_targets(MuxDeviceModel *model, const MuxField *route);

/* Returns the field's pending value if it has one, and otherwise its value in force. Returns NULL
 * if that is unknown. */
const MuxValue *mux_device_model_get_value(MuxDeviceModel *model, const MuxField *field);
MuxMark mux_device_model_get_field_mark(MuxDeviceModel *model, const MuxField *field);
MuxMark mux_device_model_get_register_mark(MuxDeviceModel *model, size_t index);
/* Returns the crosspoint's mark. It is PENDING, UNCOMMITTED or FAILED only if that change turns
 * this crosspoint on or off. */
MuxMark mux_device_model_get_crosspoint_mark(MuxDeviceModel *model,
                                             const MuxCrosspoint *crosspoint);

/* Sets the hint that the window shows. The model copies `hint`. NULL clears the hint. */
void mux_device_model_set_hint(MuxDeviceModel *model, const MuxHint *hint);
/* Asks the model's owner to write `patch`. If the model is not editable, the owner refuses and
 * tells the user why. */
void mux_device_model_request_patch(MuxDeviceModel *model, const MuxPatch *patch, const char *title,
                                    MuxEditFlags flags);
/* Asks the owner to run one of the chip's actions. */
void mux_device_model_request_action(MuxDeviceModel *model, const MuxAction *action);
/* Asks the owner to read the device. */
void mux_device_model_request_read(MuxDeviceModel *model, MuxReadFlags flags);
/* Asks the owner to read a range of registers. */
void mux_device_model_request_register_read(MuxDeviceModel *model, const MuxRangeRead *read);
/* Asks the owner to save `bits` as the field's position. NULL forgets a saved position. */
void mux_device_model_request_save_placement(MuxDeviceModel *model, const MuxField *field,
                                             const MuxBit *bits);
/* Shows why the text that the user typed is not a value. */
void mux_device_model_show_input_error(MuxDeviceModel *model, const GError *error);
/* Shows a note that a typed value was adjusted, for example rounded. */
void mux_device_model_show_input_note(MuxDeviceModel *model, const char *note);

/* Returns the presets (a list of MuxNamedPatch) with which the device's registers can be compared.
 * Unref it. */
GArray *mux_device_model_list_presets(MuxDeviceModel *model);
