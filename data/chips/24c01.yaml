format: 2
id: 24c01
kind: memory
summary: EEPROM of 128 bytes
address: 0x50-0x57
speed: 400 kHz

memory:
  size: 128
  page: 8
  number_bits: 8
  write_time: 5 ms
