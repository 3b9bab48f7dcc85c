# The wiring of the simulator's demo board. It is made up. A component switch feeds the main video
# switch, which feeds the SCART switch; a recorder's switch adds a socket on the front panel.
format: 1
board: Demo board

devices:
  component: {chip: mm1519, address: 0x4b}
  front: {chip: lv71081e, address: 0x48}
  main: {chip: mm1630, address: 0x49}
  scart: {chip: max4397, address: 0x4a}

inputs:
  bluray: {to: component.video1, label: Blu-ray}
  console: {to: component.video2, label: Console}
  camera: {to: front.adc.av3, label: Camera}
  tuner: {to: main.v1, label: Tuner}
  vcr: {to: scart.video.vcr, label: VCR}

outputs:
  monitor: {from: main.out1, label: Monitor}
  projector: {from: main.out2, label: Projector}
  tv: {from: scart.tv_video, label: TV}
  recorder: {from: scart.vcr_video, label: Recorder}

links:
  - {from: component.out1, to: main.comp1}
  - {from: component.out2, to: main.comp2}
  - {from: front.sv4, to: main.v2}
  - {from: main.out3, to: scart.video.enc}
