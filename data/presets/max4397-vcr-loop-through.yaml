format: 1
name: VCR loop-through
note: >-
  Whatever is on the VCR's SCART goes to the TV, as composite or, when the VCR raises fast blank,
  as RGB. The VCR's red pin is an input here, so its output is grounded to terminate it, and the
  VCR is left to drive its own pin 8. The composite also goes to the RF modulator.
devices:
  - chip: max4397
    fields:
      tv_video: vcr
      tv_gb: vcr
      tv_audio: vcr
      fast_blank: vcr
      en_tv_cvbs: on
      en_tv_rc: on
      en_tv_g: on
      en_tv_b: on
      en_tv_fs: on
      rf_source: direct
      en_rf: on
      tv_function: 4x3
      tv_mute: off
      vcr_rc_ground: on
      vcr_function: hiz
