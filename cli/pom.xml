<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.gridless</groupId>
    <artifactId>gridless-parent</artifactId>
    <version>0.2.0</version>
  </parent>
  <artifactId>gridless-cli</artifactId>
  <description>The gridless command.</description>

  <properties>
    <module.name>org.gridless.cli</module.name>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.gridless</groupId>
      <artifactId>gridless-all</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>info.picocli</groupId>
      <artifactId>picocli</artifactId>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-core</artifactId>
    </dependency>
    <dependency>
      <!-- Only the files that a page needs are shipped: 0.8 MB of 13. -->
      <groupId>org.webjars.npm</groupId>
      <artifactId>three</artifactId>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>com.tngtech.archunit</groupId>
      <artifactId>archunit</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <executions>
          <!-- Real parts are solved side by side, and need more memory than the readers may have. -->
          <execution>
            <id>default-test</id>
            <configuration>
              <argLine>${argLine} -Xmx3g</argLine>
              <excludedGroups>fuzz</excludedGroups>
            </configuration>
          </execution>
          <execution>
            <id>fuzz</id>
            <goals>
              <goal>test</goal>
            </goals>
            <configuration>
              <argLine>${argLine} -Xmx1g</argLine>
              <groups>fuzz</groups>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <executions>
          <execution>
            <id>scripts-of-the-page</id>
            <phase>generate-resources</phase>
            <goals>
              <goal>unpack-dependencies</goal>
            </goals>
            <configuration>
              <includeArtifactIds>three</includeArtifactIds>
              <includes>**/three/*/LICENSE,**/build/three.core.min.js,**/build/three.module.min.js,**/controls/OrbitControls.js</includes>
              <outputDirectory>${project.build.outputDirectory}</outputDirectory>
              <overWriteReleases>true</overWriteReleases>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
