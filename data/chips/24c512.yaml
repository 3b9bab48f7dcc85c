format: 2
id: 24c512
other_names: [at24c512, 24aa512, 24lc512, m24512, cat24c512]
kind: memory
summary: EEPROM of 64 KiB
doubt: Not checked against a datasheet. Makers differ in the size of a page.
address: 0x50-0x57
speed: 400 kHz

memory:
  size: 65536
  page: 128
  number_bits: 16
  write_time: 5 ms
