format: 2
id: pca9548a
other_names: [pca9548, tca9548a]
maker: NXP
kind: bus switch
summary: I²C switch that joins any of 8 channels; also the TCA9548A
address: 0x70-0x77
speed: 400 kHz
bus_voltage: {max: 5 V, translates: true}
write: block
wrap: 1
readable: true
channels: bus

matrix:
  channels:
    kind: digital
    inputs:
      ch$n: {repeat: 0-7, label: Ch $n, group: Channel, help: SD$n and SC$n.}

fields:
  bus:
    label: Upstream bus
    help: Two chips with one address answer together if both their channels are joined.
    route: channels
    register: 0
    bits: 7:0
    any_of: [ch0..ch7]
    break_first: false # all channels move together, at the STOP

examples:
  - {set: [bus=ch2], writes: [w1@0x70 0x04]}
  - {set: ["bus=ch2,ch3,ch6"], writes: [w1@0x70 0x4c]}
