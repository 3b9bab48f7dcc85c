format: 2
id: 24c04
other_names: [at24c04, 24aa04, 24lc04, 24lc04b, m24c04, cat24c04]
kind: memory
summary: EEPROM of 512 bytes; it takes 2 addresses
address: [0x50, 0x52, 0x54, 0x56]
speed: 400 kHz

memory:
  size: 512
  page: 16
  number_bits: 8
  address_bits: 1
  write_time: 5 ms
