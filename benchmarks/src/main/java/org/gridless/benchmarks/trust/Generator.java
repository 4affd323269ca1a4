package org.gridless.benchmarks.trust;

import java.util.List;
import java.util.SplittableRandom;

/** Makes up problems of one kind whose answers are known. Found by {@link java.util.ServiceLoader}. */
public interface Generator {
    /** The kind, as the table names it. */
    String kind();

    /** One problem, drawn from the generator alone, so that a seed repeats it. */
    Trial draw(SplittableRandom random);

    /**
     * A regular expression for the warnings that name a cause for which these problems may be wrong; empty if none
     * does. A warning that the estimate is large excuses nothing: the estimate itself is held to the error.
     */
    default String excuses() {
        return "";
    }

    /** A number between two positive ones, evenly spread in its logarithm. */
    static double logUniform(SplittableRandom random, double least, double most) {
        return least * Math.pow(most / least, random.nextDouble());
    }

    /** One of the choices. */
    static <T> T pick(SplittableRandom random, List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
