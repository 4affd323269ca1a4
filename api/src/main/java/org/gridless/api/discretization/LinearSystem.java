package org.gridless.api.discretization;

/**
 * The discrete equations {@code matrix × unknowns = source}.
 *
 * @param source a single column
 */
public record LinearSystem(Matrix matrix, Matrix source) {
    /** Requires a matrix and a source with equally many rows. */
    public LinearSystem {
        if (matrix.rows() != source.rows()) {
            throw new IllegalArgumentException("the matrix and the source differ in their number of rows");
        }
    }
}
