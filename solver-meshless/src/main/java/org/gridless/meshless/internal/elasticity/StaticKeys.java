package org.gridless.meshless.internal.elasticity;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.gridless.api.elasticity.ElasticCondition;
import org.gridless.api.elasticity.Elasticity;
import org.gridless.api.elasticity.LoadCase;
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
                    "{young, poisson, density, damping, expansion}, each a formula of the point. Only motion needs density; damping is 0."
                            + " Orthotropic along the axes: young a list, and poisson and shear a number in plane stress, else {xy, xz, yz}."),
            Kind.Key.of(
                    "plane",
                    "In 2D, and needed there: stress for a thin plate, strain for a long body, or for elasticity axisymmetric, with x the radius and y the axis."),
            new Kind.Key("thickness", "In 2D. It divides a load, and multiplies energies and reactions.", "1"),
            new Kind.Key("force", "For each volume: one formula an axis.", "0"),
            new Kind.Key(
                    "boundary",
                    "A list of {side, face, where, displacement, moment, and one of traction, pressure, load}; the first that matches holds."
                            + " A component of a displacement may be free; a load is a total force. For elasticity also normal-displacement (sliding) and spring.",
                    "traction 0"));

    public static final Kind.Key LOAD_CASES = Kind.Key.of(
            "load-cases",
            "{NAME: {boundary, force, temperature}}: loads that act beside the problem's own, on the same supports.");

    private static final List<String> LOADS = List.of("traction", "pressure", "load");

    private StaticKeys() {}

    /** A builder with these keys, and {@code nodes}. */
    public static Elasticity.Builder read(Entry file) {
        Elasticity.Builder builder =
                Elasticity.on(file.get("domain").domain()).material(material(file.get("material")));
        file.get("plane").optional().ifPresent(plane -> plane(plane, builder));
        file.get("load-cases").optional().ifPresent(cases -> loadCases(cases, builder));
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

    private static void loadCases(Entry cases, Elasticity.Builder builder) {
        if (!cases.isMap() || cases.names().isEmpty()) {
            throw cases.error("needs a name for each case, as in {pull: {boundary: [...]}}");
        }
        for (String name : cases.names()) {
            Entry entry = cases.get(name);
            entry.allow("boundary", "force", "temperature");
            LoadCase loaded = LoadCase.named(name)
                    .withBoundary(entry.get("boundary").optional().map(Entry::items).orElse(List.of()).stream()
                            .map(StaticKeys::condition)
                            .toArray(ElasticCondition[]::new));
            LoadCase forced = entry.get("force")
                    .optional()
                    .map(force -> loaded.withForce(vector(force)))
                    .orElse(loaded);
            builder.loadCases(entry.get("temperature")
                    .optional()
                    .map(rise -> forced.withTemperature(rise.formula()))
                    .orElse(forced));
        }
    }

    /** One formula, or a list of them. */
    private static Formula[] oneOrMore(Entry entry) {
        if (entry.isList() && entry.items().isEmpty()) {
            throw entry.error("is an empty list");
        }
        return entry.isList() ? vector(entry) : new Formula[] {entry.formula()};
    }

    private static void plane(Entry entry, Elasticity.Builder builder) {
        List<String> names = List.of("stress", "strain", "axisymmetric");
        if (!names.contains(entry.text())) {
            throw entry.error(Spelling.unknown("value", entry.text(), names));
        }
        if (entry.text().equals("axisymmetric")) {
            builder.axisymmetric();
        } else {
            builder.plane(Elasticity.Plane.valueOf(entry.text().toUpperCase(Locale.ROOT)));
        }
    }

    /** One formula, or {xy, xz, yz}. */
    private static List<Formula> pairs(Entry entry) {
        if (entry.isList()) {
            throw entry.error("needs its pairs of axes by name, as in {xy: 0.3, xz: 0.3, yz: 0.4}");
        }
        if (!entry.isMap()) {
            return List.of(entry.formula());
        }
        entry.allow("xy", "xz", "yz");
        return Stream.of("xy", "xz", "yz")
                .limit(entry.names().size() == 1 ? 1 : 3)
                .map(pair -> entry.get(pair).formula())
                .toList();
    }

    private static Material elastic(Entry entry) {
        if (entry.get("young").isList()) {
            if (entry.get("young").items().size() < 2) {
                throw entry.get("young").error("is one formula, or a list with a modulus for each of 2 or 3 axes");
            }
            return Material.orthotropic(
                    entry.get("young").formulas(), pairs(entry.get("poisson")), pairs(entry.get("shear")));
        }
        for (Entry own : List.of(entry.get("shear"), entry.get("poisson"))) {
            if (own.isMap() || (own.isPresent() && own.key().endsWith("shear"))) {
                throw own.error("is for an orthotropic material, whose young is a list with one modulus an axis");
            }
        }
        return Material.of(entry.get("young").formula(), entry.get("poisson").formula());
    }

    private static Material material(Entry entry) {
        entry.allow("young", "poisson", "shear", "density", "damping", "expansion");
        Material cold = elastic(entry);
        Material elastic = entry.get("expansion")
                .optional()
                .map(expansion -> cold.withExpansion(oneOrMore(expansion)))
                .orElse(cold);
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
        entry.allow(
                "side",
                "face",
                "where",
                "displacement",
                "traction",
                "pressure",
                "load",
                "moment",
                "normal-displacement",
                "spring");
        List<String> loads =
                LOADS.stream().filter(name -> entry.get(name).isPresent()).toList();
        Entry displacement = entry.get("displacement");
        if (loads.size() > 1) {
            throw entry.get(loads.get(1))
                    .error("an entry takes one kind of load, and this has " + String.join(" and ", loads));
        }
        Entry normal = entry.get("normal-displacement");
        Entry spring = entry.get("spring");
        Entry moment = entry.get("moment");
        if (loads.isEmpty() && Stream.of(displacement, normal, spring, moment).noneMatch(Entry::isPresent)) {
            throw entry.error(
                    "needs a displacement, a traction, a pressure or a load; or a moment, a normal-displacement or a spring");
        }
        if (displacement.isList() && displacement.items().isEmpty()) {
            throw displacement.error("needs one component an axis");
        }
        ElasticCondition plain = switch (loads.isEmpty() ? "" : loads.get(0)) {
            case "traction" -> ElasticCondition.traction(vector(entry.get("traction")));
            case "pressure" -> ElasticCondition.pressure(entry.get("pressure").formula());
            case "load" -> ElasticCondition.load(vector(entry.get("load")));
            default -> ElasticCondition.displacement(new Formula[0]);
        };
        plain = displacement.isPresent() ? plain.withDisplacement(vector(displacement)) : plain;
        plain = normal.isPresent() ? plain.withNormalDisplacement(normal.formula()) : plain;
        plain = spring.isPresent() ? plain.withSpring(oneOrMore(spring)) : plain;
        plain = moment.isPresent() ? plain.withMoment(oneOrMore(moment)) : plain;
        return plain.within(BoundaryKeys.part(entry));
    }
}
