package org.gridless.benchmarks.levin;

import java.io.IOException;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.gridless.api.Complex;
import org.gridless.benchmarks.Peers;
import org.gridless.benchmarks.Row;
import org.gridless.benchmarks.Timings;
import org.gridless.runtime.Gridless;
import org.openjdk.jmh.runner.RunnerException;

/** Oscillatory integrals on [-1, 1] or its square, with relative errors. */
public final class Comparison {
    private static final double WARM_UP = 8;

    private final Gridless gridless = Gridless.discover();
    private final Map<String, Double> seconds;
    private final List<List<String>> gsl;

    private Comparison() throws IOException, InterruptedException, RunnerException {
        // The first rows would otherwise be timed while the compiler still works on what all rows share.
        Timings.bestWithin(
                WARM_UP,
                () -> EnumSet.range(Case.LINEAR, Case.PLANE_WAVE).forEach(integral -> integral.solve(gridless)));
        seconds = Timings.of(IntegralBenchmark.class);
        gsl = Peers.gsl("quadrature.c");
    }

    /** Takes no arguments. */
    public static void main(String[] args) throws IOException, InterruptedException, RunnerException {
        new Comparison().print();
    }

    private void print() {
        besideGsl(Case.LINEAR, "GSL QAWO").print();
        besideHipparchus(Case.LINEAR).print();
        besideGsl(Case.STATIONARY_4, "GSL QAG").print();
        besideHipparchus(Case.STATIONARY_4).print();
        besideGsl(Case.STATIONARY_6, "GSL QAG").print();
        besideHipparchus(Case.STATIONARY_6).print();
        row(Case.STATIONARY_12)
                .beside("ours at ω = 1e4", time("gridless/" + Case.STATIONARY_4), Double.NaN)
                .print();
        row(Case.PLANE_WAVE).print();
        row(Case.SADDLE_5).print();
        row(Case.SADDLE_20).print();
        row(Case.HIGH_ORDER).print();
        row(Case.MANY_POINTS).print();
        row(Case.WAVY_100).print();
        row(Case.WAVY_1000).tenTimes(time("gridless/" + Case.WAVY_100)).print();
        row(Case.BANDED).print();
        Row.of("a Hankel transform at 1000 values", time("transform"))
                .error(HankelTransform.error(HankelTransform.asFunction(gridless)))
                .beside("our sweep", time("sweep"), HankelTransform.error(HankelTransform.asSweep(gridless)))
                .print();
        for (String omega : List.of("1e2", "1e7")) {
            Row.of("a Fredholm equation by `levin-collocation`, ω = " + omega, time("equation/" + omega))
                    .print();
        }
    }

    private double time(String benchmark) {
        return Objects.requireNonNull(seconds.get(benchmark));
    }

    private Row row(Case integral) {
        return Row.of(integral.title(), time("gridless/" + integral))
                .error(integral.error(integral.solve(gridless).value()));
    }

    private Row besideHipparchus(Case integral) {
        return row(integral)
                .beside(
                        "Hipparchus",
                        time("hipparchus/" + integral),
                        integral.error(IntegralBenchmark.byHipparchus(integral)));
    }

    private Row besideGsl(Case integral, String name) {
        for (List<String> words : gsl) {
            if (words.get(0).equals(integral.name())) {
                Complex value = new Complex(Double.parseDouble(words.get(2)), Double.parseDouble(words.get(3)));
                return row(integral)
                        .beside(
                                name + (words.get(4).equals("0") ? "" : ", which reports failure"),
                                Double.parseDouble(words.get(1)),
                                integral.error(value));
            }
        }
        return row(integral).beside(name, Double.NaN, Double.NaN);
    }
}
