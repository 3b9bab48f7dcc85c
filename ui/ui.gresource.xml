<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/muxbench/Muxbench">
    <file>log/log-detail.ui</file>
    <file>log/log-filters.ui</file>
    <file>log/log-view.ui</file>
    <file>log/log.css</file>
  </gresource>
</gresources>
