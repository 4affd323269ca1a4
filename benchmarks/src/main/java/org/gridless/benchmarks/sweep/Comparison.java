package org.gridless.benchmarks.sweep;

import java.io.IOException;
import java.util.List;
import org.gridless.benchmarks.Peers;
import org.gridless.benchmarks.Row;

/** Sweeps as whole commands. The peer takes every 100th frequency, and its time is scaled up. */
public final class Comparison {
    private static final int STRIDE = 100;

    private Comparison() {}

    /** Takes no arguments. */
    public static void main(String[] args) throws IOException, InterruptedException {
        try (Sweeps sweeps = new Sweeps()) {
            Sweeps.Cost two = sweeps.run("0,1", 10_000, "");
            double[] peer = Peers.run(
                            "python3",
                            Peers.driver("scipy_sweep.py").toString(),
                            two.table().toString(),
                            "" + STRIDE)
                    .stream()
                    .findFirst()
                    .orElse(List.of("NaN", "NaN", "NaN"))
                    .stream()
                    .mapToDouble(Double::parseDouble)
                    .toArray();
            Row.of("10000 frequencies of exp(iω(x − 0.3)²) as a whole command, on two cores", two.seconds())
                    .error(peer[2])
                    .megabytes(two.megabytes())
                    .beside(
                            "SciPy quad at its loosest tolerance that errs below 1e-12; 1 in " + STRIDE + ", scaled",
                            STRIDE * peer[0],
                            peer[1])
                    .print();
            Row.of("the same", two.seconds())
                    .beside("ours on one core", sweeps.run("0", 10_000, "").seconds(), Double.NaN)
                    .print();
            Sweeps.Cost million = sweeps.run("0,1", 1_000_000, "");
            Row.of("a million frequencies", million.seconds())
                    .megabytes(million.megabytes())
                    .print();
        }
    }
}
