package org.gridless.benchmarks.interpolation;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.gridless.api.data.Samples;
import org.gridless.api.domain.Domain;
import org.gridless.api.field.Field;
import org.gridless.api.field.Points;
import org.gridless.api.interpolation.Interpolation;
import org.gridless.benchmarks.Peers;
import org.gridless.benchmarks.Row;
import org.gridless.benchmarks.Timings;
import org.gridless.numerics.geometry.Lattices;
import org.gridless.numerics.geometry.Shape;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.report.FieldReport;
import org.gridless.runtime.Gridless;

/** The time to fit Franke's function and evaluate it 90 000 times, and the error; then {@link Measured}. */
public final class Comparison {
    private static final int GLOBAL_LIMIT = 10_000;
    private static final Shape SQUARE = Shape.of(Domain.box(0, 1, 0, 1));
    private static final Field FRANKE = Field.of((x, y) -> franke(9 * x, 9 * y));
    private static final Points GRID = Lattices.grid(SQUARE.bounds(), List.of(300, 300), point -> true, "");

    private Comparison() {}

    private record Measurement(double seconds, double error) {}

    /** With an argument, times only a million points. */
    public static void main(String[] args) throws InterruptedException {
        Gridless gridless = Gridless.discover();
        measure(gridless, 20_000, 3);
        if (args.length > 0) {
            million(gridless);
            return;
        }
        beside(measure(gridless, 10_000, 3), 10_000).print();
        beside(measure(gridless, 100_000, 3), 100_000).print();
        List<String> rows = Peers.java(Comparison.class.getName(), List.of("-Xmx700m"), "million");
        if (rows.isEmpty()) {
            throw new IllegalStateException("the fit of a million points failed");
        }
        rows.forEach(System.out::println);
        Measured.tracks(gridless).print();
    }

    private static void million(Gridless gridless) throws InterruptedException {
        Measurement ours = measure(gridless, 1_000_000, 1);
        double peak = Timings.peakMegabytes();
        beside(ours, 1_000_000).megabytes(peak).print();
    }

    /** Our measurement beside SciPy's. */
    private static Row beside(Measurement ours, int count) throws InterruptedException {
        boolean global = count <= GLOBAL_LIMIT;
        List<String> words = Peers.run(
                        "python3",
                        Peers.driver("scipy_interpolation.py").toString(),
                        String.valueOf(count),
                        global ? "0" : "50")
                .stream()
                .findFirst()
                .orElse(List.of("NaN", "NaN"));
        double error = Double.parseDouble(words.get(1));
        return Row.of("Franke's function at " + count + " Halton points, and 90000 evaluations", ours.seconds())
                .error(ours.error())
                .beside(
                        "SciPy RBFInterpolator, " + (global ? "global" : "neighbors=50"),
                        Double.parseDouble(words.get(0)),
                        error);
    }

    /** The median of some runs. */
    private static Measurement measure(Gridless gridless, int count, int repeats) {
        Points sites = Lattices.halton(SQUARE, count);
        Interpolation problem = Interpolation.from(
                        Samples.of(sites, FieldReport.sample(FRANKE, sites).re(0)))
                .build();
        double[] truth = FieldReport.sample(FRANKE, GRID).re(0);
        List<Measurement> runs = new ArrayList<>();
        for (int run = 0; run < repeats; run++) {
            long start = System.nanoTime();
            double[] found = FieldReport.sample(gridless.solve(problem), GRID).re(0);
            double seconds = (System.nanoTime() - start) * 1e-9;
            Vectors.add(-1, truth, found, 0, found.length);
            runs.add(new Measurement(seconds, Vectors.largest(found, 0, found.length)));
        }
        runs.sort(Comparator.comparingDouble(Measurement::seconds));
        return runs.get(repeats / 2);
    }

    private static double franke(double x, double y) {
        return 0.75 * Math.exp(-((x - 2) * (x - 2) + (y - 2) * (y - 2)) / 4)
                + 0.75 * Math.exp(-(x + 1) * (x + 1) / 49 - (y + 1) / 10)
                + 0.5 * Math.exp(-((x - 7) * (x - 7) + (y - 3) * (y - 3)) / 4)
                - 0.2 * Math.exp(-(x - 4) * (x - 4) - (y - 7) * (y - 7));
    }
}
