/* A chip type, as its description gives it. It never changes once loaded, so any thread may read
 * it; its catalog owns it, and all that it points to. docs/reference/descriptions.md has the file
 * format. Optional texts are NULL; labels never are. */
#pragma once

#include "base/error.h"

/* the most registers in a description; a chip of plain registers has up to 65536 */
#define MUX_MAX_REGISTERS 8192
#define MUX_MAX_FIELDS 16384
#define MUX_MAX_STATUS 32 /* the most status bytes in a description */
/* the most bits in a register or a field, and the most inputs of an any-of-N route */
#define MUX_MAX_WIDTH 32

typedef enum {
    MUX_CERTAINTY_DOCUMENTED,
    MUX_CERTAINTY_INFERRED,
    MUX_CERTAINTY_UNKNOWN,
    MUX_CERTAINTY_PLACED, /* the user found the field's bit position on a real board */
    /* the user found the position on the simulator, which proves nothing about the real chip */
    MUX_CERTAINTY_SIMULATED,
} MuxCertainty;

/* The kind of signal that an input carries. The matrix gives each kind a colour. NONE means
 * mute. */
typedef enum {
    MUX_KIND_NONE,
    MUX_KIND_COMPOSITE,
    MUX_KIND_YC,
    MUX_KIND_COMPONENT,
    MUX_KIND_RGB,
    MUX_KIND_AUDIO,
    MUX_KIND_CONTROL,
    MUX_KIND_INTERNAL,
    MUX_KIND_ANALOG,
    MUX_KIND_DIGITAL,
} MuxKind;

typedef struct MuxChip MuxChip;
typedef struct MuxField MuxField;
/* Opaque: only core/chip knows the members of these types. */
typedef struct MuxValues MuxValues;
typedef struct MuxRules MuxRules;
typedef struct MuxFraming MuxFraming;

/* A column of the matrix. */
typedef struct {
    char *id, *label, *pins, *help;
    char *group; /* the heading over a group of columns; by default, the name of the kind */
    MuxKind kind;
    MuxCertainty certainty;
    const MuxField *from; /* the switch inside the chip that feeds this input, or NULL */
} MuxInput;

/* One grid of the matrix. Its rows are the fields that point to it. */
typedef struct {
    char *id, *label;
    size_t n_inputs;
    MuxInput *inputs;
} MuxBlock;

/* One value of a field. Each value exists only once, so compare values by their pointers. */
typedef struct {
    char *id, *label;
    /* The code that is written for this value. In an any-of-N route, bit n stands for crosspoint
     * n. */
    uint32_t code;
    const MuxInput *input; /* in a one-of-N route */
    bool alarm;            /* this value of a status field is an alarm */
    bool is_number;
    double amount; /* for a number: its amount, in the field's unit */
} MuxValue;

typedef enum {
    MUX_SET,    /* FIELD=VALUE */
    MUX_ADD,    /* ROUTE+=INPUTS, for an any-of-N route; the other inputs stay as they are */
    MUX_REMOVE, /* ROUTE-=INPUTS, likewise */
} MuxOperator;

typedef struct {
    const MuxField *field;
    const MuxValue *value;
    MuxOperator op;
} MuxSetting;

/* A crosspoint: a route together with one input that it can select. route.h has the functions. */
typedef struct {
    const MuxInput *input;
    MuxSetting make;      /* "tv_video=enc" or "bus+=ch2" */
    const MuxField *gain; /* the field that sets its gain or resistance, or NULL */
    /* Only for an any-of-N route: the field that has the crosspoint's bits, and that field's
     * values. A patch may set that field only if it is also the `gain`; otherwise it is internal.
     */
    const MuxField *bits;
    const MuxValue *on, *off;
} MuxCrosspoint;

/* What keeps a selected route from reaching its output. */
typedef struct {
    MuxSetting when, fix;
    /* if this has a field, the blocker is inactive while this setting is in force */
    MuxSetting unless;
    char *why; /* a short clause: "composite output is off" */
    /* the blocker overrides the route with this input, and does not cut it; or NULL */
    const MuxValue *forces;
    const MuxInput *input; /* the blocker applies only while this input is selected; or NULL */
    bool passes_on;        /* the blocker also blocks the routes that this route feeds */
} MuxBlocker;

typedef struct {
    uint16_t index; /* the index in the chip's `registers`; this is so for a status field too */
    uint8_t bit;
} MuxBit;

struct MuxField {
    const MuxChip *chip;
    char *id, *label, *pins, *help;
    char *group; /* the heading under which the field is shown */
    char *doubt; /* what is not certain */
    MuxCertainty certainty;
    bool is_status;
    bool placed; /* false for a status signal whose position is unknown */
    bool power_on_unknown;
    bool has_default; /* the power-on value is unknown, but the description gives a value to send */
    bool is_range;    /* the field's values are numbers, and perhaps a few names: show a slider */
    /* An any-of-N route. Its values are sets ("ch2,ch3", "none"), and its bits are those of its
     * crosspoints, so its `width` is 0. */
    bool is_set;
    uint8_t width;
    MuxBit *bits; /* the most significant first */
    size_t n_indexes;
    /* the indexes of the registers that have the field's bits, or the bits of its crosspoints */
    uint16_t *indexes;

    size_t n_values; /* the count for mux_field_get_nth_value; up to 2^32 in a range */
    MuxValues *values;
    char *unit;              /* the unit, if the values are a range */
    const MuxField *divisor; /* a reading is divided by the code of this control field; or NULL */
    char *prohibited_why;

    const MuxBlock *block; /* set for a route */
    size_t n_crosspoints;
    MuxCrosspoint *crosspoints;
    const MuxField *row; /* the any-of-N route in which this field makes a crosspoint, or NULL */
    size_t n_blockers;
    MuxBlocker *blockers;

    /* If `valid` has a field, the status field has a meaning only while that setting is in force.
     * `valid_negated` reverses the condition. */
    MuxSetting valid;
    bool valid_negated;
    char *invalid_why;
    bool is_identity; /* the field always reads as `normal`, unless the chip is of another type */
    bool latched;     /* the flag stays until its register is read, or an action clears it */
    /* For the simulator. `normal` is the field's usual value. If `follows` is set, the field
     * reports `signal` of the input that this route selects. If `mirrors` is set, the field is 1
     * while that setting is in force. If `mirrors` has only a field and no value, this field is a
     * copy of that field. */
    const MuxValue *normal;
    const MuxField *follows;
    MuxSetting mirrors;
    char *signal;
};

typedef enum {
    MUX_REGISTER_CONTROL, /* it holds what is written; it may have status bits too */
    MUX_REGISTER_STATUS,  /* it is only read */
    MUX_REGISTER_LIVE,    /* it holds what a commit last copied from the register `counterpart` */
    MUX_REGISTER_COMMAND, /* a write to it starts an action, and it stores nothing */
} MuxRegisterKind;

typedef struct {
    MuxRegisterKind kind;
    uint16_t page, number;
    uint8_t width; /* in bits */
    /* The register has no number on the wire. It holds the state of a field that is set by a
     * command, or a live value that cannot be read. Leave it out of a register map. */
    bool hidden;
    /* a plain read gives this byte, with no register number; `number` counts from 0 */
    bool is_status_byte;
    bool readable;
    bool writable; /* the register stores what is written to it */
    bool clears_on_read;
    /* muxbench does not write this register until the user sets a field in an optional register */
    bool optional;
    bool needs_commit; /* a write does nothing until a commit copies it to the register
                          `counterpart` */
    uint16_t counterpart;
    uint32_t power_on;
    uint32_t listed;      /* the bits of control fields */
    uint32_t status_bits; /* the bits that the chip changes by itself */
    uint32_t action_bits; /* the bits that start an action when written, and are not stored */
    char *label;
    size_t n_fields; /* the number of control and status fields that have bits in this register */
    const MuxField **fields;
} MuxRegister;

/* Settings that must never all be in force at the same time. */
typedef struct {
    size_t n_settings;
    MuxSetting *settings;
    char *why;
} MuxProhibition;

/* A command that the chip carries out. An action is not state: never store or replay it. */
typedef struct {
    char *id, *label, *help;
    bool resets;      /* the chip returns to its power-on state */
    uint32_t wait_us; /* send nothing to the chip for this long afterwards */
} MuxAction;

/* A number in the description that depends on the board. parameters.h has the functions. */
typedef struct {
    char *id, *label, *unit, *help;
    double value;
    bool is_given; /* `value` was given by a board, a preset or "CHIP:ID=VALUE" */
    bool is_local; /* `value` is from the user's placements file, which other machines lack */
    double default_value;
    double min, max; /* -INFINITY and INFINITY where the description gives none */
} MuxParameter;

/* A chip that stores bytes, such as an EEPROM. memory.h has the functions. */
typedef struct {
    /* In bytes. The size and the page are powers of two. A write wraps within its page. */
    uint32_t size, page;
    uint8_t number_bits; /* the width of a cell number on the wire, high byte first: 8 or 16 */
    /* How many higher bits of a cell number do not fit in `number_bits`. Those bits are added to
     * the I²C address. */
    uint8_t address_bits;
    /* after a write's STOP, the memory does not acknowledge its address for up to this long */
    uint32_t write_us;
} MuxMemory;

/* The voltage limits of a chip's SCL and SDA. 0 means not known. voltage.h has the functions. */
typedef struct {
    uint32_t high_from_mv; /* from this level on, the chip surely reads a line as high */
    uint32_t max_mv; /* the highest bus voltage that the chip tolerates, on its highest supply */
    bool translates; /* a bus switch whose channels may each have another voltage */
    char *doubt;     /* why these limits are only a guess; or NULL */
} MuxBusVoltage;

struct MuxChip {
    char *id, *name, *maker, *summary;
    /* The ids of parts that take the same bytes. The list ends with NULL, and may be NULL. */
    char **other_names;
    char *kind;    /* "bus switch", "audio codec"; "other" if the description does not say */
    char *doubt;   /* what is uncertain about the chip as a whole */
    char *path;    /* the path of the chip's description; NULL for plain registers */
    bool is_users; /* not shipped with the program */
    bool replaces_shipped;
    /* The chip is plain registers. Each register is a field with an id like "0x10". The chip lists
     * no address, and accepts any. There can be 65536 registers, so show only those that
     * mux_state_list_registers gives. */
    bool is_plain;
    /* NULL unless it is a memory. A memory has no registers and no fields and is not `readable`, so
     * its contents are in no state and no patch. */
    const MuxMemory *memory;

    /* With other values for its parameters, a description gives another MuxChip with the same id.
     */
    size_t n_parameters;
    MuxParameter *parameters;
    char *reference; /* for mux_chip_get_id_with_parameters */

    size_t n_addresses;
    uint8_t *addresses;
    /* a note on how the description's address was understood, if that may surprise the user */
    char *address_note;
    uint32_t max_hz;
    MuxBusVoltage bus_voltage;
    bool stretch;  /* the chip may hold SCL low. Planned transactions have `wait_for_clock` set. */
    bool readable; /* its registers read back */
    /* The description covers the whole chip, and a change also writes each register that is only
     * assumed. Without this flag, a change writes only the registers that it needs. */
    bool write_all;
    bool has_pages;
    uint8_t number_bits;       /* the width of a register number on the wire; 0 if none is sent */
    const char *register_noun; /* the datasheet's word: "register", "byte" or "group" */
    const MuxFraming *framing;
    const MuxRules *rules;

    size_t n_registers;
    /* the numbered registers, by page and number; then the status bytes; then the hidden
     * registers */
    MuxRegister *registers;
    size_t n_fields; /* 0 in a chip that is only read */
    MuxField *fields;
    size_t n_blocks;
    MuxBlock *blocks;
    size_t n_prohibitions;
    MuxProhibition *prohibitions;
    size_t n_actions;
    MuxAction *actions;
    /* In a bus switch: the route whose inputs are the channels. A selection takes effect at the
     * STOP. */
    const MuxField *channels;

    /* 0 if the chip has no status. "Status byte n" is the nth of these registers. */
    size_t n_status_registers;
    uint16_t *status_registers; /* their indexes */
    /* how many of the status registers, from the first on, are the description's "status bytes" */
    size_t n_status_bytes;
    char *status_doubt;
    size_t n_status_fields;
    MuxField *status_fields;
};

/* These functions accept ids as people type them. For an unknown id, they return NULL with an error
 * that suggests the nearest. */
const MuxField *mux_chip_find_field(const MuxChip *chip, const char *id, GError **error);
const MuxField *mux_chip_find_status_field(const MuxChip *chip, const char *id, GError **error);
const MuxAction *mux_chip_find_action(const MuxChip *chip, const char *id, GError **error);

/* Returns the index of the register with this page and number, or -1. Use page 0 if the chip has no
 * pages. */
int mux_chip_find_register(const MuxChip *chip, unsigned page, unsigned number);
/* Finds a register by text as people type it: "0x10", or "1.0x10" with a page. */
int mux_chip_parse_register(const MuxChip *chip, const char *text, GError **error);
/* A live register has no fields of its own. For such a register, this returns the index of the
 * register that is committed to it, which has the fields. Otherwise it returns `index`. */
size_t mux_chip_get_register_that_holds_fields(const MuxChip *chip, size_t index);
bool mux_chip_has_address(const MuxChip *chip, uint8_t address);
/* Returns "0x06", "1.0x10" or, for a byte or a group, "3". Free the result. */
char *mux_chip_format_register_number(const MuxChip *chip, size_t index);
/* Returns "register 0x06" or "group 3"; for a hidden one, its field's id. Free the result. */
char *mux_chip_format_register_name(const MuxChip *chip, size_t index);
/* Returns how the chip is written, in the words of a description: "block", "register", "burst",
 * "packed" or "prefix". */
const char *mux_chip_get_framing(const MuxChip *chip);
/* Compares chip ids for sorting. Digits are compared as numbers, so 24c16 comes before 24c128. */
int mux_chip_ids_compare(const char *a, const char *b);
/* Whether `name` is its id or one of its other names, in any letter case. */
bool mux_chip_has_name(const MuxChip *chip, const char *name);
/* Whether each word of `words` is in its id, names, maker, kind or summary, in any letter case. */
bool mux_chip_matches_search_words(const MuxChip *chip, const char *words);

/* Returns value number n, of `field->n_values`. Names such as "mute" come first, and then the
 * numbers in ascending order. An any-of-N route gives "none", and then each single input. */
const MuxValue *mux_field_get_nth_value(const MuxField *field, size_t n);
/* Returns the n for which mux_field_get_nth_value gives `value`. A set of several inputs gives 0.
 */
size_t mux_field_get_index_of_value(const MuxField *field, const MuxValue *value);
/* Takes an id, a label, a level with its unit ("-6 dB"), or a set ("ch2,ch3").
 * Returns NULL with an error that suggests the nearest. */
const MuxValue *mux_field_find_value(const MuxField *field, const char *text, GError **error);
/* Returns the value of `code`. Returns NULL if the code is prohibited, or is not listed in a status
 * field. */
const MuxValue *mux_field_decode(const MuxField *field, uint32_t code);
/* Whether some code has no value. */
bool mux_field_has_codes_without_value(const MuxField *field);
/* Whether the field has bits in an optional register. */
bool mux_field_is_in_optional_register(const MuxField *field);
/* Returns the certainty of the field, or of the input that `value` selects. `value` may be NULL. */
MuxCertainty mux_field_get_certainty(const MuxField *field, const MuxValue *value);
/* The field's bits within one register. */
uint32_t mux_field_get_mask(const MuxField *field, size_t index);

/* Reads "FIELD=VALUE", "ROUTE+=INPUTS" or "ROUTE-=INPUTS". */
bool mux_chip_parse_setting(const MuxChip *chip, const char *text, MuxSetting *setting,
                            GError **error);
/* Returns "FIELD=VALUE", "ROUTE+=INPUTS" or "ROUTE-=INPUTS". Free the result. */
char *mux_setting_format(MuxSetting setting);
/* Returns "a=on with b=on is prohibited: WHY". Free the result. */
char *mux_prohibition_describe(const MuxProhibition *rule);

const char *mux_certainty_name(MuxCertainty certainty);
const char *mux_kind_name(MuxKind kind); /* the name as a description spells it, such as "yc" */
