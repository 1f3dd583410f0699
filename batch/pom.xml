<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.chronomatch</groupId>
    <artifactId>chronomatch-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>chronomatch-batch</artifactId>
  <description>Runs rules over files and pipes. Internal to the command line.</description>

  <dependencies>
    <dependency>
      <groupId>org.chronomatch</groupId>
      <artifactId>chronomatch-runtime</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.chronomatch</groupId>
      <artifactId>chronomatch-io</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.chronomatch</groupId>
      <artifactId>chronomatch-frontend</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
