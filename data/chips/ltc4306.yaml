format: 2
id: ltc4306
maker: Analog Devices
kind: bus switch
summary: Buffered I²C switch that joins any of 4 channels, and reports faults
address: [0x44, 0x40-0x5a]
speed: 400 kHz
bus_voltage: {max: 5.5 V, translates: true}
write: register
number_mask: 0x03
readable: true
channels: bus

registers:
  0x00: {label: Faults}
  0x01: {power_on: 0x30, label: Accelerators and GPIO}
  0x02: {power_on: 0x04, label: Configuration}
  0x03: {power_on: 0x00, label: Channels}

matrix:
  channels:
    kind: digital
    inputs:
      ch$n: {repeat: 1-4, label: Ch $n, group: Channel, help: SDA$n and SCL$n.}

fields:
  bus:
    label: Upstream bus
    help: A channel that is low is not joined, unless join_low is on. The status then says refused.
    route: channels
    any_of:
      ch$n: {repeat: 1-4, register: 0x03, bits: $(8 - n)}
    break_first: false # one byte moves all channels
  upstream_accelerator: {label: Upstream accelerator, group: Bus, register: 0x01, bits: 7}
  downstream_accelerator: {label: Downstream accelerator, group: Bus, register: 0x01, bits: 6}
  join_low: {label: Join a low channel, group: Bus, register: 0x02, bits: 5}
  mass_write:
    label: Mass write
    group: Bus
    help: The chip also takes writes to 0x5d, as every LTC4306 on the bus does.
    register: 0x02
    bits: 2
  timeout:
    label: Stuck-low timeout
    group: Bus
    register: 0x02
    bits: 1:0
    values: [off, 30 ms, 15 ms, 7.5 ms]
  gpio$(n)_direction:
    repeat: 1-2
    label: GPIO$n direction
    group: GPIO$n
    register: 0x02
    bits: $(8 - n)
    values: [output, input]
  gpio$(n)_drive:
    repeat: 1-2
    label: GPIO$n drive
    group: GPIO$n
    register: 0x02
    bits: $(5 - n)
    values: [open_drain, push_pull]
  gpio$n:
    repeat: 1-2
    label: GPIO$n level
    group: GPIO$n
    register: 0x01
    bits: $(6 - n)
    values: [low, high]

actions:
  clear_faults:
    label: Clear faults
    write: {register: 0x00}
    clears: [connection, timeout_latched]

status:
  fields:
    joined: {label: A channel is joined, register: 0x00, bits: 7, mirrors: bus}
    connection:
      label: Connection
      help: Refused means that a channel was low when it was to be joined.
      register: 0x00
      bits: 2
      values: [refused, OK]
      alarm: refused
      latched: true
    timeout_latched:
      label: Was stuck low
      register: 0x00
      bits: 1
      values: [OK, stuck]
      alarm: stuck
      latched: true
    timeout_now: {label: Stuck low now, register: 0x00, bits: 0, values: [OK, stuck], alarm: stuck}
    alert$n:
      repeat: 1-4
      label: Alert $n
      group: Alerts
      register: 0x00
      bits: $(7 - n)
      values: [active, idle]
      alarm: active
    ch$(n)_level:
      repeat: 1-4
      label: Channel $n
      group: Channels
      register: 0x03
      bits: $(4 - n)
      values: [low, high]
      normal: high
      valid_when: bus-=ch$n
      invalid_why: the channel is joined
    gpio$(n)_pin:
      repeat: 1-2
      label: GPIO$n pin
      group: GPIO
      register: 0x01
      bits: $(2 - n)
      values: [low, high]
      mirrors: gpio$n

examples:
  - {set: [bus=ch1], writes: [w2@0x44 0x03 0x80]}
  - {set: ["bus=ch2,ch4"], writes: [w2@0x44 0x03 0x50]}
  - {action: clear_faults, writes: [w2@0x44 0x00 0x00]}
