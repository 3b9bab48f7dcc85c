format: 2
id: max4397
kind: video switch
maker: Maxim
summary: Audio and video switch for two SCART sockets; the D and S parts have the same registers
address: [0x4a, 0x4b]
speed: 400 kHz
bus_voltage: {high_from: 2.6 V, max: 5 V} # its logic supply; the absolute maximum is 6 V
write: register
write_all: true
readable: true
sources_first: true

registers:
  0x00: {power_on: 0x47, label: TV audio}
  0x01: {power_on: 0x0f, label: Audio sources}
  0x06: {power_on: 0x1f, label: TV video in}
  0x07: {power_on: 0x20, label: TV video out}
  0x08: {power_on: 0x07, label: VCR video in}
  0x09: {power_on: 0x00, label: VCR video out}
  0x0d: {power_on: 0x00, label: Output enables}

tables:
  video: {enc: 0, enc_yc: 1, vcr: 2, tv: 3, mute: 5-7}
  audio: [enc, vcr, tv, mute]
  composite: [mixer, direct]
  restore: [clamp, bias]
  function: {internal: 0, 16x9: 1, hiz: {code: 2, label: High-Z}, 4x3: 3}
  function_in: {internal: 0, 16x9: 1, 4x3: 3}

matrix:
  video:
    inputs:
      enc:
        label: Encoder
        pins: 43, 44, 45, 46
        kind: rgb
        group: Composite, RGB
        help: Composite or luma, red or chroma, green and blue.
      vcr:
        label: VCR
        pins: 39, 40, 41, 42
        kind: rgb
        group: Composite, RGB
        help: Composite or luma, red or chroma, green and blue.
      tv:
        label: TV
        pins: 38, 37
        kind: composite
        group: CVBS
        help: Composite or luma, and red or chroma.
      enc_yc: {label: Encoder Y/C, pins: [47, 48], kind: yc}
      mute:
  audio:
    kind: audio
    inputs:
      enc: {label: Encoder, pins: [4, 6], help: "The D part's inputs are differential, with 5 and 7."}
      vcr: {label: VCR, pins: [9, 8]}
      tv: {label: TV, pins: [11, 10]}
      mute:
  composite:
    label: Composite source
    kind: internal
    inputs:
      direct: {from: tv_video, help: TV video's composite or luma as it is.}
      mixer: {label: Y/C mixer, from: tv_video, help: TV video's luma and chroma added together.}
  fast_blank:
    kind: control
    inputs:
      enc: {label: Encoder, pins: 26}
      vcr: {label: VCR, pins: 25}
      high: {help: "5 V: RGB all the time."}
      low: {kind: none, help: "0 V: composite all the time."}

fields:
  tv_video:
    label: TV video
    pins: 30, 31
    help: Composite or luma, with red or chroma. RGB also needs TV green/blue.
    route: video
    register: 0x06
    bits: 2:0
    values: video
    prohibited: the datasheet leaves it unused
    blocked_by:
      - {when: en_tv_cvbs=off, why: composite output is off}
      - {when: en_tv_rc=off, why: red/chroma output is off}
      - {when: tv_rc_ground=on, why: red/chroma pin is grounded}
  tv_gb:
    label: TV green/blue
    pins: 32, 33
    help: The green and blue of RGB. Red comes with TV video.
    route: video
    register: 0x06
    bits: 4:3
    values: [enc, vcr, mute, mute]
    blocked_by:
      - {when: en_tv_g=off, why: green output is off}
      - {when: en_tv_b=off, why: blue output is off}
  vcr_video:
    label: VCR video
    pins: 34, 35
    help: Composite or luma, with chroma, to the VCR's SCART.
    route: video
    register: 0x08
    bits: 2:0
    values: video
    prohibited: the datasheet leaves it unused
    blocked_by:
      - {when: en_vcr_cvbs=off, why: composite output is off}
      - {when: en_vcr_rc=off, why: red/chroma output is off}
      - {when: vcr_rc_ground=on, why: red/chroma pin is grounded}
  tv_audio:
    label: TV audio
    pins: 18, 19
    help: Stereo to the TV's SCART, and in mono to the RF modulator at pin 17.
    route: audio
    register: 0x01
    bits: 1:0
    values: audio
    blocked_by:
      - {when: tv_mute=on, why: the TV's audio is muted}
  vcr_audio:
    label: VCR audio
    pins: 16, 15
    help: Stereo to the VCR's SCART.
    route: audio
    register: 0x01
    bits: 3:2
    values: audio
  tv_cvbs_source:
    label: TV composite
    pins: 30
    help: Whether the TV's luma/composite pin carries TV video as it is, or mixed with its chroma.
    route: composite
    register: 0x07
    bits: 5
    values: composite
    blocked_by:
      - {when: en_tv_cvbs=off, why: composite output is off}
  rf_source:
    label: RF composite
    pins: 29
    help: Whether the RF modulator gets TV video as it is, or mixed with its chroma.
    route: composite
    register: 0x07
    bits: 6
    values: composite
    blocked_by:
      - {when: en_rf=off, why: the RF output is off}
  fast_blank:
    label: TV fast blank
    pins: 27
    help: SCART pin 16. While it is high, the TV shows RGB.
    route: fast_blank
    register: 0x07
    bits: 4:3
    values: [low, enc, vcr, high]
    blocked_by:
      - {when: en_tv_fs=off, why: fast blank output is off}

  en_tv_cvbs:
    label: TV composite enable
    group: TV and RF outputs
    pins: 30
    help: Turns on the TV's composite or luma output.
    register: 0x0d
    bits: 2
  en_tv_rc:
    label: TV red/chroma enable
    group: TV and RF outputs
    pins: 31
    help: Turns on the TV's red or chroma output.
    register: 0x0d
    bits: 5
  en_tv_g:
    label: TV green enable
    group: TV and RF outputs
    pins: 32
    help: Turns on the TV's green output.
    register: 0x0d
    bits: 4
  en_tv_b:
    label: TV blue enable
    group: TV and RF outputs
    pins: 33
    help: Turns on the TV's blue output.
    register: 0x0d
    bits: 3
  en_tv_fs:
    label: TV fast blank enable
    group: TV and RF outputs
    pins: 27
    help: Turns on the TV's fast blank output.
    register: 0x0d
    bits: 1
  en_rf:
    label: RF video enable
    group: TV and RF outputs
    pins: 29
    help: Turns on the RF modulator's composite output.
    register: 0x0d
    bits: 0
  rgb_gain:
    label: TV RGB gain
    group: TV video
    pins: 31, 32, 33
    help: The gain of the red, green and blue outputs.
    register: 0x06
    bits: 6:5
    values: [6db, 7db, 5db, 5db]
  tv_rc_ground:
    label: TV red/chroma ground
    group: TV video
    pins: 31
    help: Grounds the output, so that the SCART pin can serve as an input.
    register: 0x07
    bits: 2
  tv_function:
    label: TV pin 8 out
    group: TV video
    pins: 21
    help: SCART pin 8. Internal is under 2 V, 16:9 is 4.5 to 7 V, 4:3 is over 9.5 V; high-Z listens.
    register: 0x07
    bits: 1:0
    values: function
  tv_mute:
    label: TV mute
    group: TV audio
    pins: 18, 19
    help: Silences TV audio without changing its source.
    register: 0x00
    bits: 0
  tv_volume:
    label: TV volume
    group: TV audio
    pins: 18, 19
    help: From +6 dB down to -56 dB, in steps of 2 dB.
    register: 0x00
    bits: 5:1
    range: {from: 6, step: -2, unit: dB}
  tv_volume_bypass:
    label: TV volume bypass
    group: TV audio
    help: Takes TV audio around the volume control.
    register: 0x00
    bits: 7
  zcd:
    label: Zero-cross detector
    group: TV audio
    help: Holds a change of volume or mute until the signal crosses zero, so that it does not click.
    register: 0x00
    bits: 6
  en_vcr_cvbs:
    label: VCR composite enable
    group: VCR
    pins: 34
    help: Turns on the VCR's composite or luma output.
    register: 0x0d
    bits: 7
  en_vcr_rc:
    label: VCR red/chroma enable
    group: VCR
    pins: 35
    help: Turns on the VCR's red or chroma output.
    register: 0x0d
    bits: 6
  vcr_rc_ground:
    label: VCR red/chroma ground
    group: VCR
    pins: 35
    help: Grounds the output, so that the SCART pin can serve as an input.
    register: 0x09
    bits: 2
  vcr_function:
    label: VCR pin 8 out
    group: VCR
    pins: 22
    help: SCART pin 8. Internal is under 2 V, 16:9 is 4.5 to 7 V, 4:3 is over 9.5 V; high-Z listens.
    register: 0x09
    bits: 1:0
    values: function
  vcr_volume:
    label: VCR volume
    group: VCR
    pins: 16, 15
    help: The gain of VCR audio.
    register: 0x01
    bits: 7:6
    values: [0db, 6db, -6db, 0db]
  enc_rc_input:
    label: Encoder red/chroma in
    group: Inputs
    pins: 44
    help: Clamp suits a red signal, bias a chroma signal.
    register: 0x08
    bits: 3
    values: restore
  vcr_rc_input:
    label: VCR red/chroma in
    group: Inputs
    pins: 40
    help: Clamp suits a red signal, bias a chroma signal.
    register: 0x08
    bits: 7
    values: restore
  tv_rc_input:
    label: TV red/chroma in
    group: Inputs
    pins: 37
    help: Clamp suits a red signal, bias a chroma signal.
    register: 0x06
    bits: 7
    values: restore

# The wait is half a period at 20 Hz, within which the detector has seen a zero crossing.
quiet_changes:
  - {field: tv_audio, when: [zcd=on, tv_mute=off], through: tv_mute=on, wait: 25 ms}

status:
  register: 0x0e
  doubt: Each pin 8 is taken to show the other end only while the chip's own output is high-Z.
  fields:
    supply:
      help: Low while the 5 V video supply is too weak for the logic.
      byte: 0
      bits: 6
      values: {low: 0, ok: {code: 1, label: OK}}
      alarm: low
    thermal:
      help: The chip shuts down when it overheats.
      byte: 0
      bits: 7
      values: {shutdown: 0, ok: {code: 1, label: OK}}
      alarm: shutdown
    tv_function_in:
      label: TV pin 8 in
      pins: 21
      help: The level that the TV puts on SCART pin 8.
      byte: 0
      bits: 1:0
      values: function_in
      valid_when: tv_function=hiz
      invalid_why: the chip is driving this pin itself
    vcr_function_in:
      label: VCR pin 8 in
      pins: 22
      help: The level that the VCR puts on SCART pin 8.
      byte: 0
      bits: 3:2
      values: function_in
      valid_when: vcr_function=hiz
      invalid_why: the chip is driving this pin itself
