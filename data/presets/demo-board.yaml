format: 1
name: Demo board
note: >-
  Four chips on one bus, at the addresses of the simulator's board, each with a picture routed to
  its main output.
devices:
  - chip: max4397
    address: 0x4a
    labels:
      enc: Set-top box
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
  - chip: mm1519
    address: 0x4b
    labels:
      video1: Blu-ray
    fields:
      out1: video1
      out2: video1
      out3: video1
      out2_power: active
      out3_power: active
      line1: 1080
      line2: 60i
      line3: 16x9
  - chip: mm1630
    address: 0x49
    labels:
      v1: Tuner
      comp1: Console
    fields:
      out1: comp1
      out2: v1
      out3: v1
      out1_power: active
      out2_lpf: on
      out2_power: active
  - chip: lv71081e
    address: 0x48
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
