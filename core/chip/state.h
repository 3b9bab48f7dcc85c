/* What is known of one chip: a value and a source for each register. A state takes memory only for
 * the registers that have changed, and a copy is cheap. Threads may share a state that nobody
 * changes. */
#pragma once

#include "chip/chip.h"

/* How a value is known, from the least certain to the most certain. */
typedef enum {
    /* the value is not known; the state keeps only the last value that was known */
    MUX_SOURCE_UNKNOWN,
    MUX_SOURCE_POWER_ON,   /* assumed */
    MUX_SOURCE_REMEMBERED, /* assumed, from an earlier run or connection */
    MUX_SOURCE_SENT,       /* written and acknowledged */
    MUX_SOURCE_READ,
} MuxSource;

typedef enum { MUX_NO, MUX_YES, MUX_MAYBE } MuxAnswer;

/* The words that are printed for a control field that has no value. */
#define MUX_WORD_UNKNOWN "unknown"
#define MUX_WORD_PROHIBITED "prohibited"

typedef struct MuxState MuxState;

/* Returns a state with the power-on values, each with `source`. No status is read, and the page is
 * unknown. Free the result. */
MuxState *mux_state_new(const MuxChip *chip, MuxSource source);
MuxState *mux_state_copy(const MuxState *state);
/* `state` may be NULL. */
void mux_state_free(MuxState *state);
bool mux_state_equal(const MuxState *a, const MuxState *b);
const MuxChip *mux_state_get_chip(const MuxState *state);
/* Returns the same state for another description of the chip, matched by page and register number.
 * A register that only `chip` has gets the state's default source. Free the result. */
MuxState *mux_state_convert_to_description(const MuxState *state, const MuxChip *chip);

/* Fields. They must be those of the state's own chip. */

/* Returns the value in force, or a status field's reading. Returns NULL if the field is unknown,
 * unread or unplaced, or if its code has no value. */
const MuxValue *mux_state_get_value(const MuxState *state, const MuxField *field);
/* Returns the id of the field's value. With no value, it returns "unknown", "prohibited" or the
 * number of an unlisted status code. Free the result. */
char *mux_field_format_value(const MuxState *state, const MuxField *field);
/* Returns how the field's value is known: the least certain source among its registers. For a
 * status field it is READ or UNKNOWN. */
MuxSource mux_state_get_source(const MuxState *state, const MuxField *field);
/* The code in force, whatever its source, and even if it has no value. */
uint32_t mux_state_get_code(const MuxState *state, const MuxField *field);
/* The value that was written and waits for a commit. NULL if none is known to wait. */
const MuxValue *mux_state_get_uncommitted(const MuxState *state, const MuxField *field);
/* Whether the setting is in force. */
MuxAnswer mux_state_is_setting_in_force(const MuxState *state, MuxSetting setting);
/* Whether the present settings give a status field any meaning. */
bool mux_state_status_is_valid(const MuxState *state, const MuxField *field);
/* Returns the settings (of MuxSetting) of the first prohibited combination that is known to be in
 * force, and sets `why`. Returns NULL if there is none. Unref the result. */
GArray *mux_state_find_prohibited(const MuxState *state, const char **why);

/* Registers, by their index in the chip. */

/* Returns the register's value. Its status bits are as they were last read. */
uint32_t mux_state_get_register(const MuxState *state, size_t index);
/* Returns how the register's control bits are known. For a register with only status bits, it is
 * READ or UNKNOWN. A power-on value that the description does not give is UNKNOWN. */
MuxSource mux_state_get_register_source(const MuxState *state, size_t index);
/* Whether the register's status bits have been read. */
bool mux_state_status_bits_were_read(const MuxState *state, size_t index);
/* Sets the register's value and source. With MUX_SOURCE_READ, its status bits count as read too. */
void mux_state_set_register(MuxState *state, size_t index, uint32_t value, MuxSource source);
/* Returns the indexes (of size_t, ascending) of the registers that have changed since
 * mux_state_new. Unref the result. */
GArray *mux_state_list_registers(const MuxState *state);
/* Whether any optional register was written. If so, all optional registers are part of the
 * state. */
bool mux_state_uses_optional_registers(const MuxState *state);

/* Knowing less */

/* Lowers each source to at most `source`, and forgets the page and the register pointer. The values
 * and the status stay. */
void mux_state_limit_certainty(MuxState *state, MuxSource source);
void mux_state_forget_status(MuxState *state);

/* As one line of text */

/* Appends the whole state, by page and register number: "power-on sent 06=18 read 0d=24". The text
 * has no comma, quote or line end. */
void mux_state_print(const MuxState *state, GString *out);
/* Parses the text of mux_state_print, or the `state` column of a format 1 log. Registers that
 * `chip` lacks are skipped. Returns NULL with an error for any other text. Free the result. */
MuxState *mux_state_parse(const MuxChip *chip, const char *text, GError **error);
/* Appends only how `state` differs from `earlier`, which keeps a stream of states short. Returns
 * false, and appends nothing, if the difference needs a full mux_state_print. */
bool mux_state_print_changes(const MuxState *state, const MuxState *earlier, GString *out);
/* Returns `earlier` with the changes from mux_state_print_changes applied. Returns NULL with an
 * error for any other text. Free the result. */
MuxState *mux_state_parse_changes(const MuxState *earlier, const char *text, GError **error);

/* "unknown", "assumed", "sent" or "read". */
const char *mux_source_name(MuxSource source);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(MuxState, mux_state_free)
