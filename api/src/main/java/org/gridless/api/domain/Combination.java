package org.gridless.api.domain;

import java.util.List;
import java.util.Locale;
import org.gridless.api.InputException;
import org.gridless.api.field.Scope;

/** A union, an intersection, or the first domain less the others. Its boundary belongs to it. */
public record Combination(Operation operation, List<Domain> parts) implements Domain {
    /** How the parts are combined. */
    public enum Operation {
        /** The points in any part. */
        UNION,
        /** The points in all parts. */
        INTERSECTION,
        /** The points of the first part that lie in no other. */
        DIFFERENCE;

        /** The name in a problem file. */
        public String key() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** Checks that the parts fit together. */
    public Combination {
        parts = List.copyOf(parts);
        String key = "domain." + operation.key();
        if (parts.size() < 2) {
            throw new InputException(key, "needs at least two domains, not " + parts.size());
        }
        for (Domain part : parts) {
            if (part.dimension() != parts.get(0).dimension()) {
                throw new InputException(key, "the domains differ in their number of dimensions");
            }
        }
    }

    @Override
    public int dimension() {
        return parts.get(0).dimension();
    }

    @Override
    public Domain in(Scope scope) {
        return new Combination(
                operation, parts.stream().map(part -> part.in(scope)).toList());
    }
}
