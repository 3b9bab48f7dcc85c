format: 1
name: Quiet
devices:
  - chip: ./chips/selector.yaml
    fields:
      out: mute
