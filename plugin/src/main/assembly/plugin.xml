<?xml version="1.0" encoding="UTF-8"?>
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0">
  <id>plugin</id>
  <formats>
    <format>zip</format>
  </formats>
  <includeBaseDirectory>false</includeBaseDirectory>
  <files>
    <file>
      <source>src/main/plugin-metadata/plugin-descriptor.properties</source>
      <filtered>true</filtered>
    </file>
    <file>
      <source>src/main/plugin-metadata/entitlement-policy.yaml</source>
    </file>
  </files>
  <!-- The node supplies Lucene and Elasticsearch: only this project's jars go in. -->
  <dependencySets>
    <dependencySet>
      <includes>
        <include>dev.rangebox:*</include>
      </includes>
    </dependencySet>
  </dependencySets>
</assembly>
