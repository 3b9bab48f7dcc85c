/* A chip type, loaded from its description. It never changes, so any thread may read it. The
 * catalog owns the chip and everything that it points to. An optional text may be NULL, but a label
 * never is. docs/reference/descriptions.md has the file format. */
#pragma once

#include "base/error.h"

/* the maximum number of registers in a description; a chip of plain registers has up to 65536 */
#define MUX_MAX_REGISTERS 8192
#define MUX_MAX_FIELDS 16384
#define MUX_MAX_STATUS 32 /* the maximum number of status bytes in a description */
/* the maximum number of bits in a register or a field; also the maximum number of inputs of an
 * any-of-N route */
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

/* An input of a chip. It is shown as one column of the matrix. */
typedef struct {
    char *id, *label, *pins, *help;
    char *group; /* the heading over a group of columns; by default, the name of the kind */
    MuxKind kind;
    MuxCertainty certainty;
    /* if this input is not a pin, the route inside the chip whose output it is; else NULL */
    const MuxField *from;
} MuxInput;

/* One grid of the chip's matrix: a list of inputs that several routes share. Each route field that
 * belongs to the grid points to this struct. */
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
    const MuxInput *input; /* the input that this value selects, in a one-of-N route */
    bool alarm;            /* this value of a status field is an alarm */
    bool is_number;
    double amount; /* for a numeric field: the number, in the field's unit */
} MuxValue;

typedef enum {
    MUX_SET, /* FIELD=VALUE */
    MUX_ADD, /* ROUTE+=INPUTS: turns on these inputs of an any-of-N route, and keeps the others */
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
    MuxSetting make;      /* the setting that turns it on, such as "tv_video=enc" or "bus+=ch2" */
    const MuxField *gain; /* the field that sets its gain or resistance, or NULL */
    /* Only in an any-of-N route: the small field that turns this one input on or off, and that
     * field's values for on and off. A patch should set the route and not this field, unless this
     * field is also the crosspoint's `gain`. */
    const MuxField *bits;
    const MuxValue *on, *off;
} MuxCrosspoint;

/* A blocker: a setting, such as a mute, that keeps a route's signal from reaching its output. */
typedef struct {
    MuxSetting when, fix;
    /* an optional setting that cancels the blocker while it is in force */
    MuxSetting unless;
    char *why; /* a short text for the user, such as "composite output is off" */
    /* If this is not NULL, the blocker does not mute the route, but makes it select this input. */
    const MuxValue *forces;
    const MuxInput *input; /* the blocker applies only while this input is selected; or NULL */
    /* true if the blocker also stops the signal on its way to other routes inside the chip, and not
     * only at the output pin */
    bool passes_on;
} MuxBlocker;

typedef struct {
    /* the index of the bit's register in the chip's `registers`, for control and status fields
     * alike */
    uint16_t index;
    uint8_t bit;
} MuxBit;

struct MuxField {
    const MuxChip *chip;
    char *id, *label, *pins, *help;
    char *group; /* the heading under which the field is shown */
    char *doubt; /* a note on what the datasheet leaves unclear; or NULL */
    MuxCertainty certainty;
    bool is_status;
    bool placed; /* false for a status signal whose position is unknown */
    bool power_on_unknown;
    /* true if the power-on value is unknown, and the description gives a default to send instead */
    bool has_default;
    bool is_range; /* true if the values are mostly numbers, so the window shows a slider */
    /* True for an any-of-N route. Each of its values is a set of inputs, such as "ch2,ch3" or
     * "none". Each input has its own bits, so the route's own `width` is 0. */
    bool is_set;
    uint8_t width;
    MuxBit *bits; /* the field's bits, the most significant first */
    size_t n_indexes;
    /* the indexes of the registers that have the field's bits, or the bits of its crosspoints */
    uint16_t *indexes;

    /* the number of values, for mux_field_get_nth_value; a range can have up to 2^32 */
    size_t n_values;
    MuxValues *values;
    char *unit; /* the unit, if the values are a range */
    /* a control field that scales this reading: the reading is divided by that field's raw code; or
     * NULL */
    const MuxField *divisor;
    char *prohibited_why;

    const MuxBlock *block; /* the matrix block of a route; NULL for other fields */
    size_t n_crosspoints;
    MuxCrosspoint *crosspoints;
    /* if this field switches one input of an any-of-N route, that route; else NULL */
    const MuxField *row;
    size_t n_blockers;
    MuxBlocker *blockers;

    /* Optional. The status field is valid only while this setting is in force. If `valid_negated`
     * is set, it is valid only while the setting is not in force. */
    MuxSetting valid;
    bool valid_negated;
    char *invalid_why;
    bool is_identity; /* True for a chip id: the right chip always gives the value `normal`. */
    /* true if the flag stays raised until its register is read or an action clears it */
    bool latched;
    /* These members tell the simulator which value this status field reports. Normally that is
     * `normal`. If `follows` is set to a route, the field reports a signal (named `signal`) of the
     * input that the route selects. If `mirrors` has a field and a value, the status is 1 while
     * that field has that value. If `mirrors` has only a field, the status is a copy of that
     * field. */
    const MuxValue *normal;
    const MuxField *follows;
    MuxSetting mirrors;
    char *signal;
};

typedef enum {
    MUX_REGISTER_CONTROL, /* stores what is written to it; it may also have status bits */
    MUX_REGISTER_STATUS,  /* can only be read */
    /* has the value in force, which a commit copies from the register `counterpart` */
    MUX_REGISTER_LIVE,
    MUX_REGISTER_COMMAND, /* stores nothing; a write to it starts an action */
} MuxRegisterKind;

typedef struct {
    MuxRegisterKind kind;
    uint16_t page, number;
    uint8_t width; /* in bits */
    /* True for a register that exists only in muxbench, and not in the real chip. It stores the
     * value of a field that is set by a command, or the value in force after a commit. Do not show
     * it in a register map. */
    bool hidden;
    /* True for a status byte that is read with no register number. `number` is then the byte's
     * position in the read, from 0. */
    bool is_status_byte;
    bool readable;
    bool writable; /* the register stores what is written to it */
    bool clears_on_read;
    /* The optional registers of a chip are not written until the user sets a field in one of
     * them. */
    bool optional;
    /* a written value takes effect only when a commit copies it to the register `counterpart` */
    bool needs_commit;
    uint16_t counterpart;
    uint32_t power_on;
    uint32_t listed;      /* a mask of the bits that belong to control fields */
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

/* An action: a command that the chip carries out, such as a reset. It is not a setting, so it is
 * never stored or sent again. */
typedef struct {
    char *id, *label, *help;
    bool resets;      /* the chip returns to its power-on state */
    uint32_t wait_us; /* send nothing to the chip for this long afterwards */
} MuxAction;

/* A parameter: a number in the description that depends on the board, such as a shunt's resistance.
 * parameters.h has the functions. */
typedef struct {
    char *id, *label, *unit, *help;
    double value;
    bool is_given; /* `value` was given by a board, a preset or "CHIP:ID=VALUE" */
    /* true if `value` comes from the user's placements file, which other computers do not have */
    bool is_local;
    double default_value;
    /* the allowed range; -INFINITY or INFINITY if the description gives no limit */
    double min, max;
} MuxParameter;

/* A chip that stores bytes, such as an EEPROM. memory.h has the functions. */
typedef struct {
    /* The memory's size and its page size, in bytes. Both are powers of two. A write that passes
     * the end of a page continues at the start of that page. */
    uint32_t size, page;
    uint8_t number_bits; /* the width of a cell number on the wire, high byte first: 8 or 16 */
    /* The number of high bits of a cell number that do not fit into `number_bits`. The memory takes
     * them from the low bits of its I²C address. */
    uint8_t address_bits;
    /* after a write's STOP, the memory does not acknowledge its address for up to this long */
    uint32_t write_us;
} MuxMemory;

/* The voltage limits of a chip's SCL and SDA. 0 means not known. voltage.h has the functions. */
typedef struct {
    uint32_t high_from_mv; /* the lowest voltage that the chip surely reads as high */
    uint32_t max_mv; /* the highest bus voltage that the chip tolerates, on its highest supply */
    bool translates; /* true for a bus switch whose channels can have different voltages */
    char *doubt;     /* why these limits are only a guess; or NULL */
} MuxBusVoltage;

struct MuxChip {
    char *id, *name, *maker, *summary;
    /* The ids of other parts that are programmed in the same way. The list ends with NULL, and may
     * be NULL. */
    char **other_names;
    char *kind;  /* such as "bus switch" or "audio codec"; "other" if the description gives none */
    char *doubt; /* a note on what is uncertain in the whole description; or NULL */
    char *path;  /* the path of the chip's description; NULL for plain registers */
    bool is_users; /* true if the description is the user's own, and not shipped with muxbench */
    bool replaces_shipped;
    /* True for plain registers, the generic chip type. Each register is one field, with an id like
     * "0x10", and any address is allowed. Such a chip can have 65536 registers, so show only those
     * that mux_state_list_registers returns. */
    bool is_plain;
    /* Set only for a memory, such as an EEPROM. A memory has no registers and no fields, and
     * `readable` is false. So its contents never appear in a state or a patch. */
    const MuxMemory *memory;

    /* The description's parameters, such as a shunt value. Each set of parameter values has its own
     * MuxChip, with the same id. */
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
    bool readable; /* true if the chip's registers can be read back */
    /* If true, every change also rewrites each register whose value is only assumed. That is safe
     * only if the description covers the whole chip. If false, a change writes only the registers
     * that it needs. */
    bool write_all;
    bool has_pages;
    uint8_t number_bits; /* the width of a register number on the wire; 0 if none is sent */
    /* what the datasheet calls a register: "register", "byte" or "group" */
    const char *register_noun;
    const MuxFraming *framing;
    const MuxRules *rules;

    size_t n_registers;
    /* first the numbered registers, sorted by page and number; then the status bytes; then the
     * hidden registers */
    MuxRegister *registers;
    size_t n_fields; /* the number of control fields; 0 for a chip that is only read */
    MuxField *fields;
    size_t n_blocks;
    MuxBlock *blocks;
    size_t n_prohibitions;
    MuxProhibition *prohibitions;
    size_t n_actions;
    MuxAction *actions;
    /* For a bus switch, the route whose inputs are the channels; otherwise NULL. A new selection
     * takes effect at the STOP. */
    const MuxField *channels;

    /* The number of status registers; 0 if the chip has none. "Status byte n" means the nth of
     * them. */
    size_t n_status_registers;
    uint16_t *status_registers; /* their indexes */
    /* The number of bytes under the description's "status" key. They come first among the status
     * registers. */
    size_t n_status_bytes;
    char *status_doubt;
    size_t n_status_fields;
    MuxField *status_fields;
};

/* These functions accept any usual spelling of an id. For an unknown id, they return NULL with an
 * error that suggests a similar id. */
const MuxField *mux_chip_find_field(const MuxChip *chip, const char *id, GError **error);
const MuxField *mux_chip_find_status_field(const MuxChip *chip, const char *id, GError **error);
const MuxAction *mux_chip_find_action(const MuxChip *chip, const char *id, GError **error);

/* Returns the index of the register with this page and number, or -1. Use page 0 if the chip has no
 * pages. */
int mux_chip_find_register(const MuxChip *chip, unsigned page, unsigned number);
/* Returns the index of the register that `text` names. The text is a number such as "0x10", or
 * "1.0x10" with a page. */
int mux_chip_parse_register(const MuxChip *chip, const char *text, GError **error);
/* Returns the index of the register that has the fields of register `index`. That is normally
 * `index` itself. A live register has no fields; for it, the result is the register that a commit
 * copies into it. */
size_t mux_chip_map_live_to_written_register(const MuxChip *chip, size_t index);
bool mux_chip_has_address(const MuxChip *chip, uint8_t address);
/* Returns the register's number as text: "0x06", or "1.0x10" with a page. If the datasheet speaks
 * of bytes or groups, the number is decimal. Free the result. */
char *mux_chip_format_register_number(const MuxChip *chip, size_t index);
/* Returns a name such as "register 0x06" or "group 3". For a hidden register, it returns the id of
 * its field. Free the result. */
char *mux_chip_format_register_name(const MuxChip *chip, size_t index);
/* Returns the name of the format in which the chip is written: "block", "register", "burst",
 * "packed" or "prefix". */
const char *mux_chip_get_write_format_name(const MuxChip *chip);
/* Compares chip ids for sorting. Digits are compared as numbers, so 24c16 comes before 24c128. */
int mux_chip_ids_compare(const char *a, const char *b);
/* Whether `name` is the chip's id or one of its aliases, ignoring letter case. */
bool mux_chip_has_name(const MuxChip *chip, const char *name);
/* Whether each of `words` occurs in the chip's id, names, maker, kind or summary, ignoring letter
 * case. */
bool mux_chip_matches_search_words(const MuxChip *chip, const char *words);

/* Returns the field's value number `n`, from 0 to `field->n_values` - 1. Named values such as
 * "mute" come first, and then the numbers in ascending order. The values of an any-of-N route are
 * "none", and then each input alone. */
const MuxValue *mux_field_get_nth_value(const MuxField *field, size_t n);
/* The reverse of mux_field_get_nth_value: returns the number of `value`. For a value with several
 * inputs, it returns 0. */
size_t mux_field_get_index_of_value(const MuxField *field, const MuxValue *value);
/* Returns the field's value that `text` names. The text is an id, a label, a number with its unit
 * ("-6 dB"), or several inputs ("ch2,ch3"). For an unknown value, it returns NULL with an error
 * that suggests a similar one. */
const MuxValue *mux_field_find_value(const MuxField *field, const char *text, GError **error);
/* Returns the field's value that has this code. Returns NULL if the code is prohibited, or if a
 * status field does not list it. */
const MuxValue *mux_field_decode(const MuxField *field, uint32_t code);
/* Whether some bit patterns of the field have no value in the description. Those codes are
 * prohibited. */
bool mux_field_has_codes_without_value(const MuxField *field);
/* Whether muxbench assumes no value for the field at power-on. In a chip with `write_all`, a field
 * with no power-on value and no default is assumed to start at its first value. */
bool mux_field_is_unknown_at_power_on(const MuxField *field);
/* Whether the field has bits in an optional register. */
bool mux_field_is_in_optional_register(const MuxField *field);
/* Returns the certainty of the field, or of the input that `value` selects. `value` may be NULL. */
MuxCertainty mux_field_get_certainty(const MuxField *field, const MuxValue *value);
/* Returns a mask of the field's bits in the register `index`. */
uint32_t mux_field_get_mask(const MuxField *field, size_t index);

/* Parses "FIELD=VALUE", "ROUTE+=INPUTS" or "ROUTE-=INPUTS". */
bool mux_chip_parse_setting(const MuxChip *chip, const char *text, MuxSetting *setting,
                            GError **error);
/* Returns "FIELD=VALUE", "ROUTE+=INPUTS" or "ROUTE-=INPUTS". Free the result. */
char *mux_setting_format(MuxSetting setting);
/* Returns "a=on with b=on is prohibited: WHY". Free the result. */
char *mux_prohibition_describe(const MuxProhibition *rule);

const char *mux_certainty_name(MuxCertainty certainty);
/* Returns the word that a description uses for this kind of signal, such as "yc". */
const char *mux_kind_name(MuxKind kind);
