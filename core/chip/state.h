/* What is known of one chip: a value and a source for each register. A state takes memory only for
 * the registers that have changed, and a copy is cheap. Threads may share a state that nobody
 * changes. */
#pragma once

#include "chip/chip.h"

/* How a value is known, from the least certain to the most certain. */
typedef enum {
    /* the value is unknown; the state still stores the last known value */
    MUX_SOURCE_UNKNOWN,
    MUX_SOURCE_POWER_ON,   /* assumed */
    MUX_SOURCE_REMEMBERED, /* assumed: it was stored by an earlier run or connection */
    MUX_SOURCE_SENT,       /* written and acknowledged */
    MUX_SOURCE_READ,
} MuxSource;

typedef enum { MUX_NO, MUX_YES, MUX_MAYBE } MuxAnswer;

/* The words that are printed for a control field whose value is unknown, or whose code is
 * prohibited. */
#define MUX_WORD_UNKNOWN "unknown"
#define MUX_WORD_PROHIBITED "prohibited"

typedef struct MuxState MuxState;

/* Returns a state in which each register has its power-on value, with the source `source`. The
 * status and the selected page are unknown. Free the result. */
MuxState *mux_state_new(const MuxChip *chip, MuxSource source);
MuxState *mux_state_copy(const MuxState *state);
/* Frees the state. `state` may be NULL. */
void mux_state_free(MuxState *state);
bool mux_state_equal(const MuxState *a, const MuxState *b);
const MuxChip *mux_state_get_chip(const MuxState *state);
/* Converts the state to another description of the chip, by matching pages and register numbers. A
 * register that only the new description has gets its power-on value, with the state's default
 * source. Free the result. */
MuxState *mux_state_convert_to_description(const MuxState *state, const MuxChip *chip);

/* Functions for fields. Each field must belong to the state's own chip. */

/* Returns the field's value in force, or a status field's last reading. Returns NULL if the value
 * is unknown, if the field's position is unknown, or if its code is not a listed value. */
const MuxValue *mux_state_get_value(const MuxState *state, const MuxField *field);
/* Returns the id of the field's value. If the field has no value, it returns "unknown" or
 * "prohibited". For an unlisted code of a status field, it returns the number. Free the result. */
char *mux_field_format_value(const MuxState *state, const MuxField *field);
/* Returns how the field's value is known: the least certain source among its registers. For a
 * status field it is READ or UNKNOWN. */
MuxSource mux_state_get_source(const MuxState *state, const MuxField *field);
/* Returns the field's raw code in force, even if it is marked as unknown or is not a listed
 * value. */
uint32_t mux_state_get_code(const MuxState *state, const MuxField *field);
/* Returns the field's value that was written but not yet committed. Returns NULL if no such value
 * is known. */
const MuxValue *mux_state_get_uncommitted(const MuxState *state, const MuxField *field);
/* Whether the setting is in force. */
MuxAnswer mux_state_is_setting_in_force(const MuxState *state, MuxSetting setting);
/* Whether the status field is valid with the chip's present settings. */
bool mux_state_status_is_valid(const MuxState *state, const MuxField *field);
/* Looks for a prohibited combination of settings that is surely in force. Returns the settings (a
 * list of MuxSetting) of the first one, and sets `why`. Returns NULL if there is none. Unref the
 * result. */
GArray *mux_state_find_prohibited(const MuxState *state, const char **why);

/* Functions for registers. `index` is the register's index in the chip's array. */

/* Returns the register's value. Its status bits are as they were last read. */
uint32_t mux_state_get_register(const MuxState *state, size_t index);
/* Returns how the register's control bits are known. For a register with only status bits, the
 * result is READ or UNKNOWN. If the description gives no power-on value, an unwritten register is
 * UNKNOWN. */
MuxSource mux_state_get_register_source(const MuxState *state, size_t index);
/* Whether the register's status bits have been read. */
bool mux_state_status_bits_were_read(const MuxState *state, size_t index);
/* Sets the register's value and source. With MUX_SOURCE_READ, its status bits count as read too. */
void mux_state_set_register(MuxState *state, size_t index, uint32_t value, MuxSource source);
/* Returns the indexes (a list of size_t, ascending) of the registers that have changed since
 * mux_state_new. Unref the result. */
GArray *mux_state_list_registers(const MuxState *state);
/* Whether any optional register was written. From then on, all optional registers are treated like
 * the others. */
bool mux_state_uses_optional_registers(const MuxState *state);

/* Knowing less */

/* Makes the state less certain: each register that is known better than `source` gets that source.
 * The selected page and the register pointer become unknown. The values and the status are not
 * changed. */
void mux_state_lower_register_certainty(MuxState *state, MuxSource source);
void mux_state_forget_status(MuxState *state);

/* Writing and parsing a state as one line of text */

/* Appends the whole state as text, such as "power-on sent 06=18 read 0d=24". The registers are
 * sorted by page and number. The text has no comma, quote or line end. */
void mux_state_print(const MuxState *state, GString *out);
/* Parses the text of mux_state_print, or the `state` column of a format 1 log. Registers that
 * `chip` lacks are skipped. Returns NULL with an error for any other text. Free the result. */
MuxState *mux_state_parse(const MuxChip *chip, const char *text, GError **error);
/* Appends only the differences between `state` and `earlier`, which is shorter than a whole state.
 * If the differences cannot be written in that form, it appends nothing and returns false; use
 * mux_state_print then. */
bool mux_state_print_changes(const MuxState *state, const MuxState *earlier, GString *out);
/* Parses a text from mux_state_print_changes, and returns a copy of `earlier` with those changes.
 * For any other text, it returns NULL with an error. Free the result. */
MuxState *mux_state_parse_changes(const MuxState *earlier, const char *text, GError **error);

/* Returns "unknown", "assumed", "sent" or "read". */
const char *mux_source_name(MuxSource source);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(MuxState, mux_state_free)
