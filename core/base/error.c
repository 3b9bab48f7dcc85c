#include "base/error.h"

G_DEFINE_QUARK(mux_error, mux_error)

static const char *const names[] = {
    [MUX_ERROR_INPUT] = "input",     [MUX_ERROR_EXISTS] = "exists",
    [MUX_ERROR_WRITE] = "write",     [MUX_ERROR_NO_ADAPTER] = "no-adapter",
    [MUX_ERROR_ADAPTER] = "adapter", [MUX_ERROR_GONE] = "gone",
    [MUX_ERROR_WIRING] = "wiring",   [MUX_ERROR_SILENT] = "silent",
    [MUX_ERROR_REFUSED] = "refused", [MUX_ERROR_MISMATCH] = "mismatch",
    [MUX_ERROR_STRETCH] = "stretch", [MUX_ERROR_STALE] = "stale",
};

bool mux_fail(GError **error, MuxError code, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    g_autofree char *text = g_strdup_vprintf(format, args);
    va_end(args);
    /* Make the message valid UTF-8. It may contain a file name with any bytes, or a quotation that
     * was cut in the middle of a character. */
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    g_set_error_literal(error, MUX_ERROR, (int)code, valid);
    return false;
}

const char *mux_error_get_name(const GError *error)
{
    g_return_val_if_fail(error, NULL);
    if (error->domain == MUX_ERROR && (size_t)error->code < G_N_ELEMENTS(names))
        return names[error->code];
    return g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED) ? "interrupted" : "failed";
}

GError *mux_error_new_from_name(const char *name, const char *message)
{
    g_return_val_if_fail(name && message, NULL);
    for (size_t code = 0; code < G_N_ELEMENTS(names); code++)
        if (g_str_equal(name, names[code]))
            return g_error_new_literal(MUX_ERROR, (int)code, message);
    return g_error_new_literal(
        G_IO_ERROR, g_str_equal(name, "interrupted") ? G_IO_ERROR_CANCELLED : G_IO_ERROR_FAILED,
        message);
}
