format: 1
board: Aliases
devices:
  a: &rail {chip: ina226, address: 0x40} # U1
  b: {<<: *rail, address: 0x41}
pins:
  power: {pin: D4, powers: &both [a, b]}
  reset: {pin: D5, resets: *both}
