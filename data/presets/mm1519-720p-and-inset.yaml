format: 1
name: 720p player, tuner inset
note: >-
  A player on video 2 goes to outputs 1 and 3, and the tuner to output 2 for a picture-in-picture.
  The monitor's D-terminal signals 720p at 16:9.
devices:
  - chip: mm1519
    labels:
      video2: Player
    fields:
      out1: video2
      out2: tuner
      out3: video2
      out2_power: active
      out3_power: active
      line1: 720
      line2: 60p
      line3: 16x9
