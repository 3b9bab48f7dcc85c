format: 1
name: "Büro: 2"
note: "One\nTwo"
devices:
  - chip: max4397
    address: 0x4a
    labels:
      enc: Générateur
    fields:
      tv_video: enc
      tv_gb: mute
      vcr_video: mute
      tv_audio: mute
      vcr_audio: mute
      tv_cvbs_source: direct
      rf_source: mixer
      fast_blank: low
      en_tv_cvbs: on
      en_tv_rc: on
      en_tv_g: off
      en_tv_b: off
      en_tv_fs: off
      en_rf: off
      rgb_gain: 6db
      tv_rc_ground: off
      tv_function: 16x9
      tv_mute: off
      tv_volume: -10db
      tv_volume_bypass: off
      zcd: on
      en_vcr_cvbs: off
      en_vcr_rc: off
      vcr_rc_ground: off
      vcr_function: internal
      vcr_volume: 6db
      enc_rc_input: clamp
      vcr_rc_input: clamp
      tv_rc_input: clamp
  - chip: mm1519
    address: 0x4b
    fields:
      out1: video2
      out2: tuner
      out3: tuner
      out2_power: active
      out3_power: save
      line1: 720
      line2: none
      line3: none
  - chip: mm1630
    address: 0x49
    labels:
      out1: Left screen
    fields:
      out1: comp2
      out2: mute
      out3: v1
      out4: s2
      out1_gain: 6db
      out1_lpf: off
      out1_power: active
      out2_gain: 0db
      out2_lpf: off
      out2_power: active
      dc_out: 0v
      out4_gain: 0db
      o1: low
      o2: low
      o3: low
      o4: low
  - chip: lv7109e
    address: 0x48
    fields:
      sa1: av2
      sa2: dac
      fast_blank: through
      function: high
      enc_input: rgb
      audio_mute: on
      ext_ctl1: low
