package org.gridless.runtime;

import java.util.List;
import org.gridless.api.Solution;
import org.gridless.spi.Results;

/**
 * The outcome of a problem file.
 *
 * @param title the file's title; empty if it has none
 * @param kind the name of the kind of problem
 * @param method the name of the method that solved it
 * @param seconds the time of the solve alone, without reading the file
 */
public record Report(
        String title,
        String kind,
        String method,
        Solution solution,
        Results results,
        double seconds,
        List<String> warnings) {}
