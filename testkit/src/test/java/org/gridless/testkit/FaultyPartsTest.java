package org.gridless.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gridless.testkit.Contracts.broken;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import org.gridless.api.Choice;
import org.gridless.api.InputException;
import org.gridless.api.Method;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Problem;
import org.gridless.api.Run;
import org.gridless.api.Solution;
import org.gridless.api.discretization.Basis;
import org.gridless.api.discretization.Evolution;
import org.gridless.api.discretization.Integrator;
import org.gridless.api.discretization.LinearSolver;
import org.gridless.api.discretization.Patch;
import org.gridless.api.discretization.RadialKernel;
import org.gridless.api.discretization.Region;
import org.gridless.api.discretization.Row;
import org.gridless.api.discretization.Rule;
import org.gridless.api.discretization.Site;
import org.gridless.api.discretization.TestFunctional;
import org.gridless.api.discretization.TimeStepper;
import org.gridless.api.domain.Domain;
import org.gridless.api.field.Jets;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Points;
import org.gridless.numerics.quadrature.GaussLegendre;
import org.gridless.numerics.quadrature.LineRule;
import org.gridless.runtime.Gridless;
import org.gridless.spi.Entry;
import org.gridless.spi.Kind;
import org.gridless.spi.Part;
import org.gridless.spi.Plugin;
import org.gridless.spi.Results;
import org.junit.jupiter.api.Test;

/** Each contract catches the faults that it is there for, under the clause that names them. */
class FaultyPartsTest {
    private static final Gridless CORE = Checks.core();

    /** The Gaussian, with factors on its value, slope and curvature. */
    private record Bell(double a, double b, double c, boolean compact) implements RadialKernel {
        @Override
        public double value(double r) {
            return a * Math.exp(-r * r);
        }

        @Override
        public double slope(double r) {
            return -2 * b * Math.exp(-r * r);
        }

        @Override
        public double curvature(double r) {
            return 4 * c * Math.exp(-r * r);
        }
    }

    /** exp(-r), which has a cusp and does not say so. */
    private record Cusp() implements RadialKernel {
        @Override
        public double value(double r) {
            return Math.exp(-r);
        }

        @Override
        public double slope(double r) {
            return -value(r) / r;
        }

        @Override
        public double curvature(double r) {
            return value(r) * (1 + r) / (r * r * r);
        }
    }

    @Test
    void kernels() {
        assertThat(broken(Contracts.of(new Bell(1, 1, 1, false)))).isEmpty();
        assertThat(broken(Contracts.of(new Bell(1, 1.0001, 1.0001, false))))
                .containsExactly("slopeIsTheDerivativeOverTheRadius");
        assertThat(broken(Contracts.of(new Bell(1, 1, 1.0001, false)))).containsExactly("curvatureIsTheSameOfTheSlope");
        assertThat(broken(Contracts.of(new Bell(-1, -1, -1, false)))).containsExactly("theMatrixIsDefiniteAsClaimed");
        assertThat(broken(Contracts.of(new Bell(1, 1, 1, true)))).containsExactly("supportAndHomogeneityAreAsClaimed");
        assertThat(broken(Contracts.of(new Cusp()))).containsExactly("theCenterIsAsSmoothAsClaimed");
    }

    private record Claiming(int degree, Integrator rule) implements Integrator {
        @Override
        public void rule(Region region, Rule out) {
            rule.rule(region, out);
        }
    }

    @Test
    void quadratures() {
        GaussLegendre gauss = new GaussLegendre();
        // One point short, and only at a degree where monomials would not show it.
        assertThat(broken(Contracts.ofRule(n -> new Claiming(n, gauss.ofDegree(n == 60 ? 59 : n)), 64)))
                .containsExactly("aRuleIsExactToItsDegree");
        assertThat(broken(Contracts.ofRule(n -> gauss.ofDegree(n / 2), 64)))
                .containsExactly("aRuleHasTheDegreeAskedFor");
        assertThat(broken(Contracts.ofRule(n -> new LineRule(1, new double[] {-2, 2}, new double[] {1, 1}), 1)))
                .containsExactly("thePointsLieInTheRegion");
    }

    /** A sound basis with a factor on its slopes, a claim to conform, and perhaps one workspace for all. */
    private record Altered(Basis sound, double factor, Supplier<Basis.Local> locals) implements Basis {
        @Override
        public int size() {
            return sound.size();
        }

        @Override
        public int order() {
            return 1;
        }

        @Override
        public boolean conforming() {
            return true;
        }

        @Override
        public Local local() {
            Local local = locals.get();
            return new Local() {
                @Override
                public int focus(Patch patch) {
                    return local.focus(patch);
                }

                @Override
                public void evaluate(Points x, int order, Jets out) {
                    local.evaluate(x, order, out);
                    Arrays.setAll(out.re(Partial.X), e -> factor * out.re(Partial.X)[e]);
                }

                @Override
                public void lift(double[] onLocal, Row out) {
                    local.lift(onLocal, out);
                }
            };
        }
    }

    private static Object altered(String derivatives, double factor, boolean shared, int degree) {
        Basis.Factory mls = CORE.part(Basis.Factory.class, Choice.of("mls").with("derivatives", derivatives));
        return Contracts.ofBasis(
                nodes -> {
                    Basis sound = mls.on(nodes);
                    Basis.Local only = sound.local();
                    return new Altered(sound, factor, shared ? () -> only : sound::local);
                },
                degree);
    }

    @Test
    void bases() {
        assertThat(broken(altered("standard", 1, false, 2))).isEmpty();
        assertThat(broken(altered("standard", 1.001, false, 2))).containsExactly("derivativesAgreeWithDifferences");
        assertThat(broken(altered("direct", 1, false, 2))).containsExactly("conformingFunctionsDoNotDependOnThePatch");
        assertThat(broken(altered("direct", 1, false, 3))).contains("itReproducesPolynomials");
        assertThat(broken(altered("direct", 1, true, 2))).contains("workspacesAreIndependent");
    }

    /** Weak tests by a bubble on each of 13 cells, whose slope has a factor and whose cells may be moved. */
    private static Object bubbles(double factor, IntUnaryOperator cell, IntUnaryOperator row) {
        return Contracts.ofTest((nodes, trial, integrator) -> {
            if (nodes.dimension() > 1) {
                throw new InputException("method.test", "needs an interval");
            }
            return new TestFunctional() {
                @Override
                public int size() {
                    return 13;
                }

                @Override
                public int patches() {
                    return 13;
                }

                @Override
                public Loader loader() {
                    return (index, out) -> {
                        double a = 0.25 + 1.5 * cell.applyAsInt(index) / 13;
                        double b = a + 1.5 / 13;
                        Rule rule = new Rule(1);
                        integrator.rule(Region.box(Domain.interval(a, b)), rule);
                        out.reset(1);
                        out.rows()[0] = row.applyAsInt(index);
                        Patch.Piece piece = out.add(
                                Site.WEAK, Patch.ALL_EQUATIONS, rule.points().count(), 1);
                        for (int p = 0; p < rule.points().count(); p++) {
                            double x = rule.points().axis(0)[p];
                            piece.points().axis(0)[p] = x;
                            piece.weights().re(Partial.VALUE)[p] = rule.weights()[p] * (x - a) * (b - x);
                            piece.weights().re(Partial.X)[p] = rule.weights()[p] * factor * (a + b - 2 * x);
                        }
                    };
                }
            };
        });
    }

    @Test
    void testFunctionals() {
        assertThat(broken(bubbles(1, i -> i, i -> i))).isEmpty();
        assertThat(broken(bubbles(2, i -> i, i -> i))).containsExactly("weakPiecesIntegrateByParts");
        assertThat(broken(bubbles(1, i -> i / 2, i -> i))).containsExactly("theFunctionalsTellTheBasisApart");
        assertThat(broken(bubbles(1, i -> i + 1, i -> i))).containsExactly("everyFunctionalHasWeightsInTheDomain");
        assertThat(broken(bubbles(1, i -> i, i -> i / 2))).contains("everyFunctionalHasWeightsInTheDomain");
    }

    private record Stepper(int order, Function<Evolution, TimeStepper.Stepping> starts) implements TimeStepper {
        @Override
        public Stepping start(Evolution equations) {
            return starts.apply(equations);
        }
    }

    @Test
    void steppers() {
        TimeStepper trapezoid = CORE.part(TimeStepper.class, Choice.of("crank-nicolson"));
        assertThat(broken(Contracts.of(new Stepper(3, trapezoid::start)))).containsExactly("itConvergesWithItsOrder");
        assertThat(broken(Contracts.of(new Stepper(
                        2, f -> (t, u, h) -> trapezoid.start(f).step(t + h, u, h)))))
                .containsExactly("itConvergesWithItsOrder");
        assertThat(broken(Contracts.of(new Stepper(
                        2,
                        f -> (t, u, h) -> trapezoid
                                .start(f)
                                .step(t, u, h)
                                .map(step -> new TimeStepper.Step(step.state(), Optional.of(new double[2])))))))
                .containsExactly("anEstimateCoversTheError");
        assertThat(broken(Contracts.of(new Stepper(
                        2,
                        f -> (t, u, h) -> trapezoid
                                .start(f)
                                .step(t, u, h)
                                .or(() -> Optional.of(new TimeStepper.Step(u, Optional.empty())))))))
                .containsExactly("aFailedSolveIsAnEmptyStep");
    }

    @Test
    void aSolverThatStopsEarlyAndHidesItsFailures() {
        LinearSolver sound = CORE.part(LinearSolver.class, Choice.of("bicgstab"));
        LinearSolver careless = (matrix, positions, symmetric, run) -> new LinearSolver.Prepared() {
            @Override
            public double[] solve(double[] rightSide, double tolerance) {
                try {
                    return sound.prepare(matrix, positions, symmetric, run).solve(rightSide, 1e6 * tolerance);
                } catch (NotSolvedException e) {
                    return rightSide;
                }
            }

            @Override
            public int iterations() {
                return 0;
            }
        };

        assertThat(broken(Contracts.ofSolver(careless, true)))
                .contains("itSolvesASymmetricSystem", "itRefusesAnInconsistentSystem");
    }

    private record Count(long value, List<String> warnings) implements Problem<Count>, Solution {}

    @Part(name = "deaf", doc = "Never asks its host, and answers by its thread.")
    private record Deaf() implements Method<Count, Count> {
        @Override
        public Count solve(Count problem, Run run) {
            return new Count(Thread.currentThread().getName().hashCode(), List.of());
        }
    }

    @Part(name = "sloppy", doc = "Ignores its key, and reports what it does not declare.")
    private record Sloppy() implements Kind<Count, Count> {
        @Override
        public Class<Count> problemType() {
            return Count.class;
        }

        @Override
        public List<Key> keys() {
            return List.of(Key.of("start_value", "Unread."));
        }

        @Override
        public List<Key> results() {
            return List.of(Key.of("value", "The count."));
        }

        @Override
        public String template() {
            return "problem: sloppy";
        }

        @Override
        public String defaultMethod(Count problem) {
            return "deaf";
        }

        @Override
        public Count read(Entry file) {
            return new Count(0, List.of());
        }

        @Override
        public Results report(Count problem, Count solution, Entry file) {
            return Results.EMPTY.with("count", solution.value());
        }
    }

    @Test
    void methodsAndKinds() {
        Gridless host = Gridless.of(List.of(new Plugin() {
            @Override
            protected void configure() {
                addKind(Sloppy.class);
                addMethod("sloppy", Deaf.class);
            }
        }));

        assertThat(broken(Contracts.ofMethod(
                        host,
                        "problem: sloppy",
                        report -> assertThat(report.results().entries()).containsEntry("count", 0L))))
                .containsExactly("itGivesTheKnownAnswer", "itStopsWhenCancelled", "resultsDoNotDependOnThreads");
        assertThat(broken(Contracts.ofKind(host, "sloppy")))
                .containsExactly("keysAndResultsAreDocumented", "nonsenseUnderAKeyIsRefused", "theTemplateSolves");
    }
}
