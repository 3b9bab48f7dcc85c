format: 1
name: SCART audio loop-through
note: >-
  Each SCART gets the other's audio, and AV1 follows AV2's fast blank. Only documented groups are
  written; the video routes are left alone.
devices:
  - chip: lv7109e
    fields:
      sa1: av2
      sa2: av1
      fast_blank: through
      audio_mute: off
