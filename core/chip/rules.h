/* The parts of a description that only core/chip uses. */
#pragma once

#include "chip/chip.h"

/* If all of `when` hold before and after, a change of `field` is made with `through` set and
 * `wait_us` gone by: the click-free audio change. */
typedef struct {
    const MuxField *field;
    const MuxValue *to; /* only a change to this value counts; or NULL */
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
    MuxSetting inverted_when; /* the bit is 0 instead while this holds, if this has a field */
} MuxPinReading;

/* Logic pins. Both fields are any-of-N routes with the same inputs. Neither is among the
 * `break_firsts`, since what a pin drives depends on both. */
typedef struct {
    const MuxField *levels;  /* the pins that are high */
    const MuxField *outputs; /* the pins that are outputs */
    MuxPinReading *readings; /* one for each crosspoint of those routes */
    bool breaks_first;
    uint32_t wait_us;
} MuxPort;

/* A write to the register `index` that has `value` in the bits of `mask`. */
typedef struct {
    uint16_t index;
    uint32_t mask, value;
} MuxRegisterWrite;

/* It copies each register of `sources` to the live twin of the one in `staged`. */
typedef struct {
    size_t n_registers;
    uint16_t *registers, *sources;
    MuxSetting when; /* it copies only while this holds, if that has a field */
    size_t n_writes;
    MuxRegisterWrite *writes;
    uint32_t last_bits; /* instead of `writes`: bits to set in the last staged write */
} MuxCommit;

/* Writes that act. It fires at the last of them, if the others came before. */
typedef struct MuxTrigger {
    size_t n_writes;
    MuxRegisterWrite *writes;
    const MuxAction *action;
    const MuxCommit *commit;
    size_t n_sets, n_clears;
    MuxSetting *sets;
    bool sets_live; /* `sets` go past any staging */
    const MuxField **clears;
    const struct MuxTrigger *next; /* of the same register */
} MuxTrigger;

/* How a field is set: by writing `values[code]` to the register `index`. */
typedef struct {
    const MuxField *field;
    uint16_t index;
    uint32_t *values;
} MuxChipCommand;

/* Staged registers come after plain ones, and those of "write_last" after both. */
enum { MUX_RANK_FIRST, MUX_RANK_PLAIN, MUX_RANK_NEEDS_COMMIT, MUX_RANK_LAST };

typedef struct {
    const MuxTrigger *triggers;    /* those that a write to it may fire */
    const MuxChipCommand *command; /* if its one field is set by a command */
    const MuxCommit *commit;       /* if it is staged: the one that a plan sends */
    bool leads;                    /* it is one of a trigger's earlier writes */
    bool is_other_bank;            /* a commit that is never sent copies from it */
    uint32_t unused;               /* the bits that the description says have no function */
    uint16_t rank;                 /* registers are written from the lowest rank up */
} MuxRegisterRules;

/* Settings, or an action, and the bytes that they must give. */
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
    bool sources_first;          /* a route changes before the write that unblocks it */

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
