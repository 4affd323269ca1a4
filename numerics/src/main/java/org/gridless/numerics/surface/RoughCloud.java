package org.gridless.numerics.surface;

import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.gridless.api.InputException;
import org.gridless.api.Run;
import org.gridless.api.field.Points;
import org.gridless.numerics.geometry.KdTree;
import org.gridless.numerics.geometry.PointFunction;
import org.gridless.numerics.parallel.Lazy;

/** A cloud that may be noisy, uneven, creased or open: the local triangles on its smoothed points. */
final class RoughCloud extends Triangulated {
    /** A point that is kept in thinning drops so many of its neighbors, which leaves about 40 %. */
    private static final int DROPPED = 2;

    /** Past this share of points with open cells, a warning says that the surface is not resolved. */
    private static final double MANY_OPEN = 0.01;

    private static final double MANY_CROWDED = 0.005;

    /** Past this share they are a rim, even if narrow gaps break its loop. Closed models with thin ears reach 0.03. */
    private static final double SURELY_OPEN = 0.05;

    private final double noise;
    private final int smoothingSize;
    private final Lazy<SurfaceNodes> own = new Lazy<>(() -> new SurfaceNodes(base().nodes(), false, false));

    private RoughCloud(Triangulation triangles, double noise, int smoothingSize) {
        super(triangles);
        this.noise = noise;
        this.smoothingSize = smoothingSize;
    }

    static RoughCloud of(Points points, boolean open, Run run) {
        CloudSurvey survey = new CloudSurvey(points);
        CloudSurvey.Smoothed smoothed = survey.smoothed(run);
        Oriented sites = CloudNormals.principal(smoothed.x(), run);
        LocalDelaunay stars = new LocalDelaunay(sites, run);
        if (open) {
            stars.dropLongEdges();
        }
        boolean[] rim = stars.rim(open || stars.open().length > SURELY_OPEN * sites.count());
        Triangulation triangles = stars.triangles(rim);
        int[] loose = Arrays.stream(stars.open()).filter(i -> !rim[i]).toArray();
        int stray = sites.count() - triangles.nodes().count();
        InputException.require(2 * stray < sites.count(), CloudSurvey.KEY, "its points lie on no surface");
        if (loose.length > MANY_OPEN * sites.count()) {
            run.warn("at " + loose.length + " points, such as " + PointFunction.show(sites.point(loose[0]))
                    + ", the cloud has a gap or is thinner than its spacing; it is taken to end there in a free edge");
        }
        int[] crowded = stars.crowded();
        if (crowded.length > MANY_CROWDED * sites.count()) {
            run.warn(
                    "at " + crowded.length + " points, such as " + PointFunction.show(sites.point(crowded[0]))
                            + ", two faces of the cloud are closer than its spacing; they may be joined wrongly, which the estimate does not show");
        }
        int pieces = Arrays.stream(triangles.pieces()).max().orElse(0) + 1;
        if (pieces > 1) {
            run.warn("the cloud falls into " + pieces + " pieces, which are solved as separate surfaces");
        }
        if (stray > 0) {
            run.warn(stray + (stray == 1 ? " point lies" : " points lie") + " apart from the cloud, and left out");
        }
        return new RoughCloud(triangles, survey.noise(), smoothed.size());
    }

    @Override
    public OptionalDouble noise() {
        return OptionalDouble.of(noise);
    }

    @Override
    public int smoothingSize() {
        return smoothingSize;
    }

    @Override
    public Optional<SurfaceNodes> ownNodes() {
        return Optional.of(own.get());
    }

    @Override
    public Triangulation sized(int nodes, Run run) {
        return base();
    }

    /** The rim keeps all of its points, so that it stays in place. */
    @Override
    public Optional<Triangulation> thinned(Run run) {
        Oriented all = base().nodes();
        boolean[] kept = new boolean[all.count()];
        boolean[] dropped = new boolean[all.count()];
        base().rim().forEach(edge -> Arrays.stream(base().nodes(edge)).forEach(i -> kept[i] = true));
        KdTree.Search search = new KdTree(all.x(), all.count()).search();
        for (int i = 0; i < kept.length; i++) {
            kept[i] |= !dropped[i];
            for (int k = kept[i] ? search.nearest(all.point(i), DROPPED + 1) - 1 : 0; k > 0; k--) {
                dropped[search.index(k)] = true;
            }
        }
        LocalDelaunay stars = new LocalDelaunay(
                all.pick(IntStream.range(0, kept.length).filter(i -> kept[i]).toArray()), run);
        if (!base().rim().isEmpty()) {
            stars.dropLongEdges();
        }
        return Optional.of(stars.triangles(base().rim().isEmpty() ? new boolean[kept.length] : stars.rim(true)))
                .filter(triangles -> triangles.triangles() > 0);
    }
}
