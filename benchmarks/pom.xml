<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.rangebox</groupId>
    <artifactId>range-box-parent</artifactId>
    <version>0.2.0</version>
  </parent>

  <artifactId>range-box-benchmarks</artifactId>
  <name>range-box benchmarks</name>
  <description>Measures range-box beside its peers; run it with ./benchmark</description>

  <properties>
    <maven.install.skip>true</maven.install.skip>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.rangebox</groupId>
      <artifactId>range-box-codec</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.rangebox</groupId>
      <artifactId>range-box-integ-tests</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>ch.ethz.globis.phtree</groupId>
      <artifactId>phtree</artifactId>
      <version>2.8.1</version>
    </dependency>
    <dependency>
      <groupId>com.github.mbuzdalov</groupId>
      <artifactId>non-dominated-sorting-implementations</artifactId>
      <version>0.2.1</version>
    </dependency>
    <dependency>
      <groupId>org.locationtech.jts</groupId>
      <artifactId>jts-core</artifactId>
      <version>1.20.0</version>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <!-- The tests time nothing, and are too short to gain from the optimizing compiler. -->
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <configuration>
          <argLine>${tests.jvm.args} -XX:TieredStopAtLevel=1 -XX:+UseSerialGC</argLine>
          <redirectTestOutputToFile>true</redirectTestOutputToFile>
        </configuration>
      </plugin>
      <!-- ./benchmark starts a plain JVM on target/lib and the modules' class folders. -->
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <version>3.8.1</version>
        <executions>
          <execution>
            <phase>generate-resources</phase>
            <goals>
              <goal>copy-dependencies</goal>
            </goals>
            <configuration>
              <includeScope>runtime</includeScope>
              <excludeGroupIds>dev.rangebox</excludeGroupIds>
              <stripVersion>true</stripVersion>
              <outputDirectory>${project.build.directory}/lib</outputDirectory>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
