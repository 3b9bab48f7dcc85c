/* A 24Cxx EEPROM, a byte at a time. The bytes of a write wait in a copy of their page, and reach
 * the cells only at the STOP. The part then ignores its addresses until its write cycle is over. */
#include "rig.h"

#include <string.h>

#define WRITE_CYCLE (5 * MS)
#define BLANK 0xff

static const EepromPart parts[] = {
    { .name = "24c01", .size = 128, .page = 8, .number_bytes = 1 },
    { .name = "24c02", .size = 256, .page = 8, .number_bytes = 1 },
    { .name = "24c04", .size = 512, .page = 16, .number_bytes = 1 },
    { .name = "24c08", .size = 1024, .page = 16, .number_bytes = 1 },
    { .name = "24c16", .size = 2048, .page = 16, .number_bytes = 1 },
    { .name = "24c32", .size = 4096, .page = 32, .number_bytes = 2 },
    { .name = "24c64", .size = 8192, .page = 32, .number_bytes = 2 },
    { .name = "24c128", .size = 16384, .page = 64, .number_bytes = 2 },
    { .name = "24c256", .size = 32768, .page = 64, .number_bytes = 2 },
    { .name = "24c512", .size = 65536, .page = 128, .number_bytes = 2 },
};

const EepromPart *eeprom_find_part(const char *name)
{
    for (size_t i = 0; i < sizeof parts / sizeof *parts; i++) {
        if (strcmp(name, parts[i].name) == 0)
            return &parts[i];
    }
    return NULL;
}

void eeprom_erase(Eeprom *eeprom, const EepromPart *part)
{
    memset(eeprom->cells, BLANK, part->size);
}

void eeprom_power_on(Eeprom *eeprom)
{
    eeprom->pointer = 0;
    eeprom->busy_until = 0;
    eeprom->has_pending = false;
}

bool eeprom_address(Eeprom *eeprom, const EepromPart *part, long block, ns_t t)
{
    const long n_blocks = part->number_bytes == 1 ? (part->size + 255) / 256 : 1;
    /* A repeated START abandons a write. */
    eeprom->has_pending = false;
    if (block < 0 || block >= n_blocks || monotonic_time(t) < eeprom->busy_until)
        return false;
    eeprom->number = (uint32_t)block;
    return true;
}

void eeprom_write(Eeprom *eeprom, const EepromPart *part, int index, uint8_t byte)
{
    if (index < part->number_bytes) {
        eeprom->number = eeprom->number << 8 | byte;
        /* The part ignores the bits that it has no cells for, so its contents seem to repeat. */
        if (index + 1 == part->number_bytes)
            eeprom->pointer = eeprom->number % part->size;
        return;
    }
    const uint32_t within = eeprom->pointer % part->page, first = eeprom->pointer - within;
    if (!eeprom->has_pending)
        memcpy(eeprom->pending, &eeprom->cells[first], part->page);
    eeprom->has_pending = true;
    eeprom->pending[within] = byte;
    eeprom->pointer = first + (within + 1) % part->page;
}

uint8_t eeprom_read(Eeprom *eeprom, const EepromPart *part)
{
    const uint8_t byte = eeprom->cells[eeprom->pointer];
    eeprom->pointer = (eeprom->pointer + 1) % part->size;
    return byte;
}

void eeprom_stop(Eeprom *eeprom, const EepromPart *part, ns_t t)
{
    if (eeprom->has_pending && !fault("write-protect")) {
        const uint32_t first = eeprom->pointer - eeprom->pointer % part->page;
        const ns_t chosen_cycle = fault("write-cycle") * US;
        memcpy(&eeprom->cells[first], eeprom->pending, part->page);
        eeprom->busy_until = monotonic_time(t) + (chosen_cycle ? chosen_cycle : WRITE_CYCLE);
    }
    eeprom->has_pending = false;
}
