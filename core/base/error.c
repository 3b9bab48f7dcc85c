#include "base/error.h"

G_DEFINE_QUARK(mux_error, mux_error)

bool mux_fail(GError **error, MuxError code, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    g_autofree char *text = g_strdup_vprintf(format, args);
    va_end(args);
    /* A file's name may be any bytes, and a quotation cut short may end within a character. */
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    g_set_error_literal(error, MUX_ERROR, (int)code, valid);
    return false;
}
