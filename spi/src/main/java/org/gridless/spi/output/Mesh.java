package org.gridless.spi.output;

import java.util.List;
import java.util.function.Supplier;

/**
 * A solution on cells that a viewer can shade: the surface of a solid, a plane domain, or a line. Each table has the same
 * points, as its first columns, and is built only when it is asked for.
 *
 * @param cornersPerCell 3 for triangles, 2 for segments, 1 for loose points
 * @param corners the rows of each cell's points, cell after cell; not copied
 * @param last the solution, at the end of its time if it has one
 * @param history its kept states, earliest first
 */
public record Mesh(int cornersPerCell, int[] corners, Supplier<Table> last, List<State> history) {
    /** Copies the history. */
    public Mesh {
        history = List.copyOf(history);
        if (cornersPerCell < 1 || cornersPerCell > 3 || corners.length % cornersPerCell != 0) {
            throw new IllegalArgumentException("each cell of a mesh needs the same one to three corners");
        }
    }

    /** The solution at one time. */
    public record State(double time, Supplier<Table> table) {}
}
