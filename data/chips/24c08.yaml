format: 2
id: 24c08
other_names: [at24c08, 24aa08, 24lc08, 24lc08b, m24c08, cat24c08]
kind: memory
summary: EEPROM of 1 KiB; it takes 4 addresses
address: [0x50, 0x54]
speed: 400 kHz

memory:
  size: 1024
  page: 16
  number_bits: 8
  address_bits: 2
  write_time: 5 ms
