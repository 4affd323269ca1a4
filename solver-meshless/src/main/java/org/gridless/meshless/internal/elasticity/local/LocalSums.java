package org.gridless.meshless.internal.elasticity.local;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.gridless.api.Run;
import org.gridless.api.discretization.Basis;
import org.gridless.api.discretization.Patch;
import org.gridless.api.discretization.Row;
import org.gridless.api.discretization.Site;
import org.gridless.api.field.Jets;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Points;
import org.gridless.meshless.internal.elasticity.Body;
import org.gridless.meshless.internal.elasticity.ElasticScheme;
import org.gridless.meshless.internal.elasticity.Materials;
import org.gridless.numerics.form.Form;
import org.gridless.numerics.form.Sampler;
import org.gridless.numerics.geometry.Facet;
import org.gridless.numerics.geometry.Space;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.local.LocalEquations;
import org.gridless.numerics.region.VoronoiCells;
import org.gridless.numerics.sparse.Csr;
import org.jspecify.annotations.Nullable;

/**
 * The integrals of a local method's solution, which its equations do not hold: over the volume by sums on the nodes, and
 * over the boundary by the middles of the cells' walls. Belongs to one thread.
 */
final class LocalSums {
    private final Body body;
    private final VoronoiCells cells;
    private final Basis basis;
    private final Run run;
    private final int d;
    private final Form form;
    private final Function<Sampler.Group, Sampler> samplers;
    private final List<Facet> walls = new ArrayList<>();
    private final List<Points> middles = new ArrayList<>();
    private @Nullable Samples nodes;
    private @Nullable Samples boundary;

    /** The value and the derivatives at some points, as d + 1 rows a point; and the material there. */
    private final class Samples {
        final Csr matrix;
        final Materials materials = new Materials(body, cells.layout().origin());

        Samples(Points points) {
            matrix = Csr.build((d + 1) * points.count(), basis.size(), () -> new Sampling(points), run);
            materials.run(points);
        }

        /** The vector at a point, or its derivative along axis k - 1. */
        double[] vector(int k, int point, double[] u) {
            double[] sum = new double[3];
            for (int e = matrix.start(point * (d + 1) + k); e < matrix.start(point * (d + 1) + k + 1); e++) {
                for (int c = 0; c < d; c++) {
                    sum[c] += matrix.re(e) * u[matrix.column(e) * d + c];
                }
            }
            return sum;
        }

        double[][] gradient(int point, double[] u) {
            return IntStream.rangeClosed(1, d)
                    .mapToObj(k -> vector(k, point, u))
                    .toArray(double[][]::new);
        }

        double stress(int point, double[][] gradient, int a, int b) {
            double divergence = a != b ? 0 : gradient[0][0] + gradient[1][1] + (d == 3 ? gradient[2][2] : 0);
            return materials.lambda[point] * divergence + materials.mu[point] * (gradient[a][b] + gradient[b][a]);
        }
    }

    /** One fit serves all the rows of a point. */
    private final class Sampling implements Csr.RowWriter {
        private final Points points;
        private final Basis.Local local = basis.local();
        private final Patch patch = new Patch(d);
        private final Jets functions = new Jets();
        private final Row lifted = new Row();
        private int point = -1;

        Sampling(Points points) {
            this.points = points;
        }

        @Override
        public void write(int row, Csr.Accumulator out) {
            if (point != row / (d + 1)) {
                point = row / (d + 1);
                patch.setPoint(Site.STRONG, points, point, point);
                local.focus(patch);
                local.evaluate(patch.piece(0).points(), 1, functions);
            }
            int k = row % (d + 1);
            lifted.clear();
            local.lift(
                    Arrays.copyOf(
                            functions.re(k == 0 ? Partial.VALUE : Partial.VALUE.along(k - 1)), functions.functions()),
                    lifted);
            for (int e = 0; e < lifted.size(); e++) {
                out.add(lifted.column(e), lifted.value(e));
            }
        }
    }

    LocalSums(Body body, LocalEquations equations, Run run) {
        this.body = body;
        this.run = run;
        cells = equations.cells();
        basis = equations.basis();
        form = equations.form();
        d = body.dimension;
        samplers = Sampler.cache(cells.layout().origin());
        cells.walls().filter(wall -> form.acts(wall.label())).forEach(walls::add);
        walls.forEach(wall -> middles.add(Points.ofRows(Arrays.copyOf(wall.centroid(), d))));
    }

    private Samples nodes() {
        nodes = nodes == null ? new Samples(cells.layout().cloud().points) : nodes;
        return nodes;
    }

    private Samples boundary() {
        if (boundary == null) {
            Points points = new Points(d);
            middles.forEach(middle -> points.add(middle.point(0)));
            boundary = new Samples(points);
        }
        return boundary;
    }

    /** σ:ε at a node, times the volume of its cell. */
    double strained(int node, double[] u) {
        double[][] gradient = nodes().gradient(node, u);
        double sum = 0;
        for (int e = 0; e < d * d; e++) {
            sum += nodes().stress(node, gradient, e / d, e % d) * gradient[e / d][e % d];
        }
        return sum * cells.voronoi().cell(node).volume();
    }

    double energy(double[] u, double[] velocity) {
        double twice = 0;
        for (int node = 0; node < cells.voronoi().count(); node++) {
            double[] v = nodes().vector(0, node, velocity);
            twice += strained(node, u)
                    + cells.voronoi().cell(node).volume() * nodes().materials.density()[node] * Space.dot(v, v);
        }
        return twice / 2;
    }

    double work(ElasticScheme.State before, ElasticScheme.State after) {
        double[] step = after.u().clone();
        Vectors.add(-1, before.u(), step);
        return (power(before, true, step) + power(after, true, step)) / 2;
    }

    double compliance(ElasticScheme.State state) {
        return power(state, false, state.u());
    }

    /** The forces of a state, those of the supports too if they are wanted, times a displacement. */
    private double power(ElasticScheme.State state, boolean withSupports, double[] u) {
        double sum = 0;
        for (int k = 0; k < walls.size(); k++) {
            sum += Space.dot(onWall(k, state, withSupports), boundary().vector(0, k, u));
        }
        double[] inside = bodyForces(state.time());
        for (int node = 0; node < inside.length / d; node++) {
            sum += Vectors.dot(Arrays.copyOfRange(inside, node * d, (node + 1) * d), nodes().vector(0, node, u));
        }
        return sum;
    }

    private double[] onWall(int k, ElasticScheme.State state, boolean withSupports) {
        Facet wall = walls.get(k);
        int held = withSupports ? body.outline.held(wall.label()) : 0;
        Sampler given = samplers.apply(form.conditions.get(wall.label()).values)
                .run(middles.get(k), state.time(), null, wall.normal());
        double[][] gradient = held == 0 ? new double[0][] : boundary().gradient(k, state.u());
        double[] traction = new double[3];
        for (int c = 0; c < d; c++) {
            traction[c] = form.holds(wall.label(), c) ? 0 : given.get(c)[0];
            for (int a = 0; a < d && (held >> c & 1) != 0; a++) {
                traction[c] += boundary().stress(k, gradient, c, a) * wall.normal()[a];
            }
        }
        return Space.times(wall.measure(), traction);
    }

    /** The force on each node's cell; none if there is no force. */
    double[] bodyForces(double time) {
        if (form.sink.isZero()) {
            return new double[0];
        }
        Sampler sink = samplers.apply(form.sink.values).run(cells.layout().cloud().points, time, null, null);
        return IntStream.range(0, d * cells.voronoi().count())
                .mapToDouble(e -> -cells.voronoi().cell(e / d).volume() * sink.get(e % d)[e / d])
                .toArray();
    }
}
