format: 2
id: tda7439
maker: ST
kind: audio switch
summary: Stereo selector with 4 inputs, volume and three-band tone
doubt: >-
  The top speed is assumed. Of the mute codes only the lowest and 0x7f are confirmed, and tone code
  15 is not.
address: 0x44
speed: 100 kHz
write: burst
number_mask: 0x0f
increment_flag: 0x10

registers:
  0x00: {power_on: 0x02, unused: 0xfc, label: Input}
  0x01: {power_on: 0x0e, unused: 0xf0, label: Gain}
  0x02: {power_on: 0x38, unused: 0xc0, label: Volume}
  0x03: {power_on: 0x07, unused: 0xf0, label: Bass}
  0x04: {power_on: 0x0e, unused: 0xf0, label: Middle}
  0x05: {power_on: 0x0e, unused: 0xf0, label: Treble}
  0x06: {power_on: 0x78, unused: 0x80, label: Right}
  0x07: {power_on: 0x78, unused: 0x80, label: Left}

matrix:
  audio:
    kind: audio
    inputs:
      in$n: {repeat: 1-4, label: In $n}

fields:
  input:
    label: Stereo output
    route: audio
    register: 0x00
    bits: 1:0
    values: [in4, in3, in2, in1]
    blocked_by:
      - {when: volume=mute, fix: volume=-40db, why: the volume is muted}
      - {when: left_level=mute, fix: left_level=0db, why: the left side is muted}
      - {when: right_level=mute, fix: right_level=0db, why: the right side is muted}
  gain:
    label: Input gain
    group: Levels
    help: It is 28 dB at power-on. Set it before you lift the mutes.
    register: 0x01
    bits: 3:0
    range: {from: 0, step: 2, unit: dB}
  volume:
    label: Volume
    group: Levels
    register: 0x02
    bits: 5:0
    range: {from: 0, step: -1, unit: dB, codes: 0-47}
    values: {mute: 56-63}
  $(side)_level:
    repeat: {side: [left, right], name: [Left, Right]}
    label: $name level
    group: Levels
    register: $(0x07 - n)
    bits: 6:0
    range: {from: 0, step: -1, unit: dB, codes: 0-79}
    values: {mute: 120-127}
  $band:
    repeat: {band: [bass, middle, treble], name: [Bass, Middle, Treble]}
    label: $name
    group: Tone
    register: $(0x03 + n)
    bits: 3:0
    range:
      - {from: -14, step: 2, unit: dB, codes: 0-7}
      - {from: 14, step: -2, unit: dB, codes: 8-15}

examples:
  - {set: [input=in1], writes: [w2@0x44 0x00 0x03]}
  - {set: [bass=6db], writes: [w2@0x44 0x03 0x0c]}
  - {set: [left_level=mute, right_level=mute], writes: [w3@0x44 0x16 0x78 0x78]}
