package org.gridless.benchmarks.spherical;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.gridless.api.surface.SurfaceEigenvalues;
import org.gridless.api.surface.SurfaceIntegral;
import org.gridless.api.surface.SurfaceSolution;
import org.gridless.benchmarks.Peers;
import org.gridless.benchmarks.Row;
import org.gridless.benchmarks.Timings;
import org.gridless.runtime.Gridless;
import org.gridless.runtime.ProblemFile;
import org.gridless.runtime.Report;

/** Solves −Δu + u = f on the sphere for u = exp(x) sin(3y + z), beside FreeFEM, and times each kind at two sizes. */
public final class Comparison {
    private static final String EXACT = "exp(x)*sin(3*y + z)";
    private static final String SOURCE =
            EXACT + "*(10 + x^2 + 2*x - (3*y + z)^2) + 2*(1 + x)*(3*y + z)*exp(x)*cos(3*y + z)";
    private static final String STEADY =
            "problem: surface-pde\nreaction: -u\nsource: " + SOURCE + "\nexact: " + EXACT + "\n";
    private static final String QUARTIC =
            "tolerance: 1e-3\nmethod: {name: rbf-fd, basis: {degree: 4, neighbors: 21}}\n";

    private final Gridless gridless = Gridless.discover();

    /** The least time of some solves, and the largest error. */
    private record Measured(double seconds, double error) {
        Row row(String problem) {
            return Row.of(problem, seconds).error(error);
        }
    }

    private Comparison() {}

    /** With no argument, prints the table. With a number of nodes, prints the time, the error and the memory for it. */
    public static void main(String[] args) throws InterruptedException {
        Comparison comparison = new Comparison();
        comparison.measure(STEADY + nodes(8000), 5);
        if (args.length == 0) {
            comparison.besideElements();
            largest();
            comparison.kinds();
        } else {
            int count = Integer.parseInt(args[0]);
            Measured measured = comparison.measure(STEADY + nodes(count), count > 200_000 ? 1 : 3);
            System.out.println(measured.seconds() + "\n" + measured.error() + "\n" + Timings.peakMegabytes());
        }
    }

    private static String nodes(int count) {
        return "nodes: {count: " + count + "}\n";
    }

    private void besideElements() throws InterruptedException {
        Measured small = measure(STEADY + nodes(4000), 5);
        small.row("−Δu + u = f on the sphere, 4000 nodes").print();
        Measured quartic = measure(STEADY + QUARTIC + nodes(65_000), 8);
        Measured standard = measure(STEADY + nodes(65_000), 3);
        Measured harmonics = measure(STEADY + "tolerance: 1e-11\n", 20);
        Measured peer = Peers.freeFem("surface_elements.edp").stream()
                .filter(words -> words.size() == 4 && words.get(0).equals("result"))
                .map(words -> new Measured(Double.parseDouble(words.get(3)), Double.parseDouble(words.get(2))))
                .findFirst()
                .orElse(new Measured(Double.NaN, Double.NaN));
        String name = "FreeFEM, P1 on 64 898 nodes";
        quartic.row("the same, 65 000 nodes, degree 4 on 21 neighbors, solved to a residual of 1e-7")
                .beside(name, peer.seconds(), peer.error())
                .print();
        standard.row("the same, 65 000 nodes, the default degree 6")
                .beside(name, peer.seconds(), peer.error())
                .print();
        harmonics
                .row("the same, `spherical-harmonics`")
                .beside(name, peer.seconds(), peer.error())
                .print();
    }

    private static void largest() throws InterruptedException {
        double[] large = apart(100_000);
        double[] largest = apart(1_000_000);
        Row.of("the same, 100 000 nodes", large[0])
                .error(large[1])
                .megabytes(large[2])
                .print();
        Row.of("the same, 1 000 000 nodes, in a heap of 3400 MB", largest[0])
                .error(largest[1])
                .megabytes(largest[2])
                .beside("100 000 nodes", large[0], large[1])
                .print();
    }

    private static double[] apart(int count) throws InterruptedException {
        return Peers.java(Comparison.class.getName(), List.of("-Xmx3400m"), String.valueOf(count)).stream()
                .mapToDouble(Double::parseDouble)
                .toArray();
    }

    private void kinds() {
        tenfold(
                "`surface-pde` in time, heat to t = 1 at a tolerance of 1e-4",
                3000,
                "problem: surface-pde\ninitial: x\ntime: {to: 1}\ntolerance: 1e-4\nexact: x*exp(-2*t)\n");
        tenfold(
                "`surface-operator`, the Laplacian",
                10_000,
                "problem: surface-operator\noperator: laplacian\nfunction: " + EXACT + "\nexact: " + EXACT + " - ("
                        + SOURCE + ")\n");
        tenfold("`surface-integral`", 10_000, "problem: surface-integral\nfunction: cos(5*x)\n");
        tenfold("`surface-eigenvalues`, 9 of them", 4000, "problem: surface-eigenvalues\neigenvalues: 9\n");
        tenfold(
                "`interpolation`, to as many points",
                10_000,
                "problem: interpolation\nfunction: " + EXACT + "\nexact: " + EXACT
                        + "\nevaluate: {fibonacci: count + 1}\n");
    }

    private void tenfold(String name, int count, String keys) {
        String text = keys + "nodes: {count: count}\nparameters: {count: ";
        Measured usual = measure(text + count + "}\n", 3);
        measure(text + 10 * count + "}\n", 1)
                .row(name + ", " + 10 * count + " nodes")
                .beside(count + " nodes", usual.seconds(), usual.error())
                .print();
    }

    /** An operator and an interpolant do their work when they are evaluated, so that their time includes the report. */
    private Measured measure(String keys, int runs) {
        ProblemFile file = ProblemFile.parse(keys + "domain: sphere\n", Path.of("benchmark.yaml"));
        double best = Double.POSITIVE_INFINITY;
        double error = Double.NaN;
        for (int run = 0; run < runs; run++) {
            long start = System.nanoTime();
            Report report = gridless.solve(file);
            best = Math.min(
                    best,
                    report.solution() instanceof SurfaceSolution
                            ? report.seconds()
                            : (System.nanoTime() - start) * 1e-9);
            error = error(report);
        }
        return new Measured(best, error);
    }

    private static double error(Report report) {
        if (report.solution() instanceof SurfaceIntegral.Result integral) {
            return Math.abs(integral.value() - 4 * Math.PI * Math.sin(5) / 5);
        }
        if (report.solution() instanceof SurfaceEigenvalues.Modes modes) {
            return Math.abs(modes.eigenvalues().get(8) - 6);
        }
        return ((Number) Objects.requireNonNull(report.results().entries().get("error_max"))).doubleValue();
    }
}
