package org.gridless.benchmarks.sweep;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;
import org.gridless.benchmarks.Peers;

/**
 * Times {@code ./gridless sweep}, start-up included; needs taskset and GNU time. Arguments name the parts to run:
 * {@code peer} (the default), {@code million} and {@code spark}. The peer takes every 50th frequency, or with
 * {@code all} each one.
 */
public final class Comparison {
    private static final String CLUSTER = "local-cluster[2,1,1024]";

    private final Path folder;
    private String options = Objects.requireNonNullElse(System.getenv("GRIDLESS_JAVA_OPTS"), "");
    private int tables;

    private record Cost(double seconds, double megabytes, Path table) {}

    private Comparison(Path folder) {
        this.folder = folder;
    }

    public static void main(String[] args) throws IOException, InterruptedException {
        List<String> parts = args.length == 0 ? List.of("peer") : List.of(args);
        Path folder = Files.createTempDirectory("gridless-sweep");
        try {
            Files.writeString(folder.resolve("p.yaml"), """
                    problem: oscillatory-integral
                    parameters: {omega: 100}
                    domain: {interval: [-1, 1]}
                    phase: omega*(x - 0.3)^2
                    tolerance: 1e-10
                    """);

            Peers.run("./gridless", "--version");
            new Comparison(folder).run(parts);
        } finally {
            try (Stream<Path> files = Files.walk(folder)) {
                files.sorted(Comparator.reverseOrder())
                        .forEach(file -> file.toFile().delete());
            }
        }
    }

    private void run(List<String> parts) throws IOException, InterruptedException {
        Cost two = sweep("0,1", 10_000);
        if (parts.contains("peer")) {
            sweep("0", 10_000);
            int stride = parts.contains("all") ? 1 : 50;
            List<List<String>> peer = Peers.run(
                    "python3",
                    Peers.driver("scipy_sweep.py").toString(),
                    two.table().toString(),
                    "" + stride);
            if (peer.isEmpty()) {
                System.out.println("SciPy quad: not run");
            } else {
                double[] found =
                        peer.get(0).stream().mapToDouble(Double::parseDouble).toArray();
                System.out.printf(
                        Locale.ROOT,
                        "SciPy quad, 1 in %d, scaled: %.1f s, %.1f times as long; errors %.1e (quad), %.1e%n",
                        stride,
                        found[0] * stride,
                        found[0] * stride / two.seconds(),
                        found[1],
                        found[2]);
            }
            sweep("0,1", 100_000);
            sweep("0", 100_000);
        }
        if (parts.contains("million")) {
            sweep("0,1", 1_000_000);
        }
        if (parts.contains("spark")) {
            // One run a task: the difference between the two is the cost of the further tasks.
            options += " -Dspark.gridless.maxBatch=1";
            double few = sweep("0,1", 10, "--spark", CLUSTER).seconds();
            double many = sweep("0,1", 510, "--spark", CLUSTER).seconds();
            System.out.printf(Locale.ROOT, "Spark: %.0f ms a task%n", 1e3 * (many - few) / 500);
        }
    }

    private Cost sweep(String cores, int rows, String... flags) throws IOException, InterruptedException {
        Path table = folder.resolve(tables++ + ".csv");
        Path times = folder.resolve("times");
        Stream<String> command = Stream.of(
                "env",
                "GRIDLESS_JAVA_OPTS=" + options,
                "time",
                "-f",
                "%e %M",
                "-o",
                times.toString(),
                "taskset",
                "-c",
                cores,
                "./gridless",
                "sweep",
                folder.resolve("p.yaml").toString(),
                "--over",
                "omega=1e2:1e4:" + rows + ":log",
                "--out",
                table.toString());
        if (Peers.run(Stream.concat(command, Stream.of(flags)).toArray(String[]::new))
                .isEmpty()) {
            throw new IOException("the sweep failed, or GNU time or taskset is missing");
        }
        String[] words = Files.readString(times).strip().split(" ", -1);
        Cost cost = new Cost(Double.parseDouble(words[0]), Double.parseDouble(words[1]) / 1024, table);
        System.out.printf(
                Locale.ROOT,
                "%8d rows on cores %-4s %6.2f s %5.0f MB %s%n",
                rows,
                cores,
                cost.seconds(),
                cost.megabytes(),
                String.join(" ", flags));
        return cost;
    }
}
