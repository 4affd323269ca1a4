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
 * matches, the number after the last.
 *
 * @param data the entries' formulas; facets are cut where they change their branch
 */
public record BoundaryEntries(Domain domain, Variables variables, List<Place> places, List<Expr> data) {
    /**
     * Where one entry holds.
     *
     * @param faces a point near each face that it is confined to; see {@code Faces}
     * @param placed whether it names sides, faces or a condition, and so must match something
     * @param held bit c is set if it prescribes component c
     */
    public record Place(List<Side> sides, List<double[]> faces, Expr where, boolean placed, int held) {
        /** The place of the entry with this number. */
        public static Place of(Variables variables, int entry, BoundaryPart part, int held) {
            String key = "boundary." + entry;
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
            return new Place(part.sides(), faces, where, !part.equals(BoundaryPart.ALL), held);
        }
    }

    /** The components that are prescribed on the facets with a label, as bits; none for a negative one. */
    public int held(int label) {
        return label >= 0 && label < places.size() ? places.get(label).held() : 0;
    }

    /** A domain without entries. */
    public static BoundaryEntries none(Domain domain) {
        return new BoundaryEntries(
                domain, new Variables(domain.dimension(), Optional.empty(), List.of("u"), false), List.of(), List.of());
    }
}
