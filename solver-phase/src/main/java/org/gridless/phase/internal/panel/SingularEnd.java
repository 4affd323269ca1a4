package org.gridless.phase.internal.panel;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.gridless.api.Complex;
import org.gridless.api.NotSolvedException;
import org.jspecify.annotations.Nullable;

/**
 * A singular end, replaced by a cut so near to it that the solutions which do not vanish fastest have died out before they
 * reach anything of interest.
 *
 * @param edges toward the end, halving the distance; the last is the cut
 * @param kept columns that span the states allowed at the cut
 * @param keptFurtherOut the same two edges earlier: solving from there instead estimates the error of the cut
 */
public record SingularEnd(double end, double[] edges, Mat kept, Mat keptFurtherOut) {
    /** The unwanted solutions fall behind by this many e-folds between the cut and the nearest point of interest. */
    private static final double E_FOLDS = 40;

    /** The cut goes this many halvings deeper still, so that an earlier one can estimate its error. */
    private static final int SPARE = 2;

    /** Exponents closer than this count as one. */
    private static final double TIE = 0.02;

    /** With coefficients free of rounding, exponents that stay this far apart still count as two. */
    private static final double STEADY_LEAD = 1e-4;

    /** The local exponents at one distance: of the slowest kept solution, and its lead over the next. */
    private record Local(double exponent, double lead, boolean tied, Supplier<Mat> kept) {}

    /**
     * The matrices on the way to an end.
     *
     * @param places their signed distances from the end
     * @param exact whether they are free of the rounding of the end
     * @param mayBeDouble false if the indicial equation is known to have no double root
     */
    private record Approach(
            double end, double length, List<Double> places, List<Mat> matrices, boolean exact, boolean mayBeDouble) {}

    public double cut() {
        return edges[edges.length - 1];
    }

    public double furtherOut() {
        return edges[edges.length - 1 - SPARE];
    }

    /**
     * Finds the cut.
     *
     * @param length the signed distance to the other end
     * @param nearest the cut lies well inside this distance
     * @param values whether the kept solutions must be negligible or settled at the cut, as their values are wanted
     * @param scalar whether "fastest" goes by the first of two unknowns, whatever the matrix
     * @param leastDepth the fewest edges, as far as rounding allows them
     */
    public static SingularEnd find(
            Equations equations,
            double end,
            double length,
            int kept,
            double nearest,
            boolean values,
            boolean scalar,
            int leastDepth) {
        int n = equations.size() - equations.sources();
        double floor = Math.max(
                Math.min(1e-30 * Math.abs(length), 1e-12 * nearest),
                Math.max(1e-13 * Math.abs(end), 1e-100 * Math.abs(length)));
        List<Double> places = new ArrayList<>();
        List<Mat> matrices = new ArrayList<>();
        for (double distance = Math.copySign(Math.scalb(1.0, Math.getExponent(length) - 2), length);
                Math.abs(distance) >= floor;
                distance /= 2) {
            Mat a = equations.sampleBeside(end, distance).at(0).block(0, n, 0, n);
            if (!(a.norm() < 1e200)) {
                break;
            }
            places.add(distance);
            matrices.add(a);
        }
        boolean sheared = scalar || matrices.stream().allMatch(SingularEnd::isCompanion);
        Approach approach = new Approach(
                end, length, places, matrices, equations.isExactBeside(end), mayBeDouble(equations, end, length));
        SingularEnd found =
                places.size() <= SPARE + 1 ? null : search(approach, kept, nearest, values, sheared, leastDepth);
        if (found == null && n == 2 && !sheared && places.size() > SPARE + 1) {
            found = search(approach, kept, nearest, values, true, leastDepth);
        }
        if (found == null) {
            throw new NotSolvedException(
                    "at " + equations.variable() + " = " + Refiner.brief(end, 8) + " no "
                            + (kept == 1 ? "solution vanishes" : kept + " solutions vanish")
                            + " faster than the others",
                    "The solutions may oscillate without end there, or the end may not be singular; give another condition");
        }
        return found;
    }

    /** Whether the indicial equation may have a double root. Panels stop 1e-13 short of an end other than 0, but the roots can be compared much closer to it. */
    private static boolean mayBeDouble(Equations equations, double end, double length) {
        if (end == 0 || !equations.isExactBeside(end) || equations.size() - equations.sources() != 2) {
            return true;
        }
        List<Double> places = List.of(0x1p-99 * length, 0x1p-100 * length);
        List<Mat> matrices = places.stream()
                .map(distance -> equations.sampleBeside(end, distance).at(0).block(0, 2, 0, 2))
                .toList();
        return !(matrices.get(1).norm() < 1e200 && matrices.get(1).size(1) > 0)
                || sheared(new Approach(0, length, places, matrices, true, true), 1, 1)
                        .tied();
    }

    private static @Nullable SingularEnd search(
            Approach approach, int kept, double nearest, boolean values, boolean sheared, int leastDepth) {
        double end = approach.end();
        List<Double> places = approach.places();
        int count = places.size();
        Local[] locals = new Local[count];
        Arrays.setAll(
                locals,
                m -> sheared
                        ? sheared(approach, m, kept)
                        : local(approach.matrices().get(m).times(places.get(m)), kept));
        int last = count - 1;
        while (last > 0 && locals[last - 1].lead() > 0.1 && Math.abs(places.get(last)) < nearest) {
            last--;
        }
        double separation = 0;
        double decay = 0;
        while (last < count - 1 - SPARE && (separation < E_FOLDS || (values && decay < E_FOLDS))) {
            last++;
            separation += Math.log(2) * Math.min(locals[last - 1].lead(), locals[last].lead());
            decay += Math.log(2) * Math.min(locals[last - 1].exponent(), locals[last].exponent());
        }
        // At a double root other than 0 nothing damps the rounding of points next to the end, so the cut stays further
        // out.
        while (!approach.exact()
                && last > 0
                && locals[last - 1].tied()
                && locals[last - 1].exponent() != 0
                && Math.abs(places.get(last - 1)) < nearest) {
            last--;
        }
        last = Math.min(count - 1, Math.max(last + SPARE, leastDepth - 1));
        Local cut = locals[last];
        boolean steady = approach.exact()
                && cut.lead() > STEADY_LEAD
                && Math.abs(locals[last - SPARE].lead() - cut.lead()) < 1e-4 * cut.lead();
        if (!(sheared
                ? cut.tied() || cut.lead() > TIE || steady
                : separation > 7 || (cut.lead() > 0.2 && locals[last - SPARE].lead() < 1.1 * cut.lead()))) {
            return null;
        }
        return new SingularEnd(
                end,
                places.stream()
                        .limit(last + 1)
                        .mapToDouble(distance -> end + distance)
                        .toArray(),
                cut.kept().get(),
                locals[last - SPARE].kept().get());
    }

    private static boolean isCompanion(Mat a) {
        return IntStream.range(0, a.re.length - a.rows)
                .allMatch(e -> a.im[e] == 0 && a.re[e] == (e % a.rows == e / a.rows + 1 ? 1 : 0));
    }

    /**
     * In the unknowns y, δy', δ²y'', ..., the matrix of δ d/dδ tends to a constant whose eigenvalues are the roots of the
     * indicial equation. For two equations the second unknown is likewise scaled by δ times the entry that couples it.
     */
    private static Local sheared(Approach approach, int m, int kept) {
        List<Mat> matrices = approach.matrices();
        Mat a = matrices.get(m);
        int n = a.rows;
        double distance = approach.places().get(m);
        int other = m == 0 ? 1 : m - 1;
        double octave = Math.log(approach.places().get(other) / distance);
        double power = 1 + Math.log(matrices.get(other).size(1) / a.size(1)) / octave;
        double blur = approach.exact() ? Math.min(2e-3, 1e-12 + 100 * Math.sqrt(distance / approach.length())) : 2e-3;
        Mat shear = Mat.identity(n);
        Mat unshear = Mat.identity(n);
        Mat shift = new Mat(n, n);
        for (int i = 1; i < n; i++) {
            shear.set(i, i, shear.get(i - 1, i - 1).times(a.get(i - 1, i)).times(distance));
            unshear.set(i, i, Complex.ONE.over(shear.get(i, i)));
            shift.re[i * n + i] = i * snap(power, blur);
        }
        Mat indicial = shear.times(a).times(unshear).times(distance).plus(1, shift);
        Local local = local(indicial, kept);
        if (n == 2 && indicial.size(0) < TIE && approach.mayBeDouble()) {
            // Of a double root ρ only δ^ρ is kept, not δ^ρ log δ. Rounding splits such a root by its own square root.
            Complex sum = indicial.get(1, 1);
            Complex split = sum.times(sum).plus(indicial.get(1, 0).times(4));
            double rounding = 1e-12 + 64 * Math.ulp(approach.end()) / Math.abs(distance);
            double fading = 2
                    + Math.log(matrices.get(other).size(1)
                                    / a.size(1)
                                    * matrices.get(other).size(2)
                                    / a.size(2))
                            / octave;
            if (sum.abs() < TIE && (indicial.size(2) < 1e-12 || (indicial.size(2) < 1e-2 && fading > 0.2))) {
                // The root is 0. Nothing damps an error in δy'/y then, so its leading term is taken too.
                Complex slope = fading > 0.2 ? indicial.get(1, 0).times(1 / snap(fading, blur)) : Complex.ZERO;
                return new Local(0, 0, true, () -> unshear.times(Mat.column(List.of(Complex.ONE, slope))));
            }
            if (split.abs() < rounding * (1 + sum.abs())) {
                Complex root = new Complex(snap(sum.re(), blur) / 2, sum.im() / 2);
                return new Local(root.re(), 0, true, () -> unshear.times(Mat.column(List.of(Complex.ONE, root))));
            }
        }
        return new Local(
                local.exponent(),
                local.lead(),
                false,
                () -> unshear.times(local.kept().get()));
    }

    /** A power is usually a simple fraction, if it is one to within the error of its measurement. */
    private static double snap(double power, double error) {
        double fraction = Math.rint(12 * power) / 12;
        return Math.abs(power - fraction) < error ? fraction : power;
    }

    private static Local local(Mat matrix, int kept) {
        int n = matrix.rows;
        double[] scale = new double[n];
        Arrays.fill(scale, 1);
        Piece.balance(IntStream.range(0, n * n).mapToDouble(matrix::size).toArray(), n, n, 1, scale);
        Schur schur = Schur.of(
                matrix.scaleRows(scale, true).adjoint().scaleRows(scale, false).adjoint());
        int[] order = IntStream.range(0, n)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> -schur.eigenvalue(i).re()))
                .mapToInt(Integer::intValue)
                .toArray();
        double exponent = schur.eigenvalue(order[kept - 1]).re();
        return new Local(
                exponent,
                exponent - schur.eigenvalue(order[kept]).re(),
                false,
                () -> schur.subspace(Arrays.copyOf(order, kept)).scaleRows(scale, false));
    }

    /**
     * The state between the cut and the end. Each entry is continued as a power of the distance, except that one
     * which is infinite at the end has the value at the cut there.
     */
    public Mat beyond(double t, DoubleFunction<Mat> state) {
        Mat atCut = state.apply(cut());
        Mat before = state.apply(edges[edges.length - 2]);
        double[] factors = new double[atCut.rows];
        for (int i = 0; i < factors.length; i++) {
            double power = Math.log(before.size(i) / atCut.size(i)) / Math.log(2);
            factors[i] = power > 0.01 || (power < -0.01 && t != end && Double.isFinite(power))
                    ? Math.pow((t - end) / (cut() - end), Math.min(power, 1e3))
                    : 1;
        }
        return atCut.scaleRows(factors, false);
    }

    /** Whether a point lies between the cut and the end. */
    public boolean hides(double t) {
        return Math.abs(t - end) < Math.abs(cut() - end);
    }
}
