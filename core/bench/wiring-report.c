#include "bench/wiring-report.h"

#include <inttypes.h>
#include <sys/utsname.h>

#define VERDICT_WIDTH 8
#define TITLE_WIDTH 11

const char *mux_verdict_name(MuxVerdict verdict)
{
    static const char *const names[] = {
        [MUX_CHECK_PASSED] = "passed",
        [MUX_CHECK_WARNING] = "warning",
        [MUX_CHECK_FAILED] = "failed",
        [MUX_CHECK_SKIPPED] = "skipped",
    };
    return names[verdict];
}

static void append_check(GString *text, const MuxCheck *check, const char *detail)
{
    g_auto(GStrv) lines = g_strsplit(detail, "\n", -1);
    for (size_t i = 0; lines[i]; i++)
        g_string_append_printf(text, "%-*s %-*s %s\n", VERDICT_WIDTH,
                               i ? "" : mux_verdict_name(check->verdict), TITLE_WIDTH,
                               i ? "" : check->title, lines[i]);
}

char *mux_checks_format(const GPtrArray *checks)
{
    GString *text = g_string_new(NULL);
    for (size_t i = 0; i < checks->len; i++) {
        const MuxCheck *check = checks->pdata[i];
        append_check(text, check, check->detail ? check->detail : "");
    }
    return g_string_free(text, FALSE);
}

/* Replaces `word` in `text`, where it is not a part of a longer word or number. */
static void replace_word(GString *text, const char *word, const char *replacement)
{
    g_autofree char *escaped = g_regex_escape_string(word, -1);
    g_autofree char *pattern = g_strdup_printf("(?<![[:alnum:]])%s(?![[:alnum:]])", escaped);
    g_autoptr(GRegex) regex = g_regex_new(pattern, G_REGEX_RAW, G_REGEX_MATCH_DEFAULT, NULL);
    g_autofree char *replaced = regex
                                    ? g_regex_replace_literal(regex, text->str, -1, 0, replacement,
                                                              G_REGEX_MATCH_DEFAULT, NULL)
                                    : NULL;
    g_string_assign(text, replaced ? replaced : replacement);
}

/* Hides the serial number in an id such as "ftdi:FT4X2B/B". Messages about an adapter contain that
 * id. */
static void hide_serial_number(GString *text, const char *id)
{
    const char *colon = strchr(id, ':');
    if (!colon || g_str_has_prefix(colon, ":usb-"))
        return;
    g_autofree char *serial = g_strndup(colon + 1, strcspn(colon + 1, "/"));
    if (*serial)
        replace_word(text, serial, "SERIAL");
}

static void append_check_without_private_data(GString *report, const MuxCheck *check,
                                              const char *adapter, const GPtrArray *adapters)
{
    g_autoptr(GString) detail = g_string_new(check->detail);
    if (strlen(g_get_home_dir()) > 1)
        replace_word(detail, g_get_home_dir(), "~");
    hide_serial_number(detail, adapter);
    for (size_t i = 0; i < adapters->len; i++) {
        const MuxAdapter *listed = adapters->pdata[i];
        hide_serial_number(detail, listed->id);
    }
    append_check(report, check, detail->str);
}

static void append_versions(GString *report, const MuxTransport *transport)
{
    g_autofree char *system = g_get_os_info(G_OS_INFO_KEY_PRETTY_NAME);
    g_string_append_printf(report, "muxbench " MUX_VERSION "\n%s\n",
                           system ? system : "An unknown system");
    struct utsname kernel;
    if (uname(&kernel) == 0)
        g_string_append_printf(report, "%s %s on %s\n", kernel.sysname, kernel.release,
                               kernel.machine);
    g_autofree char *libraries = transport->describe_libraries();
    g_string_append_printf(report, "GLib %u.%u.%u, %s\n", glib_major_version, glib_minor_version,
                           glib_micro_version, libraries);
}

static void append_measured_values(GString *report, const MuxCheck *check)
{
    for (size_t i = 0; i < check->n_figures; i++)
        g_string_append_printf(report, "%s.%s = %" PRId64 "\n", check->id, check->figures[i].key,
                               check->figures[i].value);
}

char *mux_checks_format_report(const GPtrArray *checks, const MuxTransport *transport,
                               const char *adapter)
{
    GString *report = g_string_new("# Versions\n");
    append_versions(report, transport);
    g_string_append(report, "\n# Checks\n");
    g_autoptr(GPtrArray) adapters = transport->list();
    g_autoptr(GString) figures = g_string_new(NULL);
    for (size_t i = 0; i < checks->len; i++) {
        append_check_without_private_data(report, checks->pdata[i], adapter, adapters);
        append_measured_values(figures, checks->pdata[i]);
    }
    if (figures->len)
        g_string_append_printf(report, "\n# Measured\n%s", figures->str);
    return g_string_free(report, FALSE);
}
