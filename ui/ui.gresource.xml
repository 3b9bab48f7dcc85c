<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/muxbench/Muxbench">
    <file>log/log.css</file>
  </gresource>
</gresources>
