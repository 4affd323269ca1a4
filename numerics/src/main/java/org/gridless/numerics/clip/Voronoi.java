package org.gridless.numerics.clip;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import org.gridless.api.Run;
import org.gridless.api.field.Points;
import org.gridless.numerics.geometry.Boundary;
import org.gridless.numerics.geometry.Convex;
import org.gridless.numerics.geometry.Facet;
import org.gridless.numerics.geometry.KdTree;
import org.gridless.numerics.geometry.Space;
import org.gridless.numerics.parallel.Parallel;
import org.gridless.numerics.quadrature.GaussLegendre;

/** The Voronoi cells of some nodes, cut to a domain. They are found one by one: no triangulation is made. Immutable. */
public final class Voronoi {
    /** Sites are moved by this share of their spacing, so that no bisector lies exactly in a facet. */
    private static final double JITTER = 1e-9;

    /** A face below this share of its cell's surface comes from the jitter. */
    private static final double NO_FACE = 2e-8;

    private final Boundary boundary;
    private final Points sites;

    private final Cell[] cells;
    private final Simplices solids;
    private final Simplices sheets;

    /**
     * One cell, as flat {@link Simplices}.
     *
     * @param neighbors ascending
     * @param faces one for each neighbor
     * @param walls the parts of the domain's boundary in it
     * @param surface the measure of its faces and walls together
     */
    public record Cell(
            double[] body, int[] neighbors, double[][] faces, List<Facet> walls, double volume, double surface) {}

    /** Finds the cells of distinct nodes. */
    public Voronoi(Boundary boundary, Points nodes, KdTree tree, Run run) {
        this.boundary = boundary;

        int d = boundary.dimension();
        solids = new Simplices(d, d, new GaussLegendre().ofDegree(1));
        sheets = new Simplices(d, d - 1, new GaussLegendre().ofDegree(1));
        sites = nodes.copy();
        Parallel.loop(run, "finding cells", nodes.count(), tree::search, (search, i) -> {
            double h = search.distance(search.nearest(nodes.point(i), 2) - 1);
            SplittableRandom random = new SplittableRandom(i);
            for (int a = 0; a < d; a++) {
                sites.axis(a)[i] += JITTER * h * random.nextDouble(-1, 1);
            }
        });
        cells = new Cell[nodes.count()];
        Parallel.loop(run, "finding cells", cells.length, tree::search, (search, i) -> cells[i] = find(i, search));
    }

    public int count() {
        return cells.length;
    }

    public Cell cell(int node) {
        return cells[node];
    }

    /** The unit normal of the face between two cells, towards the second. */
    public double[] normal(int from, int to) {
        return Space.unit(Space.minus(Space.point(sites, to), Space.point(sites, from)));
    }

    /** Cuts a box by the bisectors to ever more neighbors, until what is left is nearer than half way to any other. */
    private Cell find(int node, KdTree.Search search) {
        double[] site = Space.point(sites, node);
        for (int wanted = boundary.dimension() == 3 ? 40 : 7 * boundary.dimension(); ; wanted *= 2) {
            int found = search.nearest(sites.point(node), wanted);
            double safe = found < wanted ? 4 * boundary.bounds().size() : search.distance(found - 1) / 2;
            Convex cell = Convex.box(boundary.dimension(), site, 1.01 * safe);
            for (int k = 0; k < found; k++) {
                if (search.index(k) != node) {
                    double[] gap = Space.minus(Space.point(sites, search.index(k)), site);
                    cell = cell.behind(Space.unit(gap), Space.step(site, 0.5, gap), search.index(k));
                }
            }
            Boundary.Clipped clipped = boundary.clip(cell, site);
            if (found < wanted || clipped.pieces().stream().allMatch(piece -> piece.reach(site) <= safe)) {
                return describe(clipped, site);
            }
        }
    }

    private Cell describe(Boundary.Clipped clipped, double[] site) {
        Map<Integer, List<Facet>> byNeighbor = new TreeMap<>();
        double surface = 0;
        for (Facet wall : clipped.walls()) {
            surface += wall.measure();
        }
        for (Convex piece : clipped.pieces()) {
            for (Facet face : piece.faces()) {
                if (face.label() >= 0) {
                    byNeighbor
                            .computeIfAbsent(face.label(), n -> new ArrayList<>())
                            .add(face);
                    surface += face.measure();
                }
            }
        }
        int[] neighbors = new int[byNeighbor.size()];
        double[][] faces = new double[neighbors.length][];
        int count = 0;
        for (Map.Entry<Integer, List<Facet>> shared : byNeighbor.entrySet()) {
            neighbors[count] = shared.getKey();
            faces[count] = Simplices.ofFacets(boundary.dimension(), shared.getValue());
            count += sheets.measure(faces[count]) > NO_FACE * surface ? 1 : 0;
        }
        double[] body = Simplices.ofPieces(clipped.pieces(), site);
        return new Cell(
                body,
                Arrays.copyOf(neighbors, count),
                Arrays.copyOf(faces, count),
                clipped.walls(),
                solids.measure(body),
                surface);
    }
}
