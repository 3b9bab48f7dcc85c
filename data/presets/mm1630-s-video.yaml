format: 1
name: S-video 1 to every output
note: >-
  S-video 1 goes to all four outputs. The monitor and teletext outputs also mix it to composite.
devices:
  - chip: mm1630
    fields:
      out1: s1
      out2: s1
      out3: s1
      out4: s1
      out1_power: active
      out2_power: active
