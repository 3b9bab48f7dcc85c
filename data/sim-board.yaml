# The simulator's demo board: what it holds at first, and after `muxctl sim reset`.
format: 1
devices:
  - {chip: lv71081e, address: 0x48}
  - {chip: mm1630, address: 0x49}
  - {chip: max4397, address: 0x4a}
  - {chip: mm1519, address: 0x4b}
