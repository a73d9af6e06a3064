<?xml version="1.0" encoding="UTF-8"?>
<!-- What Classify.java needs beside subsumer.jar. The jar is built against the OWL API 4.5, and this tries it with 5.1. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>subsumer</groupId>
  <artifactId>example</artifactId>
  <version>0</version>
  <dependencies>
    <dependency>
      <groupId>net.sourceforge.owlapi</groupId>
      <artifactId>owlapi-distribution</artifactId>
      <version>5.1.9</version>
    </dependency>
  </dependencies>
</project>
