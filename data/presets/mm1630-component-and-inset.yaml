format: 1
name: Component main, V1 inset
note: >-
  Component 1 is the main picture on output 1. Composite V1 goes, filtered, to output 2 for a
  picture-in-picture, and to the monitor output.
devices:
  - chip: mm1630
    fields:
      out1: comp1
      out2: v1
      out3: v1
      out1_power: active
      out2_lpf: on
      out2_power: active
