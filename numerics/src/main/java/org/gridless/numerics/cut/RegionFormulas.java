package org.gridless.numerics.cut;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Fingerprint;
import org.jspecify.annotations.Nullable;

/** Follows other formulas through the conditions along which a solid was cut. */
final class RegionFormulas {
    private final List<Branches> regions;
    private final Map<Integer, List<Expr>> found = new TreeMap<>();
    private final Set<List<Branches>> seen = new HashSet<>();

    RegionFormulas(List<Branches> regions) {
        this.regions = regions;
    }

    /** For each region, the other formulas as they are there; empty if they switch within one. */
    Optional<List<List<Expr>>> of(Branches cut, Branches other) {
        return follow(cut, other) && found.size() == regions.size()
                ? Optional.of(List.copyOf(found.values()))
                : Optional.empty();
    }

    private boolean follow(@Nullable Branches cut, Branches other) {
        if (cut == null || !seen.add(List.of(cut, other))) {
            return true;
        }
        if (cut.condition == null) {
            int region = regions.indexOf(cut);
            return region < 0
                    || (other.condition == null
                            && found.computeIfAbsent(region, first -> other.formulas)
                                    .equals(other.formulas));
        }
        boolean same = other.condition != null
                && Fingerprint.of(List.of(cut.condition)).equals(Fingerprint.of(List.of(other.condition)));
        return Stream.of(true, false).allMatch(holds -> follow(cut.taken(holds), same ? other.side(holds) : other));
    }
}
