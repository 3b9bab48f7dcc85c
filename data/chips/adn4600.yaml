format: 2
id: adn4600
maker: Analog Devices
kind: digital crosspoint
summary: 8 by 8 crosspoint for 4.25 Gb/s; routes and output drivers only
doubt: >-
  The registers come from drivers, not the datasheet. The top speed, and that the output
  drivers read back, are not confirmed.
address: 0x48-0x4b
speed: 400 kHz
bus_voltage:
  max: 3.6 V
  doubt: It is a 3.3 V part. The limit is taken as that supply plus 0.3 V.
write: register
readable: true

registers:
  $register:
    repeat: {register: [0xc0, 0xc8, 0xd0, 0xd8, 0xf8, 0xf0, 0xe8, 0xe0]}
    label: Output $n
    power_on: unknown

matrix:
  lanes:
    kind: digital
    inputs:
      in$n: {repeat: 0-7, label: In $n}

fields:
  out$n:
    repeat: 0-7
    label: Out $n
    route: lanes
    width: 3
    values: [in0..in7]
    power_on: unknown
    command: {register: 0x40, value: code * 16 + $n}
    blocked_by:
      - {when: out$(n)_driver=off, why: its driver is off}
  out$(n)_driver:
    repeat: 0-3
    label: Out $n driver
    group: Drivers
    register: $(0xc0 + 8 * n)
    bits: 5
  out$(x)_driver:
    repeat: {x: 4-7}
    label: Out $x driver
    group: Drivers
    doubt: One driver has outputs 4 to 7 in this order, and another in the reverse order.
    register: $(0xe0 + 8 * (7 - x))
    bits: 5

commits:
  - {fields: [out0..out7], live: 0x50, write: {register: 0x41, bits: 0}}

actions:
  reset: {label: Reset, write: {register: 0x00, bits: 0}, resets: true}

examples:
  - {set: [out1=in3, out5=in3], writes: [w2@0x48 0x40 0x31, w2@0x48 0x40 0x35, w2@0x48 0x41 0x01]}
  - {set: [out2_driver=off], writes: [w2@0x48 0xd0 0x00]}
  - {action: reset, writes: [w2@0x48 0x00 0x01]}
