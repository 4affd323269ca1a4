package org.gridless.meshless.internal.space;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.numerics.clip.Space;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Graph;
import org.gridless.numerics.formula.Landmarks;
import org.gridless.numerics.formula.Op;
import org.gridless.numerics.geometry.Bounds;

/**
 * The places at which a formula may have a spike, by its structure: the zeros and extrema of some of its parts.
 *
 * @param parts as {@link #partsOf} gives them
 */
record Marks(Layout layout, List<Expr> parts, double time) {
    private static final int MAX_PLACES = 4000;

    /** The distance of two parallel searches, as a share of the side. */
    private static final double ASIDE = 1e-3;

    /** In halves of a side: a little beyond the ends, for a spike on the boundary. */
    private static final double REACH = 1.01;

    /** What decays or has a pole, and with {@code branches} what switches. */
    static List<Expr> partsOf(Expr formula, boolean branches) {
        List<Expr> whole = List.of(formula);
        // A lambda or a table need not reach as far as the lines do.
        boolean opaque = formula.graph().below(whole).stream().anyMatch(node -> node.op() == Op.CALL);
        List<Expr> parts = new ArrayList<>(opaque ? Landmarks.decaysOf(whole) : Landmarks.narrowingsOf(whole));
        parts.addAll(opaque ? List.of() : Landmarks.divisorsOf(whole));
        parts.addAll(branches || !parts.isEmpty() ? Landmarks.switchesOf(whole) : List.of());
        return parts.stream().distinct().toList();
    }

    /**
     * Those in the line, plane or space that some axes span through a point. The marks of two parallel searches in one
     * dimension less show the directions in which to go on, as in the method of Powell (1964); so a turned spike is found.
     */
    List<double[]> within(double[] point, List<Integer> axes) {
        if (axes.isEmpty()) {
            return List.of(point);
        }
        int axis = axes.get(axes.size() - 1);
        List<Integer> fewer = axes.subList(0, axes.size() - 1);
        double aside = ASIDE * layout.boundary().bounds().side(axis);
        double[] straight = Space.axis(axis, 1);
        List<double[]> here = within(point, fewer);
        List<double[]> there = fewer.isEmpty() ? List.of() : within(Space.step(point, aside, straight), fewer);
        return IntStream.range(0, here.size())
                .boxed()
                .flatMap(k -> {
                    double[] start = here.get(k);
                    Stream<double[]> direct = onLine(start, straight, axis);
                    if (there.size() != here.size()) {
                        return direct;
                    }
                    double[] turned = Space.step(new double[3], 1 / aside, Space.step(there.get(k), -1, start));
                    return Space.distance(turned, straight) < 1e-8
                            ? direct
                            : Stream.concat(direct, onLine(start, turned, axis));
                })
                .limit(MAX_PLACES)
                .toList();
    }

    /** In order along a direction whose component on an axis is 1; without any, the start itself. */
    private Stream<double[]> onLine(double[] start, double[] direction, int axis) {
        double half = layout.boundary().bounds().side(axis) / 2;
        double[] middle = Space.step(start, -start[axis], direction);
        Landmarks landmarks = Landmarks.sketch(poles(line(middle, direction, half)), -REACH, REACH);
        // On a line that only touches a spot, rounding makes a crowd of zeros.
        Set<Long> taken = new HashSet<>();
        List<double[]> marks = new ArrayList<>();
        Stream.concat(landmarks.peaks().stream(), landmarks.switches().stream())
                .filter(s -> taken.add(Math.round(s * 1e9)))
                .sorted()
                .map(s -> Space.step(middle, s * half, direction))
                .forEach(mark -> addAfterMiddle(marks, mark));
        return marks.isEmpty() ? Stream.of(start) : marks.stream();
    }

    /** Whether the formula has more spikes in a row than are marked, on a line along some axis. */
    boolean isCrowded(Expr formula) {
        Bounds bounds = layout.boundary().bounds();
        int d = layout.boundary().dimension();
        return IntStream.range(0, d).anyMatch(axis -> {
            // Off the middle, where a formula is likely to have a zero.
            double[] middle = new double[3];
            Arrays.setAll(middle, a -> a == axis || a >= d ? 0 : 0.07 * bounds.side(a));
            UnaryOperator<Expr> line = line(middle, Space.axis(axis, 1), bounds.side(axis) / 2);
            return Landmarks.skipsPulses(poles(line), line.apply(formula), -REACH, REACH);
        });
    }

    /** Takes formulas to a line, whose variable runs from -1 to 1. */
    private UnaryOperator<Expr> line(double[] middle, double[] direction, double half) {
        int d = layout.boundary().dimension();
        Graph line = new Graph("s");
        List<Expr> meanings = new ArrayList<>();
        for (int a = 0; a < d; a++) {
            double offset = middle[a] + layout.origin()[a];
            meanings.add(
                    direction[a] == 0
                            ? line.constant(offset)
                            : line.variable(0).times(half * direction[a]).plus(offset));
        }
        meanings.addAll(List.of(line.constant(time), line.constant(1)));
        meanings.addAll(Collections.nCopies(d, line.constant(0)));
        return formula -> line.adopt(formula, meanings);
    }

    /** The reciprocals of the parts, whose landmarks are the marks. */
    private List<Expr> poles(UnaryOperator<Expr> line) {
        return parts.stream()
                .map(line)
                .map(part -> part.graph().constant(1).over(part))
                .toList();
    }

    /** Two near marks may be the edges of a window. */
    private void addAfterMiddle(List<double[]> marks, double[] mark) {
        double[] last = marks.isEmpty() ? mark : marks.get(marks.size() - 1);
        if (!marks.isEmpty() && Space.distance(last, mark) < layout.spacing().applyAsDouble(mark)) {
            marks.add(Space.mean(new double[][] {last, mark}));
        }
        marks.add(mark);
    }
}
