# Frozen: every later version must read this file as format 1 did. It has every key.
format: 1
id: xy100
name: XY100A
maker: Société Exemple
summary: An imaginary switch, ±5 V
doubt: Nobody has seen one.
address: [0x10, 0x7c]
speed: 400 kHz
write: burst
readable: true
sources_first: true
register_noun: register

registers:
  0x00: {power_on: 0x83, label: Routes}
  0x01: 0x06
  0x10: {power_on: unknown, optional: true}
  0x11: {optional: true}

tables:
  source: {cam: 0, dvd: 1, mute: 2-3}

matrix:
  video:
    label: Picture
    kind: composite
    inputs:
      cam: {label: Caméra, pins: [1, 2], help: At the front., kind: yc, group: Sockets}
      dvd: {certainty: inferred}
      main: {from: main, kind: internal}
      mute:

fields:
  main:
    label: Main out
    pins: 20, 21
    help: To the screen.
    route: video
    register: 0x00
    bits: 1:0
    values: source
    blocked_by:
      - {when: standby=on, why: it is in standby}
      - {when: volume=-6db, fix: volume=0db, forces: dvd}
  record:
    route: video
    register: 0x00
    bits: 3:2
    values: [mute, prohibited, main]
    prohibited: it shorts two inputs
  standby: {register: 0x00, bits: 7, group: Power, values: [off, on]}
  volume:
    register: 0x01
    bits: 3:0
    range: {from: -6, step: 1.5, unit: dB, codes: 2-8}
    values: {mute: {code: [0, 1], label: Silent}}
  shape:
    parts:
      - {register: 0x11, bits: 0}
      - {register: 0x01, bits: 7}
    values: [4x3, 16x9, zoom]
    doubt: The table is smudged.
  trim: {register: 0x10, bits: 1:0, certainty: unknown}
  led: {register: 0x11, bits: 4, power_on: on}

prohibited:
  - {when: [main=cam, record=main], why: the camera cannot drive both}

quiet_changes:
  - {field: main, when: [led=on], through: standby=on, wait: 2.5 ms}

status:
  register: 0x20
  bytes: 2
  doubt: The second byte is a guess.
  fields:
    hot: {byte: 0, bits: 7, values: [ok, hot], alarm: hot}
    aspect:
      byte: 1
      bits: 1:0
      values: {4x3: 1, 16x9: 2}
      normal: 16x9
      follows: main
      signal: aspect
      valid_when: main!=mute
      invalid_why: nothing is selected
    lock: {width: 2}
    plug: {width: 1}
