datadir = get_option('datadir')

install_subdir('boards', install_dir: shipped_dir)
install_subdir('chips', install_dir: shipped_dir)
install_subdir('presets', install_dir: shipped_dir)
install_data('sim-board.yaml', install_dir: shipped_dir)
install_data('board.schema.json', 'chip.schema.json', install_dir: datadir / 'muxbench')

if get_option('gui')
  install_data(app_id + '.desktop', install_dir: datadir / 'applications')
  install_data(app_id + '.metainfo.xml', install_dir: datadir / 'metainfo')
  install_data('icons' / app_id + '.svg', install_dir: datadir / 'icons/hicolor/scalable/apps')
  install_data('icons' / app_id + '-symbolic.svg',
    install_dir: datadir / 'icons/hicolor/symbolic/apps')
endif
