format: 2
id: sgtl5000
maker: NXP
kind: audio codec
summary: Stereo codec; routes, volumes and power only, not the clocks, references or audio processor
doubt: >-
  The registers come from drivers, not the datasheet. The top speed is not confirmed. It may answer
  only while its master clock runs.
address: [0x0a, 0x2a]
speed: 400 kHz
bus_voltage: {max: 3.6 V}
write: register
number_bits: 16
value_bits: 16
readable: true

registers:
  0x0002: {power_on: 0x0000, label: Digital power}
  0x000a: {power_on: 0x0010, label: Digital sources}
  0x000e: {power_on: 0x020c, label: DAC control}
  0x0010: {power_on: 0x3c3c, label: DAC volume}
  0x0020: {power_on: 0x0000, label: ADC gain}
  0x0022: {power_on: 0x1818, label: Headphone volume}
  0x0024: {power_on: 0x0111, label: Analog control}
  0x0030: {power_on: 0x7060, label: Analog power}

matrix:
  analog:
    kind: audio
    inputs:
      mic: {label: Microphone}
      line_in: {label: Line in}
      dac: {label: DAC, kind: internal, from: dac_source}
  digital:
    kind: internal
    inputs:
      i2s_in: {label: I²S in, kind: digital}
      adc: {label: ADC, from: adc_source}
      dap: {label: Processor, from: dap_source}

fields:
  hp_source:
    label: Headphones
    route: analog
    register: 0x0024
    bits: 6
    values: [dac, line_in]
    blocked_by:
      - {when: hp_mute=on, why: the headphones are muted}
      - {when: hp_power=off, why: the headphone amplifier is off}
      - {when: vag_power=off, why: the analog reference is off}
  adc_source:
    label: ADC
    route: analog
    register: 0x0024
    bits: 2
    values: [mic, line_in]
    blocked_by:
      - {when: adc_mute=on, why: the ADC is muted, passes_on: true}
      - {when: adc_power=off, why: the ADC's analog part is off, passes_on: true}
      - {when: adc_digital_power=off, why: the ADC's digital part is off, passes_on: true}
  dac_source:
    label: DAC
    help: The line output always carries the DAC.
    route: digital
    register: 0x000a
    bits: 5:4
    values: [adc, i2s_in, reserved, dap]
    blocked_by:
      - repeat: &sides {side: [left, right], name: [Left, Right]}
        when: dac_$(side)_mute=on
        why: the $side DAC is muted
        passes_on: true
      - repeat: *sides
        when: dac_$(side)_volume=mute
        fix: dac_$(side)_volume=0db
        why: the $side DAC's volume is at mute
        passes_on: true
      - {when: dac_power=off, why: the DAC's analog part is off, passes_on: true}
      - {when: dac_digital_power=off, why: the DAC's digital part is off, passes_on: true}
      - &i2s_in {when: i2s_in_power=off, input: i2s_in, why: the I²S input is off, passes_on: true}
  i2s_out_source:
    label: I²S out
    route: digital
    register: 0x000a
    bits: 1:0
    values: [adc, i2s_in, reserved, dap]
    blocked_by:
      - {when: i2s_out_power=off, why: the I²S output is off}
      - *i2s_in
  $id:
    repeat: {id: [dap_source, dap_mix_source], name: [Processor, Processor mixer]}
    label: $name
    help: The audio processor (DAP) must also be enabled, which is not described here.
    route: digital
    register: 0x000a
    bits: $(7 + 2 * n):$(6 + 2 * n)
    values: [adc, i2s_in]
    blocked_by:
      - {when: dap_power=off, why: the processor is off, passes_on: true}
      - *i2s_in

  hp_$(side)_volume:
    repeat: *sides
    label: $name volume
    group: Headphones
    register: 0x0022
    bits: $(8 * n + 6):$(8 * n)
    range: {from: 12, step: -0.5, unit: dB}
  hp_mute: {label: Headphone mute, group: Headphones, register: 0x0024, bits: 4}
  hp_power: {label: Headphone power, group: Headphones, register: 0x0030, bits: 4}
  line_out_mute: {label: Line out mute, group: Line out, register: 0x0024, bits: 8}
  line_out_power: {label: Line out power, group: Line out, register: 0x0030, bits: 0}

  dac_$(side)_volume:
    repeat: *sides
    label: $name volume
    group: DAC
    help: A step is only about 0.5 dB.
    register: 0x0010
    bits: $(8 * n + 7):$(8 * n)
    range: {from: 0, step: -0.5, unit: dB, codes: 60-240}
    values: {mute: 252-255}
  dac_$(side)_mute: {repeat: *sides, label: $name mute, group: DAC, register: 0x000e, bits: $(2 + n)}
  dac_ramp: {label: Ramp the volume, group: DAC, register: 0x000e, bits: 9}
  dac_power: {label: Analog power, group: DAC, register: 0x0030, bits: 3}
  dac_digital_power: {label: Digital power, group: DAC, register: 0x0002, bits: 5}

  adc_$(side)_gain:
    repeat: *sides
    label: $name gain
    group: ADC
    register: 0x0020
    bits: $(4 * n + 3):$(4 * n)
    range: {from: 0, step: 1.5, unit: dB}
  adc_attenuation:
    label: Attenuation
    group: ADC
    register: 0x0020
    bits: 8
    range: {from: 0, step: -6, unit: dB}
  adc_mute: {label: ADC mute, group: ADC, register: 0x0024, bits: 0}
  adc_power: {label: Analog power, group: ADC, register: 0x0030, bits: 1}
  adc_digital_power: {label: Digital power, group: ADC, register: 0x0002, bits: 6}

  vag_power: {label: Analog reference, group: Power, register: 0x0030, bits: 7}
  dap_power: {label: Processor, group: Power, register: 0x0002, bits: 4}
  i2s_out_power: {label: I²S output, group: Power, register: 0x0002, bits: 1}
  i2s_in_power: {label: I²S input, group: Power, register: 0x0002, bits: 0}

# An amplifier that is turned off while the reference is up makes a pop.
quiet_changes:
  - {field: hp_power, to: off, through: vag_power=off, wait: 400 ms}
  - {field: line_out_power, to: off, through: vag_power=off, wait: 400 ms}

status:
  fields:
    part: {label: Part, register: 0x0000, bits: 15:8, identity: 0xa0}
    revision: {label: Revision, register: 0x0000, bits: 7:0}
    dac_$(side)_ramping: {repeat: *sides, label: $name DAC ramping, register: 0x000e, bits: $(12 + n)}

examples:
  - {set: [hp_source=line_in, hp_mute=off], writes: [w4@0x0a 0x00 0x24 0x01 0x41]}
  - {set: [dap_source=i2s_in, dac_source=dap], writes: [w4@0x0a 0x00 0x0a 0x00 0x70]}
  - {set: [hp_left_volume=-20db, hp_right_volume=-20db], writes: [w4@0x0a 0x00 0x22 0x40 0x40]}
