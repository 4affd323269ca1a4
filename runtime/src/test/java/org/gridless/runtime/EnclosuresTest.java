package org.gridless.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.google.inject.Guice;
import com.google.inject.Injector;
import java.util.ArrayList;
import java.util.List;
import org.gridless.api.InputException;
import org.gridless.api.Run;
import org.gridless.api.discretization.Region;
import org.gridless.api.discretization.Rule;
import org.gridless.api.domain.Box;
import org.gridless.api.domain.Domain;
import org.gridless.api.domain.Interval;
import org.gridless.api.field.Field;
import org.gridless.api.field.Formula;
import org.gridless.numerics.parallel.Detached;
import org.gridless.numerics.quadrature.GaussLegendre;
import org.gridless.spi.Enclosures;
import org.gridless.spi.Formulas;
import org.junit.jupiter.api.Test;

/** The service that plugins receive. Gauss rules on its panels and cells, with no refinement, give known integrals. */
class EnclosuresTest {
    private static final Box SQUARE = new Box(List.of(Domain.interval(0, 1), Domain.interval(0, 1)));

    private final Injector injector = Guice.createInjector(GridlessModule.of(List.of(new EchoPlugin())));
    private final Enclosures enclosures = injector.getInstance(Enclosures.class);
    private final Run run = new Detached();

    private double integral(Formula formula, Interval[] ranges, String... variables) {
        Field f = injector.getInstance(Formulas.class).field(formula, "f", 0, variables);
        Rule rule = new Rule(ranges.length);
        new GaussLegendre().ofDegree(127).rule(Region.box(ranges), rule);
        double sum = 0;
        for (int p = 0; p < rule.points().count(); p++) {
            sum += rule.weights()[p] * f.value(rule.points().point(p));
        }
        return sum;
    }

    @Test
    void panelsHoldAPulseAndAJump() {
        Formula formula = Formula.of("(x > 0.75) + 1e6*(1e6*x)^30*exp(-1e6*x)/gamma(31)");
        Enclosures.Panels panels = enclosures.panels(formula, "f", Domain.interval(0, 1), run, "x");
        List<Double> edges = new ArrayList<>(List.of(0.0));
        edges.addAll(panels.edges());
        edges.add(1.0);
        double sum = 0;
        for (int k = 1; k < edges.size(); k++) {
            sum += integral(formula, new Interval[] {Domain.interval(edges.get(k - 1), edges.get(k))}, "x");
        }

        assertThat(sum).isCloseTo(1.25, within(1e-10));
        assertThat(panels.jumps()).containsExactly(0.75);
        assertThat(panels.singularities()).isEmpty();
    }

    @Test
    void cellsHoldASpot() {
        Formula formula = Formula.of("1 + exp(-1e8*(x - 0.3)^2)*exp(-1e8*(y - 0.7)^2)*1e8/pi");

        assertThat(enclosures.cells(formula, "f", SQUARE, run, "x", "y").stream()
                        .mapToDouble(cell -> integral(formula, cell.ranges().toArray(Interval[]::new), "x", "y"))
                        .sum())
                .isCloseTo(2, within(1e-10));
        assertThat(run.warnings()).isEmpty();
    }

    @Test
    void whatIsNotProvedIsWarnedOfAndWrongNamesAreRefused() {
        enclosures.cells(Formula.of("exp(-1e14*(x^2 + y^2 - 0.25)^2)"), "f", SQUARE, run, "x", "y");

        assertThat(run.warnings()).singleElement().asString().contains("could not be proved", "near (");
        assertThatThrownBy(() -> enclosures.cells(Formula.of("x"), "f", SQUARE, run, "x"))
                .isInstanceOf(InputException.class);
    }
}
