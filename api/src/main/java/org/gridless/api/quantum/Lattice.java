package org.gridless.api.quantum;

import java.util.ArrayList;
import java.util.List;
import org.gridless.api.InputException;

/** Sites and the directed bonds between neighbors. Cell (x, y), counted from 0, is site 1 + x + width·y. Immutable. */
public final class Lattice {
    private static final int MAX_SPINS = 40;

    private final int width;
    private final int height;
    private final List<Direction> directions;
    private final boolean periodic;

    private record Direction(int dx, int dy, double cos, double sin) {}

    /** A bond and its unit vector in the plane. */
    record Link(int first, int second, double x, double y) {}

    private Lattice(int width, int height, List<Direction> directions, boolean periodic) {
        this.width = width;
        this.height = height;
        this.directions = directions;
        this.periodic = periodic;
        String key = directions.isEmpty() ? "spins" : "lattice";
        long spins = (long) width * height;
        if (width < 1 || height < 1) {
            throw new InputException(key, "a size must be at least 1");
        }
        if (spins > MAX_SPINS) {
            throw new InputException(
                    key, "one state vector of " + spins + " spins would need 2^" + (spins - 36) + " TiB of memory");
        }
        if (periodic && (width < 3 || (directions.size() > 1 && height < 3))) {
            throw new InputException(
                    key,
                    "a periodic side needs at least 3 sites: 2 would double a bond, and 1 would bond a site to itself");
        }
    }

    /** Sites without bonds. */
    public static Lattice sites(int spins) {
        return new Lattice(spins, 1, List.of(), false);
    }

    /** A chain along x. */
    public static Lattice chain(int spins) {
        return new Lattice(spins, 1, List.of(new Direction(1, 0, 1, 0)), false);
    }

    /** Bonds to (x + 1, y) at 0° and to (x, y + 1) at 90°. */
    public static Lattice square(int width, int height) {
        return new Lattice(width, height, List.of(new Direction(1, 0, 1, 0), new Direction(0, 1, 0, 1)), false);
    }

    /** Bonds to (x + 1, y) at 0°, to (x, y + 1) at 60° and to (x - 1, y + 1) at 120°. */
    public static Lattice triangular(int width, int height) {
        double sin = Math.sqrt(3) / 2;
        return new Lattice(
                width,
                height,
                List.of(new Direction(1, 0, 1, 0), new Direction(0, 1, 0.5, sin), new Direction(-1, 1, -0.5, sin)),
                false);
    }

    /** The same with opposite sides joined. */
    public Lattice periodic() {
        return new Lattice(width, height, directions, true);
    }

    /** The number of sites. */
    public int spins() {
        return width * height;
    }

    List<Link> links() {
        List<Link> links = new ArrayList<>();
        for (int site = 0; site < spins(); site++) {
            for (Direction direction : directions) {
                int x = site % width + direction.dx;
                int y = site / width + direction.dy;
                if (periodic || (x >= 0 && x < width && y < height)) {
                    links.add(new Link(
                            site + 1,
                            1 + Math.floorMod(x, width) + width * (y % height),
                            direction.cos,
                            direction.sin));
                }
            }
        }
        return links;
    }
}
