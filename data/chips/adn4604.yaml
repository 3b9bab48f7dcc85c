format: 2
id: adn4604
maker: Analog Devices
kind: digital crosspoint
summary: 16 by 16 crosspoint for 4.25 Gb/s; routes, output drivers and terminations only
doubt: >-
  The registers come from drivers, not the datasheet. The power-on values and the top speed are not
  confirmed.
address: 0x48-0x4b
speed: 400 kHz
bus_voltage:
  max: 3.6 V
  doubt: It is probably a 3.3 V part, as the ADN4600 is.
write: burst
readable: true

registers:
  $(0x20 + n): {repeat: 0-15, label: Output $n}
  0x81: {label: Map}
  # At power-on, output 0 takes input 15, output 1 input 14, and so on.
  $(0x90 + n): {repeat: 0-7, label: Outputs $(2 * n) and $(2 * n + 1), power_on: $(0xef - 0x22 * n)}
  0xf0: {label: Terminations}

matrix:
  lanes:
    kind: digital
    inputs:
      in$n: {repeat: 0-15, label: In $n}

fields:
  out$n:
    repeat: 0-15
    label: Out $n
    route: lanes
    register: $(0x90 + n / 2)
    bits: $(n % 2 * 4 + 3):$(n % 2 * 4)
    values: [in0..in15]
    blocked_by:
      - {when: out$(n)_driver=off, fix: out$(n)_driver=on, why: its driver is off}
      - {when: out$(n)_driver=standby, fix: out$(n)_driver=on, why: its driver is in standby}
      - {when: out$(n)_driver=squelched, fix: out$(n)_driver=on, why: its driver is squelched}
  out$(n)_driver:
    repeat: 0-15
    label: Out $n driver
    group: Drivers
    register: $(0x20 + n)
    bits: 5:4
    values: [off, standby, squelched, on]
  $(lanes)_termination:
    repeat:
      lanes: [in0_7, in8_15, out0_7, out8_15]
      name: [Inputs 0-7, Inputs 8-15, Outputs 0-7, Outputs 8-15]
    label: $name
    group: Terminations
    register: 0xf0
    bits: $n
    values: [on, off]
  map:
    label: Map to load
    group: Update
    help: The map that an update copies to the switch. A change of a route always uses map 0.
    register: 0x81
    bits: 0
    values: [map0, map1]

commits:
  - {registers: 0x90-0x97, live: 0xb0, when: map=map0, write: {register: 0x80, bits: 0}}
  - {registers: 0x90-0x97, from: 0x98, when: map=map1, write: {register: 0x80, bits: 0}}

actions:
  reset: {label: Reset, write: {register: 0x00, bits: 0}, resets: true}

examples:
  - {from: [map=map0], set: [out0=in5, out1=in9], writes: [w2@0x48 0x90 0x95, w2@0x48 0x80 0x01]}
  - {set: [out0_driver=on], writes: [w2@0x48 0x20 0x30]}
  - {action: reset, writes: [w2@0x48 0x00 0x01]}
