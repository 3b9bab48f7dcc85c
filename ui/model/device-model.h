/* One device as the window shows it: its known state, and the changes that are on their way. The
 * owner fills the model and carries out its requests. Widgets read the model and make the requests.
 * Use it on the main thread only.
 *
 * Signals:
 *   "layout-changed"   the chip type, the name, the labels or the wiring; "changed" follows
 *   "changed"          anything else that a getter returns, except the hint
 *   "hint-changed"
 */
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

/* Functions for the owner. Each setter copies or references its argument, and emits a signal only
 * if something changed. */

/* A preset's name, and what the preset sets in one chip type. */
typedef struct {
    char *name;
    MuxPatch *patch;
} MuxNamedPatch;

/* The functions that carry out the widgets' requests. All of them are required. */
typedef struct {
    void (*change)(MuxDeviceModel *model, const MuxPatch *patch, const char *title,
                   MuxEditFlags flags, void *data);
    void (*run_action)(MuxDeviceModel *model, const MuxAction *action, void *data);
    void (*read)(MuxDeviceModel *model, MuxReadFlags flags, void *data);
    void (*read_registers)(MuxDeviceModel *model, const MuxRangeRead *read, void *data);
    void (*place_field)(const MuxField *field, const MuxBit *bits, void *data);
    /* Appends a MuxNamedPatch to `presets` for each preset that fits the device. */
    void (*list_presets)(MuxDeviceModel *model, GArray *presets, void *data);
    void (*show_note)(const char *note, void *data);
    void (*show_error)(const GError *error, void *data);
} MuxDeviceOwner;

/* Returns a model that is not editable and has no owner yet. Unref it. */
MuxDeviceModel *mux_device_model_new(MuxDevice *device);
/* Sets who carries out the requests. `owner` and `data` must outlive the model's widgets. */
void mux_device_model_set_request_handler(MuxDeviceModel *model, const MuxDeviceOwner *owner,
                                          void *data);
/* Sets the device as it is now. This also notes which status bits changed. */
void mux_device_model_set_device(MuxDeviceModel *model, MuxDevice *device);
/* Sets the changes that are on their way. `pending` is staged, previewed or waiting for the bus.
 * `failed` was requested, but is not known to have arrived. Both are for the device's chip type,
 * and either may be NULL. */
void mux_device_model_set_patches(MuxDeviceModel *model, const MuxPatch *pending,
                                  const MuxPatch *failed);
void mux_device_model_set_editable(MuxDeviceModel *model, bool editable);
/* The model takes over `neighbours`. */
void mux_device_model_set_wired_neighbours(MuxDeviceModel *model, MuxNeighbours *neighbours);
/* Sets whether the latest write to the device failed, by any program and up to the shown moment. */
void mux_device_model_set_write_failed(MuxDeviceModel *model, bool failed);
/* Shows the earlier state `past`, read-only, instead of the present state. NULL returns to the
 * present. `when` names the moment, as in "at 12:01:07.412" or "at the end of boot.sr". */
void mux_device_model_show_past_state(MuxDeviceModel *model, MuxDevice *past, const char *when);
/* Why the last poll failed, as an error's message; NULL if it did not. */
void mux_device_model_set_problem(MuxDeviceModel *model, const char *problem);

/* The device as it is now, even while the past is shown. The model owns it. */
MuxDevice *mux_device_model_get_device(MuxDeviceModel *model);
/* Returns the past device if a past moment is shown, or else the present device. The model owns
 * it. */
MuxDevice *mux_device_model_get_shown_device(MuxDeviceModel *model);

/* Functions for widgets. Fields and indexes must belong to the shown device's chip type. */

/* How a crosspoint, a field or a register is known. */
typedef enum {
    MUX_MARK_UNKNOWN,
    MUX_MARK_ASSUMED,
    MUX_MARK_SENT,
    MUX_MARK_READ,
    MUX_MARK_PENDING,     /* staged in the window, previewed or waiting for the bus */
    MUX_MARK_UNCOMMITTED, /* written to the chip, which waits for a commit */
    MUX_MARK_FAILED,
} MuxMark;

/* All that a crosspoint shows, of a chip or of a board. */
typedef struct {
    MuxMark mark;
    bool made;
    bool off;             /* the route is made, but the signal does not reach the output */
    bool muted;           /* the route is made, and selects no signal */
    bool exception;       /* the value's source differs from the source in the page's heading */
    const MuxValue *gain; /* or NULL */
} MuxCrosspointAppearance;

/* What the pointer or the focus is on. Any member may be NULL. */
typedef struct {
    char *title, *help;
    MuxPatch *patch;       /* the change that a click would request */
    const MuxField *field; /* the field whose bits are highlighted */
} MuxHint;

/* Returns the mark's name, such as "read back". */
const char *mux_mark_get_name(MuxMark mark);
/* The mark of what is known from that source. */
MuxMark mux_mark_from_source(MuxSource source);
/* Returns "No power: pin power is off" for a device that a pin keeps off or in reset, or else NULL.
 * Free it. */
char *mux_device_describe_holding_pin(const MuxDevice *device);

bool mux_device_model_is_editable(MuxDeviceModel *model);
bool mux_device_model_get_write_failed(MuxDeviceModel *model);
/* The model owns the results of the next five functions. A result is valid until the model emits
 * its next signal. */
/* NULL if the present is shown */
const char *mux_device_model_describe_past_moment(MuxDeviceModel *model);
const char *mux_device_model_get_problem(MuxDeviceModel *model);
const MuxHint *mux_device_model_get_hint(MuxDeviceModel *model);
const MuxState *mux_device_model_get_state(MuxDeviceModel *model);
/* The state once all that is pending has arrived. */
const MuxState *mux_device_model_get_expected_state(MuxDeviceModel *model);
/* The state that the failed changes would have given; NULL if there are none, or in the past. */
const MuxState *mux_device_model_get_state_of_failed_write(MuxDeviceModel *model);
/* Returns how most fields are known, such as read or assumed. The page's heading states that once,
 * and only the fields that differ get their own mark. */
MuxSource mux_device_model_get_most_common_value_source(MuxDeviceModel *model);
bool mux_device_model_should_draw_source_icon(MuxDeviceModel *model, MuxMark mark);
/* When a status bit last changed, in µs since 1970; 0 if it never did, or the past is shown. */
int64_t mux_device_model_get_change_time(MuxDeviceModel *model, MuxBit bit);

/* Returns the user's name for the field, or else the description's label. The model owns the
 * text. */
const char *mux_device_model_name_field(MuxDeviceModel *model, const MuxField *field);
const char *mux_device_model_name_input(MuxDeviceModel *model, const MuxInput *input);
const char *mux_device_model_name_value(MuxDeviceModel *model, const MuxValue *value);
/* These return the name of the signal that the board connects to an input, and the names of the
 * places that a route's output feeds. They return NULL if nothing is connected. */
const char *mux_device_model_get_wired_source(MuxDeviceModel *model, const MuxInput *input);
const char *mux_device_model_get_wired_targets(MuxDeviceModel *model, const MuxField *route);

/* The value that is pending, or else the one in force; NULL if that is not known. */
const MuxValue *mux_device_model_get_value(MuxDeviceModel *model, const MuxField *field);
MuxMark mux_device_model_get_field_mark(MuxDeviceModel *model, const MuxField *field);
MuxMark mux_device_model_get_register_mark(MuxDeviceModel *model, size_t index);
/* Returns the crosspoint's mark. PENDING, UNCOMMITTED and FAILED are for a change that makes or
 * breaks this crosspoint. */
MuxMark mux_device_model_get_crosspoint_mark(MuxDeviceModel *model,
                                             const MuxCrosspoint *crosspoint);

/* Copies `hint`. NULL clears it. */
void mux_device_model_set_hint(MuxDeviceModel *model, const MuxHint *hint);
/* Asks the owner for a change. If the model is not editable, the owner refuses and says why. */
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
/* Shows a note about a value that was not taken exactly as the user typed it. */
void mux_device_model_show_input_note(MuxDeviceModel *model, const char *note);

/* Returns the presets that the registers can be compared with, as MuxNamedPatch. Unref it. */
GArray *mux_device_model_list_presets(MuxDeviceModel *model);
