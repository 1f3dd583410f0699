<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.chronomatch</groupId>
    <artifactId>chronomatch-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>chronomatch-runtime</artifactId>
  <description>Runs several rules over one stream whose edges may come late.</description>

  <dependencies>
    <dependency>
      <groupId>org.chronomatch</groupId>
      <artifactId>chronomatch-language</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>

  <profiles>
    <profile>
      <id>tests</id>
      <activation>
        <property>
          <name>!maven.test.skip</name>
        </property>
      </activation>
      <dependencies>
        <dependency>
          <groupId>org.chronomatch</groupId>
          <artifactId>chronomatch-core</artifactId>
          <version>${project.version}</version>
          <type>test-jar</type>
          <scope>test</scope>
        </dependency>
      </dependencies>
    </profile>
  </profiles>
</project>
