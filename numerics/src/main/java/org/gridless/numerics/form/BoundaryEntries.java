package org.gridless.numerics.form;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.gridless.api.InputException;
import org.gridless.api.domain.BoundaryPart;
import org.gridless.api.domain.Domain;
import org.gridless.api.domain.Side;
import org.gridless.api.field.Formula;
import org.gridless.numerics.formula.Expr;

/**
 * A domain, and where each of its boundary entries holds. A facet's label is the number of its entry; where none
 * matches, the number after the last; and where only load cases do, a later one.
 *
 * @param data the formulas of each label; facets are cut where they change their branch
 * @param revolved whether the domain is the section of a body of revolution about the axis y, on which no entry holds
 */
public record BoundaryEntries(
        Domain domain,
        Variables variables,
        List<Place> places,
        List<Expr> data,
        boolean revolved,
        LoadPatches patches) {
    /** Among the bits of the held components: the one along the normal is held, and none along an axis. */
    public static final int SLIDING = 1 << 30;

    /**
     * Where one entry holds.
     *
     * @param key what messages call it
     * @param faces a point near each face that it is confined to; see {@code Faces}
     * @param placed whether it names sides, faces or a condition, and so must match something
     * @param held bit c is set if it prescribes component c
     * @param sprung bit c is set if its inflow depends on component c
     * @param trueOnAxis whether it states no more than symmetry does on the axis of a body of revolution
     * @param ofCase whether it belongs to a load case, and not to all
     */
    public record Place(
            String key,
            List<Side> sides,
            List<double[]> faces,
            Expr where,
            boolean placed,
            int held,
            int sprung,
            boolean trueOnAxis,
            boolean ofCase) {
        /** The place of an entry that holds nothing. */
        public static Place of(Variables variables, String key, BoundaryPart part) {
            if (part.sides().stream().anyMatch(side -> side.axis() >= variables.dimension())) {
                throw new InputException(key + ".side", "the domain has no such axis");
            }
            Expr where =
                    variables.parseReal(part.condition().orElse(Formula.of(1)), key + ".where", Variables.Use.NORMAL);
            if (where.dependsOn(variables.time())) {
                throw new InputException(
                        key + ".where", "cannot change with time; put the change into what the entry prescribes");
            }
            List<double[]> faces = new ArrayList<>();
            for (List<Double> point : part.faces()) {
                InputException.require(
                        point.size() == variables.dimension() && point.stream().allMatch(x -> Math.abs(x) < 1e100),
                        key + ".face",
                        "a point needs " + variables.dimension() + " finite coordinates");
                faces.add(Arrays.copyOf(point.stream().mapToDouble(x -> x).toArray(), 3));
            }

            return new Place(key, part.sides(), faces, where, !part.equals(BoundaryPart.ALL), 0, 0, false, false);
        }

        Place holding(int values, int springs, boolean symmetric) {
            return new Place(key, sides, faces, where, placed, values, springs, symmetric, ofCase);
        }

        /** The same as an entry of a load case. */
        public Place inCase() {
            return new Place(key, sides, faces, where, placed, held, sprung, trueOnAxis, true);
        }
    }

    /** The components that are prescribed on the facets with a label, as bits; none for a negative one. */
    public int held(int label) {
        return label >= 0 && label < places.size() ? places.get(label).held() : 0;
    }

    /** The same with those that a spring holds. */
    public int anchored(int label) {
        return label >= 0 && label < places.size()
                ? held(label) | places.get(label).sprung()
                : 0;
    }

    /** Whether the facets with a label prescribe the component along their normal alone. */
    public boolean slides(int label) {
        return held(label) == SLIDING;
    }

    /** A domain without entries. */
    public static BoundaryEntries none(Domain domain) {
        return new BoundaryEntries(
                domain,
                new Variables(domain.dimension(), Optional.empty(), List.of("u"), false),
                List.of(),
                List.of(),
                false,
                LoadPatches.none());
    }

    /** The factor on the volume in an integral: the circumference in a body of revolution, and else 1. */
    public Expr measure() {
        return revolved
                ? FormBuilder.circumference(variables)
                : variables.graph().constant(1);
    }
}
