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

/* The break-before-make rule of a route: turn off the old inputs, wait, and then turn on the new
 * ones. */
typedef struct {
    const MuxField *route;
    uint32_t wait_us;
} MuxBreakFirst;

/* How to read the level of a port's pin. */
typedef struct {
    const MuxField
        *field; /* a status field of one bit, which is 1 while the pin is high; or NULL */
    /* optional: the status bit is inverted while this setting is in force */
    MuxSetting inverted_when;
} MuxPinReading;

/* A port: a group of logic pins of an expander. Its levels and its directions are each stored as an
 * any-of-N route, with one input for each pin. The normal break-before-make rule is not used for
 * them, because a pin's output depends on both fields together. */
typedef struct {
    const MuxField *levels;  /* the pins that are high */
    const MuxField *outputs; /* the pins that are outputs */
    MuxPinReading *readings; /* how each pin is read, in the order of the routes' crosspoints */
    bool breaks_first;
    uint32_t wait_us;
} MuxPort;

/* Describes a write to the register `index`. The bits in `mask` have the values in `value`. */
typedef struct {
    uint16_t index;
    uint32_t mask, value;
} MuxRegisterWrite;

/* A commit puts written values in force. The chip copies each register `sources[n]` to the live
 * register of `registers[n]`. */
typedef struct {
    size_t n_registers;
    uint16_t *registers, *sources;
    /* optional: the commit has an effect only while this setting is in force */
    MuxSetting when;
    size_t n_writes;
    MuxRegisterWrite *writes;
    /* For a commit with no `writes` of its own: the extra bits to set in the last register write,
     * which start the commit. */
    uint32_t last_bits;
} MuxCommit;

/* A trigger: a sequence of writes that starts a commit or an action. The effect happens at the last
 * write, if the other writes came before it. */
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

/* The command that sets a field: for the field's code `code`, `values[code]` is written to the
 * register `index`. */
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
    const MuxChipCommand *command; /* the command that sets the register's only field; or NULL */
    const MuxCommit *commit; /* if the register needs a commit: the commit that a plan sends */
    bool leads; /* true if this register is written first in a command that takes several writes */
    /* true if this register belongs to a second bank, which muxbench itself never commits */
    bool is_other_bank;
    uint32_t unused; /* the bits that the description says have no function */
    uint16_t rank;   /* registers with a lower rank are written first */
} MuxRegisterRules;

/* An example in a description: settings or an action, and the bytes that they must give. */
typedef struct {
    uint32_t line;
    size_t n_before, n_settings, n_writes;
    MuxSetting *before, *settings;
    const MuxAction *action;
    char **writes; /* the expected writes, each a text such as "90 95" */
} MuxExample;

struct MuxRules {
    GHashTable *fields; /* the control and status fields, by id; empty for plain registers */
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

/* Returns the port whose `levels` or `outputs` is `field`, or NULL. */
static inline const MuxPort *mux_rules_find_port(const MuxRules *rules, const MuxField *field)
{
    for (size_t i = 0; i < rules->n_ports; i++)
        if (rules->ports[i].levels == field || rules->ports[i].outputs == field)
            return &rules->ports[i];
    return NULL;
}
