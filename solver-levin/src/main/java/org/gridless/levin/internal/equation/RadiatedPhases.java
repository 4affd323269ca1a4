package org.gridless.levin.internal.equation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Graph;
import org.gridless.numerics.formula.Landmarks;
import org.gridless.numerics.integral.LinearFredholm;

/**
 * The phases that a solution can have. At high frequency an integral is made of contributions from its ends, kinks and
 * stationary points; one from xi = c carries the phase g(x, c), and one from a kink at xi = x that of u itself.
 */
final class RadiatedPhases {
    /** Two phases whose difference varies by no more than this are one: the series absorbs the rest. */
    private static final double SAME = 8;

    /** More phases than this would make a larger system than the plain method's. */
    private static final int MAX_PHASES = 12;

    private RadiatedPhases() {}

    /** Formulas of x. */
    static List<Expr> of(Equation equation) {
        Graph graph = equation.graph();
        List<Expr> candidates = new ArrayList<>();
        for (LinearFredholm.Wave term : equation.terms()) {
            List<Double> places = new ArrayList<>(List.of(equation.at(0), equation.at(1)));
            List<Expr> switches = Landmarks.switchesOf(List.of(term.kernel(), term.phase()));
            List<Expr> signs = new ArrayList<>(switches);
            term.phase().derivative(graph.variable(1)).ifPresent(signs::add);
            signs.forEach(sign -> equation.fixedZeros(sign).ifPresent(places::addAll));
            for (double place : places) {
                candidates.add(graph.substitute(term.phase(), Map.of(graph.variable(1), graph.constant(place))));
            }
            if (switches.stream()
                    .anyMatch(sign -> sign.dependsOn(graph.variable(0)) && sign.dependsOn(graph.variable(1)))) {
                candidates.addAll(equation.sourcePhases());
            }
        }
        List<Expr> phases = new ArrayList<>();
        for (Expr candidate : candidates) {
            if (phases.size() < MAX_PHASES
                    && phases.stream().allMatch(phase -> range(equation, phase.minus(candidate)) > SAME)) {
                phases.add(candidate);
            }
        }
        return phases;
    }

    private static double range(Equation equation, Expr formula) {
        DoubleSummaryStatistics values = Arrays.stream(equation.survey(formula))
                .mapToDouble(row -> row[0])
                .summaryStatistics();
        return values.getMax() - values.getMin();
    }
}
