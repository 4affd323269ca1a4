package org.gridless.phase.internal.panel;

/** The matrix of y' = A y. Sources are its last unknowns, each with s' = iφ's. Belongs to one thread. */
public interface Equations {
    /** The most points of one batch. */
    int BATCH = Grid.MAX_POINTS;

    /** The number of unknowns, sources included. */
    int size();

    /** The name of the independent variable, for messages. */
    String variable();

    /** Whether A has no imaginary part. */
    boolean isReal();

    /** A at the first {@code count} points; to read only, and valid until the next call. */
    Samples sample(double[] t, int count);

    /** A at the nodes of a panel. */
    default Samples sample(Piece piece) {
        return sample(piece.t, piece.grid.k);
    }

    /** The point from which the nodes of a panel are measured, and so rounded. */
    default double origin(double from, double to) {
        return 0;
    }

    /** Whether {@link #sampleBeside} is right at distances far below the rounding of this end. */
    default boolean isExactBeside(double end) {
        return end == 0;
    }

    /** A at one point, given by its signed distance from an end. */
    default Samples sampleBeside(double end, double distance) {
        return sample(new double[] {end + distance}, 1);
    }

    /** The rounding in an entry on the last panel that its size does not show, as from cancellation. */
    default double rounding(int entry) {
        return 0;
    }

    /** Whether {@link #sample(double[], int)} knows this entry away from the nodes of a panel. */
    default boolean isPointwise(int entry) {
        return true;
    }

    /** A derivative of A at the nodes of a panel, unbalanced; valid until the next call for that order. */
    default Samples derivative(Piece piece, int order) {
        Samples samples = piece.raw();
        for (int m = 0; m < order; m++) {
            samples = samples.derivative(piece.grid, piece.h());
        }
        return samples;
    }

    /** The size of an unknown, relative to the others, where A says nothing about it. */
    default double unit(int unknown) {
        return 1;
    }

    default int sources() {
        return 0;
    }

    /** The integral over a panel below which an entry in the column of a source need not be resolved. */
    default double negligible(int entry) {
        return 0;
    }
}
