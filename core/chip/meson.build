core_sources += files(
  'explain.c',
  'observe.c',
  'order.c',
  'plan.c',
  'route.c',
  'safety.c',
  'state.c',
)
