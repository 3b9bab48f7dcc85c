format: 2
id: selector
address: 0x30
write: register
readable: true
matrix:
  audio:
    kind: audio
    inputs: {left: {}, right: {}, mute: }
fields:
  out: {register: 0x01, bits: "1:0", route: audio, values: [mute, left, right, mute]}
