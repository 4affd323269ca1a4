package org.gridless.api;

import java.util.List;
import java.util.OptionalDouble;

/** What a method returns. Immutable, and safe to share between threads. */
public interface Solution {
    /** What the user should know before relying on the result; usually empty. */
    List<String> warnings();

    /** An estimate of the largest absolute error, in the units of the answer; empty if the method has none. */
    default OptionalDouble errorEstimate() {
        return OptionalDouble.empty();
    }
}
