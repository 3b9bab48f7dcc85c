format: 2
id: 24c64
other_names: [at24c64, 24aa64, 24lc64, m24c64, cat24c64]
kind: memory
summary: EEPROM of 8 KiB
doubt: Not checked against a datasheet. Makers differ in the size of a page.
address: 0x50-0x57
speed: 400 kHz

memory:
  size: 8192
  page: 32
  number_bits: 16
  write_time: 5 ms
