package org.gridless.numerics.surface;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import org.gridless.api.InputException;
import org.gridless.api.Run;
import org.gridless.api.discretization.RadialKernel;
import org.gridless.numerics.basis.KernelFits;
import org.gridless.numerics.basis.Rbf;
import org.gridless.numerics.geometry.KdTree;
import org.gridless.numerics.kernel.PowerKernel;
import org.gridless.numerics.linalg.Lanes;
import org.gridless.numerics.linalg.Vectors;

/** RBF-FD in the tangent plane: an odd power of the distance, with polynomials, on twice as many nodes as these. */
public final class RadialStencils extends Stencils {
    static final int DEGREE = 6;
    private static final int MAX_REPAIRS = 8;

    private final int degree;
    private final int power;
    private final int size;

    private RadialStencils(SurfaceNodes nodes, int degree, int power, int size) {
        super(nodes);
        this.degree = degree;
        this.power = power;
        this.size = size;
        if (nodes.count() < size) {
            throw new InputException(
                    nodes.isEven() ? "nodes" : "",
                    "there are " + nodes.count() + " nodes, fewer than the " + size
                            + " of one stencil; add nodes, or lower method.basis.degree");
        }
    }

    /** The default, of degree 6. */
    public static RadialStencils standard(SurfaceNodes nodes) {
        return ofDegree(nodes, DEGREE);
    }

    private static RadialStencils ofDegree(SurfaceNodes nodes, int degree) {
        return new RadialStencils(nodes, degree, power(degree), size(degree));
    }

    private static int power(int degree) {
        return Math.min(7, degree | 1);
    }

    static int size(int degree) {
        return (degree + 1) * (degree + 2);
    }

    static Stencils of(SurfaceNodes nodes, KernelFits basis) {
        int degree = basis.degree().orElse(DEGREE);
        if (degree < 2) {
            throw new InputException("method.basis.degree", "must be at least 2 on a surface, not " + degree);
        }
        int power = basis.kernel()
                .map(kernel -> kernel instanceof PowerKernel spline ? spline.power() : 0)
                .orElse(power(degree));
        int size = basis.neighbors().orElse(size(degree));
        if (size < size(degree) / 2 || size > 500) {
            throw new InputException(
                    "method.basis.neighbors",
                    "must be from " + size(degree) / 2 + " to 500 at this degree, not " + size);
        }
        if (power >= 3 && power % 2 == 1 && power <= 2 * degree + 1) {
            return new RadialStencils(nodes, degree, power, size);
        }
        // A search for the shape in every stencil would cost many times the fit, and make the weights rough.
        RadialKernel kernel = basis.kernel().orElseThrow();
        double shape = basis.shape().orElse(kernel.shape().orElse(kernel.compact() ? 0.5 : 2));
        return new ChartStencils(
                nodes,
                new Rbf(basis.kernel(), OptionalDouble.of(shape), OptionalInt.of(degree), OptionalInt.empty()),
                size);
    }

    @Override
    public Stencils rival() {
        return ofDegree(nodes(), degree < 4 ? degree + 2 : degree - 2);
    }

    @Override
    Fitter fitter(List<Functional> wanted, Run run) {
        return new Worker(wanted, run);
    }

    private final class Worker implements Fitter {
        private final List<Functional> wanted;
        private final Run run;
        private final KdTree.Search search = nodes().tree().search();
        private final Oriented sites = nodes().sites();
        private final LaneFit batch;
        private final Map<Integer, LaneFit> lower = new HashMap<>();

        Worker(List<Functional> wanted, Run run) {
            this.wanted = wanted;
            this.run = run;
            batch = new LaneFit(size, degree, power, wanted);
        }

        @Override
        public Fit[] fit(Oriented targets, int from, int to) {
            Fit[] fits = new Fit[to - from];
            int[][] stencils = new int[Lanes.WIDTH][];
            for (int first = from; first < to; first += Lanes.WIDTH) {
                int count = Math.min(Lanes.WIDTH, to - first);
                for (int lane = 0; lane < count; lane++) {
                    double[] point = targets.point(first + lane);
                    double[][] frame = targets.frame(first + lane);
                    stencils[lane] = stencil(point, frame[2], size);
                    if (stencils[lane].length == size) {
                        batch.load(lane, sites, stencils[lane], point, frame);
                    }
                }
                batch.factorPolynomials();
                batch.solve();
                for (int lane = 0; lane < count; lane++) {
                    Fit fit = new Fit(stencils[lane], batch.weights(lane));
                    fits[first + lane - from] = fit;
                    stencils[lane] = stencils[lane].length == size && isPosed(batch, lane, degree) && isFinite(fit)
                            ? stencils[lane]
                            : new int[0];
                }
                for (int lane = 0; lane < count; lane++) {
                    if (stencils[lane].length == 0) {
                        fits[first + lane - from] = repaired(targets.point(first + lane), targets.frame(first + lane));
                    }
                }
            }
            return fits;
        }

        private int[] stencil(double[] point, double[] normal, int count) {
            int[] near = facing(search, point, normal, count, count);
            if (!nodes().isEven() && search.distance(0) > 0.7 * search.distance(Math.min(count, nodes().count()) - 1)) {
                run.warn(
                        "some points lie outside the data, or in a wide gap of them, where the result is extrapolated");
            }
            boolean creased = false;
            for (int k = 0; k < 4; k++) {
                creased |= Math.abs(sites.facing(search.index(k), normal)) < 0.5;
            }
            if (nodes().isEven() && creased) {
                run.warn(
                        "the surface is under-resolved, or has a crease: the normals of neighboring nodes differ by over 60 degrees");
            }
            return near.length == count ? near : facing(search, point, normal, 3 * count, count);
        }

        private boolean isPosed(LaneFit factored, int lane, int order) {
            return factored.pivotRatio(lane) <= (nodes().isEven() ? 1e3 : 5) * Math.pow(3, order);
        }

        private boolean isFinite(Fit fit) {
            return Double.isFinite(Vectors.largest(fit.weights()[0]));
        }

        /** Near the pole of a grid all neighbors lie on two circles: thins them ever more, and then lowers the degree. */
        private Fit repaired(double[] point, double[][] frame) {
            for (int order = degree; order >= 2; order -= 2) {
                int count = order == degree ? size : size(order);
                LaneFit single = order == degree
                        ? batch
                        : lower.computeIfAbsent(order, o -> new LaneFit(size(o), o, power(o), wanted));
                int[] stencil = stencil(point, frame[2], count);
                int[] pool = {};
                int reach = 4 * count;
                double gap = 0;
                for (int round = 0; round <= 2 * MAX_REPAIRS && stencil.length == count; round++) {
                    single.load(0, sites, stencil, point, frame);
                    single.factorPolynomials();
                    if (isPosed(single, 0, order)) {
                        single.solve();
                        Fit fit = new Fit(stencil, single.weights(0));
                        if (isFinite(fit)) {
                            if (order < degree) {
                                run.warn(
                                        "the surface is under-resolved: some stencils have too few nodes, and a lower degree; add nodes");
                            }
                            return fit;
                        }
                    }
                    gap = round == 0 ? 0.5 * single.radius(0) / Math.sqrt(count) : 1.5 * gap;
                    pool = round == 0 ? facing(search, point, frame[2], reach, reach) : pool;
                    stencil = spread(pool, gap, count);
                    while (stencil.length < count && pool.length == reach && reach < 1000 * count) {
                        reach *= 2;
                        pool = facing(search, point, frame[2], reach, reach);
                        stencil = spread(pool, gap, count);
                    }
                }
            }
            throw tooFew(point);
        }

        private int[] spread(int[] pool, double gap, int most) {
            int[] kept = new int[most];
            int count = 0;
            double[][] x = sites.x();
            for (int c = 0; c < pool.length && count < most; c++) {
                int i = pool[c];
                boolean free = true;
                for (int k = count - 1; free && k >= 0; k--) {
                    double dx = x[0][i] - x[0][kept[k]];
                    double dy = x[1][i] - x[1][kept[k]];
                    double dz = x[2][i] - x[2][kept[k]];
                    free = dx * dx + dy * dy + dz * dz >= gap * gap;
                }
                if (free) {
                    kept[count++] = i;
                }
            }
            return Arrays.copyOf(kept, count);
        }
    }
}
