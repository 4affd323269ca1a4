package org.gridless.integral.internal.line;

/** The thresholds of {@link Pieces}, found by experiment. */
final class PieceLimits {
    /** A row is refused if the pieces that could not be resolved hold this share of it. */
    static final double UNRESOLVED = 1e-3;

    /** On an unbounded range, only what lies within so many length scales of x or of 0 sets the scale of a row. */
    static final double NEAR = 100;

    /** A tail below this has lost its digits to underflow. */
    static final double UNDERFLOW = 1e-290;

    /** The units of rounding that a lambda is taken to err by, beside the rounding of its argument. */
    static final double LAMBDA_ROUNDING = 50;

    /** The least share of a stretch that a piece may have. */
    static final double SHORTEST = 1e-60;

    /** A series that decays by this factor in four degrees is not noise, nor is a tail of {@link #LARGE_TAIL}. */
    static final double DECAYING = 0.05;

    /** As a share of the piece's size. */
    static final double LARGE_TAIL = 0.01;

    /** The tail of a series may be this many times the rounding of its samples. */
    static final double NOISY_TAIL = 8;

    /** On a piece below this share of its distance from 0, the rounding of xi counts even if the series has decayed. */
    static final double NARROW = 1e-3;

    /** Within so many ulps of a mark, a value that is not finite is that of the mark. */
    static final double AT_MARK = 1e4;

    /** A piece of so many ulps is not divided. */
    static final double FEWEST_ULPS = 64;

    /** A piece below this share of its stretch comes from dividing, and is no sliver between two marks. */
    static final double DIVIDED = 1e-3;

    /** A sliver is taken to err by this share of its size. */
    static final double SLIVER_ERROR = 0.1;

    private PieceLimits() {}
}
