# Frozen: every later version must read this file as format 1 did.
format: 1
fields:
  trim:
    parts:
      - {register: 0x10, bits: 5}
      - {register: 0x10, bits: 4}
  lock:
    parts:
      - {byte: 1, bits: 7}
      - {byte: 0, bits: 0}
    simulated: true
