package org.gridless.numerics.kernel;

/** A covariance of Matérn's family. */
public interface MaternFamily {
    /** Its smoothness ν. */
    double order();
}
