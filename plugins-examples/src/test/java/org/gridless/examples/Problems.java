package org.gridless.examples;

import java.nio.file.Path;
import java.util.Map;
import org.gridless.api.Complex;
import org.gridless.api.oscillatory.Integral;
import org.gridless.runtime.Gridless;
import org.gridless.runtime.ProblemFile;
import org.gridless.runtime.Report;

/** Small problems with closed-form answers, and the error that a method leaves in them. */
final class Problems {
    static final Gridless GRIDLESS = Gridless.discover();

    private static final String SQUARE = "domain: {box: [[0, 1], [0, 1]]}\n";
    private static final String SPHERE = "domain: sphere\nnodes: {count: 200}\n";
    private static final Map<String, String> BY_NAME = Map.of(
            "integral",
            "problem: oscillatory-integral\ndomain: {interval: [0, 1]}\namplitude: exp(x)\nphase: 5*x",
            "equation",
            """
                    problem: integral-equation
                    domain: {interval: [0, 1]}
                    source: cos(2*x) - (exp(x)*(x*cos(2) + 2*sin(2)) - x)/(x^2 + 4)/4
                    terms: [{kernel: exp(x*xi)/4}]
                    nodes: {grid: [17]}
                    evaluate: {grid: [24]}
                    exact: cos(2*x)""",
            "data",
            "problem: interpolation\n" + SQUARE
                    + "nodes: {halton: 150}\nfunction: exp(x - y)\nexact: exp(x - y)\nevaluate: {at: [[0.4, 0.3], [0.7, 0.6]]}",
            "pde",
            "problem: pde\n" + SQUARE
                    + "nodes: {grid: [9, 9]}\nboundary: [{value: exp(x)*cos(y)}]\nexact: exp(x)*cos(y)",
            "solid",
            "problem: elasticity\n" + SQUARE
                    + "plane: strain\nmaterial: {young: 1, poisson: 0.3}\nnodes: {grid: [9, 9]}\nboundary: [{displacement: [exp(x)*cos(y), -exp(x)*sin(y)]}]\nexact: [exp(x)*cos(y), -exp(x)*sin(y)]",
            "heat",
            "problem: pde\n" + SQUARE
                    + "nodes: {grid: [9, 9]}\nboundary: [{value: exp(-2*t)*cos(x)*cos(y)}]\ninitial: cos(x)*cos(y)\ntime: {to: 0.2}\ntolerance: 1e-5\nexact: exp(-2*t)*cos(x)*cos(y)",
            "sphere",
            "problem: surface-pde\n" + SPHERE + "diffusion: 1\nreaction: -u\nsource: 7*x*y\nexact: x*y",
            "sphere-heat",
            "problem: surface-pde\n" + SPHERE
                    + "diffusion: 1\ninitial: z\ntime: {to: 0.2}\ntolerance: 1e-6\nexact: exp(-2*t)*z",
            "sphere-data",
            "problem: interpolation\n" + SPHERE + "function: exp(z)\nexact: exp(z)\nevaluate: {fibonacci: 20}",
            "sphere-slope",
            "problem: surface-operator\n" + SPHERE + "operator: laplacian\nfunction: x*y\nexact: -6*x*y");

    private Problems() {}

    static ProblemFile file(String name, String method) {
        return ProblemFile.parse(BY_NAME.get(name) + "\nmethod: " + method, Path.of(name + ".yaml"));
    }

    static double error(ProblemFile file) {
        Report report = GRIDLESS.solve(file);
        if (report.solution() instanceof Integral integral) {
            return integral.value()
                    .minus(Complex.cis(5).times(Math.E).minus(Complex.ONE).over(new Complex(1, 5)))
                    .abs();
        }
        return (Double) report.results().entries().get("error_max");
    }
}
