package org.gridless.benchmarks.phase;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.gridless.api.Choice;
import org.gridless.benchmarks.Peers;
import org.gridless.benchmarks.Row;
import org.gridless.benchmarks.Timings;
import org.gridless.runtime.Gridless;
import org.openjdk.jmh.runner.RunnerException;

/** Linear ODEs, eigenvalues and scattering, on one thread unless a row says otherwise. */
public final class Comparison {
    private static final double WARM_UP = 8;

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

    private final Map<String, Double> seconds;
    private final List<List<String>> gsl;

    private Comparison() throws IOException, InterruptedException, RunnerException {
        // The first rows would otherwise be timed while the compiler still works on what all rows share.
        PhaseBenchmark all = new PhaseBenchmark();
        PhaseBenchmark.Power power = new PhaseBenchmark.Power();
        power.power = 8;
        Timings.bestWithin(WARM_UP, () -> {
            all.cluster();
            all.fourEquations(power);
            all.twoEquations(power);
            IntStream.range(0, 100)
                    .forEach(n -> PhaseBenchmark.secondOrder(Math.pow(10, 1 + n % 5), Choice.defaults()));
        });
        seconds = Timings.of(PhaseBenchmark.class);
        gsl = Peers.gsl("ode.c");
    }

    /** With an argument, times only the largest scattering problem, against these seconds for k = 4096. */
    public static void main(String[] args) throws IOException, InterruptedException, RunnerException {
        if (args.length > 0) {
            largestScattering(Double.parseDouble(args[0]));
            return;
        }
        Comparison comparison = new Comparison();
        comparison.secondOrder();
        comparison.systems();
        comparison.spectra();
        scattering();
    }

    private double time(String benchmark) {
        return Objects.requireNonNull(seconds.get(benchmark));
    }

    private void secondOrder() {
        besideGsl("10").print();
        besideGsl("1e2").print();
        besideGsl("1e3").print();
        besideHipparchus("1e3").print();
        besideGsl("1e5").print();
        besideHipparchus("1e5").print();
        row("1e7").print();
        Row.of("the same at λ = 1e5 with `scan: 0`, which does not look for narrow features", time("unscanned"))
                .print();
    }

    private Row row(String lambda) {
        return Row.of("y'' + λ²(1 − t² cos 3t) y = 0, λ = " + lambda, time("secondOrder/" + lambda))
                .error(error(lambda, PhaseBenchmark.secondOrder(Double.parseDouble(lambda), Choice.defaults())));
    }

    private static double error(String lambda, double value) {
        return Math.abs(value - Objects.requireNonNull(PUBLISHED.get(lambda)));
    }

    private Row besideGsl(String lambda) {
        List<String> words = gsl.stream()
                .filter(line -> Double.parseDouble(line.get(0)) == Double.parseDouble(lambda))
                .findFirst()
                .orElse(List.of(lambda, "NaN", "NaN"));
        return row(lambda)
                .beside("GSL rk8pd", Double.parseDouble(words.get(1)), error(lambda, Double.parseDouble(words.get(2))));
    }

    private Row besideHipparchus(String lambda) {
        double value = Double.parseDouble(lambda);
        return row(lambda)
                .beside(
                        "Hipparchus DormandPrince853",
                        Timings.bestWithin(1, () -> PhaseBenchmark.byHipparchus(value)),
                        error(lambda, PhaseBenchmark.byHipparchus(value)));
    }

    private void systems() {
        for (boolean four : new boolean[] {false, true}) {
            String name = "Hu and Bremer's example " + (four ? "5.5 (4" : "5.1 (2") + " equations), ω = 2^";
            String benchmark = four ? "fourEquations/" : "twoEquations/";

            Row.of(name + 8, time(benchmark + 8)).print();
            Row.of(name + 20, time(benchmark + 20))
                    .beside("ours at 2^8", time(benchmark + 8), Double.NaN)
                    .print();
        }
        double usual = Timings.bestWithin(1, () -> PhaseBenchmark.crossings(20));
        Row.of("a system with 20 avoided crossings, ω = 1e6", usual).print();
        Row.of("the same with 200", Timings.bestWithin(1, () -> PhaseBenchmark.crossings(200)))
                .tenTimes(usual)
                .print();
    }

    private void spectra() {
        for (int index : new int[] {0, 100_000_000}) {
            PhaseBenchmark.Index state = new PhaseBenchmark.Index();
            state.index = index;
            double found = new PhaseBenchmark().oscillator(state).eigenvalues().get(0);
            Row.of("the harmonic oscillator's eigenvalue of index " + index, time("oscillator/" + index))
                    .error(Math.abs(found / (2.0 * index + 1) - 1))
                    .print();
        }
        Row.of("the lowest 9 of the Coffey-Evans equation (b = 30), with two clusters of three", time("cluster"))
                .print();
        Row.of("its lowest 90", Timings.bestWithin(1, () -> PhaseBenchmark.coffeyEvans(90)))
                .tenTimes(time("cluster"))
                .print();
    }

    private static void scattering() throws InterruptedException {
        Row.of(
                        "scattering from a Gaussian, k = 256",
                        Timings.bestWithin(2, () -> PhaseBenchmark.gaussian(PhaseBenchmark.GRIDLESS, 256)))
                .print();
        Row.of("the same, k = 4096", Timings.best(2, () -> PhaseBenchmark.gaussian(PhaseBenchmark.GRIDLESS, 4096)))
                .print();
        Gridless parallel = Gridless.discover();
        double usual = Timings.best(2, () -> PhaseBenchmark.gaussian(parallel, 4096));
        List<String> rows = Peers.java(Comparison.class.getName(), List.of("-Xmx256m"), String.valueOf(usual));
        if (rows.isEmpty()) {
            throw new IllegalStateException("the largest scattering problem failed");
        }
        rows.forEach(System.out::println);
    }

    private static void largestScattering(double usual) {
        Gridless gridless = Gridless.discover();
        PhaseBenchmark.gaussian(gridless, 4096);
        double seconds = Timings.best(1, () -> PhaseBenchmark.gaussian(gridless, 1 << 17));
        double peak = Timings.peakMegabytes();
        Row.of("the same on all cores, k = 2^17", seconds)
                .megabytes(peak)
                .beside("ours at k = 4096", usual, Double.NaN)
                .print();
    }
}
