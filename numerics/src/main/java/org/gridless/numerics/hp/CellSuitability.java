package org.gridless.numerics.hp;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.numerics.form.Form;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Landmarks;
import org.gridless.numerics.formula.Op;
import org.gridless.numerics.region.NodeLayout;
import org.gridless.numerics.region.PeakFinder;

/** Whether {@code hp-galerkin} serves a form, and whether it is the better default for it. */
public final class CellSuitability {
    /** Beyond this many conditions on the place, following them all takes too many cells. */
    private static final int MAX_SWITCHES = 200;

    private CellSuitability() {}

    /** Whether each component's flux has its own derivative along each axis; a multiplier needs none. */
    public static boolean diffusesEverywhere(Form form) {
        return form.flux.slopes.entries().stream()
                        .filter(entry -> entry.isDiagonal() && entry.test() == entry.trial())
                        .count()
                == IntStream.range(0, form.components)
                                .filter(c -> !form.isMultiplier(c))
                                .count()
                        * form.dimension;
    }

    /**
     * Whether a form is a diffusion whose formulas are smooth between a few jumps that stand still. Transport, fronts,
     * tables and narrow peaks are met better by nodes that follow them.
     */
    public static boolean isPreferred(Form form, boolean steady, Function<NodeLayout, PeakFinder> peaks) {
        if (form.isConstrained()) {
            return true;
        }
        // The real form of a complex equation is not symmetric, but is as free of fronts as Helmholtz's real one.
        boolean harmonic = form.linear && form.variables.parts() == 2 && steady;
        if (form.dimension == 1
                || !diffusesEverywhere(form)
                || form.hasTransport()
                || !(harmonic || form.isSymmetric())) {
            return false;
        }
        List<Expr> formulas = formulas(form);
        List<Expr> nodes = form.variables.graph().below(formulas);
        if (nodes.stream().anyMatch(node -> node.op() == Op.FLOOR || node.op() == Op.CALL)
                || Landmarks.switchesOf(formulas).size() > MAX_SWITCHES
                || Landmarks.switchesOf(formulas).stream()
                        .anyMatch(level -> form.variables.usesState(level) || level.dependsOn(form.variables.time()))) {
            return false;
        }
        return isPlain(form) || !peaks.apply(NodeLayout.coarse(form.boundary)).findsAny();
    }

    /** Those of a form's volume, boundary and start. */
    static List<Expr> formulas(Form form) {
        return Stream.of(form.onVolume(), form.boundary.data(), form.start(0), form.start(1))
                .flatMap(List::stream)
                .toList();
    }

    /** Whether a form's formulas need no search for peaks. */
    public static boolean isPlain(Form form) {
        return arePlain(formulas(form), form)
                && (form.start(0).stream().allMatch(Expr::isConstant) || !form.variables.mayJump(form.start(0)));
    }

    /** Whether some of a form's formulas are polynomials of the place, between their jumps and kinks. */
    static boolean arePlain(List<Expr> formulas, Form form) {
        // A root, as in a radius, is plain where only a comparison reads it.
        List<Expr> nodes = form.variables.graph().below(formulas);
        Set<Expr> valued = new HashSet<>(formulas);
        for (int k = nodes.size() - 1; k >= 0; k--) {
            Expr node = nodes.get(k);
            if (valued.contains(node) && node.op() != Op.LESS && node.op() != Op.LESS_OR_EQUAL) {
                valued.addAll(node.arguments());
            }
        }
        return nodes.stream().allMatch(node -> isPlain(node, form) || (node.op() == Op.SQRT && !valued.contains(node)));
    }

    /** Polynomials, and the choices between them, have no peak that cells which follow the choices could miss. */
    private static boolean isPlain(Expr node, Form form) {
        return node.arguments().isEmpty()
                || IntStream.range(0, form.dimension)
                        .noneMatch(a -> node.dependsOn(node.graph().variable(a)))
                || switch (node.op()) {
                    case ADD, SUBTRACT, MULTIPLY, NEGATE, ABS, MIN, MAX, WHERE, LESS, LESS_OR_EQUAL, AND, OR, NOT ->
                        true;
                    case DIVIDE -> node.argument(1).isConstant();
                    case INTEGER_POWER ->
                        node.argument(1).value().re() > 0
                                && node.argument(1).value().re() <= 6;
                    default -> false;
                };
    }
}
