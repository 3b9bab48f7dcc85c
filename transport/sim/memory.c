#include "sim/memory.h"

#include "chip/memory-traffic.h"

#include <string.h>

#define BLANK 0xff
#define POINTER_KEY "next-cell"

struct MuxSimMemory {
    MuxMemory type;
    uint32_t pointer;
    MuxSimTime busy_until;
    uint8_t cells[];
};

MuxSimMemory *mux_sim_memory_load(const MuxMemory *type, GKeyFile *keys, const char *group)
{
    MuxSimMemory *memory = g_malloc0(sizeof *memory + type->size);
    memory->type = *type;
    memory->pointer =
        (uint32_t)(g_key_file_get_uint64(keys, group, POINTER_KEY, NULL) % type->size);
    memset(memory->cells, BLANK, type->size);
    g_autofree char *text = g_key_file_get_value(keys, group, MUX_SIM_CELLS_KEY, NULL);
    gsize length = 0;
    g_autofree uint8_t *bytes = text ? g_base64_decode(text, &length) : NULL;
    if (length)
        memcpy(memory->cells, bytes, MIN(length, type->size));
    return memory;
}

void mux_sim_memory_save(const MuxSimMemory *memory, GKeyFile *keys, const char *group)
{
    size_t length = memory->type.size;
    while (length && memory->cells[length - 1] == BLANK)
        length--;
    g_autofree char *text = g_base64_encode(memory->cells, length);
    g_key_file_set_value(keys, group, MUX_SIM_CELLS_KEY, text);
    g_key_file_set_uint64(keys, group, POINTER_KEY, memory->pointer);
}

void mux_sim_memory_free(void *memory)
{
    g_free(memory);
}

void mux_sim_memory_power_on(MuxSimMemory *memory)
{
    memory->pointer = 0;
    memory->busy_until = (MuxSimTime){ .bus_ns = 0 };
}

bool mux_sim_memory_answer(MuxSimMemory *memory, unsigned block, MuxMessage *message,
                           MuxSimTime now)
{
    if (now.bus_ns < memory->busy_until.bus_ns && now.real_ns < memory->busy_until.real_ns)
        return false;
    if (message->read) {
        for (size_t i = 0; i < message->length; i++) {
            message->data[i] = memory->cells[memory->pointer];
            memory->pointer = (memory->pointer + 1) % memory->type.size;
        }
    }
    MuxCellRun run;
    if (!message->read && mux_memory_parse_write(&memory->type, block, message, &run))
        memory->pointer = mux_memory_advance_cell_within_page(&memory->type, run.first, run.count);
    return true;
}

void mux_sim_memory_store(MuxSimMemory *memory, unsigned block, const MuxMessage *message,
                          MuxSimTime now)
{
    MuxCellRun run;
    if (!mux_memory_parse_write(&memory->type, block, message, &run) || !run.count)
        return;
    const uint8_t *data = message->data + message->length - run.count;
    for (size_t i = 0; i < run.count; i++)
        memory->cells[mux_memory_advance_cell_within_page(&memory->type, run.first, i)] = data[i];
    const int64_t cycle_ns = memory->type.write_us * INT64_C(1000);
    memory->busy_until =
        (MuxSimTime){ .bus_ns = now.bus_ns + cycle_ns, .real_ns = now.real_ns + cycle_ns };
}
