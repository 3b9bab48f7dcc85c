format: 1
name: Player RGB (inferred)
note: >-
  The encoder's RGB and composite, and the DAC's audio, go to the TV on AV1. This writes groups 1
  to 3, whose layout is not documented and is taken from the LV71081E.
devices:
  - chip: lv7109e
    fields:
      sv1: enc_mix
      rgb: enc
      sa1: dac
      fast_blank: high
      rgb_external: off
      function: high
      enc_input: rgb
      audio_mute: off
