format: 1
name: Channel 5
note: >-
  Joins channel 5 to the upstream bus, in place of channel 0, which is joined at power-on.
devices:
  - chip: pca9547
    fields:
      bus: ch5
