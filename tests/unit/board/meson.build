area_tests = {
  'board-edit': [],
  'board-layout': [],
}
