package org.gridless.meshless.internal.elasticity;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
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
    /** The resultant may change the displacement by the tolerance, but by no more than the second of these. Below the first it passes in silence. */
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
     * Checks the loads of one case, and returns a warning if they only nearly balance.
     *
     * @throws NotSolvedException with their resultant, if they do not balance
     */
    Optional<String> requireBalance(Body body, HpEquations equations) {
        double[] forces = equations.loads(0).forces();
        double imbalance = equations.imbalance(forces);
        if (imbalance <= LEAST_IMBALANCE) {
            return Optional.empty();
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
        String loads =
                "the loads" + body.name.map(name -> " of the case " + name).orElse("");
        String resultant = (motions.size() < (body.problem.isAxisymmetric() ? 1 : 3 * (d - 1))
                        ? "their resultant, of which the supports take a part, is "
                        : "their resultant is ")
                + (body.problem.isAxisymmetric()
                        ? "the force " + show(new double[] {force[1]}, Math.abs(force[1])) + " along the axis"
                        : "the force " + show(force, scale) + " with the moment " + show(moment, scale * size)
                                + " about the origin");
        if (!(imbalance <= Math.min(MOST_IMBALANCE, body.problem.tolerance()))) {
            throw new NotSolvedException(
                    "there is no static solution: " + loads + " do not balance, and drive " + driven.name() + "; "
                            + resultant,
                    "Balance them, or add a support.");
        }
        return Optional.of(String.format(
                Locale.ROOT,
                "%s only nearly balance: %s. Inertia takes up what would drive %s, which may change the answer by %.0e of its size beyond the estimates",
                loads,
                resultant,
                driven.name(),
                imbalance));
    }

    /** A warning for buckling, if the body is free to turn. */
    Optional<String> mayTip() {
        return motions.stream()
                .filter(motion -> Space.length(motion.rotation()) > 0)
                .findFirst()
                .map(motion -> "the shapes of buckling have no mean part of " + motion.name()
                        + "; a real body that nothing keeps from turning may tip over under any compression");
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
