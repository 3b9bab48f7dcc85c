format: 2
id: ina226
maker: Texas Instruments
kind: sensor
summary: Current, voltage and power monitor
address: 0x40-0x4f
speed: 400 kHz
write: register
wrap: 1
value_bits: 16
readable: true

parameters:
  shunt:
    label: Shunt
    help: The resistor between IN+ and IN-. It scales the current and the power.
    unit: Ω
    default: 0.002
    min: 0.000001

registers:
  0x00: {power_on: 0x4127, label: Configuration}
  0x05: {label: Calibration}
  0x06: {label: Alerts, clears_on_read: true}
  0x07: {label: Alert limit}

tables:
  time: [140 us, 204 us, 332 us, 588 us, 1100 us, 2116 us, 4156 us, 8244 us]

fields:
  averages:
    label: Samples averaged
    group: Conversion
    register: 0x00
    bits: 11:9
    values: [1, 4, 16, 64, 128, 256, 512, 1024]
  bus_time: {label: Bus conversion time, group: Conversion, register: 0x00, bits: 8:6, values: time}
  shunt_time: {label: Shunt conversion time, group: Conversion, register: 0x00, bits: 5:3, values: time}
  continuous:
    label: Continuous
    group: Conversion
    help: While it is off, each write to register 0x00 makes one conversion.
    register: 0x00
    bits: 2
  measure_bus: {label: Measure the bus, group: Conversion, register: 0x00, bits: 1}
  measure_shunt: {label: Measure the shunt, group: Conversion, register: 0x00, bits: 0}
  calibration:
    label: Calibration
    group: Conversion
    help: >-
      It follows from the shunt and the largest current that you expect. Current and power stay 0
      until it is set.
    register: 0x05
    bits: 14:0
    # The current register has 32768 steps each way, and the shunt's input ends at 81.92 mV.
    set_by:
      id: max_current
      label: Largest current
      unit: A
      dividend: $(0.00512 * 32768 / shunt)
      saturates_at: $(0.08192 / shunt)
  alert_on:
    label: Alert on
    group: Alert
    register: 0x06
    bits: 15:11
    values: {none: 0, power_over: 1, bus_under: 2-3, bus_over: 4-7, shunt_under: 8-15, shunt_over: 16-31}
  alert_limit:
    label: Alert limit
    group: Alert
    help: In the steps of the quantity that is watched.
    register: 0x07
    bits: 15:0
  alert_on_ready: {label: Alert when ready, group: Alert, register: 0x06, bits: 10}
  alert_polarity:
    label: Alert pin
    group: Alert
    register: 0x06
    bits: 1
    values: [active_low, active_high]
  alert_latch: {label: Latch the alert, group: Alert, register: 0x06, bits: 0}

actions:
  reset: {label: Reset, write: {register: 0x00, bits: 15}, resets: true}

status:
  fields:
    bus_voltage:
      label: Bus voltage
      register: 0x02
      bits: 15:0
      range: {from: 0, step: 0.00125, unit: V}
    shunt_voltage:
      label: Shunt voltage
      register: 0x01
      bits: 15:0
      range: {signed: true, step: 0.0025, unit: mV}
      normal: 0mv
    current:
      label: Current
      doubt: &shunt Right only for a shunt of $shunt Ω.
      register: 0x04
      bits: 15:0
      range: {signed: true, step: $(0.00512 / shunt), unit: A, divided_by: calibration}
      normal: 0a
    power:
      label: Power
      doubt: *shunt
      register: 0x03
      bits: 15:0
      range: {from: 0, step: $(25 * 0.00512 / shunt), unit: W, divided_by: calibration}
    alert:
      label: Alert
      group: Flags
      register: 0x06
      bits: 4
      values: [idle, active]
      alarm: active
      latched: true
    ready: {label: Conversion ready, group: Flags, register: 0x06, bits: 3, latched: true}
    overflow: {label: Overflow, group: Flags, register: 0x06, bits: 2, alarm: on}
    maker: {label: Maker, group: Identity, register: 0xfe, bits: 15:0, identity: 0x5449}
    part: {label: Part, group: Identity, register: 0xff, bits: 15:4, identity: 0x226}
    revision: {label: Revision, group: Identity, register: 0xff, bits: 3:0}

examples:
  - {set: [averages=16], writes: [w3@0x40 0x00 0x45 0x27]}
  - {set: [calibration=2560], writes: [w3@0x40 0x05 0x0a 0x00]}
