package org.gridless.api.discretization;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.gridless.api.field.Jets;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Points;

/**
 * Where a basis, a test and a quadrature meet: points, and the weights that some functionals give them. The points
 * come in pieces, each at one site. A buffer: it belongs to one thread, and only grows.
 */
public final class Patch {
    /** The mask of a piece that every equation uses. */
    public static final long ALL_EQUATIONS = -1L;

    private final double[] center;
    private final List<Piece> pieces = new ArrayList<>();
    private int[] rows = new int[1];
    private int functionals;
    private int used;

    /** The points of a patch at one site. */
    public static final class Piece {
        private final Points points;
        private final Jets weights = new Jets();
        private Site site = Site.STRONG;
        private long equations;
        private int order;

        private Piece(int dimension) {
            points = new Points(dimension);
        }

        /** Which terms of the operator are tested on this piece. */
        public Site site() {
            return site;
        }

        /** The points of this piece. */
        public Points points() {
            return points;
        }

        /** Each functional's test function and its derivatives, times the quadrature weights. */
        public Jets weights() {
            return weights;
        }

        /** The highest derivative of the test functions that is written; higher ones are zero. */
        public int order() {
            return order;
        }

        /** Whether the equation of this number is tested here. */
        public boolean tests(int equation) {
            return (equations >>> equation & 1) != 0;
        }
    }

    /** An empty patch in this many dimensions. */
    public Patch(int dimension) {
        center = new double[dimension];
    }

    /** Empties the patch, for this many functionals. */
    public void reset(int newFunctionals) {
        functionals = newFunctionals;
        used = 0;
        if (rows.length < newFunctionals) {
            rows = new int[newFunctionals];
        }
    }

    /**
     * Adds a piece, whose points and weights the caller then writes.
     *
     * @param equations bit e is set if equation e is tested here
     */
    public Piece add(Site site, long equations, int count, int order) {
        if (used == pieces.size()) {
            pieces.add(new Piece(center.length));
        }
        Piece piece = pieces.get(used++);
        piece.site = site;
        piece.equations = equations;
        piece.order = order;
        piece.points.resize(count);
        piece.weights.resize(functionals, count);
        return piece;
    }

    /** Makes this patch the value at one point of a batch, as functional {@code row}. */
    public void setPoint(Site site, Points x, int point, int row) {
        reset(1);
        rows[0] = row;
        Piece piece = add(site, ALL_EQUATIONS, 1, 0);
        for (int a = 0; a < center.length; a++) {
            center[a] = x.axis(a)[point];
            piece.points.axis(a)[0] = center[a];
        }
        piece.weights.re(Partial.VALUE)[0] = 1;
    }

    /** The point that a local basis is built around, to read or write. */
    public double[] center() {
        return center;
    }

    /** The number of functionals that have weights here. */
    public int functionals() {
        return functionals;
    }

    /** The global numbers of those functionals, to read or write. */
    public int[] rows() {
        return rows;
    }

    /** The number of pieces. */
    public int pieces() {
        return used;
    }

    /** One of its pieces, counted from 0. */
    public Piece piece(int index) {
        return pieces.get(Objects.checkIndex(index, used));
    }
}
