ui_sources += files('hex-map.c', 'plain-page.c')
