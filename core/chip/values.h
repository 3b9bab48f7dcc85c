/* The values of a field. Named values are stored in a list. The values of numeric ranges and of
 * any-of-N routes are created when they are first needed. */
#pragma once

#include "chip/chip.h"

/* A range of numeric values. The raw code `code` stands for the number from + step * (code -
 * first). */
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
    uint32_t lowest; /* the code that stands for the lowest number */
    size_t count;
} MuxRun;

struct MuxValues {
    size_t n_ranges, n_spans, n_named, n_runs;
    MuxRange *ranges;
    MuxSpan *spans; /* by code */
    MuxValue **named;
    MuxRun *runs;
    bool has_gaps;      /* true if some possible code is not a listed value */
    uint8_t hex_digits; /* if not 0, a value's id is its code, with this many hexadecimal digits */
    const struct MuxQuantity *quantity; /* the quantity that sets the field, or NULL */
    /* the values that were created so far, or NULL; they are freed with the chip */
    GHashTable *made;
};

static inline uint32_t mux_mask_of_low_bits(unsigned width)
{
    return (uint32_t)((UINT64_C(1) << width) - 1);
}

/* Converts a value as the user typed it to its id. For example, "-25 °C" gives "-25c". Free the
 * result. */
char *mux_values_normalize(const char *text);
/* Whether `code` is a code of `value`. If `value` is NULL, whether `code` is not a listed value. It
 * allocates no memory. */
bool mux_values_code_means_value(const MuxField *field, uint32_t code, const MuxValue *value);
/* Returns the value for a code in one of the field's ranges, or NULL. The result is not const, so
 * that the loader can change it. */
MuxValue *mux_values_make_for_code(const MuxField *field, uint32_t code);
/* Returns the value with this id from one of the field's ranges. The id must be from
 * mux_values_normalize. */
MuxValue *mux_values_find_in_ranges(const MuxField *field, const char *id);
/* Returns the value that is nearest to an amount such as "13.2 V". Returns NULL if the amount is
 * outside the field's range. It also returns NULL if the range has so few steps that rounding could
 * surprise the user. */
const MuxValue *mux_values_find_nearest(const MuxField *field, const char *text);
/* Sets `amount` to the number that `code` stands for, without applying a divisor. Returns false if
 * the code is not a number. Unlike mux_field_decode, it creates no MuxValue, so a stream of
 * readings needs no memory. */
bool mux_values_get_amount(const MuxField *field, uint32_t code, double *amount);
/* Returns the number of decimals with which to print `amount`. Trailing zeros are removed
 * afterwards. */
int mux_values_count_decimals(const MuxField *field, double amount);
/* Some readings must be divided by the raw code of a setting. For such a field, these two functions
 * convert a raw code to a value, and a value to a raw code. */
const MuxValue *mux_values_apply_divisor(const MuxField *field, uint32_t code, uint32_t divisor);
uint32_t mux_values_find_raw_code_for_scaled_value(const MuxField *field, const MuxValue *value,
                                                   uint32_t divisor);

/* One field that a setting changes, and its new `value`. A setting of an any-of-N route has one
 * such part for each input. If `unless` is not NULL, the field is changed only if its present value
 * is `unless`. For example, turning on a crosspoint changes its gain only if the gain is now
 * "off". */
typedef struct {
    const MuxField *field;
    const MuxValue *value, *unless;
} MuxValuePart;

/* Splits a setting into `parts`. A setting of an any-of-N route gives one part for each crosspoint
 * that it sets; any other setting gives one part. Returns the number of parts. */
size_t mux_setting_split_per_crosspoint(MuxSetting setting, MuxValuePart parts[MUX_MAX_WIDTH]);
/* These set `flags` to true for each register that has bits of the setting, or of the field. */
void mux_setting_mark_its_registers(MuxSetting setting, bool *flags);
void mux_field_mark_its_registers(const MuxField *field, bool *flags);
/* Whether `flags` is true for any register that has bits of the field. */
bool mux_field_has_marked_register(const MuxField *field, const bool *flags);
/* Puts the field's `code` into `value`, which is a value of the register `index`. Returns the new
 * register value. */
uint32_t mux_field_put_code(const MuxField *field, size_t index, uint32_t value, uint32_t code);
