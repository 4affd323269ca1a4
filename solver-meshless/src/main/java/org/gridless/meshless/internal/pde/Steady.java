package org.gridless.meshless.internal.pde;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.gridless.api.InputException;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.api.discretization.Integrator;
import org.gridless.api.discretization.Rule;
import org.gridless.api.field.Points;
import org.gridless.numerics.clip.Facet;
import org.gridless.numerics.clip.Simplices;
import org.gridless.numerics.clip.Voronoi;
import org.gridless.numerics.dense.Vectors;
import org.gridless.numerics.engine.SolverContext;
import org.gridless.numerics.form.Sampler;
import org.gridless.numerics.geometry.PointFunction;
import org.gridless.numerics.linalg.Newton;
import org.gridless.numerics.quadrature.GaussLegendre;
import org.gridless.numerics.region.NodeLayout;
import org.gridless.numerics.region.VoronoiCells;
import org.gridless.numerics.sparse.Csr;

/** Solves the steady equations of a scheme. */
record Steady(Scheme scheme, Model model, SolverContext inverter, Run run) {
    private static final int MAX_NEWTON_STEPS = 50;

    /** Source and flux may be out of balance by this share of their size; what is less is absorbed. */
    private static final double IMBALANCE = 1e-3;

    /**
     * The solution.
     *
     * @param iterations the steps of Newton's method
     * @param residence the largest response to a unit source, where a linear flow is refined; else 0
     */
    record Result(double[] u, int iterations, double residence) {}

    /** Solves; Newton's method starts from these unknowns. */
    Result solve(Supplier<double[]> guess) {
        boolean free = isConstantFree();
        if (model.linear) {
            Csr matrix = scheme.jacobian(0, null);
            double[] load = Vectors.times(-1, scheme.residual(0, null));
            if (!Double.isFinite(Vectors.largest(load))) {
                throw new InputException("reaction", "it, or a flux, is not finite on part of the domain");
            }
            if (free) {
                return new Result(
                        withMean(matrix).solve(load, model.problem.mean().orElseThrow()), 1, 0);
            }
            UnaryOperator<double[]> inverse = inverter.of(matrix);
            if (model.reactsToUnknown) {
                checkResonance(inverse);
            }
            boolean refinedFlow = model.advects
                    && scheme.isGalerkin()
                    && model.problem.nodes().isEmpty();
            return new Result(
                    inverse.apply(load), 1, refinedFlow ? Vectors.largest(inverse.apply(scheme.weights())) : 0);
        }
        Newton.Result result = new Newton(1e-10, MAX_NEWTON_STEPS).solve(equations(free), start(guess.get(), free));
        if (!result.converged()) {
            throw new NotSolvedException(
                    "Newton's method did not converge (" + result.steps() + " steps); there may be no solution",
                    "Give a guess nearer to it, or approach it in time.");
        }
        return new Result(result.solution(), result.steps(), 0);
    }

    private double[] start(double[] u, boolean free) {
        double shift = free ? model.problem.mean().orElseThrow() - mean(u) : 0;
        return Arrays.stream(u).map(value -> value + shift).toArray();
    }

    private Newton.Equations equations(boolean free) {
        return new Newton.Equations() {
            @Override
            public double[] residual(double[] u) {
                return scheme.residual(0, u);
            }

            @Override
            public UnaryOperator<double[]> linearize(double[] u) {
                try {
                    Csr jacobian = scheme.jacobian(0, u);
                    if (!free) {
                        return inverter.of(jacobian);
                    }
                    Bordered bordered = withMean(jacobian);
                    return r -> bordered.solve(r, 0);
                } catch (NotSolvedException e) {
                    throw new NotSolvedException(
                            "Newton's method stopped: " + e.reason(), "Give another guess. " + e.advice());
                }
            }
        };
    }

    /** A square system with a uniform source as one more unknown, and the mean as one more equation. */
    private interface Bordered {
        double[] solve(double[] rightSide, double mean);
    }

    /** A spring on one unknown makes the matrix regular; two more solves then undo it and set the mean. */
    private Bordered withMean(Csr matrix) {
        int n = matrix.columns();
        if (matrix.rows() != n) {
            throw new InputException("mean", "cannot be combined with overtest");
        }
        double[] uniform =
                scheme.mass().times(DoubleStream.generate(() -> 1).limit(n).toArray());
        int pinned = IntStream.range(0, n)
                .boxed()
                .max(Comparator.comparingDouble(i -> uniform[i]))
                .orElseThrow();
        double[] spring = new double[n];
        spring[pinned] = Math.copySign(matrix.rowSizes()[pinned], matrix.diagonal()[pinned]);
        UnaryOperator<double[]> inverse = inverter.of(Csr.build(
                n,
                n,
                () -> (row, out) -> {
                    out.add(1, matrix, row);
                    out.add(row, spring[row]);
                },
                run));
        double[] y = inverse.apply(uniform);
        double[] z = inverse.apply(spring);
        return (rightSide, mean) -> {
            double[] x = inverse.apply(rightSide);
            double gap = mean - mean(x);
            double determinant = y[pinned] * mean(z) - (z[pinned] - 1) * mean(y);
            double source = (-x[pinned] * mean(z) - (z[pinned] - 1) * gap) / determinant;
            Vectors.add((y[pinned] * gap + mean(y) * x[pinned]) / determinant, z, x);
            Vectors.add(source, y, x);
            return x;
        };
    }

    private double mean(double[] u) {
        return Vectors.dot(scheme.weights(), u)
                / Arrays.stream(scheme.weights()).sum();
    }

    /** Whether u is known only up to a constant; refuses what is then missing, or too much. */
    private boolean isConstantFree() {
        Voronoi cells = scheme.cells();
        int[] unheld = model.reactsToUnknown ? new int[0] : unheldParts(cells);
        boolean anyHeld = model.reactsToUnknown
                || scheme.layout().boundary().facets().stream().anyMatch(facet -> model.anchors(facet.label()));
        if (unheld.length > (anyHeld ? 0 : 1)) {
            double[] place =
                    scheme.layout().toUser(scheme.layout().cloud().points).point(unheld[0]);
            throw new NotSolvedException(
                    "there is no unique solution: the separate part of the domain around " + PointFunction.show(place)
                            + " leaves a constant free",
                    "Give a value on its boundary.");
        }
        if (anyHeld && model.problem.mean().isPresent()) {
            throw new InputException(
                    "mean", "is only for a problem that leaves a constant free, and this one does not");
        }
        if (!anyHeld && model.problem.mean().isEmpty()) {
            throw new NotSolvedException(
                    "there is no unique solution: the conditions leave a constant free",
                    "Add mean: 0, or give a value on part of the boundary.");
        }
        if (!anyHeld) {
            checkBalance(cells);
        }
        return !anyHeld;
    }

    /** One cell of each connected part on whose boundary nothing ties u down. */
    private int[] unheldParts(Voronoi cells) {
        return new VoronoiCells(scheme.layout(), cells)
                .pieces().stream()
                        .filter(piece -> Arrays.stream(piece)
                                .noneMatch(cell -> cells.cell(cell).walls().stream()
                                        .anyMatch(wall -> model.anchors(wall.label()))))
                        .mapToInt(piece -> piece[0])
                        .toArray();
    }

    /** What flows in must vanish in sum; with a velocity, as the discrete equations weigh it. */
    private void checkBalance(Voronoi cells) {
        double[] sums = inflow(cells, 7);
        if (!model.advects && Math.abs(sums[0]) > IMBALANCE * sums[1]) {
            throw Math.abs(inflow(cells, 11)[0] - sums[0]) < 0.2 * Math.abs(sums[0])
                    ? imbalance(sums[0])
                    : new NotSolvedException(
                            "source and flux vary too fast for the nodes to tell whether they are in balance",
                            NodeLayout.MORE_NODES + ".");
        }
        if (model.advects && model.linear) {
            double[] rightSide = Vectors.times(-1, scheme.residual(0, null));
            Csr matrix = scheme.jacobian(0, null);
            double[] absorbed = matrix.times(withMean(matrix).solve(rightSide, 0));
            Vectors.add(-1, rightSide, absorbed);
            double total = -Arrays.stream(absorbed).sum();
            if (scheme.isGalerkin() && Math.abs(total) > IMBALANCE * sums[1]) {
                throw imbalance(total);
            }
        }
    }

    /** The integrals of source and flux, and of their moduli, by rules of a degree. */
    private double[] inflow(Voronoi cells, int degree) {
        int d = model.dimension;
        Integrator line = new GaussLegendre().ofDegree(degree);
        Simplices bodies = new Simplices(d, d, line);
        Simplices walls = new Simplices(d, d - 1, line);
        Sampler load = new Sampler(model.load, scheme.layout().origin());
        Rule rule = new Rule(d);
        double[] sums = new double[2];
        Consumer<double[]> add = values -> {
            for (int p = 0; p < rule.points().count(); p++) {
                sums[0] += rule.weights()[p] * values[p];
                sums[1] += rule.weights()[p] * Math.abs(values[p]);
            }
        };
        for (int i = 0; i < cells.count(); i++) {
            bodies.rule(cells.cell(i).body(), rule);
            load.run(rule.points(), 0, null, null);
            add.accept(load.get(0));
            add.accept(load.get(1));
            for (Facet wall : cells.cell(i).walls()) {
                Sampler flux = new Sampler(
                        model.conditions.get(wall.label()), scheme.layout().origin());
                walls.rule(Simplices.ofFacets(d, List.of(wall)), rule);
                flux.run(rule.points(), 0, null, wall.normal());
                add.accept(flux.get(0));
            }
        }
        return sums;
    }

    private static NotSolvedException imbalance(double total) {
        return new NotSolvedException(
                String.format(
                        Locale.ROOT, "there is no solution: source and flux are out of balance, by %.3g in all", total),
                "Make them compatible, or give a value on part of the boundary.");
    }

    /** Inverse iteration finds the eigenvalue of the operator that is nearest to zero; at a resonance it is discretization error alone. */
    private void checkResonance(UnaryOperator<double[]> inverse) {
        Sampler load = new Sampler(model.load, scheme.layout().origin());
        Points nodes = scheme.layout().cloud().points;
        double growth = 0;
        Rule rule = new Rule(model.dimension);
        Simplices bodies = new Simplices(model.dimension, model.dimension, new GaussLegendre().ofDegree(1));
        for (int i = 0; i < nodes.count(); i++) {
            bodies.rule(scheme.cells().cell(i).body(), rule);
            load.run(rule.points(), 0, null, null);
            growth = Math.max(
                    growth,
                    Arrays.stream(load.get(2), 0, rule.points().count()).max().orElse(0));
        }
        if (growth == 0) {
            return;
        }
        double[] x = new SplittableRandom(1)
                .doubles(scheme.positions().count(), -1, 1)
                .toArray();
        for (int step = 0; step < 4; step++) {
            x = inverse.apply(scheme.mass().times(Vectors.times(1 / Vectors.norm(x), x)));
        }
        double detuning = 1 / (Vectors.norm(x) * growth);
        if (detuning < 1e-5) {
            throw new NotSolvedException(
                    "there is no unique solution: the reaction is at a resonance of the domain, where the operator is singular",
                    "Change its factor, or damp it.");
        }
        if (detuning < 1e-3 && model.problem.nodes().isPresent()) {
            run.warn(String.format(
                    Locale.ROOT,
                    "the reaction is within %.0e of a resonance, which magnifies every error; check with more nodes",
                    detuning));
        }
    }
}
