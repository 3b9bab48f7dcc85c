routing_dep = declare_dependency(sources: files('routing.c'), dependencies: fake_dep)
area_tests = {
  'route-search': [routing_dep],
  'route-search-random': [routing_dep, declare_dependency(sources: files('random-board.c'))],
}
