<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.gridless</groupId>
    <artifactId>gridless-parent</artifactId>
    <version>0.2.0</version>
  </parent>
  <artifactId>gridless-solver-flow</artifactId>
  <description>Steady incompressible flow, on the public API alone.</description>

  <properties>
    <module.name>org.gridless.flow</module.name>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.gridless</groupId>
      <artifactId>gridless-spi</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.gridless</groupId>
      <artifactId>gridless-runtime</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.gridless</groupId>
      <artifactId>gridless-solver-meshless</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
