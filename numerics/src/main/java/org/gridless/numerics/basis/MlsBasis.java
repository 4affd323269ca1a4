package org.gridless.numerics.basis;

import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.gridless.api.discretization.Basis;
import org.gridless.api.discretization.Nodes;
import org.gridless.api.discretization.Patch;
import org.gridless.api.discretization.Row;
import org.gridless.api.field.Jets;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Points;
import org.gridless.numerics.fit.Monomials;
import org.gridless.numerics.geometry.KdTree;
import org.gridless.numerics.linalg.Vectors;

/** Moving least squares on some nodes. */
public final class MlsBasis implements Basis {
    private final Mls options;
    private final Nodes nodes;
    private final double[][] axes;
    private final KdTree tree;
    private final Monomials monomials;
    private final double radius;
    private final double shape;
    private final AtomicLong grown = new AtomicLong();

    MlsBasis(Mls options, Nodes nodes) {
        this.options = options;
        this.nodes = nodes;
        axes = nodes.points().axes();
        tree = new KdTree(axes, nodes.count());
        monomials = new Monomials(nodes.dimension(), options.degree());
        radius = options.radius();
        shape = options.weightShape();
    }

    @Override
    public int size() {
        return nodes.count();
    }

    @Override
    public int order() {
        return conforming() ? Math.min(options.weight().smoothness(), options.degree()) : options.degree();
    }

    @Override
    public boolean conforming() {
        return options.derivatives() == Mls.Derivatives.STANDARD;
    }

    @Override
    public Local local() {
        return conforming() ? new Standard() : new Direct();
    }

    @Override
    public List<String> warnings() {
        return grown.get() == 0
                ? List.of()
                : List.of("the support of mls held too few nodes for degree " + options.degree() + " in " + grown.get()
                        + " fits, and was widened there");
    }

    /** A workspace for fits at single points. */
    public MovingFit fit() {
        return new MovingFit(
                axes, tree, nodes.spacing().orElse(null), monomials, options.weight(), shape, radius, grown);
    }

    /** The local functions are the monomials of the fit at the patch's center. */
    private final class Direct implements Local {
        private final MovingFit fit = fit();
        private double[] center = {};
        private double[][] local = {};
        private double[][] table = {};

        @Override
        public int focus(Patch patch) {
            center = patch.center().clone();
            fit.moveTo(center);
            return monomials.size();
        }

        @Override
        public void evaluate(Points x, int order, Jets out) {
            int n = x.count();
            out.resize(monomials.size(), n);
            local = Vectors.atLeast(local, 3, n);
            table = Vectors.atLeast(table, monomials.size(), n);
            double scale = 1 / fit.stencil().radius();
            for (int a = 0; a < x.dimension(); a++) {
                double[] axis = x.axis(a);
                for (int p = 0; p < n; p++) {
                    local[a][p] = (axis[p] - center[a]) * scale;
                }
            }
            monomials.tabulate(local, n, table);
            for (Partial partial : Partial.upTo(order, x.dimension())) {
                monomials.differentiate(table, n, partial, Math.pow(scale, partial.order()), out.re(partial));
            }
        }

        @Override
        public void lift(double[] onLocal, Row out) {
            double[] weights = fit.weights(onLocal);
            for (int i = 0; i < fit.stencil().size(); i++) {
                out.add(fit.stencil().members()[i], weights[i]);
            }
        }
    }

    private final class Standard extends PointwiseLocal {
        private final MovingFit fit = fit();

        Standard() {
            super(size());
        }

        @Override
        protected Shapes at(double[] point, int order) {
            fit.moveTo(point);
            return new Shapes(fit.stencil().members(), fit.standard(order));
        }
    }
}
