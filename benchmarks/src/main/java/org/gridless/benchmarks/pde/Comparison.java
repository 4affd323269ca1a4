package org.gridless.benchmarks.pde;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.gridless.benchmarks.Command;
import org.gridless.benchmarks.Peers;
import org.gridless.benchmarks.Row;
import org.gridless.benchmarks.Solo;
import org.gridless.runtime.Gridless;
import org.gridless.runtime.ProblemFile;
import org.gridless.runtime.Report;

/** Prints the rows of PDEs: Poisson's equation with Franke's function. */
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

    private static final String GRID = "nodes: {grid: [41, 41]}\n";

    /** A collector that needs no room to spare. */
    private static final String[] TIGHT = {"-Xmx5400m", "-XX:-UseParallelGC", "-XX:+UseG1GC"};

    private Comparison() {}

    /** Takes no arguments. */
    public static void main(String[] args) throws IOException, InterruptedException {
        Gridless all = Gridless.discover();
        Gridless one = all.withExecutor(Runnable::run);
        List<List<String>> elements = Peers.freeFem("franke.edp");
        beside(
                        row(
                                "Poisson's equation with Franke's function, to a tolerance of 1e-6",
                                all,
                                "tolerance: 1e-6",
                                20),
                        elements,
                        "3")
                .print();
        beside(row("the same on one core", one, "tolerance: 1e-6", 20), elements, "3")
                .print();
        beside(command("tolerance: 1e-6"), elements, "3").print();
        beside(row("`direct-galerkin` on 8000 nodes", all, "nodes: {count: 8000}", 20), elements, "2")
                .print();
        beside(
                        row(
                                "`direct-galerkin` of degree 5 on 4700 nodes",
                                all,
                                "nodes: {count: 4700}\nmethod: {degree: 5}",
                                20),
                        elements,
                        "3")
                .print();
        Report classical = fastest(one, GRID + "method: mlpg5", 3);
        row("`dmlpg5` on 41 × 41 nodes, one core", one, GRID + "method: dmlpg5", 20)
                .beside("`mlpg5`", classical.seconds(), error(classical))
                .print();

        Solo.of(FRANKE + "nodes: {count: 100000}", TIGHT).row("100 000 nodes").print();
        Solo quarter = Solo.of(FRANKE + "nodes: {count: 250000}", TIGHT);
        quarter.row("250 000 nodes").print();

        Solo million = Solo.of(FRANKE + "nodes: {count: 1000000}", TIGHT);
        million.row("1 000 000 nodes")
                .beside("250 000", quarter.seconds(), quarter.error())
                .print();
    }

    private static Row command(String keys) throws IOException, InterruptedException {
        Path folder = Files.createTempDirectory("gridless-poisson");
        try {
            Command cold = Command.of(Files.writeString(folder.resolve("franke.yaml"), FRANKE + keys), "error_max");
            return Row.of("the same as a whole command, cold", cold.seconds())
                    .error(cold.value())
                    .megabytes(cold.megabytes());
        } finally {
            MoreFiles.deleteRecursively(folder, RecursiveDeleteOption.ALLOW_INSECURE);
        }
    }

    private static Row row(String name, Gridless gridless, String keys, int runs) {
        Report best = fastest(gridless, keys, runs);
        return Row.of(name, best.seconds()).error(error(best));
    }

    private static Report fastest(Gridless gridless, String keys, int runs) {
        ProblemFile file = ProblemFile.parse(FRANKE + keys, Path.of("franke.yaml"));
        return Stream.generate(() -> gridless.solve(file))
                .limit(runs)
                .min(Comparator.comparingDouble(Report::seconds))
                .orElseThrow();
    }

    private static double error(Report report) {
        return (Double) Objects.requireNonNull(report.results().entries().get("error_max"));
    }

    private static Row beside(Row row, List<List<String>> elements, String degree) {
        List<String> words = elements.stream()
                .filter(line -> line.get(0).equals(degree))
                .findFirst()
                .orElse(List.of("", "", "NaN", "NaN"));
        return row.beside(
                "FreeFEM, degree " + degree, Double.parseDouble(words.get(2)), Double.parseDouble(words.get(3)));
    }
}
