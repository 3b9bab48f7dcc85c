# Frozen: every later version must load this file to the same bytes. Add samples; change none.
Format: "1"
name: Büro – bench 2
note: |
  Loose spellings, as people type them.
  A second line.
devices:
- chip: MAX4397
  address: 94h
  labels: {ENC: Générateur, tv_video: Left screen}
  fields:
    TV_Video: Enc
    tv_volume: -10 dB
    vcr_volume: +6dB
    tv_function: 16:9
    en_tv_cvbs: yes
    en_tv_rc: true
    tv_mute: no
- chip: mm1519@0x4B
  fields: {out1: video2, out3_power: save, line1: 720}
- chip: mm1630
  address: 0x92
  fields:
    out1: comp2   # the console
    out1_gain: 6 dB
    out3: v1
    out4: s2
- chip: lv7109e
  fields: {sa2: dac, function: high}
