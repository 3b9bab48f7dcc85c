format: 1
name: Channel 1 of two
note: >-
  Joins channel 1 to the upstream bus, and opens channel 0.
devices:
  - chip: pca9543a
    fields:
      bus: ch1
