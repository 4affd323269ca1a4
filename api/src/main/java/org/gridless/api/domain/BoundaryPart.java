package org.gridless.api.domain;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.gridless.api.field.Formula;
import org.gridless.api.field.Scope;

/**
 * The part of a boundary on which an entry holds: where its sides, its faces and its condition all do.
 *
 * @param sides empty for any side
 * @param faces a point near each face; empty for any face
 * @param condition on the point and the outward normal
 */
public record BoundaryPart(List<Side> sides, List<List<Double>> faces, Optional<Formula> condition) {
    /** The whole boundary. */
    public static final BoundaryPart ALL = new BoundaryPart(List.of(), List.of(), Optional.empty());

    /** Copies the lists. */
    public BoundaryPart {
        sides = List.copyOf(sides);
        faces = faces.stream().map(List::copyOf).toList();
    }

    /** The same with these sides. */
    public BoundaryPart on(Side... only) {
        return new BoundaryPart(List.of(only), faces, condition);
    }

    /** The same with one more face. */
    public BoundaryPart onFace(double... point) {
        List<Double> added = Arrays.stream(point).boxed().toList();
        return new BoundaryPart(
                sides, Stream.concat(faces.stream(), Stream.of(added)).toList(), condition);
    }

    /** The same with this condition. */
    public BoundaryPart where(Formula holds) {
        return new BoundaryPart(sides, faces, Optional.of(holds));
    }

    /** The same with its condition in a scope. */
    public BoundaryPart in(Scope scope) {
        return new BoundaryPart(sides, faces, condition.map(formula -> formula.in(scope)));
    }
}
