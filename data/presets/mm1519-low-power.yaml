format: 1
name: Tuner only, low power
note: >-
  The tuner goes to output 1, and the other two outputs are in power save.
devices:
  - chip: mm1519
    fields:
      out1: tuner
      out2_power: save
      out3_power: save
