package org.gridless.benchmarks.phase;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.gridless.benchmarks.Peers;
import org.gridless.benchmarks.Timings;
import org.openjdk.jmh.runner.RunnerException;

/** Prints the tables of linear ODEs, eigenvalues and scattering. */
public final class Comparison {
    /** y(1) from Bremer (2018), by λ. */
    private static final Map<String, Double> PUBLISHED = Map.of(
            "10",
            0.2913132934408608,
            "1e2",
            0.5294889561602246,
            "1e3",
            -0.6028749132403078,
            "1e5",
            0.6558931146021545,
            "1e7",
            -0.663494963764235);

    private Comparison() {}

    /** Takes the wavenumbers at which to time scattering, and then times nothing else. */
    public static void main(String[] args) throws IOException, InterruptedException, RunnerException {
        System.out.println(Timings.machine() + "\n");
        if (args.length == 0) {
            equations();
        }
        best(2, () -> PhaseBenchmark.gaussian(256));
        for (String k : args.length == 0 ? List.of("256", "4096") : List.of(args)) {
            System.out.printf(
                    "| scattering from a Gaussian, k = %s | %s |%n",
                    k, Timings.show(best(1, () -> PhaseBenchmark.gaussian(Double.parseDouble(k)))));
        }
    }

    private static void equations() throws IOException, InterruptedException, RunnerException {
        // The first rows would otherwise be timed while the compiler still works on what all rows share.
        PhaseBenchmark all = new PhaseBenchmark();
        PhaseBenchmark.Power power = new PhaseBenchmark.Power();
        power.power = 8;
        best(
                8,
                () -> List.of(
                        all.cluster(),
                        all.fourEquations(power),
                        all.twoEquations(power),
                        IntStream.range(0, 100)
                                .mapToDouble(n ->
                                        PhaseBenchmark.secondOrder(Math.pow(10, 1 + n % 5), PhaseBenchmark.NO_SCAN))
                                .sum()));
        Map<String, Double> seconds = Timings.of(PhaseBenchmark.class);
        List<List<String>> gsl = Peers.gsl("ode.c");
        System.out.println("| λ | Gridless | GSL rk8pd | Hipparchus DormandPrince853 |\n|---|---|---|---|");
        for (String name : List.of("10", "1e2", "1e3", "1e5", "1e7")) {
            double lambda = Double.parseDouble(name);
            System.out.printf(
                    "| %s | %s | %s | %s |%n",
                    name,
                    cell(
                            name,
                            Objects.requireNonNull(seconds.get("secondOrder/" + name)),
                            PhaseBenchmark.secondOrder(lambda, PhaseBenchmark.NO_SCAN)),
                    gsl.stream()
                            .filter(words -> Double.parseDouble(words.get(0)) == lambda)
                            .map(words ->
                                    cell(name, Double.parseDouble(words.get(1)), Double.parseDouble(words.get(2))))
                            .findFirst()
                            .orElse("not run"),
                    lambda > 1e5
                            ? "not run"
                            : cell(
                                    name,
                                    best(1, () -> PhaseBenchmark.byHipparchus(lambda)),
                                    PhaseBenchmark.byHipparchus(lambda)));
        }
        System.out.println("\n| problem | Gridless |\n|---|---|");
        seconds.forEach((name, time) -> {
            if (!name.startsWith("secondOrder")) {
                System.out.printf("| %s | %s |%n", name, Timings.show(time));
            }
        });
    }

    /** The least time of a call, over as many as fit into some seconds. */
    private static double best(double seconds, Supplier<Object> call) {
        long least = Long.MAX_VALUE;
        long start = System.nanoTime();
        do {
            long before = System.nanoTime();
            Objects.requireNonNull(call.get());
            least = Math.min(least, System.nanoTime() - before);
        } while (System.nanoTime() - start < seconds * 1e9);
        return least * 1e-9;
    }

    private static String cell(String lambda, double seconds, double value) {
        return String.format(
                Locale.ROOT,
                "%s (%.0e)",
                Timings.show(seconds),
                Math.abs(value - Objects.requireNonNull(PUBLISHED.get(lambda))));
    }
}
