/* The top of a description, and the order in which the rest is read. */
#include "chip/load/loader.h"

#include "base/words.h"

#define DEFAULT_HZ 100000

typedef struct {
    MuxChip chip;
    GPtrArray *memory;
} OwnedChip;

static bool load_names(MuxLoader *loader)
{
    MuxChip *chip = loader->chip;
    const MuxYaml *root = loader->root;
    const MuxYaml *id = mux_load_need(loader, root, "id", "xy1234");
    if (!mux_load_expect(loader, id, MUX_YAML_SCALAR))
        return false;
    chip->id = mux_load_id(loader, id, id->text);
    chip->name = mux_load_text(loader, root, "name");
    if (!chip->name) {
        g_autofree char *upper = g_ascii_strup(chip->id, -1);
        chip->name = mux_load_printf(loader, "%s", upper);
    }
    chip->maker = mux_load_text(loader, root, "maker");
    chip->summary = mux_load_text(loader, root, "summary");
    chip->doubt = mux_load_text(loader, root, "doubt");
    chip->path = mux_load_printf(loader, "%s", root->file);
    return !loader->error;
}

static bool load_addresses(MuxLoader *loader)
{
    MuxChip *chip = loader->chip;
    const MuxYaml *list = mux_load_need(loader, loader->root, "address", "0x48");
    if (list && mux_load_count(list) == 0)
        return mux_load_fail(loader, list, "the list of addresses is empty\nGive at least one.");
    chip->addresses = mux_load_alloc(loader, mux_load_count(list), 1);
    for (size_t i = 0; i < mux_load_count(list); i++) {
        const MuxYaml *node = mux_load_item(list, i);
        if (!mux_load_expect(loader, node, MUX_YAML_SCALAR))
            return false;
        uint8_t address = 0;
        GError *cause = NULL;
        mux_parse_address(node->text, &address, &cause);
        /* A datasheet's 94h and 95h are one address. */
        if (mux_load_adopt(loader, node, cause) && !mux_chip_has_address(chip, address))
            chip->addresses[chip->n_addresses++] = address;
    }
    return !loader->error;
}

static bool load_protocol(MuxLoader *loader)
{
    static const char *const nouns[] = { "register", "byte", "group", NULL };
    MuxChip *chip = loader->chip;
    const MuxYaml *root = loader->root;

    chip->max_hz = DEFAULT_HZ;
    const MuxYaml *speed = mux_load_get(root, "speed");
    if (mux_load_expect(loader, speed, MUX_YAML_SCALAR)) {
        GError *cause = NULL;
        mux_parse_speed(speed->text, &chip->max_hz, &cause);
        mux_load_adopt(loader, speed, cause);
    }

    mux_load_need(loader, root, "write", "register");
    chip->write_mode = (MuxWriteMode)mux_load_choice(
        loader, root, "write", MUX_WORDS("block", "register", "burst"), MUX_WRITE_REGISTER);
    chip->readable = mux_load_flag(loader, root, "readable");
    chip->sources_first = mux_load_flag(loader, root, "sources_first");
    const size_t noun = mux_load_choice(loader, root, "register_noun", nouns,
                                        chip->write_mode == MUX_WRITE_BLOCK ? 1 : 0);
    chip->register_noun = mux_load_printf(loader, "%s", nouns[noun]);
    return !loader->error;
}

MuxChip *mux_chip_load(const MuxYaml *description, const MuxYaml *placements, GError **error)
{
    if (!mux_yaml_check_format(description, MUX_CHIP_FORMAT, error))
        return NULL;

    OwnedChip *owned = g_new0(OwnedChip, 1);
    owned->memory = g_ptr_array_new_with_free_func(g_free);
    MuxLoader loader = { .chip = &owned->chip, .memory = owned->memory, .root = description };
    if (mux_load_keys(&loader, description,
                      MUX_WORDS("format", "id", "name", "maker", "summary", "doubt", "address",
                                "speed", "write", "readable", "sources_first", "register_noun",
                                "registers", "tables", "matrix", "fields", "prohibited",
                                "quiet_changes", "status")) &&
        load_names(&loader) && load_addresses(&loader) && load_protocol(&loader) &&
        mux_load_registers(&loader) && mux_load_fields(&loader) && mux_load_status(&loader) &&
        mux_load_placements(&loader, placements) && mux_load_power_on(&loader) &&
        mux_load_matrix(&loader) && mux_load_rules(&loader))
        return &owned->chip;

    g_propagate_error(error, loader.error);
    mux_chip_free(&owned->chip);
    return NULL;
}

void mux_chip_free(MuxChip *chip)
{
    OwnedChip *owned = (OwnedChip *)chip;
    if (owned)
        g_ptr_array_unref(owned->memory);
    g_free(owned);
}
