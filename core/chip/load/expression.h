/* Evaluates the arithmetic expressions in a chip description. */
#pragma once

#include "base/error.h"

/* One variable of an expression: its name, and its value as text. */
typedef struct MuxScope {
    const char *name, *text;
    const struct MuxScope *outer;
} MuxScope;

typedef struct {
    double value;
    bool is_real; /* false for an integer; a division of two integers drops the remainder */
    bool is_hex;  /* the expression had a hexadecimal number */
} MuxNumber;

/* Looks up a variable, and returns its value as text, or NULL. The variable's name is the first
 * `length` characters of `name`. */
const char *mux_scope_find(const MuxScope *scope, const char *name, size_t length);
/* Evaluates an expression with brackets and the C operators + - * / % << >> & |. If `exact` is set,
 * dividing whole numbers gives a fraction. `scope` has the variables, and may be NULL. */
bool mux_evaluate(const char *text, const MuxScope *scope, bool exact, MuxNumber *result,
                  GError **error);
