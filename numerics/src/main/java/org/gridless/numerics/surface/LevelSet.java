package org.gridless.numerics.surface;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.InputException;
import org.gridless.api.Run;
import org.gridless.api.domain.ClosedSurface;
import org.gridless.api.field.Points;
import org.gridless.numerics.geometry.Bounds;
import org.gridless.numerics.geometry.KdTree;
import org.gridless.numerics.geometry.PointFunction;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.parallel.Parallel;

/** An implicit surface. Its nodes are the crossings of a fine grid, thinned and then pushed apart. */
final class LevelSet extends Manifold {
    /** The cells along the longest side of the box in the first search. */
    private static final int CELLS = 96;

    /** The grid is visited in cubes of this many cells a side. */
    private static final int BLOCK = 8;

    private static final int SIDE = BLOCK + 1;
    private static final int CORNERS = SIDE * SIDE * SIDE;

    /** The formula is evaluated on this many blocks at once. */
    private static final int BATCH = 32;

    private static final int NEIGHBORS = 11;

    /** Neighbors are kept for this many relaxations. */
    private static final int KEPT = 4;

    private static final int RELAXATIONS = 20;

    private final double[] low = new double[3];
    private final double[] high = new double[3];
    private final LevelFunction level;
    private final Oriented probes;
    private final double area;
    private final double diameter;

    LevelSet(ClosedSurface.Implicit surface, Run run) {
        double size = 0;
        for (int a = 0; a < 3; a++) {
            low[a] = surface.box().ranges().get(a).min();
            high[a] = surface.box().ranges().get(a).max();
            size = Math.max(size, high[a] - low[a]);
        }
        if (!Double.isFinite(size)) {
            throw new InputException("domain.box", "must be finite");
        }
        level = LevelFunction.around(surface.level(), new Bounds(low, high));
        requireEnclosed();
        double step = size / CELLS;
        Set<List<Integer>> blocks = new LinkedHashSet<>();
        List<Integer> last = block(high, step);
        for (int i = 0; i <= last.get(0); i++) {
            for (int j = 0; j <= last.get(1); j++) {
                for (int k = 0; k <= last.get(2); k++) {
                    blocks.add(List.of(i, j, k));
                }
            }
        }
        probes = crossings(blocks, step, run);
        area = area(probes, step);
        diameter = Oriented.diameter(probes.x());
    }

    private void requireEnclosed() {
        Points faces = new Points(3);
        for (int face = 0; face < 6; face++) {
            for (int e = 0; e < (CELLS + 1) * (CELLS + 1); e++) {
                int[] place = {face / 3 * CELLS, e % (CELLS + 1), e / (CELLS + 1)};
                double[] point = new double[3];
                for (int a = 0; a < 3; a++) {
                    point[a] = low[a] + (high[a] - low[a]) * place[(a + face) % 3] / CELLS;
                }
                faces.add(point);
            }
        }
        double[] values = level.values(faces);
        double slack = 1e-12 * Math.abs(values[0]);
        for (int i = 0; i < values.length; i++) {
            if (values[i] < -slack) {
                throw new InputException(
                        LevelFunction.KEY,
                        "is not closed within its box, which it reaches near " + PointFunction.show(faces.point(i))
                                + "; enlarge the box, or trim the surface with where");
            }
        }
    }

    private static double area(Oriented crossings, double step) {
        double[][] n = crossings.normal();
        return IntStream.range(0, crossings.count())
                .mapToDouble(i -> step * step / (Math.abs(n[0][i]) + Math.abs(n[1][i]) + Math.abs(n[2][i])))
                .sum();
    }

    /** The grid is shifted, so that it meets no plane of symmetry. */
    private double coordinate(int axis, int index, double step) {
        return low[axis] + (index - 0.37) * step;
    }

    private List<Integer> block(double[] point, double step) {
        return IntStream.range(0, 3)
                .mapToObj(a -> (int) ((point[a] - coordinate(a, 0, step)) / (BLOCK * step)))
                .toList();
    }

    /** Where edges of a grid cross the surface, in some blocks and all that the surface leads to from them. */
    private Oriented crossings(Set<List<Integer>> seen, double step, Run run) {
        Deque<List<Integer>> queue = new ArrayDeque<>(seen);
        Points found = new Points(3);
        Points grid = new Points(3);
        while (!queue.isEmpty()) {
            run.checkpoint("finding the surface", Double.NaN);
            List<List<Integer>> blocks = Stream.generate(queue::remove)
                    .limit(Math.min(BATCH, queue.size()))
                    .toList();
            grid.resize(blocks.size() * CORNERS);
            for (int b = 0; b < blocks.size(); b++) {
                place(blocks.get(b), step, grid, b * CORNERS);
            }
            double[] f = level.values(grid);
            for (int b = 0; b < blocks.size(); b++) {
                if (addCrossings(grid, f, b * CORNERS, found)) {
                    neighbors(blocks.get(b), step).filter(seen::add).forEach(queue::add);
                }
            }
        }
        if (found.count() == 0) {
            throw new InputException(
                    LevelFunction.KEY,
                    "is empty: the formula changes its sign at no point of the box; if the surface is small, shrink the box");
        }
        return settled(Oriented.axes(found));
    }

    /** Writes the corners of a block's cells, from a place on. */
    private void place(List<Integer> block, double step, Points grid, int from) {
        for (int a = 0, stride = 1; a < 3; a++, stride *= SIDE) {
            double[] axis = grid.axis(a);
            for (int k = 0; k < SIDE; k++) {
                Arrays.fill(
                        axis,
                        from + k * stride,
                        from + (k + 1) * stride,
                        Math.max(low[a], Math.min(high[a], coordinate(a, block.get(a) * BLOCK + k, step))));
            }
            for (int done = SIDE * stride; done < CORNERS; done *= 2) {
                System.arraycopy(axis, from, axis, from + done, Math.min(done, CORNERS - done));
            }
        }
    }

    /** Of the edges that belong to a block; false if the surface does not meet it. */
    private static boolean addCrossings(Points grid, double[] f, int from, Points found) {
        int same = 1;
        while (same < CORNERS && (f[from + same] < 0) == (f[from] < 0)) {
            same++;
        }
        for (int cell = 0; same < CORNERS && cell < BLOCK * BLOCK * BLOCK; cell++) {
            int e = from + cell % BLOCK + SIDE * (cell / BLOCK % BLOCK + SIDE * (cell / (BLOCK * BLOCK)));
            for (int a = 0, stride = 1; a < 3; a++, stride *= SIDE) {
                if ((f[e] < 0) != (f[e + stride] < 0)) {
                    double[] point = grid.point(e);
                    point[a] += (grid.axis(a)[e + stride] - point[a]) * f[e] / (f[e] - f[e + stride]);
                    found.add(point);
                }
            }
        }
        return same < CORNERS;
    }

    private Stream<List<Integer>> neighbors(List<Integer> block, double step) {
        return IntStream.range(0, 6).boxed().mapMulti((face, out) -> {
            List<Integer> next = new ArrayList<>(block);
            int index = block.get(face % 3) + (face < 3 ? 1 : -1);
            next.set(face % 3, index);
            if (index >= 0 && coordinate(face % 3, index * BLOCK, step) < high[face % 3]) {
                out.accept(next);
            }
        });
    }

    private Oriented settled(double[][] start) {
        Oriented near = level.project(start);
        int[] good = IntStream.range(0, near.count())
                .filter(i -> Double.isFinite(near.x()[0][i]))
                .toArray();
        if (good.length < 0.99 * near.count()) {
            int bad = IntStream.range(0, near.count())
                    .filter(i -> !Double.isFinite(near.x()[0][i]))
                    .findFirst()
                    .orElseThrow();
            throw new InputException(
                    LevelFunction.KEY,
                    "its gradient vanishes or jumps on the surface near "
                            + PointFunction.show(start[0][bad], start[1][bad], start[2][bad])
                            + ", so that there is no normal");
        }
        return good.length == near.count() ? near : near.pick(good);
    }

    @Override
    public double diameter() {
        return diameter;
    }

    @Override
    public double roughArea() {
        return area;
    }

    @Override
    public Oriented probes() {
        return probes;
    }

    @Override
    public Oriented nearest(double[][] x) {
        return level.project(x);
    }

    @Override
    public Oriented generate(int count, Run run) {
        double step = Math.sqrt(area / Math.max(count, 500)) / 2.5;
        Set<List<Integer>> seeds = new LinkedHashSet<>();
        for (int i = 0; i < probes.count(); i++) {
            seeds.add(block(probes.point(i), step));
        }
        Oriented fine = crossings(seeds, step, run);
        double spacing = Math.sqrt(area(fine, step) / count);
        fine = fine.shuffled();
        KdTree tree = new KdTree(fine.x(), fine.count());
        double radius = 0.75 * spacing;
        int[] kept = fine.thinned(tree, radius);
        for (int round = 0; round < 3 && Math.abs(kept.length - count) > 0.01 * count; round++) {
            run.checkpoint("placing nodes", Double.NaN);
            radius *= Math.sqrt((double) kept.length / count);
            kept = fine.thinned(tree, radius);
        }
        Oriented nodes = fine.pick(kept);
        nodes = nodes.pick(IntStream.range(0, kept.length)
                .map(new KdTree(nodes.x(), kept.length)::inOrder)
                .toArray());
        int[][] near = {};
        for (int round = 0; round < RELAXATIONS; round++) {
            near = round % KEPT == 0 ? nearestNodes(nodes, run) : near;
            nodes = settled(pushed(nodes, near, spacing));
            near = near.length == nodes.count() ? near : nearestNodes(nodes, run);
        }
        return nodes;
    }

    private static int[][] nearestNodes(Oriented nodes, Run run) {
        int[][] near = new int[nodes.count()][];
        Parallel.loop(run, "placing nodes", near.length, new KdTree(nodes.x(), near.length)::search, (search, i) -> {
            search.nearest(nodes.point(i), NEIGHBORS);
            near[i] = search.indices();
        });
        return near;
    }

    private static double[][] pushed(Oriented nodes, int[][] near, double spacing) {
        double[][] x = nodes.x();
        double[][] moved = new double[3][nodes.count()];
        for (int i = 0; i < near.length; i++) {
            double[] n = nodes.normalAt(i);
            double[] push = new double[3];
            for (int j : near[i]) {
                double dx = x[0][i] - x[0][j];
                double dy = x[1][i] - x[1][j];
                double dz = x[2][i] - x[2][j];
                double distance = Math.sqrt(dx * dx + dy * dy + dz * dz);
                double force = distance > 0 && nodes.facing(j, n) > -0.5
                        ? 0.3 * Math.max(0, 1.25 * spacing / distance - 1)
                        : 0;
                push[0] += force * dx;
                push[1] += force * dy;
                push[2] += force * dz;
            }
            double outward = Vectors.dot(push, n);
            for (int a = 0; a < 3; a++) {
                moved[a][i] = x[a][i] + push[a] - outward * n[a];
            }
        }
        return moved;
    }
}
