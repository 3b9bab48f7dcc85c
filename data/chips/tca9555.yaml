format: 2
id: tca9555
other_names: [pca9555, tca9535]
maker: Texas Instruments
kind: port expander
summary: 16 logic pins, described as drivers of active-high relays; also the PCA9555 and TCA9535
doubt: >-
  Whether a high pin closes a relay, and how long a relay takes to open, depend on the board. That a
  long write wraps within its pair of registers is confirmed only for reads.
address: 0x20-0x27
speed: 400 kHz
write: burst
wrap: 2
readable: true

registers:
  $(0x02 + n): {repeat: 0-1, power_on: 0xff, label: Port $n levels}
  $(0x04 + n): {repeat: 0-1, power_on: 0x00, label: Port $n inversion}
  $(0x06 + n): {repeat: 0-1, power_on: 0xff, label: Port $n directions}

matrix:
  port$p:
    repeat: {p: 0-1}
    label: Port $p
    kind: digital
    inputs:
      p$p$n: {repeat: 0-7, label: P$p$n}

fields:
  port$p:
    repeat: {p: 0-1}
    label: Port $p high
    help: The pins that are driven high. The port's other outputs are driven low.
    route: port$p
    register: $(0x02 + p)
    bits: 7:0
    any_of: [p$(p)0..p$(p)7]
    break_first: 10 ms
    blocked_by:
      - {repeat: 0-7, when: outputs$p-=p$p$n, input: p$p$n, why: P$p$n is an input}
  outputs$p:
    repeat: {p: 0-1}
    label: Port $p outputs
    help: The pins that are outputs. The others are inputs, with a weak pull-up.
    route: port$p
    register: $(0x06 + p)
    bits: 7:0
    any_of: [p$(p)0..p$(p)7]
    inverted: true
  p$(n / 8)$(n % 8)_invert:
    repeat: 0-15
    label: Invert P$(n / 8)$(n % 8)
    group: Port $(n / 8) readings
    register: $(0x04 + n / 8)
    bits: $(n % 8)

# At power-on every level is high. A pin that becomes an output is low, unless it was given a level.
ports:
  - repeat: {p: 0-1}
    levels: port$p
    outputs: outputs$p
    readings:
      - {repeat: 0-7, pin: p$p$n, field: p$p$(n)_pin, inverted_when: p$p$(n)_invert=on}

status:
  fields:
    p$(n / 8)$(n % 8)_pin:
      repeat: 0-15
      label: P$(n / 8)$(n % 8)
      group: Port $(n / 8) pins
      register: $(n / 8)
      bits: $(n % 8)
      values: [low, high]
      mirrors: port$(n / 8)+=p$(n / 8)$(n % 8)

examples:
  - {from: [outputs0=p00], set: ["port0=p00,p05"], writes: [w2@0x20 0x02 0x21]}
  - {set: [outputs0=p00], writes: [w2@0x20 0x02 0x00, w2@0x20 0x06 0xfe]}
  - from: ["port0=p00,p05", "outputs0=p00,p01,p05"]
    set: ["port0=p01,p05"]
    writes: [w2@0x20 0x02 0x20, w2@0x20 0x02 0x22]
