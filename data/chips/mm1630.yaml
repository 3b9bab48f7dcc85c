format: 2
id: mm1630
kind: video switch
maker: Mitsumi
summary: Video switch with 8 composite, 5 S-video and 4 component inputs, and 4 outputs
address: [0x48, 0x49]
speed: 100 kHz
bus_voltage: {high_from: 2.2 V, max: 5.0 V}
write: block
write_all: true

registers:
  0: {power_on: 0x00, label: Out 1}
  1: {power_on: 0x00, label: Out 2}
  2: {power_on: 0x00, label: Out 3 and 4}
  3: {power_on: 0x00, label: Ports}

tables:
  gain: [0db, 6db]
  power: {active: 0, save: {code: 1, label: Power save}}
  port: [low, open]
  monitor: [mute, s1, s2, s3, s4, s5, v1, v2, v3, v4, v5, v6, v7, v8, cy4_pb4, mute]
  plug: [open, connected]
  lines: [480, 720, 1080]
  scan: [interlaced, progressive]
  aspect: [4x3, letterbox, 16x9]

matrix:
  video:
    inputs:
      v1: {label: V1, pins: 65, kind: composite}
      v2: {label: V2, pins: 71, kind: composite}
      v3: {label: V3, pins: 77, kind: composite}
      v4: {label: V4, pins: 3, kind: composite}
      v5: {label: V5, pins: 9, kind: composite}
      v6: {label: V6, pins: 15, kind: composite}
      v7: {label: V7, pins: 17, kind: composite}
      v8: {label: V8, pins: 19, kind: composite}
      v1_grs: &grs
        label: V1 GRS
        pins: 65, 61, 63
        kind: composite
        group: Composite via ghost canceller
        certainty: inferred
        help: The picture leaves at pin 61 and is taken to come back through pin 63.
      v2_grs: {<<: *grs, label: V2 GRS, pins: [71, 61, 63]}
      v3_grs: {<<: *grs, label: V3 GRS, pins: [77, 61, 63]}
      v4_grs: {<<: *grs, label: V4 GRS, pins: [3, 61, 63]}
      v5_grs: {<<: *grs, label: V5 GRS, pins: [9, 61, 63]}
      v6_grs: {<<: *grs, label: V6 GRS, pins: [15, 61, 63]}
      v7_grs: {<<: *grs, label: V7 GRS, pins: [17, 61, 63]}
      v8_grs: {<<: *grs, label: V8 GRS, pins: [19, 61, 63]}
      s1: {label: S1, pins: [67, 69], kind: yc, group: S-video}
      s2: {label: S2, pins: [73, 75], kind: yc, group: S-video}
      s3: {label: S3, pins: [79, 1], kind: yc, group: S-video}
      s4: {label: S4, pins: [5, 7], kind: yc, group: S-video}
      s5: {label: S5, pins: [11, 13], kind: yc, group: S-video}
      comp1: {label: Comp 1, pins: [21, 23, 25], kind: component}
      comp2: {label: Comp 2, pins: [27, 29, 31], kind: component}
      comp3: {label: Comp 3, pins: [33, 35, 37], kind: component}
      comp4: {label: Comp 4, pins: [39, 41, 43], kind: component}
      cy4_pb4:
        label: CY4/PB4
        pins: 39, 41
        kind: component
        help: Two pins of component input 4, taken as luma and chroma.
      mute:

fields:
  out1:
    label: Out 1
    pins: 60, 59, 58
    help: Composite, Y/C or component. A composite input also appears at pin 61.
    route: video
    register: 0
    bits: 4:0
    values: [mute, v1, v2, v3, v4, v5, v6, v7, v8,
             v1_grs, v2_grs, v3_grs, v4_grs, v5_grs, v6_grs, v7_grs, v8_grs,
             s1, s2, s3, s4, s5, comp1, comp2, comp3, comp4,
             mute, mute, mute, mute, mute, mute]
    blocked_by:
      - {when: out1_power=save, why: "output 1 is in power save, which presumably blocks it"}
  out2:
    label: Out 2
    pins: 56, 55, 54
    help: Composite, Y/C or component.
    route: video
    register: 1
    bits: 4:0
    values: [mute, v1, v2, v3, v4, v5, v6, v7, v8,
             mute, mute, mute, mute, mute, mute, mute, mute,
             s1, s2, s3, s4, s5, comp1, comp2, comp3, comp4,
             mute, mute, mute, mute, mute, mute]
    blocked_by:
      - {when: out2_power=save, why: "output 2 is in power save, which presumably blocks it"}
  out3:
    label: Out 3 (monitor)
    pins: 51, 52, 50
    help: Drives 75 ohms at +6 dB. S-video is also mixed to composite; a composite input mutes Y and C.
    route: video
    register: 2
    bits: 3:0
    values: monitor
  out4:
    label: Out 4 (teletext)
    pins: 48
    help: Composite only; S-video is mixed to composite.
    route: video
    register: 2
    bits: 7:4
    values: monitor

  out1_gain:
    label: Out 1 gain
    group: Out 1
    help: The gain of this output, which cannot drive 75 ohms by itself.
    register: 0
    bits: 5
    values: gain
  out1_lpf:
    label: Out 1 low-pass
    group: Out 1
    help: Puts the 13.5 MHz filter in the path.
    register: 0
    bits: 7
  out1_power:
    label: Out 1 power
    group: Out 1
    help: Power save cuts the supply current by about 25 mA, and is taken to block this output.
    register: 0
    bits: 6
    values: power
  out2_gain:
    label: Out 2 gain
    group: Out 2
    help: The gain of this output, which cannot drive 75 ohms by itself.
    register: 1
    bits: 5
    values: gain
  out2_lpf:
    label: Out 2 low-pass
    group: Out 2
    help: Puts the 13.5 MHz filter in the path.
    register: 1
    bits: 7
  out2_power:
    label: Out 2 power
    group: Out 2
    help: Power save cuts the supply current by about 25 mA, and is taken to block this output.
    register: 1
    bits: 6
    values: power
  dc_out:
    label: S-video DC level
    group: Out 3 and 4
    pins: 49
    help: The level with which an S-video output signals the picture's shape.
    register: 3
    bits: 3:2
    values: [0v, 2.2v, 5v, 5v]
  out4_gain:
    label: Out 4 gain
    group: Out 3 and 4
    pins: 48
    help: The gain of this output, which cannot drive 75 ohms by itself.
    register: 3
    bits: 1
    values: gain
    certainty: inferred
    doubt: The datasheet's table does not settle whether this is bit 1 or bit 0.
  o1:
    label: Port O1
    group: Ports
    pins: 64
    help: A general-purpose output, pulled low or left open.
    register: 3
    bits: 4
    values: port
  o2:
    label: Port O2
    group: Ports
    pins: 66
    help: A general-purpose output, pulled low or left open.
    register: 3
    bits: 5
    values: port
  o3:
    label: Port O3
    group: Ports
    pins: 72
    help: A general-purpose output, pulled low or left open.
    register: 3
    bits: 6
    values: port
  o4:
    label: Port O4
    group: Ports
    pins: 78
    help: A general-purpose output, pulled low or left open.
    register: 3
    bits: 7
    values: port

status:
  bytes: 5
  doubt: >
    The positions of these status bits are not known. They add up to 33 bits, so 5 bytes are
    read. Place a signal to have it decoded.
  fields:
    d1_plug:
      label: D1 plug
      group: D-terminal 1
      pins: 38
      help: Whether a cable is in D-terminal 1 (SW1).
      width: 1
      values: plug
    d1_lines:
      label: D1 lines
      group: D-terminal 1
      pins: 20
      help: The line count that the source signals on L11.
      width: 2
      values: lines
    d1_scan:
      label: D1 scan
      group: D-terminal 1
      pins: 22
      help: The scan that the source signals on L21.
      width: 1
      values: scan
    d1_aspect:
      label: D1 aspect
      group: D-terminal 1
      pins: 24
      help: The picture shape that the source signals on L31.
      width: 2
      values: aspect
    d2_plug:
      label: D2 plug
      group: D-terminal 2
      pins: 40
      help: Whether a cable is in D-terminal 2 (SW2).
      width: 1
      values: plug
    d2_lines:
      label: D2 lines
      group: D-terminal 2
      pins: 26
      help: The line count that the source signals on L12.
      width: 2
      values: lines
    d2_scan:
      label: D2 scan
      group: D-terminal 2
      pins: 28
      help: The scan that the source signals on L22.
      width: 1
      values: scan
    d2_aspect:
      label: D2 aspect
      group: D-terminal 2
      pins: 30
      help: The picture shape that the source signals on L32.
      width: 2
      values: aspect
    d3_plug:
      label: D3 plug
      group: D-terminal 3
      pins: 42
      help: Whether a cable is in D-terminal 3 (SW3).
      width: 1
      values: plug
    d3_lines:
      label: D3 lines
      group: D-terminal 3
      pins: 32
      help: The line count that the source signals on L13.
      width: 2
      values: lines
    d3_scan:
      label: D3 scan
      group: D-terminal 3
      pins: 34
      help: The scan that the source signals on L23.
      width: 1
      values: scan
    d3_aspect:
      label: D3 aspect
      group: D-terminal 3
      pins: 36
      help: The picture shape that the source signals on L33.
      width: 2
      values: aspect
    s1_plug:
      label: S1 plug
      group: S-video
      pins: 70
      help: Whether a cable is in S-video socket 1.
      width: 1
      values: plug
    s1_aspect:
      label: S1 aspect
      group: S-video
      pins: 68
      help: The picture shape that the source signals on S2-1.
      width: 2
      values: aspect
    s2_plug:
      label: S2 plug
      group: S-video
      pins: 76
      help: Whether a cable is in S-video socket 2.
      width: 1
      values: plug
    s2_aspect:
      label: S2 aspect
      group: S-video
      pins: 74
      help: The picture shape that the source signals on S2-2.
      width: 2
      values: aspect
    s3_plug:
      label: S3 plug
      group: S-video
      pins: 2
      help: Whether a cable is in S-video socket 3.
      width: 1
      values: plug
    s3_aspect:
      label: S3 aspect
      group: S-video
      pins: 80
      help: The picture shape that the source signals on S2-3.
      width: 2
      values: aspect
    s4_plug:
      label: S4 plug
      group: S-video
      pins: 6
      help: Whether a cable is in S-video socket 4.
      width: 1
      values: plug
    s4_aspect:
      label: S4 aspect
      group: S-video
      pins: 4
      help: The picture shape that the source signals on S2-4.
      width: 2
      values: aspect
    s5_plug:
      label: S5 plug
      group: S-video
      pins: 12
      help: Whether a cable is in S-video socket 5.
      width: 1
      values: plug
    s5_aspect:
      label: S5 aspect
      group: S-video
      pins: 10
      help: The picture shape that the source signals on S2-5.
      width: 2
      values: aspect
