package org.gridless.numerics.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.gridless.api.domain.BoundaryPart;
import org.gridless.api.domain.Side;
import org.gridless.api.field.Formula;
import org.gridless.api.pde.BoundaryCondition;
import org.gridless.spi.Entry;
import org.gridless.spi.Spelling;

/** Reads the entries of the key {@code boundary}. */
public final class BoundaryKeys {
    private BoundaryKeys() {}

    /** A value or a flux, with its place. */
    public static BoundaryCondition condition(Entry entry) {
        entry.allow("side", "where", "value", "flux");
        return ofOneField(entry);
    }

    private static BoundaryCondition ofOneField(Entry entry) {
        if (entry.get("value").isPresent() == entry.get("flux").isPresent()) {
            throw entry.error("needs either a value or a flux, and not both");
        }
        BoundaryCondition plain = entry.get("value").isPresent()
                ? BoundaryCondition.value(entry.get("value").formula())
                : BoundaryCondition.flux(entry.get("flux").formula());
        return placed(plain, entry);
    }

    /** The same for one field or several, whose values and fluxes are then lists. */
    public static BoundaryCondition ofFields(Entry entry) {
        entry.allow("side", "face", "where", "value", "flux");
        Entry value = entry.get("value");
        Entry flux = entry.get("flux");
        if (!value.isList() && !flux.isList()) {
            return ofOneField(entry);
        }
        if (!value.isPresent()) {
            return placed(BoundaryCondition.fluxes(flux.formulas().toArray(Formula[]::new)), entry);
        }
        BoundaryCondition values = BoundaryCondition.values(value.formulas().toArray(Formula[]::new));
        return placed(
                flux.isPresent()
                        ? values.withFluxes(flux.items(values.fields()).stream()
                                .map(Entry::formula)
                                .toArray(Formula[]::new))
                        : values,
                entry);
    }

    private static BoundaryCondition placed(BoundaryCondition plain, Entry entry) {
        return plain.within(part(entry));
    }

    /** The keys {@code side}, {@code face} and {@code where}. */
    public static BoundaryPart part(Entry entry) {
        BoundaryPart part = BoundaryPart.ALL.on(sides(entry));
        Entry face = entry.get("face");
        if (face.isPresent()) {
            if (!face.isList() || face.items().isEmpty()) {
                throw face.error("needs a point near the face, as in [0, 0, 1], or a list of points");
            }
            for (Entry point : face.items().get(0).isList() ? face.items() : List.of(face)) {
                part = part.onFace(point.numbers());
            }
        }
        return entry.get("where").isPresent() ? part.where(entry.get("where").formula()) : part;
    }

    /** The sides that an entry of a file names. */
    private static Side[] sides(Entry entry) {
        List<String> names = Arrays.stream(Side.values())
                .map(side -> side.name().toLowerCase(Locale.ROOT))
                .toList();
        Entry given = entry.get("side");
        List<Side> sides = new ArrayList<>();
        for (Entry side :
                given.isList() ? given.items() : given.optional().stream().toList()) {
            if (!names.contains(side.text())) {
                throw side.error(Spelling.unknown("side", side.text(), names));
            }
            sides.add(Side.valueOf(side.text().toUpperCase(Locale.ROOT)));
        }
        if (sides.isEmpty() && given.isPresent()) {
            throw given.error("lists no side, so the entry would match nothing");
        }
        return sides.toArray(Side[]::new);
    }
}
