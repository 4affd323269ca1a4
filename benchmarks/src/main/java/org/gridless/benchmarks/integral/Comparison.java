package org.gridless.benchmarks.integral;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.gridless.api.integral.IntegralSolution;
import org.gridless.benchmarks.Peers;
import org.gridless.benchmarks.Timings;
import org.gridless.runtime.Gridless;
import org.openjdk.jmh.runner.RunnerException;

/** Prints the times of the default method, and those of plain Nyström in NumPy on Love's equation. */
public final class Comparison {
    private static final long WARM_UP_NANOS = 8_000_000_000L;

    private Comparison() {}

    public static void main(String[] arguments) throws InterruptedException, RunnerException {
        Gridless gridless = Gridless.discover().withExecutor(Runnable::run);
        for (long start = System.nanoTime(); System.nanoTime() - start < WARM_UP_NANOS; ) {
            Stream.of(Equation.values()).forEach(equation -> gridless.solve(equation.problem()));
        }
        Map<String, Double> seconds = Timings.of(EquationBenchmark.class);
        System.out.println(Timings.machine() + "\n\n| equation | unknowns | error | time |\n|---|---|---|---|");
        for (Equation equation : Equation.values()) {
            IntegralSolution u = gridless.solve(equation.problem());
            row(
                    equation.title(),
                    String.valueOf(u.unknowns()),
                    equation.error(u),
                    seconds.getOrDefault("solve/" + equation, Double.NaN));
        }
        List<List<String>> peer =
                Peers.run("python3", Peers.driver("nystrom.py").toString());
        peer.forEach(words -> row(
                "NumPy: Love, κ = 1e-2",
                words.get(0),
                Double.parseDouble(words.get(1)),
                Double.parseDouble(words.get(2))));
        if (peer.isEmpty()) {
            System.out.println("| NumPy | not run | | |");
        }
    }

    private static void row(String title, String unknowns, double error, double seconds) {
        System.out.printf(Locale.ROOT, "| %s | %s | %.0e | %s |%n", title, unknowns, error, Timings.show(seconds));
    }
}
