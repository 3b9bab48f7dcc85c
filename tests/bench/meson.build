executable('time-bus', 'time-bus.c', dependencies: transport_dep)
