<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-cordage-patch">
    <comment>Cordage patch</comment>
    <sub-class-of type="application/json"/>
    <!-- The name alone leaves a file JSON. Only its contents make it a patch. -->
    <glob pattern="*.json" weight="40"/>
    <magic priority="85">
      <match type="string" offset="0:64" value="&quot;format&quot;: &quot;cordage-patch&quot;"/>
      <match type="string" offset="0:64" value="&quot;format&quot;:&quot;cordage-patch&quot;"/>
    </magic>
  </mime-type>
  <mime-type type="text/x-puredata">
    <comment>Pure Data patch</comment>
    <sub-class-of type="text/plain"/>
    <glob pattern="*.pd"/>
    <magic priority="50">
      <match type="string" offset="0" value="#N canvas "/>
    </magic>
  </mime-type>
</mime-info>
