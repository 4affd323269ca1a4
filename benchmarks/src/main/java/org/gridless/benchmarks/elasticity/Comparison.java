package org.gridless.benchmarks.elasticity;

import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.gridless.api.elasticity.Design;
import org.gridless.api.elasticity.ElasticSolution;
import org.gridless.api.field.Field;
import org.gridless.benchmarks.Peers;
import org.gridless.benchmarks.Row;
import org.gridless.benchmarks.Solo;
import org.gridless.runtime.Gridless;
import org.gridless.runtime.ProblemFile;
import org.gridless.runtime.Report;

/** Prints the rows of elasticity and topology optimization. */
public final class Comparison {
    private static final String COOK = """
            problem: elasticity
            domain: {polygon: [[0, 0], [48, 44], [48, 60], [0, 44]]}
            plane: stress
            material: {young: 1, poisson: 1/3}
            boundary: [{side: xmin, displacement: [0, 0]}, {side: xmax, load: [0, 1]}]
            evaluate: {at: [[48, 52]]}
            """;
    private static final double DEFLECTION = 23.96767;

    private static final String LUG = """
            problem: topology-optimization
            domain: {stl: examples/lifting-lug.stl}
            material: {young: 210e3, poisson: 0.3}
            boundary: [{side: zmin, displacement: [0, 0, 0]}, {face: [0, 0, 50], load: [0, 0, 2e4]}]
            solid: x^2 + (z - 40)^2 < 14^2
            volume: 0.4
            method: {name: simp, max-iterations: 40}
            """;

    private static final String CANTILEVER = """
            problem: topology-optimization
            domain: {box: [[0, 80], [0, 50]]}
            plane: stress
            material: {young: 1, poisson: 0.3}
            boundary: [{side: xmin, displacement: [0, 0]}, {side: xmax, where: abs(y - 25) < 2, load: [0, -1]}]
            volume: 0.4
            filter: 3
            nodes: {grid: [81, 51]}
            """;

    private static final String BOUSSINESQ = """
            problem: elasticity
            define: {r: sqrt(x^2 + y^2 + z^2), c: 1.25/(2000*pi*r), q: c*(z/r^2 - 0.5/(r + z)), w: c*(z^2/r^2 + 1.5)}
            domain:
              difference:
                - {intersection: [{ball: {center: [0, 0, 0], radius: 10}}, {box: [[0, 11], [0, 11], [0, 11]]}]}
                - {ball: {center: [0, 0, 0], radius: 0.25}}
            material: {young: 1000, poisson: 0.25}
            boundary:
              - {where: (x*nx + y*ny + z*nz)^2 > r^2/2, displacement: [q*x, q*y, w]}
              - {side: xmin, displacement: [0, free, free]}
              - {side: ymin, displacement: [free, 0, free]}
            nodes: {spacing: 0.185*r}
            evaluate: {at: [[0.5, 0, 0], [1, 0, 0], [2, 0, 0], [4, 0, 0], [1, 1, 1], [0, 0, 2]]}
            exact: [q*x, q*y, w]
            """;

    private static final Gridless GRIDLESS = Gridless.discover();

    private Comparison() {}

    /** Takes no arguments. */
    public static void main(String[] args) throws InterruptedException {
        Report cook = fastest(COOK + "tolerance: 5e-5", 8);
        double error =
                Math.abs(((Field) cook.solution()).component(1).at(48, 52).re() / DEFLECTION - 1);
        List<List<String>> elements = Peers.freeFem("cook.edp");
        Row.of("Cook's membrane, refined to 5e-5", cook.seconds())
                .error(error)
                .beside("FreeFEM, quadratic", number(elements, 1), number(elements, 2))
                .print();

        double design = iteration(fastest(CANTILEVER, 2));
        Row.of("`simp` on 4131 nodes, an iteration", design)
                .beside(
                        "SciPy, 80 × 50 bilinear",
                        number(
                                Peers.run(
                                        "python3",
                                        Peers.driver("bilinear_simp.py").toString()),
                                0),
                        Double.NaN)
                .print();
        Row.of(
                        "`beso` with `dmlpg5` on them, an iteration",
                        iteration(fastest(CANTILEVER + "method: {name: beso, analysis: dmlpg5}", 1)))
                .print();

        String finer = CANTILEVER.replace("[81, 51]", "[257, 161]");
        Row.of("`simp` on 41 377 nodes, an iteration", iteration(fastest(finer, 1)))
                .tenTimes(design)
                .print();
        double lug = iteration(fastest(LUG, 1));
        Row.of("`simp` on 20 000 nodes of the lug, an iteration of the first 40, with the setup", lug)
                .print();
        String ten = "method: {name: simp, max-iterations: 10}";
        memory(Solo.of(CANTILEVER + ten), "10 iterations of `simp` on 4131 nodes", Solo.of(finer + ten), "on 41 377");
        Report local = fastest(BOUSSINESQ + "method: {name: dmlpg1, basis: {support: 3.3}}", 4);
        boussinesq("`dmlpg1`", local).print();
        boussinesq("the default", fastest(BOUSSINESQ, 3)).print();

        memory(
                Solo.of(COOK + "nodes: {count: 10000}"),
                "Cook's membrane on 10 000 nodes",
                Solo.of(COOK + "nodes: {count: 100000}"),
                "on 100 000");
        double usual = fastest(COOK + "nodes: {count: 10000}", 3).seconds();
        Row.of("on 100 000, warm", fastest(COOK + "nodes: {count: 100000}", 1).seconds())
                .tenTimes(usual)
                .print();
    }

    private static void memory(Solo small, String smallName, Solo large, String largeName) {
        small.row(smallName).print();
        large.row(largeName)
                .beside("ours at a tenth of the size", small.seconds(), Double.NaN)
                .print();
    }

    /** The error is relative to the largest displacement that is reported. */
    private static Row boussinesq(String method, Report report) {
        ElasticSolution solution = (ElasticSolution) report.solution();
        double error =
                (Double) Objects.requireNonNull(report.results().entries().get("error_max"));
        return Row.of("Boussinesq's problem on " + solution.nodes().count() + " nodes, " + method, report.seconds())
                .error(error / solution.component(2).at(0.5, 0, 0).re());
    }

    private static double iteration(Report report) {
        return report.seconds() / ((Design) report.solution()).history().size();
    }

    private static Report fastest(String problem, int runs) {
        ProblemFile file = ProblemFile.parse(problem, Path.of("benchmark.yaml").toAbsolutePath());
        return Stream.generate(() -> GRIDLESS.solve(file))
                .limit(runs)
                .min(Comparator.comparingDouble(Report::seconds))
                .orElseThrow();
    }

    private static double number(List<List<String>> lines, int word) {
        return lines.isEmpty() ? Double.NaN : Double.parseDouble(lines.get(0).get(word));
    }
}
