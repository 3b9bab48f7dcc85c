ui_sources += files('pin-panel.c', 'pin-row.c', 'release-question.c', 'sim-pin-panel.c')
