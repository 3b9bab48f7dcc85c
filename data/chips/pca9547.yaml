format: 2
id: pca9547
maker: NXP
kind: bus switch
summary: I²C multiplexer that joins 1 of 8 channels; channel 0 is joined at power-on
doubt: The channels' codes agree with the Linux driver. The rest was not checked against a datasheet.
address: 0x70-0x77
speed: 400 kHz
bus_voltage:
  max: 5 V
  translates: true
  doubt: Taken from the other switches of its family.
write: block
wrap: 1
readable: true
channels: bus

registers:
  0: {power_on: 0x08}

matrix:
  channels:
    kind: digital
    inputs:
      ch$n: {repeat: 0-7, label: Ch $n, group: Channel, help: SD$n and SC$n.}
      none:

fields:
  bus:
    label: Upstream bus
    help: The chips on channel 0 answer from power-on, until another selection is made.
    route: channels
    register: 0
    bits: 3:0
    values: {none: 0-7, ch0: 8, ch1: 9, ch2: 10, ch3: 11, ch4: 12, ch5: 13, ch6: 14, ch7: 15}

examples:
  - {set: [bus=ch5], writes: [w1@0x70 0x0d]}
  - {set: [bus=none], writes: [w1@0x70 0x00]}
