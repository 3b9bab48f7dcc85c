/* Turns the values that mux_bench_verify has read into findings. These functions do no I/O. */
#pragma once

#include "bench/findings.h"
#include "board/pins.h"
#include "preset/preset.h"

/* What was read from one device. */
typedef struct {
    MuxDevice *device; /* the device; it has the board's description if it is on the board */
    const MuxPresetDevice *wanted; /* the settings that the preset has for this device, or NULL */
    MuxFindingResult answer;
    char *problem;   /* if the device did not answer or was not read, the reason; else NULL */
    bool read_flags; /* true if the flags that a read clears were read too */
} MuxDeviceReading;

/* Adds the findings for one device: whether it answers, and its identity, limits, alarms and
 * settings. */
void mux_verification_add_device_findings(MuxVerification *verification, const MuxBoard *board,
                                          const MuxDeviceReading *reading, MuxVerifyFlags flags);
/* Adds the finding for an alarm pin. If the pin's level is unknown, `problem` gives the reason. */
void mux_verification_add_pin_finding(MuxVerification *verification, const MuxBoardPin *pin,
                                      MuxPinLevel level, const char *problem, MuxVerifyFlags flags);
/* Whether the field has bits in a register that clears its flags when it is read. */
bool mux_field_clears_on_read(const MuxField *field);
