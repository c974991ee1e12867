<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.lidc</groupId>
    <artifactId>lidc-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>lidc-backend-verilog</artifactId>

  <dependencies>
    <dependency>
      <groupId>dev.lidc</groupId>
      <artifactId>lidc-ir</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.lidc</groupId>
      <artifactId>lidc-sim</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
