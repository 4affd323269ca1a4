package org.gridless.benchmarks.levin;

import java.nio.file.Path;
import java.util.Objects;
import java.util.stream.IntStream;
import org.gridless.api.Complex;
import org.gridless.runtime.Gridless;
import org.gridless.runtime.ProblemFile;
import org.gridless.runtime.Report;
import org.gridless.runtime.Sweep;
import org.gridless.spi.output.Values;

/** The integral of exp(-2.57 x) J1(kx) over the half line at k = 1, 2, ..., 1000, from the text of a problem file. */
final class HankelTransform {
    private static final int COUNT = 1000;
    private static final double DECAY = 2.57;
    private static final String INTEGRAL = """
            problem: oscillatory-integral
            domain: {interval: [0, inf]}
            amplitude: exp(-2.57*x)*besselj(1, k*x)
            """;

    private HankelTransform() {}

    static double[] asFunction(Gridless gridless) {
        String keys = "transform: {variable: k, interval: [1, 1000]}\nevaluate: {grid: [1000]}\n";
        Report report = gridless.solve(ProblemFile.parse(INTEGRAL + keys, Path.of("hankel.yaml")));
        return ((Values) Objects.requireNonNull(report.results().entries().get("values"))).re(0);
    }

    static double[] asSweep(Gridless gridless) {
        double[] values = new double[COUNT];
        ProblemFile file = ProblemFile.parse(INTEGRAL + "parameters: {k: 1}\n", Path.of("hankel.yaml"));
        gridless.sweep(
                Sweep.of(file).overLinear("k", 1, COUNT, COUNT),
                row -> values[(int) row.index()] = ((Complex)
                                Objects.requireNonNull(row.results().entries().get("value")))
                        .re());
        return values;
    }

    /** The largest relative error. */
    static double error(double[] values) {
        return IntStream.rangeClosed(1, COUNT)
                .mapToDouble(k -> Math.abs(values[k - 1] * k / (1 - DECAY / Math.hypot(DECAY, k)) - 1))
                .max()
                .orElseThrow();
    }
}
