/* The parts of a description that only core/chip uses. */
#pragma once

#include "chip/chip.h"

/* A rule that avoids audible clicks: `field` may change only while the output is muted. The rule
 * applies if all settings of `when` are in force both before and after the change. The plan then
 * writes the mute setting `through`, waits `wait_us`, and changes the field. */
typedef struct {
    const MuxField *field;
    /* the rule applies only when the field changes to this value; NULL means any value */
    const MuxValue *to;
    size_t n_when;
    MuxSetting *when;
    MuxSetting through;
    uint32_t wait_us;
} MuxQuietChange;

/* A route that opens its old inputs, and waits, before it closes new ones. */
typedef struct {
    const MuxField *route;
    uint32_t wait_us;
} MuxBreakFirst;

/* How a logic pin is read. */
typedef struct {
    const MuxField
        *field; /* a status field of one bit, which is 1 while the pin is high; or NULL */
    /* if this has a field, the bit is inverted while this setting is in force */
    MuxSetting inverted_when;
} MuxPinReading;

/* A port: a group of logic pins. Both fields are any-of-N routes with the same inputs. Neither
 * field is in `break_firsts`, because a pin's drive depends on both fields together. */
typedef struct {
    const MuxField *levels;  /* the pins that are high */
    const MuxField *outputs; /* the pins that are outputs */
    MuxPinReading *readings; /* one for each crosspoint of those routes */
    bool breaks_first;
    uint32_t wait_us;
} MuxPort;

/* Describes a write to the register `index`. The bits in `mask` have the values in `value`. */
typedef struct {
    uint16_t index;
    uint32_t mask, value;
} MuxRegisterWrite;

/* A commit puts written values in force. For each n, the chip copies the register `sources[n]` into
 * the live register that belongs to `registers[n]`. */
typedef struct {
    size_t n_registers;
    uint16_t *registers, *sources;
    /* if this has a field, the commit copies only while this setting is in force */
    MuxSetting when;
    size_t n_writes;
    MuxRegisterWrite *writes;
    /* If the commit has no `writes` of its own: the bits that start it, when they are set in the
     * last register write. */
    uint32_t last_bits;
} MuxCommit;

/* A sequence of writes that has a side effect. The effect happens at the last write, if the other
 * writes were sent before it. */
typedef struct MuxTrigger {
    size_t n_writes;
    MuxRegisterWrite *writes;
    const MuxAction *action;
    const MuxCommit *commit;
    size_t n_sets, n_clears;
    MuxSetting *sets;
    bool sets_live; /* true if the settings in `sets` take effect at once, without a commit */
    const MuxField **clears;
    const struct MuxTrigger *next; /* the next trigger of the same register */
} MuxTrigger;

/* How a field is set: by writing `values[code]` to the register `index`. */
typedef struct {
    const MuxField *field;
    uint16_t index;
    uint32_t *values;
} MuxChipCommand;

/* The groups in which registers are written, from first to last. Registers that need a commit
 * follow the ordinary ones, and the registers under "write_last" come at the end. */
enum { MUX_RANK_FIRST, MUX_RANK_PLAIN, MUX_RANK_NEEDS_COMMIT, MUX_RANK_LAST };

typedef struct {
    const MuxTrigger *triggers;    /* the triggers that a write to this register may fire */
    const MuxChipCommand *command; /* set if the register's only field is set by a command */
    const MuxCommit *commit; /* if the register needs a commit: the commit that a plan sends */
    bool leads; /* true if this register is written first in a command that takes several writes */
    /* true if this register belongs to a second bank, which muxbench itself never commits */
    bool is_other_bank;
    uint32_t unused; /* the bits that the description says have no function */
    uint16_t rank;   /* registers are written from the lowest rank up */
} MuxRegisterRules;

/* An example in a description: settings or an action, and the bytes that they must give. */
typedef struct {
    uint32_t line;
    size_t n_before, n_settings, n_writes;
    MuxSetting *before, *settings;
    const MuxAction *action;
    char **writes; /* each like "90 95" */
} MuxExample;

struct MuxRules {
    GHashTable *fields;          /* id -> control or status field; empty for plain registers */
    MuxRegisterRules *registers; /* by index */
    MuxTrigger *actions;         /* one for each of the chip's actions */
    /* true if a route must be changed before its output is unmuted or enabled */
    bool sources_first;

    size_t n_quiet_changes, n_break_firsts, n_ports, n_startup, n_examples;
    MuxQuietChange *quiet_changes;
    MuxBreakFirst *break_firsts;
    MuxPort *ports;
    MuxSetting *startup;
    MuxExample *examples;
};

/* The port that has `field` as its levels or its outputs, or NULL. */
static inline const MuxPort *mux_rules_find_port(const MuxRules *rules, const MuxField *field)
{
    for (size_t i = 0; i < rules->n_ports; i++)
        if (rules->ports[i].levels == field || rules->ports[i].outputs == field)
            return &rules->ports[i];
    return NULL;
}
