/* What is known of a chip, and what is wanted of it. Both are plain values: copy them freely. */
#pragma once

#include "chip/chip.h"

/* From the weakest to the strongest. */
typedef enum {
    MUX_SOURCE_UNKNOWN,    /* the byte is only the last one that was known */
    MUX_SOURCE_POWER_ON,   /* assumed */
    MUX_SOURCE_REMEMBERED, /* assumed, from an earlier run or connection */
    MUX_SOURCE_SENT,       /* written and acknowledged */
    MUX_SOURCE_READ,
} MuxSource;

typedef struct {
    uint8_t bytes[MUX_MAX_REGISTERS];   /* by index */
    uint8_t sources[MUX_MAX_REGISTERS]; /* a MuxSource for each */
    uint8_t status[MUX_MAX_STATUS];
    uint32_t status_read; /* a bit for each status byte that has been read */
    int16_t pointer;      /* the register number that a read would start at, or -1 */
    bool optional_in_use;
} MuxState;

/* A change, laid over whatever the state is when it is planned. Zeroed, it changes nothing. */
typedef struct {
    uint8_t bytes[MUX_MAX_REGISTERS];
    uint8_t mask[MUX_MAX_REGISTERS]; /* the bits that it sets */
    bool everything;                 /* write even what the chip is known to have */
    bool spare_optional;             /* optional registers stay unwritten unless it sets one */
} MuxWanted;

/* The power-on bytes, each with `source`. */
void mux_state_init(MuxState *state, const MuxChip *chip, MuxSource source);
/* The weakest source among a control field's registers. */
MuxSource mux_state_get_source(const MuxState *state, const MuxField *field);
/* NULL if the field is unknown, unread, unplaced or at a code that has no value. */
const MuxValue *mux_state_get_value(const MuxState *state, const MuxField *field);
/* Whether a status field is placed and its bytes have been read. */
bool mux_state_has_status(const MuxState *state, const MuxField *field);
/* Whether the present settings give a status field any meaning. */
bool mux_state_status_is_valid(const MuxState *state, const MuxField *field);
/* "unknown", "assumed", "sent" or "read". */
const char *mux_source_name(MuxSource source);

/* Every field at its power-on value, the optional registers aside: a reset, or a preset's base. */
void mux_wanted_init_power_on(MuxWanted *wanted, const MuxChip *chip);
void mux_wanted_set(MuxWanted *wanted, MuxSetting setting);
/* Whether it sets any bit of the field. */
bool mux_wanted_touches(const MuxWanted *wanted, const MuxField *field);
/* Lays `later` over `wanted`. */
void mux_wanted_merge(MuxWanted *wanted, const MuxWanted *later);
/* The registers as they would then be, with unlisted bits at their power-on value. */
void mux_wanted_resolve(const MuxWanted *wanted, const MuxChip *chip, const MuxState *known,
                        uint8_t bytes[MUX_MAX_REGISTERS]);

/* Sets the flag of each register that holds a bit of the field. */
void mux_field_flag_registers(const MuxField *field, bool *flags);
/* Whether any register that holds a bit of the field is flagged. */
bool mux_field_is_flagged(const MuxField *field, const bool *flags);
