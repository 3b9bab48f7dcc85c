format: 2
id: ltc1380
maker: Analog Devices
kind: analog switch
summary: Analog multiplexer that joins 1 of 8 pins to one common
doubt: That all switches are open at power-on is not confirmed.
address: 0x48-0x4b
speed: 100 kHz
write: block

registers:
  0: {unused: 0xf0}

matrix:
  switches:
    kind: analog
    inputs:
      s$n: {repeat: 0-7, label: S$n}
      none:

fields:
  out:
    label: DO
    help: At the STOP the old switch opens, and then the new one closes.
    route: switches
    register: 0
    bits: 3:0
    values:
      none: 0-7
      s$n: {repeat: 0-7, code: $(8 + n)}

examples:
  - {set: [out=s5], writes: [w1@0x48 0x0d]}
  - {from: [out=s5], set: [out=none], writes: [w1@0x48 0x00]}
