package org.gridless.numerics.formula;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Finds the last place, on the way to an end, at which formulas of one variable change their law: where another term
 * of a sum takes over, or an argument passes 1. What they do before it says nothing of what they do beyond, as with
 * (x + 1e-40)^-0.9 toward 0, or exp(-1e-25 x) toward infinity.
 */
public final class Regimes {
    /** The octaves from one look to the next. */
    public static final int STRIDE = 8;

    /** The looks span nearly the whole range of doubles. */
    private static final int LOOKS = 120;

    /** The operations in which one of two arguments leads. */
    private static final Set<Op> CONTESTS =
            Set.of(Op.ADD, Op.SUBTRACT, Op.LESS, Op.LESS_OR_EQUAL, Op.MIN, Op.MAX, Op.ATAN2);

    /** The functions that follow another law once their last argument is large: not roots, logarithms or parts. */
    private static final Set<Op> SCALED = Stream.of(
                    EnumSet.of(Op.POWER), EnumSet.range(Op.SIN, Op.EXP), EnumSet.range(Op.ERF, Op.LEGENDRE))
            .flatMap(Set::stream)
            .collect(Collectors.toUnmodifiableSet());

    /** A term leads once it is this many times the other; so terms that cancel do not take turns. */
    private static final double LEAD = 2;

    /** Terms that take turns more often than this oscillate. */
    private static final int MAX_TURNS = 3;

    private final Evaluator ratios;
    private final int count;

    public Regimes(List<Expr> formulas) {
        Graph graph = formulas.get(0).graph();
        List<Expr> all = new ArrayList<>();
        for (Expr node : graph.below(formulas)) {
            if (CONTESTS.contains(node.op())) {
                all.add(node.argument(0).apply(Op.SIZE).over(node.argument(1).apply(Op.SIZE)));
            } else if (SCALED.contains(node.op())) {
                all.add(node.argument(node.arguments().size() - 1).apply(Op.SIZE));
            }
        }
        count = all.size();
        ratios = new Program(graph, all).evaluator(LOOKS + 1).lenient();
    }

    /**
     * The octave by which the last change is over, where the distance to a finite end halves in each, and that from
     * the start to an infinite one doubles; 0 if there is none.
     */
    public int last(double start, double end) {
        double unit = Double.isInfinite(end) ? Math.max(1, Math.abs(start)) : Math.abs(start - end);
        Arrays.setAll(
                ratios.input(0),
                k -> Double.isInfinite(end)
                        ? start + Math.copySign(Math.scalb(unit, k * STRIDE), end)
                        : end + Math.copySign(Math.scalb(unit, -k * STRIDE), start - end));
        ratios.run(LOOKS + 1);
        // Close to an end beside 0, the variable itself stops following the distance.
        int last = end == 0 || Double.isInfinite(end)
                ? 0
                : Math.max(0, Math.getExponent(unit) - Math.getExponent(end)) / STRIDE + 1;
        for (int r = 0; r < count; r++) {
            last = Math.max(last, lastTurn(ratios.re(r)));
        }
        return last * STRIDE;
    }

    private static int lastTurn(double[] ratio) {
        int leader = 0;
        int turns = 0;
        int last = 0;
        for (int k = 0; k <= LOOKS; k++) {
            int now = ratio[k] > LEAD ? 1 : ratio[k] < 1 / LEAD ? -1 : leader;
            if (now == -leader && now != 0) {
                turns++;
                last = k;
            }
            leader = now;
        }
        return turns > MAX_TURNS ? 0 : last;
    }
}
