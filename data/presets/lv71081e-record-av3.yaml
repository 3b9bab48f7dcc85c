format: 1
name: Record from AV3
note: >-
  AV3's composite and audio go to the ADCs, with both audio levels at 0 dB. For S-video, set sv5_6
  to av3 and sv7 to y. The SCARTs' audio and RGB outputs are muted.
devices:
  - chip: lv71081e
    fields:
      sv4: av3
      sv7: cv
      sa4: av3
      sa1: mute
      sa2: mute
      rgb: mute
      rgb_external: off
      evr_l: 0db
      evr_r: 0db
