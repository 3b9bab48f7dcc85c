/* Builds the chip's list of registers. It has those under the key "registers", and those that any
 * other part of the description mentions. */
#include "chip/load/loader.h"

/* A register's page and number, combined into one key. */
#define KEY(page, number) ((uint32_t)(page) << 16 | (number))

typedef struct {
    uint32_t key;
    const MuxYaml *node; /* the register's YAML entry under the key "registers", or NULL */
} FoundRegister;

typedef struct {
    MuxLoader *loader;
    GArray *found;
    size_t n_hidden; /* at most */
} RegisterSearch;

/* Parses a register's number. Datasheets number "bytes" and "groups" in decimal, but "registers" in
 * decimal or in hexadecimal. */
static uint32_t parse_number(MuxLoader *loader, const MuxYaml *node, const char *text)
{
    const uint32_t max = loader->framing->number_mask;
    if (g_str_equal(loader->chip->register_noun, "register"))
        return mux_loader_parse_hex(loader, node, text, max);
    g_autofree char *copy = g_strdup(text);
    MuxYaml number = *node;
    number.kind = MUX_YAML_SCALAR;
    number.text = copy;
    return mux_loader_read_number(loader, &number, max);
}

static uint32_t parse_page_and_register_number(MuxLoader *loader, const MuxYaml *node,
                                               const char *text, uint32_t page)
{
    const char *dot = loader->format > 1 ? strchr(text, '.') : NULL;
    if (dot) {
        g_autofree char *head = g_strndup(text, (size_t)(dot - text));
        MuxYaml number = *node;
        number.kind = MUX_YAML_SCALAR;
        number.text = head;
        page = mux_loader_read_number(loader, &number,
                                      mux_mask_of_low_bits(MIN(loader->framing->value_bits, 8)));
        if (!loader->chip->has_pages)
            mux_loader_fail(
                loader, node,
                "the register %s is given with a page, but the chip has no page register\n"
                "Add \"page_register\" at the top.",
                text);
    }
    const uint32_t number = parse_number(loader, node, dot ? dot + 1 : text);
    if (loader->chip->has_pages && number == loader->framing->page_register)
        mux_loader_fail(loader, node,
                        "register %s is the page register, so it cannot be described here\n"
                        "Leave it out: muxbench writes it whenever the page must change.",
                        text);
    return KEY(page, number);
}

/* Parses one register ("0x90") or a range ("0x90-0x97"). It sets `first`, and returns the number of
 * registers. */
static size_t parse_register_range(MuxLoader *loader, const MuxYaml *node, const char *text,
                                   uint32_t *first)
{
    const char *dash = loader->format > 1 ? strchr(text, '-') : NULL;
    g_autofree char *head = dash ? g_strndup(text, (size_t)(dash - text)) : NULL;
    *first = parse_page_and_register_number(loader, node, dash ? head : text, 0);
    const uint32_t last =
        dash ? parse_page_and_register_number(loader, node, dash + 1, *first >> 16) : *first;
    if (last < *first || last >> 16 != *first >> 16)
        mux_loader_fail(loader, node,
                        "%s is not a valid range of registers\n"
                        "Write the lower register first. Both ends must be on the same page.",
                        text);
    return loader->error ? 0 : (last - *first) / loader->framing->number_step + 1;
}

static void add_register_range(RegisterSearch *search, uint32_t first, size_t count,
                               const MuxYaml *entry)
{
    const MuxFraming *framing = search->loader->framing;
    for (size_t i = 0; i < count; i++) {
        if (search->found->len > MUX_YAML_MAX_NODES)
            break;
        const FoundRegister found = { .key = first + (uint32_t)i * framing->number_step,
                                      .node = entry };
        if (found.key >> 16 == first >> 16 && (found.key & UINT16_MAX) <= framing->number_mask)
            g_array_append_val(search->found, found);
    }
}

/* Adds the registers that `node` names to the chip's set of registers. If `count` is 0, `node` is
 * one register or a range. Otherwise it is the first of `count` consecutive registers. Mistakes are
 * ignored here; they are reported later, when the entry itself is loaded. */
static size_t collect_named_registers(RegisterSearch *search, const MuxYaml *node, size_t count)
{
    if (!node || !node->text)
        return 0;
    uint32_t first;
    const size_t length = parse_register_range(search->loader, node, node->text, &first);
    g_clear_error(&search->loader->error);
    add_register_range(search, first, length && count ? count : length, NULL);
    return length;
}

/* Searches the YAML tree for register numbers, which follow keys such as "register". The top level
 * and the section "values" are skipped, because their keys are names that the author chose. */
static void collect_registers_from_yaml_tree(RegisterSearch *search, const MuxYaml *node,
                                             bool is_root)
{
    if (!node)
        return;
    for (size_t i = 0; i < node->n_items; i++) {
        const MuxYaml *item = node->items[i];
        const char *key = item->key ? item->key : "";
        search->n_hidden += g_ascii_strcasecmp(key, "command") == 0;
        if (item->text && g_ascii_strcasecmp(key, "register") == 0)
            collect_named_registers(search, item, 1);
        else if (is_root || g_ascii_strcasecmp(key, "values") != 0)
            collect_registers_from_yaml_tree(search, item, g_ascii_strcasecmp(key, "any_of") == 0);
    }
}

static void collect_registers_from_commit(RegisterSearch *search, const MuxYaml *node)
{
    const MuxYaml *list = mux_loader_get_node(node, "registers");
    size_t count = mux_loader_count_items(mux_loader_get_node(node, "fields"));
    for (size_t i = 0; i < mux_loader_count_items(list); i++)
        count += collect_named_registers(search, mux_loader_get_item(list, i), 0);
    collect_named_registers(search, mux_loader_get_node(node, "live"), count);
    collect_named_registers(search, mux_loader_get_node(node, "from"), count);
}

static void collect_registers_from_register_list(RegisterSearch *search, const MuxYaml *map)
{
    MuxLoader *loader = search->loader;
    if (mux_loader_expect_node_kind(loader, map, MUX_YAML_MAP)) {
        for (size_t i = 0; i < map->n_items; i++) {
            if (loader->error)
                break;
            uint32_t first;
            const size_t count =
                parse_register_range(loader, map->items[i], map->items[i]->key, &first);
            add_register_range(search, first, count, map->items[i]);
            if (!mux_loader_move_error_to_mistakes(loader))
                mux_loader_mark_id_had_mistake(loader, "registers");
        }
    }
    mux_loader_move_error_to_mistakes(loader);
}

/* Whether the description's status is a series of bytes. In format 2, a status may instead have
 * only fields that each name their own register. */
static bool has_status_bytes(const MuxLoader *loader, const MuxYaml *status)
{
    const MuxYaml *fields = mux_loader_get_node(status, "fields");
    if (!status || loader->format == 1 || !fields || mux_loader_get_node(status, "register") ||
        mux_loader_get_node(status, "bytes"))
        return status != NULL;
    for (size_t i = 0; i < fields->n_items; i++) {
        const MuxYaml *parts = mux_loader_get_node(fields->items[i], "parts");
        const MuxYaml *part =
            mux_loader_count_items(parts) ? mux_loader_get_item(parts, 0) : fields->items[i];
        if (mux_loader_get_node(part, "byte") || mux_loader_get_node(part, "width"))
            return true;
    }
    return false;
}

static bool is_register_found(const RegisterSearch *search, uint32_t key)
{
    for (size_t i = 0; i < search->found->len; i++)
        if (g_array_index(search->found, FoundRegister, i).key == key)
            return true;
    return false;
}

/* Checks a status that is read from `count` consecutive registers, and reports any mistake. `key`
 * is the page and the number of the first register. */
static void check_status_register_range(RegisterSearch *search, const MuxYaml *start, uint32_t key,
                                        size_t count)
{
    MuxLoader *loader = search->loader;
    if (loader->framing->codec->writes_all)
        mux_loader_fail(loader, start,
                        "this chip has \"write: block\", so it would mistake the status's register "
                        "number for data\n"
                        "Remove \"register\" under \"status\". muxbench then reads the status "
                        "without sending a register number.");
    if (loader->format != 1)
        return;
    for (uint32_t i = 0; i < count; i++)
        if (is_register_found(search, key + i))
            mux_loader_fail(loader, start,
                            "register 0x%02x is used both for settings and for the status\n"
                            "Correct the status's \"register\" or \"bytes\".",
                            key + i);
}

/* Returns the number of status bytes. `*first` receives the page and the number of the first status
 * register, or -1 if the status is read with no register number. */
static size_t collect_status_bytes(RegisterSearch *search, int64_t *first)
{
    MuxLoader *loader = search->loader;
    const MuxYaml *status = mux_loader_get_node(loader->root, "status");
    const MuxYaml *start = mux_loader_get_node(status, "register"),
                  *bytes = mux_loader_get_node(status, "bytes");
    *first = -1;
    if (!has_status_bytes(loader, status))
        return 0;
    const uint32_t key = mux_loader_expect_node_kind(loader, start, MUX_YAML_SCALAR)
                             ? parse_page_and_register_number(loader, start, start->text, 0)
                             : 0;
    const size_t count = bytes ? mux_loader_read_number(loader, bytes, MUX_MAX_STATUS) : 1;
    const uint32_t step = loader->framing->number_step;
    if (count == 0 ||
        (start && (key & UINT16_MAX) + (count - 1) * step > loader->framing->number_mask))
        mux_loader_fail(loader, status,
                        "the status cannot have %zu bytes\n"
                        "Give at least 1 byte. The status must end at or before register 0x%02x.",
                        count, loader->framing->number_mask);
    if (start)
        check_status_register_range(search, start, key, count);
    else if (loader->chip->readable)
        mux_loader_fail(loader, status,
                        "the status has no \"register\", but this chip is readable, so a read with "
                        "no register number would return its settings\n"
                        "Add \"register\" under \"status\", or remove \"readable\".");
    if (!mux_loader_move_error_to_mistakes(loader))
        return MUX_MAX_STATUS;
    if (start) {
        add_register_range(search, key, count, NULL);
        *first = key;
    }
    return count;
}

static int compare_found_registers(const void *a, const void *b)
{
    const FoundRegister *x = a, *y = b;
    return x->key < y->key ? -1 : x->key > y->key;
}

/* If the codec does not support a register of this width, returns the remedy for the error message.
 * Otherwise it returns NULL. */
static const char *find_width_problem(const MuxCodec *codec, const MuxRegister *reg, uint32_t width)
{
    if (codec == &mux_codec_packed)
        return "With \"write: packed\", every register is as wide as \"value_bits\".";
    if (codec == &mux_codec_prefix) {
        const bool overlaps_number =
            width > reg->width || reg->number & mux_mask_of_low_bits(width);
        return overlaps_number ? "With \"write: prefix\", the value goes into the low bits of the "
                                 "register's number, so those bits must be 0 in the number."
                               : NULL;
    }
    const bool is_empty_part_of_block = !width && codec->writes_all;
    return is_empty_part_of_block || width % 8 ? "Give 8, 16, 24 or 32." : NULL;
}

static void read_width(MuxLoader *loader, MuxRegister *reg, const MuxYaml *node)
{
    const MuxYaml *width_node = mux_loader_get_node(node, "width");
    if (!width_node)
        return;
    const uint32_t width = mux_loader_read_number(loader, width_node, MUX_MAX_WIDTH);
    const char *remedy = find_width_problem(loader->framing->codec, reg, width);
    if (remedy)
        mux_loader_fail(loader, width_node, "%s %s cannot be %u bits wide\n%s",
                        loader->chip->register_noun, node->key, width, remedy);
    else if (!loader->error)
        reg->width = (uint8_t)width;
}

static void read_entry(MuxLoader *loader, size_t index, const MuxYaml *node)
{
    MuxRegister *reg = &loader->chip->registers[index];
    MuxRegisterNotes *notes = &loader->notes[index];
    const MuxCodec *codec = loader->framing->codec;
    const MuxYaml *power_on = node;
    if (node->kind != MUX_YAML_SCALAR) {
        mux_loader_check_keys(loader, node,
                              MUX_WORDS("power_on", "label", "optional", "+width", "+readable",
                                        "+clears_on_read", "+unused"));
        power_on = mux_loader_get_node(node, "power_on");
    }
    read_width(loader, reg, node);

    if (mux_loader_expect_node_kind(loader, power_on, MUX_YAML_SCALAR)) {
        notes->power_on_unknown = g_ascii_strcasecmp(power_on->text, "unknown") == 0;
        notes->power_on_given = !notes->power_on_unknown;
        if (notes->power_on_given)
            reg->power_on = mux_loader_parse_hex(loader, node, power_on->text,
                                                 mux_mask_of_low_bits(reg->width));
    }
    loader->rules->registers[index].unused =
        mux_loader_read_optional_hex(loader, node, "unused", mux_mask_of_low_bits(reg->width), 0);
    reg->label = mux_loader_get_text(loader, node, "label");
    reg->clears_on_read = mux_loader_read_flag(loader, node, "clears_on_read");
    notes->readable_given = mux_loader_get_node(node, "readable") != NULL;
    reg->readable = mux_loader_read_flag(loader, node, "readable");
    if (!reg->width)
        reg->kind = MUX_REGISTER_COMMAND;
    if (!reg->width && reg->readable)
        mux_loader_fail(loader, node,
                        "this register has a width of 0 bits, so it cannot be read\n"
                        "Remove \"readable\".");
    reg->optional = mux_loader_read_flag(loader, node, "optional");
    if (reg->optional && codec->writes_all)
        mux_loader_fail(loader, node,
                        "a block write sends every byte, so no register can be optional\n"
                        "Remove \"optional\".");
}

static void add_numbered_registers(MuxLoader *loader, const GArray *found)
{
    MuxChip *chip = loader->chip;
    const MuxYaml *earlier = NULL;
    for (size_t i = 0; i < found->len; i++) {
        const FoundRegister *item = &g_array_index(found, FoundRegister, i);
        if (i == 0 || item[-1].key != item->key) {
            chip->registers[chip->n_registers++] = (MuxRegister){
                .page = (uint16_t)(item->key >> 16),
                .number = (uint16_t)item->key,
                .width = loader->framing->value_bits,
            };
            earlier = NULL;
        }
        if (item->node && earlier)
            mux_loader_fail(loader, item->node,
                            "%s %s is already described on line %u\n"
                            "Keep one of the two.",
                            chip->register_noun, item->node->key, earlier->line);
        else if (item->node)
            read_entry(loader, chip->n_registers - 1, earlier = item->node);
        mux_loader_move_error_to_mistakes(loader);
    }
    loader->framing->n_numbered = chip->n_registers;
}

static void check_register_numbers(MuxLoader *loader, const MuxYaml *where)
{
    const MuxChip *chip = loader->chip;
    const MuxCodec *codec = loader->framing->codec;
    for (size_t i = 0; i < chip->n_registers; i++) {
        if (loader->error)
            break;
        const MuxRegister *reg = &chip->registers[i];
        /* A gap in the numbers is an error. Every write sends all bytes, so muxbench would have to
         * invent the missing byte. */
        if (codec->writes_all && reg->number != i &&
            mux_loader_check_id_had_no_mistake(loader, "registers"))
            mux_loader_fail(loader, where,
                            "byte %zu of the block is missing\n"
                            "Count the bytes from 0, and list every byte under \"registers\", even "
                            "if it has no field.",
                            i);
        const bool uses_value_bits = reg->number & mux_mask_of_low_bits(reg->width);
        const bool overlaps_previous =
            i > 0 && reg[-1].number + mux_mask_of_low_bits(reg[-1].width) >= reg->number;
        if (codec == &mux_codec_prefix && (uses_value_bits || overlaps_previous))
            mux_loader_fail(loader, where,
                            "this chip sends a register number and a value in one byte, but the "
                            "register number 0x%02x uses bits that are needed for a value\n"
                            "Under \"registers\", set each register's \"width\" to the number of "
                            "its value bits.",
                            reg->number);
    }
    if (codec->writes_all && loader->framing->wrap && loader->framing->wrap < chip->n_registers)
        mux_loader_fail(
            loader, mux_loader_get_node(loader->root, "wrap"),
            "\"wrap\" is smaller than the block, so a write would never reach the last register\n"
            "Increase \"wrap\" to %zu.",
            chip->n_registers);
    mux_loader_move_error_to_mistakes(loader);
}

static void add_status_bytes(MuxLoader *loader, int64_t first, size_t count)
{
    MuxChip *chip = loader->chip;
    chip->status_registers = mux_loader_alloc(loader, loader->register_room, sizeof(uint16_t));
    for (size_t i = 0; i < count; i++) {
        const uint32_t key = (uint32_t)first + (uint32_t)i * loader->framing->number_step;
        const size_t index =
            first < 0 ? chip->n_registers++
                      : (size_t)mux_chip_find_register(chip, key >> 16, key & UINT16_MAX);
        if (first < 0)
            chip->registers[index] =
                (MuxRegister){ .number = (uint16_t)i, .width = 8, .is_status_byte = true };
        if (first < 0 || loader->format == 1)
            chip->registers[index].kind = MUX_REGISTER_STATUS;
        chip->status_registers[chip->n_status_registers++] = (uint16_t)index;
    }
    loader->chip->n_status_bytes = count;
}

void mux_load_registers(MuxLoader *loader)
{
    const MuxYaml *root = loader->root;
    const MuxYaml *listed = mux_loader_get_node(root, "registers"),
                  *fields = mux_loader_get_node(root, "fields");
    g_autoptr(GArray) found = g_array_new(FALSE, FALSE, sizeof(FoundRegister));
    RegisterSearch search = { .loader = loader, .found = found };
    collect_registers_from_register_list(&search, listed);
    if (!listed || loader->format > 1)
        collect_registers_from_yaml_tree(&search, fields, true);
    if (loader->format > 1) {
        const MuxYaml *commits = mux_loader_get_node(root, "commits");
        collect_registers_from_yaml_tree(
            &search, mux_loader_get_node(mux_loader_get_node(root, "status"), "fields"), true);
        collect_registers_from_yaml_tree(&search, mux_loader_get_node(root, "actions"), true);
        collect_registers_from_yaml_tree(&search, mux_loader_get_node(root, "commands"), true);
        collect_registers_from_yaml_tree(&search, commits, true);
        for (size_t i = 0; i < mux_loader_count_items(commits); i++)
            collect_registers_from_commit(&search, mux_loader_get_item(commits, i));
    }
    int64_t first_status;
    const size_t n_status = collect_status_bytes(&search, &first_status);

    g_array_sort(found, compare_found_registers);
    size_t count = search.n_hidden;
    for (size_t i = 0; i < found->len; i++)
        count += i == 0 || g_array_index(found, FoundRegister, i - 1).key !=
                               g_array_index(found, FoundRegister, i).key;
    const MuxYaml *where = listed ? listed : fields ? fields : root;
    if (count > MUX_MAX_REGISTERS || found->len > MUX_YAML_MAX_NODES) {
        mux_loader_fail(loader, where,
                        "there are more than %d registers\n"
                        "Describe only the ones that you need.",
                        MUX_MAX_REGISTERS);
        mux_loader_move_error_to_mistakes(loader);
        return;
    }
    /* If the chip has commits, the array gets twice the size, because each register may need a
     * hidden live register. */
    loader->register_room = (mux_loader_get_node(root, "commits") ? 2 : 1) * count + n_status;
    loader->chip->registers = mux_loader_alloc(loader, loader->register_room, sizeof(MuxRegister));
    loader->rules->registers =
        mux_loader_alloc(loader, loader->register_room, sizeof(MuxRegisterRules));
    loader->notes = g_new0(MuxRegisterNotes, loader->register_room);
    add_numbered_registers(loader, found);
    check_register_numbers(loader, where);
    add_status_bytes(loader, first_status, n_status);
}

static int find_register_index(MuxLoader *loader, const MuxYaml *node, uint32_t first,
                               size_t offset)
{
    const size_t number = (first & UINT16_MAX) + offset * loader->framing->number_step;
    const int index = mux_chip_find_register(loader->chip, first >> 16, (unsigned)number);
    if (index < 0 && mux_loader_check_id_had_no_mistake(loader, "registers"))
        mux_loader_fail(loader, node, "there is no %s %s%s\nAdd it under \"registers\".",
                        loader->chip->register_noun, offset ? "that far after " : "", node->text);
    return loader->error ? -1 : index;
}

int mux_loader_find_named_register(MuxLoader *loader, const MuxYaml *node, size_t offset)
{
    if (!mux_loader_expect_node_kind(loader, node, MUX_YAML_SCALAR))
        return -1;
    return find_register_index(loader, node,
                               parse_page_and_register_number(loader, node, node->text, 0), offset);
}

GArray *mux_loader_read_register_list(MuxLoader *loader, const MuxYaml *list)
{
    GArray *indexes = g_array_new(FALSE, FALSE, sizeof(uint16_t));
    for (size_t i = 0; i < mux_loader_count_items(list); i++) {
        if (indexes->len > MUX_MAX_REGISTERS)
            break;
        const MuxYaml *node = mux_loader_get_item(list, i);
        uint32_t first = 0;
        const size_t count = mux_loader_expect_node_kind(loader, node, MUX_YAML_SCALAR)
                                 ? parse_register_range(loader, node, node->text, &first)
                                 : 0;
        for (size_t k = 0; k < count; k++) {
            if (loader->error)
                break;
            const uint16_t index = (uint16_t)find_register_index(loader, node, first, k);
            if (!loader->error)
                g_array_append_val(indexes, index);
        }
    }
    return indexes;
}

uint16_t mux_loader_add_register_without_number(MuxLoader *loader, MuxRegisterKind kind,
                                                uint8_t width, char *label)
{
    MuxChip *chip = loader->chip;
    g_assert(chip->n_registers < loader->register_room);
    chip->registers[chip->n_registers] =
        (MuxRegister){ .kind = kind, .width = width, .hidden = true, .label = label };
    return (uint16_t)chip->n_registers++;
}
