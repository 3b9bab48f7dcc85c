/* The board as the window shows it: what each output carries, worked out from the shown devices and
 * their pending changes. Use it on the main thread only. It emits "changed" when any getter's
 * result changes. The results are valid until then. */
#pragma once

#include "board/search.h"
#include "board/trace.h"
#include "model/shown-devices.h"

#define MUX_TYPE_BOARD_MODEL (mux_board_model_get_type())
G_DECLARE_FINAL_TYPE(MuxBoardModel, mux_board_model, MUX, BOARD_MODEL, GObject)

/* The arguments must outlive it. Unref it. */
MuxBoardModel *mux_board_model_new(MuxShownDevices *devices, MuxEditor *editor,
                                   MuxMessages *messages);

/* Never NULL: it is an empty board while there is none to show. */
MuxBoard *mux_board_model_get_board(MuxBoardModel *self);
/* The board's devices as they are shown: see mux_board_copy_devices_with_states. */
GPtrArray *mux_board_model_get_shown_devices(MuxBoardModel *self);
/* If an earlier moment is shown, returns words for it, such as "at 12:01:07.412". They complete the
 * sentence "As it was ...". Returns NULL for the present. */
const char *mux_board_model_describe_past_moment(MuxBoardModel *self);
bool mux_board_model_is_editable(MuxBoardModel *self);
/* Returns how most outputs are known, such as read or assumed. The page's heading states that once,
 * and only the outputs that differ get their own mark. */
MuxSource mux_board_model_get_most_common_value_source(MuxBoardModel *self);

/* `output` is an index in the board's outputs. */

const MuxOutputSignals *mux_board_model_get_signals_at_output(MuxBoardModel *self, size_t output);
/* A NULL `input` is the crosspoint for "none". */
MuxCrosspointAppearance mux_board_model_get_crosspoint_appearance(MuxBoardModel *self,
                                                                  size_t output,
                                                                  const MuxBoardInput *input);
/* Returns extra text about the output, for facts that its crosspoints cannot show; or "". Free
 * it. */
char *mux_board_model_describe_output(MuxBoardModel *self, size_t output);

/* Returns what `route` would do once all that is pending has arrived, even if that disturbs other
 * outputs. Free it. */
MuxRoutePlan *mux_board_model_plan(MuxBoardModel *self, MuxBoardRoute route, GError **error);
/* Predicts the signals on `output` after all pending changes are written. If `plan` is not NULL,
 * the prediction includes that plan too. Free it. */
MuxOutputSignals *mux_board_model_predict_output(MuxBoardModel *self, const MuxRoutePlan *plan,
                                                 const MuxBoardOutput *output);
/* Sends or stages `texts` ("OUTPUT=INPUT", ending with NULL) as one step. Unless `may_disturb`,
 * routes that change another output are refused. The user gets any refusal. */
void mux_board_model_send_or_stage_routes(MuxBoardModel *self, const char *const *texts,
                                          bool may_disturb);
