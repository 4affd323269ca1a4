package org.gridless.numerics.surface;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.gridless.numerics.linalg.Vectors;

/**
 * Lagrange triangles of degree 1 or 2 on a surface. A triangle lists its corners, counterclockwise about the normal, and
 * for degree 2 then the middles of its edges; edge k runs from corner k to the next. The arrays must not change.
 *
 * @param cells the nodes of each triangle in turn
 * @param shares how much each triangle counts: 1, or less where triangles overlap, as those of a cloud do
 */
public record Triangulation(Oriented nodes, int degree, int[] cells, double[] shares, List<RimEdge> rim) {
    /** An edge of a triangle that lies on the rim, and how much it counts. */
    public record RimEdge(int triangle, int edge, double share) {}

    /** Flat triangles that do not overlap; the rim is where an edge has one of them only. */
    static Triangulation of(Oriented vertices, int[] corners) {
        double[] shares = new double[corners.length / 3];
        Arrays.fill(shares, 1);
        Triangulation whole = new Triangulation(vertices, 1, corners, shares, List.of());
        int[] edges = whole.edgeNumbers();
        int[] uses = new int[edges.length];
        Arrays.stream(edges).forEach(edge -> uses[edge]++);
        List<RimEdge> rim = IntStream.range(0, edges.length)
                .filter(c -> uses[edges[c]] == 1)
                .mapToObj(c -> new RimEdge(c / 3, c % 3, 1))
                .toList();
        return new Triangulation(vertices, 1, corners, shares, rim);
    }

    public int triangles() {
        return shares.length;
    }

    /** The nodes of one triangle. */
    public int width() {
        return 3 * degree;
    }

    public int node(int triangle, int k) {
        return cells[width() * triangle + k];
    }

    /** The nodes along an edge: its two ends, and for degree 2 then its middle. */
    public int[] nodes(RimEdge edge) {
        int from = node(edge.triangle(), edge.edge());
        int to = node(edge.triangle(), (edge.edge() + 1) % 3);
        return degree == 1 ? new int[] {from, to} : new int[] {from, to, node(edge.triangle(), 3 + edge.edge())};
    }

    /** For flat triangles: the number of each one's edges in turn, from 0. */
    private int[] edgeNumbers() {
        int[] heads = new int[nodes.count()];
        Arrays.fill(heads, -1);
        int[] next = new int[cells.length];
        int[] far = new int[cells.length];
        int[] numbers = new int[cells.length];
        int count = 0;
        for (int c = 0; c < cells.length; c++) {
            int other = cells[next(c)];
            int low = Math.min(cells[c], other);
            int edge = heads[low];
            while (edge >= 0 && far[edge] != cells[c] + other - low) {
                edge = next[edge];
            }
            if (edge < 0) {
                edge = count++;
                far[edge] = cells[c] + other - low;
                next[edge] = heads[low];
                heads[low] = edge;
            }
            numbers[c] = edge;
        }
        return numbers;
    }

    /**
     * These flat triangles, with a node for each fan where fans touch in a vertex. No heat passes through a point, but
     * what passes through a shared node falls only with the logarithm of the spacing.
     */
    public Triangulation unpinched() {
        int[] edges = edgeNumbers();
        int[] first = new int[edges.length];
        Arrays.fill(first, -1);
        Partition fans = new Partition(cells.length);
        for (int c = 0; c < cells.length; c++) {
            first[edges[c]] = first[edges[c]] < 0 ? c : first[edges[c]];
            int other = first[edges[c]];
            boolean alike = cells[c] == cells[other];
            fans.join(c, alike ? other : next(other));
            fans.join(next(c), alike ? next(other) : other);
        }
        int[] corners = fans.labels();
        int[] sources = new int[Arrays.stream(corners).max().orElse(-1) + 1];
        IntStream.range(0, cells.length).forEach(c -> sources[corners[c]] = cells[c]);
        return sources.length == nodes.count() ? this : of(nodes.pick(sources), corners);
    }

    /** The next corner of the same flat triangle. */
    private static int next(int corner) {
        return corner - corner % 3 + (corner + 1) % 3;
    }

    /** These flat triangles, with degree 2. */
    public Triangulation quadratic() {
        return quadratic((flat, middles) -> middles);
    }

    /**
     * The same with curved edges.
     *
     * @param bend takes the triangles of degree 2 with straight edges and their new nodes, and moves those nodes
     */
    Triangulation quadratic(BiFunction<Triangulation, Oriented, Oriented> bend) {
        int[] edges = edgeNumbers();
        int count = Arrays.stream(edges).max().orElse(-1) + 1;
        Oriented middles = new Oriented(new double[3][count], new double[3][count]);
        int[] wider = new int[2 * cells.length];
        for (int c = 0; c < cells.length; c++) {
            int to = cells[next(c)];
            double[] normal = nodes.normalAt(cells[c]);
            // The normals at the ends of an edge may be opposite, as across a thin sheet.
            Vectors.add(nodes.facing(to, normal) > -0.99 ? 1 : 0, nodes.normalAt(to), normal);
            for (int a = 0; a < 3; a++) {
                middles.x()[a][edges[c]] = (nodes.x()[a][cells[c]] + nodes.x()[a][to]) / 2;
                middles.normal()[a][edges[c]] = normal[a];
            }
            wider[2 * c - c % 3] = cells[c];
            wider[2 * c - c % 3 + 3] = nodes.count() + edges[c];
        }
        Oriented.normalize(middles.normal());
        Triangulation flat = new Triangulation(nodes.followedBy(middles), 2, wider, shares, rim);
        return new Triangulation(nodes.followedBy(bend.apply(flat, middles)), 2, wider, shares, rim);
    }

    /** Four flat triangles for each of degree 2, on the same nodes. */
    public Triangulation split() {
        int[] pattern = {0, 3, 5, 1, 4, 3, 2, 5, 4, 3, 4, 5};
        int[] corners = new int[12 * triangles()];
        Arrays.setAll(corners, c -> node(c / 12, pattern[c % 12]));
        return of(nodes, corners);
    }

    /** For each node, those that share a triangle with it, and itself, in increasing order. */
    public int[][] neighbors() {
        int width = width();
        int[] filled = new int[nodes.count()];
        for (int node : cells) {
            filled[node] += width;
        }
        int[][] lists = new int[filled.length][];
        Arrays.setAll(lists, i -> new int[filled[i]]);
        for (int c = 0; c < cells.length; c++) {
            filled[cells[c]] -= width;
            System.arraycopy(cells, c - c % width, lists[cells[c]], filled[cells[c]], width);
        }
        for (int i = 0; i < lists.length; i++) {
            int[] list = lists[i];
            Arrays.sort(list);
            int length = 0;
            for (int node : list) {
                if (length == 0 || node != list[length - 1]) {
                    list[length++] = node;
                }
            }
            lists[i] = Arrays.copyOf(list, length);
        }
        return lists;
    }

    /** For each node, the number of its connected piece, from 0. */
    public int[] pieces() {
        Partition partition = new Partition(nodes.count());
        for (int c = 0; c < cells.length; c++) {
            partition.join(cells[c], cells[c - c % width()]);
        }
        return partition.labels();
    }

    /** The square of the longest edge of a triangle, in the mean over the area. */
    public double meanSquareEdge() {
        Element element = new Element(this);
        double sum = 0;
        double area = 0;
        for (int t = 0; t < triangles(); t++) {
            element.place(t, 1 / 3.0, 1 / 3.0);
            sum += element.area() * element.longestSquare();
            area += element.area();
        }
        return sum / area;
    }
}
