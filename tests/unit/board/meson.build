area_tests = {
  'board-edit': [],
}
