package org.gridless.numerics.geometry;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.gridless.api.InputException;
import org.gridless.api.Run;
import org.gridless.api.domain.Solid;

/**
 * The boundary of the union of a solid's bodies. A shell that lies wholly inside another, clear of its walls, is a void.
 *
 * @param facets convex, with vertices that turn left about the outward normal. Where bodies were united, a vertex may lie
 *     on another facet's edge, and the facets close only to {@link Solid#ROUNDING}
 * @param bodies how many remain apart
 * @param united whether any inner walls were removed
 */
public record SolidUnion(List<Facet> facets, int bodies, int voids, boolean united) {
    /**
     * Faces this close touch, in units of the rounding. The later ones serve where a gap is so close to the first that it
     * counts as closed from one side and as open from the other.
     */
    private static final double[] TOLERANCES = {1, 4, 0.1, 1e-5};

    /**
     * Unites the bodies, in coordinates measured from an origin near them.
     *
     * @throws InputException if their surfaces give no closed boundary
     */
    public static SolidUnion of(Solid solid, double[] origin, Run run) {
        Shells shells = new Shells(solid.surface(), origin);
        // Bodies that shared triangles have become one shell, which may meet itself elsewhere; that search is slow.
        boolean fused = solid.repairs().stream().anyMatch(repair -> repair.endsWith("back to back"));
        if (shells.facets.isEmpty() || (shells.isSimple() && !fused)) {
            return new SolidUnion(
                    shells.facets.stream().map(facet -> facet.withLabel(0)).toList(), 1, 0, false);
        }
        Boundary all = new Boundary(3, shells.facets);
        double size = all.bounds().size();
        for (double factor : TOLERANCES) {
            double tolerance = factor * Solid.ROUNDING * size;
            Attempt attempt = new Attempt(shells, all, tolerance);
            attempt.cut(fused, run);
            SolidUnion union = attempt.union();
            if (union.leak(all.bounds()) <= tolerance * (20 * size + attempt.seams / 5) + 1e-10 * size * size) {
                return union;
            }
        }
        throw new InputException(
                "domain.stl",
                "its surfaces cross so that no closed boundary results; unite the bodies before the export");
    }

    /** The area by which the facets miss the divergence theorem, for constant and linear fields. */
    private double leak(Bounds bounds) {
        double[] middle = {bounds.middle(0), bounds.middle(1), bounds.middle(2)};
        double[][] moments = new double[4][3];
        for (Facet facet : facets) {
            double[][] v = facet.vertices();
            for (int k = 2; k < v.length; k++) {
                double[] area = Space.times(0.5, Space.cross(Space.minus(v[k - 1], v[0]), Space.minus(v[k], v[0])));
                double[] center = Space.minus(Space.mean(new double[][] {v[0], v[k - 1], v[k]}), middle);
                for (int a = 0; a < 4; a++) {
                    moments[a] = Space.step(moments[a], a < 3 ? center[a] / bounds.size() : 1, area);
                }
            }
        }
        double leak = Space.length(moments[3]);
        for (int a = 0; a < 3; a++) {
            leak = Math.max(leak, Space.distance(moments[a], Space.axis(a, moments[0][0])));
        }
        return leak;
    }

    /** The shells that enclose the two sides of a fragment. */
    private record Sides(BitSet front, BitSet back) {}

    /** A part of a triangle that no other crosses; {@code repeated} if an earlier triangle covers it too. */
    private record Fragment(Facet facet, Sides sides, boolean repeated) {}

    /** The union at one tolerance. */
    private static final class Attempt {
        private final Shells shells;
        private final Boundary all;
        private final double tolerance;
        private final List<Fragment> fragments = new ArrayList<>();

        /** For each shell, those that it lies wholly inside. */
        private final Map<Integer, BitSet> containers = new HashMap<>();

        private final BitSet voids = new BitSet();

        /** About the length of the lines along which triangles were cut. */
        private double seams;

        Attempt(Shells shells, Boundary all, double tolerance) {
            this.shells = shells;
            this.all = all;
            this.tolerance = tolerance;
        }

        void cut(boolean withItself, Run run) {
            List<Facet> clear = new ArrayList<>();
            for (Facet facet : shells.facets) {
                run.checkpoint("uniting bodies", (double) facet.label() / shells.mesh.triangles());
                Imprint imprint = new Imprint(facet, tolerance);
                boolean touched = false;
                for (Facet other : all.near(facet, tolerance)) {
                    boolean foreign = shells.pieces.of(other.label()) != shells.pieces.of(facet.label());
                    if (other.label() != facet.label() && (foreign || withItself) && imprint.add(other)) {
                        touched |= foreign || !sharesVertex(facet.label(), other.label());
                    }
                }
                List<Facet> parts = imprint.fragments();
                if (!touched
                        && parts.size() == 1
                        && imprint.coincident(facet.centroid()).isEmpty()) {
                    clear.add(facet);
                    continue;
                }
                seams += facet.reach(facet.centroid());
                for (Facet part : parts) {
                    List<Facet> others = imprint.coincident(part.centroid());
                    fragments.add(new Fragment(
                            part,
                            sides(part, (others.isEmpty() ? 1e-3 : 3) * tolerance),
                            others.stream().anyMatch(other -> other.label() < facet.label())));
                }
            }
            addClear(clear);
        }

        private boolean sharesVertex(int triangle, int other) {
            return shells.topology.cornerOf(other, shells.mesh.corner(triangle, 0)) >= 0
                    || shells.topology.cornerOf(other, shells.mesh.corner(triangle, 1)) >= 0
                    || shells.topology.cornerOf(other, shells.mesh.corner(triangle, 2)) >= 0;
        }

        private Sides sides(Facet facet, double offset) {
            return new Sides(
                    shells.around(all, Space.step(facet.centroid(), offset, facet.normal())),
                    shells.around(all, Space.step(facet.centroid(), -offset, facet.normal())));
        }

        /** Connected triangles that touch no others lie in the same shells, so rays from the largest serve for all. */
        private void addClear(List<Facet> clear) {
            BitSet members = new BitSet();
            clear.forEach(facet -> members.set(facet.label()));
            DisjointSets patches = new DisjointSets(shells.mesh.triangles());
            for (Facet facet : clear) {
                for (int edge = 0; edge < 3; edge++) {
                    int next = shells.topology.neighbor(facet.label(), edge);
                    if (next >= 0 && members.get(next) && shells.turnAlike(facet.label(), next)) {
                        patches.join(facet.label(), next);
                    }
                }
            }
            Map<Integer, Facet> largest = new HashMap<>();
            for (Facet facet : clear) {
                largest.merge(patches.root(facet.label()), facet, (a, b) -> a.measure() < b.measure() ? b : a);
            }
            Map<Integer, Sides> known = new HashMap<>();
            largest.forEach((patch, facet) -> known.put(patch, sides(facet, 1e-3 * tolerance)));
            for (Facet facet : clear) {
                fragments.add(
                        new Fragment(facet, Objects.requireNonNull(known.get(patches.root(facet.label()))), false));
            }
        }

        SolidUnion union() {
            findVoids();
            List<Facet> kept = new ArrayList<>();
            DisjointSets bodies = new DisjointSets(shells.pieces.count());
            for (Fragment fragment : fragments) {
                Facet facet = fragment.facet();
                BitSet front = solid(fragment.sides().front());
                BitSet back = solid(fragment.sides().back());
                if (front.isEmpty() != back.isEmpty() && !fragment.repeated()) {
                    kept.add((front.isEmpty() ? facet : facet.reversed()).withLabel(0));
                }
                back.or(front);
                back.stream().forEach(shell -> bodies.join(shell, back.nextSetBit(0)));
            }
            int count = (int) containers.keySet().stream()
                    .filter(shell -> !voids.get(shell) && bodies.root(shell) == shell)
                    .count();
            return new SolidUnion(kept, count, voids.cardinality(), kept.size() < fragments.size());
        }

        private void findVoids() {
            for (Fragment fragment : fragments) {
                BitSet around = containers.computeIfAbsent(shells.of(fragment.facet()), shell ->
                        (BitSet) fragment.sides().front().clone());
                around.and(fragment.sides().front());
                around.and(fragment.sides().back());
                around.clear(shells.of(fragment.facet()));
            }
            int[] depths = new int[shells.pieces.count()];
            containers.entrySet().stream()
                    .sorted(Comparator.comparingInt(entry -> entry.getValue().cardinality()))
                    .forEachOrdered(entry -> {
                        int shell = entry.getKey();
                        depths[shell] = entry.getValue().stream()
                                .map(outer -> depths[outer] + 1)
                                .max()
                                .orElse(0);
                        voids.set(shell, depths[shell] % 2 == 1);
                    });
        }

        /** Of the shells around a point, the bodies that have material there. */
        private BitSet solid(BitSet around) {
            BitSet solid = (BitSet) around.clone();
            around.stream().filter(voids::get).forEach(hollow -> {
                solid.clear(hollow);
                solid.andNot(Objects.requireNonNull(containers.get(hollow)));
            });
            return solid;
        }
    }
}
