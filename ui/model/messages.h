/* The messages for the user. There is at most one problem, which stays until it is dismissed or
 * replaced. Notices disappear by themselves. Property "problem" (string): like an error's message,
 * or NULL. Signal "notice" (const char *text). */
#pragma once

#include "base/error.h"

#define MUX_TYPE_MESSAGES (mux_messages_get_type())
G_DECLARE_FINAL_TYPE(MuxMessages, mux_messages, MUX, MESSAGES, GObject)

/* What the user can do about a problem. */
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
    bool can_retry; /* the problem is a failed write */
} MuxProblem;

/* Unref it. */
MuxMessages *mux_messages_new(void);
/* It is valid until the problem changes. */
const MuxProblem *mux_messages_get_problem(MuxMessages *self);

/* Each of these replaces the problem. A cancelled operation is not reported. */
void mux_messages_report_error(MuxMessages *self, const GError *error);
void mux_messages_report_write_error(MuxMessages *self, const GError *error);
void mux_messages_fail(MuxMessages *self, MuxRemedy remedy, const char *format, ...)
    G_GNUC_PRINTF(3, 4);
void mux_messages_warn(MuxMessages *self, MuxRemedy remedy, const char *format, ...)
    G_GNUC_PRINTF(3, 4);
void mux_messages_dismiss(MuxMessages *self);
/* Dismisses the problem only if it has this remedy. */
void mux_messages_dismiss_if_remedy_is(MuxMessages *self, MuxRemedy remedy);

/* The latest notice, or NULL. It is valid until the next. */
const char *mux_messages_get_notice(MuxMessages *self);
/* Emits "notice". */
void mux_messages_notify(MuxMessages *self, const char *format, ...) G_GNUC_PRINTF(2, 3);
