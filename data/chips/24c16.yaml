format: 2
id: 24c16
other_names: [at24c16, 24aa16, 24lc16, 24lc16b, m24c16, cat24c16]
kind: memory
summary: EEPROM of 2 KiB; it takes 8 addresses
doubt: Not checked against a datasheet. Makers differ in the size of a page.
address: 0x50
speed: 400 kHz

memory:
  size: 2048
  page: 16
  number_bits: 8
  address_bits: 3
  write_time: 5 ms
