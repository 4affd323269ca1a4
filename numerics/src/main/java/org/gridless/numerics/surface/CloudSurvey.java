package org.gridless.numerics.surface;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.gridless.api.InputException;
import org.gridless.api.Run;
import org.gridless.api.data.Samples;
import org.gridless.api.field.Points;
import org.gridless.numerics.geometry.KdTree;
import org.gridless.numerics.parallel.Parallel;

/** Measures how noisy and how smooth a cloud is, by local polynomial fits, and removes the noise. Immutable. */
public final class CloudSurvey {
    static final String KEY = "domain.cloud";

    /** The neighbors of the smallest fit, and of the largest. */
    static final int FEWEST = 12;

    private static final int MOST = 384;

    /** The noise is the median over so many points. */
    private static final int SAMPLE = 300;

    /** In a smaller neighborhood than this many times its residual, the nearest points are a ball and no disk. */
    private static final double FLAT = 7;

    /** Stencils of high order need the noise below this share of their radius, and every misfit below that one. */
    private static final double QUIET = 3e-5;

    private static final double SMOOTH = 0.01;

    private final double[][] x;
    private final KdTree tree;
    private final double noise;
    private final double radius;

    /** Takes the different points that are finite. */
    CloudSurvey(Points points) {
        double[][] all = Oriented.axes(Samples.of(points).located().points());
        int[] first = all[0].length == 0 ? new int[0] : SurfaceData.firstEqual(all, Oriented.diameter(all));
        x = Oriented.pick(
                all, IntStream.range(0, first.length).filter(i -> first[i] == i).toArray());
        if (count() < CloudNormals.FEWEST_POINTS) {
            throw new InputException(
                    KEY,
                    "has " + count() + " different points; a surface needs at least " + CloudNormals.FEWEST_POINTS);
        }
        tree = new KdTree(x, count());
        int size = 2 * FEWEST;
        double[] near = medians(size);
        while (FLAT * near[0] > near[1] && 10 * size < count() && size < MOST / 2) {
            size *= 2;
            near = medians(size);
        }
        // Noise leaves the same residual in a wider fit, while a shape that the fit cannot follow at least doubles it.
        double wider = medians(5 * size / 2)[0];
        noise = Math.sqrt(Math.max(0, near[0] * near[0] - Math.max(0, wider * wider - near[0] * near[0]) / 2));
        radius = near[1];
    }

    /** Whether stencils of high order can work on a cloud: it is exact, closed, and smooth on the scale of its spacing. */
    public static boolean isSmooth(Points points) {
        CloudSurvey survey = new CloudSurvey(points);
        if (survey.noise > QUIET * survey.radius) {
            return false;
        }
        KdTree.Search search = survey.tree.search();
        Oriented sites = new Oriented(survey.x, new double[3][survey.count()]);
        for (int i = 0; i < survey.count(); i++) {
            HeightFit fit = survey.fit(search, i, 2 * FEWEST, 3);
            if (fit.residual() > SMOOTH * fit.radius()) {
                return false;
            }
            for (int a = 0; a < 3; a++) {
                sites.normal()[a][i] = fit.normal()[a];
            }
            if (!CloudNormals.isSurrounded(sites, search, i, j -> true)) {
                return false;
            }
        }
        return true;
    }

    double[][] points() {
        return x;
    }

    private int count() {
        return x[0].length;
    }

    /** The standard deviation of the points across the surface. */
    double noise() {
        return noise;
    }

    /** Of the residuals of cubic fits to so many neighbors, and of their radii. */
    private double[] medians(int size) {
        KdTree.Search search = tree.search();
        int sample = Math.min(SAMPLE, count());
        HeightFit[] fits = IntStream.range(0, sample)
                .mapToObj(k -> fit(search, tree.inOrder((int) ((long) k * count() / sample)), size, 3))
                .toArray(HeightFit[]::new);
        return new double[] {
            Arrays.stream(fits).mapToDouble(HeightFit::residual).sorted().toArray()[sample / 2],
            Arrays.stream(fits).mapToDouble(HeightFit::radius).sorted().toArray()[sample / 2]
        };
    }

    /** Along a scan line the nearest points are collinear, and more are taken until they span a plane. */
    private HeightFit fit(KdTree.Search search, int i, int size, int degree) {
        double[] point = {x[0][i], x[1][i], x[2][i]};
        for (int k = size; ; k *= 2) {
            search.nearest(point, k);
            Optional<HeightFit> fit = HeightFit.of(x, point, search.indices(), degree, k >= MOST);
            if (fit.isPresent()) {
                return fit.get();
            }
        }
    }

    /**
     * The points without their noise.
     *
     * @param size the usual number of neighbors that a point was smoothed over; 0 if none was moved
     */
    record Smoothed(double[][] x, int size) {}

    /** Moves each point onto the widest quadratic fit whose residual the noise explains (Morozov's discrepancy principle). */
    Smoothed smoothed(Run run) {
        if (noise <= QUIET * radius) {
            return new Smoothed(x, 0);
        }
        double[][] moved = new double[3][count()];
        int[] sizes = new int[count()];
        Parallel.loop(run, "smoothing the cloud", count(), tree::search, (search, i) -> {
            double[] best = {x[0][i], x[1][i], x[2][i]};
            for (int size = 2 * FEWEST; size <= MOST && 8 * size <= count(); size *= 2) {
                HeightFit fit = fit(search, i, size, 2);
                // Three standard deviations of the residual of pure noise.
                if (fit.residual() > noise * (1 + 3 / Math.sqrt(2.0 * (size - 6)))) {
                    if (sizes[i] > 0 || fit.residual() > 2 * noise) {
                        break;
                    }
                    continue;
                }
                best = fit.foot();
                sizes[i] = size;
                // The slope of the noise that is left adds to the area by its square, which is then below 1e-4.
                if (noise / Math.sqrt(size) < 0.002 * fit.radius()) {
                    break;
                }
            }
            for (int a = 0; a < 3; a++) {
                moved[a][i] = best[a];
            }
        });
        Arrays.sort(sizes);
        return new Smoothed(moved, sizes[sizes.length / 2]);
    }
}
