#include "share/memories.h"

static const char mark_letters[] = { [MUX_CELL_ABSENT] = '-',
                                     [MUX_CELL_READ] = 'r',
                                     [MUX_CELL_CLEARS] = 'c',
                                     [MUX_CELL_REFUSED] = 'x' };
static const char *const stage_names[] = { [MUX_STAGE_READING] = "reading",
                                           [MUX_STAGE_WRITING] = "writing",
                                           [MUX_STAGE_VERIFYING] = "verifying" };

void mux_pack_bytes(GString *out, const char *key, GBytes *bytes)
{
    static const char digits[] = "0123456789abcdef";
    size_t length = 0;
    const uint8_t *data = g_bytes_get_data(bytes, &length);
    g_autofree char *text = g_malloc0(2 * length + 1);
    for (size_t i = 0; i < length; i++) {
        text[2 * i] = digits[data[i] / 16];
        text[2 * i + 1] = digits[data[i] % 16];
    }
    mux_json_add_text(out, key, text);
}

GBytes *mux_unpack_bytes(MuxUnpacker *unpacker, JsonObject *object, const char *key)
{
    GByteArray *bytes = g_byte_array_new();
    const char *text = mux_unpack_required_text(unpacker, object, key);
    for (; g_ascii_isxdigit(text[0]) && g_ascii_isxdigit(text[1]); text += 2) {
        const uint8_t byte =
            (uint8_t)(g_ascii_xdigit_value(text[0]) * 16 + g_ascii_xdigit_value(text[1]));
        g_byte_array_append(bytes, &byte, 1);
    }
    if (*text)
        mux_unpacker_record_bad_member(unpacker, key);
    return g_byte_array_free_to_bytes(bytes);
}

void mux_pack_dump(GString *out, const MuxDump *dump)
{
    if (!dump)
        return;
    g_autoptr(GBytes) values = mux_dump_get_bytes(dump);
    g_autofree char *marks = g_malloc0(dump->range.count + 1);
    for (size_t i = 0; i < dump->range.count; i++)
        marks[i] = mark_letters[dump->cells[i].mark];
    mux_json_open(out, "dump", '{');
    mux_json_add_int(out, "first", dump->range.first);
    mux_json_add_int(out, "value_bits", dump->value_bits);
    mux_pack_bytes(out, "data", values);
    mux_json_add_text(out, "marks", marks);
    mux_json_close(out, '}');
}

MuxDump *mux_unpack_dump(MuxUnpacker *unpacker, JsonObject *message)
{
    JsonObject *object = mux_unpack_object(unpacker, message, "dump");
    if (!object)
        return NULL;
    const char *marks = mux_unpack_required_text(unpacker, object, "marks");
    const MuxCellRange range = { .first = mux_unpack_uint(unpacker, object, "first", UINT32_MAX),
                                 .count = (uint32_t)strlen(marks) };
    const size_t width = mux_unpack_uint(unpacker, object, "value_bits", MUX_MAX_WIDTH) / 8;
    g_autoptr(GBytes) values = mux_unpack_bytes(unpacker, object, "data");
    if (!width || g_bytes_get_size(values) != width * range.count) {
        mux_unpacker_record_bad_member(unpacker, "dump");
        return NULL;
    }
    const uint8_t *data = g_bytes_get_data(values, NULL);
    MuxDump *dump = mux_dump_new(range, (uint8_t)(8 * width));
    for (size_t i = 0; i < range.count; i++) {
        MuxDumpCell *cell = &dump->cells[i];
        const char *letter = memchr(mark_letters, marks[i], sizeof mark_letters);
        cell->mark = letter ? (MuxCellMark)(letter - mark_letters) : MUX_CELL_ABSENT;
        for (size_t k = 0; k < width; k++)
            cell->value = cell->value << 8 | data[i * width + k];
    }
    return dump;
}

void mux_pack_program_result(GString *out, const MuxProgramResult *programming)
{
    if (!programming)
        return;
    mux_json_open(out, "programming", '{');
    mux_json_add_int(out, "pages", programming->n_pages);
    mux_json_add_int(out, "differing", programming->n_differing);
    mux_json_add_optional_text(out, "backup", programming->backup);
    mux_json_add_int(out, "backup_offset", programming->backup_offset);
    mux_json_close(out, '}');
}

MuxProgramResult *mux_unpack_program_result(MuxUnpacker *unpacker, JsonObject *message)
{
    JsonObject *object = mux_unpack_object(unpacker, message, "programming");
    if (!object)
        return NULL;
    MuxProgramResult *programming = g_new(MuxProgramResult, 1);
    *programming = (MuxProgramResult){
        .n_pages = mux_unpack_uint(unpacker, object, "pages", UINT32_MAX),
        .n_differing = mux_unpack_uint(unpacker, object, "differing", UINT32_MAX),
        .backup = g_strdup(mux_unpack_text(unpacker, object, "backup")),
        .backup_offset = mux_unpack_uint(unpacker, object, "backup_offset", UINT32_MAX),
    };
    return programming;
}

void mux_pack_progress(GString *out, MuxProgress progress)
{
    mux_json_add_text(out, "stage", stage_names[progress.stage]);
    mux_json_add_int(out, "done", progress.done);
    mux_json_add_int(out, "total", progress.total);
}

MuxProgress mux_unpack_progress(MuxUnpacker *unpacker, JsonObject *message)
{
    return (MuxProgress){
        .stage = (MuxStage)mux_unpack_enum_index(unpacker, message, "stage", stage_names,
                                                 G_N_ELEMENTS(stage_names)),
        .done = mux_unpack_uint(unpacker, message, "done", UINT32_MAX),
        .total = mux_unpack_uint(unpacker, message, "total", UINT32_MAX),
    };
}
