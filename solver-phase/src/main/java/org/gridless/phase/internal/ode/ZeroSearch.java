package org.gridless.phase.internal.ode;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.Supplier;
import org.gridless.api.Complex;
import org.gridless.api.InputException;
import org.gridless.api.NotSolvedException;
import org.gridless.api.ode.LinearOde;
import org.jspecify.annotations.Nullable;

/**
 * Finds the zeros of a characteristic function in a region. Rectangles are halved until each holds one zero, which Newton's
 * method then finds without leaving it. Where counting is not possible, Newton's method starts from the middle of each
 * small rectangle. Belongs to one thread.
 */
final class ZeroSearch {
    /** Where a cut passes through a zero, the next of these shares is tried. */
    private static final double[] SHARES = {ArgumentPrinciple.SHARE, 0.4271, 0.6043};

    /** Around poles and branch cuts, rectangles shrink to this share of the region before counting is given up. */
    private static final double SMALLEST_UNCOUNTED = 1.0 / 48;

    /** A weak pole has an eigenvalue close by, so rectangles shrink by this factor more there, in at most so many cuts. */
    private static final double BESIDE_POLE = 1.0 / 4096;

    private static final int MAX_SPLITS_AT_POLES = 64;

    private static final int MAX_NEWTON_STEPS = 16;
    private static final int LARGEST_CLUSTER = 32;

    /** A value of the function next to a zero must be this accurate, or the zero may be made by rounding alone. */
    private static final double SIGNIFICANT = 0.05;

    private final CharacteristicFunction function;
    private final ParameterDependence dependence;
    private final ArgumentPrinciple contours;
    private final boolean onRealAxis;
    private final List<Zero> found = new ArrayList<>();
    private final List<Rectangle> uncounted = new ArrayList<>();
    private int splitsAtPoles;

    /** A zero, with an estimate of its absolute error. */
    record Zero(Complex value, double error, int multiplicity) {}

    /** A rectangle with its zeros; null if they could not be counted. */
    private record Cell(Rectangle region, ArgumentPrinciple.@Nullable Zeros zeros) {}

    /** A search; with {@code onRealAxis}, what cannot be counted is looked for on the real axis alone. */
    ZeroSearch(CharacteristicFunction function, ParameterDependence dependence, boolean onRealAxis) {
        this.function = function;
        this.dependence = dependence;
        this.onRealAxis = onRealAxis;
        contours = new ArgumentPrinciple(function);
    }

    List<Zero> found() {
        return found;
    }

    /** The rectangles that were searched without a count. */
    List<Rectangle> uncounted() {
        return uncounted;
    }

    /**
     * Searches the parts of a region, nearest to a target first.
     *
     * @param all true for all parts that meet the target; false to stop once no part is nearer than a zero that was found
     * @param leaves into how many parts a side is cut if the formulas are nowhere analytic
     */
    void search(Rectangle region, Rectangle target, boolean all, double leaves) {
        found.clear();
        uncounted.clear();
        splitsAtPoles = 0;
        double smallest = region.size() * (dependence.isAnalytic() ? SMALLEST_UNCOUNTED : 1 / leaves);
        Queue<Cell> open = new PriorityQueue<>(
                Comparator.comparingDouble(cell -> cell.region().distance(target)));
        Cell whole = cell(region);
        function.requireBudget();
        for (int k = 1; k < SHARES.length && whole.zeros() == null && dependence.isAnalyticOn(region); k++) {
            Cell wider = cell(region.grown(0.0123 * k * region.width(), 0.0171 * k * region.height()));
            whole = wider.zeros() == null ? whole : wider;
        }
        if (all && whole.zeros() != null && whole.zeros().count() > 1.1 * LinearOde.MAX_EIGENVALUES) {
            throw tooMany(whole.zeros().count());
        }
        open.add(whole);
        double nearest = all ? 0 : Double.POSITIVE_INFINITY;
        while (!open.isEmpty() && open.element().region().distance(target) <= nearest) {
            int known = found.size();
            open.addAll(resolve(open.remove(), smallest));
            function.requireBudget();
            if (found.size() > known) {
                function.extendBudget();
            }
            nearest = all
                    ? 0
                    : found.stream()
                            .mapToDouble(zero -> target.distance(zero.value()) + 8 * zero.error())
                            .min()
                            .orElse(Double.POSITIVE_INFINITY);
        }
    }

    static NotSolvedException tooMany(double count) {
        return new NotSolvedException(
                "there are about " + Math.round(count) + " eigenvalues in this range, and the limit is "
                        + LinearOde.MAX_EIGENVALUES,
                "Take a smaller range");
    }

    /** The result of some work; empty if the equation cannot be solved at a value that it tries. */
    static <T> Optional<T> attempt(Supplier<Optional<T>> work) {
        try {
            return work.get();
        } catch (InputException | NotSolvedException unsolvable) {
            return Optional.empty();
        }
    }

    private Cell cell(Rectangle region) {
        return new Cell(
                region,
                dependence.isAnalyticOn(region)
                        ? attempt(() -> contours.in(region)).orElse(null)
                        : null);
    }

    /** Takes the zeros of a cell, or returns its parts. */
    private List<Cell> resolve(Cell cell, double smallest) {
        Rectangle region = cell.region();
        ArgumentPrinciple.Zeros zeros = cell.zeros();
        if (zeros == null) {
            boolean closer = region.size() <= smallest
                    && region.size() > BESIDE_POLE * smallest
                    && splitsAtPoles < MAX_SPLITS_AT_POLES
                    && dependence.hasOnlyPolesIn(region);
            splitsAtPoles += closer ? 1 : 0;
            if (region.size() > smallest || closer) {
                return region.split(SHARES[0]).stream().map(this::cell).toList();
            }
            searchLocally(region);
            return List.of();
        }
        if (zeros.count() == 0) {
            return List.of();
        }
        if (zeros.count() == 1) {
            Optional<Zero> zero = attempt(() -> newton(zeros.mean(), region, false))
                    .filter(candidate -> region.distance(candidate.value()) == 0);
            if (zero.isPresent()) {
                found.add(zero.get());
                return List.of();
            }
        } else if (zeros.count() <= LARGEST_CLUSTER && zeros.spread() < region.size() / 6) {
            Optional<List<Cell>> closer = attempt(() -> closeIn(region, zeros));
            if (closer.isPresent()) {
                return closer.get();
            }
        }
        return halves(region, zeros);
    }

    private List<Cell> halves(Rectangle region, ArgumentPrinciple.Zeros zeros) {
        for (double share : SHARES) {
            List<Cell> parts = region.split(share).stream().map(this::cell).toList();
            if (parts.stream()
                            .mapToLong(part -> part.zeros() == null
                                    ? Integer.MIN_VALUE
                                    : part.zeros().count())
                            .sum()
                    == zeros.count()) {
                return parts;
            }
        }
        // Rounding hides all detail within this rectangle.
        found.add(new Zero(zeros.mean(), region.size(), zeros.count()));
        return List.of();
    }

    /**
     * Shrinks a circle around close zeros, until they are apart on its scale or agree to rounding. Returns the cell in which
     * to part them, or none for a multiple zero; empty if they are not close after all.
     */
    private Optional<List<Cell>> closeIn(Rectangle region, ArgumentPrinciple.Zeros zeros) {
        double radius = region.size() / 8;
        ArgumentPrinciple.Cluster best = null;
        for (Complex center = zeros.mean(); ; ) {
            ArgumentPrinciple.Cluster cluster =
                    contours.inCircle(center, radius, zeros.count()).orElse(null);
            if (cluster == null || (best != null && cluster.spread() > best.spread())) {
                break;
            }
            best = cluster;
            double next = Math.max(8 * cluster.spread(), 256 * Math.ulp(center.abs()) + 1e-20 * region.size());
            if (cluster.distinct() || next > radius / 1.5) {
                break;
            }
            center = cluster.mean();
            radius = next;
        }
        if (best == null || region.distance(best.mean()) > 0) {
            return Optional.empty();
        }
        if (best.distinct()) {
            Cell closer = cell(Rectangle.around(best.mean(), 2 * best.spread()).intersection(region));
            if (closer.zeros() != null && closer.zeros().count() == zeros.count()) {
                return Optional.of(halves(closer.region(), closer.zeros()));
            }
        }
        if (best.spread() > 1e-3 * region.size()) {
            return Optional.empty();
        }
        found.add(new Zero(best.mean(), best.spread() + Math.ulp(best.mean().abs()), zeros.count()));
        return Optional.of(List.of());
    }

    private void searchLocally(Rectangle region) {
        if (onRealAxis && (region.bottom() > 0 || region.top() < 0)) {
            return;
        }
        uncounted.add(region);
        attempt(() -> newton(onRealAxis ? Complex.of(region.center().re()) : region.center(), region, true))
                .filter(zero -> region.distance(zero.value()) <= zero.error())
                .filter(zero -> found.stream()
                        .noneMatch(
                                other -> other.value().minus(zero.value()).abs() <= 8 * (zero.error() + other.error())))
                .ifPresent(found::add);
    }

    /** Newton's method, which gives up when it leaves the surroundings of a rectangle. */
    private Optional<Zero> newton(Complex start, Rectangle region, boolean local) {
        Complex z = start;
        double before = Double.POSITIVE_INFINITY;
        for (int count = 0; count < MAX_NEWTON_STEPS && region.distance(z) <= region.size() / 2; count++) {
            CharacteristicFunction.Value here = function.at(z);
            double scale = Math.min(region.size(), Math.max(z.abs(), region.size()) / here.phase());
            double dx = (z.re() + Math.max(1e-4 * scale, 64 * Math.ulp(z.abs()))) - z.re();
            CharacteristicFunction.Value moved = function.beside(here, Complex.of(dx));
            // All values are taken relative to the moved one, which is not 0 at a zero.
            Complex value = here.over(moved);
            Complex slope = Complex.ONE.minus(value);
            Complex step = value.over(slope).times(dx);
            double size = step.abs();
            if (local && onRealAxis) {
                step = Complex.of(step.re());
            } else if (local && !dependence.isAnalytic()) {
                Complex upward =
                        function.beside(here, new Complex(0, dx)).over(moved).minus(value);
                step = new Complex(cross(value, upward), cross(slope, value)).times(dx / cross(slope, upward));
                size = step.abs();
            }
            z = z.minus(step);
            if (size < 0.1 * dx) {
                double relative = function.noise(moved);
                if (local && !(relative < SIGNIFICANT)) {
                    return Optional.empty();
                }
                double noise = relative * dx + Math.ulp(z.abs());
                if (size <= 4 * noise || (size > before / 2 && size < 1e-3 * dx)) {
                    return Optional.of(new Zero(z, noise + (size > before / 2 ? size : 0.1 * size), 1));
                }
            }
            before = size;
        }
        return Optional.empty();
    }

    private static double cross(Complex a, Complex b) {
        return a.re() * b.im() - a.im() * b.re();
    }
}
