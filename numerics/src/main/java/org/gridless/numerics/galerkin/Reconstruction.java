package org.gridless.numerics.galerkin;

import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.gridless.api.field.Field;
import org.gridless.api.field.Partial;
import org.gridless.numerics.fit.Monomials;
import org.gridless.numerics.region.Cloud;
import org.gridless.numerics.region.VoronoiCells;

/**
 * For each cell, the polynomial that takes the value at its node and fits those around it by least squares: the sparse
 * map R from nodal values to coefficients. Coefficient k belongs to monomial k of (x - node)/radius. The unknowns of a
 * node stand together; on a cell, the coefficients of a component do. Immutable.
 */
public final class Reconstruction {
    public final Monomials monomials;
    public final Cloud cloud;

    /** The number of monomials. */
    public final int size;

    /** For each axis and monomial: its power of that variable, and the monomial with one less. */
    public final double[][] powers;

    public final int[][] lowered;

    /** The numbers of all monomials, and for each axis of those that vary along it. */
    final int[] all;

    final int[][] varying;

    /** For each cell: the nodes of its fit, its own first; their greatest distance; their weights in each coefficient but the first. */
    final int[][] stencils;

    final double[] radii;
    final double[][] weights;
    final MaterialMap materials;

    /** Leaves the stencils, radii and weights for its maker to fill in. */
    Reconstruction(VoronoiCells cells, MaterialMap materials, int degree) {
        this.materials = materials;
        cloud = cells.layout().cloud();
        int d = cloud.points.dimension();
        monomials = new Monomials(d, degree);
        size = monomials.size();
        stencils = new int[cloud.count()][];
        radii = new double[cloud.count()];
        weights = new double[cloud.count()][];
        powers = new double[d][size];
        lowered = new int[d][size];
        for (int k = 0; k < size; k++) {
            Partial p = monomials.exponents().get(k);
            for (int a = 0; a < d; a++) {
                int[] power = {p.x(), p.y(), p.z()};
                powers[a][k] = power[a];
                power[a] = Math.max(0, power[a] - 1);
                lowered[a][k] = monomials.exponents().indexOf(new Partial(power[0], power[1], power[2]));
            }
        }
        all = IntStream.range(0, size).toArray();
        varying = Arrays.stream(powers)
                .map(each -> Arrays.stream(all).filter(k -> each[k] > 0).toArray())
                .toArray(int[][]::new);
    }

    /** Writes the coefficients of one component on a cell, from an offset on. */
    public void coefficients(int cell, double[] u, int component, double[] out, int offset) {
        int width = u.length / stencils.length;
        int[] stencil = stencils[cell];
        double own = u[cell * width + component];
        out[offset] = own;
        for (int k = 1; k < size; k++) {
            double sum = 0;
            for (int s = 1; s < stencil.length; s++) {
                sum += weights[cell][(k - 1) * stencil.length + s] * (u[stencil[s] * width + component] - own);
            }
            out[offset + k] = sum;
        }
    }

    /** Receives the weight of a functional on an unknown. */
    public interface Weights {
        void add(int unknown, double weight);
    }

    /** Passes on Rᵀ times a functional on one cell's monomials, of all components. */
    public void lift(int cell, double[] functional, Weights out) {
        int width = functional.length / size;
        int[] stencil = stencils[cell];
        for (int c = 0; c < width; c++) {
            double[] sums = new double[stencil.length];
            sums[0] = functional[c * size];
            for (int k = 1; k < size; k++) {
                double factor = functional[c * size + k];
                for (int s = 0, e = (k - 1) * sums.length; s < sums.length; s++, e++) {
                    sums[s] += factor * weights[cell][e];
                }
            }
            for (int s = 0; s < sums.length; s++) {
                out.add(stencil[s] * width + c, sums[s]);
            }
        }
    }

    /** Rᵀ times a functional on each cell's monomials; an empty one stands for zero. */
    public double[] lift(double[][] onCells, int components) {
        double[] out = new double[onCells.length * components];
        for (int cell = 0; cell < onCells.length; cell++) {
            lift(cell, onCells[cell], (unknown, weight) -> out[unknown] += weight);
        }
        return out;
    }

    /** The function that is each cell's polynomial on that cell. */
    public Field field(double[] u) {
        int width = u.length / stencils.length;
        IntFunction<double[][]> onCell = cell -> {
            double[][] own = new double[width][size];
            for (int c = 0; c < width; c++) {
                coefficients(cell, u, c, own[c], 0);
            }
            return own;
        };
        return new NodeField(monomials, width, cloud.points, cloud.tree, radii, onCell, materials.borders());
    }
}
