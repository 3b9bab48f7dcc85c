/* The chips on the wires, a byte at a time: which of them hear an address, and what each does with
 * the bytes that follow. bus.c does the bits.
 *
 * A target hears the adapter while every switch above it has its channel on. All that hear their
 * address take the write, and a read gives the AND of their bytes, as open-drain wires do. */
#include "rig.h"

#include <stdlib.h>
#include <string.h>

#define MAX_TARGETS 32
#define PAGE_BYTES 128
#define MEMORY_BYTES (256 * PAGE_BYTES)
#define MUX_ENABLE 0x04
#define REGSWITCH_SELECTION 3

enum { MAPS_UPDATE = 0x80, MAPS_CHOICE, MAPS_FIRST = 0x90, MAPS_IN_FORCE = 0xb0, MAP_BYTES = 8 };

typedef enum {
    REG,
    REG_FIXED,
    REG_PAIRS,
    REG_PAGED,
    REG_MAPS,
    WORDS,
    WORDS_WIDE,
    WRITE_ONLY,
    STATUS,
    SWITCH,
    MUX,
    REG_SWITCH,
    EEPROM,
    N_KINDS
} Kind;

static const struct {
    const char *name;
    int number_bytes; /* the length of the register number that begins a write */
} kinds[N_KINDS] = {
    [REG] = { .name = "reg", .number_bytes = 1 },
    [REG_FIXED] = { .name = "regfixed", .number_bytes = 1 },
    [REG_PAIRS] = { .name = "pairs", .number_bytes = 1 },
    [REG_PAGED] = { .name = "paged", .number_bytes = 1 },
    [REG_MAPS] = { .name = "maps", .number_bytes = 1 },
    [WORDS] = { .name = "words", .number_bytes = 1 },
    [WORDS_WIDE] = { .name = "wide", .number_bytes = 2 },
    [WRITE_ONLY] = { .name = "wo" },
    [STATUS] = { .name = "status" },
    [SWITCH] = { .name = "switch" },
    [MUX] = { .name = "mux" },
    [REG_SWITCH] = { .name = "regswitch", .number_bytes = 1 },
};

/* All that a target loses with its power. With RIG_KEEP it is in a file. */
typedef struct {
    bool is_powered;
    uint8_t page;
    uint8_t channels; /* a switch's, as they were at the last STOP: bit n is channel n */
    uint16_t pointer;
    uint8_t bytes[MEMORY_BYTES];
} Memory;

typedef struct Target {
    const char *name;     /* "70.2/48" */
    const char *power_on; /* the first bytes of its memory, in hex */
    long address;
    const struct Target *upstream; /* the switch that it is behind, or NULL */
    long channel;
    Memory *memory;
    Kind kind;
    const EepromPart *part; /* NULL unless it is an EEPROM */
    Eeprom *eeprom;
    uint16_t held_while_low, held_while_high; /* the pins that power or reset it */
    bool is_held;
    bool is_addressed; /* by the current message */
    bool has_answered; /* in the current transaction */
} Target;

static Target targets[MAX_TARGETS];
static int n_targets;

static uint8_t selected_channels(const Target *target)
{
    const uint8_t *bytes = target->memory->bytes;
    uint8_t channels = 0;
    switch (target->kind) {
    case SWITCH:
        return bytes[0];
    case MUX:
        return bytes[0] & MUX_ENABLE ? 1 << (bytes[0] & 3) : 0;
    case REG_SWITCH:
        for (int bus = 1; bus <= 4; bus++)
            channels |= (bytes[REGSWITCH_SELECTION] >> (8 - bus) & 1) << bus;
        return channels;
    default:
        return 0;
    }
}

static void put_first_bytes(const Target *target, uint8_t *bytes)
{
    const size_t count = strlen(target->power_on) / 2;
    for (size_t i = 0; i < count && i < MEMORY_BYTES; i++) {
        const char digits[] = { target->power_on[2 * i], target->power_on[2 * i + 1], '\0' };
        bytes[i] = (uint8_t)strtol(digits, NULL, 16);
    }
}

static void power_on(Target *target)
{
    Memory *memory = target->memory;
    if (target->part && !memory->is_powered) {
        eeprom_erase(target->eeprom, target->part);
        put_first_bytes(target, target->eeprom->cells);
    }
    if (target->part)
        eeprom_power_on(target->eeprom);
    memset(memory, 0, sizeof *memory);
    put_first_bytes(target, memory->bytes);
    memory->channels = selected_channels(target);
    memory->is_powered = true;
}

static Kind parse_kind(const char *name)
{
    if (eeprom_find_part(name))
        return EEPROM;
    for (Kind kind = REG; kind < EEPROM; kind++) {
        if (strcmp(name, kinds[kind].name) == 0)
            return kind;
    }
    give_up("no such kind of target", name);
}

/* Finds the switch and the channel in a name such as "70.2/48". */
static void connect_upstream(Target *target)
{
    const char *dot = strrchr(target->name, '.');
    if (!dot)
        return;
    const size_t length = (size_t)(dot - target->name);
    target->channel = strtol(dot + 1, NULL, 10);
    for (const Target *other = targets; other < target; other++) {
        if (strlen(other->name) == length && strncmp(other->name, target->name, length) == 0)
            target->upstream = other;
    }
    if (!target->upstream)
        give_up("list its switch before it", target->name);
}

/* The targets point into `list`. */
static void parse_targets(char *list)
{
    for (char *item; (item = strsep(&list, ","));) {
        const char *name = strsep(&item, ":"), *kind = strsep(&item, ":");
        if (!kind)
            continue;
        if (n_targets == MAX_TARGETS)
            give_up("too many targets", name);
        const char *slash = strrchr(name, '/');
        targets[n_targets] = (Target){ .name = name,
                                       .power_on = item ? item : "",
                                       .kind = parse_kind(kind),
                                       .part = eeprom_find_part(kind),
                                       .address = strtol(slash ? slash + 1 : name, NULL, 16) };
        connect_upstream(&targets[n_targets++]);
    }
}

/* Reads a list such as "4a:C5=low,70.2/48:D5=high". */
static void parse_holds(char *list)
{
    for (char *item; (item = strsep(&list, ","));) {
        const char *name = item;
        strsep(&item, ":");
        Target *target = targets;
        while (target < targets + n_targets && strcmp(target->name, name) != 0)
            target++;
        if (!item || target == targets + n_targets)
            give_up("RIG_HOLDS needs a place from RIG_TARGETS, and then a level", name);
        bool is_high;
        const int pin = pins_parse_level(item, &is_high);
        *(is_high ? &target->held_while_high : &target->held_while_low) |= (uint16_t)(1 << pin);
    }
}

void targets_init(void)
{
    /* The targets point into the list. Volatile keeps it in reach of the leak check if there are
     * none. */
    static char *volatile list;
    const char *setting = getenv("RIG_TARGETS");
    list = strdup(setting ? setting : "4a:reg");
    parse_targets(list);
    const char *holds_setting = getenv("RIG_HOLDS");
    if (holds_setting) {
        char *holds = strdup(holds_setting);
        parse_holds(holds);
        free(holds);
    }
    Memory *memories =
        map_out_file(getenv("RIG_KEEP") ? "targets.bin" : NULL, MAX_TARGETS * sizeof(Memory));
    Eeprom *eeproms =
        map_out_file(getenv("RIG_KEEP") ? "eeproms.bin" : NULL, MAX_TARGETS * sizeof(Eeprom));
    for (int i = 0; i < n_targets; i++) {
        targets[i].memory = &memories[i];
        targets[i].eeprom = &eeproms[i];
        if (!memories[i].is_powered)
            power_on(&targets[i]);
    }
}

void targets_start(void)
{
    const bool lost_power = take_out_file("power-cycle");
    for (int i = 0; i < n_targets; i++) {
        targets[i].has_answered = false;
        if (lost_power)
            power_on(&targets[i]);
    }
}

void targets_follow_pins(uint16_t levels)
{
    for (Target *target = targets; target < targets + n_targets; target++) {
        const bool was_held = target->is_held;
        target->is_held = (target->held_while_high & levels) || (target->held_while_low & ~levels);
        if (target->is_held && !was_held)
            power_on(target);
    }
}

static bool hears_adapter(const Target *target)
{
    for (; target->upstream; target = target->upstream) {
        if (target->is_held || !(target->upstream->memory->channels >> target->channel & 1))
            return false;
    }
    return !target->is_held;
}

bool targets_join(long address)
{
    for (const Target *target = targets; target < targets + n_targets; target++) {
        if (target->address == address && hears_adapter(target))
            return true;
    }
    return false;
}

static bool takes_address(const Target *target, int address, bool reading, ns_t t)
{
    if (!hears_adapter(target))
        return false;
    if (target->part)
        return eeprom_address(target->eeprom, target->part, address - target->address, t);
    return target->address == address && !(reading && target->kind == WRITE_ONLY);
}

bool targets_address(int address, bool reading, ns_t t)
{
    bool acknowledged = false;
    for (Target *target = targets; target < targets + n_targets; target++) {
        target->is_addressed = takes_address(target, address, reading, t);
        target->has_answered |= target->is_addressed;
        acknowledged |= target->is_addressed;
    }
    return acknowledged;
}

/* Returns where a message's data byte number `index` is kept, and moves the pointer past it. */
static uint8_t *next_byte(const Target *target, int index)
{
    Memory *memory = target->memory;
    const uint16_t pointer = memory->pointer;
    switch (target->kind) {
    case REG:
    case REG_MAPS:
        memory->pointer = (uint8_t)(pointer + 1);
        return &memory->bytes[pointer];
    case REG_FIXED:
        return &memory->bytes[pointer];
    case REG_PAIRS:
        memory->pointer ^= 1;
        return &memory->bytes[pointer];
    case REG_PAGED:
        memory->pointer = (uint16_t)((pointer + 1) % PAGE_BYTES);
        return pointer == 0 ? &memory->page
                            : &memory->bytes[memory->page * PAGE_BYTES + pointer % PAGE_BYTES];
    case WORDS:
        return &memory->bytes[2 * pointer + index % 2];
    case WORDS_WIDE:
        memory->pointer++;
        return &memory->bytes[pointer % MEMORY_BYTES];
    case REG_SWITCH:
        return &memory->bytes[pointer & 3];
    default:
        return &memory->bytes[0];
    }
}

static void update_map(uint8_t *bytes)
{
    const uint8_t *chosen = &bytes[MAPS_FIRST + MAP_BYTES * (bytes[MAPS_CHOICE] & 1)];
    if (bytes[MAPS_UPDATE] & 1)
        memcpy(&bytes[MAPS_IN_FORCE], chosen, MAP_BYTES);
    bytes[MAPS_UPDATE] = 0;
}

void targets_write(int index, uint8_t byte)
{
    for (Target *target = targets; target < targets + n_targets; target++) {
        if (!target->is_addressed || target->kind == WRITE_ONLY || target->kind == STATUS)
            continue;
        const int number_bytes = kinds[target->kind].number_bytes;
        if (target->part)
            eeprom_write(target->eeprom, target->part, index, byte);
        else if (index < number_bytes)
            target->memory->pointer =
                (uint16_t)(index ? target->memory->pointer << 8 | byte : byte);
        else
            *next_byte(target, index - number_bytes) = byte;
        if (target->kind == REG_MAPS)
            update_map(target->memory->bytes);
    }
}

static uint8_t read_byte(const Target *target, int index)
{
    if (target->part)
        return eeprom_read(target->eeprom, target->part);
    if (target->kind != STATUS)
        return *next_byte(target, index);
    return (size_t)index < strlen(target->power_on) / 2 ? target->memory->bytes[index] : 0xff;
}

uint8_t targets_read(int index)
{
    uint8_t byte = 0xff;
    for (const Target *target = targets; target < targets + n_targets; target++) {
        if (target->is_addressed)
            byte &= read_byte(target, index);
    }
    return byte;
}

void targets_stop(ns_t t)
{
    for (const Target *target = targets; target < targets + n_targets; target++) {
        target->memory->channels = selected_channels(target);
        if (target->part)
            eeprom_stop(target->eeprom, target->part, t);
    }
}

void targets_print_answered(FILE *file)
{
    const char *separator = "";
    for (int i = 0; i < n_targets; i++) {
        if (targets[i].has_answered) {
            fprintf(file, "%s%s", separator, targets[i].name);
            separator = ",";
        }
    }
}
