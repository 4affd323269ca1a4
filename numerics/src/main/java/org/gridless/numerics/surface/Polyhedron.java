package org.gridless.numerics.surface;

import java.util.Arrays;
import java.util.Optional;
import org.gridless.api.InputException;
import org.gridless.api.Run;
import org.gridless.api.domain.TriangleMesh;
import org.gridless.numerics.geometry.MeshTopology;
import org.gridless.numerics.geometry.Space;
import org.gridless.numerics.parallel.Lazy;

/** A mesh as the polyhedron of its flat triangles. Finer triangles lie in those. */
final class Polyhedron extends Triangulated {
    /** A surface that fills less of the square on its diameter is a line. */
    private static final double LEAST_AREA = 1e-6;

    private final Lazy<SurfaceNodes> vertices = new Lazy<>(() -> new SurfaceNodes(base().nodes(), false, false));

    private Polyhedron(Triangulation triangles) {
        super(triangles);
    }

    static Polyhedron of(TriangleMesh mesh) {
        double[][] x = new double[3][mesh.vertices()];
        for (int v = 0; v < mesh.vertices(); v++) {
            double[] vertex = mesh.vertex(v);
            for (int a = 0; a < 3; a++) {
                x[a][v] = vertex[a];
            }
        }
        Oriented nodes = new Oriented(x, new double[3][mesh.vertices()]);
        int[] corners = outward(mesh, nodes);
        addNormals(nodes, corners);
        Polyhedron surface = new Polyhedron(Triangulation.of(nodes, corners));
        InputException.require(
                surface.roughArea() > LEAST_AREA * surface.diameter() * surface.diameter(),
                "domain.mesh",
                "its triangles have next to no area");
        return surface;
    }

    /**
     * The corners in one sense on each piece. That is the sense of most of its triangles, so that the wall of a cavity
     * faces into it; but closed pieces that are mixed, or inside out all together, are turned to face outward.
     */
    private static int[] outward(TriangleMesh mesh, Oriented nodes) {
        MeshTopology topology = new MeshTopology(mesh);
        MeshTopology.Pieces pieces = topology.pieces();
        int[] sizes = new int[pieces.count()];
        int[] reversed = new int[pieces.count()];
        double[] volumes = new double[pieces.count()];
        double[] origin = nodes.point(0);
        for (int t = 0; t < mesh.triangles(); t++) {
            double volume = Space.dot(
                    Space.minus(nodes.point(mesh.corner(t, 0)), origin),
                    Space.cross(
                            Space.minus(nodes.point(mesh.corner(t, 1)), origin),
                            Space.minus(nodes.point(mesh.corner(t, 2)), origin)));
            sizes[pieces.of(t)]++;
            reversed[pieces.of(t)] += pieces.isReversed(t) ? 1 : 0;
            volumes[pieces.of(t)] += pieces.isReversed(t) ? -volume : volume;
        }
        boolean[] turned = new boolean[pieces.count()];
        double total = 0;
        for (int p = 0; p < turned.length; p++) {
            boolean closed = !pieces.open().get(p);
            turned[p] = (closed && reversed[p] > 0) ? volumes[p] < 0 : 2 * reversed[p] > sizes[p];
            total += closed && reversed[p] == 0 ? volumes[p] : 0;
        }
        for (int p = 0; p < turned.length && total < 0; p++) {
            turned[p] ^= !pieces.open().get(p) && reversed[p] == 0;
        }
        int[] corners = new int[3 * mesh.triangles()];
        Arrays.setAll(
                corners,
                c -> mesh.corner(c / 3, pieces.isReversed(c / 3) != turned[pieces.of(c / 3)] ? 2 - c % 3 : c % 3));
        return corners;
    }

    /** With the weights of Max (1999), which are exact for vertices on a sphere. */
    private static void addNormals(Oriented nodes, int[] corners) {
        for (int c = 0; c < corners.length; c++) {
            double[] vertex = nodes.point(corners[c]);
            double[] first = Space.minus(nodes.point(corners[c - c % 3 + (c + 1) % 3]), vertex);
            double[] second = Space.minus(nodes.point(corners[c - c % 3 + (c + 2) % 3]), vertex);
            double[] normal = Space.cross(first, second);
            for (int a = 0; a < 3; a++) {
                nodes.normal()[a][corners[c]] += normal[a] / Space.dot(first, first) / Space.dot(second, second);
            }
        }
        Oriented.normalize(nodes.normal());
        for (int i = 0; i < nodes.count(); i++) {
            // The triangles at a vertex may cancel, as on a sheet that is folded flat.
            boolean lost = !(Space.length(nodes.normalAt(i)) > 0.5);
            for (int a = 0; a < 3 && lost; a++) {
                nodes.normal()[a][i] = a == 2 ? 1 : 0;
            }
        }
    }

    @Override
    public Optional<SurfaceNodes> ownNodes() {
        return Optional.of(vertices.get());
    }

    /** The vertices, and then four times as many nodes at each step: degree 2, on triangles that are split more and more. */
    @Override
    public Triangulation sized(int nodes, Run run) {
        Triangulation level = base();
        for (long size = base().nodes().count(); 2 * size < nodes; size *= 4) {
            run.checkpoint("splitting triangles", Double.NaN);
            level = (level.degree() == 1 ? WideAngles.cut(level.unpinched()) : level.split()).quadratic();
        }
        return level;
    }
}
