format: 2
id: 24c01
other_names: [at24c01, 24aa01, 24lc01, 24lc01b, m24c01, cat24c01]
kind: memory
summary: EEPROM of 128 bytes
address: 0x50-0x57
speed: 400 kHz

memory:
  size: 128
  page: 8
  number_bits: 8
  write_time: 5 ms
