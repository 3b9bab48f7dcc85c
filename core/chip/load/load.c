/* Reads the top level of a description, and calls the readers of its sections in the right
 * order. */
#include "chip/load/load.h"
#include "chip/load/loader.h"

#include "base/words.h"
#include "chip/parameters.h"
#include "i2c/txn.h"

#define DEFAULT_HZ 100000

static void free_mistake_members(void *data)
{
    MuxMistake *mistake = data;
    g_clear_error(&mistake->error);
}

GArray *mux_mistakes_new(void)
{
    GArray *mistakes = g_array_new(FALSE, FALSE, sizeof(MuxMistake));
    g_array_set_clear_func(mistakes, free_mistake_members);
    return mistakes;
}

static void load_id_name_and_summary(MuxLoader *loader)
{
    MuxChip *chip = loader->chip;
    const MuxYaml *root = loader->root;
    const MuxYaml *id = mux_loader_get_required_node(loader, root, "id", "xy1234");
    chip->id = mux_loader_expect_node_kind(loader, id, MUX_YAML_SCALAR)
                   ? mux_loader_read_id(loader, id, id->text)
                   : mux_loader_printf(loader, "the chip");
    mux_loader_move_error_to_mistakes(loader);
    chip->name = mux_loader_get_text(loader, root, "name");
    if (!chip->name) {
        g_autofree char *upper = g_ascii_strup(chip->id, -1);
        chip->name = mux_loader_strdup(loader, upper);
    }
    const char *kind = mux_loader_get_text(loader, root, "kind");
    g_autofree char *lower = g_utf8_strdown(kind ? kind : "other", -1);
    chip->kind = mux_loader_strdup(loader, lower);
    chip->maker = mux_loader_get_text(loader, root, "maker");
    chip->summary = mux_loader_get_text(loader, root, "summary");
    chip->doubt = mux_loader_get_text(loader, root, "doubt");
    chip->path = mux_loader_strdup(loader, root->file);
    mux_loader_move_error_to_mistakes(loader);
}

static void load_other_names(MuxLoader *loader)
{
    const MuxYaml *list = mux_loader_get_node(loader->root, "other_names");
    const size_t count = mux_loader_count_items(list);
    char **names = mux_loader_alloc(loader, count + 1, sizeof *names);
    for (size_t i = 0; i < count; i++) {
        const MuxYaml *item = mux_loader_get_item(list, i);
        if (mux_loader_expect_node_kind(loader, item, MUX_YAML_SCALAR))
            names[i] = mux_loader_read_id(loader, item, item->text);
    }
    loader->chip->other_names = names;
    mux_loader_move_error_to_mistakes(loader);
}

/* Adds one address. In format 2 and later, `node` may also be a range of addresses. */
static void add_addresses(MuxLoader *loader, const MuxYaml *node)
{
    MuxChip *chip = loader->chip;
    g_auto(GStrv) ends = g_strsplit(node->text, "-", loader->format > 1 ? 2 : 1);
    uint8_t first = 0, last = 0;
    GError *cause = NULL;
    if (mux_parse_address(ends[0] ? ends[0] : "", &first, &cause))
        mux_parse_address(ends[1] ? ends[1] : ends[0], &last, &cause);
    if (mux_loader_record_error(loader, node, cause) && first > last)
        mux_loader_fail(loader, node,
                        "the address range %s starts above its end\n"
                        "Write the lower address first.",
                        node->text);
    g_autofree char *note = loader->error ? NULL : mux_explain_how_address_was_read(ends[0]);
    if (note && !chip->address_note)
        chip->address_note = mux_loader_printf(loader, "%s:%u: %s", node->file, node->line, note);
    /* An address is added only once: a datasheet's 94h (write) and 95h (read) are the same
     * address. */
    for (uint8_t address = first; address <= last; address++) {
        if (loader->error)
            break;
        if (!mux_chip_has_address(chip, address))
            chip->addresses[chip->n_addresses++] = address;
    }
}

static void load_addresses(MuxLoader *loader)
{
    const MuxYaml *list = mux_loader_get_required_node(loader, loader->root, "address", "0x48");
    if (list && mux_loader_count_items(list) == 0)
        mux_loader_fail(loader, list,
                        "the list of addresses is empty\n"
                        "Give at least one address.");
    loader->chip->addresses = mux_loader_alloc(loader, MUX_N_ADDRESSES, 1);
    for (size_t i = 0; i < mux_loader_count_items(list); i++)
        if (mux_loader_expect_node_kind(loader, mux_loader_get_item(list, i), MUX_YAML_SCALAR))
            add_addresses(loader, mux_loader_get_item(list, i));
    mux_loader_move_error_to_mistakes(loader);
}

static bool load_flag(MuxLoader *loader, const char *key)
{
    const bool flag = mux_loader_read_flag(loader, loader->root, key);
    mux_loader_move_error_to_mistakes(loader);
    return flag;
}

static void load_bus_speed_and_voltage(MuxLoader *loader)
{
    MuxChip *chip = loader->chip;
    chip->max_hz = DEFAULT_HZ;
    const MuxYaml *speed = mux_loader_get_node(loader->root, "speed");
    if (mux_loader_expect_node_kind(loader, speed, MUX_YAML_SCALAR)) {
        GError *cause = NULL;
        mux_parse_speed(speed->text, &chip->max_hz, &cause);
        mux_loader_record_error(loader, speed, cause);
    }
    mux_loader_move_error_to_mistakes(loader);
    mux_load_bus_voltage(loader);
    mux_loader_move_error_to_mistakes(loader);
    chip->stretch = load_flag(loader, "stretch");
    chip->readable = load_flag(loader, "readable");
    chip->write_all = load_flag(loader, "write_all") || loader->format == 1;
    loader->rules->sources_first = load_flag(loader, "sources_first");
}

static void load_all_sections(MuxLoader *loader, MuxYaml *root, const MuxYaml *placements,
                              GHashTable *given)
{
    mux_loader_check_keys(
        loader, root,
        MUX_WORDS("format", "id", "name", "+other_names", "+kind", "maker", "summary", "doubt",
                  "address", "speed", "+stretch", "write", "readable", "+write_all", "+number_bits",
                  "+value_bits", "+byte_order", "+number_step", "+number_mask", "+increment_flag",
                  "+wrap", "+max_burst", "+page_register", "sources_first", "register_noun",
                  "+parameters", "+board", "registers", "tables", "matrix", "fields", "+channels",
                  "+commands", "+commits", "+actions", "prohibited", "quiet_changes", "+ports",
                  "+startup", "+write_last", "status", "+examples", "+memory", "+bus_voltage"));
    mux_loader_move_error_to_mistakes(loader);
    const size_t n_mistakes = loader->mistakes->len;
    if (loader->format > 1) {
        const MuxYaml *local = mux_loader_get_node(placements, "board");
        mux_loader_expand_repeats_and_variables(loader, root,
                                                mux_load_parameters(loader, local, given));
    }
    /* Stop here if a repeat or an expression could not be expanded. Any further reports would be
     * misleading. */
    if (loader->mistakes->len > n_mistakes)
        return;
    load_id_name_and_summary(loader);
    load_other_names(loader);
    loader->chip->reference = loader->chip->id;
    load_addresses(loader);
    load_bus_speed_and_voltage(loader);
    mux_load_memory(loader);
    mux_load_framing(loader);
    mux_load_registers(loader);
    if (!loader->chip->registers)
        return;
    mux_load_fields(loader);
    mux_load_status_fields(loader);
    mux_load_matrix(loader);
    mux_load_placements(loader, placements);
    mux_loader_move_error_to_mistakes(loader);
    mux_load_commands_actions_and_commits(loader);
    mux_loader_link_and_check_registers(loader);
    mux_load_power_on_values(loader);
    mux_load_rules(loader);
}

MuxChip *mux_chip_load(MuxYaml *description, const MuxYaml *placements, GArray *mistakes)
{
    return mux_chip_load_with_parameters(description, placements, NULL, mistakes);
}

MuxChip *mux_chip_load_with_parameters(MuxYaml *description, const MuxYaml *placements,
                                       GHashTable *given, GArray *mistakes)
{
    MuxMistake mistake = { 0 };
    if (!mux_yaml_check_format_version(description, MUX_CHIP_FORMAT, &mistake.error) ||
        (placements &&
         !mux_yaml_check_format_version(placements, MUX_PLACEMENTS_FORMAT, &mistake.error))) {
        g_array_append_val(mistakes, mistake);
        return NULL;
    }
    g_autoptr(GHashTable) faulty = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    MuxLoader loader = mux_loader_start();
    loader.format = (uint32_t)g_ascii_strtod(mux_yaml_get(description, "format")->text, NULL);
    loader.root = description;
    loader.mistakes = mistakes;
    loader.faulty = faulty;
    loader.crosspoint_fields = g_ptr_array_new();
    load_all_sections(&loader, description, placements, given);
    g_ptr_array_unref(loader.crosspoint_fields);
    g_free(loader.notes);
    g_free(loader.field_nodes);
    g_free(loader.status_nodes);
    if (!mistakes->len)
        return loader.chip;
    mux_chip_free(loader.chip);
    return NULL;
}

void mux_chip_set_origin(MuxChip *chip, bool is_users, bool replaces_shipped)
{
    g_autoptr(GHashTable) given = mux_chip_list_given_parameters(chip);
    chip->is_users = is_users;
    chip->replaces_shipped = replaces_shipped;
    chip->reference = mux_format_chip_id_with_parameters(is_users ? chip->path : chip->id, given);
    g_ptr_array_add(((MuxOwnedChip *)chip)->memory, chip->reference);
}
