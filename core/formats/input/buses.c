#include "formats/input/buses.h"

#define LISTED_BUSES 12

bool mux_bus_name_matches(const char *name, const char *text)
{
    const size_t length = strlen(name), wanted = strlen(text);
    if (wanted > length)
        return false;
    const char *end = name + length - wanted;
    return g_ascii_strcasecmp(end, text) == 0 && (end == name || strchr(".-", end[-1]));
}

bool mux_buses_list_for_user_and_check_choice(MuxInfile *input, GPtrArray *names, const char *taken)
{
    g_autoptr(GString) list = g_string_new(NULL);
    for (size_t i = 0; i < MIN(names->len, LISTED_BUSES); i++)
        g_string_append_printf(list, "%s%.80s", i ? ", " : "", (const char *)names->pdata[i]);
    g_string_append(list, names->len > LISTED_BUSES ? " and more" : "");
    if (names->len > 1)
        input->info->buses = g_ptr_array_ref(names);
    if (!taken && names->len == 1)
        return mux_infile_fail(input, 0,
                               "the file has no bus \"%s\"\n"
                               "The file holds only one bus%s%s, so leave out --bus.",
                               input->options.bus, list->len ? ", " : "", list->str);
    if (!taken)
        return mux_infile_fail(input, 0,
                               "the file has no bus \"%s\"\n"
                               "The file's buses are %s.",
                               input->options.bus, list->str);
    input->info->bus = *taken ? g_strdup(taken) : NULL;
    if (names->len > 1 && !input->options.bus)
        mux_infile_notify(input, 0,
                          "the file holds %u buses (%s), and %.80s is shown\n"
                          "Choose another with --bus NAME.",
                          names->len, list->str, taken);
    return true;
}

/* Whether the bus has traffic for one of the chips that the user named. `bits` is 7 or 8, and says
 * how the file's addresses are interpreted. */
static bool bus_addresses_a_chip_user_named(const MuxReadOptions *options, const MuxBusSurvey *bus,
                                            unsigned bits)
{
    for (size_t i = 0; i < options->n_chips; i++) {
        const unsigned value = (options->chips[i].address & 0x7fU) << (bits - 7);
        if (bus->seen[0][value] || bus->seen[1][value + bits - 7])
            return true;
    }
    return false;
}

static int score_bus_against_options(const MuxReadOptions *options, const MuxBusSurvey *bus)
{
    if (!options->bus)
        return 1 + bus_addresses_a_chip_user_named(options, bus, 7);
    return g_str_equal(bus->name, options->bus) + mux_bus_name_matches(bus->name, options->bus);
}

const MuxBusSurvey *mux_buses_choose(MuxInfile *input, const GPtrArray *buses)
{
    g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
    const MuxBusSurvey *best = NULL;
    int best_rating = 0;
    for (size_t i = 0; i < buses->len; i++) {
        const MuxBusSurvey *bus = buses->pdata[i];
        const int rating = score_bus_against_options(&input->options, bus);
        g_ptr_array_add(names, g_utf8_make_valid(bus->name, -1));
        if (rating > best_rating) {
            best = bus;
            best_rating = rating;
        }
    }
    g_autofree char *taken = best ? g_utf8_make_valid(best->name, -1) : NULL;
    return mux_buses_list_for_user_and_check_choice(input, names, taken) ? best : NULL;
}

/* Guesses whether the file writes its addresses with 7 or 8 bits. Returns 0 if the addresses fit
 * both widths, or neither. */
static unsigned guess_address_width(const MuxBusSurvey *bus)
{
    bool above_7_bits = false, odd_write = false, even_read = false, write_then_odd_read = false;
    for (size_t even = 0; even < 256; even += 2) {
        const bool *written = &bus->seen[0][even], *read = &bus->seen[1][even];
        const bool is_used = written[0] || written[1] || read[0] || read[1];
        above_7_bits |= is_used && even > 0x7f;
        odd_write |= written[1];
        even_read |= read[0];
        write_then_odd_read |= written[0] && read[1];
    }
    /* In the 8-bit form, a read address is normally odd. But Saleae's software can print it as
     * even, so an even read address does not prove that the file has 7-bit addresses. */
    if (above_7_bits)
        return odd_write ? 0 : 8;
    if (odd_write || even_read)
        return 7;
    return write_then_odd_read ? 8 : 0;
}

unsigned mux_buses_choose_address_width(MuxInfile *input, const MuxBusSurvey *bus)
{
    const MuxReadOptions *options = &input->options;
    if (options->address_bits)
        return options->address_bits;
    const bool as_7 = bus_addresses_a_chip_user_named(options, bus, 7),
               as_8 = bus_addresses_a_chip_user_named(options, bus, 8);
    const unsigned proven = guess_address_width(bus), bits = proven         ? proven
                                                             : as_7 == as_8 ? 0
                                                                            : 7U + as_8;
    if (bits && !proven)
        mux_infile_notify(input, 0,
                          "the file's addresses are read as %u-bit, because they then match the "
                          "chips that you named",
                          bits);
    else if (bits == 8)
        mux_infile_notify(input, 0, "the file's addresses are 8-bit, and are shown as 7-bit");
    if (bits)
        return bits;

    unsigned value = 0;
    while (value < 0xff && !bus->seen[0][value] && !bus->seen[1][value])
        value++;
    mux_infile_fail(input, 0,
                    "the file does not show whether its addresses are 7-bit or 8-bit: 0x%02x may "
                    "also mean 0x%02x\n"
                    "Say which with --addresses 7 or --addresses 8, or name a chip with --chip.",
                    value, value >> 1);
    return 0;
}
