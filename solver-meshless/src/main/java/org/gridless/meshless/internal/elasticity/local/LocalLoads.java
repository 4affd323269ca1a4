package org.gridless.meshless.internal.elasticity.local;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.gridless.api.discretization.Patch;
import org.gridless.api.discretization.Site;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Points;
import org.gridless.meshless.internal.elasticity.Body;
import org.gridless.meshless.internal.elasticity.WallData;
import org.gridless.numerics.clip.Facet;
import org.gridless.numerics.form.Sampler;
import org.gridless.numerics.region.NodeLayout;
import org.jspecify.annotations.Nullable;

/** The right-hand side of a local method. It keeps the points at which each row takes its loads, so that a step in time clips nothing. */
final class LocalLoads {
    private final Body body;
    private final WallData data;
    private final Sampler force;
    private final Source[][] sources;
    private double @Nullable [] last;
    private double lastTime;

    /** A rule on a wall, or with a negative label on the volume, and the equations that it feeds. */
    private record Source(Facet wall, boolean value, Points points, double[] weights, int[] equations) {}

    LocalLoads(Body body, NodeLayout layout) {
        this.body = body;
        data = new WallData(body, layout, WallData.shares(body, layout));
        force = new Sampler(body.forceGroup, layout.origin());
        sources = new Source[layout.cloud().count()][];
    }

    /** Notes the sources of the node that some rows are at. Several threads may. */
    void note(int node, ElasticRows rows) {
        sources[node] = IntStream.range(0, rows.patch.pieces())
                .filter(k -> rows.isInside(k)
                        ? body.hasForce()
                        : rows.patch.piece(k).site() != Site.RIM
                                && body.acts(rows.wall(k).label()))
                .mapToObj(k -> {
                    Patch.Piece piece = rows.patch.piece(k);
                    return new Source(
                            rows.wall(k),
                            rows.isValue(k),
                            piece.points().copy(),
                            Arrays.copyOf(
                                    piece.weights().re(Partial.VALUE),
                                    piece.points().count()),
                            IntStream.range(0, body.dimension)
                                    .filter(piece::tests)
                                    .toArray());
                })
                .toArray(Source[]::new);
    }

    boolean isComplete() {
        return sources[sources.length - 1] != null;
    }

    double[] at(double time) {
        if (last != null && (time == lastTime || !body.loadVaries())) {
            return last;
        }
        double[] load = new double[sources.length * body.dimension];
        for (int node = 0; node < sources.length; node++) {
            for (Source source : sources[node]) {
                add(source, time, node * body.dimension, load);
            }
        }
        last = load;
        lastTime = time;
        return load;
    }

    private void add(Source source, double time, int first, double[] load) {
        boolean inside = source.wall().label() < 0;
        if (inside) {
            force.run(source.points(), time, null, null);
        } else {
            data.run(source.wall(), source.points(), time);
        }
        for (int c : source.equations()) {
            for (int p = 0; p < source.weights().length; p++) {
                load[first + c] += source.weights()[p]
                        * (inside ? force.get(c)[p] : source.value() ? data.displacement(c, p) : data.traction(c, p));
            }
        }
    }
}
