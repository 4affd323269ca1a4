package org.gridless.meshless;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.Choice;
import org.gridless.api.InputException;
import org.gridless.api.discretization.Basis;
import org.gridless.api.discretization.Nodes;
import org.gridless.api.discretization.RadialKernel;
import org.gridless.api.domain.Domain;
import org.gridless.api.field.Field;
import org.gridless.api.field.Formula;
import org.gridless.api.field.Jets;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Points;
import org.gridless.numerics.assembly.Collocation;
import org.gridless.numerics.assembly.PatchDiscretization;
import org.gridless.numerics.formula.FormulaField;
import org.gridless.numerics.formula.Graph;
import org.gridless.numerics.geometry.Lattices;
import org.gridless.numerics.geometry.Shape;
import org.gridless.numerics.report.FieldReport;
import org.gridless.runtime.Gridless;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class BasesTest {
    private static final Gridless GRIDLESS = Gridless.discover();
    private static final Domain SQUARE = Domain.box(0, 1, 0, 1);
    private static final Points PROBES = Points.of(new double[] {0.013, 0.41, 0.77}, new double[] {0.52, 0.38, 0.99});

    private static Field fit(Choice choice, int count, String formula) {
        Points points = Lattices.halton(Shape.of(SQUARE), count);
        Nodes nodes = Nodes.of(SQUARE, points).withSpacing(Field.constant(1 / Math.sqrt(count)));
        Basis basis = GRIDLESS.part(Basis.Factory.class, choice).on(nodes);
        return new PatchDiscretization(2, basis, new Collocation(nodes))
                .field(FieldReport.sample(exact(formula), points).re(0));
    }

    private static Field exact(String formula) {
        return new FormulaField(List.of(new Graph("x", "y").parse(Formula.of(formula), "f")), 2);
    }

    static Stream<Choice> quadratic() {
        Choice rbf = Choice.of("rbf").with("degree", 2);
        return Stream.of(
                Choice.of("mls"),
                Choice.of("mls").with("weight", "cubic-spline").with("support", "degree + 1"),
                rbf,
                rbf.with("kernel", "gaussian"),
                Choice.of("mls").with("derivatives", "direct"),
                rbf.with("neighbors", 20));
    }

    @ParameterizedTest
    @MethodSource("quadratic")
    void polynomialsOfTheDegreeAreReproducedWithTheirDerivatives(Choice basis) {
        String quadratic = "1 + x - 2*y + 3*x^2 - x*y + y^2";
        Jets found = new Jets();
        Jets truth = new Jets();
        fit(basis, 150, quadratic).evaluate(PROBES, 2, found);
        exact(quadratic).evaluate(PROBES, 2, truth);
        for (Partial partial : Partial.upTo(2, 2)) {
            assertThat(found.re(partial)).containsExactly(truth.re(partial), within(1e-4));
        }
    }

    @ParameterizedTest
    @MethodSource("quadratic")
    void aConformingBasisDifferentiatesItsOwnValues(Choice basis) {
        Field field = fit(basis, 150, "sin(5*x)*exp(y)");
        double step = 1e-4;
        Jets jets = new Jets();
        field.evaluate(
                Points.of(new double[] {0.41 - step, 0.41, 0.41 + step}, new double[] {0.38, 0.38, 0.38}), 2, jets);
        for (Partial lower : Partial.upTo(1, 2)) {
            double quotient = (jets.re(lower)[2] - jets.re(lower)[0]) / (2 * step);
            double gap = Math.abs(quotient - jets.re(lower.along(0))[1]);
            if (basis.options().containsKey("derivatives")) {
                assertThat(gap).isGreaterThan(1e-3);
            } else {
                assertThat(gap).isLessThan(2e-4);
            }
        }
    }

    @Test
    void everyKernelHasTheSlopeAndCurvatureOfItsValues() {
        List<Choice> all = new ArrayList<>();
        GRIDLESS.catalog().stream()
                .filter(part -> part.type().equals("kernel"))
                .forEach(part -> all.add(Choice.of(part.name())));
        assertThat(all).hasSizeGreaterThanOrEqualTo(16);
        DoubleStream.of(0.3, 1, 1.7, 4)
                .forEach(order -> all.add(Choice.of("matern").with("order", order)));
        IntStream.of(4, 6, 7, 9)
                .forEach(power -> all.add(Choice.of("polyharmonic").with("power", power)));
        for (Choice choice : all) {
            RadialKernel kernel = GRIDLESS.part(RadialKernel.class, choice);
            for (double r : new double[] {0.2, 0.7, 1.3}) {
                double step = 1e-6;
                assertThat((kernel.value(r + step) - kernel.value(r - step)) / (2 * step * r))
                        .as("%s", choice)
                        .isCloseTo(kernel.slope(r), within(1e-6));
                assertThat((kernel.slope(r + step) - kernel.slope(r - step)) / (2 * step * r))
                        .as("%s", choice)
                        .isCloseTo(kernel.curvature(r), within(1e-5));
                double[] batch = new double[1];
                kernel.values(new double[] {r * r}, 1, batch);
                assertThat(batch[0]).isCloseTo(kernel.value(r), within(1e-13));
            }
        }
    }

    @Test
    void maternOfOrderOneIsRTimesK1() {
        // K1(1) and K1(2) from Abramowitz and Stegun, table 9.8.
        RadialKernel kernel =
                GRIDLESS.part(RadialKernel.class, Choice.of("matern").with("order", 1));
        assertThat(kernel.value(1)).isCloseTo(0.6019072302, within(1e-10));
        assertThat(kernel.value(2)).isCloseTo(2 * 0.1398658818, within(1e-10));
        assertThat(kernel.value(1e-12)).isCloseTo(1, within(1e-13));
    }

    @Test
    void unsoundOptionsAreRefused() {
        Map.of(
                        Choice.of("mls").with("weight", "cubic"), "decreasing",
                        Choice.of("mls").with("support", 0), "support",
                        Choice.of("rbf").with("kernel", "cubic-spline"), "weight only",
                        Choice.of("rbf").with("kernel", "quintic").with("degree", 1), "at least 2")
                .forEach((choice, cause) -> assertThatThrownBy(() -> GRIDLESS.part(Basis.Factory.class, choice))
                        .isInstanceOf(InputException.class)
                        .hasMessageContaining(cause));
    }
}
