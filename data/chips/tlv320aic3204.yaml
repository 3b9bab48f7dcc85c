format: 2
id: tlv320aic3204
maker: Texas Instruments
kind: audio codec
summary: Stereo codec; analog routes and volumes only, not the clocks, supplies or audio port
doubt: The registers and their power-on values come from drivers, not from the register guide.
address: 0x18
speed: 400 kHz
bus_voltage:
  max: 3.6 V
  doubt: Taken from the I/O supply of the related TLV320AIC3254.
write: burst
max_burst: 1 # counting up is understood in captures, but is not confirmed
page_register: 0x00
readable: true

registers:
  0.0x3f: {power_on: 0x14, label: DAC setup}
  0.0x40: {power_on: 0x0c, label: DAC mutes}
  0.0x41: {label: Left DAC volume}
  0.0x42: {label: Right DAC volume}
  1.0x09: {label: Output power}
  1.$(0x0c + n):
    repeat: &outputs {out: [hpl, hpr, lol, lor], name: [HPL, HPR, LOL, LOR]}
    label: $name routes
  1.$(0x10 + n): {repeat: *outputs, power_on: 0x40, label: $name gain}

matrix:
  outputs:
    kind: internal
    inputs:
      left_dac: {label: Left DAC, from: left_dac}
      right_dac: {label: Right DAC, from: right_dac}
      right_dac_inverted: {label: Right DAC −, from: right_dac}
      mal: {label: MAL, help: The left input amplifier through its mixer amplifier.}
      mar: {label: MAR, help: The right input amplifier through its mixer amplifier.}
      lor: {label: LOR, help: For a differential line output.}
      in1l: {label: IN1L, kind: audio}
      in1r: {label: IN1R, kind: audio}
  dacs:
    label: DACs
    kind: digital
    inputs:
      left: {label: Left data}
      right: {label: Right data}
      mix: {label: Both mixed}
      none:
  inputs:
    label: Input amplifiers
    kind: audio
    inputs:
      in$(n)l: {repeat: 1-3, label: IN$(n)L}
      in$(n)r: {repeat: 1-3, label: IN$(n)R}
      cm$n: {repeat: 1-2, label: CM$n, kind: internal, help: The common-mode voltage.}

fields:
  hpl:
    label: Left headphone
    route: outputs
    any_of:
      left_dac: {register: 1.0x0c, bits: 3}
      mal: {register: 1.0x0c, bits: 1}
      mar: {register: 1.0x0c, bits: 0}
      in1l: {register: 1.0x0c, bits: 2}
    blocked_by:
      - {when: hpl_power=off, why: its driver is off}
      - {when: hpl_mute=on, unless: hpl_gain=-6db, why: it is muted}
      - &mal {when: mal_power=off, input: mal, why: MAL is off}
      - &mar {when: mar_power=off, input: mar, why: MAR is off}
  hpr:
    label: Right headphone
    route: outputs
    any_of:
      right_dac: {register: 1.0x0d, bits: 3}
      mar: {register: 1.0x0d, bits: 1}
      in1r: {register: 1.0x0d, bits: 2}
    blocked_by:
      - {when: hpr_power=off, why: its driver is off}
      - {when: hpr_mute=on, unless: hpr_gain=-6db, why: it is muted}
      - *mar
  lol:
    label: Left line out
    route: outputs
    any_of:
      left_dac: {register: 1.0x0e, bits: 3}
      right_dac_inverted: {register: 1.0x0e, bits: 4}
      mal: {register: 1.0x0e, bits: 1}
      lor: {register: 1.0x0e, bits: 0}
    blocked_by:
      - {when: lol_power=off, why: its driver is off}
      - {when: lol_mute=on, why: it is muted}
      - {when: lor_power=off, input: lor, why: LOR is off}
      - *mal
  lor:
    label: Right line out
    route: outputs
    any_of:
      right_dac: {register: 1.0x0f, bits: 3}
      mar: {register: 1.0x0f, bits: 1}
    blocked_by:
      - {when: lor_power=off, why: its driver is off}
      - {when: lor_mute=on, why: it is muted}
      - *mar
  $(side)_dac:
    repeat: &sides {side: [left, right], other: [right, left], name: [Left, Right]}
    label: $name DAC
    route: dacs
    register: 0.0x3f
    bits: $(5 - 2 * n):$(4 - 2 * n)
    values: [none, $side, $other, mix]
    blocked_by:
      - {when: dac_$(side)_power=off, why: the $side DAC is off, passes_on: true}
      - {when: dac_$(side)_mute=on, why: the $side DAC is muted, passes_on: true}

  # Each side of an input amplifier adds four sources, each through a resistance.
  $amp:
    repeat:
      amp: [left_plus, left_minus, right_plus, right_minus]
      name: [Left +, Left −, Right +, Right −]
      a: [in1l, cm1, in1r, cm1]
      b: [in2l, in2r, in2r, in1l]
      c: [in3l, in3r, in3r, in3l]
      d: [in1r, cm2, in2l, cm2]
    label: $name input
    route: inputs
    any_of:
      $source: {repeat: {source: [$a, $b, $c, $d]}, field: $(amp)_$source}
  left_plus_$source: &resistance
    repeat: {source: [in1l, in2l, in3l, in1r], pin: [IN1L, IN2L, IN3L, IN1R]}
    label: Left + from $pin
    group: Left input
    register: 1.0x34
    bits: $(7 - 2 * n):$(6 - 2 * n)
    values: [off, 10k, 20k, 40k]
  left_minus_$source:
    <<: *resistance
    repeat: {source: [cm1, in2r, in3r, cm2], pin: [CM1, IN2R, IN3R, CM2]}
    label: Left − from $pin
    register: 1.0x36
  right_plus_$source:
    <<: *resistance
    repeat: {source: [in1r, in2r, in3r, in2l], pin: [IN1R, IN2R, IN3R, IN2L]}
    label: Right + from $pin
    group: Right input
    register: 1.0x37
  right_minus_$source:
    <<: *resistance
    repeat: {source: [cm1, in1l, in3l, cm2], pin: [CM1, IN1L, IN3L, CM2]}
    label: Right − from $pin
    group: Right input
    register: 1.0x39

  $(out)_gain:
    repeat: *outputs
    label: $name gain
    group: $name
    register: 1.$(0x10 + n)
    bits: 5:0
    range: {signed: true, step: 1, unit: dB, min: -6, max: 29}
  $(out)_mute:
    repeat: {out: [hpl, hpr], name: [HPL, HPR]}
    label: $name mute
    group: $name
    doubt: It does not mute at a gain of -6 dB, by TI's notes on related codecs. Set -5 dB first.
    register: 1.$(0x10 + n)
    bits: 6
  $(line)_mute:
    repeat: {line: [lol, lor], name: [LOL, LOR]}
    label: $name mute
    group: $name
    register: 1.$(0x12 + n)
    bits: 6
  $(out)_power: {repeat: *outputs, label: $name power, group: $name, register: 1.0x09, bits: $(5 - n)}
  mal_power: {label: MAL power, group: Mixer amplifiers, register: 1.0x09, bits: 1}
  mar_power: {label: MAR power, group: Mixer amplifiers, register: 1.0x09, bits: 0}

  dac_$(side)_volume:
    repeat: *sides
    label: $name volume
    group: DAC
    register: 0.$(0x41 + n)
    bits: 7:0
    range: {signed: true, step: 0.5, unit: dB, min: -63.5, max: 24}
  dac_$(side)_mute: {repeat: *sides, label: $name mute, group: DAC, register: 0.0x40, bits: $(3 - n)}
  dac_$(side)_power: {repeat: *sides, label: $name power, group: DAC, register: 0.0x3f, bits: $(7 - n)}

# The output drivers are powered last, against pops.
write_last: [hpl_power]

actions:
  reset: {label: Reset, write: {register: 0.0x01, bits: 0}, resets: true, wait: 2 ms}

examples:
  - {set: [hpl_gain=-6db, hpl_mute=off], writes: [w2@0x18 0x00 0x01, w2@0x18 0x10 0x3a]}
  - {set: [dac_left_volume=-20db], writes: [w2@0x18 0x00 0x00, w2@0x18 0x41 0xd8]}
