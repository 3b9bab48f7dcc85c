format: 2
id: 24c128
other_names: [at24c128, 24aa128, 24lc128, m24128, cat24c128]
kind: memory
summary: EEPROM of 16 KiB
doubt: Not checked against a datasheet. Makers differ in the size of a page.
address: 0x50-0x57
speed: 400 kHz

memory:
  size: 16384
  page: 64
  number_bits: 16
  write_time: 5 ms
