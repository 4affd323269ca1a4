package org.gridless.numerics.formula;

import static org.gridless.numerics.formula.ElementaryBounds.scalar;
import static org.gridless.numerics.formula.Enclosure.ORDER;

import java.util.function.DoubleUnaryOperator;
import org.gridless.numerics.formula.Crossing.Finder;

/**
 * Enclosures of the special functions of a real argument. Sizes come from monotonicity and envelopes, and Taylor
 * coefficients from Cauchy's estimate or from the growth that the function's differential equation allows.
 */
final class SpecialBounds {
    private static final double INFINITY = Double.POSITIVE_INFINITY;

    /** Where the gamma function is least, on the positive axis. */
    private static final double GAMMA_MINIMUM = 1.461632144968;

    /** A function with a singular origin behaves like a power or a logarithm up to this argument. */
    private static final double ORIGIN = 2;

    private SpecialBounds() {}

    /** For erf and erfc: |erfc(x + iy)| is at most exp(y² - x²) where x is positive. */
    static Enclosure erf(Op op, Enclosure u) {
        double radius = 1 / (1 + u.near() / 2);
        double gap = Math.max(u.near() - radius, 0);
        return Majorant.cauchy(Math.exp(radius * radius - gap * gap), radius).monotone(u, scalar(op));
    }

    /** In the right half-plane, |erfcx(z)| is at most erfcx(Re z). */
    static Enclosure erfcx(Enclosure u) {
        DoubleUnaryOperator g = scalar(Op.ERFCX);
        double radius = u.lo > 1 ? u.lo / 2 + 0.5 : 1 / (1 - Math.min(u.lo, 0));
        return Majorant.cauchy(g.applyAsDouble(u.lo - radius), radius).monotone(u, g);
    }

    /** The gamma function, its logarithm and that one's derivatives. |Γ(z)| is at most |Γ(Re z)|, which is log-convex. */
    static Enclosure gamma(Op op, Enclosure u, Finder finder) {
        DoubleUnaryOperator g = scalar(op);
        double pole = Math.min(0, Math.floor(u.hi));
        if (op == Op.LOG_GAMMA && u.hi < 0) {
            return Enclosure.undefined();
        }
        if (!u.isBounded()) {
            return ElementaryBounds.unbounded(u);
        }
        if (u.lo <= pole) {
            return Majorant.singular(u, u.hi - u.lo < 1 ? finder.at(pole) : null, -INFINITY, INFINITY, s -> 1 / s);
        }
        double distance = Math.min(u.lo - pole, pole < 0 ? pole + 1 - u.hi : INFINITY);
        if (op == Op.DIGAMMA) {
            return Majorant.cauchy(2 + 2 / distance, distance).monotone(u, g);
        }
        if (op == Op.TRIGAMMA) {
            return Majorant.cauchy(8 / (distance * distance) + 4 / distance, distance / 2)
                    .bounded(u, g);
        }
        double radius = Math.min(distance / 2, 1);
        Majorant majorant = op == Op.LOG_GAMMA
                ? Majorant.cauchy(2 + distance * (1 + Math.abs(Math.log(u.hi))), distance)
                : Majorant.cauchy(
                        Math.max(Math.abs(g.applyAsDouble(u.lo - radius)), Math.abs(g.applyAsDouble(u.hi + radius))),
                        radius);
        double first = g.applyAsDouble(u.lo);
        double last = g.applyAsDouble(u.hi);
        if (pole < 0) {
            return majorant.near(u, g, Math.min(0, Math.min(first, last)), Math.max(0, Math.max(first, last)));
        }
        double least = u.contains(GAMMA_MINIMUM) ? g.applyAsDouble(GAMMA_MINIMUM) : Math.min(first, last);
        return majorant.ranging(u, g, least, Math.max(first, last));
    }

    /** Airy functions and their derivatives: monotone for positive x, and waves of rate sqrt(-x) for negative. */
    static Enclosure airy(Op op, Enclosure u) {
        DoubleUnaryOperator g = scalar(op);
        double rate = 1 + Math.sqrt(u.far());
        boolean derivative = op == Op.AIRY_AI_PRIME || op == Op.AIRY_BI_PRIME;
        boolean grows = op == Op.AIRY_BI || op == Op.AIRY_BI_PRIME;
        // Beyond this, each has under- or overflowed.
        DoubleUnaryOperator clipped = x -> g.applyAsDouble(Math.min(x, 200));
        double right = Math.abs(clipped.applyAsDouble(Math.max(0, grows ? u.hi : u.lo)));
        if (u.lo >= 0) {
            return Majorant.entire(right, 1 + rate).monotone(u, clipped);
        }
        double envelope = derivative ? 0.6 * Math.pow(1 - u.lo, 0.25) : 0.75 * Math.pow(1 + u.near(), -0.25);
        Majorant wave = new Majorant(envelope, rate, 1, 1 + u.near());
        return u.hi < 0 && wave.isFast(u)
                ? wave.wave(u)
                : Majorant.entire(Math.max(envelope, u.hi > 0 ? right : 0), 1 + rate)
                        .bounded(u, clipped);
    }

    /** J, Y, j and y. Their envelope, the modulus of the Hankel function, decreases (Nicholson). */
    static Enclosure cylinder(Op op, double order, Enclosure u, Finder finder) {
        DoubleUnaryOperator g = x -> Scalars.real(op, order, x);
        boolean spherical = op == Op.SPHERICAL_J || op == Op.SPHERICAL_Y;
        boolean first = op == Op.BESSEL_J || op == Op.SPHERICAL_J;
        boolean whole = order == Math.rint(order);
        boolean entire = first && whole && (order >= 0 || !spherical);
        double n = Math.abs(spherical ? order + 0.5 : order);
        double near = u.near();
        if (u.hi < 0 && !entire && !(spherical && whole)) {
            return Enclosure.undefined();
        }
        if (near > n + 1 + Math.cbrt(n)) {
            double envelope = Math.sqrt(2 / Math.PI / Math.sqrt(near - n) / Math.sqrt(near + n))
                    * (spherical ? Math.sqrt(Math.PI / 2 / near) : 1);
            Majorant majorant = new Majorant(envelope, 1, 1, near - n);
            return majorant.isFast(u) ? majorant.wave(u) : majorant.bounded(u, g);
        }
        if (entire) {
            // Each derivative is a mean of the neighboring orders, and those rise up to their turning point.
            double lower = Math.abs(order) - ORDER;
            double size = u.far() < lower ? Math.abs(Scalars.real(op, lower, u.far())) : 1;
            return u.lo >= 0 && u.hi < n
                    ? Majorant.entire(size, 1).monotone(u, g)
                    : Majorant.entire(size, 1).bounded(u, g);
        }
        boolean tame = first && order > 0;
        if (near == 0) {
            return atOrigin(u, g, tame ? -1 : -INFINITY, tame ? 1 : INFINITY, finder);
        }
        if (tame && u.hi < n) {
            return new Majorant(g.applyAsDouble(u.hi), 1, n + 1, near).monotone(u, g);
        }
        double modulus = Math.hypot(Scalars.real(Op.BESSEL_J, n, near), Scalars.real(Op.BESSEL_Y, n, near))
                * (spherical ? Math.sqrt(Math.PI / 2 / near) : 1);
        return new Majorant(tame ? 1 : modulus, 1, n + 1, near).bounded(u, g);
    }

    /** I, K and the exponential integrals, which are monotone but for I of a negative order. */
    static Enclosure exponential(Op op, double order, Enclosure u, Finder finder) {
        DoubleUnaryOperator g = x -> Scalars.real(op, order, x);
        double n = Math.abs(order);
        boolean whole = order == Math.rint(order);
        if (!u.isBounded()) {
            return op != Op.BESSEL_I && u.lo > 0
                    ? Enclosure.between(0, g.applyAsDouble(u.lo)).after(u)
                    : ElementaryBounds.unbounded(u);
        }
        if (op == Op.BESSEL_I && whole) {
            Majorant majorant = Majorant.entire(Scalars.real(op, Math.max(0, n - ORDER), u.far()), 1);
            return n % 2 == 0 && u.contains(0)
                    ? majorant.ranging(u, g, g.applyAsDouble(0), g.applyAsDouble(u.far()))
                    : majorant.monotone(u, g);
        }
        if (u.hi < 0 && !(op == Op.EXPINT && whole && order <= 0)) {
            return Enclosure.undefined();
        }
        if (u.near() == 0) {
            boolean finite = op == Op.BESSEL_I ? order > 0 : op == Op.EXPINT && order > 1;
            double top = finite ? g.applyAsDouble(op == Op.EXPINT ? 0 : u.hi) : INFINITY;
            return atOrigin(u, g, order < 0 && op != Op.BESSEL_K ? -INFINITY : 0, top, finder);
        }
        double size = Math.max(Math.abs(g.applyAsDouble(u.lo)), Math.abs(g.applyAsDouble(u.hi)));
        if (op == Op.BESSEL_I && order < 0) {
            size = Scalars.real(op, n, u.hi) + Scalars.real(Op.BESSEL_K, n, u.lo);
        }
        Majorant majorant = new Majorant(size, 1, n + 1, u.near());
        return u.hi < 0 || (op == Op.BESSEL_I && order < 0) ? majorant.bounded(u, g) : majorant.monotone(u, g);
    }

    private static Enclosure atOrigin(Enclosure u, DoubleUnaryOperator g, double lo, double hi, Finder finder) {
        return u.far() > ORIGIN
                ? Enclosure.between(lo, hi).after(u)
                : Majorant.singular(u, finder.at(0), lo, hi, s -> Math.abs(g.applyAsDouble(Math.min(s, 0.5))));
    }

    /** Legendre polynomials and their derivatives, by the inequalities of Markov and Bernstein. */
    static Enclosure legendre(Op op, double order, Enclosure u) {
        DoubleUnaryOperator g = x -> Scalars.real(op, order, x);
        double n = Math.abs(order + 0.5) + 0.5;
        double size = Math.abs(g.applyAsDouble(Math.max(1, u.far())));
        double gap = u.far() < 1 ? 1 - u.far() : Math.max(0, u.near() - 1);
        Majorant inside = new Majorant(size, n / Math.sqrt(gap), 1, gap);
        if (u.far() < 1 && n * Math.sqrt(gap) > Majorant.FAST && inside.isFast(u)) {
            return inside.wave(u);
        }
        return (n * n * gap > 4 ? inside : Majorant.entire(size, n * n / 2)).bounded(u, g);
    }
}
