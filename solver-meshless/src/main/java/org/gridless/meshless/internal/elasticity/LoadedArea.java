package org.gridless.meshless.internal.elasticity;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.gridless.api.discretization.Rule;
import org.gridless.api.elasticity.Elasticity;
import org.gridless.numerics.clip.Simplices;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Graph;
import org.gridless.numerics.geometry.Facet;
import org.gridless.numerics.geometry.Space;
import org.gridless.numerics.linalg.DenseLu;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.quadrature.GaussLegendre;

/**
 * What spreads a total force or moment over a part of the boundary, in the user's coordinates.
 *
 * @param inertia the integral of |r|² I − r rᵀ about the centroid
 */
record LoadedArea(double area, double[] centroid, double[][] inertia) {
    /** Stands in until the facets are known. */
    static final LoadedArea UNIT =
            new LoadedArea(1, new double[3], new double[][] {Space.axis(0, 1), Space.axis(1, 1), Space.axis(2, 1)});

    /** Of some facets, from whose coordinates an origin was subtracted. */
    static LoadedArea of(List<Facet> facets, double[] origin, Elasticity problem) {
        int d = problem.domain().dimension();

        Rule rule = new Rule(d);
        new Simplices(d, d - 1, new GaussLegendre().ofDegree(3)).rule(Simplices.ofFacets(d, facets), rule);
        int n = rule.points().count();
        double[] weights = new double[n];
        Arrays.setAll(
                weights,
                p -> rule.weights()[p]
                        * (problem.isAxisymmetric()
                                ? 2 * Math.PI * (rule.points().axis(0)[p] + origin[0])
                                : problem.thickness()));
        double area = Arrays.stream(weights).sum();
        double[] centroid = new double[3];
        IntStream.range(0, n).forEach(p -> Vectors.add(weights[p] / area, Space.point(rule.points(), p), centroid));
        double[][] inertia = new double[3][3];
        for (int p = 0; p < n; p++) {
            double[] lever = Space.minus(Space.point(rule.points(), p), centroid);
            for (int a = 0; a < 3; a++) {
                Vectors.add(-weights[p] * lever[a], lever, inertia[a]);
                inertia[a][a] += weights[p] * Space.dot(lever, lever);
            }
        }
        return new LoadedArea(area, Space.step(centroid, 1, origin), inertia);
    }

    /** The traction w × (x − centroid) that has a moment, which has three components or the one about z. */
    List<Expr> spread(List<Expr> moment, Graph graph, int dimension) {
        Expr zero = graph.constant(0);
        DenseLu inverse =
                new DenseLu(Arrays.stream(inertia).map(double[]::clone).toArray(double[][]::new));
        List<Expr> turn = dimension == 2
                ? List.of(zero, zero, moment.get(0).times(1 / inertia[2][2]))
                : IntStream.range(0, 3)
                        .mapToObj(a -> {
                            double[] row = inverse.solve(Space.axis(a, 1));
                            return IntStream.range(0, 3)
                                    .mapToObj(b -> moment.get(b).times(row[b]))
                                    .reduce(zero, Expr::plus);
                        })
                        .toList();
        IntFunction<Expr> lever = a -> a % 3 < dimension ? graph.variable(a % 3).plus(-centroid[a % 3]) : zero;
        return IntStream.range(0, dimension)
                .mapToObj(a -> turn.get((a + 1) % 3)
                        .times(lever.apply(a + 2))
                        .minus(turn.get((a + 2) % 3).times(lever.apply(a + 1))))
                .toList();
    }
}
