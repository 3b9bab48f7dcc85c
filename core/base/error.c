#include "base/error.h"

G_DEFINE_QUARK(mux_error, mux_error)

bool mux_fail(GError **error, MuxError code, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    g_propagate_error(error, g_error_new_valist(MUX_ERROR, (int)code, format, args));
    va_end(args);
    return false;
}
