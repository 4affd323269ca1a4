package org.gridless.numerics.geometry;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.gridless.api.domain.TriangleMesh;

/** The closed shells of a surface of triangles. Bodies that share a loop of edges count as one shell. Belongs to one thread. */
final class Shells {
    final TriangleMesh mesh;
    final MeshTopology topology;
    final MeshTopology.Pieces pieces;

    /** The triangles that have an area, labeled by their numbers. Those of a closed piece face out of it. */
    final List<Facet> facets = new ArrayList<>();

    /** The pieces, joined where they are closed only together. A shell has the number of its first piece. */
    private final DisjointSets joined;

    private final BitSet open = new BitSet();

    /** The shells whose triangles have no consistent sense, so that only the parity of crossings tells what is inside. */
    private final BitSet unoriented = new BitSet();

    Shells(TriangleMesh mesh, double[] origin) {
        this.mesh = mesh;
        topology = new MeshTopology(mesh);
        pieces = topology.pieces();
        joined = new DisjointSets(pieces.count());
        joinOpenPieces();
        double[][] points = new double[mesh.vertices()][];
        Arrays.setAll(points, v -> Space.minus(mesh.vertex(v), origin));
        double[] volumes = new double[pieces.count()];
        for (int t = 0; t < mesh.triangles(); t++) {
            double[][] v = corners(points, t, pieces.isReversed(t));
            volumes[pieces.of(t)] += Space.dot(v[0], Space.cross(v[1], v[2]));
        }
        for (int t = 0; t < mesh.triangles(); t++) {
            int piece = pieces.of(t);
            boolean reversed = !open.get(piece) && pieces.isReversed(t) != (volumes[piece] < 0);
            Optional<Facet> facet = Facet.through(null, corners(points, t, reversed));
            if (facet.isPresent()) {
                facets.add(facet.get().withLabel(t));
            }
        }
    }

    int of(Facet facet) {
        return joined.root(pieces.of(facet.label()));
    }

    /** Whether the surface is one piece, with two triangles at each edge. */
    boolean isSimple() {
        return pieces.count() == 1 && pieces.open().isEmpty();
    }

    /** Whether the facets of two neighbors face the same side of their piece. */
    boolean turnAlike(int triangle, int other) {
        return !open.get(pieces.of(triangle)) || pieces.isReversed(triangle) == pieces.isReversed(other);
    }

    /** The shells that wind around a point. */
    BitSet around(Boundary all, double[] point) {
        Map<Integer, Integer> windings = new HashMap<>();
        for (Facet hit : all.crossedFrom(point)) {
            windings.merge(of(hit), hit.height(point) < 0 ? 1 : -1, Integer::sum);
        }
        BitSet around = new BitSet();
        windings.forEach((shell, turns) -> around.set(shell, (unoriented.get(shell) ? turns % 2 : turns) != 0));
        return around;
    }

    private double[][] corners(double[][] points, int triangle, boolean reversed) {
        return new double[][] {
            points[mesh.corner(triangle, 0)],
            points[mesh.corner(triangle, reversed ? 2 : 1)],
            points[mesh.corner(triangle, reversed ? 1 : 2)]
        };
    }

    /** Open pieces keep the stored order of their vertices, which tells overlapping bodies from a void. */
    private void joinOpenPieces() {
        Map<List<Integer>, List<int[]>> uses = new HashMap<>();
        BitSet mixed = new BitSet();
        for (int t = 0; t < mesh.triangles(); t++) {
            mixed.set(pieces.of(t), mixed.get(pieces.of(t)) || pieces.isReversed(t));
            for (int edge = 0; edge < 3 && pieces.open().get(pieces.of(t)); edge++) {
                int a = mesh.corner(t, edge);
                int b = mesh.corner(t, (edge + 1) % 3);
                if (topology.neighbor(t, edge) < 0) {
                    uses.computeIfAbsent(List.of(Math.min(a, b), Math.max(a, b)), key -> new ArrayList<>())
                            .add(new int[] {pieces.of(t), a < b ? 1 : -1});
                }
            }
        }
        for (List<int[]> edge : uses.values()) {
            BitSet odd = new BitSet();
            edge.forEach(use -> odd.flip(use[0]));
            open.or(odd);
        }
        for (List<int[]> edge : uses.values()) {
            List<int[]> loose = edge.stream().filter(use -> open.get(use[0])).toList();
            loose.forEach(use -> joined.join(use[0], loose.get(0)[0]));
            if (loose.stream().mapToInt(use -> use[1]).sum() != 0) {
                mixed.set(loose.get(0)[0]);
            }
        }
        mixed.and(open);
        mixed.stream().forEach(piece -> unoriented.set(joined.root(piece)));
    }
}
