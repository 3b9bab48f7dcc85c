#include "formats/scripts/shell-words.h"

typedef struct {
    MuxShell *shell;
    const char *at;
    GPtrArray *words;
    GString *word;
    bool quoted;   /* the word had quotes, so it counts even if it is empty */
    bool assigned; /* the command began with NAME=VALUE */
} Lexer;

static size_t get_identifier_length(const char *text)
{
    return g_ascii_isdigit(*text) ? 0 : strspn(text, G_CSET_A_2_Z G_CSET_a_2_z G_CSET_DIGITS "_");
}

bool mux_shell_refuse(const char *what, GError **error)
{
    return mux_fail(error, MUX_ERROR_INPUT,
                    "%s needs a shell, but muxbench does not run scripts in a shell\n"
                    "Write out each transaction, or use the Python package.",
                    what);
}

static bool is_assignment(const char *word)
{
    const size_t length = get_identifier_length(word);
    return length && word[length] == '=';
}

bool mux_shell_assign(MuxShell *shell, const char *word)
{
    const size_t length = get_identifier_length(word);
    if (!is_assignment(word))
        return false;
    g_hash_table_insert(shell->variables, g_strndup(word, length), g_strdup(word + length + 1));
    return true;
}

/* Ends the current word. If the word is an assignment, the variable is set at once, because the
 * next word may use it. */
static void end_word(Lexer *lexer)
{
    if (!lexer->words->len && mux_shell_assign(lexer->shell, lexer->word->str))
        lexer->assigned = true;
    else if (lexer->word->len || lexer->quoted)
        g_ptr_array_add(lexer->words, g_strdup(lexer->word->str));
    g_string_truncate(lexer->word, 0);
    lexer->quoted = false;
}

/* Whether the present command is echo, which is parsed by the shell's exact rules. Elsewhere this
 * parser is more lenient: "#" starts a comment even with no space before it, and spaces may follow
 * a backslash at the end of a line. In the text of an echo, that leniency could hide a real command
 * later on the line. */
static bool is_in_echo(const Lexer *lexer)
{
    return lexer->words->len && g_str_has_suffix(lexer->words->pdata[0], "echo");
}

/* Returns the length of a variable's name, which may be one special character, as in $1 or $?. */
static size_t get_variable_name_length(const char *start)
{
    return *start && strchr(G_CSET_DIGITS "?@*#$!", *start) ? 1 : get_identifier_length(start);
}

static const char *find_variable_value(const Lexer *lexer, const char *start, size_t length)
{
    g_autofree char *name = g_strndup(start, length);
    return g_hash_table_lookup(lexer->shell->variables, name);
}

/* Returns the variable's value. If the variable is not set, it returns the text $NAME. */
static char *get_variable_value_or_its_name(const Lexer *lexer, const char *start, size_t length)
{
    const char *value = find_variable_value(lexer, start, length);
    return value ? g_strdup(value) : g_strdup_printf("$%.*s", (int)length, start);
}

/* Reads ${NAME}, ${NAME:-DEFAULT} or ${NAME:?MESSAGE}, from the opening brace on. */
static char *take_braced_variable(Lexer *lexer, GError **error)
{
    const char *start = lexer->at + 1;
    const size_t length = get_variable_name_length(start);
    const bool has_colon = start[length] == ':';
    const char *option = start + length + has_colon;
    const char *end = option + strcspn(option, "}$`\\\"'\n");
    if (!length || *end != '}' || !strchr("}-?", *option)) {
        mux_shell_refuse(*start == '(' ? "$(...)" : "this kind of ${...}", error);
        return NULL;
    }
    lexer->at = end + 1;
    const char *value = find_variable_value(lexer, start, length);
    const bool is_missing = !value || (!*value && has_colon);
    if (*option == '-' && is_missing)
        return g_strndup(option + 1, end - option - 1);
    return get_variable_value_or_its_name(lexer, start, length);
}

/* Reads the variable that follows a $, and returns its value. Free the result. */
static char *take_variable(Lexer *lexer, GError **error)
{
    const char *start = lexer->at;
    if (*start == '{')
        return take_braced_variable(lexer, error);
    if (*start == '(') {
        mux_shell_refuse("$(...)", error);
        return NULL;
    }
    const size_t length = get_variable_name_length(start);
    lexer->at += length;
    return get_variable_value_or_its_name(lexer, start, length);
}

static bool expand_variable(Lexer *lexer, bool in_quotes, GError **error)
{
    g_autofree char *value = take_variable(lexer, error);
    if (!value)
        return false;
    lexer->shell->n_expanded += strlen(value);
    if (lexer->shell->n_expanded > MUX_SCRIPT_MAX_FILE / 4)
        return mux_fail(error, MUX_ERROR_INPUT,
                        "the variables make the script too long\n"
                        "Split it into several scripts.");
    const bool splits = !in_quotes && !is_assignment(lexer->word->str);
    for (const char *at = value; *at; at++) {
        if (*at == ' ' && splits)
            end_word(lexer);
        else
            g_string_append_c(lexer->word, *at);
    }
    return true;
}

static bool take_line_continuation(Lexer *lexer)
{
    const char *after = lexer->at + strspn(lexer->at, " ");
    if (is_in_echo(lexer) ? *lexer->at != '\n' : !strchr("\n#", *after))
        return false;
    after = strchrnul(after, '\n');
    lexer->at = *after ? after + 1 : after;
    lexer->shell->builder->n_lines++;
    return true;
}

/* Reads one character of a shell word. If that character is `$`, it expands the variable. `quote`
 * is the open quotation mark, or 0 outside quotes. */
static bool take_character(Lexer *lexer, char quote, GError **error)
{
    const char c = *lexer->at++;
    if (g_ascii_iscntrl(c))
        return mux_fail(error, MUX_ERROR_INPUT,
                        "the line holds a control character, 0x%02x\n"
                        "Remove that character.",
                        c);
    if (quote != '\'' && c == '`')
        return mux_shell_refuse("a backtick", error);
    if (quote != '\'' && c == '$')
        return expand_variable(lexer, quote != 0, error);
    if (c == '\\' && !quote && take_line_continuation(lexer))
        return true;
    const bool escapes = c == '\\' && quote != '\'' && g_ascii_isprint(*lexer->at) &&
                         (!quote || strchr("$`\"\\", *lexer->at));
    g_string_append_c(lexer->word, escapes ? *lexer->at++ : c);
    return true;
}

static bool take_quoted_text(Lexer *lexer, GError **error)
{
    const char quote = *lexer->at++;
    while (*lexer->at != quote) {
        if (!*lexer->at || *lexer->at == '\n')
            return mux_fail(error, MUX_ERROR_INPUT,
                            "a quotation mark is left open\nClose it on this line, or remove it.");
        if (!take_character(lexer, quote, error))
            return false;
    }
    lexer->at++;
    lexer->quoted = true;
    return true;
}

/* Reads a redirection. Only those that discard or merge output are accepted, such as ">/dev/null"
 * and "2>&1". A redirection to a file could have a real effect, such as setting a GPIO pin, which
 * muxbench would miss. */
static bool take_redirection(Lexer *lexer, GError **error)
{
    const bool of_errors = g_str_equal(lexer->word->str, "2");
    if (of_errors || g_str_equal(lexer->word->str, "1"))
        g_string_truncate(lexer->word, 0);
    end_word(lexer);
    const char *target = lexer->at + strspn(lexer->at, "&>");
    const bool joins = target[-1] == '&';
    target += strspn(target, " ");
    const size_t length = strcspn(target, " \n;&|");
    g_autofree char *name = g_strndup(target, length);
    if (joins ? !g_str_equal(name, "1") && !g_str_equal(name, "2")
              : !g_str_equal(name, "/dev/null"))
        return mux_shell_refuse("writing to a file", error);
    lexer->shell->silenced |= !joins && !of_errors;
    lexer->at = target + length;
    return true;
}

/* Refuses the shell's operator at `at`, which starts with one of ( ) | & <. */
static bool refuse_operator(const char *at, GError **error)
{
    if (*at == '(' || *at == ')')
        return mux_shell_refuse("a function, an array or anything else in brackets", error);
    if (g_str_has_prefix(at, "||"))
        return mux_fail(error, MUX_ERROR_INPUT,
                        "|| needs a shell, but muxbench does not run scripts in a shell\n"
                        "Remove || and the rest of the line. A script stops at the first failure, "
                        "unless --keep-going is given.");
    const char name[] = { *at, '\0' };
    return mux_shell_refuse(name, error);
}

static bool take_token(Lexer *lexer, GError **error)
{
    const char c = *lexer->at;
    if (c == ' ') {
        end_word(lexer);
        lexer->at++;
        return true;
    }
    const bool is_within_word = lexer->word->len || lexer->quoted;
    if (c == '#' && !(is_within_word && is_in_echo(lexer))) {
        lexer->at = strchrnul(lexer->at, '\n');
        return true;
    }
    if (c == '"' || c == '\'')
        return take_quoted_text(lexer, error);
    if (c == '>' || (c == '&' && lexer->at[1] == '>'))
        return take_redirection(lexer, error);
    if (c && strchr("()|&<", c))
        return refuse_operator(lexer->at, error);
    return take_character(lexer, 0, error);
}

GStrv mux_shell_take_command(MuxShell *shell, GError **error)
{
    MuxScriptBuilder *builder = shell->builder;
    g_autoptr(GPtrArray) words = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GString) word = g_string_new(NULL);
    Lexer lexer = { .shell = shell, .at = builder->rest, .words = words, .word = word };
    builder->line = builder->n_lines + 1;
    shell->silenced = false;
    while (!strchr("\n;", *lexer.at) && !(lexer.at[0] == '&' && lexer.at[1] == '&'))
        if (!take_token(&lexer, error))
            return NULL;
    end_word(&lexer);
    if (lexer.assigned && words->len) {
        mux_shell_refuse("a command after an assignment", error);
        return NULL;
    }
    shell->continues = *lexer.at == ';' || *lexer.at == '&';
    builder->n_lines += *lexer.at == '\n';
    builder->rest = lexer.at + (*lexer.at == '&' ? 2 : *lexer.at != '\0');
    g_ptr_array_add(words, NULL);
    return (GStrv)g_ptr_array_free(g_steal_pointer(&words), FALSE);
}
