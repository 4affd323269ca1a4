package org.gridless.numerics.geometry;

import java.util.Arrays;
import java.util.BitSet;
import org.gridless.api.domain.TriangleMesh;

/** Which triangles of a mesh meet at each vertex and edge. Edge k of a triangle runs from its corner k to the next. Immutable. */
public final class MeshTopology {
    private final TriangleMesh mesh;

    /** The triangles at vertex v are {@code incident[start[v]]} and on, up to those of the next vertex. */
    private final int[] start;

    private final int[] incident;

    /**
     * The sets of triangles that are joined by edges which only two of them share.
     *
     * @param labels the piece of each triangle
     * @param reversed the triangles whose corners run the other way round than those of their piece's first
     * @param open the pieces that have an edge with no one neighbor
     */
    public record Pieces(int count, int[] labels, BitSet reversed, BitSet open) {
        public int of(int triangle) {
            return labels[triangle];
        }

        public boolean isReversed(int triangle) {
            return reversed.get(triangle);
        }
    }

    public MeshTopology(TriangleMesh mesh) {
        this.mesh = mesh;
        start = new int[mesh.vertices() + 1];
        incident = new int[3 * mesh.triangles()];
        for (int c = 0; c < incident.length; c++) {
            start[mesh.corner(c / 3, c % 3) + 1]++;
        }
        for (int v = 0; v < mesh.vertices(); v++) {
            start[v + 1] += start[v];
        }
        int[] filled = start.clone();
        for (int c = 0; c < incident.length; c++) {
            incident[filled[mesh.corner(c / 3, c % 3)]++] = c / 3;
        }
    }

    /** The one other triangle at an edge; -1 if there is none, and -2 if there are several. */
    public int neighbor(int triangle, int edge) {
        int a = mesh.corner(triangle, edge);
        int b = mesh.corner(triangle, (edge + 1) % 3);
        // The middle of a fan may have thousands of triangles.
        int searched = start[a + 1] - start[a] < start[b + 1] - start[b] ? a : b;
        int found = -1;
        for (int k = start[searched]; k < start[searched + 1]; k++) {
            if (incident[k] != triangle && cornerOf(incident[k], a + b - searched) >= 0) {
                found = found == -1 ? incident[k] : -2;
            }
        }
        return found;
    }

    /** Which corner of a triangle a vertex is; -1 if none. */
    public int cornerOf(int triangle, int vertex) {
        int corner = 2;
        while (corner >= 0 && mesh.corner(triangle, corner) != vertex) {
            corner--;
        }
        return corner;
    }

    public Pieces pieces() {
        int[] labels = new int[mesh.triangles()];
        Arrays.fill(labels, -1);
        BitSet reversed = new BitSet();
        BitSet open = new BitSet();
        int[] stack = new int[labels.length];
        int count = 0;
        for (int seed = 0; seed < labels.length; seed++) {
            int waiting = 0;
            if (labels[seed] < 0) {
                labels[seed] = count++;
                stack[waiting++] = seed;
            }
            while (waiting > 0) {
                int t = stack[--waiting];
                for (int edge = 0; edge < 3; edge++) {
                    int next = neighbor(t, edge);
                    if (next < 0) {
                        open.set(labels[t]);
                    }
                    if (next >= 0 && labels[next] < 0) {
                        // Neighbors of one sense run along their common edge in opposite directions.
                        boolean parallel = mesh.corner(next, (cornerOf(next, mesh.corner(t, edge)) + 1) % 3)
                                == mesh.corner(t, (edge + 1) % 3);
                        labels[next] = labels[t];
                        reversed.set(next, reversed.get(t) != parallel);
                        stack[waiting++] = next;
                    }
                }
            }
        }
        return new Pieces(count, labels, reversed, open);
    }
}
