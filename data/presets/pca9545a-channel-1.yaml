format: 1
name: Channel 1 of four
note: >-
  Joins channel 1 to the upstream bus, and opens the other three.
devices:
  - chip: pca9545a
    fields:
      bus: ch1
