# Frozen: every later version must give the bytes of these examples. A model worked them out.
format: 2
id: xy300
kind: audio codec
summary: An imaginary mixer, with pages and 16-bit registers
address: [0x1a, 0x18-0x1b]
stretch: true
write: burst
readable: true
number_bits: 16
value_bits: 16
byte_order: little
number_step: 2
max_burst: 2
page_register: 0x0000
board: {shunt: 0.5}

registers:
  0.0x0010-0x0014: 0x8000
  1.0x0010: {power_on: unknown, width: 8}
  1.0x0020: {clears_on_read: true}

fields:
  level$n:
    repeat: 0-2
    register: $(0x10 + 2 * n)
    bits: 7:0
    range: {signed: true, step: 0.5, unit: dB, min: -20, max: 6}
  tone:
    register: 1.0x0010
    bits: 2:0
    range: [{from: -4, step: 2, unit: dB, codes: 0-2}, {from: 4, step: -2, unit: dB, codes: 4-6}]
    default: 0db
  power: {register: 1.0x0010, bits: 7, default: off}
  relays:
    route: mixer
    register: 0x0020
    bits: 2:0
    any_of: [a, unused, b]
    inverted: true
    power_on: none
    break_first: 5 ms
  sum:
    route: mixer
    any_of:
      a: {field: weight, on: 20k}
      b: {register: 0x0022, bits: 15, gain: level0}
    blocked_by: [{when: power=off, input: b, passes_on: true}]
  weight: {register: 0x0022, bits: 1:0, values: [off, 10k, 20k, reserved]}
  out_$side:
    repeat: {side: [left, right], register: [0x0030, 0x0032]}
    route: outputs
    register: $register
    bits: 1:0
    values: [in0..in3]

commits:
  - {registers: 0x0030-0x0032, live: 0x0040, write: {register: 0x0050, value: 0x0001}}
prohibited:
  - {when: [relays+=a, relays+=b], why: they would short}
write_last: [level0]
actions:
  reset: {write: {register: 0x0002, bits: 15}, resets: true, wait: 2 ms}
  clear: {write: {register: 1.0x0020}, clears: [fault]}

status:
  fields:
    fault: {register: 1.0x0020, bits: 0, latched: true, alarm: on}
    closed: {register: 0x0020, bits: 8, mirrors: relays+=a}
    current: {register: 1.0x0022, bits: 15:0, range: {step: $(0.001 / shunt), unit: A}}
    part: {register: 1.0x00fe, bits: 15:0, identity: 0x1234}

examples:
  - {set: [level1=-1db], writes: [00 00 00 00, 00 12 fe 80]}
  - {set: [level1=1db, level2=2db], writes: [00 00 00 00, 00 12 02 80 04 80]}
  - {set: [level0=1db, level1=2db], writes: [00 00 00 00, 00 12 04 80, 00 10 02 80]}
  - {set: [tone=2db], writes: [00 00 01 00, 00 10 05]}
  - {set: [power=on], writes: [00 00 01 00, 00 10 82]}
  - {from: [relays=a], set: [relays=b], writes: [00 00 00 00, 00 20 05 00, 00 20 01 00]}
  - {set: ["sum=a,b"], writes: [00 00 00 00, 00 22 02 80]}
  - {set: [out_right=in3], writes: [00 00 00 00, 00 32 03 00, 00 50 01 00]}
  - {action: reset, writes: [00 00 00 00, 00 02 00 80]}
  - {action: clear, writes: [00 00 01 00, 00 20 00 00]}
