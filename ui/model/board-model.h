/* The model of the board's page. It works out which signal each output carries, from the shown
 * devices and their pending changes. It emits "changed" when the result of any getter changes; the
 * results are valid until then. Use it only on the main thread. */
#pragma once

#include "board/search.h"
#include "board/trace.h"
#include "model/shown-devices.h"

#define MUX_TYPE_BOARD_MODEL (mux_board_model_get_type())
G_DECLARE_FINAL_TYPE(MuxBoardModel, mux_board_model, MUX, BOARD_MODEL, GObject)

/* Creates the model. The arguments must live as long as the model. Unref it. */
MuxBoardModel *mux_board_model_new(MuxShownDevices *devices, MuxEditor *editor,
                                   MuxMessages *messages);

/* Returns the board that is shown. It never returns NULL; if there is no board, the result is an
 * empty board. */
MuxBoard *mux_board_model_get_board(MuxBoardModel *self);
/* Returns the board's devices with their shown states, in the form of
 * mux_board_copy_devices_with_states. */
GPtrArray *mux_board_model_get_shown_devices(MuxBoardModel *self);
/* If an earlier moment is shown, returns words for it, such as "at 12:01:07.412". They complete the
 * sentence "As it was ...". Returns NULL for the present. */
const char *mux_board_model_describe_past_moment(MuxBoardModel *self);
bool mux_board_model_is_editable(MuxBoardModel *self);
/* Returns the source, such as read or assumed, that most outputs have. The page's heading states it
 * once, and only outputs with another source get their own mark. */
MuxSource mux_board_model_get_most_common_value_source(MuxBoardModel *self);

/* In the functions below, `output` is an index into the board's outputs. */

const MuxOutputSignals *mux_board_model_get_signals_at_output(MuxBoardModel *self, size_t output);
/* Returns how to draw the crosspoint of `output` and `input`. Pass NULL as `input` for the column
 * "None". */
MuxCrosspointAppearance mux_board_model_get_crosspoint_appearance(MuxBoardModel *self,
                                                                  size_t output,
                                                                  const MuxBoardInput *input);
/* Returns a note about the output that its crosspoints cannot show, or "". Free it. */
char *mux_board_model_describe_output(MuxBoardModel *self, size_t output);

/* Returns the plan for `route`, starting from the state after all pending changes. The plan may
 * disturb other outputs. Free it. */
MuxRoutePlan *mux_board_model_plan(MuxBoardModel *self, MuxBoardRoute route, GError **error);
/* Predicts the signals on `output` after all pending changes are written. If `plan` is not NULL,
 * the prediction includes that plan too. Free it. */
MuxOutputSignals *mux_board_model_predict_output(MuxBoardModel *self, const MuxRoutePlan *plan,
                                                 const MuxBoardOutput *output);
/* Sends or stages the routes in `texts`, as one undo step. Each text is "OUTPUT=INPUT", and the
 * list ends with NULL. Routes that would change another output are refused, unless `may_disturb` is
 * set. A refusal is shown to the user. */
void mux_board_model_send_or_stage_routes(MuxBoardModel *self, const char *const *texts,
                                          bool may_disturb);
