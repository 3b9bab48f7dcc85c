#include "model/messages.h"

#include "model/properties.h"

struct _MuxMessages {
    GObject parent;
    MuxProblem problem;
    char *notice;
};

G_DEFINE_FINAL_TYPE(MuxMessages, mux_messages, G_TYPE_OBJECT)

/* Replaces the current problem. It makes its own copy of `problem.text`. */
static void set_problem(MuxMessages *self, MuxProblem problem)
{
    g_return_if_fail(MUX_IS_MESSAGES(self));
    g_autofree char *old = self->problem.text;
    self->problem = problem;
    self->problem.text = problem.text ? g_utf8_make_valid(problem.text, -1) : NULL;
    if (old || problem.text)
        g_object_notify(G_OBJECT(self), "problem");
}

static MuxRemedy choose_remedy(const GError *error)
{
    if (error->domain != MUX_ERROR)
        return MUX_REMEDY_NONE;
    switch (error->code) {
    case MUX_ERROR_SILENT:
        return MUX_REMEDY_SCAN;
    case MUX_ERROR_WIRING:
        return MUX_REMEDY_CHECK_WIRING;
    case MUX_ERROR_STRETCH:
        return MUX_REMEDY_STRETCH;
    case MUX_ERROR_NO_ADAPTER:
    case MUX_ERROR_ADAPTER:
    case MUX_ERROR_GONE:
        return MUX_REMEDY_CONNECT;
    default:
        return MUX_REMEDY_NONE;
    }
}

static void report_error(MuxMessages *self, const GError *error, bool is_write)
{
    g_return_if_fail(error);
    const MuxRemedy remedy = choose_remedy(error);
    const bool can_retry = is_write && remedy != MUX_REMEDY_CONNECT &&
                           !g_error_matches(error, MUX_ERROR, MUX_ERROR_INPUT);
    if (!g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
        set_problem(self, (MuxProblem){ .text = error->message,
                                        .is_error = true,
                                        .remedy = remedy,
                                        .can_retry = can_retry });
}

void mux_messages_report_error(MuxMessages *self, const GError *error)
{
    report_error(self, error, false);
}

void mux_messages_report_write_error(MuxMessages *self, const GError *error)
{
    report_error(self, error, true);
}

void mux_messages_fail(MuxMessages *self, MuxRemedy remedy, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    g_autofree char *text = g_strdup_vprintf(format, args);
    va_end(args);
    set_problem(self, (MuxProblem){ .text = text, .is_error = true, .remedy = remedy });
}

void mux_messages_warn(MuxMessages *self, MuxRemedy remedy, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    g_autofree char *text = g_strdup_vprintf(format, args);
    va_end(args);
    set_problem(self, (MuxProblem){ .text = text, .is_error = false, .remedy = remedy });
}

void mux_messages_dismiss(MuxMessages *self)
{
    set_problem(self, (MuxProblem){ NULL });
}

void mux_messages_dismiss_if_remedy_is(MuxMessages *self, MuxRemedy remedy)
{
    g_return_if_fail(MUX_IS_MESSAGES(self));
    if (self->problem.remedy == remedy)
        mux_messages_dismiss(self);
}

void mux_messages_notify(MuxMessages *self, const char *format, ...)
{
    g_return_if_fail(MUX_IS_MESSAGES(self));
    va_list args;
    va_start(args, format);
    g_autofree char *text = g_strdup_vprintf(format, args);
    va_end(args);
    g_free(self->notice);
    self->notice = g_utf8_make_valid(text, -1);
    g_signal_emit_by_name(self, "notice", self->notice);
}

const char *mux_messages_get_notice(MuxMessages *self)
{
    g_return_val_if_fail(MUX_IS_MESSAGES(self), NULL);
    return self->notice;
}

const MuxProblem *mux_messages_get_problem(MuxMessages *self)
{
    g_return_val_if_fail(MUX_IS_MESSAGES(self), NULL);
    return &self->problem;
}

static void finalize(GObject *object)
{
    g_free(MUX_MESSAGES(object)->problem.text);
    g_free(MUX_MESSAGES(object)->notice);
    G_OBJECT_CLASS(mux_messages_parent_class)->finalize(object);
}

static void mux_messages_class_init(MuxMessagesClass *class)
{
    static const MuxProperty properties[] = {
        { .name = "problem", .type = G_TYPE_STRING, .offset = offsetof(MuxMessages, problem.text) },
        { NULL },
    };
    G_OBJECT_CLASS(class)->finalize = finalize;
    mux_properties_install(G_OBJECT_CLASS(class), properties);
    mux_signal_add(G_OBJECT_CLASS(class), "notice", G_TYPE_STRING);
}

static void mux_messages_init(MuxMessages *self)
{
}

MuxMessages *mux_messages_new(void)
{
    return g_object_new(MUX_TYPE_MESSAGES, NULL);
}
