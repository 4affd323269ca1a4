package org.gridless.benchmarks.trust;

import static org.gridless.benchmarks.trust.Generator.logUniform;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import org.gridless.api.Complex;
import org.gridless.runtime.Report;

/**
 * Problems whose formulas no solver was written for: a background drawn from the {@link Grammar}, plus a narrow {@link
 * Feature} of unit mass. The answers come from the {@link Graded} rule.
 */
record RandomFormulas(String kind, Function<SplittableRandom, Trial> drawer) implements Generator {
    /** The references are right to this share of the integral of the modulus. */
    private static final double REFERENCE = 2e-14;

    /** The one warning that excuses a missed feature. */
    private static final String NARROW = "narrow feature|has a feature";

    /** A function of s in [0, 1], and of its distance from the feature. */
    private record Profile(String text, DoubleBinaryOperator values, Feature feature, List<Double> breaks) {
        /** One in five has no feature, and so tries the grammar alone. */
        static Profile draw(SplittableRandom random, double narrowest) {
            Grammar grammar = new Grammar(random);
            Grammar.Term background = grammar.draw();
            Feature feature = drawFeature(random, 0.05, 0.95, narrowest, true);
            boolean plain = random.nextInt(5) == 0;
            String text = "1 + " + background.text() + (plain ? "" : " + " + feature.text("s") + "/" + feature.width());
            return new Profile(
                    text,
                    (s, d) -> 1 + background.at(s) + (plain ? 0 : feature.beside(d) / feature.width()),
                    feature,
                    grammar.breaks());
        }

        Graded rule(double from, double to) {
            return Graded.around(feature, from, to, breaks);
        }

        /** The integral of its product with a function of s. */
        double moment(double from, double to, DoubleUnaryOperator weight) {
            return rule(from, to).integrate((s, d) -> values.applyAsDouble(s, d) * weight.applyAsDouble(s));
        }
    }

    static List<Generator> all() {
        return List.of(
                new RandomFormulas("formulas: oscillatory-integral", RandomFormulas::integral),
                new RandomFormulas("formulas: linear-ode", RandomFormulas::ode),
                new RandomFormulas("formulas: sturm-liouville", RandomFormulas::eigenvalue),
                new RandomFormulas("formulas: integral-equation", RandomFormulas::equation),
                new RandomFormulas("formulas: pde on a line", RandomFormulas::rod),
                new RandomFormulas("formulas: pde on a disk", RandomFormulas::disk),
                new RandomFormulas("formulas: surface-integral", RandomFormulas::sphere),
                new RandomFormulas("formulas: quantum-llg", RandomFormulas::spin));
    }

    @Override
    public Trial draw(SplittableRandom random) {
        // One seed gives each kind other formulas.
        return drawer.apply(new SplittableRandom(random.nextLong() + kind.hashCode()));
    }

    @Override
    public String excuses() {
        return NARROW;
    }

    private static Feature drawFeature(
            SplittableRandom random, double from, double to, double narrowest, boolean tails) {
        return Feature.draw(random, random.nextDouble(from, to), logUniform(random, narrowest, 1e-2), tails);
    }

    /** A file on [0, L], in which f is a profile of s = variable/L. */
    private static Draft onInterval(String kind, SplittableRandom random, String variable, Profile f) {
        Draft d = new Draft(kind, random);
        d.set("c", 0);
        return d.define("s", variable + "/L").define("f", f.text());
    }

    private static Trial integral(SplittableRandom random) {
        Profile f = Profile.draw(random, 1e-7);
        Draft d = onInterval("oscillatory-integral", random, "x", f).interval("0", "1");
        double omega = d.set("omega", random.nextBoolean() ? 0 : logUniform(random, 1, 500));
        double tolerance = d.tolerance(1e-12, 1e-10, 1e-4);
        double scale = d.get("M") * d.get("L");
        Complex exact = new Complex(f.moment(0, 1, s -> Math.cos(omega * s)), f.moment(0, 1, s -> Math.sin(omega * s)));
        double modulus = f.rule(0, 1).integrate((s, at) -> Math.abs(f.values().applyAsDouble(s, at)));
        double allowed = Math.max(tolerance * Math.max(exact.abs(), modulus / (1 + omega)), REFERENCE * modulus);
        return d.key("amplitude", "M*f")
                .key("phase", "omega*s")
                .judged(report -> against(report, "value", exact.times(scale), allowed * scale));
    }

    /** The profile is a rate of decay, a frequency or a source. */
    private static Trial ode(SplittableRandom random) {
        Profile f = Profile.draw(random, 1e-7);
        Draft d = onInterval("linear-ode", random, "t", f).interval("0", "1");
        double tolerance = d.tolerance(1e-12, 1e-9, 1e-4);
        double area = f.moment(0, 1, s -> 1);
        int role = random.nextInt(3);
        d.key("coefficients", List.of("[f/(4*L), 1]", "[-i*f/L, 1]", "[1/L, 1]").get(role));
        if (role == 2) {
            d.key("source", "f/L");
        }
        Complex exact = role == 0
                ? Complex.of(Math.exp(-area / 4))
                : role == 1 ? Complex.cis(area) : Complex.of(Math.exp(-1) + f.moment(0, 1, s -> Math.exp(s - 1)));
        return d.key("initial", "[1]")
                .key("evaluate", "{at: [L]}")
                .judged(report -> against(report, "values", exact, tolerance * exact.abs()));
    }

    private static Trial eigenvalue(SplittableRandom random) {
        Profile f = Profile.draw(random, 1e-7);
        Draft d = onInterval("sturm-liouville", random, "x", f).interval("0", "1");
        double tolerance = d.spread("wanted", 1e-9, 1e-5);
        double strength = d.uniform("g", -2, 8);
        double exact = f.rule(0, 1).groundState((s, at) -> strength * f.values().applyAsDouble(s, at), -100, 100);
        double unit = Math.pow(d.get("L"), -2);
        // The tolerance is relative to the spacing of the eigenvalues, where that is larger.
        double size = Math.max(Math.abs(exact), 3 * Math.PI * Math.PI);
        return d.key("q", "g*f/L^2")
                .key("tolerance", "wanted")
                .key("eigenvalues", "1")
                .judged(report -> against(report, "eigenvalues", Complex.of(exact * unit), tolerance * size * unit));
    }

    /** A kernel of rank two: a background in xi, and a feature in x times another in xi. */
    private static Trial equation(SplittableRandom random) {
        Grammar grammar = new Grammar(random);
        Grammar.Term b = grammar.draw();
        Feature ofX = drawFeature(random, 0.1, 0.4, 1e-5, false);
        Feature ofXi = drawFeature(random, 0.6, 0.9, 1e-5, false);
        Graded left = Graded.around(ofX, 0, 1, grammar.breaks());
        Graded right = Graded.around(ofXi, 0, 1, grammar.breaks());
        // u = 1 + p + r g(x), where p and r are the integrals of u against b/4 and h.
        double bOne = left.integrate((s, at) -> b.at(s) / 4);
        double bG = left.integrate((s, at) -> b.at(s) / 4 * ofX.beside(at) / ofX.width());
        double hOne = right.integrate((s, at) -> ofXi.beside(at) / ofXi.width()) / 16;
        double hG =
                Graded.around(ofXi, 0, 1, List.of()).integrate((s, at) -> ofXi.beside(at) * ofX.beside(s - ofX.place()))
                        / (16 * ofX.width() * ofXi.width());
        double constant = 1 / (1 - bOne - bG * hOne / (1 - hG));
        double weight = constant * hOne / (1 - hG);
        double exact = constant + weight * ofX.beside(0.03 - ofX.place()) / ofX.width();
        Draft d = new Draft("integral-equation", random);
        d.set("c", 0);
        double tolerance = d.spread("wanted", 1e-10, 1e-5);
        double largest = Math.abs(constant) + Math.abs(weight) * Math.min(1000, 1 / ofX.width());
        return d.interval("0", "1")
                .define("s", "xi/L")
                .define("g", ofX.text("(x/L)") + "/" + ofX.width())
                .define("h", ofXi.text("s") + "/" + ofXi.width())
                .define("b", b.text())
                .key("source", "1")
                .key("tolerance", "wanted")
                .key("terms", "[{kernel: (b/4 + g*h/16)/L}]")
                .key("evaluate", "{at: [0.03*L]}")
                .judged(report -> against(report, "values", Complex.of(exact), tolerance * largest));
    }

    /** By Green's function of the interval. */
    private static Trial rod(SplittableRandom random) {
        Profile f = Profile.draw(random, 1e-6);
        Draft d = onInterval("pde", random, "x", f).interval("0", "1");
        double tolerance = d.tolerance(1e-4, 1e-6, 1e-3);
        double at = d.uniform("at", 0.3, 0.7);
        DoubleUnaryOperator u = x -> (1 - x) * f.moment(0, x, s -> s) + x * f.moment(x, 1, s -> 1 - s);
        double exact = u.applyAsDouble(at);
        double largest = Math.max(exact, u.applyAsDouble(f.feature().place()));
        return d.key("source", "f/L^2")
                .key("boundary", "[{value: 0}]")
                .key("evaluate", "{at: [at*L]}")
                .judged(report -> against(report, "values", Complex.of(exact), tolerance * largest));
    }

    /** Two bands cross in the unit disk; the value at its center is the mean of the source against a logarithm. */
    private static Trial disk(SplittableRandom random) {
        double width = logUniform(random, 1e-4, 2e-3);
        Feature along = Feature.draw(random, random.nextDouble(0.25, 0.45), width, false);
        Feature across = Feature.draw(random, random.nextDouble(0.25, 0.45), width, false);
        Draft d = new Draft("pde", random);
        double turn = d.set("turn", random.nextBoolean() ? 0 : random.nextDouble(0, 2 * Math.PI));
        double tolerance = d.spread("wanted", 1e-4, 1e-2);
        Graded first = support(along);
        Graded second = support(across);
        double area = along.width() * across.width();
        double exact = 0.25
                - first.integrate((p, dp) -> along.beside(dp) == 0
                                ? 0
                                : along.beside(dp)
                                        * second.integrate((q, dq) -> across.beside(dq) * Math.log(p * p + q * q)))
                        / (4 * Math.PI * area);
        double mass =
                first.integrate((p, dp) -> along.beside(dp)) * second.integrate((q, dq) -> across.beside(dq)) / area;
        // The largest value is under the crossing.
        double largest = Math.max(exact, -mass * Math.log(8 * width) / (2 * Math.PI));
        return d.define("p", turn == 0 ? "x" : "x*cos(turn) + y*sin(turn)")
                .define("q", turn == 0 ? "y" : "y*cos(turn) - x*sin(turn)")
                .define("f", along.text("p") + "*" + across.text("q") + "/" + area)
                .key("domain", "{ball: {center: [0, 0], radius: 1}}")
                .key("source", "1 + f")
                .key("boundary", "[{value: 0}]")
                .key("tolerance", "wanted")
                .key("evaluate", "{at: [[0, 0]]}")
                .judged(report -> against(report, "values", Complex.of(exact), tolerance * largest));
    }

    /** A coarse rule on all that a feature without tails reaches. */
    private static Graded support(Feature feature) {
        double[] widths = {-64, -32, -16, -8, -4, -2, -1, -0.75, 0, 0.75, 1, 2, 4, 8, 16, 24, 32, 48, Feature.REACH};
        return new Graded(
                feature.place(),
                Arrays.stream(widths).map(u -> u * feature.width()).toArray());
    }

    /** A feature in height times one in longitude; area on the sphere is height times longitude. */
    private static Trial sphere(SplittableRandom random) {
        double width = logUniform(random, 1e-4, 4e-3);
        Feature height = Feature.draw(random, random.nextDouble(0.1, 0.6), width, false);
        Feature longitude = Feature.draw(random, random.nextDouble(0.5, 2.5), width, false);
        Draft d = new Draft("surface-integral", random);
        double tolerance = d.tolerance(1e-6, 1e-6, 1e-3);
        double area = height.width() * longitude.width();
        double exact = 4 * Math.PI
                + Graded.around(height, -1, 1, List.of()).integrate((z, at) -> height.beside(at))
                        * Graded.around(longitude, -Math.PI, Math.PI, List.of())
                                .integrate((t, at) -> longitude.beside(at))
                        / area;
        return d.define("lon", "atan2(y, x)")
                .define("f", height.text("z") + "*" + longitude.text("lon") + "/" + area)
                .key("domain", "sphere")
                .key("function", "1 + f")
                .judged(report -> against(report, "value", Complex.of(exact), tolerance * exact));
    }

    /** A field along x turns a spin by twice its integral. */
    private static Trial spin(SplittableRandom random) {
        Profile f = Profile.draw(random, 1e-6);
        Draft d = onInterval("quantum-llg", random, "t", f);
        double tolerance = d.tolerance(1e-9, 1e-9, 1e-5);
        double angle = f.moment(0, 1, s -> 1);
        return d.key("spins", "1")
                .key("terms", "{X1: f/(2*L)}")
                .key("damping", "0")
                .key("initial", "u")
                .key("time", "{to: L}")
                .judged(report -> against(report, "magnetization", Complex.of(Math.cos(angle) / 2), tolerance));
    }

    /** Judges a result, or the last entry of a list. */
    private static Trial.Outcome against(Report report, String name, Complex exact, double allowed) {
        Object result = Objects.requireNonNull(report.results().entries().get(name));
        Object last = result instanceof List<?> list ? list.get(list.size() - 1) : result;
        Complex value = last instanceof Complex z ? z : Complex.of((Double) last);
        return Draft.outcome(report, value.minus(exact).abs(), allowed);
    }
}
