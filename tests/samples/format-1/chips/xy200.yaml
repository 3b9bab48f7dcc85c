# Frozen: every later version must read this file as format 1 did. It leaves out all that it may.
format: 1
id: xy200
address: 0x20
write: block
fields:
  out: {route: audio, register: 0, bits: 1:0, values: [mute, left, right]}
  level: {register: 1, bits: 3:0}
status:
  fields:
    clip: {byte: 0, bits: 0}
