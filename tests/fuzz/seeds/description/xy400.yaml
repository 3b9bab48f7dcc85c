# Frozen: every later version must give the bytes of these examples. A model worked them out.
format: 2
id: xy400
address: 0x44
write: prefix
write_all: true
registers:
  0x00: {width: 6, power_on: unknown}
  0x40: {width: 6}
fields:
  volume: {register: 0x00, bits: 5:0, default: 63}
  out$n:
    repeat: 1-2
    route: audio
    width: 2
    values: [a, b, none]
    power_on: none
    command: {register: 0x40, value: $n * 16 + code, except: {none: $(0x30 + n)}}
commands:
  - {register: 0x40, value: 0x3f, sets: [out1=none, out2=none]}
startup: [volume=63]
examples:
  - {set: [out1=b], writes: [3f, 51, 72]}
  - {from: [out1=b], set: [out2=a, volume=5], writes: ["05", "60"]}
  - {from: [out1=b], set: [out1=none], writes: ["71"]}
