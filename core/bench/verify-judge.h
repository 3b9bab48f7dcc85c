/* The findings of mux_bench_verify, from what it has read. Pure. */
#pragma once

#include "bench/findings.h"
#include "board/pins.h"
#include "preset/preset.h"

/* What was read from one device. */
typedef struct {
    MuxDevice *device;             /* with the board's own description, if it is on the board */
    const MuxPresetDevice *wanted; /* the settings that the preset asks of the device, or NULL */
    MuxFindingResult answer;
    char *problem;   /* why `answer` is not PASSED; or NULL */
    bool read_flags; /* the registers that clear their flags were read too */
} MuxDeviceReading;

/* Adds the findings on a device: its answer, identity, limits, alarms and settings. */
void mux_verification_judge_device(MuxVerification *verification, const MuxBoard *board,
                                   const MuxDeviceReading *reading, MuxVerifyFlags flags);
/* Adds the finding on an alarm pin. `problem` says why its level is not known, if it is not. */
void mux_verification_judge_pin(MuxVerification *verification, const MuxBoardPin *pin,
                                MuxPinLevel level, const char *problem, MuxVerifyFlags flags);
/* Whether the field has bits in a register that clears its flags when it is read. */
bool mux_field_clears_on_read(const MuxField *field);
