package org.gridless.runtime.internal.sweep;

import java.nio.file.Path;
import java.util.List;
import java.util.ServiceLoader;

/** Solves the runs of a sweep in other processes. Found by {@link ServiceLoader}. */
public interface Cluster {
    /**
     * Adds every unfinished run to a sequence.
     *
     * @param master the cluster's address
     * @param plugins jars, and folders of classes, that the runs need
     */
    void run(String master, Sweeper sweeper, List<Path> plugins, Sequence<Line> rows);
}
