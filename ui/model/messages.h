/* The messages for the user. There are two kinds. A problem stays until it is dismissed or
 * replaced, and there is at most one. A notice disappears by itself. The string property "problem"
 * has the problem's text, or NULL. Each notice is emitted as the signal "notice" (const char
 * *text). */
#pragma once

#include "base/error.h"

#define MUX_TYPE_MESSAGES (mux_messages_get_type())
G_DECLARE_FINAL_TYPE(MuxMessages, mux_messages, MUX, MESSAGES, GObject)

/* The button that the message bar offers for a problem. */
typedef enum {
    MUX_REMEDY_NONE,
    MUX_REMEDY_SCAN,
    MUX_REMEDY_CHECK_WIRING,
    MUX_REMEDY_STRETCH,
    MUX_REMEDY_CONNECT,
    MUX_REMEDY_RESEND,
    MUX_REMEDY_USE_ADAPTER,
    MUX_REMEDY_RECORD,
    MUX_REMEDY_FILE_OPTIONS,
    MUX_REMEDY_BOARD_FILE,
} MuxRemedy;

typedef struct {
    char *text; /* NULL if there is no problem */
    bool is_error;
    MuxRemedy remedy;
    bool can_retry; /* true if the problem is a failed write, which the user can retry */
} MuxProblem;

/* Unref it. */
MuxMessages *mux_messages_new(void);
/* Returns the current problem. The result is valid until the problem changes. */
const MuxProblem *mux_messages_get_problem(MuxMessages *self);

/* Each of these functions shows a new problem, which replaces the current one. An error about a
 * cancelled operation is ignored. */
void mux_messages_report_error(MuxMessages *self, const GError *error);
void mux_messages_report_write_error(MuxMessages *self, const GError *error);
void mux_messages_fail(MuxMessages *self, MuxRemedy remedy, const char *format, ...)
    G_GNUC_PRINTF(3, 4);
void mux_messages_warn(MuxMessages *self, MuxRemedy remedy, const char *format, ...)
    G_GNUC_PRINTF(3, 4);
void mux_messages_dismiss(MuxMessages *self);
/* Dismisses the current problem, but only if its remedy is `remedy`. */
void mux_messages_dismiss_if_remedy_is(MuxMessages *self, MuxRemedy remedy);

/* Returns the latest notice, or NULL. The text is valid until the next notice. */
const char *mux_messages_get_notice(MuxMessages *self);
/* Emits "notice". */
void mux_messages_notify(MuxMessages *self, const char *format, ...) G_GNUC_PRINTF(2, 3);
