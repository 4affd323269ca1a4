package org.gridless.phase.internal.elements;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.gridless.api.InputException;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.api.domain.Interval;
import org.gridless.api.field.Formula;
import org.gridless.api.ode.SturmLiouville;
import org.gridless.numerics.formula.Evaluator;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Graph;
import org.gridless.numerics.formula.Program;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.phase.internal.panel.Features;
import org.gridless.phase.internal.panel.Layout;
import org.gridless.phase.internal.panel.Refiner;

/** Samples the coefficients on elements, and makes meshes that suit all eigenvalues up to a ceiling. Belongs to one thread. */
final class Mesher {
    /** The most radians on an element; below π, its bubbles alone have no eigenvalue under the ceiling. */
    private static final double MAX_PHASE = 2.5;

    /** The most e-folds on an element next to where solutions oscillate. Each e-fold away from there allows one more. */
    private static final double MAX_DECAY = 8;

    /** An infinite end is cut where eigenfunctions have fallen by this many e-folds, or else at 4 to the power below. */
    private static final double NEGLIGIBLE = 36;

    private static final int FARTHEST = 25;

    /** Radians on the outermost element, of length ratio 4, at which solutions oscillate for ever (Kneser's limit). */
    private static final double ENDLESS = Math.log(2);

    /** The most elements times the square of the channels; each such unit takes up to 5 kB. */
    private static final int MAX_SIZE = 50_000;

    /** A channel's potential is cut off at this, so that its overflow does not hide the other channels. */
    private static final double CLOSED = 1e100;

    final SturmLiouville problem;
    private final int channels;
    private final Evaluator evaluator;
    private final Features features;
    private final Run run;
    private final double origin;
    private final double[] wells;
    private final List<Element> survey;
    private final boolean[] singular = new boolean[2];
    private boolean tooLarge;

    Mesher(SturmLiouville problem, Run run) {
        this.problem = problem;
        this.run = run;
        channels = problem.channels();
        Graph graph = new Graph("x");
        List<Expr> formulas = new ArrayList<>(List.of(real(graph, problem.p(), "p"), real(graph, problem.w(), "w")));
        for (int e = 0; e < channels * channels; e++) {
            formulas.add(real(graph, problem.matrix().get(e / channels).get(e % channels), key(e)));
        }
        evaluator = new Program(graph, formulas).evaluator(LobattoShapes.POINTS);
        Interval domain = problem.domain();
        features = Features.of(formulas, problem.breakpoints(), domain.from(), domain.to());
        features.landmarks().warn(run);
        origin = Double.isFinite(domain.from()) ? domain.from() : Double.isFinite(domain.to()) ? domain.to() : 0;
        for (int side = 0; side < 2; side++) {
            sample(end(side));
            singular[side] = Double.isFinite(end(side))
                    && !(evaluator.re(0)[0] > 0
                            && IntStream.range(0, formulas.size())
                                    .allMatch(k -> Math.abs(evaluator.re(k)[0]) < 1e12 * (1 + Math.abs(typical(k)))));
        }
        wells = NarrowWells.edges(start(0, new double[0]), problem.domain(), this::element);
        survey = start(0, wells);
    }

    private String key(int entry) {
        return channels == 1 ? "q" : "q." + entry / channels + "." + entry % channels;
    }

    private static Expr real(Graph graph, Formula formula, String key) {
        Expr parsed = graph.parse(formula, key);
        if (parsed.isComplex()) {
            throw new InputException(key, "must be real; for a complex problem use linear-ode with eigenvalue");
        }
        return parsed;
    }

    /** The left end for 0, and the right for 1. */
    double end(int side) {
        return side == 0 ? problem.domain().from() : problem.domain().to();
    }

    private double length() {
        return problem.domain().isFinite() ? end(1) - end(0) : Math.max(1, Math.abs(origin));
    }

    /** Evaluates the coefficients at an end, and at three distances from it. */
    private void sample(double end) {
        double inward = end == end(0) ? length() : -length();
        double[] places = {end, end + 0.1 * inward, end + 0x1p-30 * inward, end + 0x1p-26 * inward};
        System.arraycopy(places, 0, evaluator.input(0), 0, places.length);
        evaluator.run(places.length);
    }

    private double typical(int formula) {
        return evaluator.re(formula)[1];
    }

    /** The factor c of the condition p u' = c u along the outward direction at an end; empty for u = 0. */
    OptionalDouble flux(int side) {
        SturmLiouville.End condition = side == 0 ? problem.left() : problem.right();
        if (Double.isInfinite(end(side)) || condition instanceof SturmLiouville.End.Flux) {
            return condition instanceof SturmLiouville.End.Flux flux
                    ? OptionalDouble.of(flux.factor())
                    : OptionalDouble.empty();
        }
        // Where 1/p is not integrable, the smallest solution has finite energy without any condition (Friedrichs).
        sample(end(side));
        boolean free = evaluator.re(0)[3] > 15.9 * evaluator.re(0)[2];
        if (free
                && condition instanceof SturmLiouville.End.Zero
                && problem.blochPhase().isEmpty()) {
            throw new NotSolvedException(
                    "the equation has a pole at x = " + Refiner.brief(end(side), 8),
                    "If this end is singular, give it the condition regular: true");
        }
        return free ? OptionalDouble.of(0) : OptionalDouble.empty();
    }

    /** Whether an element touches an end at which p vanishes or a coefficient is unbounded. */
    boolean isAtSingularEnd(Element element) {
        return (singular[0] && element.from == end(0)) || (singular[1] && element.to == end(1));
    }

    private Element element(double from, double to) {
        double[] x = evaluator.input(0);
        for (int g = 0; g < LobattoShapes.POINTS; g++) {
            x[g] = from + (to - from) / 2 * (1 + LobattoShapes.NODES[g]);
        }
        evaluator.run(LobattoShapes.POINTS);
        double[][] values = new double[2 + channels * channels][];
        Arrays.setAll(values, k -> Arrays.copyOf(evaluator.re(k), LobattoShapes.POINTS));
        double[][] q = Arrays.copyOfRange(values, 2, values.length);
        for (int g = 0; g < LobattoShapes.POINTS; g++) {
            if (values[0][g] < 0 || values[1][g] < 0) {
                int k = values[0][g] < 0 ? 0 : 1;
                throw new InputException(
                        k == 0 ? "p" : "w",
                        "must be positive inside the interval, but is " + Refiner.brief(values[k][g], 3) + " at x = "
                                + Refiner.brief(x[g], 6));
            }
            for (int e = 0; e < q.length; e++) {
                double[] mirrored = q[e % channels * channels + e / channels];
                if (Math.abs(q[e][g] - mirrored[g]) > 1e-12 * Vectors.largest(mirrored) + 1e-300) {
                    throw new InputException(
                            key(e),
                            "q must be symmetric, but this entry differs from its mirror image at x = "
                                    + Refiner.brief(x[g], 6));
                }
            }
        }
        for (int c = 0; c < channels && channels > 1; c++) {
            double[] diagonal = q[c * (channels + 1)];
            Arrays.setAll(diagonal, g -> Math.min(diagonal[g], CLOSED));
        }
        return new Element(from, to, values[0], values[1], q);
    }

    /** Elements between the features of the formulas; on an infinite interval, growing by 4 from a least distance on. */
    private List<Element> start(double nearest, double[] further) {
        double far = Math.pow(4, FARTHEST);
        double from = Math.max(end(0), problem.domain().isFinite() ? end(0) : origin - far);
        double to = Math.min(end(1), problem.domain().isFinite() ? end(1) : origin + far);
        DoubleStream hints = problem.domain().isFinite()
                ? DoubleStream.of(0.27, 0.51, 0.74).map(share -> from + share * (to - from))
                : IntStream.range(-FARTHEST, FARTHEST)
                        .mapToDouble(power -> Math.pow(4, power))
                        .filter(distance -> distance >= Math.max(nearest, 1e-9 * Math.abs(origin)))
                        .flatMap(distance -> DoubleStream.of(origin - distance, origin + distance));
        // A hint beside an edge would leave a sliver, whose stiffness costs digits.
        Layout layout = features.layout(from, to, false, false).with(further);
        double[] edges = layout.with(hints.filter(hint -> Arrays.stream(layout.edges())
                                .allMatch(edge -> Math.abs(edge - hint) > 0.01 * Math.abs(hint - origin)))
                        .toArray())
                .edges();
        return IntStream.range(1, edges.length)
                .mapToObj(e -> element(edges[e - 1], edges[e]))
                .toList();
    }

    /** The λ below which the WKB approximation counts so many eigenvalues. */
    double guess(double count) {
        double low = -200;
        double high = 200;
        for (int step = 0; step < 32; step++) {
            double middle = (low + high) / 2;
            low = phase(1e-40 * Math.sinh(middle), channels) < count * Math.PI ? middle : low;
            high = low == middle ? high : middle;
        }
        return 1e-40 * Math.sinh(low);
    }

    /** Without Langer's correction, an attractive inverse square at an end would seem to bind at any depth. */
    private double phase(double lambda, int ranks) {
        return survey.stream()
                .mapToDouble(element -> IntStream.range(0, ranks)
                        .mapToDouble(rank -> element.phase(lambda, rank, this::toSingularEnd))
                        .sum())
                .sum();
    }

    private double toSingularEnd(double x) {
        return Math.min(
                singular[0] ? x - end(0) : Double.POSITIVE_INFINITY,
                singular[1] ? end(1) - x : Double.POSITIVE_INFINITY);
    }

    /** Whether λ lies in the continuous spectrum, or so near to it that q - λw is mostly rounding. */
    boolean isContinuous(double lambda) {
        return IntStream.range(0, 2)
                .anyMatch(side -> Double.isInfinite(end(side))
                        && survey.get(side * (survey.size() - 1)).phase(lambda + 1e-10 * Math.abs(lambda), 0)
                                > ENDLESS);
    }

    /** Refuses a potential that keeps falling toward an infinite end. */
    void requireBoundedBelow() {
        for (int side = 0; side < 2; side++) {
            Element outer = survey.get(side * (survey.size() - 1));
            if (Double.isInfinite(end(side)) && outer.finite) {
                int far = side * (LobattoShapes.POINTS - 1);
                int near = LobattoShapes.POINTS - 1 - far;
                double level = outer.level(far, 0) / outer.w[far];
                if (level < 0 && level < 1.02 * outer.level(near, 0) / outer.w[near] && isContinuous(level / 2)) {
                    throw new NotSolvedException(
                            "the spectrum is unbounded below: a potential falls without bound toward x = "
                                    + (side == 0 ? "-inf" : "inf"),
                            "Make the interval finite; for resonances use linear-ode with eigenvalue");
                }
            }
        }
    }

    /** The most elements of a mesh. */
    int limit() {
        return MAX_SIZE / (channels * channels);
    }

    /** Whether the last ceiling that had no mesh needs too many elements, and does not lie in the continuous spectrum. */
    boolean wasTooLarge() {
        return tooLarge;
    }

    /** A mesh for the eigenvalues up to a ceiling; empty if that is in the continuous spectrum, or needs too many elements. */
    Optional<List<Element>> upTo(double ceiling) {
        tooLarge = false;
        if (isContinuous(ceiling)) {
            return Optional.empty();
        }
        tooLarge = true;
        double extent = survey.stream()
                .filter(element -> element.phase(ceiling, 0) > 0)
                .mapToDouble(element -> Math.max(origin - element.from, element.to - origin))
                .max()
                .orElse(1);
        List<Element> mesh = start(Math.min(1, extent / 16), wells);
        while (phase(ceiling, 1) < MAX_PHASE * limit() && mesh.size() <= limit()) {
            run.checkpoint("meshing", Double.NaN);
            double[] depths = depths(mesh, ceiling);
            List<Element> finer = new ArrayList<>();
            boolean changed = false;
            for (int e = 0; e < mesh.size(); e++) {
                Element element = mesh.get(e);
                if (depths[e] < NEGLIGIBLE || !isBeyondAll(mesh, depths, e)) {
                    boolean fits = fits(element, ceiling, depths[e]);
                    finer.addAll(fits ? List.of(element) : divide(element, 1));
                    changed |= !fits;
                }
            }
            if (!changed) {
                return Optional.of(finer);
            }
            mesh = finer;
        }
        return Optional.empty();
    }

    /** Whether all from an element to an end with u = 0 is negligible. */
    private boolean isBeyondAll(List<Element> mesh, double[] depths, int element) {
        return (!isFree(0) && IntStream.rangeClosed(0, element).allMatch(e -> depths[e] >= NEGLIGIBLE))
                || (!isFree(1) && IntStream.range(element, mesh.size()).allMatch(e -> depths[e] >= NEGLIGIBLE));
    }

    private boolean isFree(int side) {
        return problem.blochPhase().isPresent() || flux(side).isPresent();
    }

    private boolean fits(Element element, double ceiling, double depth) {
        boolean fits = element.finite
                && (isAtSingularEnd(element)
                        || (element.phase(ceiling, 0) <= MAX_PHASE
                                && (element.decay(ceiling) <= MAX_DECAY + depth || !canDivide(element))))
                && element.condense(ceiling, element.workspace());
        if (!fits && !canDivide(element)) {
            throw new NotSolvedException(
                    "the equation has a pole, or a coefficient is not finite, at x = "
                            + Refiner.brief(element.from + element.half(), 6),
                    "End the interval there; at an end, the spectrum may be unbounded below");
        }
        return fits;
    }

    /** For each element, the e-folds between it and the nearest place where an eigenfunction can be large. */
    private double[] depths(List<Element> mesh, double ceiling) {
        int count = mesh.size();
        double[] depths = new double[count];
        Arrays.setAll(depths, e -> mesh.get(e).oscillates(ceiling) ? 0 : Double.POSITIVE_INFINITY);
        for (int side = 0; side < 2; side++) {
            depths[side * (count - 1)] = isFree(side) ? 0 : depths[side * (count - 1)];
        }
        if (Arrays.stream(depths).allMatch(Double::isInfinite)) {
            depths[
                    IntStream.range(0, count)
                            .filter(e -> mesh.get(e).to > origin)
                            .findFirst()
                            .orElse(count - 1)] = 0;
        }
        for (int e = 1; e < count; e++) {
            depths[e] = Math.min(depths[e], depths[e - 1] + barrier(mesh.get(e - 1), ceiling));
        }
        for (int e = count - 2; e >= 0; e--) {
            depths[e] = Math.min(depths[e], depths[e + 1] + barrier(mesh.get(e + 1), ceiling));
        }
        return depths;
    }

    /** An element that is still to be divided may hold a well, and so does not count as a barrier. */
    private static double barrier(Element element, double ceiling) {
        return element.oscillates(ceiling) ? 0 : element.decay(ceiling);
    }

    /** Whether the halves of an element would still have distinct Gauss points. */
    boolean canDivide(Element element) {
        return element.half() > Math.max(1e-12 * Math.max(-element.from, element.to), 1e-60 * length());
    }

    /** The halves of an element; at a singular end, the half there is halved again, up to so many levels in all. */
    List<Element> divide(Element element, int levels) {
        double middle = element.from + element.half();
        List<Element> parts = new ArrayList<>();
        for (Element part : List.of(element(element.from, middle), element(middle, element.to))) {
            parts.addAll(
                    levels > 1 && isAtSingularEnd(part) && canDivide(part) ? divide(part, levels - 1) : List.of(part));
        }
        return parts;
    }
}
