package org.gridless.benchmarks.pde;

import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.gridless.benchmarks.Peers;
import org.gridless.benchmarks.Row;
import org.gridless.benchmarks.Solo;
import org.gridless.runtime.Gridless;
import org.gridless.runtime.ProblemFile;
import org.gridless.runtime.Report;

/** Prints the rows of PDEs: Poisson's equation with Franke's function, timed from the nodes to the solution. */
public final class Comparison {
    private static final String FRANKE = """
            problem: pde
            define:
              a: 0.75*exp(-((9*x-2)^2 + (9*y-2)^2)/4)
              b: 0.75*exp(-(9*x+1)^2/49 - (9*y+1)^2/10)
              c: 0.5*exp(-((9*x-7)^2 + (9*y-3)^2)/4)
              d: -0.2*exp(-(9*x-4)^2 - (9*y-7)^2)
            domain: {box: [[0, 1], [0, 1]]}
            source: -81*(a*(((9*x-2)^2 + (9*y-2)^2)/4 - 1) + b*(4*(9*x+1)^2/2401 + (9*y+1)^2/25 - 2/49 - 0.2)
              + c*(((9*x-7)^2 + (9*y-3)^2)/4 - 1) + d*(4*(9*x-4)^2 + 4*(9*y-7)^2 - 4))
            boundary:
              - {side: xmin, value: a + b + c + d}
              - flux: -9*nx*(a*(9*x-2)/2 + b*2*(9*x+1)/49 + c*(9*x-7)/2 + d*2*(9*x-4))
                  - 9*ny*(a*(9*y-2)/2 + b*(9*y+1)/5 + c*(9*y-3)/2 + d*2*(9*y-7))
            evaluate: {grid: [41, 41]}
            exact: a + b + c + d
            """;

    /** A collector that needs no room to spare. */
    private static final String[] TIGHT = {"-Xmx5400m", "-XX:-UseParallelGC", "-XX:+UseG1GC"};

    private Comparison() {}

    /** Takes no arguments. */
    public static void main(String[] args) throws InterruptedException {
        Gridless all = Gridless.discover();
        Gridless one = all.withExecutor(Runnable::run);
        List<List<String>> elements = Peers.freeFem("franke.edp");
        beside(row("to 1e-6, with only a tolerance", all, "tolerance: 1e-6", 20), elements, "3")
                .ratioAtLeast(3)
                .print();
        for (Gridless gridless : List.of(all, one)) {
            String cores = gridless.equals(one) ? ", one core" : "";
            beside(row("to 1e-5: degree 3, 8000 nodes" + cores, gridless, "nodes: {count: 8000}", 20), elements, "2")
                    .ratioAtLeast(2)
                    .print();
            beside(
                            row(
                                    "to 1e-6: degree 5, 4700 nodes" + cores,
                                    gridless,
                                    "nodes: {count: 4700}\nmethod: {degree: 5}",
                                    20),
                            elements,
                            "3")
                    .ratioAtLeast(1)
                    .print();
        }
        Row.of("the matrix of `dmlpg5` on 41 × 41 nodes, one core", assembly(one, "dmlpg5", 40))
                .beside("`mlpg5`", assembly(one, "mlpg5", 5), Double.NaN)
                .ratioAtLeast(20)
                .print();

        Solo.of(FRANKE + "nodes: {count: 100000}", TIGHT).row("100 000 nodes").print();
        Solo quarter = Solo.of(FRANKE + "nodes: {count: 250000}", TIGHT);
        quarter.row("250 000 nodes").print();

        Solo million = Solo.of(FRANKE + "nodes: {count: 1000000}", TIGHT);
        million.row("1 000 000 nodes")
                .beside("250 000", quarter.seconds(), quarter.error())
                .goal("5 × its time", million.seconds() <= 5 * quarter.seconds())
                .goal("6 GB", million.megabytes() <= 6 * 1024)
                .print();
    }

    private static Row row(String name, Gridless gridless, String keys, int runs) {
        ProblemFile file = ProblemFile.parse(FRANKE + keys, Path.of("franke.yaml"));
        Report best = Stream.generate(() -> gridless.solve(file))
                .limit(runs)
                .min(Comparator.comparingDouble(Report::seconds))
                .orElseThrow();
        return Row.of(name, best.seconds())
                .error((Double) Objects.requireNonNull(best.results().entries().get("error_max")));
    }

    private static Row beside(Row row, List<List<String>> elements, String degree) {
        List<String> words = elements.stream()
                .filter(line -> line.get(0).equals(degree))
                .findFirst()
                .orElse(List.of("", "", "NaN", "NaN"));
        return row.beside(
                "FreeFEM, degree " + degree, Double.parseDouble(words.get(2)), Double.parseDouble(words.get(3)));
    }

    private static double assembly(Gridless gridless, String method, int runs) {
        long[] nanos = {0, Long.MAX_VALUE};
        Gridless timed = gridless.withProgress((stage, fraction) -> {
            if (stage.equals("assembling")) {
                nanos[1] = fraction == 0 ? nanos[1] : Math.min(nanos[1], System.nanoTime() - nanos[0]);
                nanos[0] = System.nanoTime();
            }
        });
        row(method, timed, "nodes: {grid: [41, 41]}\nmethod: " + method, runs);
        return nanos[1] * 1e-9;
    }
}
