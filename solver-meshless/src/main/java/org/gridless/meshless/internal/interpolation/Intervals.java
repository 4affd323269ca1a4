package org.gridless.meshless.internal.interpolation;

import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.PriorityQueue;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.gridless.api.Run;

/**
 * On a line, a point that is left out is predicted by a close neighbor, which says little about a wide interval on its
 * other side. So the ends of the most doubtful intervals are left out here together with such neighbors.
 */
final class Intervals {
    private static final int SUSPECTS = 16;

    /** A neighbor is close within this share of the interval. */
    private static final double CLOSE = 0.25;

    /** An interval is named if it alone makes the rms error over the whole line this many times that at the points. */
    private static final double EXCESS = 10;

    /** Nor is it named for an error below this share of the deviation of the values. */
    private static final double NEGLIGIBLE = 1e-6;

    /** The power function takes the data for smooth; across a kink the error is up to twice as large. */
    private static final double MARGIN = 1.5;

    /** The points of the Newton series in an interval, counted from its left end. */
    private static final int[] OFFSETS = {0, 1, -1, 2, -2, 3};

    private final Sites sites;
    private final double[] x;

    /** The site at each place of the ascending {@link #x}. */
    private final int[] order;

    /** The interval to the right of a place, and the measure of its error that ranks it. */
    private record Suspect(int place, double doubt) {}

    private Intervals(Sites sites) {
        this.sites = sites;
        x = sites.axes()[0].clone();
        Arrays.sort(x);
        order = new int[x.length];
        for (int site = 0; site < x.length; site++) {
            order[Arrays.binarySearch(x, sites.axes()[0][site])] = site;
        }
    }

    /**
     * The rms error over the line that its most doubtful intervals alone give. Warns of one that gives far more than
     * the rms error at the points.
     */
    static double error(Sites sites, Function<double[], LocalFit> fitAt, double pointError, Run run) {
        Intervals line = new Intervals(sites);
        Fitter fitter = new Fitter(sites, run);
        double[] x = line.x;
        double length = x[x.length - 1] - x[0];
        double overall = 0;
        double worst = 0;
        double where = 0;
        for (Suspect suspect : line.suspects()) {
            int i = suspect.place();
            double[] middle = {(x[i] + x[i + 1]) / 2};
            // The mean square of an arch is half that of its top.
            double share =
                    line.inMiddle(i, middle, fitAt.apply(middle), fitter) * Math.sqrt((x[i + 1] - x[i]) / length / 2);
            overall = Math.hypot(overall, share);
            if (share > worst) {
                worst = share;
                where = (middle[0] - x[0]) / length;
            }
        }
        if (worst > EXCESS * pointError && worst > NEGLIGIBLE * Statistics.deviation(sites.values())) {
            run.warn(String.format(
                    Locale.ROOT,
                    "the gap at %.1f%% of the range is predicted far worse than the points, and sets cross_validation; add a point there",
                    100 * where));
        }
        return MARGIN * overall;
    }

    private Collection<Suspect> suspects() {
        PriorityQueue<Suspect> kept = new PriorityQueue<>(Comparator.comparingDouble(Suspect::doubt));
        double[] differences = new double[OFFSETS.length];
        for (int i = 1; i + 2 < x.length; i++) {
            kept.add(new Suspect(i, lastTerms(i, differences) * Math.sqrt(x[i + 1] - x[i])));
            if (kept.size() > SUSPECTS) {
                kept.poll();
            }
        }
        return kept;
    }

    /** The last two terms of the Newton series in the middle of an interval; one alone may vanish by symmetry. */
    private double lastTerms(int i, double[] differences) {
        double width = x[i + 1] - x[i];
        double product = 1;
        double before = 0;
        double last = 0;
        for (int k = 0; k < OFFSETS.length && i + OFFSETS[k] >= 0 && i + OFFSETS[k] < x.length; k++) {
            double at = x[i + OFFSETS[k]];
            differences[k] = sites.values()[order[i + OFFSETS[k]]];
            for (int j = 0; j < k; j++) {
                differences[k] = (differences[k] - differences[j]) * width / (at - x[i + OFFSETS[j]]);
            }
            before = last;
            last = Math.abs(differences[k] * product);
            product *= (x[i] - at) / width + 0.5;
        }
        return before + last;
    }

    /**
     * The error in the middle of an interval. Each end is predicted without the points close to it, and then without
     * those at the other end too; the power function carries these errors over to the middle of the whole fit.
     */
    private double inMiddle(int i, double[] middle, LocalFit fit, Fitter fitter) {
        if (!fitter.place(fit.members(), fit.center(), fit.radius()).factor(fit.space())) {
            return 0;
        }
        double power = power(fitter, middle);
        int[] left = group(i, -1, fit);
        int[] right = group(i + 1, 1, fit);
        int[] both = IntStream.concat(Arrays.stream(left), Arrays.stream(right)).toArray();
        double largest = 0;
        for (int[] out : List.of(left, right, both)) {
            double[] errors = out.length == 0 ? new double[0] : fitter.holdOut(fit, fit.space(), fit.isRational(), out);
            for (int k = 0; k < out.length; k++) {
                if ((out[k] == order[i] || out[k] == order[i + 1]) && Double.isFinite(errors[k])) {
                    double error = Math.abs(errors[k]) * power / power(fitter, sites.point(out[k]));
                    largest = Double.isFinite(error) ? Math.max(largest, error) : largest;
                }
            }
        }
        return largest;
    }

    /** One end of an interval and the members of a fit that lie close behind it; none if no member lies farther. */
    private int[] group(int place, int side, LocalFit fit) {
        double reach = CLOSE * Math.abs(x[place] - x[place - side]);
        IntToDoubleFunction behind = site -> side * (sites.axes()[0][site] - x[place]);
        if (Arrays.stream(fit.members()).noneMatch(site -> behind.applyAsDouble(site) >= reach)) {
            return new int[0];
        }
        IntStream close = Arrays.stream(fit.members())
                .filter(site -> behind.applyAsDouble(site) > 0 && behind.applyAsDouble(site) < reach);
        return IntStream.concat(IntStream.of(order[place]), close).toArray();
    }

    private static double power(Fitter fitter, double[] point) {
        double[] local = new double[3];
        fitter.system().stencil().toLocal(point, local);
        return Math.sqrt(Math.abs(fitter.system().power(local)));
    }
}
