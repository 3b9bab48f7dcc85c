format: 3
name: Rail monitor
devices:
  - chip: ina226
    name: rail
    address: 0x40
    parameters:
      shunt: 0.1
    fields:
      calibration: 512
