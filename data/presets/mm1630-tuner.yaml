format: 1
name: Tuner with teletext
note: >-
  A tuner on V1 goes to the main, monitor and teletext outputs. Output 2 is not used, and is in
  power save.
devices:
  - chip: mm1630
    labels:
      v1: Tuner
    fields:
      out1: v1
      out2: mute
      out3: v1
      out4: v1
      out1_lpf: on
      out1_power: active
      out2_power: save
