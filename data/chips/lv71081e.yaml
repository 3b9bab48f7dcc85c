format: 2
id: lv71081e
kind: video switch
maker: ON Semiconductor
summary: Audio and video switch for a DVD recorder with a VCR and two SCART sockets
doubt: >
  Our copy of the datasheet lacks the block diagram and the address figure. Apart from sv16,
  rgb_external and rgb, positions are read from the order and width of its rows, and destinations
  from its pin list.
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
  1: {power_on: 0x00, label: SCART video}
  2: {power_on: 0x52, label: Video inputs}
  3: {power_on: 0xe2, label: RGB and line out}
  4: {power_on: 0x88, label: Sources and control}
  5: {power_on: 0x80, label: Audio outputs}
  6: {power_on: 0x51, label: Audio inputs}
  7: {power_on: 0xff, label: Left level}
  8: {power_on: 0x3f, label: Right level}

tables:
  level: {0db: 0, -12db: 12, mute: 63}
  port: [low, high]

matrix:
  video:
    label: Video outputs
    kind: composite
    inputs:
      av1: {label: AV1, pins: 33}
      av2: {label: AV2, pins: "31; RGB 1, 3, 5", help: "Composite, or RGB for AV1 RGB."}
      tuner: {from: sv18}
      enc_mix: {label: Encoder Y+C, pins: [93, 91], help: The encoder's luma and chroma mixed.}
      vcr_cv: {label: VCR CVBS, pins: [47, 48], help: The VCR's picture as composite.}
      cv: {label: Playback, help: "Composite playback, presumably what Playback source selects."}
      enc_y: {label: Encoder Y, pins: 93, kind: yc}
      enc_c: {label: Encoder C, pins: 91, kind: yc}
      vcr_y: {label: VCR Y, pins: 47, kind: yc}
      vcr_c: {label: VCR C, pins: 48, kind: yc}
      enc: {label: Encoder RGB, pins: [95, 97, 99], kind: rgb}
      mute:
  adc:
    label: Video to the ADC
    inputs:
      av2: {label: AV2, pins: [31, 1], kind: yc, group: Sockets}
      av3: {label: AV3, pins: "37; Y/C 41, 45", kind: yc, group: Sockets, help: Composite or Y/C.}
      av4: {label: AV4, pins: "35; Y/C 39, 43", kind: yc, group: Sockets, help: Composite or Y/C.}
      vcr: {label: VCR, pins: [47, 48], kind: yc, group: Sockets}
      sv3: {label: SV3 switch, kind: internal, from: sv3}
      yc_mix: {label: Y/C mixed, kind: internal, from: sv5_6}
      y: {label: Selected Y, kind: internal, from: sv5_6}
      cv: {label: Selected CV, kind: internal, from: sv4}
      mute:
  audio:
    kind: audio
    inputs:
      av1: {label: AV1, pins: [60, 52]}
      av2: {label: AV2, pins: [61, 53]}
      av3: {label: AV3, pins: [58, 50]}
      av4: {label: AV4, pins: [59, 51]}
      tuner: {from: sv18}
      dac: {label: DAC, pins: [64, 56]}
      vcr: {label: VCR, pins: [63, 55]}
      sa3: {label: Audio select, kind: internal, from: sa3}
      mute:
  sources:
    kind: composite
    inputs:
      enc: {label: Encoder, pins: "93, 91; audio 64, 56", group: Playback}
      vcr: {label: VCR, pins: "47, 48; audio 63, 55", group: Playback}
      tuner1: {label: Tuner 1, pins: "30; audio 62, 54", group: Tuners}
      tuner2: {label: Tuner 2, pins: "39; audio 59, 51", group: Tuners, help: Shares AV4's pins.}
  fast_blank:
    kind: control
    inputs:
      through: {label: AV2, pins: 32, help: Follows AV2's fast blank.}
      high: {help: "About 4 V: RGB all the time."}
      low: {kind: none, help: "0 V: composite all the time."}

fields:
  sv1:
    label: AV1 video
    pins: 26
    help: Composite or luma to the AV1 SCART.
    route: video
    register: 1
    bits: 2:0
    values: [av2, enc_mix, enc_y, vcr_y, vcr_cv, mute]
  rgb:
    label: AV1 RGB
    pins: 9, 17, 12
    help: RGB to the AV1 SCART, or chroma alone on its red pin.
    route: video
    register: 3
    bits: 4:2
    values: [enc, mute, enc_c, vcr_c, mute, av2]
    blocked_by:
      - {when: rgb_external=on, forces: av2, why: external RGB overrides it}
  sv2:
    label: AV2 video
    pins: 28
    help: Composite to the AV2 SCART.
    route: video
    register: 1
    bits: 5:3
    values: [av1, tuner, enc_mix, vcr_cv, mute]
  sv14:
    label: Line out
    pins: 23
    help: Composite playback to the line output.
    route: video
    register: 3
    bits: 5
    values: [cv, mute]
  sv5_6:
    label: Y/C select
    pins: 81
    help: Chooses a Y/C pair. Its luma goes on to ADC video, and its chroma to the ADC.
    route: adc
    register: 2
    bits: 4:2
    values: [av3, av4, av2, vcr, mute]
  sv4:
    label: Composite select
    help: Chooses the composite signal that is offered to ADC video.
    route: adc
    register: 2
    bits: 1:0
    values: [av3, av4, sv3, yc_mix]
  sv7:
    label: ADC video
    pins: 83
    help: Composite or luma to the ADC.
    route: adc
    register: 2
    bits: 6:5
    values: [y, cv, mute, mute]
  sa1:
    label: AV1 audio
    pins: 71, 72
    help: Stereo to the AV1 SCART.
    route: audio
    register: 5
    bits: 2:0
    values: [av2, dac, dac, vcr, mute]
    blocked_by:
      - {when: audio_mute=on, why: audio is muted}
  sa2:
    label: AV2 audio
    pins: 73, 74
    help: Stereo to the AV2 SCART.
    route: audio
    register: 5
    bits: 5:3
    values: [av1, tuner, dac, vcr, mute]
    blocked_by:
      - {when: audio_mute=on, why: audio is muted}
  sa3:
    label: Audio select
    help: Chooses the audio that is offered to ADC audio.
    route: audio
    register: 6
    bits: 2:0
    values: [av1, av2, tuner, dac, vcr]
  sa4:
    label: ADC audio
    pins: 78, 79
    help: Stereo to the ADC, through its amplifier and the two level controls.
    route: audio
    register: 5
    bits: 7:6
    values: [av3, av4, sa3, mute]
    blocked_by:
      - {when: evr_l=mute, fix: evr_l=0db, why: left level is at mute}
      - {when: evr_r=mute, fix: evr_r=0db, why: right level is at mute}
  sv17:
    label: Playback source
    help: Chooses the encoder and DAC, or the VCR, for video and audio together.
    route: sources
    register: 4
    bits: 0
    values: [enc, vcr]
  sv18:
    label: Tuner source
    help: Chooses which tuner the Tuner inputs carry, for video and audio together.
    route: sources
    register: 4
    bits: 1
    values: [tuner1, tuner2]
  fast_blank:
    label: AV1 fast blank
    pins: 34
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
  function:
    label: AV1 pin 8 level
    group: AV1 video
    pins: 27
    help: SCART pin 8. Low is 0.5 V, mid (16:9) is 6 V and high (4:3) is 11 V.
    register: 4
    bits: 5:4
    values: [low, mid, high]
  sv16:
    label: AV2 RGB input
    group: Video inputs
    pins: 1, 3, 5
    help: Clamp suits RGB, bias component. Through clamps while AV2's fast blank is high.
    values: [through, clamp, bias]
    parts:
      - {register: 3, bits: 7}
      - {register: 2, bits: 7}
    prohibited: the clamp and the bias must never be on together, even for an instant
  enc_input:
    label: Encoder input
    group: Video inputs
    pins: 95, 97, 99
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
  sv3:
    label: SV3 switch (raw)
    group: Video to the ADC
    help: A switch that feeds Composite select. What each code selects is not known.
    register: 1
    bits: 7:6
    power_on: unknown
    certainty: unknown
    doubt: Its codes and its power-on value are not known. 0 is sent until you choose.
  slicer_gain:
    label: Slicer gain
    group: Video to the ADC
    pins: 85
    help: The gain of the output to the data slicer.
    register: 4
    bits: 6
    values: [0db, 6db]
  audio_mute:
    label: SCART audio mute
    group: Audio
    pins: 71, 72, 73, 74
    help: Silences AV1 audio and AV2 audio.
    register: 4
    bits: 7
  adc_gain:
    label: ADC audio gain
    group: Audio
    help: The gain of the amplifier ahead of the audio ADC.
    register: 6
    bits: 7:6
    values: [6db, 5.5db, 5db]
  evr_l:
    label: ADC left level
    group: Audio
    pins: 78
    help: Attenuates or mutes the left side of ADC audio.
    register: 7
    bits: 5:0
    values: level
  evr_r:
    label: ADC right level
    group: Audio
    pins: 79
    help: Attenuates or mutes the right side of ADC audio.
    register: 8
    bits: 5:0
    values: level
  ext_ctl1:
    label: Port EXT_CTL1
    group: Ports
    pins: 13
    help: A general-purpose 5 V logic output.
    register: 7
    bits: 6
    values: port
  ext_ctl3:
    label: Port EXT_CTL3
    group: Ports
    pins: 36
    help: A general-purpose 5 V logic output.
    register: 8
    bits: 6
    values: port
    certainty: inferred
    doubt: The datasheet stars both levels as the power-on value; low is assumed.
  ext_ctl4:
    label: Port EXT_CTL4
    group: Ports
    pins: 38
    help: A general-purpose 5 V logic output.
    register: 8
    bits: 7
    values: port
