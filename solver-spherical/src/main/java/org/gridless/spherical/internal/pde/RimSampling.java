package org.gridless.spherical.internal.pde;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.gridless.api.InputException;
import org.gridless.api.Run;
import org.gridless.api.domain.ClosedSurface;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.surface.Oriented;
import org.gridless.numerics.surface.Triangulation;
import org.gridless.spherical.internal.space.Dense;
import org.gridless.spherical.internal.space.Rim;

/** Tells whether the nodes of a rim follow the formulas on it. Two levels could both miss a wave or a peak between them. */
final class RimSampling {
    private static final int SAMPLES = 20_000;
    private static final int MOST_NODES = 40_000;

    /** The share of a formula's mean deviation from its median by which its interpolant may miss it. */
    private static final double MISSED = 0.3;

    private static final double ROUNDING = 1e-12;
    private static final double GOLDEN = 0.6180339887498949;

    private RimSampling() {}

    /** Starts late enough to follow the formulas, or else warns. */
    static Refinement seeing(Refinement sizes, ElementLevels levels, Terms terms, Run run) {
        if (terms.boundary.stream().allMatch(Expr::isConstant)) {
            return sizes;
        }
        for (int size = sizes.first();
                size < Math.max(MOST_NODES, sizes.first() + 1);
                size = (int) (size * sizes.growth())) {
            try {
                Triangulation mesh = Rim.fitted(terms.problem, levels.surface().sized(size, run));
                if (follows(Rim.of(terms.problem, mesh), mesh.degree(), terms)) {
                    return new Refinement(size, sizes.growth(), sizes.most(), sizes.unit());
                }
            } catch (InputException e) {
                if (!e.key().equals("nodes")) {
                    throw e;
                }
            }
        }
        warn(run);
        return sizes;
    }

    static void warn(Run run) {
        run.warn("a formula of the boundary varies between the nodes of the rim, and may be missed there");
    }

    static boolean follows(Rim rim, int degree, Terms terms) {
        // On a curved rim, a formula that vanishes there shows the error of the edges instead.
        double floor = degree == 2 && terms.problem.domain() instanceof ClosedSurface.Trimmed ? 1e-6 : ROUNDING;
        return IntStream.range(0, rim.parts().size())
                .allMatch(k -> follows(rim.parts().get(k).places(), degree + 1, terms, k, floor));
    }

    /** The nodes come edge by edge: the two ends, and for a width of 3 the middle. */
    private static boolean follows(Oriented nodes, int width, Terms terms, int entry, double floor) {
        int each = Math.max(4, SAMPLES * width / nodes.count());
        Oriented samples = new Oriented(new double[3][], new double[3][]);
        Arrays.setAll(samples.x(), a -> between(nodes.x()[a], width, each));
        Arrays.setAll(samples.normal(), a -> between(nodes.normal()[a], width, each));
        double[] exact = values(terms, entry, samples);
        double[] fitted = between(values(terms, entry, nodes), width, each);
        double median = Arrays.stream(exact).sorted().toArray()[exact.length / 2];
        double excess = 0;
        for (int i = 0; i < exact.length; i++) {
            excess += Math.abs(exact[i] - fitted[i]) - MISSED * Math.abs(exact[i] - median);
        }
        return !(excess / exact.length > floor + ROUNDING * Math.abs(median));
    }

    private static double[] values(Terms terms, int entry, Oriented points) {
        double time = terms.problem
                .time()
                .map(span -> span.from() + GOLDEN * (span.to() - span.from()))
                .orElse(0.0);
        double[][] state = new double[terms.fields][];
        Arrays.fill(state, Dense.filled(points.count(), 1));
        return terms.formulas.at(List.of(terms.boundary.get(entry)), points, "").values(time, state)[0];
    }

    /** The interpolant on each edge, at some places that no wave fits. */
    private static double[] between(double[] values, int width, int each) {
        return IntStream.range(0, values.length / width * each)
                .mapToDouble(i -> {
                    int e = i / each * width;
                    double s = (i % each + (i + 1) * GOLDEN % 1) / each;
                    double bulge = width == 2 ? 0 : values[e + 2] - (values[e] + values[e + 1]) / 2;
                    return values[e] + s * (values[e + 1] - values[e]) + 4 * s * (1 - s) * bulge;
                })
                .toArray();
    }
}
