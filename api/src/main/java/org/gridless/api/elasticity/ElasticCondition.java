package org.gridless.api.elasticity;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import org.gridless.api.InputException;
import org.gridless.api.domain.BoundaryPart;
import org.gridless.api.domain.Side;
import org.gridless.api.field.Formula;
import org.gridless.api.field.Scope;
import org.jspecify.annotations.Nullable;

/**
 * A support, a load or both, and the part of the boundary that it holds on: all of it, unless sides, faces or a condition are
 * given. Formulas may use the point, {@code t} and the outward normal {@code nx, ny, nz}. Immutable.
 *
 * <pre>{@code
 * ElasticCondition.displacement("0", "free").on(Side.XMIN)
 * ElasticCondition.load("0", "-100").on(Side.XMAX).where("abs(y) < 0.01")
 * }</pre>
 */
public final class ElasticCondition {
    /** In place of a component of a displacement: it is not prescribed. In a text, {@code free}. */
    public static final Formula FREE = Formula.of("free");

    private final List<Formula> displacement;
    private final Loading loading;
    private final List<Formula> amounts;
    private final BoundaryPart part;
    private final @Nullable Formula normal;
    private final List<Formula> spring;
    private final List<Formula> moment;

    /** How the free components are loaded. */
    public enum Loading {
        /** Not at all. */
        NONE,
        /** By a force for each area. */
        TRACTION,
        /** By a force for each area, against the outward normal. */
        PRESSURE,
        /** By a total force, spread evenly. */
        LOAD
    }

    private ElasticCondition(
            List<Formula> displacement,
            Loading loading,
            List<Formula> amounts,
            BoundaryPart part,
            @Nullable Formula normal,
            List<Formula> spring,
            List<Formula> moment) {
        this.displacement = displacement;
        this.loading = loading;
        this.amounts = amounts;
        this.part = part;
        this.normal = normal;
        this.spring = spring;
        this.moment = moment;
    }

    private static ElasticCondition of(Loading loading, Formula... amounts) {
        return new ElasticCondition(List.of(), loading, List.of(amounts), BoundaryPart.ALL, null, List.of(), List.of());
    }

    /** Prescribes the displacement along each axis, but for those that are {@link #FREE}. */
    public static ElasticCondition displacement(Formula... components) {
        return of(Loading.NONE).withDisplacement(components);
    }

    /** Prescribes the displacement, as texts. */
    public static ElasticCondition displacement(String... components) {
        return displacement(formulas(components));
    }

    /** A force for each area, along each axis. */
    public static ElasticCondition traction(Formula... components) {
        return of(Loading.TRACTION, components);
    }

    /** Prescribes the traction, as texts. */
    public static ElasticCondition traction(String... components) {
        return traction(formulas(components));
    }

    /** A force for each area that pushes on the surface. */
    public static ElasticCondition pressure(Formula pressure) {
        return of(Loading.PRESSURE, pressure);
    }

    /** Prescribes a pressure, as a text. */
    public static ElasticCondition pressure(String pressure) {
        return pressure(Formula.of(pressure));
    }

    /** A total force, spread evenly over its part of the boundary, however small. It may use t only. */
    public static ElasticCondition load(Formula... components) {
        return of(Loading.LOAD, components);
    }

    /** Prescribes a total load, as texts. */
    public static ElasticCondition load(String... components) {
        return load(formulas(components));
    }

    /** The same with some components prescribed; its load then acts on the {@link #FREE} ones. */
    public ElasticCondition withDisplacement(Formula... components) {
        return new ElasticCondition(List.of(components), loading, amounts, part, normal, spring, moment);
    }

    /** A sliding support: prescribes the displacement along the outward normal, and leaves the surface free to slide. */
    public static ElasticCondition normalDisplacement(Formula outward) {
        return of(Loading.NONE).withNormalDisplacement(outward);
    }

    /** A sliding support, as a text. */
    public static ElasticCondition normalDisplacement(String outward) {
        return normalDisplacement(Formula.of(outward));
    }

    /** An elastic support: the traction for each unit of displacement. One stiffness acts in all directions; or give one an axis. */
    public static ElasticCondition spring(Formula... stiffness) {
        return of(Loading.NONE).withSpring(stiffness);
    }

    /** An elastic support, as texts. */
    public static ElasticCondition spring(String... stiffness) {
        return spring(formulas(stiffness));
    }

    /**
     * A total moment, spread as a traction that grows linearly from the centroid of its part of the boundary. It has three
     * components; in the plane one, counterclockwise. It may use t only.
     */
    public static ElasticCondition moment(Formula... components) {
        return of(Loading.NONE).withMoment(components);
    }

    /** Prescribes a total moment, as texts. */
    public static ElasticCondition moment(String... components) {
        return moment(formulas(components));
    }

    /** The same on a {@linkplain #normalDisplacement(Formula) sliding support}; its load then acts along the surface. */
    public ElasticCondition withNormalDisplacement(Formula outward) {
        Objects.requireNonNull(outward, "outward");
        return new ElasticCondition(displacement, loading, amounts, part, outward, spring, moment);
    }

    /** The same with a {@linkplain #spring(Formula...) spring}, which acts on the free components. */
    public ElasticCondition withSpring(Formula... stiffness) {
        InputException.require(stiffness.length > 0, "spring", "needs a stiffness");
        return new ElasticCondition(displacement, loading, amounts, part, normal, List.of(stiffness), moment);
    }

    /** The same with a {@linkplain #moment(Formula...) moment} beside its load. */
    public ElasticCondition withMoment(Formula... components) {
        InputException.require(components.length > 0, "moment", "needs three components; in the plane, one");
        return new ElasticCondition(displacement, loading, amounts, part, normal, spring, List.of(components));
    }

    /** The same, on these sides only. */
    public ElasticCondition on(Side... only) {
        return within(part.on(only));
    }

    /** The same, on this part of the boundary. */
    public ElasticCondition within(BoundaryPart only) {
        Objects.requireNonNull(only, "only");
        return new ElasticCondition(displacement, loading, amounts, only, normal, spring, moment);
    }

    /**
     * The same, only on the face that is nearest to a point: as far as it reaches without a sharp edge. Each call adds a
     * face.
     */
    public ElasticCondition onFace(double... point) {
        return within(part.onFace(point));
    }

    /** The same, only where a condition on the point and the normal holds. */
    public ElasticCondition where(Formula condition) {
        return within(part.where(condition));
    }

    /** The same, only where a condition holds, as a text. */
    public ElasticCondition where(String condition) {
        return where(Formula.of(condition));
    }

    /** The displacement along an axis; empty if it is free. */
    public Optional<Formula> prescribed(int axis) {
        return displacement.stream()
                .skip(axis)
                .findFirst()
                .filter(formula -> !(formula instanceof Formula.Text text
                        && text.text().strip().equals("free")));
    }

    /** The displacement along the outward normal; empty unless it is a sliding support. */
    public Optional<Formula> prescribedNormal() {
        return Optional.ofNullable(normal);
    }

    /** The stiffness of its spring, for all axes or for each; empty if it has none. */
    public List<Formula> springStiffness() {
        return spring;
    }

    /** The components of its moment; empty if it has none. */
    public List<Formula> totalMoment() {
        return moment;
    }

    /** Which kind of load it applies, beside a moment. */
    public Loading loading() {
        return loading;
    }

    /** The components of the traction or the load, or the pressure alone. */
    public List<Formula> amounts() {
        return amounts;
    }

    /** Its sides, faces and condition. */
    public BoundaryPart part() {
        return part;
    }

    /** Empty for any side. */
    public List<Side> sides() {
        return part.sides();
    }

    /** Where it holds; empty for anywhere. */
    public Optional<Formula> condition() {
        return part.condition();
    }

    /** The same in a scope, once its lists prove as long as there are axes. */
    ElasticCondition in(Scope scope, String key, int dimension) {
        boolean vector = loading == Loading.TRACTION || loading == Loading.LOAD;
        InputException.require(
                normal == null || (displacement.isEmpty() && spring.isEmpty()),
                key + ".normal-displacement",
                "cannot be combined with a displacement or a spring");
        InputException.require(
                spring.size() <= 1 || spring.size() == dimension,
                key + ".spring",
                "needs one stiffness, or " + dimension + ", not " + spring.size());
        InputException.require(
                moment.isEmpty() || moment.size() == (dimension == 2 ? 1 : 3),
                key + ".moment",
                dimension == 2
                        ? "is one number in the plane, counterclockwise"
                        : "needs 3 components, not " + moment.size());
        boolean other = loading != Loading.NONE || normal != null || !spring.isEmpty() || !moment.isEmpty();
        return new ElasticCondition(
                displacement.isEmpty() && other
                        ? displacement
                        : vector(displacement, scope, key + ".displacement", dimension),
                loading,
                vector
                        ? vector(amounts, scope, key + "." + loading.name().toLowerCase(Locale.ROOT), dimension)
                        : in(amounts, scope),
                part.in(scope),
                normal == null ? null : normal.in(scope),
                in(spring, scope),
                in(moment, scope));
    }

    static List<Formula> in(List<Formula> formulas, Scope scope) {
        return formulas.stream().map(formula -> formula.in(scope)).toList();
    }

    /** Whether it holds the body in any way. */
    boolean isSupport() {
        return !displacement.isEmpty() || normal != null || !spring.isEmpty();
    }

    static List<Formula> vector(List<Formula> components, Scope scope, String key, int dimension) {
        if (components.size() != dimension) {
            throw new InputException(key, "needs " + dimension + " components, not " + components.size());
        }
        return in(components, scope);
    }

    static Formula[] formulas(String... texts) {
        return Arrays.stream(texts).map(Formula::of).toArray(Formula[]::new);
    }
}
