package org.gridless.numerics.linalg;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.gridless.api.discretization.DiscreteEquations;

/**
 * Says which unknowns belong to which field, so that each field is held to a tolerance of its own size. It also remembers,
 * for each field, the size below which it is zero to rounding. Belongs to one solve.
 */
public final class FieldScales {
    /** A field is zero if it is this share of what the other fields would make of it, were their terms not to cancel. */
    private static final double CANCELLED = 1e-10;

    /** The relative change of a field by which its terms are measured. */
    private static final double NUDGE = 1e-7;

    /** The field of each component. */
    private final int[] fields;

    /** Whether the components of a node stand together; if not, the nodes of a component do. */
    private final boolean interleaved;

    private final int ignored;
    private final double[] zeroLevels;

    private FieldScales(int[] fields, boolean interleaved, int ignored) {
        this.fields = fields;
        this.interleaved = interleaved;
        this.ignored = ignored;
        zeroLevels = new double[1 + Arrays.stream(fields).max().orElse(0)];
    }

    /** All unknowns have one scale. */
    public static FieldScales single() {
        return inBlocks(1);
    }

    /** Fields of equally many unknowns, one after the other. */
    public static FieldScales inBlocks(int count) {
        return inBlocks(count, 1);
    }

    /** The same where each field has several blocks in a row, as a complex one has. */
    public static FieldScales inBlocks(int blocks, int ofEach) {
        return new FieldScales(IntStream.range(0, blocks).map(b -> b / ofEach).toArray(), false, 0);
    }

    /**
     * The fields of some equations.
     *
     * @param ghosts how many of the last positions hold no values of the solution, and do not count in its size
     */
    public static FieldScales of(DiscreteEquations equations, int ghosts) {
        int m = equations.components();
        List<Integer> firsts =
                IntStream.range(0, m).map(equations::scaleOf).distinct().boxed().toList();
        return new FieldScales(
                IntStream.range(0, m)
                        .map(c -> firsts.indexOf(equations.scaleOf(c)))
                        .toArray(),
                true,
                ghosts * m);
    }

    /** The number of fields. */
    public int count() {
        return zeroLevels.length;
    }

    public boolean hasGhosts() {
        return ignored > 0;
    }

    public int ofComponent(int component) {
        return fields[component];
    }

    /** The field of an entry in an array of some length. */
    public int of(int index, int length) {
        return fields[interleaved ? index % fields.length : index / (length / fields.length)];
    }

    /** The largest modulus in each field; NaN if an entry is. */
    public double[] sizes(double[] u) {
        if (count() == 1) {
            return new double[] {Vectors.largest(u, 0, u.length - ignored)};
        }
        double[] sizes = new double[count()];
        for (int i = 0; i < u.length - ignored; i++) {
            int field = of(i, u.length);
            sizes[field] = Math.max(sizes[field], Math.abs(u[i]));
        }
        return sizes;
    }

    /** A copy with each field times its factor. */
    public double[] times(IntToDoubleFunction factors, double[] u) {
        double[] each = IntStream.range(0, count()).mapToDouble(factors).toArray();
        double[] scaled = new double[u.length];
        Arrays.setAll(scaled, i -> each[of(i, u.length)] * u[i]);
        return scaled;
    }

    /** A copy in which each field has the size 1, or is 0. */
    public double[] normalized(double[] u) {
        double[] sizes = sizes(u);
        return times(f -> isZero(f, sizes[f]) ? 0 : 1 / sizes[f], u);
    }

    /** Whether a field of this size is zero to rounding, as far as that was measured. */
    public boolean isZero(int field, double size) {
        return size <= zeroLevels[field];
    }

    /** The largest ratio of a field's change to its size, without those that are zero to rounding. */
    public double relative(double[] changes, double[] sizes) {
        double worst = 0;
        for (int f = 0; f < count(); f++) {
            worst = isZero(f, Math.max(changes[f], sizes[f])) ? worst : Math.max(worst, changes[f] / sizes[f]);
        }
        return worst;
    }

    /**
     * Measures how large each field would be if the terms of the other fields in its equations did not cancel.
     *
     * @param inverse from a residual to the change of the unknowns that it causes
     */
    public void measureRounding(double[] u, UnaryOperator<double[]> residual, UnaryOperator<double[]> inverse) {
        measureRounding(u, field -> true, residual, inverse);
    }

    /** The same at an iterate, of which only some fields have settled. The terms of the others mean nothing yet. */
    public void measureRounding(
            double[] u, IntPredicate settled, UnaryOperator<double[]> residual, UnaryOperator<double[]> inverse) {
        int[] sources = IntStream.range(0, count()).filter(settled).toArray();
        if (count() == 1 || sources.length == 0) {
            return;
        }
        double[] plain = residual.apply(u);
        double[] terms = new double[plain.length];
        for (int f : sources) {
            double[] changed = residual.apply(times(g -> g == f ? 1 + NUDGE : 1, u));
            for (int i = 0; i < terms.length; i++) {
                terms[i] += of(i, terms.length) == f ? 0 : Math.abs(changed[i] - plain[i]) / NUDGE;
            }
        }
        double[] sizes = Double.isFinite(Vectors.largest(terms)) ? sizes(inverse.apply(terms)) : zeroLevels;
        for (int f = 0; f < count(); f++) {
            zeroLevels[f] = CANCELLED * sizes[f] > zeroLevels[f] ? CANCELLED * sizes[f] : zeroLevels[f];
        }
    }

    /** Says that a field is zero to rounding up to a size. */
    public void noteRounding(int field, double size) {
        zeroLevels[field] = Math.max(zeroLevels[field], size);
    }

    /** What was measured so far, as an action that goes back to it: a failed iteration must leave no trace. */
    public Runnable saved() {
        double[] levels = zeroLevels.clone();
        return () -> System.arraycopy(levels, 0, zeroLevels, 0, levels.length);
    }
}
