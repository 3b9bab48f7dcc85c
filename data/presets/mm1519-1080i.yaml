format: 1
name: 1080i to every output
note: >-
  Video 1 goes to all three outputs, and the monitor's D-terminal signals 1080i at 16:9.
devices:
  - chip: mm1519
    fields:
      out1: video1
      out2: video1
      out3: video1
      out2_power: active
      out3_power: active
      line1: 1080
      line2: 60i
      line3: 16x9
