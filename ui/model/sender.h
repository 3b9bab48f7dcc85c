/* Sends the user's writes to the bench, in order. It also keeps the undo history, which includes
 * the changes from other programs.
 *
 * The property "script" is the name of the script or sequence that is running, or NULL. It is also
 * notified at each step of a sequence.
 *
 * Signals:
 *   "changed"                        the queued writes, failed writes or history have changed
 *   "returned" (GPtrArray *changes)  these staged changes were not sent, and must be staged again
 */
#pragma once

#include "formats/scripts/steps.h"
#include "model/connection.h"
#include "model/history.h"

#define MUX_TYPE_SENDER (mux_sender_get_type())
G_DECLARE_FINAL_TYPE(MuxSender, mux_sender, MUX, SENDER, GObject)

typedef struct {
    const GPtrArray *changes; /* of MuxChange */
    const char *title;
    /* the field whose slider is being dragged, or NULL; a newer value for it replaces one that is
     * still queued */
    const MuxField *dragged;
    /* the user has agreed that these devices replace different chips at the same paths */
    bool may_replace;
    bool was_staged;
    bool is_click; /* true if the edit is a single click, whose rows need no title in the log */
    /* Routes through the board, each as "OUTPUT=INPUT", ending with NULL; or NULL. If they are
     * given, the bench works out the writes itself. `changes` is then used only to draw the
     * crosspoints as pending or failed. */
    const char *const *routes;
    bool may_disturb; /* true if the user has agreed that these routes change other outputs */
} MuxEdit;

/* Unref it. */
MuxSender *mux_sender_new(MuxConnection *connection);

/* Each of these functions copies its arguments, unless it says otherwise. If one write fails, the
 * writes queued after it are not sent. */

void mux_sender_send_edit(MuxSender *self, const MuxEdit *edit);
void mux_sender_undo_or_redo(MuxSender *self, MuxDirection direction);
void mux_sender_reset_device(MuxSender *self, MuxDevice *device);
void mux_sender_resend_all_settings(MuxSender *self);
void mux_sender_run_action(MuxSender *self, MuxDevice *device, const char *action);
/* Sends a raw transaction that the user has typed as `line`. It is not checked against any chip's
 * rules. */
void mux_sender_send_line(MuxSender *self, const char *line);
/* Sends a transaction from the log again. It is refused if it would now put a chip into a
 * prohibited state. */
void mux_sender_repeat_logged_txn(MuxSender *self, const MuxTxn *txn, const MuxSegment *via);
/* Runs a script, and takes ownership of it. The script is refused if it would put a chip into a
 * prohibited state. `via` may be NULL. */
void mux_sender_run_script(MuxSender *self, MuxScript *script, const MuxSegment *via);
/* See mux_bench_set_pins. */
void mux_sender_set_pins(MuxSender *self, GStrv settings);
/* Runs the open board's sequence `name`. Call mux_sender_stop_script to stop it. */
void mux_sender_run_sequence(MuxSender *self, const char *name);
/* Returns the name of the sequence that is running, or NULL. If `step` is not NULL, it is set to
 * the index of the current step, or to -1 before the first step. */
const char *mux_sender_get_sequence(MuxSender *self, int *step);
/* See mux_bench_mark_all_power_cycled. */
void mux_sender_mark_board_power_cycled(MuxSender *self);
/* Sends the last failed write again, and all writes that were queued behind it. Staged changes are
 * not sent again, because the signal "returned" has given them back to the editor. */
void mux_sender_retry_failed_write(MuxSender *self);
/* Whether the last failed write came from staged edits. */
bool mux_sender_was_failed_write_staged(MuxSender *self);
void mux_sender_stop_script(MuxSender *self);

/* Merges all changes that are queued for the bus into `changes`. */
void mux_sender_collect_queued_changes(MuxSender *self, GPtrArray *changes);
/* Returns the changes (a list of MuxChange) whose writes failed, or may have failed. The sender
 * owns the result of this function and of the next. */
const GPtrArray *mux_sender_get_failed_changes(MuxSender *self);
MuxHistory *mux_sender_get_history(MuxSender *self);
