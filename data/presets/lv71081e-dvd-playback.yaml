format: 1
name: DVD playback in RGB
note: >-
  The encoder's RGB and composite, and the DAC's audio, go to the TV on AV1; composite also goes
  to the line output. Fast blank is held high for RGB, and pin 8 switches the TV to 4:3.
devices:
  - chip: lv71081e
    fields:
      sv1: enc_mix
      rgb: enc
      sv14: cv
      sa1: dac
      sv17: enc
      sa4: mute
      fast_blank: high
      rgb_external: off
      function: high
      enc_input: rgb
      audio_mute: off
