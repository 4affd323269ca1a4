package org.gridless.spherical.internal.space;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.gridless.api.field.Points;
import org.gridless.numerics.sparse.Csr;
import org.gridless.numerics.surface.Oriented;
import org.gridless.numerics.surface.SurfaceFunction;

/**
 * A discretization of one scalar field: U takes its unknowns to values at sample points, T takes values there to
 * equations, and M = TU. The defaults are those of collocation at the nodes. Belongs to one solve.
 */
public interface Space {
    /** The number of unknowns. */
    int size();

    /** Where sources and reactions are sampled. */
    Oriented samples();

    /** The places of the unknowns, for the ordering of a sparse matrix. */
    default Points nodes() {
        return samples().points();
    }

    /** U c; the result may be the argument. */
    default double[] values(double[] c) {
        return c;
    }

    /** T v; the result may be the argument. */
    default double[] test(double[] values) {
        return values;
    }

    /** M c; the result may be the argument. */
    default double[] mass(double[] c) {
        return c;
    }

    /** M⁻¹ b; the result may be the argument. */
    default double[] unmass(double[] b) {
        return b;
    }

    /** The unknowns of a function that is given by its values at any points. */
    default double[] fit(Function<Oriented, double[]> function) {
        return unmass(test(function.apply(samples())));
    }

    /** The tested div(diffusion ∇u) − velocity·∇u. */
    Operator operator(Transport transport);

    /** The w for which w·c is the integral. */
    double[] weights();

    /** The same, where a relative residual will do in place of the best that rounding allows. */
    default double[] weights(double accuracy) {
        return weights();
    }

    /** For each connected piece, the unknowns of the function that is 1 on it. */
    default List<double[]> constants() {
        double[] ones = new double[size()];
        Arrays.fill(ones, 1);
        return List.of(ones);
    }

    /** The functions with these unknowns; the result does not hold on to the matrices. */
    SurfaceFunction function(double[][] unknowns);

    /** Another discretization, of other accuracy: a true property of the problem shows in both. */
    Space rival();

    /** The rim and its conditions, for a discretization that can have one. */
    default Optional<Rim> rim() {
        return Optional.empty();
    }

    /** The share of a velocity that may point along the samples' normals, which are only so true. */
    default double normalError() {
        return 1e-3;
    }

    /** Whether it integrates the diffusion by parts, so that the diffusion may jump. */
    default boolean isWeak() {
        return false;
    }

    /** Whether diffusion is nearly diagonal in this basis, so that an implicit stage needs few iterations and no factors. */
    default boolean isSpectral() {
        return false;
    }

    /** Whether a solve with M costs as much as an implicit stage. */
    default boolean hasCostlyMass() {
        return false;
    }

    /** The relative residual that rounding lets a linear solve reach. */
    default double roundingResidual() {
        return 2e-14 + 2e-16 * size();
    }

    /** Whether it has more equations than unknowns. */
    default boolean isOvertested() {
        return false;
    }

    /** Figures for the report. */
    default Map<String, Double> diagnostics() {
        return Map.of();
    }

    /** A linear map A from the unknowns to the equations. */
    interface Operator {
        /** A c, as a new array. */
        double[] apply(double[] c);

        /**
         * Approximates the inverse of T diag(shift) U − A.
         *
         * @param shift one entry a sample, or one for all
         * @param robust whether a cheap approximation has failed
         */
        UnaryOperator<double[]> inverse(double[] shift, boolean robust);

        /** The matrix T diag(shift) U − A, if it is sparse. */
        default Optional<Csr> sparse(double[] shift) {
            return Optional.empty();
        }

        /** The approximate inverse with what a {@link Space#rim} adds to the diagonal. */
        default UnaryOperator<double[]> inverse(double[] shift, double[] diagonal, boolean robust) {
            return inverse(shift, robust);
        }
    }

    /** The diffusion and the velocity at one time. */
    interface Transport {
        /** The diffusion, if it is one number and there is no velocity. */
        OptionalDouble uniform();

        boolean isMatrix();

        /** Whether the problem is one in time. */
        boolean evolves();

        /** Whether it changes in time. */
        boolean varies();

        /** In the frames of the points: one array, or the three entries east-east, east-north and north-north. */
        double[][] diffusion(Oriented points);

        /** In the frames of the points; no array if there is none. */
        double[][] velocity(Oriented points);
    }
}
