/* The chip types for a device with no description: every register is one field. */
#include "chip/catalog.h"
#include "chip/load/load.h"
#include "chip/load/loader.h"

/* The speed limit for plain registers. The real chip's limit is unknown, so this is high enough
 * never to restrict the user. */
#define MAX_HZ 10000000
#define ID_SIZE sizeof "0x0000"

const char *const mux_plain_ids[] = { "registers", "registers-8x16", "registers-16x8",
                                      "registers-16x16", NULL };

static MuxValues *new_values(MuxLoader *loader, uint8_t width)
{
    MuxValues *values = mux_loader_new_value_table(loader);
    MuxRange *range = mux_loader_alloc(loader, 1, sizeof *range);
    MuxRun *run = mux_loader_alloc(loader, 1, sizeof *run);
    *range = (MuxRange){ .first = 0, .last = mux_mask_of_low_bits(width), .from = 0, .step = 1 };
    *run = (MuxRun){ .range = range, .count = (size_t)1 << width };
    *values = (MuxValues){
        .n_ranges = 1, .ranges = range, .n_runs = 1, .runs = run, .hex_digits = width / 4
    };
    return values;
}

static void add_registers(MuxLoader *loader, size_t count, uint8_t width)
{
    MuxChip *chip = loader->chip;
    chip->n_registers = chip->n_fields = loader->framing->n_numbered = loader->framing->n_written =
        count;
    chip->registers = mux_loader_alloc(loader, count, sizeof(MuxRegister));
    chip->fields = mux_loader_alloc(loader, count, sizeof(MuxField));
    loader->rules->registers = mux_loader_alloc(loader, count, sizeof(MuxRegisterRules));
    MuxValues *values = new_values(loader, width);
    const MuxField **lists = mux_loader_alloc(loader, count, sizeof(MuxField *));
    MuxBit *bits = mux_loader_alloc(loader, count * width, sizeof(MuxBit));
    char *ids = mux_loader_alloc(loader, count, ID_SIZE);
    for (size_t i = 0; i < count; i++, bits += width, ids += ID_SIZE) {
        MuxRegister *reg = &chip->registers[i];
        *reg = (MuxRegister){ .number = (uint16_t)i,
                              .width = width,
                              .readable = true,
                              .writable = true,
                              .listed = mux_mask_of_low_bits(width),
                              .n_fields = 1,
                              .fields = &lists[i] };
        for (uint8_t bit = 0; bit < width; bit++)
            bits[bit] = (MuxBit){ .index = (uint16_t)i, .bit = (uint8_t)(width - 1 - bit) };
        g_snprintf(ids, ID_SIZE, "0x%0*zx", chip->number_bits / 4, i);
        lists[i] = &chip->fields[i];
        chip->fields[i] = (MuxField){ .chip = chip,
                                      .id = ids,
                                      .label = ids,
                                      .placed = true,
                                      .power_on_unknown = true,
                                      .is_range = true,
                                      .width = width,
                                      .bits = bits,
                                      .n_indexes = 1,
                                      .indexes = &reg->number,
                                      .n_values = (size_t)1 << width,
                                      .values = values };
    }
}

MuxChip *mux_chip_new_plain(const char *id)
{
    size_t n = 0;
    while (mux_plain_ids[n] && !g_str_equal(mux_plain_ids[n], id))
        n++;
    if (!mux_plain_ids[n])
        return NULL;
    const uint8_t number_bits = n / 2 ? 16 : 8, value_bits = n % 2 ? 16 : 8;
    MuxLoader loader = mux_loader_start();
    MuxChip *chip = loader.chip;
    chip->id = chip->reference = mux_loader_printf(&loader, "%s", id);
    chip->name =
        mux_loader_printf(&loader, "Registers%s%s", n ? " " : "", n ? strchr(id, '-') + 1 : "");
    chip->kind = mux_loader_printf(&loader, "plain registers");
    chip->summary =
        mux_loader_printf(&loader, "Any chip with %u-bit register numbers and %u-bit values",
                          number_bits, value_bits);
    chip->doubt =
        mux_loader_printf(&loader, "Reading a register first writes its number. A chip without "
                                   "register numbers takes that byte as a setting.");
    chip->is_plain = chip->readable = true;
    chip->addresses = mux_loader_alloc(&loader, 1, 1);
    chip->max_hz = MAX_HZ;
    chip->number_bits = number_bits;
    chip->register_noun = "register";
    *loader.framing = (MuxFraming){ .codec = &mux_codec_register,
                                    .value_bits = value_bits,
                                    .number_mask = mux_mask_of_low_bits(number_bits),
                                    .number_step = 1,
                                    .max_burst = 1 };
    add_registers(&loader, (size_t)1 << number_bits, value_bits);
    return chip;
}
