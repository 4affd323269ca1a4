<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.gridless</groupId>
    <artifactId>gridless-parent</artifactId>
    <version>0.2.0</version>
  </parent>
  <artifactId>gridless-integration-tests</artifactId>
  <description>Uses the built artifacts from outside the checkout, as the tutorials do. Not shipped.</description>

  <properties>
    <module.name>org.gridless.outside</module.name>
    <!-- The tests share one Maven repository and one cache. -->
    <parallelTestClasses>false</parallelTestClasses>
    <maven.install.skip>true</maven.install.skip>
    <maven.deploy.skip>true</maven.deploy.skip>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.gridless</groupId>
      <artifactId>gridless-distribution</artifactId>
      <version>${project.version}</version>
      <type>pom</type>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.gridless</groupId>
      <artifactId>gridless-plugins-examples</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.gridless</groupId>
      <artifactId>gridless-testkit</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.gridless</groupId>
      <artifactId>gridless-javadoc</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <executions>
          <!-- The tests need the jars. -->
          <execution>
            <id>default-test</id>
            <phase>integration-test</phase>
            <configuration>
              <systemPropertyVariables>
                <gridless.version>${project.version}</gridless.version>
                <gridless.build>${project.build.directory}</gridless.build>
                <gridless.repository>${settings.localRepository}</gridless.repository>
                <maven.home>${maven.home}</maven.home>
              </systemPropertyVariables>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
