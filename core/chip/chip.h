/* A chip as its description gives it. It never changes once loaded, so any thread may read it;
 * its catalog owns it. docs/describing-a-chip.md has the file format. */
#pragma once

#include "base/error.h"

#define MUX_MAX_REGISTERS 256
#define MUX_MAX_STATUS 32
#define MUX_MAX_WIDTH 16

typedef enum {
    MUX_CERTAINTY_DOCUMENTED,
    MUX_CERTAINTY_INFERRED,
    MUX_CERTAINTY_UNKNOWN,
    MUX_CERTAINTY_PLACED,    /* the user found its position on a board */
    MUX_CERTAINTY_SIMULATED, /* placed on the simulator, which says nothing of the real chip */
} MuxCertainty;

typedef enum {
    MUX_WRITE_BLOCK,    /* every byte, with no register number */
    MUX_WRITE_REGISTER, /* a register number and one byte */
    MUX_WRITE_BURST,    /* a register number and bytes for it and those that follow */
} MuxWriteMode;

typedef enum {
    MUX_STATUS_NONE,
    MUX_STATUS_DIRECT,   /* a plain read */
    MUX_STATUS_REGISTER, /* read like registers, from `status_register` on */
} MuxStatusMode;

/* What an input carries; the matrix gives each a colour. NONE is silence: mute. */
typedef enum {
    MUX_KIND_NONE,
    MUX_KIND_COMPOSITE,
    MUX_KIND_YC,
    MUX_KIND_COMPONENT,
    MUX_KIND_RGB,
    MUX_KIND_AUDIO,
    MUX_KIND_CONTROL,
    MUX_KIND_INTERNAL,
} MuxKind;

typedef struct MuxField MuxField;

/* A column of the matrix. Here and below, optional texts are NULL and labels never are. */
typedef struct {
    char *id, *label, *pins, *help;
    char *group; /* the heading over a run of columns; the kind's name by default */
    MuxKind kind;
    MuxCertainty certainty;
    const MuxField *from; /* the switch inside the chip that feeds it, if one does */
} MuxInput;

/* One grid of the matrix. Its rows are the fields that point to it. */
typedef struct {
    char *id, *label;
    size_t n_inputs;
    MuxInput *inputs;
} MuxBlock;

typedef struct {
    char *id, *label;
    uint16_t code;         /* the one that is written */
    const MuxInput *input; /* in a route */
    bool alarm;            /* in a status field */
} MuxValue;

typedef struct {
    const MuxField *field;
    const MuxValue *value;
} MuxSetting;

/* What keeps a selected route from reaching its output. */
typedef struct {
    MuxSetting when, fix;
    char *why;              /* a short clause: "composite output is off" */
    const MuxValue *forces; /* it overrides the route with this input, rather than cutting it */
} MuxBlocker;

/* `index` counts the chip's registers, or its status bytes, from 0. */
typedef struct {
    uint8_t index, bit;
} MuxBit;

struct MuxField {
    char *id, *label, *pins, *help;
    char *group; /* settings are shown under it */
    MuxCertainty certainty;
    char *doubt; /* what is not certain */
    bool is_status;
    bool placed; /* false: a status signal whose bits nobody knows */
    uint8_t width;
    MuxBit bits[MUX_MAX_WIDTH]; /* the most significant first */
    bool power_on_unknown;
    bool is_range; /* its values are evenly spaced numbers, in the order of their codes */

    size_t n_values;
    MuxValue *values;
    const MuxValue **by_code; /* 1 << width of them; NULL is prohibited, or unlisted in a status */
    char *prohibited_why;

    const MuxBlock *block; /* set for a route */
    size_t n_blockers;
    MuxBlocker *blockers;

    /* A status field means something only while the control field `valid.field` has that value
     * (or has not, with `valid_negated`). */
    MuxSetting valid;
    bool valid_negated;
    char *invalid_why;
    /* For the simulator: its value at rest. With `follows`, it reports `signal` of whichever input
     * that route selects, and each input for which it is valid has a knob INPUT_SIGNAL. */
    const MuxValue *normal;
    const MuxField *follows;
    char *signal;
};

typedef struct {
    uint8_t number;
    uint8_t power_on;
    uint8_t listed; /* the bits that belong to a field */
    bool optional;  /* left alone until a field in an optional register is set */
    char *label;
} MuxRegister;

/* Settings that must never hold all at once. */
typedef struct {
    size_t n_settings;
    MuxSetting *settings;
    char *why;
} MuxProhibition;

/* If all of `when` hold before and after, a change of `field` is made with `through` set and
 * `wait_us` gone by: the click-free audio change. */
typedef struct {
    const MuxField *field;
    size_t n_when;
    MuxSetting *when;
    MuxSetting through;
    uint32_t wait_us;
} MuxQuietChange;

typedef struct {
    char *id, *name, *maker, *summary;
    char *doubt; /* what is uncertain about the chip as a whole */
    char *path;
    bool is_users; /* not shipped with the program */
    bool replaces_shipped;

    size_t n_addresses;
    uint8_t *addresses;
    uint32_t max_hz;
    MuxWriteMode write_mode;
    bool readable;       /* its registers read back, addressed as they are written */
    bool sources_first;  /* a route changes before the write that unblocks it */
    char *register_noun; /* the datasheet's word: "register", "byte" or "group" */

    size_t n_registers;
    MuxRegister *registers; /* by ascending number */
    size_t n_fields;
    MuxField *fields;
    size_t n_blocks;
    MuxBlock *blocks;
    size_t n_prohibitions;
    MuxProhibition *prohibitions;
    size_t n_quiet_changes;
    MuxQuietChange *quiet_changes;

    MuxStatusMode status_mode;
    uint8_t status_register;
    size_t n_status_bytes;
    char *status_doubt;
    size_t n_status_fields;
    MuxField *status_fields;
} MuxChip;

/* Look-ups take ids as people type them, and their errors suggest the nearest. */
const MuxField *mux_chip_find_field(const MuxChip *chip, const char *id, GError **error);
const MuxField *mux_chip_find_status_field(const MuxChip *chip, const char *id, GError **error);
const MuxValue *mux_field_find_value(const MuxField *field, const char *id, GError **error);
/* "FIELD=VALUE" */
bool mux_chip_parse_setting(const MuxChip *chip, const char *text, MuxSetting *setting,
                            GError **error);

/* The index of the register with this number, or -1. */
int mux_chip_find_register(const MuxChip *chip, unsigned number);
bool mux_chip_has_address(const MuxChip *chip, uint8_t address);
/* "register 0x06" or "group 3". Free the result. */
char *mux_chip_name_register(const MuxChip *chip, size_t index);

/* `bytes` are the registers, or for a status field the status bytes, by index. */
uint16_t mux_field_get_code(const MuxField *field, const uint8_t *bytes);
void mux_field_put_code(const MuxField *field, uint8_t *bytes, uint16_t code);
/* NULL if the code is prohibited or the field is not placed. */
const MuxValue *mux_field_decode(const MuxField *field, const uint8_t *bytes);
/* Its bits within one register or status byte. */
uint8_t mux_field_get_mask(const MuxField *field, size_t index);

const char *mux_certainty_name(MuxCertainty certainty);
const char *mux_kind_name(MuxKind kind); /* as in a description: "yc" */
