package org.gridless.benchmarks.pde;

import java.util.List;
import java.util.Locale;
import org.gridless.api.Choice;
import org.gridless.api.domain.Domain;
import org.gridless.api.domain.NodeSet;
import org.gridless.api.domain.Side;
import org.gridless.api.field.Field;
import org.gridless.api.field.Formula;
import org.gridless.api.field.Points;
import org.gridless.api.field.Scope;
import org.gridless.api.pde.BoundaryCondition;
import org.gridless.api.pde.Pde;
import org.gridless.api.pde.PdeSolution;
import org.gridless.benchmarks.Peers;
import org.gridless.benchmarks.Timings;
import org.gridless.numerics.dense.Vectors;
import org.gridless.numerics.formula.FormulaField;
import org.gridless.numerics.formula.Graph;
import org.gridless.numerics.geometry.Bounds;
import org.gridless.numerics.geometry.Lattices;
import org.gridless.numerics.report.FieldReport;
import org.gridless.runtime.Gridless;

/** Prints the table of PDEs: Poisson's equation with Franke's function, timed from the nodes to the solution. */
public final class Comparison {
    private static final int REPEATS = 4;

    private static final Scope FRANKE = Scope.EMPTY
            .with("a", Formula.of("0.75*exp(-((9*x-2)^2 + (9*y-2)^2)/4)"))
            .with("b", Formula.of("0.75*exp(-(9*x+1)^2/49 - (9*y+1)^2/10)"))
            .with("c", Formula.of("0.5*exp(-((9*x-7)^2 + (9*y-3)^2)/4)"))
            .with("d", Formula.of("-0.2*exp(-(9*x-4)^2 - (9*y-7)^2)"));

    private static final Formula EXACT = Formula.of("a + b + c + d").in(FRANKE);
    private static final String SOURCE =
            "-81*(a*(((9*x-2)^2 + (9*y-2)^2)/4 - 1) + b*(4*(9*x+1)^2/2401 + (9*y+1)^2/25 - 2/49 - 0.2)"
                    + " + c*(((9*x-7)^2 + (9*y-3)^2)/4 - 1) + d*(4*(9*x-4)^2 + 4*(9*y-7)^2 - 4))";
    private static final String FLUX = "-9*nx*(a*(9*x-2)/2 + b*2*(9*x+1)/49 + c*(9*x-7)/2 + d*2*(9*x-4))"
            + " - 9*ny*(a*(9*y-2)/2 + b*(9*y+1)/5 + c*(9*y-3)/2 + d*2*(9*y-7))";

    private Comparison() {}

    /** With node counts as arguments, times the default method once on each of those, on all cores. */
    public static void main(String[] args) throws InterruptedException {
        Gridless all = Gridless.discover();
        Gridless one = all.withExecutor(Runnable::run);
        System.out.println(Timings.machine() + "\n\n| method | unknowns | error | time |\n|---|---|---|---|");
        for (String count : args) {
            row(
                    "`direct-galerkin`, degree 3, all cores",
                    all,
                    NodeSet.count(Integer.parseInt(count)),
                    Choice.defaults(),
                    1);
        }
        if (args.length > 0) {
            return;
        }
        for (Gridless gridless : List.of(one, all)) {
            String cores = gridless.equals(one) ? ", one core" : ", all cores";
            row("`direct-galerkin`, degree 3" + cores, gridless, NodeSet.count(8000), Choice.defaults(), 2 * REPEATS);
            row(
                    "`direct-galerkin`, degree 5" + cores,
                    gridless,
                    NodeSet.count(4700),
                    Choice.defaults().with("degree", 5),
                    REPEATS);
        }
        List<List<String>> peer = Peers.run(
                "env",
                "FF_LOADPATH=/usr/lib/freefem++",
                "FreeFem++-nw",
                "-v",
                "0",
                Peers.driver("franke.edp").toString());
        for (List<String> words : peer) {
            System.out.printf(
                    Locale.ROOT,
                    "| FreeFEM, degree %s | %s | %.1e | %s |%n",
                    words.get(0),
                    words.get(1),
                    Double.parseDouble(words.get(3)),
                    Timings.show(Double.parseDouble(words.get(2))));
        }
        if (peer.isEmpty()) {
            System.out.println("| FreeFEM | | | not run |");
        }
        for (String method : List.of("dmlpg5", "mlpg5")) {
            long[] nanos = {0, Long.MAX_VALUE};
            Gridless timed = one.withProgress((stage, fraction) -> {
                if (stage.equals("assembling")) {
                    nanos[1] = fraction == 0 ? nanos[1] : Math.min(nanos[1], System.nanoTime() - nanos[0]);
                    nanos[0] = System.nanoTime();
                }
            });
            row(
                    "`" + method + "`",
                    timed,
                    NodeSet.grid(41, 41),
                    Choice.of(method),
                    method.equals("mlpg5") ? 2 : 2 * REPEATS);
            System.out.println("| of that, assembling the matrix | | | " + Timings.show(nanos[1] * 1e-9) + " |");
        }
    }

    private static void row(String name, Gridless gridless, NodeSet nodes, Choice method, int repeats) {
        Pde problem = Pde.on(Domain.box(0, 1, 0, 1))
                .source(Formula.of(SOURCE).in(FRANKE))
                .boundary(
                        BoundaryCondition.value(EXACT).on(Side.XMIN),
                        BoundaryCondition.flux(Formula.of(FLUX).in(FRANKE)))
                .nodes(nodes)
                .build();
        double best = Double.POSITIVE_INFINITY;
        double error = 0;
        int unknowns = 0;
        for (int k = 0; k < repeats; k++) {
            long start = System.nanoTime();
            PdeSolution solution = gridless.solve(problem, method);
            best = Math.min(best, (System.nanoTime() - start) * 1e-9);
            error = error(solution);
            unknowns = solution.unknowns();
        }
        System.out.printf(Locale.ROOT, "| %s | %d | %.1e | %s |%n", name, unknowns, error, Timings.show(best));
    }

    private static double error(Field solution) {
        Points grid =
                Lattices.grid(new Bounds(new double[2], new double[] {1, 1}), List.of(41, 41), point -> true, "grid");
        double[] difference = FieldReport.sample(solution, grid).re(0).clone();
        Vectors.add(
                -1,
                FieldReport.sample(new FormulaField(List.of(new Graph("x", "y").parse(EXACT, "exact")), 0), grid)
                        .re(0),
                difference);
        return Vectors.largest(difference);
    }
}
