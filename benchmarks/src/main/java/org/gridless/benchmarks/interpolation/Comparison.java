package org.gridless.benchmarks.interpolation;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.gridless.api.data.Samples;
import org.gridless.api.domain.Domain;
import org.gridless.api.field.Field;
import org.gridless.api.field.Points;
import org.gridless.api.interpolation.Interpolation;
import org.gridless.benchmarks.Peers;
import org.gridless.benchmarks.Timings;
import org.gridless.numerics.dense.Vectors;
import org.gridless.numerics.geometry.Lattices;
import org.gridless.numerics.geometry.Shape;
import org.gridless.numerics.report.FieldReport;
import org.gridless.runtime.Gridless;

/** Prints the table of interpolation: the time to fit Franke's function and evaluate it 90 000 times, and the error. */
public final class Comparison {
    private static final int GLOBAL_LIMIT = 10_000;
    private static final Shape SQUARE = Shape.of(Domain.box(0, 1, 0, 1));
    private static final Field FRANKE = Field.of((x, y) -> franke(9 * x, 9 * y));
    private static final Points GRID = Lattices.grid(SQUARE.bounds(), List.of(300, 300), point -> true, "");

    private Comparison() {}

    private record Measurement(double seconds, double error) {
        String show() {
            return String.format(Locale.ROOT, "%s (%.1e)", Timings.show(seconds), error);
        }
    }

    /** Takes the numbers of points, by default 1e4, 1e5 and 1e6; and {@code alone} to leave out the peer. */
    public static void main(String[] args) throws InterruptedException {
        int[] given = Stream.of(args)
                .filter(arg -> !arg.equals("alone"))
                .mapToInt(arg -> (int) Double.parseDouble(arg))
                .toArray();
        Gridless gridless = Gridless.discover();
        measure(gridless, 20_000);
        System.out.println(
                Timings.machine() + ", at most " + (Runtime.getRuntime().maxMemory() >> 20) + " MB\n");
        System.out.println("| points | Gridless | SciPy | SciPy's setting |\n|---|---|---|---|");
        for (int count : given.length == 0 ? new int[] {10_000, 100_000, 1_000_000} : given) {
            Measurement ours = measure(gridless, count);
            String neighbors = count <= GLOBAL_LIMIT ? "0" : "50";
            List<List<String>> lines = List.of(args).contains("alone")
                    ? List.of()
                    : Peers.run(
                            "python3",
                            Peers.driver("scipy_interpolation.py").toString(),
                            String.valueOf(count),
                            neighbors);
            String peer = lines.stream()
                    .map(words ->
                            new Measurement(Double.parseDouble(words.get(0)), Double.parseDouble(words.get(1))).show())
                    .findFirst()
                    .orElse("not run");
            System.out.printf(
                    "| %d | %s | %s | %s |%n",
                    count, ours.show(), peer, count <= GLOBAL_LIMIT ? "global" : "neighbors=50");
        }
    }

    /** The median of three runs. */
    private static Measurement measure(Gridless gridless, int count) {
        Points sites = Lattices.halton(SQUARE, count);
        Interpolation problem = Interpolation.from(
                        Samples.of(sites, FieldReport.sample(FRANKE, sites).re(0)))
                .build();
        double[] truth = FieldReport.sample(FRANKE, GRID).re(0);
        List<Measurement> runs = new ArrayList<>();
        for (int run = 0; run < 3; run++) {
            long start = System.nanoTime();
            double[] found = FieldReport.sample(gridless.solve(problem), GRID).re(0);
            double seconds = (System.nanoTime() - start) * 1e-9;
            Vectors.add(-1, truth, found, 0, found.length);
            runs.add(new Measurement(seconds, Vectors.largest(found, 0, found.length)));
        }
        runs.sort(Comparator.comparingDouble(Measurement::seconds));
        return runs.get(1);
    }

    private static double franke(double x, double y) {
        return 0.75 * Math.exp(-((x - 2) * (x - 2) + (y - 2) * (y - 2)) / 4)
                + 0.75 * Math.exp(-(x + 1) * (x + 1) / 49 - (y + 1) / 10)
                + 0.5 * Math.exp(-((x - 7) * (x - 7) + (y - 3) * (y - 3)) / 4)
                - 0.2 * Math.exp(-(x - 4) * (x - 4) - (y - 7) * (y - 7));
    }
}
