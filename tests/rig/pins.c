/* The chip's spare pins: how each is driven, the level that it then has, and a record of each edge.
 *
 * A real chip keeps its pins when a program ends or is killed. So how they are driven is kept in a
 * file, which the next program finds. */
#include "rig.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define N_PINS 16
#define SPARE_PINS 0xfff8
/* The chip pulls every other pin up. */
#define PULLED_DOWN (1 << 15)

typedef struct {
    uint16_t outputs;
    uint16_t highs; /* those of `outputs` that are driven high */
} Driven;

static Driven *driven;
static uint16_t undriven_levels;

int pins_parse_level(const char *text, bool *is_high)
{
    const bool is_pin = (text[0] == 'D' || text[0] == 'C') && text[1] >= '0' && text[1] <= '7';
    if (!is_pin || (strcmp(text + 2, "=low") != 0 && strcmp(text + 2, "=high") != 0))
        give_up("write a pin and a level, such as C5=low", text);
    *is_high = strcmp(text + 2, "=high") == 0;
    return (text[0] == 'C' ? 8 : 0) + text[1] - '0';
}

void pins_read_inputs(void)
{
    undriven_levels = (uint16_t)~PULLED_DOWN;
    FILE *file = out_file("inputs", "r");
    for (char word[16]; file && fscanf(file, "%15s", word) == 1;) {
        bool is_high;
        const int bit = 1 << pins_parse_level(word, &is_high);
        undriven_levels = (uint16_t)(is_high ? undriven_levels | bit : undriven_levels & ~bit);
    }
    if (file)
        fclose(file);
    targets_follow_pins(pins_levels());
}

void pins_init(void)
{
    const char *folder = getenv("RIG_OUT");
    const bool has_folder = folder && access(folder, W_OK) == 0;
    driven = map_out_file(has_folder ? "pins.bin" : NULL, sizeof *driven);
    pins_read_inputs();
}

uint16_t pins_levels(void)
{
    return (uint16_t)(driven->highs | (undriven_levels & ~driven->outputs));
}

static const char *describe(const Driven *pins, int pin)
{
    if (!(pins->outputs >> pin & 1))
        return "input";
    return pins->highs >> pin & 1 ? "high" : "low";
}

void pins_drive(ns_t t, uint16_t outputs, uint16_t values)
{
    const Driven next = { .outputs = outputs & SPARE_PINS, .highs = outputs & values & SPARE_PINS };
    const int changed = (next.outputs ^ driven->outputs) | (next.highs ^ driven->highs);
    if (!changed)
        return;
    *driven = next;
    targets_follow_pins(pins_levels());

    FILE *file = out_file("pins.txt", "a");
    if (!file)
        return;
    for (int pin = 0; pin < N_PINS; pin++) {
        if (changed >> pin & 1)
            fprintf(file, "%lld\t%c%d\t%s\n", (long long)monotonic_time(t), pin < 8 ? 'D' : 'C',
                    pin % 8, describe(&next, pin));
    }
    fclose(file);
}
