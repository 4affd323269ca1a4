package org.gridless.spherical.internal.space;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.gridless.api.discretization.Site;
import org.gridless.api.discretization.Term;
import org.gridless.api.field.Field;
import org.gridless.api.field.Jets;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Points;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.surface.Manifold;
import org.gridless.numerics.surface.Oriented;

/**
 * The terms of the equations, for strong and for weak tests. On a surface, X and Y are derivatives along the two
 * tangents of {@link Oriented#frame}, in the chart of the point's own tangent plane.
 */
final class Forms {
    static final Partial XX = Partial.X.along(0);
    static final Partial YY = Partial.Y.along(1);
    static final List<Partial> TANGENTS = List.of(Partial.X, Partial.Y);

    static final List<Term> MASS = List.of(
            Term.of(Site.STRONG, Partial.VALUE, Field.constant(1)),
            Term.of(Site.WEAK, Partial.VALUE, Field.constant(1)));

    static final List<Term> LAPLACIAN = List.of(
            Term.of(Site.STRONG, XX, Field.constant(1)),
            Term.of(Site.STRONG, YY, Field.constant(1)),
            new Term(Site.WEAK, 0, Partial.X, 0, Partial.X, Field.constant(-1)),
            new Term(Site.WEAK, 0, Partial.Y, 0, Partial.Y, Field.constant(-1)));

    private static final double STEP = 1e-5;

    private Forms() {}

    /** div(a ∇u) − velocity·∇u. Its strong form takes a scalar a only. */
    static List<Term> of(Space.Transport transport, Manifold surface) {
        List<Term> form = new ArrayList<>();
        for (int k = 0; k < 2; k++) {
            int axis = k;
            Partial slope = TANGENTS.get(k);
            form.add(Term.of(
                    Site.STRONG, slope.along(k), new Sampled(x -> transport.diffusion(x)[0])));
            form.add(Term.of(Site.STRONG, slope, new Sampled(x -> drift(transport, surface, x, axis))));
            form.add(Term.of(Site.WEAK, slope, new Sampled(x -> against(transport, x, axis))));
            for (int j = 0; j < 2; j++) {
                int entry = transport.isMatrix() ? j + k : 0;
                if (transport.isMatrix() || j == k) {
                    form.add(new Term(
                            Site.WEAK,
                            0,
                            TANGENTS.get(j),
                            0,
                            slope,
                            new Sampled(x -> Vectors.times(-1, transport.diffusion(x)[entry]))));
                }
            }
        }
        return form;
    }

    private static double[] against(Space.Transport transport, Oriented points, int axis) {
        double[][] velocity = transport.velocity(points);
        return velocity.length == 0 ? new double[points.count()] : Vectors.times(-1, velocity[axis]);
    }

    /** A component of ∇a − velocity, with ∇a by central differences. */
    private static double[] drift(Space.Transport transport, Manifold surface, Oriented points, int axis) {
        double[] drift = against(transport, points, axis);
        for (double step : new double[] {STEP, -STEP}) {
            double[][] offset = new double[2][points.count()];
            Arrays.fill(offset[axis], step);
            double[][] x = points.cartesian(offset);
            for (int a = 0; a < 3; a++) {
                Vectors.add(1, points.x()[a], x[a]);
            }
            Vectors.add(0.5 / step, transport.diffusion(surface.project(x, "diffusion"))[0], drift);
        }
        return drift;
    }

    /** A coefficient on the sphere. */
    private record Sampled(Function<Oriented, double[]> values) implements Field {
        @Override
        public int dimension() {
            return 3;
        }

        @Override
        public void evaluate(Points x, int order, Jets out) {
            out.resize(1, x.count());
            System.arraycopy(values.apply(Oriented.onSphere(Oriented.axes(x))), 0, out.re(Partial.VALUE), 0, x.count());
        }
    }
}
