format: 1
name: 480i widescreen player
note: >-
  A standard-definition player on video 3 goes to all three outputs, and the monitor's D-terminal
  signals 480i at 16:9.
devices:
  - chip: mm1519
    fields:
      out1: video3
      out2: video3
      out3: video3
      out2_power: active
      out3_power: active
      line1: 480
      line2: 60i
      line3: 16x9
