package org.gridless.numerics.galerkin;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.stream.IntStream;
import org.gridless.api.discretization.Rule;
import org.gridless.api.field.Points;
import org.gridless.numerics.clip.Simplices;
import org.gridless.numerics.clip.Voronoi;
import org.gridless.numerics.geometry.Space;
import org.gridless.numerics.region.Cloud;
import org.gridless.numerics.region.Regions;
import org.gridless.numerics.region.VoronoiCells;

/**
 * Which region of the coefficients each cell belongs to. A cell that lies in its region but for a sliver counts as
 * lying in it wholly, so that the coefficients jump on faces alone. Immutable.
 */
public final class MaterialMap {
    /** A cell with more than this share in other regions keeps the coefficients as they are. */
    private static final double SLIVER = 0.1;

    private static final double ROUNDING = 1e-6;

    /** The shares of the way to its node by which a point is moved, until it lies in the node's region. */
    private static final double[] MOVES = {ROUNDING, 1e-4, 1e-3, 0.01, 0.03, 0.1, 0.3, 1};

    /** For each cell, a point just off its node: a node on the boundary may lie in a region that has no inside. */
    private final Points anchors;

    private final Optional<Regions> regions;
    private final long[] owners;
    private final BitSet bordering = new BitSet();
    /** The cells at an interface or a wall that lie in their region but for a sliver; those that hold a jump; those with a face off its interface. */
    private final BitSet whole = new BitSet();

    private final BitSet mixed = new BitSet();
    private final BitSet inexact = new BitSet();

    MaterialMap(VoronoiCells cells, Simplices bodies, Simplices sheets) {
        regions = cells.layout().regions();
        Cloud cloud = cells.layout().cloud();
        anchors = new Points(cloud.points.dimension());
        Rule rule = new Rule(anchors.dimension());
        for (int cell = 0; regions.isPresent() && cell < cloud.count(); cell++) {
            bodies.rule(cells.voronoi().cell(cell).body(), rule);
            int heaviest = IntStream.range(0, rule.points().count())
                    .reduce((p, q) -> rule.weights()[q] > rule.weights()[p] ? q : p)
                    .orElseThrow();
            anchors.add(Arrays.copyOf(
                    toward(cloud.at(cell), Space.point(rule.points(), heaviest), 1e-3), anchors.dimension()));
        }
        owners = regions.map(known -> known.at(anchors)).orElse(new long[0]);
        long[] signs = regions.map(known -> known.signs(anchors)).orElse(new long[0]);
        for (int cell = 0; cell < owners.length; cell++) {
            Voronoi.Cell shape = cells.voronoi().cell(cell);
            boolean layered = false;
            for (int face = 0; face < shape.neighbors().length; face++) {
                int other = shape.neighbors()[face];
                if (areApart(cell, other)) {
                    bordering.set(cell);
                    sheets.rule(shape.faces()[face], rule);
                    inexact.set(cell, inexact.get(cell) || strays(cell, rule.points()));
                } else if (signs[cell] != signs[other]) {
                    layered |= regions.orElseThrow()
                            .hidesLayer(
                                    Space.point(anchors, cell),
                                    Space.point(anchors, other),
                                    signs[cell] ^ signs[other]);
                }
            }
            bodies.rule(shape.body(), rule);
            mixed.set(
                    cell, layered || foreign(cell, rule) > (bordering.get(cell) ? SLIVER : ROUNDING) * shape.volume());
            whole.set(
                    cell,
                    !mixed.get(cell) && (bordering.get(cell) || !shape.walls().isEmpty()));
        }
    }

    /** For cells whose layout has no regions, and so needs no rules. */
    static MaterialMap uniform(VoronoiCells cells) {
        Simplices unused = Simplices.conical(cells.layout().boundary().dimension(), 0, 1);
        return new MaterialMap(cells, unused, unused);
    }

    /** The volume of a cell that lies in other regions. */
    private double foreign(int cell, Rule rule) {
        long[] found = regions.orElseThrow().at(rule.points());
        return IntStream.range(0, found.length)
                .filter(p -> found[p] != owners[cell])
                .mapToDouble(p -> rule.weights()[p])
                .sum();
    }

    /** Whether some points of a cell's faces lie in another region by more than rounding. */
    private boolean strays(int cell, Points x) {
        return IntStream.range(0, x.count())
                .mapToObj(p -> Space.point(x, p))
                .anyMatch(point ->
                        regions.orElseThrow().at(toward(point, Space.point(anchors, cell), ROUNDING)) != owners[cell]);
    }

    /** The most that a cell's spacing may be multiplied by in the next refinement. No jump shows these errors. */
    double mostSpacing(int cell) {
        return mixed.get(cell) ? 0.4 : inexact.get(cell) ? 0.65 : 1;
    }

    /** Whether jumps run through more cells than their corners account for, as where a layer is thinner than the cells. */
    public boolean hasUnresolved() {
        return mixed.cardinality()
                > 0.25 * bordering.stream().filter(whole::get).count();
    }

    /** Whether two cells belong to different regions. */
    public boolean areApart(int cell, int other) {
        return owners.length > 0 && owners[cell] != owners[other];
    }

    /** Whether a cell has a neighbor in another region. */
    public boolean borders(int cell) {
        return bordering.get(cell);
    }

    /** Whether the coefficients may differ on the two sides of a face. */
    public boolean isTwoSided(int cell, int neighbor) {
        return whole.get(cell) || whole.get(neighbor);
    }

    /** Whether the coefficients jump on a face, and not within its cells. */
    public boolean isInterface(int cell, int neighbor) {
        return areApart(cell, neighbor) && whole.get(cell) && whole.get(neighbor);
    }

    /** Where to take the coefficients for some points of a cell. */
    public Points within(int cell, Points x) {
        if (!whole.get(cell)) {
            return x;
        }
        Points moved = x.copy();
        for (double share : MOVES) {
            long[] found = regions.orElseThrow().at(moved);
            if (Arrays.stream(found).allMatch(region -> region == owners[cell])) {
                break;
            }
            for (int a = 0; a < x.dimension(); a++) {
                double node = anchors.axis(a)[cell];
                for (int p = 0; p < found.length; p++) {
                    moved.axis(a)[p] =
                            found[p] == owners[cell] ? moved.axis(a)[p] : node + (1 - share) * (x.axis(a)[p] - node);
                }
            }
        }
        return moved;
    }

    Optional<NodeField.Borders> borders() {
        return regions.map(known -> new NodeField.Borders(known, anchors, owners, whole));
    }

    private static double[] toward(double[] from, double[] to, double share) {
        return Space.step(from, share, Space.minus(to, from));
    }
}
