package org.gridless.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.gridless.api.discretization.Basis;
import org.gridless.api.discretization.Nodes;
import org.gridless.api.discretization.Patch;
import org.gridless.api.discretization.Row;
import org.gridless.api.discretization.Site;
import org.gridless.api.field.Jets;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Points;
import org.junit.jupiter.api.Test;

/** What every {@link Basis} must do. */
public abstract class BasisContract {
    private static final int PLACES = 12;

    /** For subclasses. */
    protected BasisContract() {}

    /** The basis under test. */
    protected abstract Basis.Factory basis();

    /** The highest degree of the polynomials that its functions can combine to; -1 if not even constants. */
    protected abstract int reproducedDegree();

    /** Nodes on convex domains: by default a grid on an interval and one on a box. The basis may refuse all but one set. */
    protected List<Nodes> nodes() {
        return List.of(Checks.grid(1), Checks.grid(2));
    }

    /** Its derivatives, up to the third, are those of its values. */
    @Test
    public void derivativesAgreeWithDifferences() {
        forEachBasis((nodes, basis) -> {
            Basis.Local local = basis.local();
            double h = 1e-5
                    * Checks.distance(nodes.points().point(0), nodes.points().point(1));
            for (double[] x : places(nodes, PLACES)) {
                for (Partial lower : Partial.upTo(Math.min(3, basis.order()) - 1, x.length)) {
                    for (int a = 0; a < x.length; a++) {
                        double[] ahead = x.clone();
                        double[] behind = x.clone();
                        ahead[a] += h;
                        behind[a] -= h;
                        double[][] around = rows(basis, local, x, lower, ahead, behind);
                        double[] expected = new double[basis.size()];
                        Arrays.setAll(expected, j -> (around[0][j] - around[1][j]) / (2 * h));
                        assertThat(rows(basis, local, x, lower.along(a), x)[0])
                                .as("the derivative %s at %s, against differences", lower.along(a), Arrays.toString(x))
                                .containsExactly(
                                        expected,
                                        within(1e-4 * Checks.norm(expected) + 1e-11 * Checks.norm(around[0]) / h));
                    }
                }
            }
        });
    }

    /** Every polynomial up to {@link #reproducedDegree()} is a combination of its functions. */
    @Test
    public void itReproducesPolynomials() {
        forEachBasis((nodes, basis) -> {
            Basis.Local local = basis.local();
            double[][] places = places(nodes, 4 * basis.size());
            List<double[]> values = Arrays.stream(places)
                    .map(x -> rows(basis, local, x, Partial.VALUE, x)[0])
                    .toList();
            List<double[]> span = new ArrayList<>();
            IntStream.range(0, basis.size())
                    .forEach(j -> Checks.extend(
                            span, values.stream().mapToDouble(row -> row[j]).toArray()));
            assertThat(span.size()).as("the number of independent functions").isPositive();
            for (Partial power : Partial.upTo(reproducedDegree(), nodes.dimension())) {
                double[] monomial = Checks.monomial(power, Points.ofRows(places));
                assertThat(Checks.norm(Checks.beside(span, monomial)))
                        .as("the distance of the monomial with the powers %s from the basis", power)
                        .isLessThan(1e-8 * Checks.norm(monomial));
            }
        });
    }

    /** If it claims to conform, a function has the same value on every patch. */
    @Test
    public void conformingFunctionsDoNotDependOnThePatch() {
        forEachBasis((nodes, basis) -> {
            double[][] places = places(nodes, basis.conforming() ? PLACES : 0);
            for (int k = 1; k < places.length; k++) {
                double[] own = rows(basis, basis.local(), places[k], Partial.VALUE, places[k])[0];
                assertThat(rows(basis, basis.local(), places[k - 1], Partial.VALUE, places[k - 1], places[k])[1])
                        .as("the values at %s on a patch around another point", Arrays.toString(places[k]))
                        .containsExactly(own, within(1e-9 * Checks.norm(own)));
            }
        });
    }

    /** A workspace shares nothing with another, and keeps nothing of earlier patches. */
    @Test
    public void workspacesAreIndependent() {
        forEachBasis((nodes, basis) -> {
            Basis.Local used = basis.local();
            Basis.Local other = basis.local();
            double[][] places = places(nodes, PLACES);
            for (int k = 1; k < places.length; k++) {
                double[] expected = rows(basis, basis.local(), places[k], Partial.VALUE, places[k])[0];
                Patch patch = patch(places[k], places[k]);
                int count = used.focus(patch);
                rows(basis, other, places[k - 1], Partial.VALUE, places[k - 1]);
                assertThat(lifted(basis, used, patch, count, Partial.VALUE)[0])
                        .as("the values at %s while another workspace is in use", Arrays.toString(places[k]))
                        .containsExactly(expected, within(1e-12 * Checks.norm(expected)));
            }
        });
    }

    private void forEachBasis(BiConsumer<Nodes, Basis> check) {
        Basis.Factory factory = basis();
        Checks.accepted(nodes(), factory::on).forEach(nodes -> check.accept(nodes, factory.on(nodes)));
    }

    /** Points between the nodes. */
    private static double[][] places(Nodes nodes, int count) {
        SplittableRandom random = new SplittableRandom(1);
        double[][] places = new double[count][nodes.dimension()];
        for (int k = 0; k < count; k++) {
            int near = k * 11 % nodes.count();
            int far = (near + 1 + random.nextInt(nodes.count() - 1)) % nodes.count();
            double share = random.nextDouble(0.01, 0.3);
            Arrays.setAll(places[k], a -> (1 - share) * nodes.coordinate(near, a) + share * nodes.coordinate(far, a));
        }
        return places;
    }

    private static Patch patch(double[] center, double[]... points) {
        Patch patch = new Patch(center.length);
        patch.reset(1);
        Patch.Piece piece = patch.add(Site.STRONG, Patch.ALL_EQUATIONS, points.length, 0);
        for (int a = 0; a < center.length; a++) {
            patch.center()[a] = center[a];
            for (int p = 0; p < points.length; p++) {
                piece.points().axis(a)[p] = points[p][a];
            }
        }
        return patch;
    }

    /** For each point of one patch, a derivative of every function. */
    private static double[][] rows(
            Basis basis, Basis.Local local, double[] center, Partial partial, double[]... points) {
        Patch patch = patch(center, points);
        return lifted(basis, local, patch, local.focus(patch), partial);
    }

    private static double[][] lifted(Basis basis, Basis.Local local, Patch patch, int functions, Partial partial) {
        Points x = patch.piece(0).points();
        Jets jets = new Jets();
        jets.resize(functions, x.count());
        // An entry that the basis does not write shows as NaN.
        Arrays.fill(jets.re(partial), Double.NaN);
        local.evaluate(x, partial.order(), jets);
        assertThat(jets.functions())
                .as("the functions that evaluate() wrote, against focus()")
                .isEqualTo(functions);
        double[][] rows = new double[x.count()][basis.size()];
        for (int p = 0; p < x.count(); p++) {
            int point = p;
            Row row = new Row();
            local.lift(
                    IntStream.range(0, functions)
                            .mapToDouble(f -> jets.re(partial)[f * x.count() + point])
                            .toArray(),
                    row);
            for (int e = 0; e < row.size(); e++) {
                if (row.column(e) < 0 || row.column(e) >= basis.size() || !Double.isFinite(row.value(e))) {
                    throw new AssertionError(
                            "lift() gave " + row.value(e) + " for function " + row.column(e) + " of " + basis.size());
                }
                rows[p][row.column(e)] += row.value(e);
            }
        }
        return rows;
    }
}
