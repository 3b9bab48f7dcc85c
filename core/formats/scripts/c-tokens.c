#include "formats/scripts/c-tokens.h"

#define WORD_CHARACTERS G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "_"

/* Returns the end of the line at `at`. A backslash at the end of a line continues it, even in a
 * comment. */
static const char *find_line_end(const char *at, bool stops_at_comment)
{
    for (char last = '\0'; *at && (*at != '\n' || last == '\\'); at++) {
        if (stops_at_comment && at[0] == '/' && at[1] == '*')
            break;
        if (*at != ' ')
            last = *at;
    }
    return at;
}

static const char *find_string_end(const char *start)
{
    const char *at = start + 1;
    while (*at && *at != *start && *at != '\n')
        at += at[0] == '\\' && at[1] ? 2 : 1;
    return at + (*at == *start);
}

static MuxCTokenKind measure_token(const char *at, const char **end)
{
    if (at[0] == '/' && at[1] == '*') {
        const char *close = strstr(at + 2, "*/");
        *end = close ? close + 2 : strchr(at, '\0');
        return MUX_C_COMMENT;
    }
    if (at[0] == '#' || (at[0] == '/' && at[1] == '/')) {
        *end = find_line_end(at, *at == '#');
        return *at == '#' ? MUX_C_DIRECTIVE : MUX_C_COMMENT;
    }
    if (*at == '"' || *at == '\'') {
        *end = find_string_end(at);
        return MUX_C_STRING;
    }
    *end = at + strspn(at, WORD_CHARACTERS);
    if (*end > at)
        return MUX_C_WORD;
    if (!*at)
        return MUX_C_END;
    *end = g_utf8_next_char(at);
    return MUX_C_SIGN;
}

MuxCToken mux_c_take_token(MuxCSource *source)
{
    for (; *source->at == ' ' || *source->at == '\n'; source->at++)
        source->line += *source->at == '\n';
    const char *end = NULL;
    MuxCToken token = { .kind = measure_token(source->at, &end),
                        .start = source->at,
                        .line = source->line };
    token.length = (size_t)(end - token.start);
    for (; source->at < end; source->at++)
        source->line += *source->at == '\n';
    return token;
}

bool mux_c_token_is(MuxCToken token, const char *text)
{
    return token.length == strlen(text) && memcmp(token.start, text, token.length) == 0;
}

bool mux_c_token_get_number(MuxCToken token, uint32_t *number)
{
    if (token.kind != MUX_C_WORD || !g_ascii_isdigit(*token.start))
        return false;
    const bool is_binary =
        g_ascii_strncasecmp(token.start, "0b", 2) == 0 && g_ascii_isdigit(token.start[2]);
    char *end = NULL;
    const uint64_t value =
        g_ascii_strtoull(token.start + (is_binary ? 2 : 0), &end, is_binary ? 2 : 0);
    *number = (uint32_t)value;
    return value <= UINT32_MAX && end + strspn(end, "uUlL") == token.start + token.length;
}
