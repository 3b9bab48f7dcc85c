/* A small random board, and a second model of what its outputs carry. The model shares no code with
 * the trace or the search, and is quick enough to try every state. */
#pragma once

#include "routing.h"

enum {
    N_CHIPS = 3,
    N_ROUTES = 2, /* of a chip */
    N_PINS = 3,   /* the inputs of a chip */
    N_FLAGS = 2,  /* the one-bit settings of a chip, which block its routes */
    N_FIELDS = N_ROUTES + N_FLAGS,
    N_INPUTS = 3,
    N_OUTPUTS = 3,
    NOTHING = -1,
};

/* The code of each field: first the routes, then the flags. */
typedef struct {
    int codes[N_CHIPS][N_FIELDS];
} Codes;

/* What the model finds for one output. */
typedef struct {
    unsigned inputs;     /* a bit for each board input that gets through */
    uint64_t paths;      /* a hash of their paths */
    unsigned switches;   /* a field bit for each route on those paths */
    unsigned fields_met; /* a field bit for each field that the output depends on */
} Arrival;

typedef struct RandomBoard RandomBoard;

static inline unsigned get_field_bit(int chip, int field)
{
    return 1U << (unsigned)(chip * N_FIELDS + field);
}

/* Its devices are c0..., its inputs i0... and its outputs o0.... Free the result. */
RandomBoard *random_board_new(GRand *random);
void random_board_free(RandomBoard *board);
/* The board as the product has loaded it. */
Routing *random_board_get_routing(const RandomBoard *board);
/* The files of the chips and the board, for the report of a failure. */
const char *random_board_get_text(const RandomBoard *board);

/* Whether it was made with no mixers and no overrides. */
bool random_board_is_plain(const RandomBoard *board);

/* Steps through every state, from all zeros. Returns false after the last. */
bool random_board_step(const RandomBoard *board, Codes *codes);
Codes random_board_pick_codes(const RandomBoard *board, GRand *random);
bool random_board_is_prohibited(const RandomBoard *board, const Codes *codes);
Arrival random_board_follow(const RandomBoard *board, const Codes *codes, int output);

/* These two copy the state to and from the product's devices. */
void random_board_put_codes(const RandomBoard *board, const Codes *codes);
Codes random_board_get_codes(const RandomBoard *board);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(RandomBoard, random_board_free)
