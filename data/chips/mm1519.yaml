format: 2
id: mm1519
kind: video switch
maker: Mitsumi
summary: Component video switch with 4 inputs, 3 outputs and D-terminal detection
address: [0x4a, 0x4b]
speed: 100 kHz
bus_voltage: {high_from: 3.0 V, max: 5.0 V}
write: block
write_all: true

registers:
  0: {power_on: 0x00, label: Outputs}
  1: {power_on: 0x00, label: Monitor lines}

tables:
  source: [tuner, video1, video2, video3]
  power: {active: 0, save: {code: 1, label: Power save}}
  lines: {480: 1, 720: 2, 1080: 4}
  scan: {60i: 1, 60p: 2}
  aspect: {4x3: 1, letterbox: 2, 16x9: 4}
  plug: [connected, open]

matrix:
  video:
    kind: component
    inputs:
      tuner: {pins: [53, 55, 57], help: It has no D-terminal lines.}
      video1: {label: Video 1, pins: [59, 61, 63], help: Its D-terminal lines are pins 1 to 3.}
      video2: {label: Video 2, pins: [5, 7, 9], help: Its D-terminal lines are pins 11 to 13.}
      video3: {label: Video 3, pins: [15, 17, 19], help: Its D-terminal lines are pins 21 to 23.}

fields:
  out1:
    label: Out 1
    pins: 50, 48, 46
    help: Y, Pb and Pr, amplified by 6 dB.
    route: video
    register: 0
    bits: 5:4
    values: source
  out2:
    label: Out 2
    pins: 44, 42, 40
    help: Y, Pb and Pr, amplified by 6 dB.
    route: video
    register: 0
    bits: 3:2
    values: source
    blocked_by:
      - {when: out2_power=save, why: output 2 is in power save}
  out3:
    label: Out 3
    pins: 38, 36, 34
    help: Y, Pb and Pr, amplified by 6 dB.
    route: video
    register: 0
    bits: 1:0
    values: source
    blocked_by:
      - {when: out3_power=save, why: output 3 is in power save}

  out2_power:
    label: Out 2 power
    group: Out 2
    help: Power save turns this output's amplifiers off.
    register: 0
    bits: 7
    values: power
  out3_power:
    label: Out 3 power
    group: Out 3
    help: Power save turns this output's amplifiers off.
    register: 0
    bits: 6
    values: power
  line1:
    label: Monitor line count
    group: Monitor D-terminal
    pins: 31
    help: D-terminal line 1. None and 480 give 0 V, 720 gives 2.2 V, 1080 gives 5 V.
    register: 1
    bits: 7:5
    values: {none: [0, 3, 5-7], 480: 1, 720: 2, 1080: 4}
  line2:
    label: Monitor scan
    group: Monitor D-terminal
    pins: 30
    help: D-terminal line 2. None and 60i give 0 V, 60p gives 5 V.
    register: 1
    bits: 4:3
    values: [none, 60i, 60p, none]
  line3:
    label: Monitor aspect
    group: Monitor D-terminal
    pins: 29
    help: D-terminal line 3. None and 4:3 give 0 V, letterbox 2.2 V, 16:9 gives 5 V.
    register: 1
    bits: 2:0
    values: {none: [0, 3, 5-7], 4x3: 1, letterbox: 2, 16x9: 4}

status:
  bytes: 4
  doubt: Bytes 0 to 2 are taken to describe whichever input each output has selected.
  fields:
    out1_lines:
      label: Out 1 lines
      group: Out 1
      help: The line count that the selected input's D-terminal signals.
      byte: 0
      bits: 7:5
      values: lines
      follows: out1
      signal: lines
      valid_when: out1!=tuner
      invalid_why: the tuner has no D-terminal
    out1_scan:
      label: Out 1 scan
      group: Out 1
      help: The scan that the selected input's D-terminal signals.
      byte: 0
      bits: 4:3
      values: scan
      follows: out1
      signal: scan
      valid_when: out1!=tuner
      invalid_why: the tuner has no D-terminal
    out1_aspect:
      label: Out 1 aspect
      group: Out 1
      help: The picture shape that the selected input's D-terminal signals.
      byte: 0
      bits: 2:0
      values: aspect
      follows: out1
      signal: aspect
      valid_when: out1!=tuner
      invalid_why: the tuner has no D-terminal
    out2_lines:
      label: Out 2 lines
      group: Out 2
      help: The line count that the selected input's D-terminal signals.
      byte: 1
      bits: 7:5
      values: lines
      follows: out2
      signal: lines
      valid_when: out2!=tuner
      invalid_why: the tuner has no D-terminal
    out2_scan:
      label: Out 2 scan
      group: Out 2
      help: The scan that the selected input's D-terminal signals.
      byte: 1
      bits: 4:3
      values: scan
      follows: out2
      signal: scan
      valid_when: out2!=tuner
      invalid_why: the tuner has no D-terminal
    out2_aspect:
      label: Out 2 aspect
      group: Out 2
      help: The picture shape that the selected input's D-terminal signals.
      byte: 1
      bits: 2:0
      values: aspect
      follows: out2
      signal: aspect
      valid_when: out2!=tuner
      invalid_why: the tuner has no D-terminal
    out3_lines:
      label: Out 3 lines
      group: Out 3
      help: The line count that the selected input's D-terminal signals.
      byte: 2
      bits: 7:5
      values: lines
      follows: out3
      signal: lines
      valid_when: out3!=tuner
      invalid_why: the tuner has no D-terminal
    out3_scan:
      label: Out 3 scan
      group: Out 3
      help: The scan that the selected input's D-terminal signals.
      byte: 2
      bits: 4:3
      values: scan
      follows: out3
      signal: scan
      valid_when: out3!=tuner
      invalid_why: the tuner has no D-terminal
    out3_aspect:
      label: Out 3 aspect
      group: Out 3
      help: The picture shape that the selected input's D-terminal signals.
      byte: 2
      bits: 2:0
      values: aspect
      follows: out3
      signal: aspect
      valid_when: out3!=tuner
      invalid_why: the tuner has no D-terminal
    video1_plug:
      label: Video 1 plug
      group: Plugs
      pins: 64
      help: Whether a cable is in this D-terminal.
      byte: 3
      bits: 3
      values: plug
      normal: open
      certainty: inferred
      doubt: The four plug bits could be 4:1 rather than 3:0.
    video2_plug:
      label: Video 2 plug
      group: Plugs
      pins: 10
      help: Whether a cable is in this D-terminal.
      byte: 3
      bits: 2
      values: plug
      normal: open
      certainty: inferred
      doubt: The four plug bits could be 4:1 rather than 3:0.
    video3_plug:
      label: Video 3 plug
      group: Plugs
      pins: 20
      help: Whether a cable is in this D-terminal.
      byte: 3
      bits: 1
      values: plug
      normal: open
      certainty: inferred
      doubt: The four plug bits could be 4:1 rather than 3:0.
    monitor_plug:
      label: Monitor plug
      group: Plugs
      pins: 32
      help: Whether a cable is in this D-terminal.
      byte: 3
      bits: 0
      values: plug
      normal: open
      certainty: inferred
      doubt: The four plug bits could be 4:1 rather than 3:0.
