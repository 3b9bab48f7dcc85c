format: 2
id: pca9546a
other_names: [pca9546, tca9546a]
maker: NXP
kind: bus switch
summary: I²C switch that joins any of 4 channels; also the TCA9546A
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

matrix:
  channels:
    kind: digital
    inputs:
      ch$n: {repeat: 0-3, label: Ch $n, group: Channel, help: SD$n and SC$n.}

fields:
  bus:
    label: Upstream bus
    help: Two chips with one address answer together if both their channels are joined.
    route: channels
    register: 0
    bits: 3:0
    any_of: [ch0..ch3]
    break_first: false # all channels move together, at the STOP

examples:
  - {set: [bus=ch1], writes: [w1@0x70 0x02]}
  - {set: ["bus=ch0,ch3"], writes: [w1@0x70 0x09]}
