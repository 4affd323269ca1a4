package org.gridless.levin.internal.published;

import java.util.ArrayList;
import java.util.List;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.gridless.api.InputException;
import org.gridless.api.domain.Box;
import org.gridless.api.domain.Domain;
import org.gridless.api.domain.Interval;
import org.gridless.api.oscillatory.OscillatoryIntegral;

/** An interval or a rectangle. */
record Cell(List<Interval> ranges) {
    /** The cells that make up a problem's domain, for a method that takes no others. */
    private static List<Cell> of(OscillatoryIntegral problem, String method) {
        if (problem.keepsRule()) {
            throw new InputException("method", "only adaptive-levin gives a reusable rule");
        }
        if (problem.isPrincipalValue()
                || problem.isAbelSum()
                || problem.transform().isPresent()) {
            throw new InputException(
                    "method", "only adaptive-levin takes a principal value, an Abel sum or a transform");
        }
        if (problem.domain() instanceof Interval interval && interval.isFinite()) {
            return List.of(new Cell(List.of(interval)));
        }
        if (problem.domain() instanceof Box box && box.dimension() == 2) {
            return List.of(new Cell(box.ranges()));
        }
        return Rectangles.of(problem.domain())
                .orElseThrow(() -> new InputException(
                        "domain",
                        method + " takes a finite interval, or a plane domain whose edges lie on at most "
                                + Rectangles.MAX_LINES + " lines along each axis; adaptive-levin takes this domain"));
    }

    /** The same, with an interval cut at the problem's breakpoints. */
    static List<Cell> pieces(OscillatoryIntegral problem, String method) {
        return of(problem, method).stream()
                .flatMap(cell -> cell.cutAt(problem.breakpoints()).stream())
                .toList();
    }

    int dimension() {
        return ranges.size();
    }

    /** Negative for an interval that runs backwards. */
    double half(int axis) {
        return (ranges.get(axis).to() - ranges.get(axis).from()) / 2;
    }

    /** The coordinate that t has on [-1, 1]; the ends are exact. */
    double at(int axis, double t) {
        return t < 0
                ? ranges.get(axis).from() + half(axis) * (1 + t)
                : ranges.get(axis).to() - half(axis) * (1 - t);
    }

    double[] middle() {
        return IntStream.range(0, dimension()).mapToDouble(axis -> at(axis, 0)).toArray();
    }

    boolean isTiny() {
        return Math.abs(half(0)) < 32 * Math.ulp(1.0) * Math.max(Math.abs(at(0, 0)), 1e-200)
                || Math.abs(half(dimension() - 1)) < 32 * Math.ulp(at(dimension() - 1, 0));
    }

    /** The halves or the quarters. */
    List<Cell> children() {
        List<Cell> children = new ArrayList<>();
        for (int corner = 0; corner < 1 << dimension(); corner++) {
            List<Interval> parts = new ArrayList<>();
            for (int axis = 0; axis < dimension(); axis++) {
                int upper = corner >> axis & 1;
                parts.add(Domain.interval(at(axis, upper - 1), at(axis, upper)));
            }
            children.add(new Cell(parts));
        }
        return children;
    }

    /** An interval's pieces between some points of it; a rectangle is one piece. */
    private List<Cell> cutAt(List<Double> points) {
        if (dimension() > 1) {
            return List.of(this);
        }
        TreeSet<Double> cuts = new TreeSet<>(points);
        cuts.addAll(List.of(at(0, -1), at(0, 1)));
        List<Double> ordered = List.copyOf(half(0) < 0 ? cuts.descendingSet() : cuts);
        return IntStream.range(1, ordered.size())
                .mapToObj(k -> new Cell(List.of(Domain.interval(ordered.get(k - 1), ordered.get(k)))))
                .filter(cell -> cell.half(0) != 0)
                .toList();
    }
}
