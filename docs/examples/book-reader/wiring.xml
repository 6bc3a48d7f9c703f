<?xml version="1.0" encoding="UTF-8"?>
<components>
  <component>
    <name>db</name>
    <className>MemoryDb</className>
    <constructor>
      <arg>
        <collection><value key="Moby-Dick">Call me Ishmael.</value></collection>
      </arg>
    </constructor>
    <shared>true</shared>
  </component>
  <component>
    <name>bookReader</name>
    <className>BookReader</className>
    <constructor>
      <arg><componentRef>db</componentRef></arg>
    </constructor>
    <properties>
      <property><key>voice</key><value>calm</value></property>
    </properties>
  </component>
</components>
