package org.gridless.api.domain;

/** A side of a domain's bounding box. */
public enum Side {
    /** Where x is least. */
    XMIN,
    /** Where x is greatest. */
    XMAX,
    /** Where y is least. */
    YMIN,
    /** Where y is greatest. */
    YMAX,
    /** Where z is least. */
    ZMIN,
    /** Where z is greatest. */
    ZMAX;

    /** 0, 1 or 2. */
    public int axis() {
        return name().charAt(0) - 'X';
    }

    /** Whether it lies at the greater end of its axis. */
    public boolean isUpper() {
        return name().endsWith("MAX");
    }
}
