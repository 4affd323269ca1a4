package org.gridless.meshless.internal.topology;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.gridless.api.InputException;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.api.discretization.LinearSolver;
import org.gridless.api.domain.NodeSet;
import org.gridless.api.elasticity.Design;
import org.gridless.api.elasticity.Elasticity;
import org.gridless.api.elasticity.TopologyOptimization;
import org.gridless.api.field.Formula;
import org.gridless.api.field.Points;
import org.gridless.meshless.internal.elasticity.Analysis;
import org.gridless.meshless.internal.elasticity.Body;
import org.gridless.numerics.geometry.KdTree;
import org.gridless.numerics.geometry.PointFunction;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.parallel.OutOfTime;
import org.gridless.numerics.region.Cloud;
import org.gridless.numerics.region.NodeLayout;
import org.gridless.numerics.sparse.Csr;
import org.gridless.numerics.sparse.Memory;
import org.jspecify.annotations.Nullable;

/** What the optimizers share: the nodes that may change, the filter, and the record of the designs. Belongs to one thread. */
final class DesignState {
    /** The documentation of the options that both have. */
    static final String PENALTY = "The power of the density in the modulus.";

    static final String MAX_ITERATIONS = "The most designs to analyze.";
    static final String SOLVER =
            "For the linear equations; auto is direct, but for many nodes multigrid from the last solution.";

    private static final int[] DEFAULT_NODES = {5000, 20_000};

    /** A run has settled when the sums of its last five compliances and of the five before differ by this share. */
    private static final double SETTLED = 1e-3;

    private static final int WINDOW = 5;

    /** The outline of bare densities is smoothed over so many spacings. */
    private static final double SMOOTHING = 2;

    /** A warning is due if the design is softer by this factor once each node is made solid or void. */
    private static final double SOFTER = 1.25;

    /** The share of the domain that each node's cell has. */
    final double[] shares;

    final BitSet solid;
    final BitSet empty;
    final double volume;
    final double radius;
    private final TopologyOptimization task;
    private final Elasticity problem;
    private final Body body;
    private final NodeLayout layout;
    private final double spacing;
    private final Run run;
    private final double solidCompliance;
    private final List<Design.Iteration> history = new ArrayList<>();

    /** Let go after the last design, to make room for its check. */
    private Analysis.@Nullable Prepared analysis;

    /** Of the last design: the share of its energy that is in nearly void cells. */
    private double inVoid;

    private double[] analyzed = {};
    private DoubleUnaryOperator moduli = density -> 1;
    private double[] compliances = {};

    DesignState(TopologyOptimization task, Analysis method, Optional<LinearSolver> solver, Run run) {
        this.run = run;
        this.task = task;
        problem = task.body();
        volume = task.volume();
        body = new Body(problem);
        for (int k = 0; k < problem.boundary().size(); k++) {
            if (body.moves(k)) {
                throw new InputException("boundary." + k + ".displacement", "must be 0 or free in an optimization");
            }
        }
        if (!body.isLoaded()) {
            throw noLoad();
        }
        analysis = method.on(
                body,
                NodeLayout.given(
                        body.outline, problem.nodes().orElse(NodeSet.count(DEFAULT_NODES[body.dimension - 2])), run),
                solver,
                run);
        layout = analysis.cells().layout();
        body.peaks(layout).warn(run);
        int n = layout.cloud().count();
        shares = IntStream.range(0, n)
                .mapToDouble(i -> analysis().cells().voronoi().cell(i).volume()
                        / layout.boundary().volume())
                .toArray();
        solid = where(task.solid(), "solid");
        empty = where(task.empty(), "void");
        checkRoom();
        spacing = IntStream.range(0, n)
                .mapToDouble(i -> layout.spacing().applyAsDouble(layout.cloud().at(i)))
                .sorted()
                .toArray()[n / 2];
        radius = task.filter().orElse(3 * spacing);
        if (radius < 1.5 * spacing) {
            run.warn(String.format(
                    Locale.ROOT,
                    "the filter is below 1.5 node spacings (%.3g), so the design follows the nodes, and may be checkered and less stiff than it seems",
                    1.5 * spacing));
        }
        solidCompliance = problem.thickness()
                * analysis()
                        .solve(DoubleStream.generate(() -> 1).limit(n).toArray(), density -> 1)
                        .compliance();
        if (solidCompliance == 0) {
            throw noLoad();
        }
    }

    private Analysis.Prepared analysis() {
        return Objects.requireNonNull(analysis, "the optimization has ended");
    }

    private static InputException noLoad() {
        return new InputException(
                "boundary", "an optimization needs a load: a traction, a pressure, a load or a force");
    }

    static void check(double penalty, int maxIterations) {
        if (!(penalty >= 1 && penalty <= 10)) {
            throw new InputException("penalty", "must be from 1 to 10, not " + penalty);
        }
        if (maxIterations < 1) {
            throw new InputException("max-iterations", "must be positive, not " + maxIterations);
        }
    }

    private BitSet where(Formula condition, String key) {
        Points nodes = layout.toUser(layout.cloud().points);
        PointFunction holds = PointFunction.of(condition, key, PointFunction.coordinates(nodes.dimension()));
        BitSet found = new BitSet();
        IntStream.range(0, nodes.count())
                .filter(i -> holds.finiteAt(nodes.point(i)) != 0)
                .forEach(found::set);
        if (found.isEmpty() && !condition.equals(Formula.of(0))) {
            run.warn(key + " holds at no node, and has no effect");
        }
        return found;
    }

    private void checkRoom() {
        if (solid.intersects(empty)) {
            int node = solid.stream().filter(empty::get).findFirst().orElseThrow();
            throw new InputException(
                    "void",
                    "holds where solid does too, as at "
                            + PointFunction.show(
                                    layout.toUser(layout.cloud().points).point(node)));
        }
        double least = solid.stream().mapToDouble(i -> shares[i]).sum();
        double most = 1 - empty.stream().mapToDouble(i -> shares[i]).sum();
        if (!(volume > least && volume < most)) {
            throw new InputException(
                    "volume",
                    String.format(
                            Locale.ROOT,
                            volume > least
                                    ? "must be less than the %.3g that void leaves"
                                    : "must be more than the %.3g that is solid",
                            volume > least ? most : least));
        }
    }

    /** The mean under the weights max(0, radius - distance), which may count each node by its cell too. */
    Csr filter(boolean byVolume) {
        Cloud cloud = layout.cloud();
        double reach = Math.max(radius, 1e-12 * layout.boundary().bounds().size());
        double neighbors = IntStream.range(0, 20)
                .map(k -> cloud.tree.search().within(cloud.points.point(k * (shares.length / 20)), reach))
                .average()
                .orElseThrow();
        Memory.require(40 * neighbors * shares.length, "the filter", "Use a smaller one, or fewer nodes.");
        Csr weights = Csr.build(
                shares.length,
                shares.length,
                () -> {
                    KdTree.Search search = cloud.tree.search();
                    return (node, out) -> {
                        for (int k = search.within(cloud.points.point(node), reach) - 1; k >= 0; k--) {
                            out.add(
                                    search.index(k),
                                    (1 - search.distance(k) / reach) * (byVolume ? shares[search.index(k)] : 1));
                        }
                    };
                },
                run);
        return weights.scaled(
                Arrays.stream(weights.rowSizes()).map(sum -> 1 / sum).toArray());
    }

    /** Solves for a design and records it; returns how fast the compliance falls with each node's modulus. */
    double[] analyze(double[] densities, DoubleUnaryOperator modulus, double progress) {
        Analysis.Response response;
        try {
            run.checkpoint("design " + (history.size() + 1), progress);
            response = analysis().estimate(densities, modulus);
        } catch (OutOfTime stop) {
            throw offering(stop);
        }
        analyzed = densities.clone();
        moduli = modulus;
        compliances = response.compliances();
        history.add(iteration(response, densities));
        run.log(() -> "design " + history.size() + ": compliance "
                + history.get(history.size() - 1).compliance());
        double[] stored = Vectors.times(Arrays.stream(densities).map(modulus).toArray(), response.energies());
        inVoid = IntStream.range(0, stored.length)
                        .filter(i -> modulus.applyAsDouble(densities[i]) < 0.002 && densities[i] < 0.1)
                        .mapToDouble(i -> stored[i])
                        .sum()
                / Arrays.stream(stored).sum();
        return response.energies();
    }

    int iterations() {
        return history.size();
    }

    /** Whether the compliance has stopped changing, judged by no more than the last few designs. */
    boolean hasSettled(int designs) {
        if (Math.min(designs, history.size()) < 2 * WINDOW) {
            return false;
        }
        double last = sum(history.size() - WINDOW);
        return Math.abs(last - sum(history.size() - 2 * WINDOW)) <= SETTLED * last;
    }

    private double sum(int from) {
        return history.subList(from, from + WINDOW).stream()
                .mapToDouble(Design.Iteration::compliance)
                .sum();
    }

    /**
     * The design that was analyzed last.
     *
     * @throws NotSolvedException if it does not bear its loads
     */
    Design result(double[] densities, DesignShape.Variables variables, boolean finished) {
        try {
            Analysis.Response response = analysis().solve(analyzed, moduli);
            compliances = response.compliances();
            history.set(history.size() - 1, iteration(response, analyzed));
            // Without a penalty gray is meant, as the thickness of a sheet.
            if (finished && moduli.applyAsDouble(0.5) < 0.5) {
                checkRounded(response.compliance());
            }
            analysis = null;
            if (finished) {
                checkOnFinerNodes(densities, shape(variables));
            }
        } catch (OutOfTime stop) {
            throw offering(stop);
        }
        return design(densities, variables, finished);
    }

    /** The picture and the written solid have no gray, so a gray member is missing in them. */
    private void checkRounded(double compliance) {
        double[] rounded = Arrays.stream(analyzed).map(Math::rint).toArray();
        double softer = analysis().estimate(rounded, moduli).compliance() / compliance;
        if (softer > SOFTER) {
            run.warn(String.format(
                    Locale.ROOT,
                    "the design relies on gray members: as a solid, without the densities below one half, it is %.2g times as compliant; use more nodes, a smaller filter or a higher sharpness",
                    softer));
        }
    }

    /** The shape of a design without gray is smoothed for its outline alone. */
    private void checkOnFinerNodes(double[] densities, DesignShape shape) {
        boolean sharp = Arrays.stream(densities).allMatch(density -> density == 0 || density == 1);
        DoubleUnaryOperator modulus = sharp ? moduli.compose(Math::rint) : moduli;
        new ComplianceCheck(body, layout, run)
                .warning(
                        compliances,
                        nodes -> Arrays.stream(shape.densities(nodes))
                                .map(modulus)
                                .toArray())
                .ifPresent(run::warn);
    }

    private DesignShape shape(DesignShape.Variables variables) {
        return new DesignShape(task, layout.toUser(layout.cloud().points), shares, variables, spacing);
    }

    /** For the shape of densities that no filter has made. */
    DesignShape.Variables smoothed(double[] densities) {
        return new DesignShape.Variables(densities, SMOOTHING * spacing, mean -> mean);
    }

    private RuntimeException offering(OutOfTime stop) {
        return stop.offering(
                () -> history.isEmpty() ? Optional.empty() : Optional.of(design(analyzed, smoothed(analyzed), true)));
    }

    private Design.Iteration iteration(Analysis.Response response, double[] densities) {
        return new Design.Iteration(problem.thickness() * response.compliance(), Vectors.dot(shares, densities));
    }

    private Design design(double[] densities, DesignShape.Variables variables, boolean finished) {
        Design.Iteration last = history.get(history.size() - 1);
        if (!finished) {
            run.warn(String.format(
                    Locale.ROOT,
                    "max-iterations was reached before the design settled; it fills %.3g of the domain",
                    last.volume()));
        }
        if (inVoid > 0.1) {
            run.warn(String.format(
                    Locale.ROOT,
                    "%.0f %% of the energy is in nearly void places, so part of the load has no solid path: raise volume, or keep the loaded places solid",
                    100 * inVoid));
        }
        double gray = IntStream.range(0, shares.length)
                .mapToDouble(i -> 4 * shares[i] * densities[i] * (1 - densities[i]))
                .sum();
        Map<String, Double> cases = new LinkedHashMap<>();
        for (int k = 0; k < problem.loadCases().size(); k++) {
            cases.put(problem.loadCases().get(k).name(), problem.thickness() * compliances[k]);
        }
        Design design = new Densities(
                layout.toUser(new Densities.Nearest(layout.cloud().tree, densities)),
                last.compliance(),
                solidCompliance,
                Vectors.dot(shares, densities),
                gray,
                Collections.unmodifiableMap(cases),
                List.copyOf(history),
                shape(variables),
                layout.userNodes(),
                run.warnings());
        if (!(solidCompliance > 0 && last.compliance() > 0.9 * solidCompliance)) {
            throw new NotSolvedException(
                    "the analysis has broken down: it finds the design stiffer than the full domain",
                    "Use the method simp, or more nodes.",
                    design);
        }
        return design;
    }
}
