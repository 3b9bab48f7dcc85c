format: 2
id: 24c256
other_names: [at24c256, 24aa256, 24lc256, m24256, cat24c256]
kind: memory
summary: EEPROM of 32 KiB
doubt: Not checked against a datasheet. Makers differ in the size of a page.
address: 0x50-0x57
speed: 400 kHz

memory:
  size: 32768
  page: 64
  number_bits: 16
  write_time: 5 ms
