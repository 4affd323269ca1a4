package org.gridless.phase.internal.sturm;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.api.domain.Interval;
import org.gridless.phase.internal.panel.Grid;
import org.gridless.phase.internal.panel.Layout;
import org.gridless.phase.internal.panel.Mat;
import org.gridless.phase.internal.panel.Panel;
import org.gridless.phase.internal.panel.PanelBuilder;
import org.gridless.phase.internal.panel.Refiner;
import org.gridless.phase.internal.panel.Settings;
import org.gridless.phase.internal.panel.SingularEnd;
import org.gridless.phase.internal.panel.Trajectory;
import org.jspecify.annotations.Nullable;

/** Shoots from both ends for a given λ, and counts the turns of the Prüfer angle. Belongs to one thread. */
final class Shooter {
    private static final PanelBuilder BUILDER = PanelBuilder.adiabatic(PanelBuilder.USUAL_GAP);

    /** The bounds on formulas report no feature of size 1 at the origin of an infinite interval. Past this length, one could hide. */
    private static final double LONG = 64;

    private final CoefficientProfile profile;
    private final Settings settings;
    private final Run run;
    final SturmLiouvilleSystem system;
    private double[] edges = {};
    private double edgesLambda = Double.NaN;
    private final InfiniteEnd leftEnd;
    private final InfiniteEnd rightEnd;
    private boolean outOfReach;

    /**
     * Where a shot starts.
     *
     * @param trusted how far the solution may be evaluated: to the end of the interval, unless it grows exponentially there
     * @param tail how the solution goes on toward an infinite end, unless it is negligible there
     */
    record Start(
            double at,
            Mat state,
            @Nullable SingularEnd singular,
            double trusted,
            InfiniteEnd.@Nullable PowerTail tail) {}

    /**
     * The panels for one λ.
     *
     * @param middle the number of panels left of the meeting point
     * @param sigma the weight of u against F in the angle there
     */
    record Shot(List<Panel> panels, Start left, Start right, int middle, double sigma) {}

    /**
     * How the solutions from the two ends meet.
     *
     * @param mismatch θ_left + θ_right - (index + 1) π, which increases with λ and is 0 at the eigenvalue of the index
     * @param wronskian the logarithm of the modulus of their Wronskian
     */
    record Match(double mismatch, double wronskian) {}

    Shooter(CoefficientProfile profile, Settings settings, Run run) {
        this.profile = profile;
        this.settings = settings;
        this.run = run;
        system = new SturmLiouvilleSystem(profile.program);
        leftEnd = new InfiniteEnd(profile, system, -1);
        rightEnd = new InfiniteEnd(profile, system, 1);
    }

    /**
     * Builds the panels; null if λ lies in the continuous spectrum.
     *
     * @param reach the edges of an earlier shot are kept if its λ is within this
     * @param values whether the solution's values are wanted
     */
    @Nullable
    Shot shoot(double lambda, double reach, boolean values) {
        run.checkpoint("eigenvalues", Double.NaN);
        int meeting = profile.meeting(lambda);
        Interval domain = profile.problem.domain();
        system.set(lambda, 1);
        Start right = Double.isFinite(domain.to()) ? null : rightEnd.start(lambda, meeting, values);
        Start left = Double.isFinite(domain.from()) ? null : leftEnd.start(lambda, meeting, values);
        if ((right == null && !Double.isFinite(domain.to())) || (left == null && !Double.isFinite(domain.from()))) {
            outOfReach = (left == null && !Double.isFinite(domain.from()) ? leftEnd : rightEnd).wasOutOfReach();
            return null;
        }
        double length = (right == null ? domain.to() : right.at()) - (left == null ? domain.from() : left.at());
        left = left != null ? left : start(profile.left, length, lambda, values);
        right = right != null ? right : start(profile.right, -length, lambda, values);
        double p = profile.p(meeting);
        boolean onTail = left.tail() != null || right.tail() != null;
        length = onTail ? profile.weightScale() : length;
        system.set(lambda, p / length);
        Layout layout =
                profile.features.layout(left.at(), right.at(), left.singular() != null, right.singular() != null);
        for (SingularEnd end : Stream.of(left.singular(), right.singular())
                .filter(Objects::nonNull)
                .toList()) {
            layout = layout.with(end.edges());
        }
        if (!domain.isFinite() && (onTail || length > LONG)) {
            layout = layout.with(profile.gradedEdges(Math.min(1, length / 16)));
        }
        boolean known = Math.abs(lambda - edgesLambda) <= reach;
        List<Panel> panels = build(known ? layout.with(edges) : layout, known ? settings.withoutScan() : settings);
        if (!known) {
            edges = Panel.edges(panels);
            edgesLambda = lambda;
        }
        double x = profile.x[meeting];
        int middle = Panel.find(panels, x);
        middle += x - panels.get(middle).from > panels.get(middle).to - x ? 1 : 0;
        double at = middle < panels.size()
                ? Grid.inward(panels.get(middle).from, right.at())
                : Grid.inward(right.at(), left.at());
        system.run(new double[] {at}, 0, 1);
        double sigma = Math.sqrt(Math.abs(lambda * system.w(0) - system.q(0)) * system.p(0)) + system.p(0) / length;
        return new Shot(
                panels, left, right, middle, sigma > 0 && sigma < Double.POSITIVE_INFINITY ? sigma : p / length);
    }

    /** Whether the last λ that had no shot does not oscillate far out, but turns or decays beyond the profile's reach. */
    boolean wasOutOfReach() {
        return outOfReach;
    }

    private List<Panel> build(Layout layout, Settings chosen) {
        try {
            return BUILDER.build(system, layout, chosen, run);
        } catch (NotSolvedException e) {
            if (profile.problem.domain().isFinite() || !(e.getCause() instanceof Refiner.PanelLimit)) {
                throw e;
            }
            throw new NotSolvedException(
                    e.reason(),
                    "If the coefficients keep oscillating toward infinity, they give a continuous spectrum; make the interval finite");
        }
    }

    private Start start(EndCondition end, double length, double lambda, boolean values) {
        if (!end.isSingular()) {
            return new Start(end.at(), end.state(), null, end.at(), null);
        }
        double nearest = Math.min(Math.abs(length), profile.nearestOscillation(end.at(), lambda));
        SingularEnd singular = end.cut(system, lambda, length, nearest, values);
        Mat kept = singular.kept();
        Mat state = end.type() == EndCondition.Type.INTEGRABLE
                ? kept
                : EndCondition.state(1, kept.get(1, 0).over(kept.get(0, 0)).re());
        return new Start(singular.cut(), state, singular, end.at(), null);
    }

    static Match match(@Nullable Shot shot, int index) {
        if (shot == null) {
            return new Match(Double.POSITIVE_INFINITY, Double.NaN);
        }
        ZeroCounter left = new ZeroCounter(shot.left().state(), 1);
        ZeroCounter right = new ZeroCounter(shot.right().state(), -1);
        for (int p = 0; p < shot.middle(); p++) {
            left.cross(shot.panels().get(p));
        }
        for (int p = shot.panels().size() - 1; p >= shot.middle(); p--) {
            right.cross(shot.panels().get(p));
        }
        double sigma = shot.sigma();
        double mismatch = Math.PI * (left.zeros() + right.zeros() - index - 1) + left.angle(sigma) + right.angle(sigma);
        return new Match(
                mismatch, left.size(sigma) + right.size(sigma) + Math.log(Math.abs(Math.sin(mismatch)) / sigma));
    }

    /** How far the errors of the panels and of the cuts can move the mismatch. */
    static double noise(Shot shot) {
        List<Panel> perturbed = Panel.perturbed(shot.panels());
        double noise = 8 * Grid.EPSILON;
        for (int side = 0; side < 2; side++) {
            int from = side == 0 ? 0 : shot.middle();
            int to = side == 0 ? shot.middle() : perturbed.size();
            if (from < to) {
                Start start = side == 0 ? shot.left() : shot.right();
                double at = side == 0 ? perturbed.get(to - 1).to : perturbed.get(from).from;
                Mat both = new Mat(2, 2);
                for (int column = 0; column < 2; column++) {
                    SingularEnd moved = column == 0 ? null : start.singular();
                    Mat state = Trajectory.march(
                                    (column == 0 ? shot.panels() : perturbed).subList(from, to),
                                    moved == null ? start.at() : moved.furtherOut(),
                                    moved == null ? start.state() : moved.keptFurtherOut())
                            .scaled(side == 0 ? to - 1 : 0, at, new Panel.Point(2))
                            .state();
                    both.put(
                            0,
                            column,
                            state.scaleRows(new double[] {shot.sigma(), 1}, false)
                                    .orthonormal());
                }
                noise += both.determinant().abs();
            }
        }
        return noise;
    }
}
