package org.gridless.spherical.internal.space;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.gridless.api.InputException;
import org.gridless.api.Run;
import org.gridless.api.discretization.Basis;
import org.gridless.api.discretization.Integrator;
import org.gridless.api.discretization.Nodes;
import org.gridless.api.discretization.Patch;
import org.gridless.api.discretization.RadialKernel;
import org.gridless.api.discretization.Site;
import org.gridless.api.discretization.Term;
import org.gridless.api.discretization.TestFunctional;
import org.gridless.api.domain.ClosedSurface;
import org.gridless.api.field.Partial;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.parallel.Parallel;
import org.gridless.numerics.sparse.Memory;
import org.gridless.numerics.surface.Oriented;
import org.gridless.spi.Option;
import org.gridless.spi.Part;

/** The test {@code caps}. */
@Part(name = "caps", doc = "On the sphere, tests with the weighted mean over a cap around each node.")
public record Caps(
        @Option(doc = "A kernel, of the chord over the radius.", byDefault = "wendland-c0")
        RadialKernel weight,

        @Option(doc = "The cap's radius, as a chord.", byDefault = "pi/8")
        double radius)
        implements TestFunctional.Factory {
    public Caps {
        if (!(radius > 0 && radius <= 2)) {
            throw new InputException("radius", "must be above 0 and at most 2, not " + radius);
        }
    }

    @Override
    public TestFunctional on(Nodes nodes, Basis trial, Integrator quadrature) {
        if (!(nodes.domain() instanceof ClosedSurface.Sphere)) {
            throw new InputException("method.test", "caps are for the domain sphere only");
        }
        SphereRule rule = SphereRule.of(quadrature, new Cap(radius));
        Memory.require(
                200.0 * nodes.count() * rule.weights().length, "the points of the caps", "Use a smaller quadrature.");
        double[][] x = rule.points().x();
        double[] weights = IntStream.range(0, x[0].length)
                .mapToDouble(q -> rule.weights()[q]
                        * weight.value(Vectors.norm(new double[] {x[0][q], x[1][q], x[2][q] - 1}) / radius))
                .toArray();
        return new Means(
                Oriented.onSphere(Oriented.axes(nodes.points())),
                new SphereRule(
                        rule.points(), Vectors.times(1 / Arrays.stream(weights).sum(), weights)),
                trial);
    }

    /** One rule around the north pole, rotated to each node. */
    private record Means(Oriented centers, SphereRule rule, Basis trial) implements TestFunctional, Shortcut {
        @Override
        public int size() {
            return centers.count();
        }

        @Override
        public int patches() {
            return centers.count();
        }

        @Override
        public Loader loader() {
            return (index, out) -> {
                int count = rule.weights().length;
                out.reset(1);
                out.rows()[0] = index;
                Patch.Piece piece = out.add(Site.STRONG, Patch.ALL_EQUATIONS, count, 0);
                System.arraycopy(rule.weights(), 0, piece.weights().re(Partial.VALUE), 0, count);
                double[][] frame = centers.frame(index);
                for (int a = 0; a < 3; a++) {
                    out.center()[a] = centers.x()[a][index];
                    Arrays.fill(piece.points().axis(a), 0);
                    for (int k = 0; k < 3; k++) {
                        Vectors.add(
                                frame[k][a],
                                rule.points().x()[k],
                                piece.points().axis(a));
                    }
                }
            };
        }

        /** On rings, a kernel's test depends on the chord between the two nodes alone, but for the error of the rule. */
        @Override
        public Optional<double[][]> matrix(List<Term> form, Run run) {
            boolean mass = form.equals(Forms.MASS);
            if (!(trial instanceof LagrangeBasis basis) || !(mass || form.equals(Forms.LAPLACIAN)) || !isRings()) {
                return Optional.empty();
            }
            KernelBasis kernels = basis.kernels;
            double[][] rows =
                    new ChordTable(r -> mean(mass ? kernels::value : kernels::laplacian, r), run).matrix(kernels, run);
            KernelBasis monomials = new KernelBasis(centers.pick(new int[0]), kernels.kernel(), 1, kernels.monomials());
            Parallel.loop(
                    run, "testing monomials", monomials.size() == 0 ? 0 : size(), () -> new Patch(3), (patch, i) -> {
                        loader().load(i, patch);
                        Oriented x = Oriented.onSphere(patch.piece(0).points().axes());
                        for (int q = 0; q < rule.weights().length; q++) {
                            double[][] jets = monomials.jets(x.point(q), x.frame(q), mass ? 0 : 2);
                            for (int m = 0; m < monomials.size(); m++) {
                                rows[i][size() + m] += rule.weights()[q]
                                        * (mass ? jets[0][m] : jets[Forms.XX.index()][m] + jets[Forms.YY.index()][m]);
                            }
                        }
                    });
            return Optional.of(basis.lift(rows, run));
        }

        private boolean isRings() {
            return Math.abs(Vectors.dot(rule.weights(), rule.points().x()[0])) < 1e-12;
        }

        /** Of a function of the squared chord to a point that lies this far from the pole. */
        private double mean(DoubleUnaryOperator radial, double chord) {
            double[] center = {chord * Math.sqrt(1 - chord * chord / 4), 0, 1 - chord * chord / 2};
            double sum = 0;
            for (int q = 0; q < rule.weights().length; q++) {
                double[] d = rule.points().point(q);
                Vectors.add(-1, center, d);
                sum += rule.weights()[q] * radial.applyAsDouble(Vectors.dot(d, d));
            }
            return sum;
        }
    }
}
