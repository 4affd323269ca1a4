package org.gridless.integral.internal.line;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.gridless.api.Run;
import org.gridless.api.field.Points;
import org.gridless.integral.internal.engine.Discrete;
import org.gridless.integral.internal.engine.Operator;
import org.gridless.integral.internal.engine.Solver;
import org.gridless.integral.internal.model.Batch;
import org.gridless.integral.internal.model.Layout;
import org.gridless.integral.internal.model.Model;
import org.gridless.integral.internal.model.StateFunction;
import org.gridless.numerics.formula.Op;
import org.gridless.numerics.formula.Rounding;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.quadrature.Lagrange;

/**
 * The error that each open panel causes, from the tails of the Legendre series of the solution and of the integrands.
 * A tail counts in full where the polynomial itself is reported, and by the panel's influence on the integrals where
 * the iterated solution is. A tail below the solution's rounding does not count. Belongs to one thread.
 */
final class PanelErrors {
    private static final int N = Mesh.N;

    /** The share of a panel that lies beyond its outermost Gauss point. */
    private static final double UNSEEN = 0.005;

    /** In the first kind a shorter panel only magnifies rounding, so a tail counts only well above one sample of it. */
    private static final double FIRST_KIND_NOISE = 10;

    private final LineEquations equations;
    private final Model model;
    private final Layout layout;
    private final Solver.Solved solved;
    private final Discrete discrete;
    private final PanelSpace space;
    private final Mesh mesh;
    private final int first;
    private final double scale;
    private final double[][][] slopes;
    private final double[][] local;
    private final double[][] noise;
    private final double[][] jitter;
    private final double[][] response;
    private final double amplification;
    private final Panel[] panels;

    /** What is known of one panel. Errors are absolute. */
    static final class Panel {
        /** How much of a change of the solution here reaches the integrals. */
        double influence;

        double error;

        /** The part of the error that other panels inherit. */
        double passedOn;

        /** The largest tail of an unknown. */
        double tail;

        /** The decay of the series that sets the error. */
        double decay;

        boolean iterates;

        /** Whether the solution is unbounded at its left edge. */
        boolean unbounded;

        private void raise(double candidate, Lagrange.Tail source) {
            decay = candidate > error ? source.decay() : decay;
            error = Math.max(error, candidate);
        }
    }

    /** Assesses a solution, whose size counts as no more than a cap. */
    PanelErrors(LineEquations equations, Solver.Solved solved, double cap) {
        this.equations = equations;
        this.solved = solved;
        model = equations.model();
        layout = model.layout();
        discrete = solved.system().discrete();
        space = (PanelSpace) discrete.space();
        mesh = space.mesh();
        first = space.first();
        double[][] c = solved.coefficients();
        double largest = IntStream.range(0, layout.fields())
                .mapToDouble(f -> size(c[layout.state(f, 0)]))
                .max()
                .orElseThrow();
        scale = Math.min(cap, largest);
        double[][] inputs = discrete.inputs(c, 1);
        slopes = discrete.slopes(inputs);
        local = local(slopes, discrete.targets().count());
        noise = discrete.noise(c, inputs);
        SplittableRandom random = new SplittableRandom(1);
        jitter = respond(solved.system().noise(c, noise), k -> random.nextBoolean() ? 1 : -1);
        response = respond(solved.system().apply(local), this::profile);
        amplification = Math.min(1e8, largestValue(response) / unit());
        panels = new Panel[mesh.panels() - first];
        Arrays.setAll(panels, p -> new Panel());
        discrete.operators().forEach(this::assessIntegrand);
        for (int s = 0; s < c.length; s++) {
            assessState(s);
        }
    }

    /** The size of the solution. */
    double scale() {
        return scale;
    }

    /** The open panels. */
    Panel[] panels() {
        return panels;
    }

    private double unit() {
        return scale > 1e-200 ? scale : 1;
    }

    /** The largest modulus; but no more than 1000 times the mean, so that an unbounded function has a size too. */
    private double size(double[] values) {
        double sum = 0;
        double length = 0;
        for (int p = 0; p < mesh.panels(); p++) {
            sum += share(p) * Vectors.largest(values, N * p, N * p + N);
            length += share(p);
        }
        return Math.min(Vectors.largest(values), 1000 * sum / length);
    }

    private double share(int panel) {
        return Math.min(1, mesh.width(panel) / equations.length());
    }

    /** The size that a state has if it varies on the scale of the interval. */
    private double nominal(int state) {
        return unit() / Math.pow(equations.length(), layout.derivativeOf(state));
    }

    /** How much each residual changes when the unknowns at its own point change by their size. */
    private double[][] local(double[][][] byVariable, int count) {
        double[][] sums = new double[byVariable.length][count];
        for (int e = 0; e < sums.length; e++) {
            for (int s = 0; s < layout.states(); s++) {
                double size = nominal(s);
                for (int i = 0; i < byVariable[e][s].length; i++) {
                    sums[e][i] += Math.abs(byVariable[e][s][i]) * size;
                }
            }
        }
        return sums;
    }

    /** A smooth positive factor without symmetry on the rows. */
    private double profile(int row) {
        int count = discrete.targets().count();
        int equation = row / count;
        double x = (discrete.targets().points().axis(0)[row % count] - mesh.left(first)) / equations.length();
        return equations.interval().isFinite() ? 1 + 0.6 * Math.sin(1 + equation + 4 * x) : 1;
    }

    /** The change of the states when each row is forced by its size times a factor. */
    private double[][] respond(double[] sizes, IntToDoubleFunction factors) {
        double[] forcing = new double[sizes.length];
        Arrays.setAll(forcing, k -> sizes[k] * factors.applyAsDouble(k));
        double[][] none = new double[layout.states()][N * first];
        return new PanelSpace(layout, mesh, none, new double[space.start().length])
                .expand(solved.inverse().solve(forcing));
    }

    private double largestValue(double[][] states) {
        return IntStream.range(0, layout.fields())
                .mapToDouble(f -> Vectors.largest(states[layout.state(f, 0)]))
                .max()
                .orElseThrow();
    }

    /** The tail of some values on a panel; of size 0 if it is no more than their rounding and that of the nodes. */
    private Lagrange.Tail tail(double[] values, int panel, double rounding) {
        Lagrange.Tail tail = Mesh.GAUSS.tail(values, N * panel, 1);
        return tail.size() <= mesh.tailRounding(values, panel, rounding) ? new Lagrange.Tail(0, 0) : tail;
    }

    private double jitter(int state, int panel) {
        return (model.isFirstKindInHighest() ? FIRST_KIND_NOISE : 2)
                * Vectors.largest(jitter[state], N * panel, N * panel + N);
    }

    /** For each open panel, the largest relative change of an unknown per unit change of a term's integrand there. */
    private double[] reach(Operator operator) {
        double[] reach = new double[panels.length];
        for (int i = 0; i < discrete.targets().count(); i++) {
            double factor = 0;
            for (int e = 0; e < slopes.length; e++) {
                double[] bySlot = slopes[e][layout.states() + operator.term().slot()];
                factor = Math.max(factor, bySlot.length == 0 ? 0 : Math.abs(bySlot[i]) / Math.max(local[e][i], 1e-250));
            }
            double[] weights = operator.row(i).shared();
            for (int p = first; p < mesh.panels(); p++) {
                reach[p - first] = Math.max(reach[p - first], factor * Vectors.sumAbs(weights, N * p, N * p + N));
            }
        }
        return reach;
    }

    private void assessIntegrand(Operator operator) {
        StateFunction integrand = operator.term().integrand();
        if (operator.term().urysohn()) {
            for (int p = first; p < mesh.panels(); p++) {
                panels[p - first].influence += Math.pow(share(p), 0.25);
            }
            return;
        }
        if (integrand.formula().op() == Op.VARIABLE
                && model.isSolvedUnderIntegral(integrand.uses()[0])) {
            return;
        }
        double[] reach = reach(operator);
        double[][] g =
                operator.sample(integrand.rounding(), solved.coefficients()).shared(0);
        double[][] bySlope =
                operator.sample(integrand.slopes(), solved.coefficients()).shared(0);
        double[] atEdges = integrand.formula().op() == Op.VARIABLE ? new double[0] : atEdges(integrand);
        double typical = size(g[0]);
        for (int p = first; p < mesh.panels(); p++) {
            double sensitivity = 0;
            double rounding = 4 * Rounding.UNIT * Vectors.largest(g[1], N * p, N * p + N);
            for (int k = 0; k < bySlope.length; k++) {
                double slope = Vectors.largest(bySlope[k], N * p, N * p + N);
                sensitivity += slope * nominal(integrand.uses()[k]);
                rounding += slope * jitter(integrand.uses()[k], p);
            }
            rounding = Double.isFinite(rounding) ? rounding : 0;
            Lagrange.Tail tail = tail(g[0], p, rounding);
            for (int side = 0; side < 2 && atEdges.length > 0; side++) {
                double miss = Math.abs(atEdges[2 * (p - first) + side] - Mesh.GAUSS.interpolate(g[0], N * p, side));
                if (Double.isFinite(miss) && miss > 100 * (tail.size() + mesh.tailRounding(g[0], p, rounding))) {
                    tail = new Lagrange.Tail(Math.min(UNSEEN * miss, 1e3 * (typical + miss * 1e-6)), 1);
                }
            }
            Panel panel = panels[p - first];
            panel.influence += reach[p - first] * sensitivity;
            // In a stiff equation the unknown moves only so far as to restore the integrand.
            double effect = Math.min(
                    Math.max(reach[p - first], share(p) / (typical + sensitivity)),
                    1 / Math.max(sensitivity, 1e-3 * typical));
            double caused = tail.size() == 0 ? 0 : tail.size() * effect * unit();
            panel.raise(caused * (1 + amplification * tail.integrated()), tail);
            panel.passedOn = Math.max(panel.passedOn, caused * tail.integrated());
        }
    }

    /** An integrand just inside both edges of each open panel, where a kink can hide behind the last node. */
    private double[] atEdges(StateFunction integrand) {
        double[][] inputs = Batch.inputs(layout);
        double[] xi = new double[2 * panels.length];
        Arrays.setAll(xi, k -> mesh.inside(first + k / 2, k % 2, 1e-12));
        inputs[layout.xi(0)] = xi;
        for (int s : integrand.uses()) {
            inputs[layout.unknown(s)] = Arrays.stream(xi)
                    .map(x -> mesh.interpolate(solved.coefficients()[s], x))
                    .toArray();
        }
        return integrand.value().at(inputs, xi.length)[0];
    }

    private void assessState(int state) {
        double[] values = solved.coefficients()[state];
        boolean derivative = layout.derivativeOf(state) > 0;
        double toValue = derivative ? unit() / Math.max(size(values), nominal(state)) : 1;
        for (int p = first; p < mesh.panels(); p++) {
            Panel panel = panels[p - first];
            Lagrange.Tail tail = tail(values, p, jitter(state, p));
            panel.iterates = model.canIterate() && panel.influence < 1;
            double weight = derivative ? share(p) : panel.iterates ? weight(p) : 1 + 30 * tail.decay() * tail.decay();
            if (model.isSolvedUnderIntegral(state)) {
                // It may be unbounded; what its error does to the unknown is the integral of that.
                panel.raise(
                        tail.size()
                                * mesh.width(p)
                                * nominal(layout.state(layout.fieldOf(state), 0))
                                / nominal(state - 1),
                        tail);
            }
            panel.tail = Math.max(panel.tail, derivative ? 0 : tail.size());
            panel.raise(tail.size() * toValue * weight, tail);
            panel.passedOn =
                    Math.max(panel.passedOn, derivative ? tail.size() * toValue * weight * tail.integrated() : 0);
        }
    }

    private double weight(int panel) {
        return Math.min(1, Math.max(share(panel), panels[panel - first].influence));
    }

    /**
     * Raises the errors by the residuals next to the edges, where a jump can hide behind the last node; next to a
     * breakpoint at many distances, since a narrow peak may sit there.
     */
    void checkResiduals(Set<Double> breakpoints, Run run) {
        Points points = new Points(1);
        List<Double> shares = new ArrayList<>();
        for (int k = 0; k < 2 * panels.length; k++) {
            int p = first + k / 2;
            boolean deep = breakpoints.contains(mesh.edges()[p + k % 2]);
            for (double share = deep ? 1e-3 : 1e-12; share > 5e-13; share /= 30) {
                if (share == 1e-12 || share * mesh.width(p) > 16 * Math.ulp(mesh.edges()[p + k % 2])) {
                    points.add(mesh.inside(p, k % 2, share));
                    shares.add(deep ? Math.min(UNSEEN, 30 * share) : UNSEEN);
                }
            }
        }
        double[][] c = solved.coefficients();
        Discrete check = equations.at(space, points, new Piecewise(mesh, c), run);
        double[][] inputs = check.inputs(c, 1);
        double[][] residuals = check.residuals(inputs);
        double[][] rounding = check.noise(c, inputs);
        double[][] sizes = local(check.slopes(inputs), points.count());
        for (int k = 0; k < residuals.length * points.count(); k++) {
            int e = k / points.count();
            int i = k % points.count();
            int p = Math.max(first, mesh.panelOf(points.axis(0)[i]));
            Panel panel = panels[p - first];
            double[] nearby = Arrays.copyOfRange(noise[e], N * (p - first), N * (p - first + 1));
            double miss = Math.abs(residuals[e][i]) - 20 * (rounding[e][i] + Vectors.largest(nearby));
            // The noise is a fixed multiple of all that the residual sums up, which is the measure in a stiff equation.
            double relative = miss / Math.max(sizes[e][i], rounding[e][i] / (8 * Rounding.UNIT));
            double weight = panel.iterates
                    ? weight(p) * shares.get(i)
                    : layout.hasDerivatives() ? share(p) * shares.get(i) : 0.3;
            double floor = mesh.tailRounding(c[0], p, jitter(0, p));
            if (Double.isFinite(relative) && relative * unit() > 10 * floor) {
                panel.tail = Math.max(panel.tail, relative * unit() / 10);
                panel.raise(
                        relative * unit() * weight,
                        new Lagrange.Tail(0, relative * unit() > 100 * panel.tail ? 1 : panel.decay));
            }
        }
    }

    /** Whether a panel is too coarse for the response to a smooth source, so that the mesh could miss a nearby eigenvalue. */
    boolean hidesSpectrum(int panel) {
        double goal = Math.max(1e-9, Math.min(1e-3, 0.1 / amplification)) * amplification * unit();
        return IntStream.range(0, layout.fields())
                .anyMatch(f -> tail(response[layout.state(f, 0)], panel, 0).size() * share(panel) > goal);
    }

    /** The error from rounding: the response to noise of one sign, or of random signs. */
    double rounding() {
        double[][] biased = respond(solved.system().noise(solved.coefficients(), noise), this::profile);
        return Math.max(visible(biased), 2 * visible(jitter)) + 8 * Rounding.UNIT * scale;
    }

    /** The size of a change on the open panels. The rounding of a source on a tiny panel is not the method's error. */
    double visible(double[][] change) {
        double largest = 0;
        for (int k = 0; k < layout.fields() * panels.length; k++) {
            int p = first + k % panels.length;
            double weight = panels[p - first].iterates ? Math.max(weight(p), Math.min(1, 1000 * share(p))) : 1;
            largest = Math.max(
                    largest, weight * Vectors.largest(change[layout.state(k / panels.length, 0)], N * p, N * p + N));
        }
        return largest;
    }

    /** The sizes by which the rows of a single open panel are uncertain: their noise, and its error. */
    double[] uncertainty() {
        double[] sizes = solved.system().noise(solved.coefficients(), noise);
        Vectors.add(panels[0].passedOn / unit(), solved.system().apply(local), sizes);
        return sizes;
    }

    /**
     * Whether a single open panel damps a disturbance that should grow, so that one below the tolerance would stay
     * small. Its response to a rising source then has the wrong sign. Only one real field of the second kind is judged.
     */
    boolean hidesGrowth() {
        if (layout.fields() > 1 || !model.canIterate()) {
            return false;
        }
        double[] x = discrete.targets().points().axis(0);
        double[] rising = new double[N];
        Arrays.setAll(rising, k -> slopes[0][0][k] * Math.pow((x[k] - x[0]) / (x[N - 1] - x[0]), 4));
        double[] change = solved.inverse().solve(solved.system().apply(new double[][] {rising}));
        return change[N / 2] < 0 && change[N - 1] < 0;
    }
}
