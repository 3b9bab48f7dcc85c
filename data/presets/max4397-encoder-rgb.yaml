format: 1
name: Encoder RGB to the TV
note: >-
  The encoder's RGB, composite sync and audio go to the TV. Fast blank is held high for RGB, and
  pin 8 switches the TV to its SCART input at 4:3. The composite also goes to the RF modulator.
devices:
  - chip: max4397
    fields:
      tv_video: enc
      tv_gb: enc
      tv_audio: enc
      fast_blank: high
      en_tv_cvbs: on
      en_tv_rc: on
      en_tv_g: on
      en_tv_b: on
      en_tv_fs: on
      rf_source: direct
      en_rf: on
      tv_function: 4x3
      tv_mute: off
