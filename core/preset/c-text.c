#include "preset/c-text.h"

void mux_c_append_template(GString *out, const char *template, const char *prefix)
{
    g_autofree char *capitals = g_ascii_strup(prefix, -1);
    for (const char *at = template; *at; at++) {
        if (*at == '$' || *at == '@')
            g_string_append(out, *at == '$' ? prefix : capitals);
        else
            g_string_append_c(out, *at);
    }
}

/* Appends `line` as the text of a C comment. It inserts a space wherever two characters would end
 * the comment, start another one, or form a trigraph. */
static void append_comment_text(GString *out, const char *line)
{
    for (const char *at = line; *at; at++) {
        g_string_append_c(out, *at);
        if (g_str_has_prefix(at, "*/") || g_str_has_prefix(at, "/*") || g_str_has_prefix(at, "??"))
            g_string_append_c(out, ' ');
    }
}

void mux_c_append_comment(GString *out, const char *line)
{
    append_comment_text(g_string_append(out, "/* "), line);
    g_string_append(out, " */");
}

char *mux_c_make_header(GStrv preface, const char *last_line, const char *prefix, const char *body)
{
    GString *out = g_string_new("/*");
    for (char **line = preface; *line; line++) {
        append_comment_text(g_string_append(out, *g_strchomp(*line) ? " " : ""), *line);
        g_string_append(out, "\n *");
    }
    g_string_append_printf(out, "\n * %s */\n", last_line);
    /* The include guard has a hash of the content. If a user includes two different headers with
     * the same prefix, the compiler then reports the clash. With equal guards, the second header
     * would be ignored silently. */
    g_autofree char *guard = g_strdup_printf("@_%08X_H", g_str_hash(body));
    g_autofree char *lines = g_strdup_printf("#ifndef %s\n#define %s\n", guard, guard);
    mux_c_append_template(out, lines, prefix);
    g_string_append(out, body);
    return g_string_free(out, FALSE);
}
