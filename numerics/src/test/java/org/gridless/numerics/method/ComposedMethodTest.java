package org.gridless.numerics.method;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.Stream;
import org.gridless.api.Run;
import org.gridless.api.discretization.Basis;
import org.gridless.api.discretization.DiscreteEquations;
import org.gridless.api.discretization.DiscreteForm;
import org.gridless.api.discretization.TestFunctional;
import org.gridless.api.domain.Domain;
import org.gridless.api.domain.NodeSet;
import org.gridless.api.domain.Side;
import org.gridless.api.domain.TimeSpan;
import org.gridless.api.field.Formula;
import org.gridless.api.pde.BoundaryCondition;
import org.gridless.api.pde.Pde;
import org.gridless.api.pde.WeakForm;
import org.gridless.numerics.assembly.Collocation;
import org.gridless.numerics.assembly.Galerkin;
import org.gridless.numerics.galerkin.ReconstructionBasis;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.local.SubdomainTest;
import org.gridless.numerics.parallel.Detached;
import org.gridless.numerics.quadrature.GaussLegendre;
import org.gridless.numerics.sparse.Csr;
import org.gridless.numerics.sparse.LinearSolvers;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** The discrete equations of a form, by each of the ways to assemble them. */
class ComposedMethodTest {
    private static final Run RUN = new Detached();
    private static final Domain PLATE = Domain.box(0, 1, 0, 0.7);

    static Stream<Arguments> methods() {
        Basis.Factory cells = new ReconstructionBasis(OptionalInt.of(2));
        return Stream.of(
                Arguments.of(cells, new Galerkin.OverDomain()),
                Arguments.of(cells, new Collocation.AtNodes()),
                Arguments.of(cells, new SubdomainTest.Balance(SubdomainTest.Form.BOX, OptionalDouble.empty())),
                Arguments.of(cells, new SubdomainTest.Weight(SubdomainTest.Form.BOX, OptionalDouble.empty())));
    }

    private static DiscreteForm equations(Pde.Builder problem, Basis.Factory basis, TestFunctional.Factory test) {
        return new StockSolvers().equations(problem.build(), NodeSet.count(80), basis, test, new GaussLegendre(), RUN);
    }

    /** Every kind of term: nonlinear and cross diffusion, velocities in the source and the flux, and both kinds of condition. */
    @ParameterizedTest
    @MethodSource("methods")
    void theJacobianIsTheDerivativeOfTheResidual(Basis.Factory basis, TestFunctional.Factory test) {
        WeakForm form = WeakForm.of("a", "b")
                .flux("a", "(1 + a^2)*a_x + 0.2*b_y - y*a", "(2 + b)*a_y + b^2")
                .flux("b", "b_x/sqrt(1 + b_x^2) + 0.1*a_x", "(1 + x)*b_y")
                .source("a", "a*b - b*a_x + b_y")
                .source("b", "sin(a) - x*b_y");
        DiscreteForm equations = equations(
                Pde.of(PLATE, form)
                        .guess("1 + x*y", "x^2 - y/2")
                        .boundary(
                                BoundaryCondition.values("1 + x*y", "free")
                                        .withFluxes("0", "a*b^2")
                                        .on(Side.XMIN),
                                BoundaryCondition.values("1 + x*y", "x^2 - y/2").on(Side.YMAX),
                                BoundaryCondition.fluxes("b - a^3", "nx*a")),
                basis,
                test);
        // The fits take these quadratics exactly, so there are no jumps, whose coefficients the Jacobian holds fixed.
        double[] u = equations.start();
        double[] direction = new SplittableRandom(1).doubles(u.length, -1, 1).toArray();
        double[] difference = residual(equations, u, 1e-6, direction);
        Vectors.add(-1, residual(equations, u, -1e-6, direction), difference);
        double[] product = Csr.of(equations.jacobian(0, u)).times(direction);

        assertThat(Vectors.times(1 / 2e-6, difference))
                .containsExactly(product, within(1e-6 * Vectors.largest(product)));
    }

    private static double[] residual(DiscreteEquations equations, double[] u, double step, double[] direction) {
        double[] moved = u.clone();
        Vectors.add(step, direction, moved);
        return equations.residual(0, moved);
    }

    /** The sources and fluxes are those of a = x² + xy and b = y² − x, by hand. */
    @ParameterizedTest
    @MethodSource("methods")
    void quadraticsPassThePatchTest(Basis.Factory basis, TestFunctional.Factory test) {
        WeakForm form = WeakForm.of("a", "b")
                .flux("a", "2*a_x + 0.5*b_y", "a_y + 3*y")
                .flux("b", "b_x", "b_y + 0.5*a_x")
                .source("a", "-7 + b_x + 1")
                .source("b", "-2.5");
        DiscreteForm equations = equations(
                Pde.of(PLATE, form)
                        .guess("x^2 + x*y", "y^2 - x")
                        .boundary(
                                BoundaryCondition.values("x^2 + x*y", "y^2 - x").on(Side.XMIN, Side.YMIN),
                                BoundaryCondition.fluxes("nx*(4*x + 3*y) + ny*(x + 3*y)", "-nx + ny*(x + 2.5*y)")),
                basis,
                test);
        double[] exact = equations.start();

        double[] solved =
                new StockSolvers().steady(equations, new double[exact.length], new LinearSolvers.Direct(), RUN);

        assertThat(solved).containsExactly(exact, within(1e-7));
    }

    @Test
    void aSymmetricFormGivesASymmetricMatrix() {
        WeakForm elastic = WeakForm.of("u", "v")
                .coefficient("mu", Formula.of("1 + x*y"))
                .flux("u", "mu*(3*u_x + v_y)", "mu*(u_y + v_x)")
                .flux("v", "mu*(u_y + v_x)", "mu*(u_x + 3*v_y)");
        DiscreteForm equations = equations(
                Pde.of(PLATE, elastic)
                        .boundary(BoundaryCondition.values("0", "free").on(Side.XMIN)),
                new ReconstructionBasis(OptionalInt.empty()),
                new Galerkin.OverDomain());
        double[][] matrix = equations.jacobian(0, equations.start()).toArray();

        for (int i = 0; i < matrix.length; i++) {
            int row = i;
            assertThat(Arrays.stream(matrix).mapToDouble(other -> other[row]).toArray())
                    .containsExactly(matrix[i], within(1e-7 * matrix[i][i]));
        }
    }

    /** In time, the linear terms are kept as matrices. */
    @Test
    void theResidualInTimeIsTheSteadyOne() {
        Function<Pde.Builder, DiscreteForm> discrete = started -> equations(
                started.fields("a", "b")
                        .diffusion("1 + x", "0.1")
                        .velocity("y", "1")
                        .reaction("a*b", "x - b^2")
                        .boundary(
                                BoundaryCondition.values("y", "free").on(Side.XMIN),
                                BoundaryCondition.fluxes("-a^4", "1")),
                new ReconstructionBasis(OptionalInt.empty()),
                new Galerkin.OverDomain());
        DiscreteForm steady = discrete.apply(Pde.on(PLATE));
        double[] u =
                new SplittableRandom(1).doubles(2L * steady.positions().count()).toArray();

        assertThat(discrete.apply(Pde.on(PLATE).time(TimeSpan.of(0, 1))).residual(0, u))
                .containsExactly(steady.residual(0, u), within(1e-6));
    }
}
