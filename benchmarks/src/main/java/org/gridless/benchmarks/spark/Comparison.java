package org.gridless.benchmarks.spark;

import java.io.IOException;
import org.gridless.benchmarks.Row;
import org.gridless.benchmarks.sweep.Sweeps;

/** What Spark adds to a sweep, with a driver and two executors on two cores. The first run fetches Spark. */
public final class Comparison {
    private static final String[] CLUSTER = {"--spark", "local-cluster[2,1,1024]"};
    private static final String ONE_RUN_A_TASK = "-Dspark.gridless.maxBatch=1";
    private static final int FEW = 10;
    private static final int TASKS = 500;

    private Comparison() {}

    /** Takes no arguments. */
    public static void main(String[] args) throws IOException, InterruptedException {
        try (Sweeps sweeps = new Sweeps()) {
            // This one may have to build the module.
            sweeps.run("0,1", 2, "", CLUSTER);
            double few = sweeps.run("0,1", FEW, ONE_RUN_A_TASK, CLUSTER).seconds();
            double many =
                    sweeps.run("0,1", FEW + TASKS, ONE_RUN_A_TASK, CLUSTER).seconds();
            Row.of("a sweep of " + FEW + " runs on `local-cluster`: Spark's start and end", few)
                    .beside("ours without Spark", sweeps.run("0,1", FEW, "").seconds(), Double.NaN)
                    .print();
            Row.of("each further task, over " + TASKS + " tasks of one run", (many - few) / TASKS)
                    .print();
        }
    }
}
