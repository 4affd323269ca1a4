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
import org.gridless.phase.internal.panel.Settings;
import org.gridless.phase.internal.panel.SingularEnd;
import org.gridless.phase.internal.panel.Trajectory;
import org.jspecify.annotations.Nullable;

/** Shoots from both ends for a given λ, and counts the turns of the Prüfer angle. Belongs to one thread. */
final class Shooter {
    private static final PanelBuilder PANELER = PanelBuilder.adiabatic(12);

    /** Past the last turning point, the unwanted solution falls behind by twice this many e-folds. */
    private static final double SEPARATION = 20;

    private static final double NEGLIGIBLE = 37;

    /** An eigenfunction that does not decay is followed for this many e-folds of separation. */
    private static final double FOLLOWED = 150;

    private final CoefficientProfile terrain;
    private final Settings settings;
    private final Run run;
    final SturmLiouvilleSystem pencil;
    private double[] edges = {};
    private double edgesLambda = Double.NaN;
    private boolean outOfReach;

    /**
     * Where a shot starts.
     *
     * @param trusted the solution is right up to here; the end of the interval, unless an eigenfunction does not decay
     */
    record Start(double at, Mat state, @Nullable SingularEnd singular, double trusted) {}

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

    Shooter(CoefficientProfile terrain, Settings settings, Run run) {
        this.terrain = terrain;
        this.settings = settings;
        this.run = run;
        pencil = new SturmLiouvilleSystem(terrain.program);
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
        int meeting = terrain.meeting(lambda);
        Interval domain = terrain.problem.domain();
        pencil.set(lambda, 1);
        Start right = Double.isFinite(domain.to()) ? null : cut(lambda, meeting, 1, values);
        Start left = Double.isFinite(domain.from()) ? null : cut(lambda, meeting, -1, values);
        if ((right == null && !Double.isFinite(domain.to())) || (left == null && !Double.isFinite(domain.from()))) {
            return null;
        }
        double length = (right == null ? domain.to() : right.at()) - (left == null ? domain.from() : left.at());
        left = left != null ? left : start(terrain.left, length, lambda, values);
        right = right != null ? right : start(terrain.right, -length, lambda, values);
        double p = terrain.p(meeting);
        pencil.set(lambda, p / length);
        Layout layout =
                terrain.features.layout(left.at(), right.at(), left.singular() != null, right.singular() != null);
        for (SingularEnd end : Stream.of(left.singular(), right.singular())
                .filter(Objects::nonNull)
                .toList()) {
            layout = layout.with(end.edges());
        }
        boolean known = Math.abs(lambda - edgesLambda) <= reach;
        List<Panel> panels = build(known ? layout.with(edges) : layout, known ? settings.withoutScan() : settings);
        if (!known) {
            edges = Panel.edges(panels);
            edgesLambda = lambda;
        }
        double x = terrain.x[meeting];
        int middle = Panel.find(panels, x);
        middle += x - panels.get(middle).from > panels.get(middle).to - x ? 1 : 0;
        double at = middle < panels.size()
                ? Grid.inward(panels.get(middle).from, right.at())
                : Grid.inward(right.at(), left.at());
        pencil.run(new double[] {at}, 0, 1);
        double sigma = Math.sqrt(Math.abs(lambda * pencil.w(0) - pencil.q(0)) * pencil.p(0)) + pencil.p(0) / length;
        return new Shot(
                panels, left, right, middle, sigma > 0 && sigma < Double.POSITIVE_INFINITY ? sigma : p / length);
    }

    /** Whether the last λ that had no shot does not oscillate far out, but turns or decays beyond the terrain's reach. */
    boolean wasOutOfReach() {
        return outOfReach;
    }

    private List<Panel> build(Layout layout, Settings chosen) {
        try {
            return PANELER.build(pencil, layout, chosen, run);
        } catch (NotSolvedException e) {
            if (terrain.problem.domain().isFinite() || !e.reason().startsWith("max-panels")) {
                throw e;
            }
            throw new NotSolvedException(
                    e.reason(),
                    "If the coefficients keep oscillating toward infinity, they give a continuous spectrum; make the interval finite");
        }
    }

    private Start start(EndCondition end, double length, double lambda, boolean values) {
        if (!end.isSingular()) {
            return new Start(end.at(), end.state(), null, end.at());
        }
        double nearest = Math.min(Math.abs(length), terrain.nearestOscillation(end.at(), lambda));
        SingularEnd singular = end.cut(pencil, lambda, length, nearest, values);
        Mat kept = singular.kept();
        Mat state = end.type() == EndCondition.Type.INTEGRABLE
                ? kept
                : EndCondition.state(1, kept.get(1, 0).over(kept.get(0, 0)).re());
        return new Start(singular.cut(), state, singular, end.at());
    }

    /** Walks toward an infinite end until the solutions have separated; null if they never do. */
    private @Nullable Start cut(double lambda, int meeting, int direction, boolean values) {
        double[] x = terrain.x;
        int end = direction > 0 ? x.length - 1 : 0;
        int last = end;
        while (last != meeting && !terrain.oscillates(last, lambda)) {
            last -= direction;
        }
        if (Math.abs(x[last] - x[x.length / 2]) > terrain.reach || last == end) {
            outOfReach = last != end;
            return null;
        }
        double turning = x[last];
        double width = x[last + direction] - x[last];
        for (double step = width / 2; Math.abs(step) > 1e-5 * Math.abs(width); step /= 2) {
            turning += rates(turning + step, width, lambda)[0] > 0 ? 0 : step;
        }
        double separation = 0;
        double decay = 0;
        double trusted = turning;
        double[] before = {0, 0};
        double step = 1e-5 * width;
        for (double at = turning + step; direction * (x[end] - at) > 0; at += step) {
            double[] rates = rates(at, at - turning, lambda);
            separation = rates[0] > 0 ? separation + Math.abs(step) * Math.min(before[0], rates[0]) : 0;
            decay = rates[0] > 0
                    ? decay
                            + Math.abs(step)
                                    * Math.min(before[0] + direction * before[1], rates[0] + direction * rates[1])
                    : 0;
            trusted = separation < FOLLOWED - SEPARATION ? at : trusted;
            if (separation >= SEPARATION && (!values || decay >= NEGLIGIBLE || separation >= FOLLOWED)) {
                // On a coarse lattice, so that nearby shots share the cut.
                double lattice = direction * Math.scalb(1.0, Math.getExponent(at - turning) - 4);
                return new Start(
                        Math.ceil(at / lattice) * lattice,
                        EndCondition.state(0, -direction),
                        null,
                        decay >= NEGLIGIBLE ? direction * Double.POSITIVE_INFINITY : trusted);
            }
            before = rates;
            step = direction * Math.min((separation < 0.1 ? 1 : 0.3) * Math.abs(at - turning), 4 / rates[0]);
            step = direction * Math.max(Math.abs(step), 0.02 * Math.abs(at - turning) + 4 * Math.ulp(at));
        }
        outOfReach = terrain.hasLongTail(direction);
        return null;
    }

    /** Half the rate at which two solutions separate, 0 where they oscillate; and p'/2p. */
    private double[] rates(double x, double length, double lambda) {
        double dx = 1e-4 * Math.abs(length) + 1e-10 * Math.abs(x);
        pencil.run(new double[] {x, x + dx}, 0, 2);
        double drift = pencil.p(1) == pencil.p(0) ? 0 : Math.log(pencil.p(1) / pencil.p(0)) / (2 * dx);
        double squared = (pencil.q(0) - lambda * pencil.w(0)) / pencil.p(0) + drift * drift;
        return new double[] {squared > 0 ? Math.sqrt(squared) : 0, drift};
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
        List<Panel> shaken = Panel.shaken(shot.panels());
        double noise = 8 * Grid.EPSILON;
        for (int side = 0; side < 2; side++) {
            int from = side == 0 ? 0 : shot.middle();
            int to = side == 0 ? shot.middle() : shaken.size();
            if (from < to) {
                Start start = side == 0 ? shot.left() : shot.right();
                double at = side == 0 ? shaken.get(to - 1).to : shaken.get(from).from;
                Mat both = new Mat(2, 2);
                for (int column = 0; column < 2; column++) {
                    SingularEnd moved = column == 0 ? null : start.singular();
                    Mat state = Trajectory.march(
                                    (column == 0 ? shot.panels() : shaken).subList(from, to),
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
