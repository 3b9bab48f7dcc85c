format: 2
id: 24c32
other_names: [at24c32, 24aa32, 24lc32, 24lc32a, m24c32, cat24c32]
kind: memory
summary: EEPROM of 4 KiB
doubt: Not checked against a datasheet. Makers differ in the size of a page.
address: 0x50-0x57
speed: 400 kHz

memory:
  size: 4096
  page: 32
  number_bits: 16
  write_time: 5 ms
