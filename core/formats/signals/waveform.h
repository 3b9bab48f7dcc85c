/* Generates the waveforms of SCL and SDA for a transaction, from its bytes and with ideal timing.
 * The result is not a measurement, and must be labelled as reconstructed. */
#pragma once

#include "formats/input/options.h"

#define MUX_WAVE_TICKS_PER_BIT 4

/* The levels of SCL and SDA from `tick` until the next edge. */
typedef struct {
    uint32_t tick;
    /* as MuxLevel; SDA is unknown during an unknown acknowledge or a byte that was cut off */
    uint8_t scl, sda;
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

/* A labelled part of the waveform, such as a START or a byte. */
typedef struct {
    MuxSymbolKind kind;
    uint32_t start, end; /* ticks */
    uint8_t value;
} MuxSymbol;

typedef struct {
    GArray *edges;   /* a list of MuxEdge, by time; the first is the idle bus at tick 0 */
    GArray *symbols; /* of MuxSymbol, by time */
    uint32_t ticks;  /* the waveform's length */
} MuxWaveform;

MuxWaveform *mux_waveform_new(const MuxTxn *txn);
void mux_waveform_free(MuxWaveform *waveform);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(MuxWaveform, mux_waveform_free)
