package org.gridless.integral.internal.curve;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.Complex;
import org.gridless.api.InputException;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.api.discretization.Nodes;
import org.gridless.api.domain.Interval;
import org.gridless.api.field.Points;
import org.gridless.api.integral.IntegralEquation;
import org.gridless.api.integral.IntegralSolution;
import org.gridless.integral.internal.engine.Accuracy;
import org.gridless.integral.internal.engine.SolutionField;
import org.gridless.integral.internal.model.Batch;
import org.gridless.integral.internal.model.KernelIntegral;
import org.gridless.integral.internal.model.Layout;
import org.gridless.integral.internal.model.Model;
import org.gridless.integral.internal.model.RealTerm;
import org.gridless.numerics.engine.AdaptiveLoop;
import org.gridless.numerics.geometry.PointFunction;
import org.gridless.numerics.parallel.Detached;
import org.gridless.numerics.parallel.OutOfTime;
import org.jspecify.annotations.Nullable;

/** Solves along a curve, and halves the panels that cause the error. Belongs to one thread. */
public final class CurveMethod {
    private static final double DEFAULT_TOLERANCE = 1e-13;
    private static final int MAX_UNKNOWNS = 3200;

    /** The unknowns of a second attempt, which must not delay a refusal for long. */
    private static final int SECOND_ATTEMPT = 480;

    private static final int MAX_ROUNDS = 60;

    /** Refinement ends after this many rounds that do not halve the error. */
    private static final int MAX_IDLE_ROUNDS = 2;

    /** Above the first relative error, a small problem is never idle; below the second, an idle round counts twice. */
    private static final double UNRESOLVED = 1e-6;

    private static final double NEARLY_ROUNDING = 1e-10;

    /** An error this many times its part from rounding is rounding too. */
    private static final double AT_ROUNDING = 3;

    /** A round halves the panels whose indicator is within this factor of the worst. */
    private static final double ROUND = 1e-3;

    /** A solution that responds to errors of the equations by this factor is not unique. */
    private static final double SINGULAR = 1e11;

    private final Model model;
    private final Run run;
    private final int limit;
    private final double length;
    private final List<CurveKernel> kernels = new ArrayList<>();

    private record Round(CurveSpace space, CurveSystem.Solved solved, CurveErrors errors) {
        double relative() {
            return errors.flatError == 0 ? 0 : errors.flatError / errors.flatScale;
        }
    }

    private CurveMethod(Model model, int limit, Run run) {
        this.limit = limit;
        this.model = model;
        this.run = run;
        length = Segments.size(model);
    }

    /** Whether a model needs this method: on a boundary, with a pole, or of the first kind with a singular kernel. */
    public static boolean takes(Model model, Run run) {
        IntegralEquation problem = model.problem();
        if (problem.needsSingularRules()) {
            return true;
        }
        if (!model.isIllPosed()
                || !(problem.domain() instanceof Interval range)
                || !range.isFinite()
                || problem.time().isPresent()) {
            return false;
        }
        List<Segment> segments = Segments.of(model, new Detached(run));
        return model.terms().stream()
                .anyMatch(term -> !term.integral().limited()
                        && CurveKernel.of(term.integral(), model, segments).order() >= 0);
    }

    /** The solution of a model that it {@link #takes}. */
    public static IntegralSolution solve(Model model, Run run) {
        return solve(model, MAX_UNKNOWNS, run);
    }

    private static IntegralSolution solve(Model model, int limit, Run run) {
        IntegralEquation problem = model.problem();
        String beside = "is not offered on a boundary, beside a pole, or with a singular kernel of the first kind";
        InputException.require(problem.eigenvalues() == 0, "eigenvalues", beside);
        InputException.require(problem.manufacture().isEmpty(), "manufacture", beside);
        for (RealTerm term : model.terms()) {
            InputException.require(
                    !term.urysohn(), term.integral().key() + ".integrand", "one that holds the point x " + beside);
        }
        return new CurveMethod(model, limit, run).refine();
    }

    /** The solution of a Volterra equation of the first kind with a singular kernel; empty for any other, or on failure. */
    public static Optional<IntegralSolution> solveAbel(Model model, Run run) {
        if (!model.isFirstKind()
                || !model.isLinear()
                || !((Interval) model.problem().domain()).isFinite()
                || EndBehavior.start(model) < 0) {
            return Optional.empty();
        }
        try {
            List<Segment> segments = Segments.of(model, run);
            boolean singular = model.terms().stream()
                    .anyMatch(term ->
                            CurveKernel.of(term.integral(), model, segments).order() > 0);
            return singular ? Optional.of(solve(model, SECOND_ATTEMPT, run)) : Optional.empty();
        } catch (NotSolvedException | InputException e) {
            return Optional.empty();
        }
    }

    private IntegralSolution refine() {
        List<Segment> segments = Segments.of(model, run);
        Map<KernelIntegral, CurveKernel> known = new HashMap<>();
        model.terms()
                .forEach(term -> kernels.add(
                        known.computeIfAbsent(term.integral(), integral -> CurveKernel.of(integral, model, segments))));
        if (kernels.stream().allMatch(kernel -> kernel.order() < 0)) {
            model.requireWellPosed();
        }
        EndBehavior ends = EndBehavior.of(model, segments, kernels);
        Accuracy accuracy = Accuracy.of(model.problem(), DEFAULT_TOLERANCE);
        List<CurvePanel> panels = ends.segments().stream()
                .map(segment -> new CurvePanel(segment, 0, 1))
                .toList();
        if (unknowns(panels.size()) > MAX_UNKNOWNS) {
            throw new NotSolvedException(
                    "the corners and the switches of the formulas need " + unknowns(panels.size())
                            + " unknowns, and the limit is " + MAX_UNKNOWNS,
                    "Take a curve with fewer corners.");
        }
        Round last = solveOn(panels, ends, null);
        Round best = last;
        for (int round = 0, idle = 0; round < MAX_ROUNDS && idle < MAX_IDLE_ROUNDS; round++) {
            CurveErrors errors = last.errors();
            boolean atRounding = errors.flatError <= AT_ROUNDING * errors.rounding;
            panels = halved(last, accuracy.tolerance());
            if (last.relative() <= accuracy.tolerance()
                    || atRounding
                    || panels.size() == last.space().panels.size()) {
                break;
            }
            try {
                last = solveOn(panels, ends, last);
            } catch (OutOfTime stop) {
                Round reached = best;
                throw stop.offering(() -> Optional.of(
                        described(reached).errorEstimate(reached.errors().error).build(run.warnings())));
            }
            boolean early = best.relative() > UNRESOLVED && unknowns(panels.size()) < MAX_UNKNOWNS / 3;
            idle = early || last.relative() < best.relative() / 2
                    ? 0
                    : idle + (best.relative() < NEARLY_ROUNDING ? 2 : 1);
            best = last.relative() < best.relative() ? last : best;
        }
        return finish(best, accuracy);
    }

    private int unknowns(int panels) {
        return CurvePanel.N * model.layout().fields() * panels;
    }

    private Round solveOn(List<CurvePanel> panels, EndBehavior ends, @Nullable Round earlier) {
        CurveSpace space = new CurveSpace(model, panels, run);
        CurveSystem system = new CurveSystem(model, space, kernels, ends.conditions(), run);
        CurveSystem.Solved solved = system.solve(earlier == null ? guess(space) : carried(earlier, space));
        CurveErrors errors = new CurveErrors(model, space, system, solved, length);
        if (!(errors.amplification < SINGULAR * Math.pow(length, model.layout().order(0)))) {
            throw new NotSolvedException(
                    "the operator is singular, so the equation has no unique solution",
                    "Add a term or a condition that fixes the free part. Usual causes are a free constant, an interior"
                            + " resonance, and a logarithmic kernel on a curve of capacity 1.");
        }
        Round round = new Round(space, solved, errors);
        AdaptiveLoop.log(run, space.unknowns(), "unknowns", round.relative());
        return round;
    }

    private double[] guess(CurveSpace space) {
        Layout layout = model.layout();
        double[] z = new double[space.unknowns()];
        double[][] inputs = space.inputs.clone();
        System.arraycopy(inputs, layout.xi(0), inputs, 0, layout.axes());
        double[][] values = new Batch(model.graph(), model.guess()).at(inputs, space.size);
        for (int s = 0, constant = layout.fields() * space.size; s < values.length; s++) {
            if (!space.isHighest(s)) {
                z[constant++] = values[s][0];
            }
            for (int j = 0; j < space.size && space.isHighest(s); j++) {
                z[layout.fieldOf(s) * space.size + j] = values[s][j] / Math.max(1, space.weights[j]);
            }
        }
        return z;
    }

    /** The unknowns of an earlier round on its halved panels. */
    private double[] carried(Round earlier, CurveSpace space) {
        double[] old = earlier.solved().unknowns();
        int fields = model.layout().fields();
        double[] z = new double[space.unknowns()];
        System.arraycopy(old, fields * earlier.space().size, z, fields * space.size, z.length - fields * space.size);
        for (int p = 0, q = 0; p < space.panels.size(); p++) {
            CurvePanel panel = space.panels.get(p);
            CurvePanel parent = earlier.space().panels.get(q);
            for (int k = 0; k < fields * CurvePanel.N; k++) {
                double share = (panel.at(CurvePanel.GAUSS.node(k % CurvePanel.N)) - parent.from()) / parent.width();
                z[k / CurvePanel.N * space.size + CurvePanel.N * p + k % CurvePanel.N] = CurvePanel.GAUSS.interpolate(
                        old, k / CurvePanel.N * earlier.space().size + CurvePanel.N * q, share);
            }
            q += panel.to() == parent.to() ? 1 : 0;
        }
        return z;
    }

    /** The panels with the worst ones halved, as far as there is room. */
    private List<CurvePanel> halved(Round round, double tolerance) {
        List<CurvePanel> panels = round.space().panels;
        double[] indicators = round.errors().indicators;
        List<Integer> order = IntStream.range(0, panels.size())
                .filter(p -> round.errors().canDivide(panels.get(p)))
                .boxed()
                .sorted(Comparator.comparingDouble(p -> -indicators[p]))
                .toList();
        double worst = order.isEmpty() ? 0 : indicators[order.get(0)];
        double threshold = Math.max(ROUND * worst, Math.min(worst / 4, tolerance / 8 * round.errors().flatScale));
        Set<Integer> chosen =
                order.stream().filter(p -> indicators[p] > threshold).collect(Collectors.toSet());
        if (unknowns(panels.size() + chosen.size()) > limit) {
            return panels;
        }
        return IntStream.range(0, panels.size())
                .boxed()
                .flatMap(p -> chosen.contains(p) ? panels.get(p).halves().stream() : Stream.of(panels.get(p)))
                .toList();
    }

    private IntegralSolution.Builder described(Round round) {
        Layout layout = model.layout();
        CurveSpace space = round.space();
        CurveErrors errors = round.errors();
        double[][] states = space.expand(round.solved().unknowns());
        errors.singular.stream()
                .map(segment -> place(segment, 0))
                .distinct()
                .sorted()
                .limit(1)
                .forEach(place -> run.warn("the solution has no limit at " + place
                        + "; within 1e-6 of the domain's size from such a point, the error estimate does not hold"));
        int dimension = Math.min(2, layout.axes());
        Points nodes = Points.of(Arrays.copyOfRange(space.inputs, layout.xi(0), layout.xi(dimension)));
        return IntegralSolution.of(new CurveField(space, states, length, Set.copyOf(errors.singular)), space.unknowns())
                .conditionNumber(Math.max(1, errors.amplification / Math.pow(length, layout.order(0))))
                .iterations(round.solved().steps())
                .integrals(integrals(space, states))
                .nodes(Nodes.of(model.problem().domain(), nodes));
    }

    private IntegralSolution finish(Round round, Accuracy accuracy) {
        CurveSpace space = round.space();
        CurveErrors errors = round.errors();
        int worst = IntStream.range(0, space.panels.size())
                .boxed()
                .max(Comparator.comparingDouble(p -> errors.indicators[p]))
                .orElseThrow();
        String cause = errors.flatError <= AT_ROUNDING * errors.rounding
                ? "rounding limits the accuracy"
                : "the solution is not resolved near "
                        + place(
                                space.panels.get(worst).segment(),
                                space.panels.get(worst).at(0.5))
                        + (model.conditions().isEmpty() ? "" : ", or none meets all conditions");
        return accuracy.judge(described(round), errors.error, errors.scale, cause, run);
    }

    private List<Complex> integrals(CurveSpace space, double[][] states) {
        Layout layout = model.layout();
        double[] weights =
                new CurveRow(CurveKernel.bounded(model.graph().constant(1)), layout, space.panels).at(0, 0.5);
        double[] sums = new double[layout.fields()];
        for (int field = 0; field < sums.length; field++) {
            int state = layout.state(field, 0);
            for (int j = 0; j < space.size; j++) {
                CurvePanel panel = space.panels.get(j / CurvePanel.N);
                double plain = panel.width()
                        * CurvePanel.GAUSS.weight(j % CurvePanel.N)
                        * panel.segment().normal(panel.at(CurvePanel.GAUSS.node(j % CurvePanel.N)), new double[2]);
                sums[field] += (space.isHighest(state) ? weights[j] : plain) * states[state][j];
            }
        }
        return SolutionField.join(layout, sums);
    }

    private String place(Segment segment, double s) {
        double[] point = new double[2];
        segment.point(s, point);
        return model.layout().axes() == 1 ? "x = " + (float) point[0] : PointFunction.show(point);
    }
}
