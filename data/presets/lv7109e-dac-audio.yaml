format: 1
name: DAC audio to both SCARTs
note: >-
  The DAC's audio goes to AV1 and AV2. Only documented groups are written; the video routes are
  left alone.
devices:
  - chip: lv7109e
    fields:
      sa1: dac
      sa2: dac
      audio_mute: off
