/* A bench on a fake bus, with all that its hooks were told: one running program. */
#pragma once

#include "bench/bench.h"
#include "fake/fake-bus.h"
#include "fake/shorthand.h"

typedef struct {
    MuxBench *bench;
    GCancellable *cancellable;
    GString *log;     /* "w2@0x4a 0x06 0x18, ..." */
    GString *notices; /* one to a line */
    GError *error;    /* of the latest call below */
} Desk;

FakeChip *board_fit(FakeBoard *board, const char *chip, uint8_t address);

/* Connects, then adds each of the board's chips. Desks with one `adapter` share their memory. */
Desk *desk_open(FakeBoard *board, const char *adapter);
void desk_free(Desk *desk);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Desk, desk_free)

/* The texts last as long as the program. Each of the first three is the error's, or "". */
const char *desk_apply(Desk *desk, const MuxChange *changes, size_t count);
const char *desk_set(Desk *desk, uint8_t address, const char *settings);
/* A raw write. */
const char *desk_send(Desk *desk, uint8_t address, const char *bytes, size_t length);
/* As in state_text. */
const char *desk_state(const Desk *desk, uint8_t address);
/* What was logged since it was last taken. */
const char *desk_take_log(Desk *desk);
