package org.gridless.meshless.internal.elasticity;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.gridless.api.InputException;
import org.gridless.api.NotSolvedException;
import org.gridless.numerics.geometry.PointFunction;
import org.gridless.numerics.geometry.Space;
import org.gridless.numerics.hp.FreeMotions;
import org.gridless.numerics.hp.HpEquations;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.region.RigidMotion;

/** A static body whose supports leave rigid motions free, on one set of cells. */
final class FreeBody {
    /** The resultant may change the displacement by the tolerance, but by no less and no more than these. */
    private static final double LEAST_IMBALANCE = 1e-5;

    private static final double MOST_IMBALANCE = 1e-3;

    private final List<RigidMotion> motions;
    private final FreeMotions removed;

    /**
     * Takes the free motions out of all that some equations solve.
     *
     * @throws InputException if there are none
     */
    FreeBody(HpEquations equations) {
        motions = Supports.freeMotions(equations.cells());
        InputException.require(
                !motions.isEmpty(),
                "rigid-motion",
                "is only for a body that its supports leave free to move, and they hold this one");
        removed = equations.remove(motions);
    }

    /**
     * Checks the loads of one case.
     *
     * @throws NotSolvedException with their resultant, if they do not balance
     */
    void requireBalance(Body body, HpEquations equations) {
        double[] forces = equations.loads(0).forces();
        if (equations.imbalance(forces)
                <= Math.max(LEAST_IMBALANCE, Math.min(MOST_IMBALANCE, body.problem.tolerance()))) {
            return;
        }
        RigidMotion driven = Collections.max(
                motions, Comparator.comparingDouble(motion -> Math.abs(Vectors.dot(forces, removed.shape(motion)))));
        double[] origin = equations.layout().origin();
        int d = body.dimension;
        ToDoubleFunction<RigidMotion> work =
                motion -> body.problem.thickness() * Vectors.dot(forces, removed.shape(motion));
        double[] force = IntStream.range(0, d)
                .mapToDouble(
                        a -> work.applyAsDouble(new RigidMotion(driven.part(), Space.axis(a, 1), new double[3], "")))
                .toArray();
        double[] moment = IntStream.range(d == 2 ? 2 : 0, 3)
                .mapToObj(a -> Space.axis(a, 1))
                .mapToDouble(
                        axis -> work.applyAsDouble(new RigidMotion(driven.part(), Space.cross(axis, origin), axis, "")))
                .toArray();
        double size = equations.layout().boundary().bounds().size() + Space.length(origin);
        double scale = Math.max(Vectors.largest(force), Vectors.largest(moment) / size);
        throw new NotSolvedException(
                "there is no static solution: the loads"
                        + body.name.map(name -> " of the case " + name).orElse("") + " do not balance, and drive "
                        + driven.name() + "; their resultant is "
                        + (body.problem.isAxisymmetric()
                                ? "the force " + show(new double[] {force[1]}, Math.abs(force[1])) + " along the axis"
                                : "the force " + show(force, scale) + " with the moment " + show(moment, scale * size)
                                        + " about the origin"),
                "Balance them, or add a support.");
    }

    /** To five digits of a scale. */
    private static String show(double[] vector, double scale) {
        double unit = Math.pow(10, Math.floor(Math.log10(scale)) - 4);
        String text = PointFunction.show(Arrays.stream(vector)
                .map(part -> Math.rint(part / unit) * unit + 0.0)
                .toArray());
        return vector.length == 1 ? text.replaceAll("[()]", "") : text;
    }
}
