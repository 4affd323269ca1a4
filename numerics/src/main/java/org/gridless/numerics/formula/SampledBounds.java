package org.gridless.numerics.formula;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Estimates an enclosure of a function that is known only by its values: a lambda, a table, a solution, or a special
 * function of a variable order. The function is taken as smooth between a few samples; only a table is checked against
 * all of its knots. Its arguments are enclosed like any formula. Belongs to one thread.
 */
final class SampledBounds {
    /** In halves of an argument's range, from its middle; uneven, so that no period matches them. */
    private static final double[] SHARES = {-1, -0.47, 0.59, 1};

    /** A table with more knots than this is resolved between those that fence in its features, and not between each two. */
    private static final int FEW_KNOTS = 12;

    /** The proved lengths between two fences, whose panel is one of a dozen points. */
    private static final double LENGTHS = 4;

    private static final int BATCH = 256;

    private final int arity;
    private final Evaluator evaluator;
    private final double[] knots;
    private final TreeSet<Double> fences = new TreeSet<>();
    private final double[] @Nullable [] atKnots = new double[2][];

    /**
     * Prepares a node.
     *
     * @param withKnots whether to look at the knots; a search on a line starts from those anyway
     */
    SampledBounds(Expr node, boolean withKnots) {
        arity = node.arguments().size();
        String[] names = new String[arity];
        Arrays.setAll(names, k -> "#" + k);
        Graph graph = new Graph(names);
        List<Expr> variables = List.copyOf(graph.variables().values());
        knots = withKnots && arity == 1 && node.op() == Op.CALL
                ? node.call().field().knots()
                : new double[0];
        Expr function = node.op() == Op.CALL ? graph.call(node.call(), variables) : graph.apply(node.op(), variables);
        if (knots.length > 2) {
            fences.addAll(Knots.of(List.of(function), knots[0], knots[knots.length - 1], FEW_KNOTS));
            fences.addAll(fences.isEmpty() ? List.of() : List.of(knots[0], knots[knots.length - 1]));
        }
        evaluator = Program.of(function)
                .evaluator(!fences.isEmpty() ? BATCH : 1 + SHARES.length * arity)
                .lenient();
    }

    /** The real part, or the imaginary. */
    Enclosure of(Enclosure[] arguments, boolean imaginary) {
        for (int a = 0; a < arity; a++) {
            Enclosure u = arguments[a];
            if (!u.isBounded()) {
                return ElementaryBounds.unbounded(u);
            }
            Arrays.fill(evaluator.input(a), middle(u));
            for (int s = 0; s < SHARES.length; s++) {
                evaluator.input(a)[1 + a * SHARES.length + s] =
                        Math.max(u.lo, Math.min(u.hi, middle(u) + SHARES[s] * (u.hi - u.lo) / 2));
            }
        }
        evaluator.run(1 + arity * SHARES.length);
        double[] y = Arrays.copyOf(imaginary ? evaluator.im(0) : evaluator.re(0), 1 + arity * SHARES.length);
        double least = Double.POSITIVE_INFINITY;
        double most = Double.NEGATIVE_INFINITY;
        for (double value : y) {
            least = Double.isFinite(value) ? Math.min(least, value) : least;
            most = Double.isFinite(value) ? Math.max(most, value) : most;
        }
        // Where the function has no value, as outside a table, any of its values will do.
        for (int k = 0; k < y.length; k++) {
            y[k] = Double.isFinite(y[k]) ? y[k] : least <= most ? most : 1;
        }
        Enclosure fit = fitted(arguments, y);
        if (least <= most && (least >= 0 || most <= 0)) {
            // A function of one sign keeps it, however steeply it falls.
            fit = fit.within(least >= 0 ? least / 2 : fit.lo, most <= 0 ? most / 2 : fit.hi);
        }
        return fences.isEmpty() ? fit : fenced(fit, arguments[0], imaginary);
    }

    private Enclosure fitted(Enclosure[] arguments, double[] y) {
        Enclosure fit = Enclosure.constant(y[0]);
        double residual = 0;

        for (int a = 0; a < arity; a++) {
            Enclosure u = arguments[a];
            int first = 1 + a * SHARES.length;
            double rise = (y[first + SHARES.length - 1] - y[first]) / 2;
            double own = 0;
            for (int s = 0; s < SHARES.length; s++) {
                own = Math.max(own, Math.abs(y[first + s] - y[0] - rise * SHARES[s]));
            }
            if (u.hi > u.lo) {
                double slope = 2 * rise / (u.hi - u.lo);
                Enclosure line = u.plus(-middle(u)).times(slope);
                line.rest += own * u.misfit() / (u.hi - u.lo);
                fit = fit.plus(line);
            }
            residual += 2 * own;
        }
        Enclosure f = fit.copy();
        f.lo -= residual;
        f.hi += residual;
        f.terms[1] += 2 * residual;
        f.terms[2] += residual;

        return f.tighten();
    }

    /** Widens a fit to a table's values at its knots, and gives it the last term that the distance of its fences implies. */
    private Enclosure fenced(Enclosure fit, Enclosure u, boolean imaginary) {
        Enclosure f = fit.copy();
        double[] values = table(imaginary);
        int found = Arrays.binarySearch(knots, u.lo);
        for (int k = found < 0 ? -found - 1 : found; k < knots.length && knots[k] <= u.hi; k++) {
            f.lo = values[k] < f.lo ? values[k] : f.lo;
            f.hi = values[k] > f.hi ? values[k] : f.hi;
        }
        f.flags |= f.lo < fit.lo || f.hi > fit.hi ? Enclosure.INEXACT : 0;
        double gap = Double.POSITIVE_INFINITY;
        double before = Objects.requireNonNullElse(fences.floor(u.lo), Double.NEGATIVE_INFINITY);
        for (double fence : fences.tailSet(u.lo, false)) {
            gap = Math.min(gap, fence - before);
            before = fence;
            if (fence >= u.hi) {
                break;
            }
        }
        f.terms[Enclosure.ORDER] += (f.hi - f.lo) * Math.pow(LENGTHS * (u.hi - u.lo) / gap, Enclosure.ORDER);
        return f.tighten();
    }

    private double[] table(boolean imaginary) {
        double[] values = atKnots[imaginary ? 1 : 0];
        if (values == null) {
            values = new double[knots.length];
            for (int start = 0; start < knots.length; start += BATCH) {
                int count = Math.min(BATCH, knots.length - start);
                System.arraycopy(knots, start, evaluator.input(0), 0, count);
                evaluator.run(count);
                System.arraycopy(imaginary ? evaluator.im(0) : evaluator.re(0), 0, values, start, count);
            }
            atKnots[imaginary ? 1 : 0] = values;
        }
        return values;
    }

    private static double middle(Enclosure u) {
        return u.lo / 2 + u.hi / 2;
    }
}
