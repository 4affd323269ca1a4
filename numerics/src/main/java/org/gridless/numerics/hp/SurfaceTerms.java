package org.gridless.numerics.hp;

import java.util.Arrays;
import java.util.List;
import org.gridless.numerics.cut.SurfaceRule;
import org.gridless.numerics.form.Sampler;
import org.gridless.numerics.form.Slopes;
import org.gridless.numerics.linalg.Vectors;

/**
 * The terms of the symmetric interior-penalty method on a face, or on a wall, where the given value is the other side.
 * With F the flux, D its derivative by the gradients, [u] the jump and {·} the weighted mean of the sides, they are
 *
 * <pre>−[w] {F}·n − {Dᵀ∇w}·n [u] + [w] (penalty nᵀD n + upwinding) [u]</pre>
 *
 * <p>The sides are weighed so that the penalty is least; the side of a sliver or of a stiff material then counts little.
 * Belongs to one thread.
 *
 * <p>The flux of a Lagrange multiplier takes the opposite weights, which makes its terms, up to a sign, the transposes of those that it
 * adds to the other equations. It has the degree of the other fields, and is stable by a penalty on its own jump
 * (Cockburn, Kanschat and Schötzau, 2009).
 */
final class SurfaceTerms {
    /** The penalty on a multiplier's jump, times that on the other fields. Chosen by measuring errors of the pressure. */
    private static final double MULTIPLIER_PENALTY = 10;

    private final SurfaceRule rule;
    private final List<Side> sides;
    private final double[] shares;
    private final Weight[] normal;
    private final int d;
    private final int m;

    /** The components that are tied to the other side, as bits. */
    private final int tied;

    /** By component: the first side's value less the other's. */
    private final double[][] jumps;

    private SurfaceTerms(SurfaceRule rule, List<Side> sides, int tied, double[][] beyond, boolean flat) {
        this.rule = rule;
        this.sides = sides;
        this.tied = tied;
        Side first = sides.get(0);
        d = first.local.length;
        m = first.space.components;
        normal = new Weight[d];
        Arrays.setAll(
                normal,
                a -> flat
                        ? Weight.ONE.times(rule.owners()[0].normal()[a])
                        : new Weight(1, List.of(rule.points().normal(a))));
        jumps = new double[m][rule.count()];
        for (int c = 0; c < m; c++) {
            if (isTied(c)) {
                Vectors.add(1, first.state[c * (d + 1)], jumps[c], 0, rule.count());
                Vectors.add(-1, beyond[c], jumps[c], 0, rule.count());
            }
        }
        double ratio = sides.size() == 1 ? 0 : first.penalty / sides.get(1).penalty;
        double contrast = first.space.modulus / sides.get(sides.size() - 1).space.modulus;
        double share = 1 / (1 + ratio * (contrast >= 0 ? contrast : 1));
        shares = new double[] {share, 1 - share};
    }

    static SurfaceTerms onFace(SurfaceRule rule, Side near, Side far, boolean flat) {
        double[][] beyond = new double[near.space.components][];
        Arrays.setAll(beyond, c -> far.state[c * (near.local.length + 1)]);
        return new SurfaceTerms(rule, List.of(near, far), -1, beyond, flat);
    }

    /** The flux is taken at the given values, which keeps these terms linear however far Newton's start is from them. */
    static SurfaceTerms onWall(SurfaceRule rule, Side side, int held, double[][] given, boolean flat) {
        SurfaceTerms terms = new SurfaceTerms(rule, List.of(side), held, given, flat);
        for (int c = 0; c < given.length; c++) {
            if (terms.isTied(c) && !terms.isMirrored()) {
                side.state[c * (terms.d + 1)] = given[c];
            }
        }
        return terms;
    }

    /** Whether the part of the flux that holds the values has its transpose too, as the part with the gradients has. */
    private boolean isMirrored() {
        return sides.get(0).space.form.isFromEnergy();
    }

    private boolean isTied(int component) {
        return (tied >> component & 1) != 0;
    }

    private boolean isMultiplier(int component) {
        return sides.get(0).space.form.isMultiplier(component);
    }

    /** Whether an equation takes its own flux, and not a given one. */
    private boolean hasFlux(int equation) {
        return isTied(equation) || isMultiplier(equation);
    }

    private double share(int side, int equation) {
        return sides.size() > 1 && isMultiplier(equation) ? shares[1 - side] : shares[side];
    }

    /** The factor on a multiplier's jump. There is none where the flux changes its formula, since it may truly jump there. */
    private Weight stabilization(int multiplier) {
        Side first = sides.get(0);
        if (sides.size() == 1
                || !isMultiplier(multiplier)
                || !first.space.form.flux.formulas.equals(sides.get(1).space.form.flux.formulas)) {
            return Weight.ONE.times(0);
        }
        double[] ones = new double[rule.count()];
        Arrays.fill(ones, 1);
        double[][] penalties = new double[m][ones.length];
        double[][] forces = new double[m][ones.length];
        double[][] constraints = new double[m][ones.length];
        for (Slopes.Entry e : first.entries()) {
            if (e.isDiagonal() && e.isDiffusion()) {
                Vectors.add(1 / shares[0], penalty(0, e).on(ones), penalties[e.equation()]);
            } else if (e.unknown() == multiplier || e.equation() == multiplier) {
                Vectors.add(
                        1,
                        first.slope(e).times(normal[e.test() - 1]).on(ones),
                        e.unknown() == multiplier ? forces[e.equation()] : constraints[e.unknown()]);
            }
        }
        double[] factors = new double[ones.length];
        for (int c = 0; c < m; c++) {
            for (int p = 0; p < factors.length; p++) {
                factors[p] += penalties[c][p] > 0 ? forces[c][p] * constraints[c][p] / penalties[c][p] : 0;
            }
        }
        return Weight.of(factors).times(MULTIPLIER_PENALTY);
    }

    private Weight penalty(int side, Slopes.Entry e) {
        return sides.get(side)
                .slope(e)
                .times(normal[Math.min(e.test(), e.trial()) - 1])
                .times(normal[Math.max(e.test(), e.trial()) - 1])
                .times(shares[side] * shares[side] * sides.get(side).penalty);
    }

    /** Adds the derivative of the terms that test one side, by the unknowns of one side. The diffusion counts as given. */
    void addJacobian(int tests, int trials, Terms out) {
        double testSign = 1 - 2 * tests;
        double trialSign = 1 - 2 * trials;
        for (int s = 0; s < sides.size(); s++) {
            for (Slopes.Entry e : sides.get(s).entries()) {
                Weight slope = sides.get(s).slope(e).times(-share(s, e.equation()));
                boolean given = sides.size() == 1 && e.trial() == 0 && isTied(e.unknown()) && !isMirrored();
                if (s == trials && hasFlux(e.equation()) && !given) {
                    out.add(
                            e.equation(),
                            0,
                            e.unknown(),
                            e.trial(),
                            slope.times(normal[e.test() - 1]).times(testSign));
                }
                if (s == tests && e.trial() > 0 && isTied(e.unknown())) {
                    out.add(
                            e.equation(),
                            e.test(),
                            e.unknown(),
                            0,
                            slope.times(normal[e.trial() - 1]).times(trialSign));
                }
                if (s == tests && e.trial() == 0 && isMirrored() && isTied(e.equation())) {
                    out.add(
                            e.unknown(),
                            0,
                            e.equation(),
                            0,
                            slope.times(normal[e.test() - 1]).times(trialSign));
                }
                if (e.trial() > 0 && isTied(e.equation()) && isTied(e.unknown())) {
                    out.add(e.equation(), 0, e.unknown(), 0, penalty(s, e).times(testSign * trialSign));
                }
            }
        }
        for (int c = 0; c < m && sides.get(tests).space.form.hasTransport(); c++) {
            out.add(c, 0, c, 0, onOwnJump(tests, c).times(isTied(c) ? testSign * trialSign : 0));
        }
    }

    private Weight onOwnJump(int side, int component) {
        return isMultiplier(component) ? stabilization(component) : Weight.of(upwinding(side, component));
    }

    /** The factor on a component's jump that makes its transport take the value from upstream. */
    private double[] upwinding(int side, int component) {
        Side own = sides.get(side);
        double[] ones = new double[rule.count()];
        Arrays.fill(ones, 1 - 2 * side);
        double[] inSource = new double[ones.length];
        double[] inFlux = new double[ones.length];
        for (Slopes.Entry e : own.space.form.sink.slopes.entries()) {
            if (e.isDiagonal() && e.unknown() == component && e.trial() > 0) {
                Weight velocity = Weight.of(e, () -> own.sample(own.space.form.sink.slopeValues));
                Vectors.add(1, velocity.times(normal[e.trial() - 1]).on(ones), inSource);
            }
        }
        for (Slopes.Entry e : sides.get(0).entries()) {
            if (e.isDiagonal() && e.unknown() == component && e.trial() == 0) {
                Vectors.add(
                        -1, sides.get(0).slope(e).times(normal[e.test() - 1]).on(ones), inFlux);
            }
        }
        Arrays.setAll(
                ones,
                p -> Math.max(0, -inSource[p])
                        + (sides.size() == 1 ? Math.max(0, inFlux[p]) : Math.abs(inFlux[p]) / 2));
        return ones;
    }

    /** By component: the flux along the normal with its penalty, times the weights of the rule; 0 if it is not tied. */
    double[][] fluxes() {
        double[][] sums = new double[m][rule.count()];
        for (int s = 0; s < sides.size(); s++) {
            Side side = sides.get(s);
            Sampler flux = side.sample(side.space.form.flux.values);
            for (int k = 0; k < m * d; k++) {
                if (hasFlux(k / d)) {
                    Weight own = new Weight(share(s, k / d), List.of(flux.get(k))).times(normal[k % d]);
                    Vectors.add(1, own.on(rule.weights()), sums[k / d]);
                }
            }
            for (Slopes.Entry e : side.entries()) {
                if (e.trial() > 0 && isTied(e.equation()) && isTied(e.unknown())) {
                    Vectors.add(-1, timesJump(penalty(s, e), e.unknown()), sums[e.equation()]);
                }
            }
        }
        return sums;
    }

    private double[] timesJump(Weight weight, int component) {
        return weight.times(new Weight(1, List.of(jumps[component]))).on(rule.weights());
    }

    /** Adds the terms that test one side to a functional on its monomials, given the {@link #fluxes}. */
    void addResidual(int tests, double[][] fluxes, double[] out) {
        Side side = sides.get(tests);
        double[][] onTests = new double[m * (d + 1)][rule.count()];
        for (int c = 0; c < m; c++) {
            Vectors.add(2 * tests - 1, fluxes[c], onTests[c * (d + 1)]);
            if (side.space.form.hasTransport()) {
                Vectors.add(1 - 2 * tests, timesJump(onOwnJump(tests, c), c), onTests[c * (d + 1)]);
            }
        }
        for (Slopes.Entry e : side.entries()) {
            if (e.trial() > 0 && isTied(e.unknown())) {
                Vectors.add(
                        -shares[tests],
                        timesJump(side.slope(e).times(normal[e.trial() - 1]), e.unknown()),
                        onTests[e.equation() * (d + 1) + e.test()]);
            } else if (e.trial() == 0 && isMirrored()) {
                Vectors.add(
                        -shares[tests],
                        timesJump(side.slope(e).times(normal[e.test() - 1]), e.equation()),
                        onTests[e.unknown() * (d + 1)]);
            }
        }
        for (int k = 0; k < onTests.length; k++) {
            side.space.test(k / (d + 1), k % (d + 1), side.local, onTests[k], out);
        }
    }
}
