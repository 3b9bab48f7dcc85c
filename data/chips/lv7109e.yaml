format: 2
id: lv7109e
kind: video switch
maker: ON Semiconductor
summary: Audio and video switch for a recorder with two SCART sockets
doubt: >
  The datasheet's pages for groups 1 to 3, the video routes, are missing. They are offered as on the
  LV71081E, and are not written until you set a field in one of them. No field is known to route
  the component outputs (pins 23, 25, 27). The address figure is missing too.
address: 0x48
speed: 400 kHz
bus_voltage:
  high_from: 3.0 V
  max: 5.0 V
  doubt: One table of the datasheet reads high from 3.0 V, and another from 2.5 V.
write: burst
write_all: true
register_noun: group

registers:
  1: {power_on: 0x00, label: SCART video, optional: true}
  2: {power_on: 0x52, label: Video inputs, optional: true}
  3: {power_on: 0xe2, label: RGB and line out, optional: true}
  4: {power_on: 0x88, label: Control}
  5: {power_on: 0x80, label: Audio outputs}
  6: {power_on: 0x58, label: Unused}
  7: {power_on: 0xbf, label: Port and encoder}
  8: {power_on: 0x3f, label: Unused}

matrix:
  video:
    label: Video outputs
    kind: composite
    inputs:
      av1: {label: AV1, pins: 17}
      av2: {label: AV2, pins: "19; RGB 3, 1, 64", help: "Composite, or RGB for AV1 RGB."}
      enc_mix: {label: Encoder Y+C, pins: [40, 38], help: The encoder's luma and chroma mixed.}
      cv: {label: Playback, help: Composite from the playback side.}
      enc_y: {label: Encoder Y, pins: 40, kind: yc}
      enc_c: {label: Encoder C, pins: 38, kind: yc}
      enc: {label: Encoder RGB, pins: [42, 44, 46], kind: rgb}
      mute:
  adc:
    label: Video to the ADC
    inputs:
      av2: {label: AV2, pins: [19, 3], kind: yc, group: Sockets}
      av3: {label: AV3, pins: 21, kind: composite, group: Sockets}
      sv3: {label: SV3 switch, kind: internal, from: sv3}
      yc_mix: {label: Y/C mixed, kind: internal, from: sv5_6}
      y: {label: Selected Y, kind: internal, from: sv5_6}
      cv: {label: Selected CV, kind: internal, from: sv4}
      mute:
  audio:
    kind: audio
    inputs:
      av1: {label: AV1, pins: [56, 51]}
      av2: {label: AV2, pins: [55, 50]}
      dac: {label: DAC, pins: [54, 49]}
      mute:
  fast_blank:
    kind: control
    inputs:
      through: {label: AV2, pins: 20, help: Follows AV2's fast blank.}
      high: {help: "About 4 V: RGB all the time."}
      low: {kind: none, help: "0 V: composite all the time."}

fields:
  sv1:
    label: AV1 video
    pins: 14
    help: Composite or luma to the AV1 SCART.
    route: video
    register: 1
    bits: 2:0
    values: {av2: 0, enc_mix: 1, enc_y: 2, mute: 5}
    prohibited: &no_pins this part has no pins for that source, or the LV71081E prohibits it
    certainty: inferred
    doubt: &borrowed Taken from the LV71081E, since the pages for groups 1 to 3 are missing.
  rgb:
    label: AV1 RGB
    pins: 10, 8, 6
    help: RGB to the AV1 SCART, or chroma alone on its red pin.
    route: video
    register: 3
    bits: 4:2
    values: {enc: 0, mute: [1, 4], enc_c: 2, av2: 5}
    prohibited: *no_pins
    blocked_by:
      - {when: rgb_external=on, forces: av2, why: external RGB overrides it}
    certainty: inferred
    doubt: *borrowed
  sv2:
    label: AV2 video
    pins: 12
    help: Composite to the AV2 SCART.
    route: video
    register: 1
    bits: 5:3
    values: {av1: 0, enc_mix: 2, mute: 4}
    prohibited: *no_pins
    certainty: inferred
    doubt: *borrowed
  sv14:
    label: Line out
    pins: 16
    help: Composite playback to the line output.
    route: video
    register: 3
    bits: 5
    values: [cv, mute]
    certainty: inferred
    doubt: *borrowed
  sv5_6:
    label: Y/C select
    pins: 33
    help: Chooses a Y/C pair. Its luma goes on to ADC video, and its chroma to the ADC.
    route: adc
    register: 2
    bits: 4:2
    values: {av2: 2, mute: 4}
    prohibited: *no_pins
    certainty: inferred
    doubt: *borrowed
  sv4:
    label: Composite select
    help: Chooses the composite signal that is offered to ADC video.
    route: adc
    register: 2
    bits: 1:0
    values: {av3: 0, sv3: 2, yc_mix: 3}
    prohibited: *no_pins
    certainty: inferred
    doubt: *borrowed
  sv7:
    label: ADC video
    pins: 35
    help: Composite or luma to the ADC.
    route: adc
    register: 2
    bits: 6:5
    values: [y, cv, mute, mute]
    certainty: inferred
    doubt: *borrowed
  sa1:
    label: AV1 audio
    pins: 62, 61
    help: Stereo to the AV1 SCART.
    route: audio
    register: 5
    bits: 2:0
    values: [av2, dac, dac, mute, mute]
    blocked_by:
      - {when: audio_mute=on, why: audio is muted}
  sa2:
    label: AV2 audio
    pins: 59, 58
    help: Stereo to the AV2 SCART.
    route: audio
    register: 5
    bits: 5:3
    values: [av1, mute, dac, mute, mute]
    blocked_by:
      - {when: audio_mute=on, why: audio is muted}
  fast_blank:
    label: AV1 fast blank
    pins: 18
    help: SCART pin 16. While it is high, the TV shows RGB.
    route: fast_blank
    register: 4
    bits: 3:2
    values: [low, high, through, through]

  rgb_external:
    label: Force AV2 RGB
    group: AV1 video
    help: Puts AV2's RGB on AV1, whatever AV1 RGB has selected.
    register: 3
    bits: 1
    certainty: inferred
    doubt: *borrowed
  function:
    label: AV1 pin 8 level
    group: AV1 video
    pins: 7
    help: SCART pin 8. Low is 0.5 V, mid (16:9) is 6 V and high (4:3) is 11 V.
    register: 4
    bits: 5:4
    values: [low, mid, high, high]
  sv16:
    label: AV2 RGB input
    group: Video inputs
    pins: 3, 1, 64
    help: Clamp suits RGB, bias component. Through clamps while AV2's fast blank is high.
    values: [through, clamp, bias]
    parts:
      - {register: 3, bits: 7}
      - {register: 2, bits: 7}
    prohibited: the clamp and the bias must never be on together, even for an instant
    certainty: inferred
    doubt: *borrowed
  enc_input:
    label: Encoder input
    group: Video inputs
    pins: 42, 44, 46
    help: Clamps all three encoder inputs for RGB, or only luma for component.
    register: 7
    bits: 7
    values: {component: 0, rgb: {code: 1, label: RGB}}
  lpf:
    label: Low-pass filter
    group: Video inputs
    help: The corner of the switchable video filter.
    register: 3
    bits: 0
    values: [12mhz, 27mhz]
    certainty: inferred
    doubt: *borrowed
  sv3:
    label: SV3 switch (raw)
    group: Video to the ADC
    help: A switch that feeds Composite select. What each code selects is not known.
    register: 1
    bits: 7:6
    power_on: unknown
    certainty: unknown
    doubt: Its codes and its power-on value are not known. 0 is sent until you choose.
  audio_mute:
    label: SCART audio mute
    group: Audio
    pins: 58, 59, 61, 62
    help: Silences AV1 audio and AV2 audio.
    register: 4
    bits: 7
  ext_ctl1:
    label: Port EXT_CTL1
    group: Ports
    pins: 26
    help: A general-purpose 5 V logic output.
    register: 7
    bits: 6
    values: [low, high]
