package org.gridless.phase.internal.ode;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.gridless.api.Complex;
import org.gridless.api.InputException;
import org.gridless.api.domain.Interval;
import org.gridless.api.field.Field;
import org.gridless.api.field.Formula;
import org.gridless.api.ode.LinearOde;
import org.gridless.numerics.formula.Evaluator;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.FormulaField;
import org.gridless.numerics.formula.Graph;
import org.gridless.numerics.formula.Op;
import org.gridless.numerics.formula.Program;
import org.gridless.numerics.formula.Rounding;
import org.gridless.phase.internal.panel.EndZone;
import org.gridless.phase.internal.panel.Equations;
import org.gridless.phase.internal.panel.Features;
import org.gridless.phase.internal.panel.Grid;
import org.gridless.phase.internal.panel.Mat;
import org.gridless.phase.internal.panel.Piece;
import org.gridless.phase.internal.panel.Samples;
import org.gridless.phase.internal.panel.Trajectory;
import org.jspecify.annotations.Nullable;

/** The first-order system of a {@link LinearOde}, from its formulas. Belongs to one thread. */
final class FormulaEquations implements Equations {
    /** A symbolic derivative with more operations than this gives way to differentiation on the panel. */
    private static final int MAX_OPERATIONS = 50_000;

    /** After this many candidates for panels, cancellation in the formulas is suspected, and its size is computed. */
    private static final int PANELS_BEFORE_CHECK = 150;

    /** An entry that cancellation has moved by this share of its size on a panel is spoiled. */
    private static final double SPOILED = 1e-11;

    private static final int SURVEY = 4 * BATCH;

    private final LinearOde problem;
    private final Features features;
    private final int capacity;
    private final int n;
    private final List<Expr> entries = new ArrayList<>();
    private final List<Expr> phases = new ArrayList<>();

    /** The entries and their derivatives: in the variable itself, and then in each zone. */
    private final List<List<Compiled>> frames = new ArrayList<>();

    private final List<EndZone> zones = new ArrayList<>();

    /** The sources whose phase offers no derivative, and is differentiated on each panel. */
    private final BitSet opaque = new BitSet();

    private final double[] negligible;
    private final double[] rounding;
    private final boolean real;
    private final boolean careful;
    private boolean differentiable = true;
    private @Nullable Compiled bounds;
    private long evaluations;
    private int panels;

    /** Thrown when cancellation turns out to spoil the entries, so that the panels must be built again in higher precision. */
    static final class LostDigits extends RuntimeException {
        private static final long serialVersionUID = 1L;

        LostDigits() {
            super(null, null, false, false);
        }
    }

    private record Compiled(List<Expr> formulas, Evaluator evaluator, Samples samples) {
        Samples at(double[] t, int count) {
            System.arraycopy(t, 0, evaluator.input(0), 0, count);
            evaluator.run(count);
            return samples;
        }
    }

    /**
     * Parses the formulas.
     *
     * @param change what to do to each formula first
     * @param capacity the most points of a batch
     */
    FormulaEquations(LinearOde problem, UnaryOperator<Formula> change, int capacity) {
        this(problem, change, capacity, false);
    }

    /** The same; {@code careful} evaluates differences that cancel in higher precision, at a cost. */
    FormulaEquations(LinearOde problem, UnaryOperator<Formula> change, int capacity, boolean careful) {
        this.careful = careful;
        this.problem = problem;
        this.capacity = capacity;
        int states = problem.size();
        n = states + problem.sources().size();
        Graph graph = careful ? new Graph(problem.variable()).keepingSmallResults() : new Graph(problem.variable());
        entries.addAll(Collections.nCopies(n * n, graph.constant(0)));
        Expr leading = graph.constant(1);
        if (problem.matrix().isEmpty()) {
            leading = graph.parse(change.apply(problem.coefficients().get(states)), "coefficients." + states);
            if (leading.is(0)) {
                throw new InputException("coefficients", "the last one, of the highest derivative, is zero");
            }
            for (int j = 0; j < states; j++) {
                entries.set(
                        (states - 1) * n + j,
                        graph.parse(change.apply(problem.coefficients().get(j)), "coefficients." + j)
                                .over(leading)
                                .apply(Op.NEGATE));
                if (j > 0) {
                    entries.set((j - 1) * n + j, graph.constant(1));
                }
            }
        }
        for (int e = 0; e < problem.matrix().size() * states; e++) {
            Formula entry = problem.matrix().get(e / states).get(e % states);
            entries.set(
                    e / states * n + e % states,
                    graph.parse(change.apply(entry), "matrix." + e / states + "." + e % states));
        }
        for (int j = states; j < n; j++) {
            LinearOde.Source source = problem.sources().get(j - states);
            int first = states - source.amplitudes().size();
            for (int i = first; i < states; i++) {
                entries.set(
                        i * n + j,
                        graph.parse(source.amplitudes().get(i - first), "source")
                                .over(leading));
            }
            Expr phase = graph.parse(source.phase(), "source");
            phases.add(phase);
            Optional<Expr> rate = phase.derivative(graph.variable(0));
            opaque.set(j, rate.isEmpty());
            entries.set(j * n + j, rate.orElse(phase).times(Complex.I));
        }
        boolean complex = false;
        for (Expr entry : entries) {
            complex |= entry.isComplex();
        }
        real = !complex;
        List<Expr> all = new ArrayList<>(entries);
        all.addAll(phases);
        features = Features.of(
                all,
                problem.breakpoints(),
                problem.domain().from(),
                problem.domain().to());
        frames.add(new ArrayList<>(List.of(compile(entries))));
        negligible = new double[n * n];
        rounding = new double[n * n];
        if (states < n) {
            surveySources();
        }
    }

    /** From now on samples by the distance from a singular end, near that end. */
    void approach(double end, double[] breaks) {
        EndZone.at(end, problem.domain().to() - problem.domain().from(), entries, breaks)
                .ifPresent(zone -> {
                    zones.add(zone);
                    frames.add(new ArrayList<>(List.of(compile(zone.formulas()))));
                });
    }

    private int frame(double from, double to) {
        int frame = zones.size();
        while (frame > 0 && !zones.get(frame - 1).covers(from, to)) {
            frame--;
        }
        return frame;
    }

    private Samples onNodes(Piece piece, int frame, int order) {
        double[] nodes = piece.t;
        if (frame > 0) {
            nodes = piece.grid.vector();
            zones.get(frame - 1).nodes(piece, nodes);
        }
        return frames.get(frame).get(order).at(nodes, piece.grid.k);
    }

    @Override
    public double origin(double from, double to) {
        int frame = frame(from, to);
        return frame == 0 ? 0 : zones.get(frame - 1).end();
    }

    @Override
    public boolean isExactBeside(double end) {
        return end == 0 || frame(end, end) > 0;
    }

    @Override
    public Samples sampleBeside(double end, double distance) {
        evaluations++;
        int frame = frame(end, end + distance);
        return frames.get(frame).get(0).at(new double[] {frame == 0 ? end + distance : distance}, 1);
    }

    private Compiled compile(List<Expr> formulas) {
        Evaluator evaluator = new Program(formulas.get(0).graph(), formulas).evaluator(capacity);
        Samples samples = new Samples(n, new double[n * n][], new double[n * n][]);
        Arrays.setAll(samples.re(), evaluator::re);
        Arrays.setAll(samples.im(), evaluator::im);
        return new Compiled(formulas, evaluator, samples);
    }

    /** The far tail of a pulse, or the core of an integrable singularity, need not be resolved relative to itself. */
    private void surveySources() {
        Interval domain = problem.domain();
        double length = domain.to() - domain.from();
        for (int p = 0; p < SURVEY; p++) {
            Mat a = sample(new double[] {domain.from() + (p + 0.5) / SURVEY * (domain.to() - domain.from())}, 1)
                    .at(0);
            for (int e = 0; e < n * n; e++) {
                negligible[e] = Double.isFinite(a.size(e))
                        ? Math.max(negligible[e], 1e-30 * length * a.size(e))
                        : negligible[e];
            }
        }
    }

    Features features() {
        return features;
    }

    Trajectory.Sources sourcePhases() {
        if (phases.isEmpty()) {
            return Trajectory.Sources.NONE;
        }
        List<Field> fields = phases.stream()
                .<Field>map(phase -> new FormulaField(List.of(phase), 0))
                .toList();
        return () -> fields;
    }

    /** Whether real conditions give a real solution. */
    boolean hasRealSolutions() {
        return real && phases.stream().allMatch(phase -> phase.is(0));
    }

    long evaluations() {
        return evaluations;
    }

    @Override
    public int size() {
        return n;
    }

    @Override
    public String variable() {
        return problem.variable();
    }

    @Override
    public boolean isReal() {
        return real;
    }

    @Override
    public Samples sample(double[] t, int count) {
        evaluations += count;
        return frames.get(0).get(0).at(t, count);
    }

    @Override
    public Samples sample(Piece piece) {
        int frame = frame(piece.from(), piece.to());
        evaluations += piece.grid.k;
        Samples samples = onNodes(piece, frame, 0);
        if (frame > 0) {
            Arrays.fill(rounding, 0);
        } else if (++panels > PANELS_BEFORE_CHECK) {
            if (Integer.bitCount(panels - PANELS_BEFORE_CHECK) == 1 && !careful && Rounding.mayCancel(entries)) {
                requireDigits(piece, samples);
            }
            bounds = bounds != null
                    ? bounds
                    : compile(entries.stream().map(Rounding::bound).toList());
            Mat middle = bounds.at(new double[] {piece.t[piece.grid.k / 2]}, 1).at(0);
            Arrays.setAll(rounding, e -> Double.isFinite(middle.re[e]) ? Rounding.UNIT * middle.re[e] : 0);
        }
        if (opaque.isEmpty()) {
            return samples;
        }
        Samples slopes = samples.derivative(piece.grid, piece.h());
        Samples mended = new Samples(n, samples.re().clone(), samples.im().clone());

        for (int j = opaque.nextSetBit(0); j >= 0; j = opaque.nextSetBit(j + 1)) {
            int e = j * n + j;
            mended.re()[e] = slopes.re()[e];
            mended.im()[e] = slopes.im()[e];
            double reach = Math.max(Math.abs(piece.from()), Math.abs(piece.to()));
            double size = piece.grid.size(samples.re()[e], samples.im()[e])
                    + reach * piece.grid.size(slopes.re()[e], slopes.im()[e]);
            rounding[e] = 4 * piece.grid.k * Grid.EPSILON * size / piece.h();
        }
        return mended;
    }

    /** Compares the samples on a panel with ones in higher precision. */
    private void requireDigits(Piece piece, Samples samples) {
        Graph graph = new Graph(problem.variable()).keepingSmallResults();
        List<Expr> same = entries.stream()
                .map(entry -> graph.adopt(entry, List.of(graph.variable(0))))
                .toList();
        Mat exact =
                compile(same).at(new double[] {piece.t[piece.grid.k / 2]}, 1).at(0);
        Mat miss = exact.plus(-1, samples.at(piece.grid.k / 2));
        for (int e = 0; e < n * n; e++) {
            if (miss.size(e)
                    > SPOILED * piece.grid.size(samples.re()[e], samples.im()[e]) + negligible[e] / piece.h()) {
                throw new LostDigits();
            }
        }
    }

    @Override
    public double rounding(int entry) {
        return rounding[entry];
    }

    @Override
    public boolean isPointwise(int entry) {
        return entry / n != entry % n || !opaque.get(entry / n);
    }

    @Override
    public Samples derivative(Piece piece, int order) {
        int frame = frame(piece.from(), piece.to());
        List<Compiled> orders = frames.get(frame);
        while (differentiable && orders.size() <= order) {
            List<Expr> next = orders.get(orders.size() - 1).formulas().stream()
                    .flatMap(entry -> entry.derivative(entry.graph().variable(0)).stream())
                    .toList();
            differentiable = opaque.isEmpty()
                    && next.size() == n * n
                    && next.get(0).graph().below(next).size() < MAX_OPERATIONS;
            if (differentiable) {
                orders.add(compile(next));
            }
        }
        if (order == 0 || order >= orders.size()) {
            return order == 0 ? piece.raw() : derivative(piece, order - 1).derivative(piece.grid, piece.h());
        }
        return onNodes(piece, frame, order);
    }

    @Override
    public double unit(int unknown) {
        int power = -Math.getExponent(problem.domain().to() - problem.domain().from()) * unknown;
        return problem.matrix().isEmpty() && unknown < problem.size()
                ? Math.scalb(1.0, Math.max(-900, Math.min(900, power)))
                : 1;
    }

    @Override
    public int sources() {
        return phases.size();
    }

    @Override
    public double negligible(int entry) {
        return negligible[entry];
    }
}
