<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/muxbench/Muxbench">
    <file>bars/log-tools.ui</file>
    <file>chip-page.ui</file>
    <file>dialogs/sheet.ui</file>
    <file>log/log-detail.ui</file>
    <file>log/log-filters.ui</file>
    <file>log/log-view.ui</file>
    <file>log/log.css</file>
    <file>main-menu.ui</file>
    <file>status/board-panel.ui</file>
    <file>status/placer.ui</file>
    <file>status/status-panel.ui</file>
    <file>window.css</file>
    <file>window.ui</file>
  </gresource>
  <gresource prefix="/org/muxbench/Muxbench/icons/scalable/apps">
    <file>org.muxbench.Muxbench.svg</file>
    <file>org.muxbench.Muxbench-symbolic.svg</file>
  </gresource>
</gresources>
