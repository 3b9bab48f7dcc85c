<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/muxbench/Muxbench">
    <file>bars/bars.css</file>
    <file>common/device.css</file>
    <file>dialogs/dialog.ui</file>
    <file>dialogs/dialogs.css</file>
    <file>log/log-tools.ui</file>
    <file>log/log.css</file>
    <file>main-menu.ui</file>
    <file>pins/pins.css</file>
    <file>sidebar/sidebar.css</file>
    <file>status/readings.css</file>
    <file>window.css</file>
    <file>window.ui</file>
  </gresource>
  <gresource prefix="/org/muxbench/Muxbench/icons/scalable/apps">
    <file>org.muxbench.Muxbench.svg</file>
    <file>org.muxbench.Muxbench-symbolic.svg</file>
  </gresource>
  <gresource prefix="/org/muxbench/Muxbench/icons/scalable/actions">
    <file>save-preset-symbolic.svg</file>
    <file>scan-symbolic.svg</file>
    <file>thumbtack-symbolic.svg</file>
    <file>waveform-symbolic.svg</file>
  </gresource>
</gresources>
