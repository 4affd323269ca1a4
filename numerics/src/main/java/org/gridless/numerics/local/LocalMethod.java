package org.gridless.numerics.local;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.gridless.api.InputException;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.api.discretization.Basis;
import org.gridless.api.discretization.Integrator;
import org.gridless.api.discretization.Region;
import org.gridless.api.discretization.Rule;
import org.gridless.api.discretization.TestFunctional;
import org.gridless.api.domain.Interval;
import org.gridless.api.field.Points;
import org.gridless.numerics.form.Form;
import org.gridless.numerics.geometry.Facet;
import org.gridless.numerics.geometry.Lattices;
import org.gridless.numerics.geometry.Shape;
import org.gridless.numerics.geometry.Space;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.region.NodeLayout;
import org.gridless.numerics.region.PatchTest;
import org.gridless.numerics.region.VoronoiCells;

/**
 * A basis, a test of local functionals and a quadrature.
 *
 * @param direct whether the basis is fitted once for each patch, and not at each point
 * @param overtest functionals for each node; above 1, the equations are solved by least squares
 * @param ghosts whether each boundary node gets a ghost outside, so that it takes both the equation and its conditions
 */
public record LocalMethod(
        Basis.Factory basis,
        boolean direct,
        TestFunctional.Factory test,
        Integrator.Factory quadrature,
        double overtest,
        boolean ghosts) {
    /** The degree of the rule along each axis: for polynomials, and for shape functions in the plane. */
    private static final int POLYNOMIAL_DEGREE = 11;

    private static final int SHAPE_DEGREE = 19;

    /** Refuses a rule, such as one of random points, whose errors in a weak form do not fall with the spacing. */
    public LocalMethod {
        InputException.require(
                isExactForLines(quadrature.ofDegree(1)),
                "method.quadrature",
                "is not exact for linear functions, so a weak form would not converge; use gauss-legendre");
    }

    private static boolean isExactForLines(Integrator integrator) {
        if (integrator.degree() < 1) {
            return false;
        }
        Rule rule = new Rule(1);
        integrator.rule(Region.box(new Interval(0, 1)), rule);
        int count = rule.points().count();
        return Math.abs(Arrays.stream(rule.weights(), 0, count).sum() - 1)
                        + Math.abs(Vectors.dot(rule.weights(), rule.points().axis(0), 0, count) - 0.5)
                < 1e-9;
    }

    /** The equations of a form on a layout that has nodes on all of its boundary.
     *
     * @throws InputException with the reason, if the parts do not go together
     */
    public LocalEquations equations(Form form, NodeLayout layout, Run run) {
        int d = form.dimension;
        requireNodesWhereHeld(layout);
        List<double[]> centers =
                new ArrayList<>(IntStream.range(0, layout.cloud().count())
                        .mapToObj(layout.cloud()::at)
                        .filter(node -> !ghosts || !layout.isSharp(node))
                        .toList());
        int nodes = centers.size();
        Points positions = points(centers, d);
        BitSet walled = new BitSet();
        for (int node = 0; node < nodes; node++) {
            double[] center = centers.get(node);
            Optional<Facet> wall = LocalFunctionals.wallAt(layout, center, 0);
            if (wall.isPresent() && ghosts) {
                // A ghost's unknown goes with the row of its node's condition. Corners have no normal, and were left
                // out.
                positions.add(Arrays.copyOf(
                        Space.step(
                                center,
                                layout.spacing().applyAsDouble(center) / 2,
                                wall.get().normal()),
                        d));
                centers.add(center);
            }
            walled.set(ghosts && wall.isPresent() ? centers.size() - 1 : node, wall.isPresent());
        }
        centers.addAll(furtherCenters(layout));
        Basis trial = direct ? basis.directOn(layout.nodes(positions)) : basis.conformingOn(layout.nodes(positions));
        PatchTest.require(trial, layout, positions, trial.conforming() ? 1 : 2, run);
        Integrator rule = quadrature.ofDegree(direct || d == 3 ? POLYNOMIAL_DEGREE : SHAPE_DEGREE);
        // For polynomials, any rule integrates the strong form exactly; a system takes it only with constant
        // coefficients.
        boolean strong = direct
                && trial.order() > 1
                && (form.components == 1 || form.flux.slopes.formulas().isEmpty());
        LocalFunctionals functionals = test instanceof SubdomainTest own
                ? own.on(layout, centers, form.components, rule, basis.fitWeight(), strong)
                : new WithConditions(
                        test.on(layout.nodes(points(centers, d)), trial, rule),
                        layout,
                        form.components,
                        centers,
                        walled);
        return new LocalEquations(
                form, VoronoiCells.exact(layout, run), positions, positions.count() - nodes, trial, functionals, run);
    }

    private static Points points(List<double[]> places, int dimension) {
        Points points = new Points(dimension);
        places.forEach(place -> points.add(Arrays.copyOf(place, dimension)));
        return points;
    }

    private List<double[]> furtherCenters(NodeLayout layout) {
        int more = (int) Math.round((overtest - 1) * layout.cloud().count());
        if (more == 0) {
            return List.of();
        }
        Points extra = Lattices.halton(Shape.of(layout.outline().domain()), more);
        return IntStream.range(0, more)
                .mapToObj(p -> Space.minus(Space.point(extra, p), layout.origin()))
                .filter(layout.boundary()::encloses)
                .filter(point -> layout.facetsAt(point).isEmpty())
                .toList();
    }

    /** A given value acts through the rows of its nodes alone. */
    private static void requireNodesWhereHeld(NodeLayout layout) {
        BitSet bare = new BitSet();
        layout.boundary().facets().stream()
                .filter(facet -> layout.outline().held(facet.label()) != 0)
                .forEach(facet -> bare.set(facet.label()));
        for (int node = 0; node < layout.cloud().count() && !bare.isEmpty(); node++) {
            layout.facetsAt(layout.cloud().at(node)).forEach(facet -> bare.clear(facet.label()));
        }
        if (!bare.isEmpty()) {
            throw new NotSolvedException(
                    NotSolvedException.Shortage.NODES,
                    "no node lies on boundary." + bare.nextSetBit(0) + ", so this method cannot see its value",
                    "Add nodes, or use direct-galerkin.");
        }
    }
}
