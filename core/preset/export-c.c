/* In the templates, $ is the prefix of the names and @ is that prefix in capitals. */
#include "preset/export-c.h"

#include "preset/c-text.h"
#include "preset/preset.h"
#include "preset/steps.h"

#include <string.h>

static const char opening[] = "\n"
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

static void append_literal(GString *out, const char *text)
{
    g_autofree char *escaped = g_strescape(text, NULL);
    g_autoptr(GString) literal = g_string_new(escaped);
    g_string_replace(literal, "?", "\\?", 0);
    g_string_append_printf(out, "\"%s\"\n", literal->str);
}

static void append_bytes(GString *out, const MuxExportStep *step, const char *name)
{
    if (step->heading) {
        mux_c_append_comment(g_string_append_c(out, '\n'), step->heading);
        g_string_append_c(out, '\n');
    }
    const MuxMessage *message = &step->txn->messages[0];
    g_string_append_printf(out, "static const uint8_t %s[] = {\n", name);
    for (size_t i = 0; i < message->length; i++) {
        g_string_append_printf(out, "    0x%02x,", message->data[i]);
        if (*step->comments[i])
            mux_c_append_comment(g_string_append_c(out, ' '), step->comments[i]);
        g_string_append_c(out, '\n');
    }
    g_string_append(out, "};\n");
}

/* Returns the header's content, without its include guard. Free the result. */
static char *make_header_file_body(const char *name, const char *prefix, const GPtrArray *steps)
{
    GString *out = g_string_new(NULL);
    g_autoptr(GString) rows = g_string_new(NULL);
    mux_c_append_template(out, opening, prefix);
    append_literal(out, name);
    for (size_t i = 0; i < steps->len; i++) {
        const MuxExportStep *step = steps->pdata[i];
        const MuxMessage *message = &step->txn->messages[0];
        g_autofree char *bytes = g_strdup_printf("%s_bytes_%zu", prefix, i);
        append_bytes(out, step, bytes);
        g_string_append_printf(rows, "    { %u, 0x%02x, %zu, %s },\n", step->txn->wait_us,
                               message->address, message->length, bytes);
    }
    mux_c_append_template(out, table, prefix);
    g_string_append(out, rows->str);
    mux_c_append_template(out, closing, prefix);
    return g_string_free(out, FALSE);
}

char *mux_export_c(const char *name, GStrv preface, const GPtrArray *steps)
{
    g_autofree char *slug = mux_preset_make_file_safe_name(name, '_');
    g_autofree char *prefix = g_strconcat("preset_", slug, NULL);
    g_autofree char *body = make_header_file_body(name, prefix, steps);
    return mux_c_make_header(
        preface,
        "Exported by muxbench. Keep the order and the waits, and stop at the first failure.",
        prefix, body);
}
