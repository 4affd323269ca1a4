package org.gridless.spherical.internal.space;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.gridless.api.InputException;
import org.gridless.api.Run;
import org.gridless.api.discretization.Integrator;
import org.gridless.api.discretization.Patch;
import org.gridless.api.discretization.Site;
import org.gridless.api.discretization.Term;
import org.gridless.api.discretization.TestFunctional;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Points;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.parallel.Parallel;

/** Tests the weak form with the trial functions, under one quadrature of the whole sphere. A patch is a panel of its points. */
public final class WeakTest implements TestFunctional, Shortcut {
    private static final int PANEL = LagrangeBasis.PANEL;
    private static final int POINTS_A_NODE = 24;

    private final LagrangeBasis basis;
    private final Points points;
    private final double[] areas;
    private final boolean exact;

    /** A row sums only over the points within this chord of its node. */
    private final double reach;

    /** For each panel, the values of each χ. */
    private final double[][][] values;

    /**
     * Samples the basis.
     *
     * @param quadrature Gauss rings with no count leave the Laplacian of thin-plate splines to its closed form
     * @param truncation the footprint K, to cut each row at the chord 3K log(points/N)/(8√N)
     */
    public WeakTest(LagrangeBasis basis, Integrator.Factory quadrature, OptionalDouble truncation, Run run) {
        this.basis = basis;
        int n = basis.size();
        SphereRule rule =
                SphereRule.of(quadrature.ofDegree(SphereQuadratures.degree(POINTS_A_NODE * n)), new Globe(run));
        points = Points.of(rule.points().x());
        areas = rule.weights();
        if (areas.length < n) {
            throw new InputException(
                    "method.quadrature", "its " + areas.length + " points cannot tell " + n + " functions apart");
        }
        Dense.requireMemory(n * (areas.length + 5.0 * n));
        exact = quadrature.equals(new SphereQuadratures.GaussRings(OptionalInt.empty()))
                && truncation.isEmpty()
                && basis.kernels.isThinPlate();
        reach = truncation.isPresent()
                ? 3 * truncation.getAsDouble() * Math.log((double) areas.length / n) / (8 * Math.sqrt(n))
                : Double.POSITIVE_INFINITY;
        if (reach < 2 * Math.sqrt(4 * Math.PI / n)) {
            throw new InputException(
                    "method.truncate",
                    "would cut each function within two spacings of its node; raise the footprint, or the quadrature's count");
        }
        values = new double[(areas.length + PANEL - 1) / PANEL][][];
        Parallel.loop(run, "sampling the basis", values.length, p -> values[p] = lifted(jets(p, 0), Partial.VALUE));
    }

    private List<double[][]> jets(int panel, int order) {
        return IntStream.range(panel * PANEL, Math.min(areas.length, (panel + 1) * PANEL))
                .mapToObj(q -> basis.jets(points, q, order))
                .toList();
    }

    private double[][] lifted(List<double[][]> jets, Partial derivative) {
        return basis.cardinal.lift(Vectors.transposed(
                jets.stream().map(jet -> jet[derivative.index()]).toArray(double[][]::new)));
    }

    /** Something of a function at the points of a panel, times the weights that its row gives them. */
    private double[] weighted(int panel, int row, double[] entries) {
        double[] weighted =
                Vectors.times(entries, Arrays.copyOfRange(areas, panel * PANEL, panel * PANEL + entries.length));
        for (int q = 0; q < weighted.length && reach < 2; q++) {
            if (basis.kernels.square(points.point(panel * PANEL + q), row) > reach * reach) {
                weighted[q] = 0;
            }
        }
        return weighted;
    }

    @Override
    public int size() {
        return basis.size();
    }

    @Override
    public int patches() {
        return values.length;
    }

    @Override
    public Loader loader() {
        return (panel, out) -> {
            int count = values[panel][0].length;
            out.reset(size());
            Arrays.setAll(out.rows(), i -> i);
            Patch.Piece piece = out.add(Site.WEAK, Patch.ALL_EQUATIONS, count, 1);
            for (int a = 0; a < 3; a++) {
                System.arraycopy(points.axis(a), panel * PANEL, piece.points().axis(a), 0, count);
                out.center()[a] = points.axis(a)[panel * PANEL];
            }
            List<double[][]> jets = jets(panel, 1);
            for (Partial partial : Partial.upTo(1, 2)) {
                double[][] rows = partial.order() == 0 ? values[panel] : lifted(jets, partial);
                for (int i = 0; i < rows.length; i++) {
                    System.arraycopy(
                            weighted(panel, i, rows[i]), 0, piece.weights().re(partial), i * count, count);
                }
            }
        };
    }

    Points points() {
        return points.copy();
    }

    /** U c. */
    double[] values(double[] c, Run run) {
        double[] all = new double[areas.length];
        Parallel.loop(run, "iterating", values.length, p -> {
            double[] part = Vectors.combination(c, values[p]);
            System.arraycopy(part, 0, all, p * PANEL, part.length);
        });
        return all;
    }

    /** T v. */
    double[] test(double[] given, Run run) {
        double[][] parts = new double[values.length][size()];
        Parallel.loop(run, "iterating", values.length, p -> {
            double[] part = Arrays.copyOfRange(given, p * PANEL, p * PANEL + values[p][0].length);
            double[] shared = weighted(p, 0, part);
            Arrays.setAll(parts[p], i -> Vectors.dot(reach < 2 ? weighted(p, i, part) : shared, values[p][i]));
        });
        return Vectors.combination(Dense.filled(parts.length, 1), parts);
    }

    @Override
    public Optional<double[][]> matrix(List<Term> form, Run run) {
        if (!form.equals(Forms.MASS)) {
            return exact && form.equals(Forms.LAPLACIAN)
                    ? Optional.of(ThinPlateEnergy.laplacian(basis, run))
                    : Optional.empty();
        }
        double[][] mass = new double[size()][size()];
        for (int p = 0; p < values.length; p++) {
            int panel = p;
            double[][] left = IntStream.range(0, size())
                    .mapToObj(i -> weighted(panel, i, values[panel][i]))
                    .toArray(double[][]::new);
            Dense.addProduct(left, Vectors.transposed(values[p]), mass, reach >= 2, run);
        }
        for (int i = 0; reach >= 2 && i < mass.length; i++) {
            for (int j = 0; j < i; j++) {
                mass[j][i] = mass[i][j];
            }
        }
        return Optional.of(mass);
    }
}
