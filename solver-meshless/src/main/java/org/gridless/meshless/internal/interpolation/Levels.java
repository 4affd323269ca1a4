package org.gridless.meshless.internal.interpolation;

import java.util.Arrays;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.numerics.geometry.Bounds;
import org.gridless.numerics.geometry.KdTree;

/** Ever thinner subsets of the sites, from which a fit beside a gap takes distant ones. Safe to use from several threads. */
final class Levels {
    /** Points lie all around if their least singular value is above this share of the largest. */
    private static final double ROUND = 0.4;

    /** A subset with more sites than this in a hole is too fine to search. */
    private static final int CROWD = 300;

    private final Sites sites;
    private final Bounds root;
    private final Map<Integer, Level> levels = new ConcurrentHashMap<>();

    /** One site from each cell of a grid. */
    private record Level(int[] members, KdTree tree) {}

    /** Level l has cells of the longest side of a box over 2^l. */
    Levels(Sites sites, Bounds root) {
        this.sites = sites;
        this.root = root;
    }

    /** Adds the nearest sites of each coarser level, until those of three levels lie all around. */
    int[] widen(int[] members, double[] center, double radius) {
        return widen(members, center, -1, finest(radius / 4), 6 << sites.dimension(), 3);
    }

    /**
     * The sites for a fit at a point: the nearest ones, and a few from each of the next coarser levels.
     *
     * @param hole sites up to this distance are left out; negative for none
     */
    int[] around(double[] center, double hole, int count, KdTree.Search search) {
        int[] near = beyond(search, center, hole, count);
        double reach = near.length == 0 ? hole : search.distance(search.indices().length - 1);
        return count >= sites.count() && near.length > 0
                ? near
                : widen(near, center, hole, finest(reach / 2), 3 << sites.dimension(), 2);
    }

    /** The nearest points of a tree beyond a distance; none if it has too many within that. */
    static int[] beyond(KdTree.Search search, double[] center, double hole, int count) {
        double radius = hole * (1 + 1e-9) + 1e-150;
        if (hole >= 0 && search.holdsMore(center, radius, CROWD)) {
            return new int[0];
        }
        int within = hole < 0 ? 0 : search.within(center, radius);
        int found = search.nearest(center, within + count);
        return Arrays.copyOfRange(search.indices(), Math.min(within, found), found);
    }

    static boolean isRound(Sites sites, int[] members) {
        return AxisScales.roundness(sites.axes(), members) > ROUND;
    }

    private int finest(double side) {
        return (int) Math.max(2, Math.min(50, Math.ceil(Math.log(root.size() / side) / Math.log(2))));
    }

    private int[] widen(int[] members, double[] center, double hole, int finest, int count, int rounds) {
        int[] all = members;
        int size = members.length;
        int round = 0;
        for (int l = finest; l >= 1 && round < rounds; l--) {
            Level level = level(l);
            KdTree.Search search = level.tree().search();
            int[] added = beyond(search, center, hole, count);
            Arrays.setAll(added, k -> level.members()[added[k]]);
            all = Arrays.copyOf(all, size + added.length);
            for (int site : added) {
                if (!holds(all, size, site)) {
                    all[size++] = site;
                }
            }
            round += isRound(sites, added) ? 1 : 0;
        }
        return Arrays.copyOf(all, size);
    }

    private static boolean holds(int[] members, int size, int site) {
        for (int k = 0; k < size; k++) {
            if (members[k] == site) {
                return true;
            }
        }
        return false;
    }

    /** The finest subset of at most this many sites. */
    int[] thinned(int most) {
        int l = 1;
        while (l < 12
                && level(l).members().length < sites.count()
                && level(l + 1).members().length <= most) {
            l++;
        }
        return level(l).members();
    }

    private Level level(int depth) {
        return levels.computeIfAbsent(depth, l -> {
            double cells = Math.scalb(1.0, l) / root.size();
            Set<Long> seen = new HashSet<>();
            IntStream.Builder kept = IntStream.builder();
            long previous = 0;
            for (int p = 0; p < sites.count(); p++) {
                long key = 0;
                for (int a = 0; a < sites.dimension(); a++) {
                    key = key * 0x9E3779B97F4A7C15L + (long) ((sites.axes()[a][p] - root.min(a)) * cells);
                }
                if ((p == 0 || key != previous) && seen.add(key)) {
                    kept.add(p);
                }
                previous = key;
            }
            int[] members = kept.build().toArray();
            double[][] axes = Stream.of(sites.axes())
                    .map(axis -> Statistics.pick(axis, members))
                    .toArray(double[][]::new);
            return new Level(members, new KdTree(axes, members.length));
        });
    }
}
