package org.gridless.api.field;

import java.util.ArrayList;
import java.util.List;

/** A partial derivative, by its order along each axis. */
public record Partial(int x, int y, int z) {
    /** No derivative: the value itself. */
    public static final Partial VALUE = new Partial(0, 0, 0);

    /** The first derivative along x. */
    public static final Partial X = new Partial(1, 0, 0);
    /** The first derivative along y. */
    public static final Partial Y = new Partial(0, 1, 0);
    /** The first derivative along z. */
    public static final Partial Z = new Partial(0, 0, 1);

    /** Refuses a negative order. */
    public Partial {
        if (x < 0 || y < 0 || z < 0) {
            throw new IllegalArgumentException("the order of a derivative cannot be negative");
        }
    }

    /** The total order. */
    public int order() {
        return x + y + z;
    }

    /** This derivative, differentiated once more along an axis. */
    public Partial along(int axis) {
        return new Partial(x + (axis == 0 ? 1 : 0), y + (axis == 1 ? 1 : 0), z + (axis == 2 ? 1 : 0));
    }

    /** The place of this derivative when all are listed by total order. */
    public int index() {
        int n = order();
        int m = y + z;
        return n * (n + 1) * (n + 2) / 6 + m * (m + 1) / 2 + z;
    }

    /** Every derivative up to an order along the first axes, lowest order first. */
    public static List<Partial> upTo(int order, int dimension) {
        List<Partial> all = new ArrayList<>();
        for (int n = 0; n <= order; n++) {
            for (int m = 0; m <= (dimension > 1 ? n : 0); m++) {
                for (int z = 0; z <= (dimension > 2 ? m : 0); z++) {
                    all.add(new Partial(n - m, m - z, z));
                }
            }
        }
        return all;
    }
}
