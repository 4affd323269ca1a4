package org.gridless.numerics.form;

import java.util.List;
import java.util.Optional;
import org.gridless.api.InputException;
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
     * @param placed whether it names sides or a condition, and so must match something
     * @param held bit c is set if it prescribes component c
     */
    public record Place(List<Side> sides, Expr where, boolean placed, int held) {
        /** The place of the entry with this number. */
        public static Place of(
                Variables variables, int entry, List<Side> sides, Optional<Formula> condition, int held) {
            String key = "boundary." + entry;
            if (sides.stream().anyMatch(side -> side.axis() >= variables.dimension())) {
                throw new InputException(key + ".side", "the domain has no such axis");
            }
            Expr where = variables.parseReal(condition.orElse(Formula.of(1)), key + ".where", Variables.Use.NORMAL);
            if (where.dependsOn(variables.time())) {
                throw new InputException(
                        key + ".where", "cannot change with time; put the change into what the entry prescribes");
            }
            return new Place(sides, where, condition.isPresent() || !sides.isEmpty(), held);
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
