package org.gridless.integral.internal.line;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.Run;
import org.gridless.api.domain.Interval;
import org.gridless.api.field.Points;
import org.gridless.integral.internal.engine.Discrete;
import org.gridless.integral.internal.engine.Manufactured;
import org.gridless.integral.internal.engine.Operator;
import org.gridless.integral.internal.engine.ResidualSystem;
import org.gridless.integral.internal.engine.Sites;
import org.gridless.integral.internal.engine.Weights;
import org.gridless.integral.internal.model.Batch;
import org.gridless.integral.internal.model.KernelIntegral;
import org.gridless.integral.internal.model.Model;
import org.gridless.integral.internal.model.RealTerm;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.parallel.Parallel;
import org.gridless.numerics.quadrature.Lagrange;
import org.jspecify.annotations.Nullable;

/** The discrete equations of a model on any mesh of its interval. Immutable. */
public final class LineEquations {
    private static final int N = Mesh.N;

    /** The Radau points of [0, 1] that include 1. With Gauss points an equation of the first kind is unstable. */
    private static final double[] RADAU = radau();

    private final Model model;
    private final Interval interval;
    private final double length;
    private final List<RowPlan> plans;
    private final Manufactured manufactured;
    private final boolean looksAhead;
    private final boolean looksBack;

    LineEquations(Model model) {
        this.model = model;
        interval = (Interval) model.problem().domain();
        length = Features.length(model);
        Map<KernelIntegral, RowPlan> shared = new HashMap<>();
        plans = model.terms().stream()
                .map(term -> term.urysohn()
                        ? new RowPlan(
                                model,
                                term.integral(),
                                term.integral().kernel().times(term.integrand().formula()))
                        : shared.computeIfAbsent(
                                term.integral(), integral -> new RowPlan(model, integral, integral.kernel())))
                .toList();
        manufactured = manufactured(model);
        looksAhead = looks(1);
        looksBack = looks(-1);
    }

    /** The manufactured source of a model on an interval, by the adaptive rules. */
    public static Manufactured manufactured(Model model) {
        return new Manufactured(model, integral -> {
            RowPlan plan = new RowPlan(model, integral, integral.kernel());
            Mesh mesh = Mesh.of(Refinement.reach(plan.from, plan.to, plan.length, 2 * Refinement.OCTAVES));
            return (points, run) -> {
                double[] sums = new double[points.count()];
                Parallel.rows(run, "manufacturing", sums.length, 500, () -> new RowRule(plan, true), (rule, i) -> {
                    double x = points.axis(0)[i];
                    Weights row = plan.endsAtOrigin(x) ? atOrigin(rule, plan, mesh) : rule.at(x, mesh);
                    sums[i] = Arrays.stream(row.shared()).sum()
                            + Arrays.stream(row.ownWeights()).sum();
                });
                return sums;
            };
        });
    }

    private static double[] radau() {
        double[] points = new double[N];
        points[N - 1] = 1;
        for (int j = 0; j < N - 1; j++) {
            // One zero of P16 - P15 lies between each two Gauss points.
            double[] ends = {Mesh.GAUSS.node(j), Mesh.GAUSS.node(j + 1)};
            for (int step = 0; step < 60; step++) {
                points[j] = (ends[0] + ends[1]) / 2;
                double[] p = Lagrange.legendre(2 * points[j] - 1, N + 1);
                ends[p[N] > p[N - 1] == (j % 2 == 0) ? 0 : 1] = points[j];
            }
        }
        return points;
    }

    /** Whether some limit lies beyond its point in a direction; a limit other than x is judged by many samples. */
    private boolean looks(int direction) {
        if (!interval.isFinite()) {
            return true;
        }
        Expr x = model.graph().variable(0);
        List<Expr> limits = model.terms().stream()
                .flatMap(term -> Stream.of(
                        term.integral().from().get(0), term.integral().to().get(0)))
                .filter(limit -> !limit.equals(x))
                .toList();
        int count = limits.stream().allMatch(Expr::isConstant) ? 2 : 4097;
        double[] samples = new double[count];
        Arrays.setAll(samples, k -> k == count - 1 ? interval.to() : interval.from() + k * length() / (count - 1));
        return Arrays.stream(new Batch(model.graph(), limits).at(Points.of(samples)))
                .anyMatch(limit -> IntStream.range(0, count)
                        .anyMatch(k -> direction * (limit[k] - samples[k]) > 4 * Math.ulp(samples[k])));
    }

    Model model() {
        return model;
    }

    Interval interval() {
        return interval;
    }

    /** The length against which a panel counts as small. */
    double length() {
        return length;
    }

    Manufactured manufactured() {
        return manufactured;
    }

    /** Whether each panel can be solved before the next. */
    boolean isCausal() {
        return !looksAhead && model.conditions().stream().allMatch(condition -> condition.at() == interval.from());
    }

    /** Whether all terms look one way, so that 0 is the whole spectrum. */
    boolean isVolterra() {
        return !looksAhead || !looksBack;
    }

    /** The width of the narrowest feature that the bounds on the kernels show. */
    double finestFeature() {
        return plans.stream().mapToDouble(plan -> plan.finest).min().orElse(Double.POSITIVE_INFINITY);
    }

    boolean hasUrysohnTerm() {
        return model.terms().stream().anyMatch(RealTerm::urysohn);
    }

    /**
     * Collocation on the open panels.
     *
     * @param solution the best so far, which the rules of Urysohn terms resolve
     * @param earlier equations on another mesh, whose weights are kept for the pairs of panels that it has too
     */
    ResidualSystem collocate(PanelSpace space, @Nullable Piecewise solution, @Nullable Discrete earlier, Run run) {
        Mesh mesh = space.mesh();
        Sites targets = Sites.nodal(mesh.nodes(space.first()), N * space.first());
        if (model.isFirstKind()) {
            double[] x = new double[targets.count()];
            for (int k = 0; k < x.length; k++) {
                int p = space.first() + k / N;
                double share = looksBack ? RADAU[k % N] : 1 - RADAU[N - 1 - k % N];
                x[k] = Math.max(
                        Math.nextUp(mesh.left(p)),
                        Math.min(Math.nextDown(mesh.right(p)), mesh.left(p) + mesh.width(p) * share));
            }
            targets = space.at(Points.of(x));
        }
        Discrete discrete = at(space, targets, solution, earlier, run);
        return ResidualSystem.of(discrete, null, space.first() == 0 ? model.conditions() : List.of());
    }

    /** The balances at some points. */
    Discrete at(PanelSpace space, Points points, Piecewise solution, Run run) {
        return at(space, space.at(points), solution, null, run);
    }

    /** The row at an end 0, or its limit if that differs, as for the kernel 1/sqrt(x^2 - xi^2) on an empty range. */
    private static Weights atOrigin(RowRule rule, RowPlan plan, Mesh mesh) {
        double inward = Math.copySign(Math.min(1, plan.to - plan.from), plan.from + plan.to);
        Weights limit = rule.at(1e-100 * inward, mesh);
        return mass(limit) > 0.9 * mass(rule.at(1e-50 * inward, mesh))
                ? limit
                : Weights.of(new double[N * mesh.panels()], 0);
    }

    private static double mass(Weights row) {
        return Vectors.sumAbs(row.shared(), 0, row.shared().length)
                + Vectors.sumAbs(row.ownWeights(), 0, row.ownWeights().length);
    }

    private Discrete at(
            PanelSpace space, Sites targets, @Nullable Piecewise solution, @Nullable Discrete earlier, Run run) {
        Mesh mesh = space.mesh();
        Sites nodes = Sites.nodal(mesh.nodes(0), 0);
        Points rowsAt = targets.points();
        double[] x = rowsAt.axis(0);
        int[] numbers = new int[mesh.panels()];
        Arrays.fill(numbers, -1);
        if (earlier != null) {
            double[] old = ((PanelSpace) earlier.space()).mesh().edges();
            for (int p = 0; p < numbers.length; p++) {
                int q = Arrays.binarySearch(old, mesh.left(p));
                numbers[p] = q >= 0 && q + 1 < old.length && old[q + 1] == mesh.right(p) ? q : -1;
            }
        }
        Map<RowPlan, Weights[]> done = new HashMap<>();
        List<Operator> operators = new ArrayList<>();
        for (RealTerm term : model.terms()) {
            Operator old = earlier == null || term.urysohn()
                    ? null
                    : earlier.operators().get(operators.size());
            Weights[] rows = done.computeIfAbsent(plans.get(operators.size()), plan -> {
                Weights[] all = new Weights[targets.count()];
                Parallel.rows(
                        run,
                        "integrating",
                        all.length,
                        4L * space.size(),
                        () -> new RowRule(plan, term.urysohn(), solution),
                        (rule, i) -> {
                            Weights kept =
                                    old == null || numbers[i / N] < 0 ? null : old.row(N * numbers[i / N] + i % N);
                            all[i] = plan.endsAtOrigin(x[i])
                                    ? atOrigin(rule, plan, mesh)
                                    : rule.at(x[i], mesh, kept, numbers);
                        });
                return all;
            });
            operators.add(new Operator(model.layout(), term, rowsAt, nodes, rows, space));
        }
        return new Discrete(model, space, targets, operators, manufactured.at(rowsAt, run));
    }
}
