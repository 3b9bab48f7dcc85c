format: 1
name: Decoder loop-through
note: >-
  A decoder on AV2 goes to the TV on AV1, as composite or, when it raises fast blank, as RGB. The
  TV's composite and audio go back to the decoder.
devices:
  - chip: lv71081e
    fields:
      sv1: av2
      rgb: av2
      sv2: av1
      sa1: av2
      sa2: av1
      sa4: mute
      fast_blank: through
      rgb_external: off
      function: high
      sv16: through
      audio_mute: off
