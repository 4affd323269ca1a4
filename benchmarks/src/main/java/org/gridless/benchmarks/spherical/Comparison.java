package org.gridless.benchmarks.spherical;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.gridless.api.domain.ClosedSurface;
import org.gridless.api.domain.NodeSet;
import org.gridless.api.field.Points;
import org.gridless.api.surface.SurfacePde;
import org.gridless.api.surface.SurfaceSolution;
import org.gridless.benchmarks.Peers;
import org.gridless.benchmarks.Timings;
import org.gridless.numerics.report.FieldReport;
import org.gridless.runtime.Gridless;

/** Solves −Δu + u = f on the sphere for u = exp(x) sin(3y + z), and prints the largest error and the time. */
public final class Comparison {
    private static final String EXACT = "exp(x)*sin(3*y + z)";
    private static final String SOURCE =
            EXACT + "*(10 + x^2 + 2*x - (3*y + z)^2) + 2*(1 + x)*(3*y + z)*exp(x)*cos(3*y + z)";

    private Comparison() {}

    /** Takes the numbers of nodes; with none, compares with the peer. */
    public static void main(String[] args) throws InterruptedException {
        Gridless gridless = Gridless.discover();
        System.out.println(
                Timings.machine() + ", at most " + (Runtime.getRuntime().maxMemory() >> 20) + " MB\n");
        System.out.println("| program | unknowns | error | time |\n|---|---|---|---|");
        for (int k = 0; k < 10; k++) {
            gridless.solve(problem().nodes(NodeSet.count(4000)).build());
        }
        for (String count : args.length == 0 ? new String[] {"4000", "16000", "65000"} : args) {
            int nodes = (int) Double.parseDouble(count);
            measure(gridless, "`rbf-fd`", problem().nodes(NodeSet.count(nodes)).build(), nodes > 200_000 ? 1 : 3);
        }
        if (args.length == 0) {
            measure(
                    gridless,
                    "`spherical-harmonics`",
                    problem().tolerance(1e-11).build(),
                    9);
            for (String side : List.of("26", "104")) {
                System.out.println(Peers.run(
                                "env",
                                "FF_LOADPATH=/usr/lib/freefem++",
                                "FreeFem++-nw",
                                "-v",
                                "0",
                                Peers.driver("surface_elements.edp").toString(),
                                side)
                        .stream()
                        .filter(words -> words.size() == 4 && words.get(0).equals("result"))
                        .map(words -> row(
                                "FreeFEM, P1",
                                Integer.parseInt(words.get(1)),
                                Double.parseDouble(words.get(2)),
                                Double.parseDouble(words.get(3))))
                        .findFirst()
                        .orElse("| FreeFEM, P1 | not run | | |"));
            }
        }
    }

    private static SurfacePde.Builder problem() {
        return SurfacePde.on(ClosedSurface.sphere()).reaction("-u").source(SOURCE);
    }

    private static String row(String name, int unknowns, double error, double seconds) {
        return String.format(Locale.ROOT, "| %s | %d | %.1e | %s |", name, unknowns, error, Timings.show(seconds));
    }

    /** The median of some runs, from placing the nodes to the solution with its integral. */
    private static void measure(Gridless gridless, String name, SurfacePde problem, int runs) {
        double[] seconds = new double[runs];
        for (int run = 0; run < runs; run++) {
            long start = System.nanoTime();
            SurfaceSolution u = gridless.solve(problem);
            seconds[run] = (System.nanoTime() - start) * 1e-9;
            if (run == runs - 1) {
                Points x = u.nodes();
                double[] found = FieldReport.sample(u, x).re(0);
                double error = IntStream.range(0, x.count())
                        .mapToDouble(i ->
                                Math.abs(found[i] - Math.exp(x.axis(0)[i]) * Math.sin(3 * x.axis(1)[i] + x.axis(2)[i])))
                        .max()
                        .orElse(0);
                Arrays.sort(seconds);
                System.out.println(row(name, u.unknowns(), error, seconds[runs / 2]));
            }
        }
    }
}
