package org.gridless.phase.internal.sturm;

import java.util.ArrayList;
import java.util.List;
import org.gridless.api.Complex;
import org.gridless.api.NotSolvedException;
import org.gridless.api.ode.SturmLiouville;
import org.gridless.phase.internal.panel.Mat;
import org.gridless.phase.internal.panel.Refiner;
import org.gridless.phase.internal.panel.SingularEnd;

/**
 * An end of the interval, and how its condition is imposed, given how the coefficients behave there (Zettl, 2005).
 *
 * @param length the signed distance to the other end, or the size of the problem if that is infinite
 */
record EndCondition(SturmLiouville.End condition, double at, double length, Type type) {
    /** A power of the distance within this of 0 or of -1 counts as that. */
    private static final double SAME_POWER = 1e-3;

    /** Coefficients are followed to this share of the length, where rounding allows it. */
    private static final double DEEPEST = 0x1p-300;

    /** What is left of an integral once a halving of the distance adds less than this share of it. */
    private static final double NEGLIGIBLE = 1e-18;

    enum Type {
        /** The condition holds at the end itself, or the end is infinite. */
        PLAIN,
        /** 1/p, q or w is unbounded, but each is integrable. Then u and p u' have limits, which the condition fixes. */
        INTEGRABLE,
        /** The solution that vanishes fastest is kept. */
        PRINCIPAL
    }

    /** Whether a condition may need more than the values of the coefficients at a finite end. */
    static boolean mayBeSingular(SturmLiouvilleSystem system, SturmLiouville.End condition, double at, double length) {
        if (condition instanceof SturmLiouville.End.Regular) {
            return true;
        }
        double step = Math.copySign(Math.max(1e-10 * Math.abs(length), 1e3 * Math.ulp(at)), length);
        system.run(new double[] {at, at + step}, 0, 2);
        return !(Math.abs(system.p(0) - system.p(1)) < 0.01 * system.p(1)
                && Math.abs(system.q(0)) <= 1.01 * Math.abs(system.q(1))
                && system.w(0) <= 1.01 * system.w(1));
    }

    /** Classifies an end that may be singular. */
    static EndCondition of(SturmLiouvilleSystem system, SturmLiouville.End condition, double at, double length) {
        if (condition instanceof SturmLiouville.End.Regular) {
            return new EndCondition(condition, at, length, Type.PRINCIPAL);
        }
        double distance = system.isExactBeside(at) ? 0x1p-80 * length : closest(at, length);
        double[] near = system.beside(at, distance);
        double[] far = system.beside(at, 16 * distance);
        double[] powers = new double[3];
        for (int k = 0; k < 3; k++) {
            powers[k] = near[k] == 0 && k > 0 ? 0 : Math.log(Math.abs(far[k] / near[k])) / Math.log(16);
        }
        double worst = Math.min(-powers[0], Math.min(powers[1], powers[2]));
        Type type = Type.PLAIN;
        if (worst > SAME_POWER - 1) {
            type = worst < -SAME_POWER || powers[0] < -SAME_POWER ? Type.INTEGRABLE : Type.PLAIN;
        } else if (worst < 0 && condition instanceof SturmLiouville.End.Flux flux) {
            if (flux.factor() != 0) {
                throw new NotSolvedException(
                        "a flux that depends on u has no meaning at x = " + Refiner.brief(at, 8)
                                + ", where 1/p, q or w is not integrable",
                        "Give flux: 0, or regular: true");
            }
            type = Type.PRINCIPAL;
        }
        return new EndCondition(condition, at, length, type);
    }

    /** The power of two nearest to an end at which a panel still has distinct nodes. */
    private static double closest(double at, double length) {
        double distance = Math.max(1e-13 * Math.abs(at), 1e-30 * Math.abs(length));
        return Math.copySign(Math.scalb(2.0, Math.getExponent(distance)), length);
    }

    boolean isSingular() {
        return type != Type.PLAIN;
    }

    /** The state (u, p u') that the condition asks for. */
    Mat state() {
        double sign = Math.signum(length);
        return condition instanceof SturmLiouville.End.Flux flux ? state(1, -sign * flux.factor()) : state(0, sign);
    }

    static Mat state(double u, double flux) {
        return Mat.column(List.of(Complex.of(u), Complex.of(flux)));
    }

    /**
     * The cut next to a singular end.
     *
     * @param span the signed distance to the other end of the shot
     * @param nearest the distance to the nearest point at which solutions turn
     */
    SingularEnd cut(SturmLiouvilleSystem system, double lambda, double span, double nearest, boolean values) {
        if (type == Type.INTEGRABLE) {
            return carried(system, lambda, span);
        }
        SingularEnd end = SingularEnd.find(system, at, span, 1, nearest, values, true, 0);
        if (condition instanceof SturmLiouville.End.Flux) {
            requireNoFlux(system, end);
        }
        return end;
    }

    private void requireNoFlux(SturmLiouvilleSystem system, SingularEnd end) {
        double distance = end.cut() - at;
        double ratio = end.kept().get(1, 0).over(end.kept().get(0, 0)).re();
        double further = end.keptFurtherOut()
                .get(1, 0)
                .over(end.keptFurtherOut().get(0, 0))
                .re();
        double powerOfU = distance * ratio / system.beside(at, distance)[0];
        double powerOfFlux = powerOfU + Math.log(further / ratio) / Math.log((end.furtherOut() - at) / distance);
        if (powerOfFlux < SAME_POWER) {
            throw new NotSolvedException(
                    "no solution has p u' tending to 0 at x = " + Refiner.brief(at, 8),
                    "With regular: true, the solution that vanishes fastest is kept");
        }
    }

    /** Carries the state from the end to the cut, by the integrals of 1/p and q - λw over each halving of the distance. */
    private SingularEnd carried(SturmLiouvilleSystem system, double lambda, double span) {
        List<Double> distances = new ArrayList<>();
        double cut = closest(at, span);
        for (double d = Math.copySign(Math.scalb(1.0, Math.getExponent(span) - 2), span); d / cut >= 1; d /= 2) {
            distances.add(d);
        }
        if (distances.size() < 4) {
            throw new NotSolvedException(
                    "the interval is too short against its distance from 0 for a singular end",
                    "Measure x from that end");
        }
        List<double[]> steps = new ArrayList<>();
        double[] sums = new double[3];
        double[] outer = weighted(system, 4 * cut);
        for (double d = 2 * cut; ; d /= 2) {
            double[] inner = weighted(system, d);
            boolean last = system.isExactBeside(at) ? Math.abs(d) < DEEPEST * Math.abs(span) : d == cut;
            boolean negligible = steps.size() >= 1;
            double[] step = new double[3];
            double[] rest = new double[3];
            for (int k = 0; k < 3; k++) {
                // Exact for a power of the distance.
                double power = Math.log(outer[k] / inner[k]) / Math.log(2);
                boolean fits = power > SAME_POWER / 2 && Double.isFinite(power);
                step[k] = fits ? (outer[k] - inner[k]) / power : (outer[k] + inner[k]) * Math.log(2) / 2;
                rest[k] = fits ? inner[k] / power : 0;
                sums[k] += Math.abs(step[k]);
                negligible &= Math.abs(rest[k]) <= NEGLIGIBLE * sums[k];
            }
            steps.add(step);
            if (last || negligible) {
                steps.add(rest);
                break;
            }
            outer = inner;
        }
        Mat state = state();
        Mat atCut = state;
        for (int k = steps.size() - 1; k >= 0; k--) {
            atCut = k == 1 ? state : atCut;
            double[] step = steps.get(k);
            double u = state.re[0] + step[0] / 2 * state.re[1];
            double flux = state.re[1] + (step[1] - lambda * step[2]) * u;
            state = state(u + step[0] / 2 * flux, flux);
        }
        return new SingularEnd(at, distances.stream().mapToDouble(d -> at + d).toArray(), atCut, state);
    }

    /** 1/p, q and w, each times the distance. */
    private double[] weighted(SturmLiouvilleSystem system, double distance) {
        double[] values = system.beside(at, distance);
        return new double[] {distance / values[0], distance * values[1], distance * values[2]};
    }
}
