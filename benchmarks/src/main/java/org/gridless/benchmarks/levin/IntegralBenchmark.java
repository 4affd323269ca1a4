package org.gridless.benchmarks.levin;

import org.gridless.api.Complex;
import org.gridless.api.domain.Domain;
import org.gridless.api.integral.IntegralEquation;
import org.gridless.api.integral.IntegralSolution;
import org.gridless.api.integral.IntegralTerm;
import org.gridless.api.oscillatory.Integral;
import org.gridless.runtime.Gridless;
import org.hipparchus.analysis.integration.IterativeLegendreGaussIntegrator;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** A whole solve, from the formulas' text to the value. */
public class IntegralBenchmark {
    /** An integral for Gridless. */
    @State(Scope.Benchmark)
    public static class Ours {
        @Param({
            "LINEAR",
            "STATIONARY_4",
            "STATIONARY_6",
            "STATIONARY_12",
            "PLANE_WAVE",
            "SADDLE_5",
            "SADDLE_20",
            "HIGH_ORDER",
            "MANY_POINTS",
            "WAVY_100",
            "WAVY_1000",
            "BANDED"
        })
        public String name = "";

        final Gridless gridless = Gridless.discover();
    }

    /** An integral equation whose solution oscillates; no peer takes it. */
    @State(Scope.Benchmark)
    public static class Fredholm {
        @Param({"1e2", "1e7"})
        public double omega;

        final Gridless gridless = Gridless.discover().withExecutor(Runnable::run);
    }

    /** A solver that keeps to the calling thread. */
    @State(Scope.Benchmark)
    public static class OneThread {
        final Gridless gridless = Gridless.discover().withExecutor(Runnable::run);
    }

    /** An integral that Hipparchus can finish. */
    @State(Scope.Benchmark)
    public static class Theirs {
        @Param({"LINEAR", "STATIONARY_4", "STATIONARY_6"})
        public String name = "";
    }

    @Benchmark
    public Integral gridless(Ours state) {
        return Case.valueOf(state.name).solve(state.gridless);
    }

    @Benchmark
    public IntegralSolution equation(Fredholm state) {
        return state.gridless.solve(IntegralEquation.on(Domain.interval(0, 1))
                .parameter("w", state.omega)
                .source("1")
                .term(IntegralTerm.of("sqrt(w)*(1 + exp(x - xi))").phase("w*(x^2/2 + (xi - 0.3)^2)"))
                .build());
    }

    @Benchmark
    public double[] transform(OneThread state) {
        return HankelTransform.asFunction(state.gridless);
    }

    @Benchmark
    public double[] sweep(OneThread state) {
        return HankelTransform.asSweep(state.gridless);
    }

    @Benchmark
    public Complex hipparchus(Theirs state) {
        return byHipparchus(Case.valueOf(state.name));
    }

    static Complex byHipparchus(Case integral) {
        IterativeLegendreGaussIntegrator gauss = new IterativeLegendreGaussIntegrator(32, 1e-10, 1e-12);
        int most = Integer.MAX_VALUE;
        if (integral == Case.LINEAR) {
            return new Complex(
                    gauss.integrate(most, x -> Math.cos(100 * x) / (1 + x * x), -1, 1),
                    gauss.integrate(most, x -> Math.sin(100 * x) / (1 + x * x), -1, 1));
        }
        double omega = integral == Case.STATIONARY_4 ? 1e4 : 1e6;
        return new Complex(
                gauss.integrate(most, x -> Math.cos(omega * (x - 0.3) * (x - 0.3)), -1, 1),
                gauss.integrate(most, x -> Math.sin(omega * (x - 0.3) * (x - 0.3)), -1, 1));
    }
}
