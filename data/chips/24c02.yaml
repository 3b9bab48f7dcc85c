format: 2
id: 24c02
other_names: [at24c02, 24aa02, 24lc02, 24lc02b, m24c02, cat24c02]
kind: memory
summary: EEPROM of 256 bytes; also a display's EDID
address: 0x50-0x57
speed: 400 kHz

memory:
  size: 256
  page: 8
  number_bits: 8
  write_time: 5 ms
