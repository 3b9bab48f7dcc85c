/* Reads muxbench's own scripts, and shell scripts with i2c-tools commands. One parser handles both,
 * because a file may mix their lines. */
#include "formats/scripts/formats.h"
#include "formats/scripts/shell-words.h"
#include "formats/scripts/syntax.h"

typedef struct {
    MuxShell shell;
    char *bus; /* the first bus that a command named */
} Parser;

/* Fails if the script names a second bus. The whole script goes to one adapter, so those writes
 * would reach the wrong chips. */
static bool check_script_uses_one_bus(Parser *parser, const char *bus, GError **error)
{
    if (!parser->bus)
        parser->bus = g_strdup(bus);
    if (!bus || g_str_equal(bus, parser->bus))
        return true;
    return mux_fail(error, MUX_ERROR_INPUT,
                    "this line is for bus %.40s, but an earlier line is for bus %.40s\n"
                    "A script runs on one adapter. Make a separate script for each bus.",
                    bus, parser->bus);
}

/* Reads an `export` command. A name with no value is ignored. */
static bool read_export(MuxShell *shell, char **words, GError **error)
{
    for (; *words; words++)
        if (!mux_shell_assign(shell, *words) && strpbrk(*words, "-="))
            return mux_shell_refuse("this kind of assignment", error);
    return true;
}

static void read_echo(const MuxShell *shell, char **words)
{
    bool ends_line = true, has_escapes = false;
    for (; *words && **words == '-' && (*words)[1] && !(*words)[1 + strspn(*words + 1, "ne")];
         words++) {
        ends_line &= !strchr(*words, 'n');
        has_escapes |= strchr(*words, 'e') != NULL;
    }
    g_autofree char *text = g_strjoinv(" ", words);
    GString *out = shell->builder->echo;
    if (!shell->silenced) {
        for (const char *at = text; *at; at++) {
            if (has_escapes && at[0] == '\\' && (at[1] == 'n' || at[1] == 't'))
                g_string_append_c(out, *++at == 'n' ? '\n' : '\t');
            else
                g_string_append_c(out, *at);
        }
    }
    if (ends_line && !shell->silenced)
        g_string_append_c(out, '\n');
}

static bool refuse_program(const char *name, GError **error)
{
    static const char *const loops[] = { "for", "while", "until", NULL };
    static const char *const conditions[] = { "if", "case", "test", "[", "[[", NULL };
    if (g_strv_contains(loops, name) || g_strv_contains(conditions, name))
        return mux_shell_refuse(g_strv_contains(loops, name) ? "a loop" : "a condition", error);
    uint8_t byte;
    if (mux_builder_parse_hex(name, &byte, NULL) && strlen(name) == 2)
        return mux_fail(error, MUX_ERROR_INPUT,
                        "\"%s\" is not an I²C message\n"
                        "Write a transaction such as w2@0x4a 0x06 0x18. If the lines are from an "
                        "Analog Devices script, put a line :TITLE: before them, so that muxbench "
                        "recognises the format.",
                        name);
    return mux_fail(error, MUX_ERROR_INPUT,
                    "\"%.40s\" is neither an I²C message nor a command that muxbench knows\n"
                    "A line may be a transaction such as w1@0x4a 0x0e r1, i2ctransfer, i2cset, "
                    "i2cget, sleep, usleep, echo or NAME=VALUE.",
                    name);
}

static bool read_transactions(Parser *parser, char **words, GError **error)
{
    const MuxShell *shell = &parser->shell;
    const GArray *steps = shell->builder->script->steps;
    const size_t first = steps->len;
    const char *bus;
    if (!mux_syntax_parse_command(shell->builder, (const char *const *)words, &bus, error))
        return false;
    if (!bus && shell->continues)
        return mux_fail(error, MUX_ERROR_INPUT,
                        "there is more text after the transaction on this line\n"
                        "Put each transaction on its own line. Within a transaction, put only "
                        "spaces between the messages.");
    if (shell->silenced) {
        for (size_t i = first; i < steps->len; i++)
            g_array_index(steps, MuxScriptStep, i).print = MUX_PRINT_NOTHING;
    }
    return check_script_uses_one_bus(parser, bus, error);
}

/* Whether the argument of `set` is a shell option such as -e, which muxbench can ignore. `--` is
 * not such an option, because it would set $1. */
static bool is_shell_option(const char *argument)
{
    return argument && strspn(argument, "-+") == 1 && argument[1];
}

static bool read_command(Parser *parser, char **words, GError **error)
{
    MuxShell *shell = &parser->shell;
    if (!words[0])
        return true;
    if (mux_syntax_is_command((const char *const *)words))
        return read_transactions(parser, words, error);

    const char *program;
    words += mux_syntax_find_program((const char *const *)words, &program);
    g_autofree char *name = g_ascii_strdown(program, -1);
    if (g_str_equal(name, "export") || g_str_equal(name, "readonly"))
        return read_export(shell, words + 1, error);
    if (g_str_equal(name, "sleep") || g_str_equal(name, "usleep")) {
        g_autofree char *time = g_strjoinv(" ", words + 1);
        return mux_builder_add_wait(shell->builder, time, *name == 'u' ? 1 : 1e6, error);
    }
    if (g_str_equal(name, "echo")) {
        read_echo(shell, words + 1);
    } else if (g_str_equal(name, "i2cdetect")) {
        mux_builder_add_note(shell->builder, "i2cdetect is skipped: a script cannot scan the bus");
    } else if (g_str_equal(name, "exit")) {
        if (shell->builder->rest[strspn(shell->builder->rest, " \n")])
            mux_builder_add_note(shell->builder, "the lines after exit are not read");
        shell->builder->rest = "";
    } else if (!g_str_equal(name, "set") || !is_shell_option(words[1])) {
        return refuse_program(words[0], error);
    }
    return true;
}

static bool read_script(MuxScriptBuilder *builder, GError **error)
{
    g_autoptr(GHashTable) variables =
        g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    Parser parser = { .shell = { .builder = builder, .variables = variables } };
    bool ok = true;
    while (ok && *builder->rest) {
        g_auto(GStrv) words = mux_shell_take_command(&parser.shell, error);
        ok = words && read_command(&parser, words, error);
    }
    g_free(parser.bus);
    return ok;
}

const MuxScriptFormat mux_shell_script = {
    .name = "script of i2c-tools commands",
    .pattern = "#! */.*sh\\b|[wr][0-9]+@|(?!;|//|<)[^#\n]*\\bi2c(set|get|transfer)\\b",
    .read = read_script,
};
