/* SCL and SDA as they must have moved in a transaction. Reconstructed from its bytes with ideal
 * timing: it is not a measurement, and must be labelled so. */
#pragma once

#include "formats/input/options.h"

#define MUX_WAVE_TICKS_PER_BIT 4

/* Both lines from `tick` until the next edge. */
typedef struct {
    uint32_t tick;
    uint8_t scl, sda; /* each a MuxLevel; SDA is unknown in an unknown acknowledge or a cut byte */
} MuxEdge;

typedef enum {
    MUX_SYMBOL_START,
    MUX_SYMBOL_RESTART,
    MUX_SYMBOL_ADDRESS, /* `value` is the byte on the wire: the address and the read bit */
    MUX_SYMBOL_DATA,
    MUX_SYMBOL_ACK, /* `value` is a MuxAck */
    MUX_SYMBOL_CUT, /* a byte that was cut off after `value` clocks */
    MUX_SYMBOL_STOP,
} MuxSymbolKind;

/* A part of the waveform that gets a label. */
typedef struct {
    MuxSymbolKind kind;
    uint32_t start, end; /* ticks */
    uint8_t value;
} MuxSymbol;

typedef struct {
    GArray *edges;   /* of MuxEdge, by time; the first is the idle bus at tick 0 */
    GArray *symbols; /* of MuxSymbol, by time */
    uint32_t ticks;  /* its whole length */
} MuxWaveform;

MuxWaveform *mux_waveform_new(const MuxTxn *txn);
void mux_waveform_free(MuxWaveform *waveform);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(MuxWaveform, mux_waveform_free)
