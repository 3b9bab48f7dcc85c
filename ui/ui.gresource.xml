<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/muxbench/Muxbench">
    <file>bars/bars.css</file>
    <file>bars/log-tools.ui</file>
    <file>bytes/bytes.css</file>
    <file>chip-page.ui</file>
    <file>common/choice.css</file>
    <file>dialogs/dialogs.css</file>
    <file>dialogs/sheet.ui</file>
    <file>log/log-detail.ui</file>
    <file>log/log-filters.ui</file>
    <file>log/log-view.ui</file>
    <file>log/log.css</file>
    <file>main-menu.ui</file>
    <file>matrix/matrix.css</file>
    <file>settings/settings.css</file>
    <file>sidebar/sidebar.css</file>
    <file>status/board-panel.ui</file>
    <file>status/placer.ui</file>
    <file>status/status-panel.ui</file>
    <file>status/status.css</file>
    <file>window.css</file>
    <file>window.ui</file>
  </gresource>
  <gresource prefix="/org/muxbench/Muxbench/icons/scalable/apps">
    <file>org.muxbench.Muxbench.svg</file>
    <file>org.muxbench.Muxbench-symbolic.svg</file>
  </gresource>
</gresources>
