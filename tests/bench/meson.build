executable('time-bus', 'time-bus.c', dependencies: transport_dep)
if get_option('gui')
  executable('time-log', 'time-log.c', dependencies: [ui_dep, log_feed_dep])
endif
