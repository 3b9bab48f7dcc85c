#include "share/json.h"

#include "board/board.h"

#define DEEPEST 16

/* Whether the text at `at`, after a backslash, is a valid \u escape. It must stand for a complete
 * character, and not for NUL. */
static bool is_valid_nonzero_unicode_escape(const char *at)
{
    uint32_t code = 0;
    for (size_t i = 1; i <= 4; i++) {
        if (!g_ascii_isxdigit(at[i]))
            return false;
        code = code << 4 | (uint32_t)g_ascii_xdigit_value(at[i]);
    }
    return code && g_unichar_validate(code);
}

/* Returns the closing quote of the string that opens at `at`. Returns NULL if the string does not
 * close before `end`, or has an escape that is not safe. */
static const char *skip_string(const char *at, const char *end)
{
    for (at++; at < end; at++) {
        if (*at == '"')
            return at;
        if (*at != '\\')
            continue;
        at++;
        const bool is_valid =
            *at == 'u' ? is_valid_nonzero_unicode_escape(at) : *at && strchr("\"\\/bfnrt", *at);
        if (!is_valid)
            return NULL;
    }
    return NULL;
}

/* Whether the line is one JSON object that is safe to give to JSON-GLib. Version 1.6 of that
 * library has no limit on depth or size, accepts text that is not JSON, and aborts on half of a
 * surrogate pair. */
static bool is_safe_to_parse(const char *line, size_t length, size_t most_values)
{
    if (*line != '{' || !g_utf8_validate_len(line, length, NULL))
        return false;
    const char *const end = line + length;
    size_t depth = 0, n_values = 0;
    for (const char *at = line; at < end; at++) {
        if (*at == '"') {
            at = skip_string(at, end);
            if (!at)
                return false;
            continue;
        }
        const bool opens = *at == '{' || *at == '[';
        depth += opens;
        n_values += opens || *at == ',';
        const bool is_json_character = strchr("{}[],: \t0123456789-+.eEtrufalsn", *at) != NULL;
        if (depth > DEEPEST || n_values > most_values || !is_json_character)
            return false;
        depth -= *at == '}' || *at == ']';
        if (depth == 0)
            return at + 1 == end;
    }
    return false;
}

JsonObject *mux_parse_json_line(const char *line, size_t length, size_t most_values, GError **error)
{
    g_return_val_if_fail(line, NULL);
    g_autoptr(JsonParser) parser = json_parser_new();
    if (is_safe_to_parse(line, length, most_values) &&
        json_parser_load_from_data(parser, line, (gssize)length, NULL))
        return json_node_dup_object(json_parser_get_root(parser));
    mux_fail(error, MUX_ERROR_INPUT,
             "The message is not a JSON object, or has too many values\nSend one object on each "
             "line, in UTF-8.");
    return NULL;
}

void mux_unpacker_clear(MuxUnpacker *unpacker)
{
    g_clear_pointer(&unpacker->board, mux_board_unref);
    g_clear_pointer(&unpacker->reloaded, g_hash_table_unref);
    g_clear_pointer(&unpacker->labels, g_hash_table_unref);
    g_clear_pointer(&unpacker->state, mux_state_free);
    g_clear_error(&unpacker->error);
}

GError **mux_unpacker_get_error(MuxUnpacker *unpacker)
{
    return unpacker->error ? NULL : &unpacker->error;
}

void mux_unpacker_record_bad_member(MuxUnpacker *unpacker, const char *key)
{
    mux_fail(mux_unpacker_get_error(unpacker), MUX_ERROR_INPUT,
             "In the message from the other program, the key \"%s\" is missing or wrong\n"
             "Use the same version of muxbench in both programs.",
             key);
}

bool mux_unpacker_finish(MuxUnpacker *unpacker, GError **error)
{
    if (!unpacker->error)
        return true;
    g_propagate_error(error, g_steal_pointer(&unpacker->error));
    return false;
}

static JsonNode *get_member(MuxUnpacker *unpacker, JsonObject *object, const char *key, GType type)
{
    JsonNode *node = object ? json_object_get_member(object, key) : NULL;
    if (!node || JSON_NODE_HOLDS_NULL(node))
        return NULL;
    if (json_node_get_value_type(node) == type)
        return node;
    mux_unpacker_record_bad_member(unpacker, key);
    return NULL;
}

const char *mux_unpack_text(MuxUnpacker *unpacker, JsonObject *object, const char *key)
{
    JsonNode *node = get_member(unpacker, object, key, G_TYPE_STRING);
    return node ? json_node_get_string(node) : NULL;
}

const char *mux_unpack_required_text(MuxUnpacker *unpacker, JsonObject *object, const char *key)
{
    const char *text = mux_unpack_text(unpacker, object, key);
    if (!text)
        mux_unpacker_record_bad_member(unpacker, key);
    return text ? text : "";
}

int64_t mux_unpack_int(MuxUnpacker *unpacker, JsonObject *object, const char *key)
{
    JsonNode *node = get_member(unpacker, object, key, G_TYPE_INT64);
    return node ? json_node_get_int(node) : 0;
}

uint32_t mux_unpack_uint(MuxUnpacker *unpacker, JsonObject *object, const char *key, uint32_t max)
{
    const int64_t number = mux_unpack_int(unpacker, object, key);
    if (number >= 0 && number <= max)
        return (uint32_t)number;
    mux_unpacker_record_bad_member(unpacker, key);
    return 0;
}

bool mux_unpack_flag(MuxUnpacker *unpacker, JsonObject *object, const char *key)
{
    JsonNode *node = get_member(unpacker, object, key, G_TYPE_BOOLEAN);
    return node && json_node_get_boolean(node);
}

JsonObject *mux_unpack_object(MuxUnpacker *unpacker, JsonObject *object, const char *key)
{
    JsonNode *node = get_member(unpacker, object, key, JSON_TYPE_OBJECT);
    return node ? json_node_get_object(node) : NULL;
}

static GPtrArray *unpack_array(MuxUnpacker *unpacker, JsonObject *object, const char *key,
                               GType type)
{
    GPtrArray *items = g_ptr_array_new_with_free_func(type == G_TYPE_STRING ? g_free : NULL);
    JsonNode *member = get_member(unpacker, object, key, JSON_TYPE_ARRAY);
    JsonArray *array = member ? json_node_get_array(member) : NULL;
    if (!array)
        return items;
    for (guint i = 0; i < json_array_get_length(array); i++) {
        JsonNode *node = json_array_get_element(array, i);
        if (json_node_get_value_type(node) != type)
            mux_unpacker_record_bad_member(unpacker, key);
        else if (type == G_TYPE_STRING)
            g_ptr_array_add(items, json_node_dup_string(node));
        else
            g_ptr_array_add(items, json_node_get_object(node));
    }
    return items;
}

GPtrArray *mux_unpack_objects(MuxUnpacker *unpacker, JsonObject *object, const char *key)
{
    return unpack_array(unpacker, object, key, JSON_TYPE_OBJECT);
}

GPtrArray *mux_unpack_texts(MuxUnpacker *unpacker, JsonObject *object, const char *key)
{
    return unpack_array(unpacker, object, key, G_TYPE_STRING);
}

size_t mux_unpack_enum_index(MuxUnpacker *unpacker, JsonObject *object, const char *key,
                             const char *const *names, size_t count)
{
    const char *text = mux_unpack_text(unpacker, object, key);
    if (text) {
        for (size_t i = 0; i < count; i++)
            if (g_strcmp0(text, names[i]) == 0)
                return i;
    }
    if (text)
        mux_unpacker_record_bad_member(unpacker, key);
    return 0;
}
