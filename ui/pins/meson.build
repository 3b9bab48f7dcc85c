ui_sources += files('let-go.c', 'pin-panel.c', 'pin-row.c', 'sim-pin-panel.c')
