/* A preset as a header for C99 and C++. In the templates, $ is the prefix and @ its capitals. */
#include "preset/export.h"
#include "preset/internal.h"

#include <string.h>

static const char opening[] = "#ifndef @_H\n"
                              "#define @_H\n"
                              "\n"
                              "#include <stddef.h>\n"
                              "#include <stdint.h>\n"
                              "\n"
                              "#define @_NAME ";

static const char table[] = "\n"
                            "struct $_step {\n"
                            "    uint32_t wait_us; /* before the write */\n"
                            "    uint8_t address;  /* 7-bit */\n"
                            "    size_t length;\n"
                            "    const uint8_t *bytes;\n"
                            "};\n"
                            "\n"
                            "static const struct $_step $_steps[] = {\n";

static const char closing[] =
    "};\n"
    "\n"
    "#define @_STEP_COUNT (sizeof $_steps / sizeof $_steps[0])\n"
    "\n"
    "/* i2c_write sends one transaction, START to STOP, and returns 0 if every byte was\n"
    " * acknowledged. The result is 0, or what the write that failed returned. */\n"
    "static inline int $_apply(\n"
    "    int (*i2c_write)(void *context, uint8_t address, const uint8_t *bytes, size_t length),\n"
    "    void (*wait_us)(void *context, uint32_t microseconds), void *context)\n"
    "{\n"
    "    const struct $_step *step = $_steps;\n"
    "    size_t left = @_STEP_COUNT;\n"
    "    int status = 0;\n"
    "    for (; left > 0 && status == 0; left--, step++) {\n"
    "        if (step->wait_us > 0)\n"
    "            wait_us(context, step->wait_us);\n"
    "        status = i2c_write(context, step->address, step->bytes, step->length);\n"
    "    }\n"
    "    return status;\n"
    "}\n"
    "\n"
    "#endif\n";

typedef struct {
    GString *out, *steps;
    const char *prefix;
    size_t count;
} Header;

static void append_template(const Header *header, const char *template)
{
    g_autofree char *capitals = g_ascii_strup(header->prefix, -1);
    for (const char *at = template; *at; at++) {
        if (*at == '$' || *at == '@')
            g_string_append(header->out, *at == '$' ? header->prefix : capitals);
        else
            g_string_append_c(header->out, *at);
    }
}

/* Inside a comment: a space parts whatever would end it, nest one or make a trigraph. */
static void append_comment_text(GString *out, const char *text, const char *line_break)
{
    g_auto(GStrv) lines = mux_export_split_lines(text);
    for (char **line = lines; *line; line++) {
        g_string_append(out, line == lines ? "" : line_break);
        for (const char *at = g_strchomp(*line); *at; at++) {
            g_string_append_c(out, *at);
            if (g_str_has_prefix(at, "*/") || g_str_has_prefix(at, "/*") ||
                g_str_has_prefix(at, "??"))
                g_string_append_c(out, ' ');
        }
    }
}

static void append_comment(GString *out, const char *text)
{
    append_comment_text(g_string_append(out, "/* "), text, " ");
    g_string_append(out, " */");
}

static void append_literal(GString *out, const char *text)
{
    g_autofree char *escaped = g_strescape(text, NULL);
    g_autoptr(GString) literal = g_string_new(escaped);
    g_string_replace(literal, "?", "\\?", 0);
    g_string_append_printf(out, "\"%s\"\n", literal->str);
}

static void append_write(Header *header, const MuxPresetDevice *device, MuxState *state,
                         MuxTxn *txn)
{
    const MuxMessage *message = &txn->messages[0];
    g_autofree char *name = g_strdup_printf("%s_bytes_%zu", header->prefix, header->count++);
    g_auto(GStrv) comments = mux_export_describe(device, state, txn);
    g_string_append_printf(header->out, "static const uint8_t %s[] = {\n", name);
    for (size_t i = 0; i < message->length; i++) {
        g_string_append_printf(header->out, "    0x%02x,", message->data[i]);
        if (*comments[i])
            append_comment(g_string_append_c(header->out, ' '), comments[i]);
        g_string_append_c(header->out, '\n');
    }
    g_string_append(header->out, "};\n");
    g_string_append_printf(header->steps, "    { %u, 0x%02x, %zu, %s },\n", txn->wait_us,
                           message->address, message->length, name);
}

char *mux_export_c(const MuxPreset *preset, GError **error)
{
    g_autofree char *slug = mux_preset_make_slug(preset->name, '_');
    g_autofree char *prefix = g_strconcat("preset_", slug, NULL);
    g_autoptr(GString) out = g_string_new("/* ");
    g_autoptr(GString) steps = g_string_new(NULL);
    Header header = { .out = out, .steps = steps, .prefix = prefix };

    append_comment_text(out, preset->name, "\n * ");
    if (preset->note)
        append_comment_text(g_string_append(out, "\n * "), preset->note, "\n * ");
    g_string_append(out,
                    "\n *\n"
                    " * Exported by muxbench. The steps are safe whatever the chips held before,\n"
                    " * if you keep their order and waits and stop at the first failure. */\n");
    append_template(&header, opening);
    append_literal(out, preset->name);

    for (size_t i = 0; i < preset->devices->len; i++) {
        const MuxPresetDevice *device = preset->devices->pdata[i];
        g_autoptr(GPtrArray) batch = mux_export_plan(device, error);
        if (!batch)
            return NULL;
        g_autofree char *title = mux_export_describe_device(device);
        append_comment(g_string_append_c(out, '\n'), title);
        g_string_append_c(out, '\n');
        MuxState state;
        mux_state_init(&state, device->chip, MUX_SOURCE_UNKNOWN);
        for (size_t t = 0; t < batch->len; t++)
            append_write(&header, device, &state, batch->pdata[t]);
    }
    append_template(&header, table);
    g_string_append(out, steps->str);
    append_template(&header, closing);
    return g_string_free(g_steal_pointer(&out), FALSE);
}
