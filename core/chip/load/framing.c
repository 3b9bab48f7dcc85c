/* Loads the framing: how the chip's registers are sent on the wire. */
#include "chip/load/loader.h"

#define MAX_BURST 256

static const struct {
    const MuxCodec *codec;
    /* the keys that a description may use with this framing, with a space before and after each */
    const char *keys;
} framings[] = {
    { &mux_codec_block, " wrap " },
    { &mux_codec_register, " number_bits number_step number_mask wrap page_register " },
    { &mux_codec_burst,
      " number_bits number_step number_mask increment_flag wrap max_burst page_register " },
    { &mux_codec_packed, " number_bits page_register " },
    { &mux_codec_prefix, " " },
};

static const char *const framing_keys[] = { "number_bits",    "number_step", "number_mask",
                                            "increment_flag", "wrap",        "max_burst",
                                            "page_register" };

static uint32_t read_count(MuxLoader *loader, const char *key, uint32_t max, uint32_t fallback)
{
    const MuxYaml *node = mux_loader_get_node(loader->root, key);
    const uint32_t count = node ? mux_loader_read_number(loader, node, max) : fallback;
    if (node && !count)
        mux_loader_fail(loader, node,
                        "%s cannot be 0\n"
                        "Give 1 or more, or leave out the key.",
                        key);
    return mux_loader_move_error_to_mistakes(loader) ? count : fallback;
}

static uint32_t read_hex(MuxLoader *loader, const char *key, uint32_t fallback)
{
    const uint32_t value = mux_loader_read_optional_hex(
        loader, loader->root, key, mux_mask_of_low_bits(loader->chip->number_bits), fallback);
    return mux_loader_move_error_to_mistakes(loader) ? value : fallback;
}

static void read_codec(MuxLoader *loader)
{
    const char *names[G_N_ELEMENTS(framings) + 1] = { NULL };
    for (size_t i = 0; i < G_N_ELEMENTS(framings); i++)
        names[i] = framings[i].codec->name;
    if (loader->format == 1)
        names[3] = NULL;
    if (loader->format == 1 || mux_loader_get_node(loader->root, "fields"))
        mux_loader_get_required_node(loader, loader->root, "write", "register");
    const size_t chosen = mux_loader_read_choice(loader, loader->root, "write", names, 1);
    loader->framing->codec = framings[chosen].codec;

    const bool sound = mux_loader_move_error_to_mistakes(loader);
    if (!sound)
        return;
    for (size_t i = 0; i < G_N_ELEMENTS(framing_keys); i++) {
        const MuxYaml *node = mux_loader_get_node(loader->root, framing_keys[i]);
        if (node && !strstr(framings[chosen].keys, framing_keys[i]))
            mux_loader_fail(loader, node,
                            "the key %s does not apply to \"write: %s\"\n"
                            "Remove the key.",
                            framing_keys[i], names[chosen]);
        mux_loader_move_error_to_mistakes(loader);
    }
}

/* Reports a mistake if the widths of a register number and a value do not give whole bytes. */
static void check_widths_are_whole_bytes(MuxLoader *loader, uint32_t number_bits,
                                         uint32_t value_bits)
{
    const MuxYaml *node =
        mux_loader_get_node(loader->root, number_bits % 8 ? "number_bits" : "value_bits");
    const uint32_t total_bits = number_bits + value_bits;
    if (loader->framing->codec == &mux_codec_packed) {
        if (total_bits % 8 || total_bits > MUX_MAX_WIDTH)
            mux_loader_fail(
                loader, node ? node : loader->root,
                "a register number of %u bits and a value of %u bits do not add up to 1, "
                "2, 3 or 4 bytes\n"
                "Correct \"number_bits\" or \"value_bits\".",
                number_bits, value_bits);
    } else if (number_bits % 8 || value_bits % 8) {
        mux_loader_fail(loader, node,
                        "%s must be a multiple of 8\n"
                        "If the register number and its value share a byte, use \"write: packed\".",
                        node->key);
    }
}

static void read_widths(MuxLoader *loader)
{
    MuxChip *chip = loader->chip;
    MuxFraming *framing = loader->framing;
    const bool packed = framing->codec == &mux_codec_packed;
    const bool prefix = framing->codec == &mux_codec_prefix;
    const bool numbered = !prefix && framing->codec != &mux_codec_block;
    const uint32_t number_bits = numbered ? read_count(loader, "number_bits", 16, 8) : 0;
    const uint32_t value_bits = read_count(loader, "value_bits", prefix ? 16 : MUX_MAX_WIDTH, 8);
    check_widths_are_whole_bytes(loader, number_bits, value_bits);
    if (mux_loader_move_error_to_mistakes(loader)) {
        chip->number_bits = (uint8_t)number_bits;
        framing->value_bits = (uint8_t)value_bits;
    } else {
        /* After this mistake, continue with the largest widths. Otherwise the rest of the file
         * would cause false reports. */
        chip->number_bits = numbered ? 16 : 0;
        framing->value_bits = 16;
    }

    if ((packed || prefix) && chip->readable)
        mux_loader_fail(loader, mux_loader_get_node(loader->root, "readable"),
                        "a chip with \"write: %s\" cannot be readable, because a read has no way "
                        "to select a register\n"
                        "Remove \"readable\".",
                        framing->codec->name);
    mux_loader_move_error_to_mistakes(loader);
}

void mux_load_framing(MuxLoader *loader)
{
    static const char *const nouns[] = { "register", "byte", "group", NULL };
    MuxChip *chip = loader->chip;
    MuxFraming *framing = loader->framing;
    read_codec(loader);
    read_widths(loader);
    framing->little_endian =
        mux_loader_read_choice(loader, loader->root, "byte_order", MUX_WORDS("big", "little"), 0);
    mux_loader_move_error_to_mistakes(loader);
    const bool bytes = framing->codec == &mux_codec_block && framing->value_bits == 8;
    chip->register_noun =
        nouns[mux_loader_read_choice(loader, loader->root, "register_noun", nouns, bytes)];
    mux_loader_move_error_to_mistakes(loader);

    framing->number_step = read_count(loader, "number_step", UINT8_MAX, 1);
    framing->wrap = read_count(loader, "wrap", MUX_MAX_REGISTERS, 0);
    framing->max_burst = read_count(loader, "max_burst", MAX_BURST, MAX_BURST);
    framing->increment_flag = read_hex(loader, "increment_flag", 0);
    framing->number_mask =
        read_hex(loader, "number_mask", mux_mask_of_low_bits(chip->number_bits)) &
        ~framing->increment_flag;
    if (!chip->number_bits)
        framing->number_mask =
            mux_mask_of_low_bits(framing->codec->writes_all ? 8 : framing->value_bits);
    chip->has_pages = chip->number_bits && mux_loader_get_node(loader->root, "page_register");
    framing->page_register = read_hex(loader, "page_register", 0);

    if (framing->codec == &mux_codec_register && framing->wrap > 1)
        mux_loader_fail(
            loader, mux_loader_get_node(loader->root, "wrap"),
            "with \"write: register\", each write has only one register, so \"wrap\" must be 1\n"
            "If the chip takes several registers in one write, use \"write: burst\".");
    mux_loader_move_error_to_mistakes(loader);
}
