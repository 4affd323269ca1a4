package org.gridless.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.gridless.api.Complex;
import org.gridless.runtime.Gridless;

/** For each stock method, a small problem with a closed-form answer. */
final class KnownAnswers {
    private static final String SPHERE = "domain: sphere\nnodes: {count: 300}\n";

    private KnownAnswers() {}

    /** The bounds are those of the least accurate method of each kind at this size; each module tests the orders. */
    private record Known(String file, String result, double value, double bound) {
        static Known exact(String file, double bound) {
            return new Known(file, "error_max", 0, bound);
        }
    }

    static Object contract(Gridless gridless, String kind, String method) {
        Known known = known(kind, method);
        return Contracts.ofMethod(
                gridless,
                "problem: " + kind + "\nmethod: " + withOptions(kind, method) + "\n" + withNodes(known.file(), method),
                report -> {
                    Object result = report.results().entries().get(known.result());
                    Object last = result instanceof List<?> list ? list.get(list.size() - 1) : result;
                    double value = last instanceof Complex z ? z.re() : (Double) last;
                    assertThat(value).isCloseTo(known.value(), within(known.bound()));
                });
    }

    /** A method that cuts its own cells takes no nodes. */
    private static String withNodes(String file, String method) {
        return method.equals("hp-galerkin") ? file.replaceAll("nodes: .*\n", "") : file;
    }

    /** The published shape of this method suits thousands of nodes. */
    private static String withOptions(String kind, String method) {
        return kind.equals("surface-pde") && method.equals("collocation")
                ? "{name: collocation, basis: {shape: 3}}"
                : method;
    }

    private static Known known(String kind, String method) {
        return switch (kind) {
            case "oscillatory-integral" ->
                new Known(
                        "domain: {interval: [0, 1]}\namplitude: exp(x)\nphase: 50*x",
                        "value",
                        (Math.E * (Math.cos(50) + 50 * Math.sin(50)) - 1) / 2501,
                        1e-11);
            case "integral-equation" -> method.startsWith("levin") ? Known.exact("""
                            domain: {interval: [0, 1]}
                            source: 1 - exp(50*i*x)*(1 - exp(-50*i))/(100*i)
                            terms: [{kernel: 0.5, phase: 50*(x - xi)}]
                            nodes: {grid: [12]}
                            exact: 1""", 1e-3) : Known.exact("""
                            domain: {interval: [0, 1]}
                            source: exp(x) - x/2
                            terms: [{kernel: x*xi/2}]
                            nodes: {grid: [9]}
                            exact: exp(x)""", 1e-2);
            case "interpolation" ->
                Known.exact(
                        method.equals("rbf-fd")
                                ? SPHERE + "function: exp(z)\nexact: exp(z)\nevaluate: {fibonacci: 20}"
                                : "domain: {box: [[0, 1], [0, 1]]}\nnodes: {halton: 100}\nfunction: exp(x - y)\nexact: exp(x - y)\nevaluate: {at: [[0.4, 0.3]]}",
                        2e-3);
            case "linear-ode" ->
                Known.exact(
                        "domain: {interval: [0, 1]}\ncoefficients: [250000, 0, 1]\ninitial: [1, 0]\nexact: cos(500*t)\nevaluate: {grid: [5]}",
                        1e-8);
            case "sturm-liouville" ->
                new Known("domain: {interval: [-inf, inf]}\nq: x^2\neigenvalues: 2", "eigenvalues", 3, 1e-9);
            case "radial-scattering" -> new Known("""
                    domain: {ball: {center: [0, 0], radius: 1}}
                    wavenumber: 5
                    potential: 0
                    incident: {plane: 0}
                    evaluate: {at: [[0.5, 0]]}""", "values", Math.cos(2.5), 1e-9);
            case "pde" -> Known.exact("""
                    domain: {box: [[0, 1], [0, 1]]}
                    nodes: {grid: [7, 7]}
                    boundary: [{value: exp(x)*cos(y)}]
                    exact: exp(x)*cos(y)""", 1e-2);
            case "elasticity" -> Known.exact("""
                    domain: {box: [[0, 1], [0, 1]]}
                    plane: strain
                    material: {young: 1, poisson: 0.3}
                    nodes: {grid: [7, 7]}
                    boundary: [{displacement: [exp(x)*cos(y), -exp(x)*sin(y)]}]
                    exact: [exp(x)*cos(y), -exp(x)*sin(y)]""", 1e-2);
            case "topology-optimization" -> new Known("""
                    domain: {box: [[0, 1], [0, 1]]}
                    plane: stress
                    material: {young: 1, poisson: 0.3}
                    nodes: {grid: [9, 9]}
                    boundary: [{side: xmin, displacement: [0, 0]}, {side: xmax, traction: [1, 0]}]
                    volume: 0.8""", "volume", 0.8, 2e-2);
            case "surface-pde" ->
                Known.exact(
                        "domain: sphere\n" + (method.equals("spherical-harmonics") ? "" : "nodes: {count: 200}\n")
                                + "diffusion: 1\nreaction: -u\nsource: 3*z\nexact: z",
                        3e-2);
            case "surface-operator" ->
                // A quadratic gives second derivatives to first order only.
                Known.exact(
                        sphere(method)
                                + (method.equals("quadratic-fit")
                                        ? "operator: gradient\nfunction: z\nexact: [-x*z, -y*z, 1 - z^2]"
                                        : "operator: laplacian\nfunction: z\nexact: -2*z"),
                        3e-2);
            case "surface-integral" ->
                new Known(
                        (method.equals("gauss-rings") ? "domain: sphere\n" : sphere(method)) + "function: z^2",
                        "value",
                        4 * Math.PI / 3,
                        2e-3);
            case "surface-eigenvalues" ->
                new Known(
                        (method.equals("rbf-fd") ? SPHERE : "domain: sphere\n") + "eigenvalues: 2",
                        "eigenvalues",
                        2,
                        1e-3);
            case "flow" -> Known.exact("""
                    domain: {box: [[0, 2], [0, 1]]}
                    viscosity: 1
                    boundary: [{side: xmin, pressure: 16}, {side: xmax, pressure: 0}]
                    exact: [4*y*(1 - y), 0]""", 1e-8);
            case "quantum-llg" ->
                new Known(
                        "lattice: {chain: 2}\nexchange: 1\ndamping: 0.5\ninitial: ud\ntime: {to: 1, step: 0.01}",
                        "energy",
                        -0.25 - Math.tanh(0.4) / 2,
                        1e-6);
            default -> throw new AssertionError("add a problem of the kind " + kind + " with a known answer");
        };
    }

    /** The methods of low order need more nodes for the same error. */
    private static String sphere(String method) {
        return method.equals("finite-elements") || method.equals("quadratic-fit")
                ? "domain: sphere\nnodes: {count: 1000}\n"
                : SPHERE;
    }
}
