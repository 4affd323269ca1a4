package org.gridless.numerics.formula;

import java.util.ArrayList;
import java.util.List;
import org.gridless.numerics.formula.Program.Step;
import org.jspecify.annotations.Nullable;

/** Which steps of a program a {@link Guard} watches, and for what. Safe from any thread. */
final class Checks {
    /** The step has a running error bound. */
    static final int TRACKED = 1;

    /** It can lose leading digits itself. */
    static final int CANCELS = 2;

    /** Its size tells whether cancellation is magnified. */
    static final int GROWS = 4;

    /** Its operands must be in range. */
    static final int RANGE = 8;

    /** It is a result: an output, or a formula whose rounding is bounded. */
    static final int RESULT = 16;

    /** It is a result whose error bound is checked. */
    static final int WATCHED = 32;

    /** Its error bound tells whether cancellation is magnified. */
    static final int SHARPENS = 64;

    /** It is a step function that rounding may decide wrongly. */
    static final int DECIDES = 128;

    /** It bounds the rounding of a result. */
    static final int BOUNDS = 256;

    /** For each step, the sum of the above. */
    final int[] duties;

    /** For each step and argument, whether that has a running error bound. */
    final boolean[][] tracked;

    /** For each step that bounds the rounding of a result, the step of the result; else -1. */
    final int[] bounded;

    /** Whether any loss of digits counts, and not only a magnified one. */
    final boolean relative;

    private final Step[] steps;
    private final int variables;
    private final @Nullable Alone[] alone;

    /** One result by itself: its nodes, arguments first, and a program without checks. */
    record Alone(List<Expr> order, Program program) {}

    private Checks(Step[] steps, int variables, int[] byNode, boolean relative) {
        this.steps = steps;
        this.variables = variables;
        this.relative = relative;
        duties = new int[steps.length];
        tracked = new boolean[steps.length][];
        bounded = new int[steps.length];
        alone = new Alone[steps.length];
        int[] stepOf = new int[byNode.length];
        for (int s = 0; s < steps.length; s++) {
            Expr node = steps[s].node();
            stepOf[node.id()] = s;
            duties[s] = byNode[node.id()];
            boolean bounds =
                    node.op() == Op.ROUNDING && (byNode[node.argument(0).id()] & RESULT) != 0;
            duties[s] |= bounds ? BOUNDS : 0;
            bounded[s] = bounds ? stepOf[node.argument(0).id()] : -1;
            if ((duties[s] & (TRACKED | DECIDES)) != 0) {
                tracked[s] = new boolean[node.arguments().size()];
                for (int k = 0; k < tracked[s].length; k++) {
                    tracked[s][k] = (byNode[node.argument(k).id()] & TRACKED) != 0;
                }
            }
        }
    }

    /** The checks of a program; null if it needs none. */
    static @Nullable Checks of(Step[] steps, int variables, List<Expr> outputs, boolean relative) {
        int magnified = relative ? Hazards.CANCELS : Hazards.MAGNIFIED_BY_POLE | Hazards.MAGNIFIED_BY_GROWTH;
        List<Expr> results = new ArrayList<>(outputs);
        for (Step step : steps) {
            if (step.op() == Op.ROUNDING) {
                results.add(step.node().argument(0));
            }
        }
        results.removeIf(result -> result.arguments().isEmpty()
                || result.hazards().has(Hazards.BOUND)
                || !result.hazards()
                        .has(magnified | Hazards.DECIDES | Hazards.LOGARITHM | Hazards.POLE | Hazards.EXPONENTIAL));
        if (results.isEmpty()) {
            return null;
        }
        int[] byNode = new int[steps[steps.length - 1].node().id() + 1];
        boolean[] belowResult = new boolean[byNode.length];
        boolean[] belowWatched = new boolean[byNode.length];
        for (Expr result : results) {
            belowResult[result.id()] = true;
            belowWatched[result.id()] = result.hazards().has(magnified);
            byNode[result.id()] = RESULT | (belowWatched[result.id()] ? WATCHED : 0);
        }
        for (int s = steps.length - 1; s >= 0; s--) {
            Expr node = steps[s].node();
            if (!belowResult[node.id()] || node.op() == Op.CALL) {
                continue;
            }
            if (Derivatives.isStep(node.op())) {
                boolean decides = Hazards.decides(node);
                byNode[node.id()] = decides ? DECIDES : 0;
                for (Expr argument : node.arguments()) {
                    belowResult[argument.id()] = true;
                    belowWatched[argument.id()] |= decides;
                }
                continue;
            }
            Expr last = node.argument(node.arguments().size() - 1);
            boolean watched = belowWatched[node.id()];
            if (watched && node.hazards().has(Hazards.CANCELS)) {
                byNode[node.id()] |= TRACKED
                        | (Hazards.cancels(node) ? CANCELS : 0)
                        | (Hazards.sharpens(node.op(), last) ? SHARPENS : 0);
            }
            byNode[node.id()] |= (watched && !relative && Hazards.grows(node.op(), last) ? GROWS : 0)
                    | (Hazards.leavesRange(node.op(), node.argument(0), last) ? RANGE : 0);
            for (Expr argument : node.arguments()) {
                belowResult[argument.id()] = true;
                belowWatched[argument.id()] |= watched;
            }
        }
        return new Checks(steps, variables, byNode, relative);
    }

    /** The result of a step by itself. */
    synchronized Alone alone(int step) {
        Alone known = alone[step];
        if (known == null) {
            List<Expr> order = Expr.below(List.of(steps[step].node()));
            known = new Alone(order, Program.unchecked(order, variables));
            alone[step] = known;
        }
        return known;
    }
}
