package org.gridless.phase.internal.sturm;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.InputException;
import org.gridless.api.domain.Interval;
import org.gridless.api.field.Formula;
import org.gridless.api.ode.SturmLiouville;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Graph;
import org.gridless.numerics.formula.Program;
import org.gridless.numerics.formula.Rounding;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.phase.internal.panel.EndZone;
import org.gridless.phase.internal.panel.Equations;
import org.gridless.phase.internal.panel.Features;

/**
 * p, q and w at points all over the interval, dense toward singular ends and around wells. It tells where solutions
 * oscillate, and so where to cut, where to match and what to guess. Immutable.
 */
final class CoefficientProfile {
    /** A point whose squared decay rate times squared distance exceeds this lies some 30 e-folds inside a barrier. */
    private static final double DEEP_BARRIER = 1e3;

    /** The squared wavenumber times the squared distance from an end above which solutions oscillate; Hardy's limit is 1/4. */
    private static final double OSCILLATING = 0.3;

    /** The ratio of successive distances from the origin between 1e-3 and 1e6, where most wells lie. */
    private static final double FINE_RATIO = 1.11;

    /** The same at all other distances. */
    private static final double COARSE_RATIO = 1.9;

    /** Equispaced points on a finite interval. */
    private static final int EVEN = 192;

    /** A p that changes faster than this power of the distance is taken for an exponential. */
    private static final double HIGHEST_POWER = 16;

    /** On an infinite interval, points start at this distance from the origin. */
    private static final double NEAR = 0x1p-50;

    /** The table extends to this multiple of {@link #reach}, so that a solution has room to decay past its turning point. */
    private static final double BEYOND = 112;

    final SturmLiouville problem;
    final SturmLiouvilleSystem.Programs program;
    final EndCondition left;
    final EndCondition right;
    final Features features;
    final double[] x;

    /** The tops of narrow peaks and dips of the coefficients. */
    private final double[] peaks;

    /** Whether the formulas subtract nearly equal numbers, so that evaluating them in higher precision could help. */
    final boolean mayCancel;

    /** The greatest distance of a turning point from the origin. */
    final double reach;

    private final double[] p;
    private final double[] q;
    private final double[] w;

    /** Toward an infinite end, the {@link #threshold} at each point. */
    private final double[] drift;

    /** The distance to the nearer singular end; infinite if there is none. */
    private final double[] clearance;

    /** The same as {@link #drift} or, where it is greater, Langer's term beside a singular end. */
    private final double[] langer;

    /** Samples a problem; with {@code careful}, differences that cancel are evaluated in higher precision, at a cost. */
    CoefficientProfile(SturmLiouville problem, double reach, boolean careful) {
        this.problem = problem;
        this.reach = reach;
        Graph graph = careful ? new Graph("x").keepingSmallResults() : new Graph("x");
        List<Expr> formulas =
                List.of(real(graph, problem.p(), "p"), real(graph, problem.q(), "q"), real(graph, problem.w(), "w"));
        Interval domain = problem.domain();
        features = Features.of(formulas, problem.breakpoints(), domain.from(), domain.to());
        peaks = features.landmarks().tops().get().stream()
                .mapToDouble(top -> top)
                .toArray();
        mayCancel = Rounding.mayCancel(formulas);
        program = programs(formulas);
        SturmLiouvilleSystem system = new SturmLiouvilleSystem(program);
        left = condition(system, problem.left(), domain.from(), 1);
        right = condition(system, problem.right(), domain.to(), -1);
        double[][] first = tabulate(system, places());
        double[][] table =
                tabulate(system, DoubleStream.concat(Arrays.stream(first[0]), WellSearch.points(system, first)));
        x = table[0];
        p = table[1];
        q = table[2];
        w = table[3];
        clearance = Arrays.stream(x)
                .map(t -> Math.min(
                        left.isSingular() ? t - domain.from() : Double.POSITIVE_INFINITY,
                        right.isSingular() ? domain.to() - t : Double.POSITIVE_INFINITY))
                .toArray();
        drift = new double[x.length];
        langer = new double[x.length];
        for (int j = 1; j < x.length - 1; j++) {
            if (!domain.isFinite()) {
                double before = x[j - 1] - origin();
                double after = x[j + 1] - origin();
                // A quotient of logarithms is exact for a power, and one of differences for an exponential.
                double power = Math.log(p[j + 1] / p[j - 1]) / Math.log(after / before);
                drift[j] = threshold(
                        Math.abs(power) <= HIGHEST_POWER && before * after > 0
                                ? power / (x[j] - origin()) / 2
                                : Math.log(p[j + 1] / p[j - 1]) / (after - before) / 2,
                        x[j] - origin());
                langer[j] = before * after > 0 && hasLightWeight(after > 0 ? 1 : -1)
                        ? Math.pow((power - 1) / (2 * (x[j] - origin())), 2)
                        : 0;
            }
            if (Double.isFinite(clearance[j])) {
                double end = left.isSingular() && clearance[j] == x[j] - domain.from() ? domain.from() : domain.to();
                double power = Math.log(p[j + 1] / p[j - 1]) / Math.log((x[j + 1] - end) / (x[j - 1] - end));
                langer[j] = Math.pow(Math.max(1, Math.min(HIGHEST_POWER, power) - 1) / (2 * clearance[j]), 2);
            }
            langer[j] = Math.max(langer[j], drift[j]);
        }
        drift[0] = drift[1];
        drift[x.length - 1] = drift[x.length - 2];
    }

    /**
     * The squared wavenumber above which solutions oscillate toward an infinite end: (p'/2p)², or less where p is a
     * power of the distance, as Euler's equation shows.
     *
     * @param slope p'/2p
     */
    static double threshold(double slope, double distance) {
        double euler = Math.abs(2 * slope * distance) <= HIGHEST_POWER ? slope - 0.5 / distance : slope;
        return Math.min(slope * slope, euler * euler);
    }

    /** Whether x² w/p has stopped growing where the table ends on one side. */
    boolean hasLightWeight(int direction) {
        int end = direction > 0 ? x.length - 1 : 0;
        int inner = end - direction;
        double ratio = (x[end] - origin()) / (x[inner] - origin());
        return ratio > 1 && ratio * ratio * w[end] / w[inner] <= 1.001 * p[end] / p[inner];
    }

    /** The distance from the origin at which x² w/p first comes near its largest value. */
    double weightScale() {
        double[] weights = new double[x.length];
        Arrays.setAll(weights, j -> Math.pow(x[j] - origin(), 2) * w[j] / p[j]);
        double largest = Vectors.largest(weights);
        return IntStream.range(0, x.length)
                .filter(j -> weights[j] >= largest / 4)
                .mapToDouble(j -> Math.abs(x[j] - origin()))
                .min()
                .orElse(1);
    }

    /** Edges at the peaks and at growing distances from the origin, so that no panel spans many scales unseen. */
    double[] gradedEdges(double nearest) {
        return DoubleStream.concat(
                        Arrays.stream(peaks),
                        DoubleStream.iterate(nearest, distance -> distance < BEYOND * reach, distance -> 16 * distance)
                                .flatMap(distance -> DoubleStream.of(origin() - distance, origin() + distance)))
                .toArray();
    }

    /** The finite end of a half line, or 0. */
    double origin() {
        return origin(problem.domain());
    }

    /** About the radians and e-folds that a solution goes through, at the worse of two values of λ. */
    double totalRate(double low, double high) {
        double sum = 0;
        for (int j = 1; j < x.length; j++) {
            sum += (x[j] - x[j - 1]) * Math.sqrt(Math.max(-squaredWavenumber(j, low), squaredWavenumber(j, high)));
        }
        return sum;
    }

    private SturmLiouvilleSystem.Programs programs(List<Expr> formulas) {
        Program plain = new Program(formulas.get(0).graph(), formulas);
        SturmLiouvilleSystem system =
                new SturmLiouvilleSystem(new SturmLiouvilleSystem.Programs(plain, List.of(), List.of()));
        List<EndZone> zones = new ArrayList<>();
        for (int side = 1; side >= -1; side -= 2) {
            double at = side > 0 ? problem.domain().from() : problem.domain().to();
            if (Double.isFinite(at)
                    && EndCondition.mayBeSingular(
                            system, side > 0 ? problem.left() : problem.right(), at, side * size(at))) {
                EndZone.at(at, size(at), formulas, features.breaks()).ifPresent(zones::add);
            }
        }
        return new SturmLiouvilleSystem.Programs(
                plain,
                zones,
                zones.stream()
                        .map(zone -> new Program(zone.formulas().get(0).graph(), zone.formulas()))
                        .toList());
    }

    private EndCondition condition(SturmLiouvilleSystem system, SturmLiouville.End given, double at, int side) {
        double length = side * size(at);
        return Double.isFinite(at) && EndCondition.mayBeSingular(system, given, at, length)
                ? EndCondition.of(system, given, at, length)
                : new EndCondition(given, at, length, EndCondition.Type.PLAIN);
    }

    /** The length of the interval, or what stands for it beside an end if it is infinite. */
    private double size(double end) {
        Interval domain = problem.domain();
        return domain.isFinite() ? domain.to() - domain.from() : Math.max(1, Math.abs(end));
    }

    private static Expr real(Graph graph, Formula formula, String key) {
        Expr parsed = graph.parse(formula, key);
        if (parsed.isComplex()) {
            throw new InputException(key, "must be real; for a complex problem use linear-ode with eigenvalue");
        }
        return parsed;
    }

    private static double origin(Interval domain) {
        return Double.isFinite(domain.from()) ? domain.from() : Double.isFinite(domain.to()) ? domain.to() : 0;
    }

    private DoubleStream places() {
        Interval domain = problem.domain();
        double length = domain.to() - domain.from();
        DoubleStream.Builder places = DoubleStream.builder();
        for (int j = 0; j < EVEN && domain.isFinite(); j++) {
            places.add(domain.from() + (j + 0.47) / EVEN * length);
        }
        double origin = origin(domain);
        for (double distance = NEAR;
                distance < BEYOND * reach && !domain.isFinite();
                distance *= distance > 1e-3 && distance < 1e6 ? FINE_RATIO : COARSE_RATIO) {
            places.add(origin - distance).add(origin + distance);
        }
        for (double distance = length / EVEN / 3; domain.isFinite() && distance > 1e-15 * length; distance /= 2) {
            places.add(left.isSingular() ? domain.from() + distance : Double.NaN);
            places.add(right.isSingular() ? domain.to() - distance : Double.NaN);
        }
        double[] marks = Stream.of(features.breaks(), features.edges(), peaks)
                .flatMapToDouble(Arrays::stream)
                .sorted()
                .toArray();
        for (int m = 0; m < marks.length; m++) {
            places.add(marks[m] + 1e-9 * Math.abs(marks[m]) + 1e-30)
                    .add(m > 0 ? (marks[m - 1] + marks[m]) / 2 : Double.NaN);
        }
        return places.build();
    }

    /** Rows x, p, q, w. Next to an end and far out, points where a coefficient under- or overflows are left out. */
    private double[][] tabulate(SturmLiouvilleSystem system, DoubleStream places) {
        Interval domain = problem.domain();
        double[] at = places.filter(
                        t -> t - domain.from() > 1e-13 * Math.abs(t) && domain.to() - t > 1e-13 * Math.abs(t))
                .toArray();
        Arrays.sort(at);
        double[][] table = new double[4][at.length];
        int count = 0;
        for (int j = 0; j < at.length; j++) {
            int i = j % Equations.BATCH;
            if (i == 0) {
                system.run(at, j, Math.min(Equations.BATCH, at.length - j));
            }
            if (system.p(i) < 0 || system.w(i) < 0) {
                throw system.p(i) < 0
                        ? SturmLiouvilleSystem.notPositive("p", system.p(i), at[j])
                        : SturmLiouvilleSystem.notPositive("w", system.w(i), at[j]);
            }
            if (system.p(i) > 1e-250
                    && system.w(i) > 1e-250
                    && system.p(i) + system.w(i) + Math.abs(system.q(i)) < 1e250
                    && (j == 0 || at[j] > at[j - 1])) {
                table[0][count] = at[j];
                table[1][count] = system.p(i);
                table[2][count] = system.q(i);
                table[3][count++] = system.w(i);
            } else if (domain.isFinite()
                    && Math.min(at[j] - domain.from(), domain.to() - at[j]) > 0.1 * (domain.to() - domain.from())
                    && system.w(i) == 0) {
                throw SturmLiouvilleSystem.notPositive("w", 0, at[j]);
            }
        }
        if (count < 8) {
            throw new InputException("p", "p and w must be positive, and p, q and w finite, inside the interval");
        }
        int length = count;
        return Stream.of(table).map(row -> Arrays.copyOf(row, length)).toArray(double[][]::new);
    }

    /** The square of the local wavenumber; negative where solutions do not oscillate. */
    double squaredWavenumber(int j, double lambda) {
        return (lambda * w[j] - q[j]) / p[j];
    }

    boolean oscillates(int j, double lambda) {
        return squaredWavenumber(j, lambda) >= drift[j];
    }

    /** Whether q/w, where the table ends on one side, still changes by more than a tail 1/x² would. */
    boolean hasLongTail(int direction) {
        int end = direction > 0 ? x.length - 1 : 0;
        return change(end, direction) > 1.2 * change(end - direction, direction);
    }

    private double change(int j, int direction) {
        return Math.abs(q[j] / w[j] - q[j - direction] / w[j - direction]) * w[j] / p[j] * x[j] * x[j];
    }

    double p(int j) {
        return p[j];
    }

    /** The λ at which the WKB phase, with Langer's term at a singular end, is (index + 1/2) π, to about five digits. */
    double guess(double index) {
        double low = -200;
        double high = 200;
        for (int step = 0; step < 24; step++) {
            double middle = (low + high) / 2;
            double lambda = 1e-40 * Math.sinh(middle);
            double phase = 0;
            for (int j = 1; j < x.length - 1; j++) {
                double squared = squaredWavenumber(j, lambda) - langer[j];
                phase += squared > 0 ? Math.sqrt(squared) * (x[j + 1] - x[j - 1]) / 2 : 0;
            }
            low = phase < (index + 0.5) * Math.PI ? middle : low;
            high = low == middle ? high : middle;
        }
        return 1e-40 * Math.sinh(low);
    }

    /** The point where solutions oscillate best, away from singular ends; or else the bottom of the deepest well. */
    int meeting(double lambda) {
        boolean light = !problem.domain().isFinite() && (hasLightWeight(1) || hasLightWeight(-1));
        double lightBeyond = light ? weightScale() : Double.POSITIVE_INFINITY;
        int best = 0;
        double top = Double.NEGATIVE_INFINITY;
        for (int j = 0; j < x.length; j++) {
            double squared = squaredWavenumber(j, lambda) - drift[j];
            double score =
                    squared > 0 && Double.isFinite(clearance[j]) ? squared * clearance[j] * clearance[j] : squared;
            // A potential that falls all the way to infinity has no well out there.
            double distance = x[j] - origin(problem.domain());
            score = -squared * distance * distance > DEEP_BARRIER
                            && !problem.domain().isFinite()
                    ? -Double.MAX_VALUE
                    : score;
            // Nor has a tail on which the weight has died out, and the angle hardly moves with λ.
            score = squared <= 0 && Math.abs(distance) > lightBeyond ? -Double.MAX_VALUE : score;
            if (j == 0 || score > top + 1e-9 * Math.abs(top) || (score == top && j <= x.length / 2)) {
                best = j;
                top = score;
            }
        }
        return best;
    }

    /** The least distance d from an end at which solutions oscillate with a wavelength of about d or less. */
    double nearestOscillation(double end, double lambda) {
        double nearest = Double.POSITIVE_INFINITY;
        for (int j = 0; j < x.length; j++) {
            double distance = Math.abs(x[j] - end);
            nearest = distance < nearest && squaredWavenumber(j, lambda) * distance * distance > OSCILLATING
                    ? distance
                    : nearest;
        }
        return nearest;
    }
}
