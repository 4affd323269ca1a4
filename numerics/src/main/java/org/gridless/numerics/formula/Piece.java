package org.gridless.numerics.formula;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/** A box of a {@link Survey}, and what was proved on it. */
public final class Piece {
    /** What is known of the formulas on a piece. */
    public enum State {
        /** They are smooth on the scale of {@link #length}, but for a few jumps or singularities that lie well apart. */
        RESOLVED,
        /** It holds a point at which they are not smooth, and is too small to matter or to be divided. */
        ROUGH,
        /** The budget ran out, or it holds something that matters and is too small to be divided. */
        UNPROVED,
        /** It was divided. */
        DIVIDED
    }

    /** A piece this many times smaller than one on the way to it belongs to another feature. */
    private static final double WATERSHED = 8;

    private static final double[] PROBES = {-0.49, -0.16, 0.16, 0.49};

    final double[] from;
    final double[] to;
    State state = State.UNPROVED;
    List<Piece> halves = List.of();

    /** How many times its own size the formulas' Taylor bounds would allow. */
    double reach = Double.POSITIVE_INFINITY;

    /** The range of the formula that is least resolved on it. */
    double swing;

    double priority;
    boolean singular;
    boolean crossed;

    Piece(double[] from, double[] to) {
        this.from = from;
        this.to = to;
    }

    public State state() {
        return state;
    }

    public double from(int axis) {
        return from[axis];
    }

    public double to(int axis) {
        return to[axis];
    }

    public double side(int axis) {
        return to[axis] - from[axis];
    }

    public double middle(int axis) {
        return from[axis] / 2 + to[axis] / 2;
    }

    /** Its center, and if it is crossed a grid as well: the crossings may only cut a corner off. */
    public List<double[]> probes() {
        List<double[]> probes = new ArrayList<>();
        probes.add(middle());
        for (int k = 0; crossed && k < Math.pow(PROBES.length, from.length); k++) {
            double[] probe = middle();
            for (int a = 0, rest = k; a < probe.length; a++, rest /= PROBES.length) {
                probe[a] += PROBES[rest % PROBES.length] * side(a);
            }
            probes.add(probe);
        }
        return probes;
    }

    /** Its center. */
    public double[] middle() {
        double[] middle = new double[from.length];
        for (int axis = 0; axis < middle.length; axis++) {
            middle[axis] = middle(axis);
        }
        return middle;
    }

    /**
     * The length along an axis on which the formulas are proved smooth here. It is infinite where nothing is to be
     * resolved, and the side itself where nothing is proved.
     */
    public double length(int axis) {
        return state == State.UNPROVED ? side(axis) : reach * side(axis);
    }

    /** Whether a formula jumps, kinks or is singular across it. */
    public boolean isCrossed() {
        return crossed;
    }

    /** A side, in units of the rounding of its ends. */
    double ulps(int axis) {
        return side(axis) / Math.ulp(Math.max(-from[axis], to[axis]));
    }

    double[] sides() {
        double[] sides = new double[from.length];
        Arrays.setAll(sides, this::side);
        return sides;
    }

    /** The least of its lengths over some others; those that are 0 do not count. */
    public double fineness(double[] lengths) {
        double least = Double.POSITIVE_INFINITY;
        for (int a = 0; a < lengths.length; a++) {
            least = lengths[a] > 0 && side(a) > 0 ? Math.min(least, length(a) / lengths[a]) : least;
        }
        return least;
    }

    /** The largest pieces within it that span at most some of the lengths proved in them. */
    List<Piece> coarsened(double span) {
        List<Piece> cells = new ArrayList<>();
        Deque<Piece> open = new ArrayDeque<>(List.of(this));
        while (!open.isEmpty()) {
            Piece cell = open.pop();
            if (!cell.halves.isEmpty() && cell.holdsFiner(cell.sides(), 1 / span)) {
                cell.halves.forEach(open::push);
            } else {
                cells.add(cell);
            }
        }
        return cells;
    }

    private boolean holdsFiner(double[] lengths, double share) {
        return halves.isEmpty()
                ? fineness(lengths) < share
                : halves.get(0).holdsFiner(lengths, share) || halves.get(1).holdsFiner(lengths, share);
    }

    /**
     * Floods some pieces within it, each time from the first that is left, and returns those starts. A flood passes from
     * neighbor to neighbor, but not on to much smaller pieces: they belong to another feature.
     */
    List<Piece> foci(List<Piece> pieces) {
        Set<Piece> left = new HashSet<>(pieces);
        List<Piece> foci = new ArrayList<>();
        for (Piece start : pieces) {
            Deque<Map.Entry<Piece, Double>> front = new ArrayDeque<>();
            if (left.remove(start)) {
                foci.add(start);
                front.add(Map.entry(start, start.fineSide(this)));
            }
            while (!front.isEmpty()) {
                Map.Entry<Piece, Double> next = front.remove();
                visitAround(next.getKey(), piece -> {
                    double size = piece.fineSide(this);
                    if (size * WATERSHED >= next.getValue() && left.remove(piece)) {
                        front.add(Map.entry(piece, Math.max(size, next.getValue())));
                    }
                });
            }
        }
        return foci;
    }

    private double fineSide(Piece whole) {
        double least = 1;
        for (int a = 0; a < from.length; a++) {
            least = whole.side(a) > 0 ? Math.min(least, side(a) / whole.side(a)) : least;
        }
        return least;
    }

    /** Visits the undivided pieces within this one that lie less than its own size from another. */
    private void visitAround(Piece center, Consumer<Piece> visitor) {
        for (int a = 0; a < from.length; a++) {
            if (from[a] > center.to[a] + center.side(a) || to[a] < center.from[a] - center.side(a)) {
                return;
            }
        }
        if (halves.isEmpty()) {
            visitor.accept(this);
        }
        for (Piece half : halves) {
            half.visitAround(center, visitor);
        }
    }

    /** The part between two values of one coordinate. */
    Piece part(int axis, double start, double end) {
        Piece part = new Piece(from.clone(), to.clone());
        part.from[axis] = start;
        part.to[axis] = end;
        return part;
    }
}
