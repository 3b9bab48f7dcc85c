/* A field's values. Named values are listed. Values of ranges and sets are made when they are first
 * needed. */
#pragma once

#include "chip/chip.h"

/* The amount of a code is from + step * (code - first). */
typedef struct {
    uint32_t first, last;
    double from, step;
} MuxRange;

/* A range of consecutive codes, from `first` to `last`, that all mean the same value. */
typedef struct {
    uint32_t first, last;
    MuxValue *value;
} MuxSpan;

/* One section of the field's ordered list of values: either one named value, or `count` codes of a
 * range. */
typedef struct {
    const MuxValue *value;
    const MuxRange *range;
    uint32_t lowest; /* the code with the lowest amount */
    size_t count;
} MuxRun;

struct MuxValues {
    size_t n_ranges, n_spans, n_named, n_runs;
    MuxRange *ranges;
    MuxSpan *spans; /* by code */
    MuxValue **named;
    MuxRun *runs;
    bool has_gaps;                      /* some code has no value */
    uint8_t hex_digits;                 /* if not 0, ids are codes in hexadecimal */
    const struct MuxQuantity *quantity; /* the quantity that sets the field, or NULL */
    GHashTable *made; /* the values made so far, or NULL; they are freed with the chip */
};

static inline uint32_t mux_low_bits(unsigned width)
{
    return (uint32_t)((UINT64_C(1) << width) - 1);
}

/* Returns the id for a value as people type it: "-25 °C" gives "-25c". Free the result. */
char *mux_values_normalize(const char *text);
/* Whether `code` means `value`. A NULL `value` matches a code that has no value. It allocates
 * nothing. */
bool mux_values_code_means_value(const MuxField *field, uint32_t code, const MuxValue *value);
/* Returns the value for a code in one of the field's ranges, or NULL. The loader may still change
 * that value. */
MuxValue *mux_values_make_for_code(const MuxField *field, uint32_t code);
/* Returns the value with this id from one of the field's ranges. The id must be from
 * mux_values_normalize. */
MuxValue *mux_values_find_in_ranges(const MuxField *field, const char *id);
/* Returns the value of a fine range that is nearest to an amount such as "13.2 V". Returns NULL if
 * the amount is outside the range, or if the range is so coarse that the user must choose. */
const MuxValue *mux_values_find_nearest(const MuxField *field, const char *text);
/* Sets `amount` to what `code` means, before any divisor. False if the code is not a number. Unlike
 * mux_field_decode it makes no value, so a stream of readings takes no memory. */
bool mux_values_get_amount(const MuxField *field, uint32_t code, double *amount);
/* How many decimals an amount of this field is written with, before its last zeros are dropped. */
int mux_values_count_decimals(const MuxField *field, double amount);
/* For a field with a divisor, these convert a code to a value, and a value to a code. */
const MuxValue *mux_values_apply_divisor(const MuxField *field, uint32_t code, uint32_t divisor);
uint32_t mux_values_find_raw_code_for_scaled_value(const MuxField *field, const MuxValue *value,
                                                   uint32_t divisor);

/* One field that a setting changes. A setting of an any-of-N route changes one field for each
 * input. Normally the field is set to `value`. If `unless` is not NULL, the field is set only if it
 * now equals `unless`. For example, turning on a crosspoint changes its gain only if the gain is
 * "off". */
typedef struct {
    const MuxField *field;
    const MuxValue *value, *unless;
} MuxValuePart;

/* Splits a setting into parts: one part, or one for each crosspoint that it sets. Returns the
 * number of parts. */
size_t mux_setting_split_per_crosspoint(MuxSetting setting, MuxValuePart parts[MUX_MAX_WIDTH]);
/* Sets the flag of each register that the setting, or the field, has bits in. */
void mux_setting_flag_registers(MuxSetting setting, bool *flags);
void mux_field_flag_registers(const MuxField *field, bool *flags);
/* Whether the flag is set for any register that the field has bits in. */
bool mux_field_has_flagged_register(const MuxField *field, const bool *flags);
/* Returns `value`, a value of the register `index`, with the field's bits set from `code`. */
uint32_t mux_field_put_code(const MuxField *field, size_t index, uint32_t value, uint32_t code);
