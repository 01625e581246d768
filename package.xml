<?xml version="1.0" encoding="UTF-8" standalone="no" ?>
<package format="1" xmlns="https://wiki.freecad.org/Package_Metadata">
  <name>Semantic Features</name>
  <description>Keeps the meaning of features: tells you when a through hole turns blind, a pocket cuts nothing or a part falls in two, and which feature did it.</description>
  <version>0.1.0</version>
  <maintainer email="">The Semantic Features maintainers</maintainer>
  <license file="LICENSE">LGPL-2.1-or-later</license>
  <icon>icons/workbench.svg</icon>
  <freecadmin>0.20.2</freecadmin>
  <content>
    <workbench>
      <classname>SemanticFeaturesWorkbench</classname>
      <subdirectory>./</subdirectory>
      <depend type="python">networkx</depend>
      <tag>check</tag>
      <tag>validation</tag>
    </workbench>
  </content>
</package>
