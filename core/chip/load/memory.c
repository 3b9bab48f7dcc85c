/* Reads the key "memory" of a description. A memory has cells instead of registers and fields. */
#include "chip/load/loader.h"

#include "chip/memory.h"

#define MAX_ADDRESS_BITS 3
#define MAX_SIZE (1u << (16 + MAX_ADDRESS_BITS))
#define MAX_PAGE 256

static void refuse_register_keys(MuxLoader *loader)
{
    const char *const *keys =
        MUX_WORDS("write", "readable", "write_all", "number_bits", "value_bits", "byte_order",
                  "number_step", "number_mask", "increment_flag", "wrap", "max_burst",
                  "page_register", "sources_first", "register_noun", "registers", "tables",
                  "matrix", "fields", "channels", "commands", "commits", "actions", "prohibited",
                  "quiet_changes", "ports", "startup", "write_last", "status", "examples");
    for (; *keys; keys++) {
        const MuxYaml *node = mux_loader_get_node(loader->root, *keys);
        if (node)
            mux_loader_fail(
                loader, node,
                "the key %s does not apply to a memory\n"
                "Remove that key. If the chip is not a memory, remove the key \"memory\".",
                *keys);
        mux_loader_move_error_to_mistakes(loader);
    }
}

static uint32_t read_power_of_two(MuxLoader *loader, const MuxYaml *map, const char *key,
                                  const char *example, uint32_t max)
{
    const MuxYaml *node = mux_loader_get_required_node(loader, map, key, example);
    const uint32_t count = mux_loader_read_number(loader, node, max);
    const bool is_power_of_two = count && !(count & (count - 1));
    if (!loader->error && !is_power_of_two)
        mux_loader_fail(loader, node,
                        "the %s %s is not a power of two\nGive it in bytes, such as %s.", key,
                        node->text, example);
    return count;
}

static void check_cell_address_width_and_sizes(MuxLoader *loader, const MuxYaml *map,
                                               const MuxMemory *memory)
{
    if (memory->number_bits != 8 && memory->number_bits != 16) {
        mux_loader_fail(
            loader, mux_loader_get_node(map, "number_bits"),
            "a memory's cell number (its address within the chip) must have 8 or 16 bits\n"
            "Correct \"number_bits\".");
        return;
    }
    const uint32_t n_named = 1u << (memory->number_bits + memory->address_bits);
    if (memory->size > n_named || (memory->address_bits && memory->size < n_named))
        mux_loader_fail(loader, mux_loader_get_node(map, "size"),
                        "\"size\" is %u bytes, but \"number_bits: %u\" and \"address_bits: %u\" "
                        "describe a memory of %u bytes\n"
                        "Correct \"size\", \"number_bits\" or \"address_bits\".",
                        memory->size, memory->number_bits, memory->address_bits, n_named);
    if (memory->page > memory->size)
        mux_loader_fail(
            loader, mux_loader_get_node(map, "page"),
            "a page of %u bytes is larger than the memory\nCorrect \"page\" or \"size\".",
            memory->page);
}

static void check_addresses_are_aligned(MuxLoader *loader)
{
    const MuxChip *chip = loader->chip;
    const unsigned n_taken = mux_chip_count_addresses_taken(chip);
    for (size_t i = 0; i < chip->n_addresses; i++)
        if (chip->addresses[i] % n_taken)
            mux_loader_fail(loader, mux_loader_get_node(loader->root, "address"),
                            "this memory uses %u consecutive addresses, and the first of them "
                            "cannot be 0x%02x\n"
                            "List only first addresses, which must be multiples of %u.",
                            n_taken, chip->addresses[i], n_taken);
}

void mux_load_memory(MuxLoader *loader)
{
    const MuxYaml *map = mux_loader_get_node(loader->root, "memory");
    if (!map)
        return;
    refuse_register_keys(loader);
    MuxMemory *memory = mux_loader_alloc(loader, 1, sizeof *memory);
    loader->chip->memory = memory;
    if (mux_loader_check_keys(
            loader, map, MUX_WORDS("size", "page", "number_bits", "address_bits", "write_time"))) {
        memory->size = read_power_of_two(loader, map, "size", "256", MAX_SIZE);
        memory->page = read_power_of_two(loader, map, "page", "8", MAX_PAGE);
        memory->number_bits = (uint8_t)mux_loader_read_number(
            loader, mux_loader_get_required_node(loader, map, "number_bits", "8"), 16);
        memory->address_bits = (uint8_t)mux_loader_read_number(
            loader, mux_loader_get_node(map, "address_bits"), MAX_ADDRESS_BITS);
        memory->write_us = mux_loader_read_duration_us(
            loader, mux_loader_get_required_node(loader, map, "write_time", "5 ms"));
    }
    if (!loader->error) {
        check_cell_address_width_and_sizes(loader, map, memory);
        check_addresses_are_aligned(loader);
    }
    mux_loader_move_error_to_mistakes(loader);
}
