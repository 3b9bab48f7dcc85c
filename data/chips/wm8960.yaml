format: 2
id: wm8960
maker: Cirrus Logic
kind: audio codec
summary: Stereo codec; routes, volumes and power only, not the clocks, level control or speakers
doubt: Most registers come from drivers, not the datasheet. The top speed is not confirmed.
address: 0x1a
speed: 400 kHz
bus_voltage: {max: 3.6 V} # the top of its I/O supply
write: packed
number_bits: 7
value_bits: 9

registers:
  $(0x02 + n): {repeat: &sides {side: [left, right], name: [Left, Right], s: [l, r]}, label: $name headphone}
  0x05: {power_on: 0x008, unused: 0x110, label: DAC control}
  $(0x0a + n): {repeat: *sides, power_on: 0x0ff, label: $name DAC}
  0x19: {label: Power 1}
  0x1a: {unused: 0x004, label: Power 2}
  $(0x20 + n): {repeat: *sides, power_on: 0x100, unused: 0x007, label: $name input}
  $(0x22 + 3 * n): {repeat: *sides, power_on: 0x050, unused: 0x00f, label: $name mixer}
  $(0x26 + n): {repeat: *sides, unused: 0x17f, label: $name to OUT3}
  $(0x2b + n): {repeat: *sides, unused: 0x181, label: $name boost}
  $(0x2d + n): {repeat: *sides, power_on: 0x050, unused: 0x10f, label: $name bypass}
  0x2f: {unused: 0x1c3, label: Power 3}

matrix:
  $side:
    repeat: *sides
    label: $name side
    kind: internal
    inputs:
      $(s)input$i: {repeat: {i: 1-3}, label: Input $i, kind: audio}
      $(side)_pga: {label: Input amp, from: $(side)_pga}
      $(side)_boost: {label: Boost mixer, from: $(side)_boost}
      $(side)_dac: {label: DAC, kind: digital}
  mono:
    kind: internal
    inputs:
      $(side)_mixer: {repeat: *sides, label: $name mixer, from: $(side)_mixer}

fields:
  $(side)_pga:
    repeat: *sides
    label: $name input amp
    doubt: It stays muted until register 0x0$n is written, which is not described here.
    route: $side
    any_of:
      $(s)input1: {register: $(0x20 + n), bits: 8}
      $(s)input2: {register: $(0x20 + n), bits: 6}
      $(s)input3: {register: $(0x20 + n), bits: 7}
    blocked_by:
      - {when: $(side)_pga_power=off, why: the input amplifier is off, passes_on: true}
  $(side)_boost:
    repeat: *sides
    label: $name boost mixer
    help: It feeds the ADC, and can feed the output mixer.
    route: $side
    any_of:
      $(s)input2: {field: $(side)_boost_input2, on: 0db}
      $(s)input3: {field: $(side)_boost_input3, on: 0db}
      $(side)_pga: {register: $(0x20 + n), bits: 3, gain: $(side)_boost_pga}
    blocked_by:
      - {when: $(side)_input_power=off, why: the input stage is off, passes_on: true}
  $(side)_mixer:
    repeat: *sides
    label: $name output mixer
    help: It feeds the headphones and the speakers.
    route: $side
    any_of:
      $(s)input3: {register: $(0x22 + 3 * n), bits: 7, gain: $(side)_mixer_input3}
      $(side)_boost: {register: $(0x2d + n), bits: 7, gain: $(side)_mixer_boost}
      $(side)_dac: {register: $(0x22 + 3 * n), bits: 8}
    blocked_by:
      - {when: $(side)_mixer_power=off, why: the mixer is off, passes_on: true}
      - {when: vref_power=off, why: the reference is off, passes_on: true}
      - {when: vmid=off, fix: vmid=50k, why: the mid-rail divider is off, passes_on: true}
      - {when: dac_$(side)_power=off, input: $(side)_dac, why: the DAC is off, passes_on: true}
      - when: dac_$(side)_volume=mute
        fix: dac_$(side)_volume=0db
        input: $(side)_dac
        why: the DAC's volume is at mute
        passes_on: true
      - {when: dac_mute=on, input: $(side)_dac, why: the DACs are muted, passes_on: true}
  out3:
    label: OUT3
    route: mono
    any_of:
      $(side)_mixer: {repeat: *sides, register: $(0x26 + n), bits: 7}
    blocked_by:
      - {when: out3_power=off, why: OUT3 is off}

  hp_$(side)_volume:
    repeat: *sides
    label: $name volume
    group: Headphones
    register: $(0x02 + n)
    bits: 6:0
    range: {from: -73, step: 1, unit: dB, codes: 48-127}
    values: {mute: 0-47}
  hp_$(side)_zero_cross:
    repeat: *sides
    label: $name zero crossing
    group: Headphones
    help: A new volume waits until the signal crosses zero.
    register: $(0x02 + n)
    bits: 7
  hp_$(side)_power: {repeat: *sides, label: $name power, group: Headphones, register: 0x1a, bits: $(6 - n)}

  dac_$(side)_volume:
    repeat: *sides
    label: $name volume
    group: DAC
    register: $(0x0a + n)
    bits: 7:0
    range: {from: -127, step: 0.5, unit: dB, codes: 1-255}
    values: {mute: 0}
  dac_mute: {label: DAC mute, group: DAC, register: 0x05, bits: 3}
  dac_$(side)_power: {repeat: *sides, label: $name power, group: DAC, register: 0x1a, bits: $(8 - n)}
  dac_attenuation: {label: Attenuation, group: DAC, register: 0x05, bits: 7, values: [0 dB, -6 dB]}
  dac_deemphasis:
    label: De-emphasis
    group: DAC
    help: Choose the sample rate that is in use.
    register: 0x05
    bits: 2:1
    values: [off, 32 kHz, 44.1 kHz, 48 kHz]

  adc_invert: {label: Inverted sides, group: ADC, register: 0x05, bits: 6:5, values: [none, left, right, both]}
  adc_high_pass: {label: High-pass filter, group: ADC, register: 0x05, bits: 0, values: [on, off]}

  $(side)_boost_pga:
    repeat: *sides
    label: $name input amp gain
    group: Boost mixers
    register: $(0x20 + n)
    bits: 5:4
    values: [0 dB, +13 dB, +20 dB, +29 dB]
  $(side)_boost_input2:
    repeat: *sides
    label: $name input 2 gain
    group: Boost mixers
    register: $(0x2b + n)
    bits: 3:1
    range: &boost {from: -12, step: 3, unit: dB, codes: 1-7}
    values: {off: 0}
  $(side)_boost_input3:
    repeat: *sides
    label: $name input 3 gain
    group: Boost mixers
    register: $(0x2b + n)
    bits: 6:4
    range: *boost
    values: {off: 0}
  $(side)_mixer_input3:
    repeat: *sides
    label: $name input 3 gain
    group: Output mixers
    register: $(0x22 + 3 * n)
    bits: 6:4
    range: {from: 0, step: -3, unit: dB}
  $(side)_mixer_boost:
    repeat: *sides
    label: $name boost gain
    group: Output mixers
    register: $(0x2d + n)
    bits: 6:4
    range: {from: 0, step: -3, unit: dB}

  vmid: {label: Mid-rail divider, group: Power, register: 0x19, bits: 8:7, values: [off, 50k, 250k, 5k]}
  vref_power: {label: Reference, group: Power, register: 0x19, bits: 6}
  $(side)_input_power: {repeat: *sides, label: $name input stage, group: Power, register: 0x19, bits: $(5 - n)}
  $(side)_pga_power: {repeat: *sides, label: $name input amp, group: Power, register: 0x2f, bits: $(5 - n)}
  adc_$(side)_power: {repeat: *sides, label: $name ADC, group: Power, register: 0x19, bits: $(3 - n)}
  $(side)_mixer_power: {repeat: *sides, label: $name output mixer, group: Power, register: 0x2f, bits: $(3 - n)}
  out3_power: {label: OUT3, group: Power, register: 0x1a, bits: 1}
  speaker_$(side)_power: {repeat: *sides, label: $name speaker, group: Power, register: 0x1a, bits: $(4 - n)}
  pll_power: {label: PLL, group: Power, register: 0x1a, bits: 0}
  mic_bias_power: {label: Microphone bias, group: Power, register: 0x19, bits: 1}
  master_clock: {label: Master clock, group: Power, register: 0x19, bits: 0, values: [on, off]}

# A volume waits until either side is written with bit 8 set; then both sides move.
commits:
  - {registers: [0x02, 0x03], write: {bits: 8}}
  - {registers: [0x0a, 0x0b], write: {bits: 8}}

write_last: [dac_mute]

actions:
  reset: {label: Reset, write: {register: 0x0f}, resets: true}

examples:
  - set: [hp_left_volume=0db, hp_right_volume=0db]
    writes: [w2@0x1a 0x04 0x79, w2@0x1a 0x07 0x79]
