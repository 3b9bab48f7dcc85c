/* Arithmetic in a description. Pure. */
#pragma once

#include "base/error.h"

/* A name, and the text that it stands for. */
typedef struct MuxScope {
    const char *name, *text;
    const struct MuxScope *outer;
} MuxScope;

typedef struct {
    double value;
    bool is_real; /* false for an integer; a division of two integers drops the remainder */
    bool is_hex;  /* the expression had a hexadecimal number */
} MuxNumber;

/* Returns the text of the name at `name`, which has `length` characters; or NULL. */
const char *mux_scope_find(const MuxScope *scope, const char *name, size_t length);
/* Works out + - * / % << >> & | and brackets, as in C. With `exact`, a division of whole numbers
 * keeps its fraction. `scope` may be NULL. */
bool mux_evaluate(const char *text, const MuxScope *scope, bool exact, MuxNumber *result,
                  GError **error);
