/* What is known of one chip: a value and a source for each register. It takes memory only for the
 * registers that differ from its start. A copy is cheap, however many registers it has.
 * Threads may share one that nobody changes. */
#pragma once

#include "chip/chip.h"

/* From the weakest to the strongest. */
typedef enum {
    MUX_SOURCE_UNKNOWN,    /* the value is only the last one that was known */
    MUX_SOURCE_POWER_ON,   /* assumed */
    MUX_SOURCE_REMEMBERED, /* assumed, from an earlier run or connection */
    MUX_SOURCE_SENT,       /* written and acknowledged */
    MUX_SOURCE_READ,
} MuxSource;

typedef enum { MUX_NO, MUX_YES, MUX_MAYBE } MuxAnswer;

/* What stands in place of a value that a control field lacks. */
#define MUX_WORD_UNKNOWN "unknown"
#define MUX_WORD_PROHIBITED "prohibited"

typedef struct MuxState MuxState;

/* The power-on values, each with `source`; no status is read, and the page is unknown. Free it. */
MuxState *mux_state_new(const MuxChip *chip, MuxSource source);
MuxState *mux_state_copy(const MuxState *state);
/* `state` may be NULL. */
void mux_state_free(MuxState *state);
bool mux_state_equal(const MuxState *a, const MuxState *b);
const MuxChip *mux_state_get_chip(const MuxState *state);
/* The same state for another description of the chip, matched by page and register number. A
 * register that only `chip` has is as mux_state_parse leaves one that is not named. Free it. */
MuxState *mux_state_convert(const MuxState *state, const MuxChip *chip);

/* Fields. They must be those of the state's own chip. */

/* The value in force, or a status field's reading. NULL if the field is unknown, unread, unplaced
 * or at a code that has no value. */
const MuxValue *mux_state_get_value(const MuxState *state, const MuxField *field);
/* That value's id, or else "unknown", "prohibited" or the number of an unlisted status code. Free
 * the result. */
char *mux_field_format_value(const MuxState *state, const MuxField *field);
/* Of that value: the weakest among its registers. A status field's is READ or UNKNOWN. */
MuxSource mux_state_get_source(const MuxState *state, const MuxField *field);
/* The code in force, whatever its source, and even if it has no value. */
uint32_t mux_state_get_code(const MuxState *state, const MuxField *field);
/* The value that was written and waits for a commit. NULL if none is known to wait. */
const MuxValue *mux_state_get_uncommitted(const MuxState *state, const MuxField *field);
/* Whether the setting is in force. */
MuxAnswer mux_state_holds(const MuxState *state, MuxSetting setting);
/* Whether the present settings give a status field any meaning. */
bool mux_state_status_is_valid(const MuxState *state, const MuxField *field);
/* Of MuxSetting: the first prohibited combination that is known to be in force, with `why` it is
 * prohibited. NULL if there is none. Unref the result. */
GArray *mux_state_find_prohibited(const MuxState *state, const char **why);

/* Registers, by their index in the chip. */

/* Its status bits are as they were last read. */
uint32_t mux_state_get_register(const MuxState *state, size_t index);
/* Of its control bits. That of a register with only status is READ or UNKNOWN. A power-on value
 * that the description does not give is UNKNOWN. */
MuxSource mux_state_get_register_source(const MuxState *state, size_t index);
/* Whether its status bits have been read. */
bool mux_state_has_status(const MuxState *state, size_t index);
/* With MUX_SOURCE_READ, its status bits count as read too. */
void mux_state_set_register(MuxState *state, size_t index, uint32_t value, MuxSource source);
/* Of size_t, ascending: the registers that are no longer as mux_state_new made them. Unref it. */
GArray *mux_state_list_registers(const MuxState *state);
/* Whether an optional register was written, which makes them all part of the state. */
bool mux_state_uses_optional(const MuxState *state);

/* Knowing less */

/* Lowers each source to at most `source`, and forgets the page and the register pointer. The values
 * and the status stay. */
void mux_state_lower(MuxState *state, MuxSource source);
void mux_state_forget_status(MuxState *state);

/* As one line of text */

/* Appends all of the state, by page and register number: "power-on sent 06=18 read 0d=24". It has
 * no comma, quote or line end. */
void mux_state_print(const MuxState *state, GString *out);
/* Reads that, or the `state` column of a format 1 log. Registers that `chip` lacks are skipped.
 * Returns NULL with an error for anything else. Free the result. */
MuxState *mux_state_parse(const MuxChip *chip, const char *text, GError **error);
/* Appends only how `state` differs from `earlier`, which keeps a stream of states short. Returns
 * false, and appends nothing, if only mux_state_print can say it. */
bool mux_state_print_changes(const MuxState *state, const MuxState *earlier, GString *out);
/* `earlier` with the changes that mux_state_print_changes gave. Returns NULL with an error for any
 * other text. Free the result. */
MuxState *mux_state_parse_changes(const MuxState *earlier, const char *text, GError **error);

/* "unknown", "assumed", "sent" or "read". */
const char *mux_source_name(MuxSource source);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(MuxState, mux_state_free)
