package org.gridless.api.elasticity;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.gridless.api.InputException;
import org.gridless.api.field.Formula;
import org.gridless.api.field.Scope;
import org.jspecify.annotations.Nullable;

/**
 * Loads that act on a static body beside those that its problem states for all cases. Immutable.
 *
 * <pre>{@code
 * LoadCase.named("pull").withBoundary(ElasticCondition.load("500", "0").on(Side.XMAX))
 * }</pre>
 */
public final class LoadCase {
    private final String name;
    private final List<ElasticCondition> boundary;
    private final List<Formula> force;
    private final @Nullable Formula temperature;

    private LoadCase(String name, List<ElasticCondition> boundary, List<Formula> force, @Nullable Formula temperature) {
        this.name = name;
        this.boundary = boundary;
        this.force = force;
        this.temperature = temperature;
    }

    /**
     * A case without loads of its own.
     *
     * @throws InputException if the name is blank, or holds a period or a control character
     */
    public static LoadCase named(String name) {
        InputException.require(
                !name.isBlank() && name.chars().noneMatch(c -> c == '.' || Character.isISOControl(c)),
                "load-cases",
                "a name is part of the path of its results, so it cannot be blank, or hold a period or a control character");
        return new LoadCase(name, List.of(), List.of(), null);
    }

    /** The same with more loads on the boundary. They stand after the problem's own entries, and cannot be supports. */
    public LoadCase withBoundary(ElasticCondition... loads) {
        return new LoadCase(
                name, Stream.concat(boundary.stream(), List.of(loads).stream()).toList(), force, temperature);
    }

    /** The same with a force for each volume, which is added to the problem's own. */
    public LoadCase withForce(Formula... components) {
        InputException.require(components.length > 0, key() + ".force", "needs one component an axis");
        return new LoadCase(name, boundary, List.of(components), temperature);
    }

    /** The same with a force, as texts. */
    public LoadCase withForce(String... components) {
        return withForce(ElasticCondition.formulas(components));
    }

    /** The same with a temperature, which is added to the problem's own. */
    public LoadCase withTemperature(Formula rise) {
        return new LoadCase(name, boundary, force, Objects.requireNonNull(rise, "rise"));
    }

    /** The same with a temperature, as a text. */
    public LoadCase withTemperature(String rise) {
        return withTemperature(Formula.of(rise));
    }

    /** The name under which its results stand. */
    public String name() {
        return name;
    }

    /** Its own loads on the boundary. */
    public List<ElasticCondition> boundary() {
        return boundary;
    }

    /** Its own force, along each axis; empty if it has none. */
    public List<Formula> force() {
        return force;
    }

    /** Its own temperature, if it has one. */
    public Optional<Formula> temperature() {
        return Optional.ofNullable(temperature);
    }

    String key() {
        return "load-cases." + name;
    }

    LoadCase in(Scope scope, int dimension) {
        List<ElasticCondition> loads = new ArrayList<>();
        for (ElasticCondition entry : boundary) {
            String own = key() + ".boundary." + loads.size();
            InputException.require(
                    !entry.isSupport(), own, "is a support, and all cases share those: move it to boundary");
            loads.add(entry.in(scope, own, dimension));
        }
        return new LoadCase(
                name,
                List.copyOf(loads),
                force.isEmpty() ? force : ElasticCondition.vector(force, scope, key() + ".force", dimension),
                temperature == null ? null : temperature.in(scope));
    }
}
