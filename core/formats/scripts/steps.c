#include "formats/scripts/steps.h"

static void free_step_members(void *step)
{
    g_free(((MuxScriptStep *)step)->echo);
}

MuxScript *mux_script_new(const char *name)
{
    MuxScript *script = g_new0(MuxScript, 1);
    script->batch = mux_batch_new();
    script->steps = g_array_new(FALSE, FALSE, sizeof(MuxScriptStep));
    g_array_set_clear_func(script->steps, free_step_members);
    script->max_hz = UINT32_MAX;
    script->notes = g_ptr_array_new_with_free_func(g_free);
    script->name = g_strdup(name);
    return script;
}

void mux_script_free(MuxScript *script)
{
    if (!script)
        return;
    g_ptr_array_unref(script->batch);
    g_array_unref(script->steps);
    g_ptr_array_unref(script->notes);
    g_free(script->end_echo);
    g_free(script->name);
    g_free(script);
}

static void print_bytes(const MuxMessage *message, GString *out)
{
    for (size_t i = 0; i < message->length; i++)
        g_string_append_printf(out, "0x%02x%c", message->data[i],
                               i + 1 < message->length ? ' ' : '\n');
}

/* Returns the message's last `length` bytes as one number, with the low byte first. `length` is 1
 * or 2. */
static unsigned get_little_endian_value_at_message_end(const MuxMessage *message, size_t length)
{
    const uint8_t *bytes = message->data + message->length - length;
    return length == 2 ? bytes[1] * 256U + bytes[0] : bytes[0];
}

static void print_read_back(const MuxTxn *write, const MuxMessage *read, GString *out)
{
    const int digits = 2 * (int)read->length;
    const unsigned wrote = get_little_endian_value_at_message_end(write->messages, read->length),
                   got = get_little_endian_value_at_message_end(read, read->length);
    if (wrote == got)
        g_string_append_printf(out, "Value 0x%0*x written, readback matched\n", digits, wrote);
    else
        g_string_append_printf(out, "Warning - data mismatch - wrote 0x%0*x, read back 0x%0*x\n",
                               digits, wrote, digits, got);
}

void mux_script_print_result(const MuxScript *script, size_t index, const MuxTxn *txn, GString *out)
{
    g_return_if_fail(script && index < script->steps->len && txn && out);
    const MuxPrint print = g_array_index(script->steps, MuxScriptStep, index).print;
    if (txn->outcome != MUX_OUTCOME_DONE || print == MUX_PRINT_NOTHING)
        return;
    for (size_t i = 0; i < txn->n_messages; i++) {
        const MuxMessage *message = &txn->messages[i];
        if (!message->read && print != MUX_PRINT_MESSAGES)
            continue;
        if (print == MUX_PRINT_MESSAGES) {
            g_string_append_printf(out, "msg %zu: addr 0x%02x, %s, len %zu%s", i, message->address,
                                   message->read ? "read" : "write", message->length,
                                   message->length ? ", buf " : "\n");
            print_bytes(message, out);
        } else if (print == MUX_PRINT_WORD && message->length == 2) {
            g_string_append_printf(out, "0x%04x\n",
                                   get_little_endian_value_at_message_end(message, 2));
        } else if (print == MUX_PRINT_READ_BACK) {
            print_read_back(script->batch->pdata[index - 1], message, out);
        } else {
            print_bytes(message, out);
        }
    }
}

char *mux_script_format_file_and_line(const MuxScript *script, size_t index)
{
    if (!script->name || index >= script->steps->len)
        return g_strdup("");
    return g_strdup_printf("%s:%u: ", script->name,
                           g_array_index(script->steps, MuxScriptStep, index).line);
}
