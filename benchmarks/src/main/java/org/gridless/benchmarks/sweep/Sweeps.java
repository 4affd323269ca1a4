package org.gridless.benchmarks.sweep;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.gridless.benchmarks.Peers;

/** Times {@code ./gridless sweep} over the frequency of one integral, start-up included. Needs taskset and GNU time. */
public final class Sweeps implements Closeable {
    private final Path folder = Files.createTempDirectory("gridless-sweep");
    private int tables;

    /** What one command took, and the table that it wrote. */
    public record Cost(double seconds, double megabytes, Path table) {}

    /** Writes the problem, and has the launcher build itself. */
    public Sweeps() throws IOException, InterruptedException {
        Files.writeString(folder.resolve("p.yaml"), """
 problem: oscillatory-integral
 parameters: {omega: 100}
 domain: {interval: [-1, 1]}
 phase: omega*(x - 0.3)^2
 tolerance: 1e-13
 """);
        Peers.run("./gridless", "--version");
    }

    /** Runs a sweep on the cores that taskset is given, with flags for the JVM and for the command. */
    public Cost run(String cores, int rows, String javaFlags, String... flags)
            throws IOException, InterruptedException {
        Path table = folder.resolve(tables++ + ".csv");
        Path times = folder.resolve("times");
        List<String> command = new ArrayList<>(List.of("env", "GRIDLESS_JAVA_OPTS=" + javaFlags));
        command.addAll(List.of("time", "-f", "%e %M", "-o", times.toString(), "taskset", "-c", cores));
        command.addAll(List.of("./gridless", "sweep", folder.resolve("p.yaml").toString()));
        command.addAll(List.of("--over", "omega=1e2:1e4:" + rows + ":log", "--out", table.toString()));
        command.addAll(List.of(flags));
        if (Peers.run(command.toArray(String[]::new)).isEmpty()) {
            throw new IOException("the sweep failed, or GNU time or taskset is missing");
        }
        String[] words = Files.readString(times).strip().split(" ", -1);
        return new Cost(Double.parseDouble(words[0]), Double.parseDouble(words[1]) / 1024, table);
    }

    @Override
    public void close() throws IOException {
        try (Stream<Path> files = Files.walk(folder)) {
            files.sorted(Comparator.reverseOrder())
                    .forEach(file -> file.toFile().delete());
        }
    }
}
