datadir = get_option('datadir')

# udev reads this folder under /usr and /usr/local. Under another prefix, copy the rule to /etc.
install_data('60-muxbench.rules', install_dir: 'lib/udev/rules.d')

# muxctl's page takes its commands from muxctl itself, so that the two cannot drift apart.
if meson.can_run_host_binaries()
  custom_target('muxctl.1', input: 'man/muxctl.1.in', output: 'muxctl.1', capture: true,
    command: [import('python').find_installation(), files('man/add_commands.py'), muxctl, '@INPUT@'],
    install: true, install_dir: get_option('mandir') / 'man1')
endif

completions = datadir / 'bash-completion/completions'
install_data('completion.bash', rename: 'muxctl', install_dir: completions)

if get_option('gui')
  install_man('man/muxbench.1')
  install_data('completion.bash', rename: 'muxbench', install_dir: completions)
endif

install_subdir('../docs', install_dir: datadir / 'doc/muxbench', exclude_files: ['screenshots.py'])
install_data('../README.md', install_dir: datadir / 'doc/muxbench')
