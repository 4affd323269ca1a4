package org.gridless.spherical.internal;

import java.util.Locale;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.gridless.api.InputException;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.api.surface.SurfaceProblem;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.parallel.Detached;
import org.gridless.numerics.surface.Oriented;
import org.gridless.numerics.surface.SurfaceData;
import org.gridless.numerics.surface.SurfaceNodes;
import org.gridless.spherical.internal.IntegralMethods.Sum;

/**
 * The error of an integral of data, which cannot be refined: how far the integrals of some halves of the data lie from it.
 * Each half takes one of each two neighbors at random, so that it covers what the whole covers.
 */
final class HalfSamples {
    /** An estimate above this share of the integral of the modulus is worth a warning, whatever the tolerance. */
    private static final double ROUGH = 0.01;

    /** On five meshes, with smooth, kinked and noisy data, the error reached 1.3 times the largest change. */
    private static final double MARGIN = 2;

    /** With so many halves, all of them seldom agree with the whole by chance. */
    private static final int HALVES = 5;

    /** Fewer points than this do not give two rules. */
    private static final int FEWEST = 24;

    private HalfSamples() {}

    /** The estimate for the sum of all data by a rule. Warns if there is none, or if it is above the tolerance. */
    static OptionalDouble estimate(
            SurfaceProblem problem,
            SurfaceData data,
            Sum whole,
            BiFunction<SurfaceNodes, Run, double[]> rule,
            Run run) {
        double change = Double.NaN;
        try {
            if (data.nodes().count() >= FEWEST) {
                Run quiet = new Detached(run);
                change = 0;
                for (int seed = 0; seed < HALVES; seed++) {
                    change = Math.max(change, MARGIN * Math.abs(half(data, seed, rule, quiet) - whole.value()));
                }
            }
        } catch (InputException | NotSolvedException tooFew) {
            change = Double.NaN;
        }
        if (Double.isNaN(change)) {
            run.warn("the data are too few for an estimate of the error, and the integral may be rough");
            return OptionalDouble.empty();
        }
        double allowed = problem.hasTolerance() ? problem.tolerance() : ROUGH;
        if (change > allowed * whole.modulus()) {
            run.warn(String.format(
                    Locale.ROOT,
                    "the data fix the integral only to about %.2g of that of their modulus%s; more points would be needed",
                    change / whole.modulus(),
                    problem.hasTolerance() ? ", above the tolerance" : ""));
        }
        return OptionalDouble.of(change);
    }

    private static double half(SurfaceData data, int seed, BiFunction<SurfaceNodes, Run, double[]> rule, Run run) {
        SurfaceNodes all = data.nodes();
        SplittableRandom random = new SplittableRandom(seed);
        int[] kept = IntStream.range(0, all.count() / 2)
                .map(k -> 2 * k + random.nextInt(2))
                .toArray();
        SurfaceNodes nodes = new SurfaceNodes(all.sites().pick(kept), all.isSphere(), false);
        return Vectors.dot(rule.apply(nodes, run), nodes.sorted(Oriented.pick(data.columns(), kept)[0]));
    }
}
