package org.gridless.spherical.internal.pde;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.gridless.api.InputException;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.geometry.PointFunction;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.surface.Oriented;
import org.gridless.numerics.surface.SurfaceFormulas;
import org.gridless.spherical.internal.space.Space;
import org.gridless.spi.output.Values;

/** The diffusion of one field and the velocity, checked and put in the frames of the points. Belongs to one solve. */
final class Coefficients {
    private final Terms terms;
    private final double normalShare;
    private final List<Expr> diffusion;
    private final Map<Oriented, SurfaceFormulas.Bound> diffusions = new HashMap<>();
    private final Map<Oriented, SurfaceFormulas.Bound> velocities = new HashMap<>();
    private double fastest;

    Coefficients(Terms terms, int field, double normalShare) {
        this.normalShare = normalShare;
        this.terms = terms;
        diffusion = terms.diffusion.get(field);
    }

    boolean varies() {
        return terms.usesTime(diffusion) || terms.usesTime(terms.velocity);
    }

    Space.Transport at(double time) {
        return new Space.Transport() {
            @Override
            public OptionalDouble uniform() {
                boolean plain = diffusion.size() == 1
                        && diffusion.get(0).isConstant()
                        && terms.velocity.stream().allMatch(v -> v.is(0));
                return plain ? OptionalDouble.of(diffusion(Oriented.fibonacci(1))[0][0]) : OptionalDouble.empty();
            }

            @Override
            public boolean isMatrix() {
                return diffusion.size() > 1;
            }

            @Override
            public boolean evolves() {
                return terms.problem.time().isPresent();
            }

            @Override
            public boolean varies() {
                return Coefficients.this.varies();
            }

            @Override
            public double[][] diffusion(Oriented points) {
                return diffusionAt(points, time);
            }

            @Override
            public double[][] velocity(Oriented points) {
                return velocityAt(points, time);
            }
        };
    }

    private double[][] diffusionAt(Oriented points, double time) {
        double[][] given = bound(diffusions, diffusion, points, "diffusion").finite(time);
        double slack =
                1e-12 * Stream.of(given).mapToDouble(Vectors::largest).max().orElse(0);
        double[][] a = given.length == 1 ? given : new double[3][points.count()];
        for (int i = 0; i < points.count(); i++) {
            double least = a[0][i];
            if (given.length > 1) {
                double[][] e = points.frame(i);
                double[] t = new double[4];
                for (int k = 0; k < 36; k++) {
                    t[k / 9] += e[k / 18][k % 9 / 3] * given[k % 9][i] * e[k / 9 % 2][k % 3];
                }
                if (Math.abs(t[1] - t[2]) > 1e3 * slack) {
                    throw new InputException(
                            "diffusion", "the matrix is not symmetric at " + PointFunction.show(points.point(i)));
                }
                a[0][i] = t[0];
                a[1][i] = t[1];
                a[2][i] = t[3];
                least = (t[0] + t[3]) / 2 - Math.hypot((t[0] - t[3]) / 2, t[1]);
            }
            if (least < -slack) {
                throw new InputException(
                        "diffusion",
                        "must not be negative, and is " + (float) least
                                + (diffusion.get(0).isConstant() && given.length == 1
                                        ? ""
                                        : " at " + PointFunction.show(points.point(i))));
            }
        }
        return a;
    }

    private double[][] velocityAt(Oriented points, double time) {
        if (terms.velocity.stream().allMatch(v -> v.is(0))) {
            return new double[0][];
        }
        double[][] v = bound(velocities, terms.velocity, points, "velocity").finite(time);
        if (v.length == 2) {
            return v;
        }
        fastest = Math.max(fastest, Vectors.largest(Values.vectors(v).lengths()));
        for (int i = 0; i < points.count(); i++) {
            if (Math.abs(points.facing(i, new double[] {v[0][i], v[1][i], v[2][i]})) > normalShare * fastest) {
                throw new InputException(
                        "velocity",
                        "must be tangential, and leaves the surface at " + PointFunction.show(points.point(i)));
            }
        }
        return points.tangential(v);
    }

    /** Formulas that are asked for again at each step are kept, with their parts that do not change. */
    private SurfaceFormulas.Bound bound(
            Map<Oriented, SurfaceFormulas.Bound> kept, List<Expr> formulas, Oriented points, String key) {
        return varies()
                ? kept.computeIfAbsent(points, p -> terms.formulas.at(formulas, p, key))
                : terms.formulas.at(formulas, points, key);
    }
}
