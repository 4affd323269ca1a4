package org.gridless.meshless.internal.elasticity;

import java.util.List;
import java.util.Locale;
import org.gridless.api.elasticity.ElasticCondition;
import org.gridless.api.elasticity.Elasticity;
import org.gridless.api.elasticity.Material;
import org.gridless.api.field.Formula;
import org.gridless.numerics.report.BoundaryKeys;
import org.gridless.spi.Entry;
import org.gridless.spi.Kind;
import org.gridless.spi.Spelling;

/** The keys of a static body, which {@code elasticity} and {@code topology-optimization} share. */
public final class StaticKeys {
    public static final List<Kind.Key> KEYS = List.of(
            Kind.Key.of("domain", "Any bounded domain in two or three dimensions whose boundary is known."),
            Kind.Key.of(
                    "material",
                    "{young, poisson, density, damping}, each a formula of the point. Only motion needs density; damping is 0."),
            Kind.Key.of("plane", "In 2D, and needed there: stress for a thin plate, or strain for a long body."),
            new Kind.Key("thickness", "In 2D. It divides a load, and multiplies energies and reactions.", "1"),
            new Kind.Key("force", "For each volume: one formula an axis.", "0"),
            new Kind.Key(
                    "boundary",
                    "A list of {side, face, where, displacement, and one of traction, pressure, load}; the first that matches holds."
                            + " A component of a displacement may be free; a load is a total force.",
                    "traction 0"));

    private static final List<String> LOADS = List.of("traction", "pressure", "load");

    private StaticKeys() {}

    /** A builder with these keys, and {@code nodes}. */
    public static Elasticity.Builder read(Entry file) {
        Elasticity.Builder builder =
                Elasticity.on(file.get("domain").domain()).material(material(file.get("material")));
        file.get("plane").optional().map(StaticKeys::plane).ifPresent(builder::plane);
        file.get("thickness").optional().map(Entry::number).ifPresent(builder::thickness);
        file.get("force").optional().map(StaticKeys::vector).ifPresent(builder::force);
        file.get("nodes").optional().map(Entry::nodes).ifPresent(builder::nodes);
        file.get("boundary")
                .optional()
                .map(Entry::items)
                .orElse(List.of())
                .forEach(entry -> builder.boundary(condition(entry)));
        return builder;
    }

    static Formula[] vector(Entry entry) {
        return entry.formulas().toArray(Formula[]::new);
    }

    private static Elasticity.Plane plane(Entry entry) {
        List<String> names = List.of("stress", "strain");
        if (!names.contains(entry.text())) {
            throw entry.error(Spelling.unknown("value", entry.text(), names));
        }
        return Elasticity.Plane.valueOf(entry.text().toUpperCase(Locale.ROOT));
    }

    private static Material material(Entry entry) {
        entry.allow("young", "poisson", "density", "damping");
        Material elastic =
                Material.of(entry.get("young").formula(), entry.get("poisson").formula());
        Material dense = entry.get("density")
                .optional()
                .map(density -> elastic.withDensity(density.formula()))
                .orElse(elastic);
        return entry.get("damping")
                .optional()
                .map(damping -> dense.withDamping(damping.formula()))
                .orElse(dense);
    }

    private static ElasticCondition condition(Entry entry) {
        entry.allow("side", "face", "where", "displacement", "traction", "pressure", "load");
        List<String> loads =
                LOADS.stream().filter(name -> entry.get(name).isPresent()).toList();
        Entry displacement = entry.get("displacement");
        if (loads.size() > 1) {
            throw entry.get(loads.get(1))
                    .error("an entry takes one kind of load, and this has " + String.join(" and ", loads));
        }
        if (loads.isEmpty() && !displacement.isPresent()) {
            throw entry.error("needs a displacement, a traction, a pressure or a load");
        }
        if (displacement.isList() && displacement.items().isEmpty()) {
            throw displacement.error("needs one component an axis");
        }
        ElasticCondition plain = switch (loads.isEmpty() ? "" : loads.get(0)) {
            case "traction" -> ElasticCondition.traction(vector(entry.get("traction")));
            case "pressure" -> ElasticCondition.pressure(entry.get("pressure").formula());
            case "load" -> ElasticCondition.load(vector(entry.get("load")));
            default -> ElasticCondition.displacement(vector(displacement));
        };
        return (displacement.isPresent() ? plain.withDisplacement(vector(displacement)) : plain)
                .within(BoundaryKeys.part(entry));
    }
}
