package org.gridless.benchmarks.levin;

import java.io.IOException;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.gridless.api.Complex;
import org.gridless.benchmarks.Peers;
import org.gridless.benchmarks.Timings;
import org.gridless.runtime.Gridless;
import org.openjdk.jmh.runner.RunnerException;

/** Prints the table of oscillatory integrals: time and relative error, ours beside the peers'. */
public final class Comparison {
    private static final long WARM_UP_NANOS = 8_000_000_000L;

    private Comparison() {}

    /** Takes no arguments. */
    public static void main(String[] args) throws IOException, InterruptedException, RunnerException {
        Gridless gridless = Gridless.discover();
        // The first rows would otherwise be timed while the compiler still works on what all rows share.
        for (long start = System.nanoTime(); System.nanoTime() - start < WARM_UP_NANOS; ) {
            EnumSet.range(Case.LINEAR, Case.PLANE_WAVE).forEach(integral -> integral.solve(gridless));
        }
        Map<String, Double> seconds = Timings.of(IntegralBenchmark.class);
        List<List<String>> gsl = Peers.gsl("quadrature.c");
        System.out.println(Timings.machine() + "\n");
        System.out.println("| integral | Gridless | GSL | Hipparchus |\n|---|---|---|---|");
        for (Case integral : Case.values()) {
            Double hipparchus = seconds.get("hipparchus/" + integral);
            System.out.printf(
                    "| %s | %s | %s | %s |%n",
                    integral.title(),
                    cell(
                            integral,
                            Objects.requireNonNull(seconds.get("gridless/" + integral)),
                            integral.solve(gridless).value()),
                    hipparchus == null ? "" : gslCell(integral, gsl),
                    hipparchus == null ? "" : cell(integral, hipparchus, IntegralBenchmark.byHipparchus(integral)));
        }
        for (String omega : List.of("1e2", "1e7")) {
            double time = Objects.requireNonNull(seconds.get("equation/" + omega));
            System.out.printf(
                    "| a Fredholm equation by levin-collocation, ω = %s | %s | | |%n", omega, Timings.show(time));
        }
    }

    private static String gslCell(Case integral, List<List<String>> lines) {
        for (List<String> words : lines) {
            if (words.get(0).equals(integral.name())) {
                Complex value = new Complex(Double.parseDouble(words.get(2)), Double.parseDouble(words.get(3)));
                return cell(integral, Double.parseDouble(words.get(1)), value)
                        + (words.get(4).equals("0") ? "" : ", reports failure");
            }
        }
        return "not run";
    }

    private static String cell(Case integral, double seconds, Complex value) {
        return Timings.show(seconds) + " (" + integral.error(value) + ")";
    }
}
