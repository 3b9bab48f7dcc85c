format: 2
id: adg792a
other_names: [adg792g]
maker: Analog Devices
kind: video switch
summary: Three multiplexers that each join 1 of 4 pins, for RGB or component video; also the ADG792G
doubt: >-
  The commands come from the Linux driver, and the power-on state from the ADG799A's datasheet. The
  top speed is not confirmed. Reading, and the G part's logic outputs, are not described.
address: 0x50-0x57
speed: 400 kHz
write: block
value_bits: 16 # a command, then 0x03: move now, and do not reset

matrix:
  video:
    kind: analog
    inputs:
      $input: {repeat: {input: [a, b, c, d], name: [A, B, C, D]}, label: $name}
      none:

fields:
  d$n:
    repeat: 1-3
    label: D$n
    help: Pins S$(n)A to S$(n)D. The switches work both ways, and open before they close.
    route: video
    width: 3
    values: [a, b, c, d, none]
    power_on: none
    command:
      register: 0
      value: 0xc003 + (4 * $n + code) * 256
      except: {none: $(0x4f03 + n * 256)}

commands:
  - repeat: {input: [a, b, c, d]}
    register: 0
    value: $(0xc003 + n * 256)
    sets: [d1=$input, d2=$input, d3=$input]
  - {register: 0, value: 0x5f03, sets: [d1=none, d2=none, d3=none]}

actions:
  reset: {label: Reset, help: Opens every switch., write: {register: 0, value: 0x5f01}, resets: true}

examples:
  - {set: [d2=d], writes: [w2@0x50 0xcb 0x03]}
  - {from: [d3=a], set: [d3=none], writes: [w2@0x50 0x52 0x03]}
  - {action: reset, writes: [w2@0x50 0x5f 0x01]}
