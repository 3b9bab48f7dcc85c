format: 1
name: S-video to TV, VCR and RF
note: >-
  The encoder's luma and chroma go to both SCARTs, and mixed to composite to the RF modulator, all
  with the encoder's audio.
devices:
  - chip: max4397
    fields:
      tv_video: enc_yc
      vcr_video: enc_yc
      tv_audio: enc
      vcr_audio: enc
      tv_cvbs_source: direct
      rf_source: mixer
      en_tv_cvbs: on
      en_tv_rc: on
      en_rf: on
      tv_function: 4x3
      tv_mute: off
      en_vcr_cvbs: on
      en_vcr_rc: on
