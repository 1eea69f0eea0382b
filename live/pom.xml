<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.rdbkit</groupId>
    <artifactId>rdbkit-parent</artifactId>
    <version>1.1.0</version>
  </parent>

  <artifactId>live</artifactId>
  <description>Loads and reads a running server or cluster.</description>

  <properties>
    <!-- These test classes already run side by side in one JVM. -->
    <forkCount>1</forkCount>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.rdbkit</groupId>
      <artifactId>inspector</artifactId>
    </dependency>
    <dependency>
      <groupId>redis.clients</groupId>
      <artifactId>jedis</artifactId>
    </dependency>
    <dependency>
      <groupId>io.rdbkit</groupId>
      <artifactId>fixtures</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
