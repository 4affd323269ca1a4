package org.gridless.phase.internal.sturm;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.gridless.api.Complex;
import org.gridless.api.InputException;
import org.gridless.api.NotSolvedException;
import org.gridless.api.discretization.Region;
import org.gridless.api.discretization.Rule;
import org.gridless.api.domain.Domain;
import org.gridless.api.domain.Interval;
import org.gridless.api.field.Jets;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Points;
import org.gridless.api.ode.Spectrum;
import org.gridless.numerics.quadrature.GaussLegendre;
import org.gridless.phase.internal.panel.AccuracyCheck;
import org.gridless.phase.internal.panel.Collocator;
import org.gridless.phase.internal.panel.Grid;
import org.gridless.phase.internal.panel.Mat;
import org.gridless.phase.internal.panel.Panel;
import org.gridless.phase.internal.panel.SingularEnd;
import org.gridless.phase.internal.panel.Trajectory;

/**
 * An eigenfunction: the solution from the left end up to the edge where both shots are largest, and the one from the right
 * beyond it. Each is used only in the direction in which it is stable. Immutable.
 */
final class Mode implements Spectrum.Eigenfunction {
    private static final int GAUSS_POINTS = 64;

    /** Gauss points integrate exp(ψ) up to this h times its rate. */
    private static final double GAUSS_REACH = 36;

    private final Shooter.Shot shot;
    private final SturmLiouvilleSystem.Programs program;
    private final Trajectory[] sides;
    private final int firstOfRight;

    /** For each side, the sign and the logarithm of its factor. */
    private final double[] signs = {1, 1};

    private final double[] logs = new double[2];
    private final double relativeError;

    Mode(Shooter shooter, SturmLiouvilleSystem.Programs program, RootSearch.Root root) {
        this.program = program;
        relativeError = relativeError(shooter, root);
        shot = Objects.requireNonNull(shooter.shoot(root.value(), 0, true));
        List<Panel> panels = shot.panels();
        sides = new Trajectory[] {
            Trajectory.march(panels, shot.left().at(), shot.left().state()),
            Trajectory.march(panels, shot.right().at(), shot.right().state())
        };
        Panel.Point point = new Panel.Point(2);
        double top = Double.NEGATIVE_INFINITY;
        int best = 0;
        for (int edge = 0; edge <= panels.size(); edge++) {
            int p = Math.min(edge, panels.size() - 1);
            Panel panel = panels.get(p);
            double[] units = {Math.sqrt(panel.scale[1]), 1 / Math.sqrt(panel.scale[1])};
            Trajectory.Scaled left = sides[0].scaled(p, edge == p ? panel.from : panel.to, point);
            Trajectory.Scaled right = sides[1].scaled(p, edge == p ? panel.from : panel.to, point);
            double[] l = left.state().scaleRows(units, false).re;
            double[] r = right.state().scaleRows(units, false).re;
            double product = l[0] * r[0] + l[1] * r[1];
            double size = left.log() + right.log() + Math.log(Math.abs(product));
            if (size > top) {
                top = size;
                best = edge;
                signs[1] = Math.signum(product);
                logs[0] = -left.log() - Math.log(Math.hypot(l[0], l[1]));
                logs[1] = -right.log() - Math.log(Math.hypot(r[0], r[1]));
            }
        }
        firstOfRight = best;
        Rule gauss = new Rule(1);
        new GaussLegendre().ofDegree(2 * GAUSS_POINTS - 1).rule(Region.box(Domain.interval(-1, 1)), gauss);
        double squaredNorm = 0;
        for (int p = 0; p < panels.size(); p++) {
            squaredNorm += squaredNorm(p, shooter.system, gauss);
        }
        squaredNorm += beyondCut(shot.left(), shooter.system) + beyondCut(shot.right(), shooter.system);
        logs[0] -= Math.log(squaredNorm) / 2;
        logs[1] -= Math.log(squaredNorm) / 2;
    }

    /** The error of the eigenvalue over its distance to the next, to a power of ten. */
    private static double relativeError(Shooter shooter, RootSearch.Root root) {
        for (double ratio = 1e-12; ratio < 2 * AccuracyCheck.USUAL_LIMIT; ratio *= 10) {
            double distance = root.error() / ratio;
            if (Shooter.match(shooter.shoot(root.value() + distance, root.spacing(), false), root.index())
                                    .mismatch()
                            < Math.PI
                    && (root.index() == 0
                            || Shooter.match(
                                                    shooter.shoot(root.value() - distance, root.spacing(), false),
                                                    root.index())
                                            .mismatch()
                                    > -Math.PI)) {
                return Math.PI * ratio;
            }
        }
        throw new NotSolvedException(
                "the eigenfunction of index " + root.index()
                        + " is not determined: a neighboring eigenvalue agrees with " + root.value()
                        + " almost to rounding",
                "Ask for the eigenvalues alone, or use a symmetry: solve on half the interval with value: 0, and with flux: 0");
    }

    private Mat state(int p, double x, Panel.Point point) {
        int side = p < firstOfRight ? 0 : 1;
        Trajectory.Scaled scaled = sides[side].scaled(p, x, point);
        return scaled.state().times(signs[side] * Math.exp(scaled.log() + logs[side]));
    }

    /** ∫ w u² between a cut and its end, where that is a power of the distance. */
    private double beyondCut(Shooter.Start start, SturmLiouvilleSystem system) {
        SingularEnd end = start.singular();
        if (end == null) {
            InfiniteEnd.PowerTail tail = start.tail();
            return tail == null
                    ? 0
                    : tail.mass()
                            * Math.pow(
                                    state(Panel.find(shot.panels(), start.at()), start.at(), new Panel.Point(2)).re[0],
                                    2);
        }
        double[] places = {end.cut(), end.furtherOut()};
        double[] masses = new double[2];
        for (int k = 0; k < 2; k++) {
            double distance = places[k] - end.end();
            double u = state(Panel.find(shot.panels(), places[k]), places[k], new Panel.Point(2)).re[0];
            masses[k] = Math.abs(distance) * system.beside(end.end(), distance)[2] * u * u;
        }
        double power = Math.log(masses[1] / masses[0]) / Math.log((places[1] - end.end()) / (places[0] - end.end()));
        return power > 0 ? masses[0] / power : 0;
    }

    /** ∫ w u² on a panel: by Gauss points, or, where u is fast, by Levin's method for each product of its two terms. */
    private double squaredNorm(int p, SturmLiouvilleSystem system, Rule gauss) {
        Panel panel = shot.panels().get(p);
        Grid grid = panel.grid;
        double h = (panel.to - panel.from) / 2;
        Panel.Point point = new Panel.Point(2);
        if (2 * h * Math.max(grid.size(panel.rateRe[0], panel.rateIm[0]), grid.size(panel.rateRe[1], panel.rateIm[1]))
                <= GAUSS_REACH) {
            double[] x = new double[GAUSS_POINTS];
            Arrays.setAll(x, j -> h * (1 + gauss.points().axis(0)[j]));
            system.runOn(panel.from, panel.to, x);
            return h
                    * IntStream.range(0, GAUSS_POINTS)
                            .mapToDouble(j -> gauss.weights()[j]
                                    * Math.pow(Math.sqrt(system.w(j)) * state(p, panel.from + x[j], point).re[0], 2))
                            .sum();
        }
        int side = p < firstOfRight ? 0 : 1;
        double[] x = grid.vector();
        grid.nodes(panel.from, panel.to, x);
        system.run(x, 0, grid.k);
        Complex[][] terms = new Complex[2][grid.k];
        for (int node = 0; node < grid.k; node++) {
            panel.evaluate(
                    node == 0 ? panel.from : node == grid.k - 1 ? panel.to : x[node], sides[side].anchor(p), point);
            for (int j = 0; j < 2; j++) {
                terms[j][node] = sides[side]
                        .coefficient(p, j)
                        .times(Complex.cis(point.im[j]))
                        .times(Math.exp(Math.min(600, sides[side].log(p, j) + logs[side] + point.re[j])));
            }
        }
        double sum = 0;
        for (int pair = 0; pair < 3; pair++) {
            int i = pair / 2;
            int j = (pair + 1) / 2;
            double[][] rate = {grid.vector(), grid.vector()};
            double[][] amplitude = {grid.vector(), grid.vector()};
            for (int node = 0; node < grid.k; node++) {
                rate[0][node] = panel.rateRe[i][node] + panel.rateRe[j][node];
                rate[1][node] = panel.rateIm[i][node] + panel.rateIm[j][node];
                amplitude[0][node] =
                        system.w(node) * panel.z.re()[i][node] * panel.z.re()[j][node];
            }
            if (i != j) {
                sum += 2
                        * h
                        * IntStream.range(0, grid.k)
                                .mapToDouble(node -> grid.weights[node]
                                        * amplitude[0][node]
                                        * terms[0][node].times(terms[1][node]).re())
                                .sum();
            } else {
                new Collocator(grid).levin(h, rate[0], rate[1], amplitude[0], amplitude[1]);
                for (int node : new int[] {0, grid.k - 1}) {
                    sum += (node == 0 ? -1 : 1)
                            * new Complex(amplitude[0][node], amplitude[1][node])
                                    .times(terms[i][node])
                                    .times(terms[i][node])
                                    .re();
                }
            }
        }
        return sum;
    }

    @Override
    public Interval support() {
        return new Interval(
                Double.isFinite(shot.left().trusted())
                        ? shot.left().trusted()
                        : shot.left().at(),
                Double.isFinite(shot.right().trusted())
                        ? shot.right().trusted()
                        : shot.right().at());
    }

    @Override
    public double relativeError() {
        return relativeError;
    }

    @Override
    public int dimension() {
        return 1;
    }

    @Override
    public int order() {
        return 1;
    }

    @Override
    public void evaluate(Points points, int order, Jets out) {
        out.resize(1, points.count());
        Panel.Point point = new Panel.Point(2);
        SturmLiouvilleSystem system = order > 0 ? new SturmLiouvilleSystem(program) : null;
        DoubleFunction<Mat> inside = x -> state(Panel.find(shot.panels(), x), x, point);
        for (int j = 0; j < points.count(); j++) {
            double x = points.axis(0)[j];
            double margin = 8 * Math.ulp(x);
            if (!(x >= shot.left().trusted() - margin && x <= shot.right().trusted() + margin)) {
                throw new InputException(
                        "evaluate", "x = " + x + " is outside the range in which this eigenfunction is known");
            }
            x = Math.max(shot.left().trusted(), Math.min(shot.right().trusted(), x));
            SingularEnd end = x < shot.left().at()
                    ? shot.left().singular()
                    : x > shot.right().at() ? shot.right().singular() : null;
            double near = Math.max(shot.left().at(), Math.min(shot.right().at(), x));
            InfiniteEnd.PowerTail tail = near == x ? null : (x < near ? shot.left() : shot.right()).tail();
            if (tail != null) {
                double u = inside.apply(near).re[0]
                        * Math.pow((x - tail.origin()) / (near - tail.origin()), tail.exponent());
                out.re(Partial.VALUE)[j] = u;
                if (order > 0) {
                    out.re(Partial.X)[j] = tail.exponent() * u / (x - tail.origin());
                }
                continue;
            }
            Mat state = end != null ? end.beyond(x, inside) : near == x ? inside.apply(x) : new Mat(2, 1);
            out.re(Partial.VALUE)[j] = state.re[0];
            if (system != null) {
                system.run(new double[] {near}, 0, 1);
                out.re(Partial.X)[j] = (end == null ? state : inside.apply(near)).re[1] / system.p(0);
            }
        }
    }
}
