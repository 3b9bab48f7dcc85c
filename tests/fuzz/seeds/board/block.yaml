# A board in block style, with a description and a preset of its own.
format: 1
board: Prüfstand 2
speed: 400 kHz

devices:
  rail:             # it comes before its switch
    chip: ina226
    address: 0x41
    via: sw:ch3
    parameters:
      shunt: 100 mΩ
  sw:
    chip: pca9548a
  select:
    chip: adg728
    address: 0x4c

inputs:
  mic:
    to:
      - select.s1
    label: Microphone, front

outputs:
  speaker:
    from: select.d

pins:
  enable:
    pin: C0
    open_drain: true
    active: low
    powers: select
  ready:
    pin: D6
    input: true

sequences:
  start:
    - set:
        - enable=on
    - until: ready=on
      timeout: 250 ms
    - load: quiet.yaml
    - wait: 500 us
    - route: [speaker=mic]

limits:
  rail.bus_voltage:
    min: 3135 mV
