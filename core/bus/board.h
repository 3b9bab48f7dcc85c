/* A simulated board, as a bus offers it to be played with. Use it on the bus's thread.
 * Each call sees, and leaves, the state that other programs on the simulator see. */
#pragma once

#include "bus/bus.h"
#include "chip/chip.h"

/* Something outside the chip that its status reports: a cable, a source's format, the heat. */
typedef struct {
    char id[64];
    char label[96];
    const MuxField *field; /* whose values it takes */
    const MuxValue *value;
} MuxKnob;

typedef struct {
    const MuxChip *chip;
    uint8_t address;
} MuxSocket;

struct MuxBoard {
    /* Of MuxSocket, by address. Unref it. */
    GArray *(*list)(MuxBoard *board);
    /* Puts the chip there in place of any other, which keeps its state for its return. */
    bool (*fit)(MuxBoard *board, const MuxChip *chip, uint8_t address, GError **error);
    bool (*remove)(MuxBoard *board, uint8_t address, GError **error);
    /* Of MuxKnob. Unref it. */
    GArray *(*knobs)(MuxBoard *board, uint8_t address);
    bool (*turn)(MuxBoard *board, uint8_t address, const char *knob, const char *value,
                 GError **error);
    /* Refuses, once, the `nth` data byte written from now on; 0 calls it off. */
    bool (*refuse)(MuxBoard *board, uint32_t nth, GError **error);
    bool (*cycle_power)(MuxBoard *board, GError **error);
};
