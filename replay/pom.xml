<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.rdbkit</groupId>
    <artifactId>rdbkit-parent</artifactId>
    <version>1.1.0</version>
  </parent>

  <artifactId>replay</artifactId>
  <description>Applies an append-only log's commands to a snapshot, with no server.</description>

  <dependencies>
    <dependency>
      <groupId>io.rdbkit</groupId>
      <artifactId>converter</artifactId>
    </dependency>
    <!-- XXH3, by which Redis knows a string's digest and a stream's repeated message. -->
    <dependency>
      <groupId>com.dynatrace.hash4j</groupId>
      <artifactId>hash4j</artifactId>
      <version>0.31.0</version>
    </dependency>
    <!-- MurmurHash2, which picks a HyperLogLog's register. Commons Compress brings the same version. -->
    <dependency>
      <groupId>commons-codec</groupId>
      <artifactId>commons-codec</artifactId>
      <version>1.19.0</version>
    </dependency>
    <dependency>
      <groupId>io.rdbkit</groupId>
      <artifactId>inspector</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>io.rdbkit</groupId>
      <artifactId>fixtures</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
