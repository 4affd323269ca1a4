package org.gridless.numerics.surface;

import java.util.List;
import java.util.stream.IntStream;
import org.gridless.api.InputException;
import org.gridless.api.Run;
import org.gridless.api.domain.ClosedSurface;
import org.gridless.api.domain.Interval;
import org.gridless.numerics.geometry.Bounds;
import org.gridless.numerics.geometry.KdTree;
import org.gridless.numerics.geometry.Space;
import org.gridless.numerics.sparse.Memory;

/** The part of an implicit surface that meets a condition. Its triangles are curved, and made anew for each size. */
final class TrimmedLevelSet extends Triangulated {
    /** The cells along the longest side of the box in the first search. */
    private static final int CELLS = 48;

    /** The nodes of degree 2 for each square of the grid's step, as measured on a sphere. */
    private static final double NODES_A_SQUARE = 18;

    /** Coarser triangles may differ from the first ones in area by this share; past it they have lost a part. */
    private static final double SAME_AREA = 0.02;

    private final Trimming trimming;
    private final Bounds extent;
    private final double step;

    private TrimmedLevelSet(Trimming trimming, Triangulation base, double step) {
        super(base);
        this.trimming = trimming;
        this.step = step;
        extent = Bounds.of(base.nodes().x(), base.nodes().count());
    }

    static TrimmedLevelSet of(ClosedSurface.Trimmed surface, Run run) {
        List<Interval> ranges = surface.whole().box().ranges();
        InputException.require(ranges.stream().allMatch(Interval::isFinite), "domain.box", "must be finite");
        Bounds box = new Bounds(
                ranges.stream().mapToDouble(Interval::min).toArray(),
                ranges.stream().mapToDouble(Interval::max).toArray());
        Trimming trimming = new Trimming(surface.whole().level(), surface.where(), box);
        double step = IntStream.range(0, 3).mapToDouble(box::side).max().orElseThrow() / CELLS;
        for (int halvings = 0; ; halvings++, step /= 2) {
            try {
                return on(trimming, box, step, run);
            } catch (InputException e) {
                if (!e.key().equals("nodes")) {
                    throw e;
                }
                InputException.require(
                        halvings < 2,
                        "domain.where",
                        "its rim was not found: a strip is too narrow for the box, or a formula is not finite just beyond it");
            }
        }
    }

    private static TrimmedLevelSet on(Trimming trimming, Bounds box, double step, Run run) {
        Triangulation base = new TrimmedMesher(trimming, box, step, run)
                .triangles()
                .orElseThrow(
                        () -> new InputException(
                                "domain",
                                "is empty: no part of the surface in the box meets the condition; if the part is small, shrink the box"));
        return new TrimmedLevelSet(trimming, base, step);
    }

    @Override
    public boolean isFaceted() {
        return false;
    }

    @Override
    public Triangulation sized(int nodes, Run run) {
        Memory.require(1500.0 * nodes, "these nodes", "Use fewer nodes, or give the JVM more memory.");
        double wanted = Math.sqrt(NODES_A_SQUARE * roughArea() / nodes);
        InputException tooFew = new InputException("nodes", nodes + " are too few to follow the surface and its rim");
        Triangulation mesh =
                new TrimmedMesher(trimming, extent, wanted, run).triangles().orElseThrow(() -> tooFew);
        if (wanted > step && (shape(mesh) != shape(base()) || Math.abs(area(mesh) / roughArea() - 1) > SAME_AREA)) {
            throw tooFew;
        }
        return mesh;
    }

    /** Euler's characteristic, which changes if a hole or a piece is missed. Degree 2 has a node for each vertex and edge. */
    private static long shape(Triangulation mesh) {
        long edges = (3L * mesh.triangles() + mesh.rim().size()) / 2;
        return mesh.nodes().count() - 2 * edges + mesh.triangles();
    }

    private static double area(Triangulation mesh) {
        Element element = new Element(mesh);
        return IntStream.range(0, mesh.triangles() * element.rulePoints())
                .mapToDouble(q -> element.placeOnRule(q / element.rulePoints(), q % element.rulePoints()))
                .sum();
    }

    @Override
    public Oriented generate(int count, Run run) {
        Oriented moved = trimming.level.project(spread(6 * count).x());
        Oriented fine = moved.pick(IntStream.range(0, moved.count())
                        .filter(i -> Double.isFinite(moved.x()[0][i]))
                        .toArray())
                .shuffled();
        return fine.pick(fine.thinned(new KdTree(fine.x(), fine.count()), 0.72 * Math.sqrt(roughArea() / count)));
    }

    /** Along the gradient where that stays on the part; else the nearest point of its rim. */
    @Override
    public Oriented nearest(double[][] x) {
        Oriented near = trimming.level.project(x);
        boolean[] kept = trimming.keeps(near.x());
        int[] others = IntStream.range(0, kept.length).filter(i -> !kept[i]).toArray();
        Oriented rim = super.nearest(Oriented.pick(x, others));
        for (int k = 0; k < others.length; k++) {
            // A point of the rim itself fails a strict comparison.
            boolean stays = Space.distance(rim.point(k), near.point(others[k])) < 0.01 * step;
            for (int a = 0; a < 3 && !stays; a++) {
                near.x()[a][others[k]] = rim.x()[a][k];
                near.normal()[a][others[k]] = rim.normal()[a][k];
            }
        }
        return near;
    }
}
