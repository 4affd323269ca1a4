package org.gridless.spark.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Runs the packaged jar. The executors are processes of their own, on loopback, that start with Spark's jars alone. The cluster is set to Kryo. */
@Timeout(300)
class SparkClusterTest {
    private static final Path BUILD = Path.of(System.getProperty("gridless.build"));

    @TempDir
    Path folder;

    private final List<Process> started = new ArrayList<>();

    private Process sweep(String table, String... flags) throws IOException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-Dspark.serializer=org.apache.spark.serializer.KryoSerializer",
                "-cp",
                BUILD + "/spark/jars/*:" + BUILD + "/spark/gridless-spark.jar",
                "org.gridless.cli.Main",
                "sweep",
                "p.yaml",
                "--plugins",
                BUILD + "/test-classes",
                "--over",
                "pad=1:300:300",
                "--over",
                "data=d.csv,bad.csv",
                "--out",
                table));
        command.addAll(List.of(flags));
        ProcessBuilder builder = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve(table + ".log").toFile());
        builder.environment()
                .putAll(Map.of(
                        "SPARK_HOME",
                        BUILD + "/spark",
                        "SPARK_SCALA_VERSION",
                        "2.13",
                        "SPARK_LOCAL_IP",
                        "127.0.0.1",
                        "SPARK_LOCAL_HOSTNAME",
                        "127.0.0.1"));
        Process process = builder.start();
        started.add(process);
        return process;
    }

    @AfterEach
    void stop() {
        for (Process process : started) {
            process.descendants().forEach(ProcessHandle::destroyForcibly);
            process.destroyForcibly();
        }
    }

    @Test
    void theTableEqualsTheLocalOneThoughAnExecutorIsKilled() throws IOException, InterruptedException {
        Files.writeString(folder.resolve("p.yaml"), "problem: padded-count\ndefine: {f: {solve: inner/fit.yaml}}\n");
        Path inner = Files.createDirectory(folder.resolve("inner"));
        Files.writeString(
                inner.resolve("fit.yaml"),
                "problem: linear-ode\ndefine: {k: {data: ../d.csv}}\ndomain: {interval: [0, 1]}\ncoefficients: [k, 1]\ninitial: [1]\n");
        Files.writeString(folder.resolve("d.csv"), "0,1\n1,2\n2,4\n");
        Files.writeString(folder.resolve("bad.csv"), "x,u\n0,1\n1,two\n2,4\n");
        assertThat(sweep("local.csv").waitFor()).isEqualTo(3);
        Path table = folder.resolve("spark.csv");

        Process driver = sweep("spark.csv", "--spark", "local-cluster[2,1,1024]");
        while (driver.isAlive() && table.toFile().length() < 500) {
            Thread.sleep(10);
        }
        Files.delete(folder.resolve("d.csv"));
        Files.delete(inner.resolve("fit.yaml"));
        List<ProcessHandle> executors = driver.children().toList();
        assertThat(executors)
                .as(Files.readString(folder.resolve("spark.csv.log")))
                .hasSize(2);
        assertThat(executors.get(0).destroyForcibly()).isTrue();
        assertThat(Files.readAllLines(table)).hasSizeLessThan(601);

        assertThat(driver.waitFor()).isEqualTo(3);
        assertThat(table).hasSameTextualContentAs(folder.resolve("local.csv"));
        assertThat(table)
                .content()
                .hasLineCount(601)
                .contains("\n300,d.csv,ok,303.0,", "\n10,d.csv,not-solved,", "bad.csv, line 3");
    }
}
