package org.gridless.numerics.assembly;

import org.gridless.api.InputException;
import org.gridless.api.discretization.Basis;
import org.gridless.api.discretization.Integrator;
import org.gridless.api.discretization.Matrix;
import org.gridless.api.discretization.Nodes;
import org.gridless.api.discretization.Patch;
import org.gridless.api.discretization.Rule;
import org.gridless.api.discretization.Site;
import org.gridless.api.discretization.TestFunctional;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Points;
import org.gridless.numerics.patches.Patches;
import org.gridless.spi.Part;

/** Tests an equation, as it stands, by its integral against each trial function. A patch is one point of the rule. */
public final class Galerkin implements TestFunctional {
    private final int size;
    private final Points points;
    private final double[] weights;
    private final Matrix functions;

    /** The part. */
    @Part(
            name = "galerkin",
            doc =
                    "Makes the residual orthogonal to each trial function. A PDE is integrated by parts, on cells joined by interior penalties.")
    public record OverDomain() implements TestFunctional.Factory {
        @Override
        public TestFunctional on(Nodes nodes, Basis trial, Integrator rule) {
            if (!trial.conforming()) {
                throw new InputException(
                        "method.basis", "galerkin needs global shape functions, and these are local fits");
            }
            return new Galerkin(nodes, trial, rule);
        }

        @Override
        public boolean isGalerkin() {
            return true;
        }
    }

    private Galerkin(Nodes nodes, Basis trial, Integrator integrator) {
        size = trial.size();
        Rule rule = new Rule(nodes.dimension());
        integrator.rule(new Patches(nodes.domain()), rule);
        points = rule.points();
        weights = rule.weights();
        if (points.count() < size) {
            throw new InputException(
                    "method.quadrature",
                    "its " + points.count() + " points cannot tell " + size + " functions apart; add panels");
        }
        functions =
                new PatchDiscretization(nodes.dimension(), trial, new Collocation(nodes)).sample(points, Partial.VALUE);
    }

    @Override
    public int size() {
        return size;
    }

    @Override
    public int patches() {
        return points.count();
    }

    @Override
    public Loader loader() {
        return (index, out) -> {
            int start = functions.start(index);
            out.reset(functions.start(index + 1) - start);
            Patch.Piece piece = out.add(Site.STRONG, Patch.ALL_EQUATIONS, 1, 0);
            for (int a = 0; a < points.dimension(); a++) {
                out.center()[a] = points.axis(a)[index];
                piece.points().axis(a)[0] = points.axis(a)[index];
            }
            for (int k = 0; k < out.functionals(); k++) {
                out.rows()[k] = functions.column(start + k);
                piece.weights().re(Partial.VALUE)[k] = weights[index] * functions.re(start + k);
            }
        };
    }
}
