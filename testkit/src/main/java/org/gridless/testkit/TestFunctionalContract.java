package org.gridless.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.Choice;
import org.gridless.api.discretization.Basis;
import org.gridless.api.discretization.Integrator;
import org.gridless.api.discretization.Nodes;
import org.gridless.api.discretization.Patch;
import org.gridless.api.discretization.Site;
import org.gridless.api.discretization.Term;
import org.gridless.api.discretization.TestFunctional;
import org.gridless.api.field.Field;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Points;
import org.gridless.numerics.assembly.PatchDiscretization;
import org.gridless.numerics.geometry.Shape;
import org.gridless.numerics.parallel.Detached;
import org.gridless.numerics.quadrature.GaussLegendre;
import org.junit.jupiter.api.Test;

/** What every {@link TestFunctional} must do. */
public abstract class TestFunctionalContract {
    /** For subclasses. */
    protected TestFunctionalContract() {}

    /** The test under test. */
    protected abstract TestFunctional.Factory test();

    /** The basis that it is given; Chebyshev polynomials by default. */
    protected Basis.Factory trial() {
        return Checks.core().part(Basis.Factory.class, Choice.of("chebyshev"));
    }

    /** By default a grid on an interval and one on a box. The test may refuse all but one set. */
    protected List<Nodes> nodes() {
        return List.of(Checks.grid(1), Checks.grid(2));
    }

    /** Each functional has finite weights on some patch, at points of the closed domain. */
    @Test
    public void everyFunctionalHasWeightsInTheDomain() {
        forEachTest((nodes, basis, test) -> {
            Shape shape = Shape.of(nodes.domain());
            double[] sizes = new double[test.size()];
            forEachPiece(nodes, test, (patch, piece) -> {
                Points x = piece.points();
                for (int p = 0; p < x.count(); p++) {
                    assertThat(shape.contains(x.point(p)))
                            .as("whether %s is in the domain", Arrays.toString(x.point(p)))
                            .isTrue();
                }
                for (int e = 0; e < patch.functionals() * x.count(); e++) {
                    sizes[patch.rows()[e / x.count()]] +=
                            Math.abs(piece.weights().re(Partial.VALUE)[e]);
                }
            });
            for (int i = 0; i < sizes.length; i++) {
                assertThat(sizes[i])
                        .as("the size of the weights of functional %s", i)
                        .isFinite()
                        .isPositive();
            }
        });
    }

    /** No combination of the basis but zero passes every test: else the equations are singular. */
    @Test
    public void theFunctionalsTellTheBasisApart() {
        forEachTest((nodes, basis, test) -> {
            List<Term> form = Stream.of(Site.STRONG, Site.WEAK, Site.CONDITION)
                    .map(site -> Term.of(site, Partial.VALUE, Field.constant(1)))
                    .toList();
            double[][] matrix = new PatchDiscretization(nodes.dimension(), basis, test)
                    .assemble(form, new Detached())
                    .matrix()
                    .toArray();
            List<double[]> span = new ArrayList<>();
            IntStream.range(0, basis.size())
                    .forEach(j -> Checks.extend(
                            span,
                            Arrays.stream(matrix).mapToDouble(row -> row[j]).toArray()));
            assertThat(span.size())
                    .as("the rank of the functionals on the basis")
                    .isEqualTo(basis.size());
        });
    }

    /** Where it has weak pieces, their derivatives and their rims obey the divergence theorem, for v times 1 and x. */
    @Test
    public void weakPiecesIntegrateByParts() {
        forEachTest((nodes, basis, test) -> {
            for (int axis = 0; axis < nodes.dimension(); axis++) {
                requireParts(nodes, test, axis, 0);
                requireParts(nodes, test, axis, 1);
            }
        });
    }

    /** A patch is the same whichever was loaded before it. */
    @Test
    public void patchesLoadInAnyOrder() {
        forEachTest((nodes, basis, test) -> {
            TestFunctional.Loader used = test.loader();
            Patch patch = new Patch(nodes.dimension());
            for (int index = test.patches() - 1; index >= 0; index -= 1 + test.patches() / 50) {
                Patch fresh = new Patch(nodes.dimension());
                test.loader().load(index, fresh);
                used.load(index, patch);
                assertThat(content(patch))
                        .as("patch %s from a loader that was used", index)
                        .isEqualTo(content(fresh));
            }
        });
    }

    private static void requireParts(Nodes nodes, TestFunctional test, int axis, int power) {
        double[] balance = new double[test.size()];
        double[] size = new double[test.size()];
        boolean[] weak = new boolean[test.size()];
        forEachPiece(nodes, test, (patch, piece) -> {
            Points x = piece.points();
            for (int e = 0; e < patch.functionals() * x.count(); e++) {
                int row = patch.rows()[e / x.count()];
                double factor = Math.pow(x.axis(axis)[e % x.count()], power);
                double weight = piece.weights().re(Partial.VALUE)[e];
                double slope = piece.order() == 0 ? 0 : piece.weights().re(Partial.VALUE.along(axis))[e];
                double term = switch (piece.site()) {
                    case WEAK -> slope * factor + power * weight;
                    case RIM, BOUNDARY -> -weight * factor * x.normal(axis)[e % x.count()];
                    case STRONG, CONDITION -> 0;
                };
                balance[row] += term;
                size[row] += Math.abs(term);
                weak[row] |= piece.site() == Site.WEAK;
            }
        });
        // The rule need not be exact for the test function.
        IntStream.range(0, test.size())
                .filter(i -> weak[i])
                .forEach(i -> assertThat(balance[i])
                        .as("what integration by parts along axis %s leaves of functional %s", axis, i)
                        .isCloseTo(0, within(1e-4 * size[i])));
    }

    private static List<Object> content(Patch patch) {
        List<Object> content = new ArrayList<>(List.of(
                Arrays.toString(patch.center()), Arrays.toString(Arrays.copyOf(patch.rows(), patch.functionals()))));
        for (int k = 0; k < patch.pieces(); k++) {
            Patch.Piece piece = patch.piece(k);
            Points x = piece.points();
            content.addAll(List.of(piece.site(), Arrays.deepToString(x.copy().axes())));
            for (Partial partial : Partial.upTo(piece.order(), x.dimension())) {
                content.add(
                        Arrays.toString(Arrays.copyOf(piece.weights().re(partial), patch.functionals() * x.count())));
            }
        }
        return content;
    }

    private static void forEachPiece(Nodes nodes, TestFunctional test, BiConsumer<Patch, Patch.Piece> visitor) {
        TestFunctional.Loader loader = test.loader();
        Patch patch = new Patch(nodes.dimension());
        for (int index = 0; index < test.patches(); index++) {
            loader.load(index, patch);
            for (int f = 0; f < patch.functionals(); f++) {
                assertThat(patch.rows()[f]).as("a row of patch %s", index).isBetween(0, test.size() - 1);
            }
            IntStream.range(0, patch.pieces()).forEach(k -> visitor.accept(patch, patch.piece(k)));
        }
    }

    private interface Check {
        void run(Nodes nodes, Basis basis, TestFunctional test);
    }

    private void forEachTest(Check check) {
        Integrator rule = new GaussLegendre().ofDegree(31);
        Basis.Factory trial = trial();
        for (Nodes nodes : Checks.accepted(nodes(), given -> test().on(given, trial.on(given), rule))) {
            Basis basis = trial.on(nodes);
            check.run(nodes, basis, test().on(nodes, basis, rule));
        }
    }
}
