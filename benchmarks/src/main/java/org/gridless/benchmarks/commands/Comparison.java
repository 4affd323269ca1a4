package org.gridless.benchmarks.commands;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.gridless.benchmarks.Row;

/** Times each example as a whole command: the launcher, a cold JVM, the solve and the report. */
public final class Comparison {
    private static final int RUNS = 2;

    private Comparison() {}

    /** Prints a row for each example. */
    public static void main(String[] args) throws IOException, InterruptedException {
        // The launcher builds on its first run.
        seconds("--version");
        Row.of("`gridless list`, cold: the start alone", seconds("list")).print();
        List<Path> examples;
        try (Stream<Path> files = Files.list(Path.of("examples"))) {
            examples = files.filter(file -> file.toString().endsWith(".yaml"))
                    .sorted()
                    .toList();
        }
        for (Path example : examples) {
            Row.of("`gridless solve " + example + "`, cold", seconds("solve", example.toString()))
                    .print();
        }
    }

    private static double seconds(String... arguments) throws IOException, InterruptedException {
        ProcessBuilder command = new ProcessBuilder(Stream.concat(Stream.of("./gridless"), Stream.of(arguments))
                        .toList())
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .redirectError(ProcessBuilder.Redirect.DISCARD);
        double best = Double.POSITIVE_INFINITY;
        for (int run = 0; run < RUNS; run++) {
            long start = System.nanoTime();
            if (command.start().waitFor() != 0) {
                throw new IOException(String.join(" ", command.command()) + " failed");
            }
            best = Math.min(best, (System.nanoTime() - start) * 1e-9);
        }
        return best;
    }
}
