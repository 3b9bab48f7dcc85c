/* Splits C source into tokens, without preprocessing. These functions allocate no memory. */
#pragma once

#include "base/error.h"

typedef enum {
    MUX_C_END,
    MUX_C_WORD, /* a name or a number */
    MUX_C_SIGN, /* one character */
    MUX_C_STRING,
    MUX_C_COMMENT,
    MUX_C_DIRECTIVE, /* a preprocessor line, from # to the end of the line or to a comment */
} MuxCTokenKind;

typedef struct {
    MuxCTokenKind kind;
    const char *start;
    size_t length;
    uint32_t line; /* the line on which the token starts */
} MuxCToken;

typedef struct {
    const char *at;
    uint32_t line;
} MuxCSource;

/* Returns the next token of the UTF-8 text. At the end of the text, each call returns MUX_C_END. */
MuxCToken mux_c_take_token(MuxCSource *source);
/* Whether the token is exactly `text`. */
bool mux_c_token_is(MuxCToken token, const char *text);
/* Parses the token as an integer constant of at most 32 bits. A suffix such as U is allowed. */
bool mux_c_token_get_number(MuxCToken token, uint32_t *number);
