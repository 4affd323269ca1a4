package org.gridless.numerics.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.gridless.api.field.Field;
import org.gridless.api.field.Formula;
import org.gridless.api.field.Jets;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Points;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SurveyTest {
    private static Landmarks line(String formula) {
        return Landmarks.find(List.of(new Graph("x").parse(Formula.of(formula), "f")), 0, 1);
    }

    private static Survey square(Expr formula) {
        return Survey.of(List.of(formula), new double[] {0, 0}, new double[] {1, 1}, 1e-10);
    }

    private static Survey square(String formula) {
        return square(new Graph("x", "y").parse(Formula.of(formula), "f"));
    }

    @Test
    void aQuotientBesideItsPoleIsNotHalvedIntoSheets() {
        Expr formula = new Graph("x", "y", "z").parse(Formula.of("z/(x^2 + y^2 + z^2)^1.5"), "f");
        Survey survey = Survey.of(List.of(formula), new double[] {0, 0, 0.1}, new double[] {10, 10, 10}, 1e-10);
        assertThat(survey.isSpent()).isFalse();
        assertThat(survey.pieces()).allMatch(piece -> piece.side(2) > piece.side(0) / 100);
    }

    /** Each is a bell of about one width, written with s = (x - 0.37)/width. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "x + exp(-s^2)",
                "x + 1e-8*exp(-s^8)",
                "exp(s)^-1*exp(s - s*s)",
                "2^(-s^2)",
                "1/(1 + s^2)^6",
                "abs(1/(1 + i*s))^4",
                "1/cosh(s)",
                "1/cosh(s)^2",
                "1/(2 + exp(s) + exp(-s))",
                "1 - tanh(s)^2",
                "erf(s + 1) - erf(s - 1)",
                "airyai(s^2)",
                "besselk(0, 1 + s^2)",
                "1/besseli(0, s)",
                "1/gamma(1 + s^2)",
                "expint(1, 1 + s^2)",
                "sinc(s)^8",
                "besselj(0, s)^20",
                "max(2*s + 4, 0)^4*exp(-max(2*s + 4, 0))",
                "re(erfc((1 + 0.1*i)*s^2))",
                "cos(1e5*x + exp(-s^2))",
                "cos(1e9*x)*exp(-s^2)"
            })
    void thePanelAroundABellIsAsNarrowAsIt(String shape) {
        for (double width : new double[] {1e-4, 1e-8}) {
            Landmarks found = line(shape.replaceAll("\\bs\\b", "((x - 0.37)/" + width + ")"));
            TreeSet<Double> edges = new TreeSet<>(List.of(0.0, 1.0));
            edges.addAll(found.switches());
            edges.addAll(found.edges());

            assertThat(found.unproved()).isEmpty();
            // The nodes of a panel lie within 1/20 of its length of every place.
            assertThat(edges.higher(0.37) - edges.floor(0.37)).isLessThan(50 * width);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"sqrt(x)*exp(-1e7*x)", "x^x*(1 + 1e7*exp(-1e7*x))", "exp(-(log(x) + 16)^2)"})
    void aPeakBesideASingularEndIsNotTakenForPartOfIt(String formula) {
        assertThat(line(formula).grading().get(0)).isLessThan(3e-5);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "exp(x)*cos(3*x)",
                "1e12*(1 - x^2*cos(3*x))",
                "1/sqrt(1 + x^2)",
                "cos(1e9*x^2)/(2 + x)",
                "hankel1(1, 1e5*(1 + x))",
                "log(x)",
                "x^-0.9"
            })
    void whatSamplesCannotMissTakesOnePassAndNoEdges(String text) {
        List<Expr> formula = List.of(new Graph("x").parse(Formula.of(text), "f"));

        assertThat(new LineSurvey(formula, 0, 1, Set.of(), 100).survey.passes()).isEqualTo(1);
        assertThat(line(text).edges()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "sin(x - 0.37)/(x - 0.37), 0.37",
        "1/(1 - cos(10*x)), 0.6283185307179586",
        "tan(3*x), 0.5235987755982988"
    })
    void singularPointsArePlacedToRounding(String formula, double place) {
        assertThat(line(formula).singular())
                .singleElement()
                .satisfies(found -> assertThat(found).isCloseTo(place, within(1e-15)));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "exp(-((x - 0.4)^2 + (y - 0.6)^2)/1e-8)",
                "1/(x^2 - 0.8*x + y^2 - 1.2*y + 0.52 + 1e-8)^4",
                "exp(-1e8*(y - x^2 - 0.44)^2)*exp(-1e8*(x + y^2 - 0.76)^2)",
                "abs(x - 0.4) < 1e-4 and abs(y - 0.6) < 1e-4",
                "(x - 0.4)^2 + (y - 0.6)^2 < 1e-8"
            })
    void theCellAroundASpotIsAsSmallAsIt(String formula) {
        Survey survey = square(formula);

        assertThat(survey.unproved()).isEmpty();
        assertThat(survey.cells(Survey.SPAN))
                .filteredOn(cell -> cell.from(0) <= 0.4 && cell.to(0) > 0.4 && cell.from(1) <= 0.6 && cell.to(1) > 0.6)
                .singleElement()
                .matches(cell -> Math.max(cell.side(0), cell.side(1)) < 5e-3);
        assertThat(survey.foci(new double[] {1e-2, 1e-2}))
                .isNotEmpty()
                .allMatch(focus -> Math.hypot(focus.middle(0) - 0.4, focus.middle(1) - 0.6) < 2e-3);
    }

    @ParameterizedTest
    @ValueSource(strings = {"x^2 + y^2 < 0.5", "log(abs(x - y))", "sqrt(max(0.5 - x^2 - y^2, 0))"})
    void aSingleCurveOfJumpsOrSingularitiesIsNotFollowed(String formula) {
        assertThat(square(formula).passes()).isLessThan(200);
    }

    @Test
    void aSwitchWhoseSidesCancelIsPlacedToRounding() {
        assertThat(line("x^2 - 0.75*x + 0.375^2 < 2^-40").switches())
                .satisfiesExactly(
                        left -> assertThat(left).isCloseTo(0.375 - 0x1p-20, within(1e-15)),
                        right -> assertThat(right).isCloseTo(0.375 + 0x1p-20, within(1e-15)));
    }

    @Test
    void aTermThatOverflowsHidesNoOther() {
        String ratio = "log(1 + (x - 1)^2)/(x - 1)^2";

        assertThat(line("exp(900 + " + ratio + ")/(1 + exp(900 - " + ratio + ")) + max(0, 1 - 1e4*abs(x - 0.2))")
                        .switches())
                .hasSize(3);
    }

    @Test
    void polesThatCancelMakeOneSingularPointAndHideNothingElsewhere() {
        Landmarks found = line("exp(1/sin(x - 0.3) - 1/tan(x - 0.3))*(1 + (abs(x - 0.9) < 1e-6))");

        assertThat(found.unproved()).isEmpty();
        assertThat(found.singular())
                .singleElement()
                .satisfies(x -> assertThat(x).isCloseTo(0.3, within(1e-6)));
        assertThat(found.switches()).hasSize(3);
    }

    @Test
    void aSwitchThatAnInnerJumpMakesIsPlacedToo() {
        assertThat(line("x - floor(30*x)/30 < 1e-5").switches()).hasSize(59);
    }

    @Test
    void whatTheBudgetDoesNotProveIsNamedWithItsPlace() {
        Piece piece = square("exp(-1e14*(x^2 + y^2 - 0.25)^2)").unproved().orElseThrow();

        assertThat(Math.hypot(piece.middle(0), piece.middle(1))).isCloseTo(0.5, within(1e-2));
        assertThat(line("1 + 1e20*exp(-(1e20*(x - 0.375))^2)").warning())
                .hasValueSatisfying(text -> assertThat(text).contains("could not be proved", "near 0.375"));
    }

    @Test
    void aNarrowFunctionOfASmoothLambdaIsFound() {
        Graph graph = new Graph("x");
        Expr level = graph.call(Field.of(x -> Math.sin(x) - 0.5), List.of(graph.variable(0)));

        assertThat(Landmarks.find(List.of(level.power(2).times(-1e12).apply(Op.EXP)), 0, 1)
                        .peaks())
                .singleElement()
                .satisfies(top -> assertThat(top).isCloseTo(Math.PI / 6, within(1e-9)));
    }

    @Test
    void aPeakOfATableIsFoundInThePlane() {
        Field table = new Field() {
            @Override
            public int dimension() {
                return 1;
            }

            @Override
            public double[] knots() {
                return new double[] {0, 0.3699, 0.37, 0.3701, 1};
            }

            @Override
            public void evaluate(Points x, int order, Jets out) {
                out.resize(1, x.count());
                for (int p = 0; p < x.count(); p++) {
                    out.re(Partial.VALUE)[p] = Math.max(0, 1 - 1e4 * Math.abs(x.axis(0)[p] - 0.37));
                }
            }
        };
        Graph graph = new Graph("x", "y");
        Survey survey = square(graph.call(table, List.of(graph.variable(0))).times(graph.variable(1)));

        assertThat(survey.cells(Survey.SPAN))
                .filteredOn(cell -> cell.from(0) <= 0.37 && cell.to(0) > 0.37)
                .isNotEmpty()
                .allMatch(cell -> cell.side(0) < 5e-3);
    }
}
