format: 2
id: pca9544a
other_names: [pca9544, tca9544a]
maker: NXP
kind: bus switch
summary: I²C multiplexer that joins 1 of 4 channels, with interrupt inputs; also the TCA9544A
doubt: The top speed is taken from the rest of its family.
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
      none:

fields:
  bus:
    label: Upstream bus
    help: The chip has no reset pin, so a channel that is stuck low may need a power cycle.
    route: channels
    register: 0
    bits: 2:0
    values: {none: 0-3, ch0: 4, ch1: 5, ch2: 6, ch3: 7}

status:
  fields:
    int$n:
      repeat: 0-3
      label: Interrupt $n
      help: Active while pin INT$n is low, whether or not its channel is selected.
      register: 0
      bits: $(4 + n)
      values: [idle, active]

examples:
  - {set: [bus=ch0], writes: [w1@0x70 0x04]}
  - {set: [bus=ch3], writes: [w1@0x70 0x07]}
