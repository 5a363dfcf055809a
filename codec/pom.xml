<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.rangebox</groupId>
    <artifactId>range-box-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>range-box-codec</artifactId>
  <name>range-box codec</name>
  <description>The range-box format and queries for Lucene, and the offline dominance algorithms</description>

  <dependencies>
    <dependency>
      <groupId>org.apache.lucene</groupId>
      <artifactId>lucene-core</artifactId>
    </dependency>
    <dependency>
      <groupId>org.apache.lucene</groupId>
      <artifactId>lucene-test-framework</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.junit.vintage</groupId>
      <artifactId>junit-vintage-engine</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <!--
        The module descriptor joins only the jar, so that the tests and the other modules stay on the class path. The
        toolchain's own tools add it: the jar plugin runs in Maven's JVM, which may be too old to read it.
      -->
      <plugin>
        <groupId>org.codehaus.mojo</groupId>
        <artifactId>exec-maven-plugin</artifactId>
        <version>3.5.1</version>
        <executions>
          <execution>
            <id>compile-module-descriptor</id>
            <phase>package</phase>
            <goals>
              <goal>exec</goal>
            </goals>
            <configuration>
              <executable>javac</executable>
              <classpathScope>compile</classpathScope>
              <addOutputToClasspath>false</addOutputToClasspath>
              <arguments>
                <argument>-Xlint:-incubating</argument>
                <argument>--module-path</argument>
                <classpath/>
                <argument>--patch-module=dev.rangebox=${project.build.outputDirectory}</argument>
                <argument>-d</argument>
                <argument>${project.build.directory}/module</argument>
                <argument>src/main/module/module-info.java</argument>
              </arguments>
            </configuration>
          </execution>
          <execution>
            <id>add-module-descriptor</id>
            <phase>package</phase>
            <goals>
              <goal>exec</goal>
            </goals>
            <configuration>
              <executable>jar</executable>
              <arguments>
                <argument>--update</argument>
                <argument>--file=${project.build.directory}/${project.build.finalName}.jar</argument>
                <argument>--module-version=${project.version}</argument>
                <argument>-C</argument>
                <argument>${project.build.directory}/module</argument>
                <argument>module-info.class</argument>
              </arguments>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <!-- The source and Javadoc jars are made in the verify phase, so that install has them and package stays quick. -->
      <plugin>
        <artifactId>maven-source-plugin</artifactId>
        <version>3.3.1</version>
        <executions>
          <execution>
            <phase>verify</phase>
            <goals>
              <goal>jar-no-fork</goal>
            </goals>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-javadoc-plugin</artifactId>
        <version>3.11.3</version>
        <configuration>
          <sourceFileIncludes>
            <sourceFileInclude>dev/rangebox/aggregate/*.java</sourceFileInclude>
            <sourceFileInclude>dev/rangebox/batch/*.java</sourceFileInclude>
            <sourceFileInclude>dev/rangebox/format/*.java</sourceFileInclude>
            <sourceFileInclude>dev/rangebox/search/*.java</sourceFileInclude>
          </sourceFileIncludes>
          <additionalOptions>--add-modules=jdk.incubator.vector</additionalOptions>
          <doclint>all,-missing</doclint>
          <detectOfflineLinks>false</detectOfflineLinks>
          <quiet>true</quiet>
        </configuration>
        <executions>
          <execution>
            <phase>verify</phase>
            <goals>
              <goal>jar</goal>
            </goals>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
