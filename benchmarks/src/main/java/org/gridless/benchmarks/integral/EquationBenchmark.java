package org.gridless.benchmarks.integral;

import org.gridless.api.integral.IntegralSolution;
import org.gridless.runtime.Gridless;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** A whole solve on one thread, from the formulas' text to the error estimate. */
@State(Scope.Benchmark)
public class EquationBenchmark {
    @Param({"LOGARITHM", "STAR", "CHANDRASEKHAR", "ABEL", "LOVE_4", "LOVE_2", "BRATU", "DIFFERENTIAL", "VOLTERRA"})
    public String name = "";

    private final Gridless gridless = Gridless.discover().withExecutor(Runnable::run);

    @Benchmark
    public IntegralSolution solve() {
        return gridless.solve(Equation.valueOf(name).problem());
    }
}
