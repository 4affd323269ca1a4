package org.gridless.spi.output;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.gridless.api.domain.Domain;
import org.gridless.api.field.Field;

/**
 * Fields on a solid, a plane domain or a surface, for a view that can be turned. They are sampled only when it is written.
 * Names are any text.
 *
 * @param states what the user chooses among, such as load cases, modes or times; none for the bare shape
 */
public record Scene(Domain domain, List<State> states) {
    /** Copies the states. */
    public Scene {
        states = List.copyOf(states);
    }

    /** A scene with one state. Its fields are in the order of their names, after {@code values}. */
    public static Scene of(Domain domain, Map<String, Field> fields) {
        State state = State.named("");
        for (String name : fields.keySet().stream()
                .sorted(Comparator.comparing((String name) -> !name.equals("values"))
                        .thenComparing(Comparator.naturalOrder()))
                .toList()) {
            state = state.with(name, Objects.requireNonNull(fields.get(name)));
        }
        return new Scene(domain, List.of(state));
    }

    /**
     * A field with its name.
     *
     * @param components their names; none for a scalar, or for a vector with one component an axis
     * @param deforms whether it is a displacement, by which the shape is drawn deformed
     */
    public record Quantity(String name, Field field, List<String> components, boolean deforms) {
        /** Copies the names. */
        public Quantity {
            components = List.copyOf(components);
            if (!components.isEmpty() && components.size() != field.components()) {
                throw new IllegalArgumentException("a quantity needs one name for each component, or none");
            }
        }
    }

    /** Some fields that are shown together. States with a time share their scales of color and deformation. */
    public record State(String name, OptionalDouble time, List<Quantity> quantities) {
        /** Copies the quantities. */
        public State {
            quantities = List.copyOf(quantities);
        }

        /** A state with no fields yet. */
        public static State named(String name) {
            return new State(name, OptionalDouble.empty(), List.of());
        }

        /** The same at a time. */
        public static State at(double time) {
            return new State("t = " + (float) time, OptionalDouble.of(time), List.of());
        }

        /** A copy with one more field; the first is shown at the start. */
        public State with(String label, Field field, String... components) {
            return with(new Quantity(label, field, List.of(components), false));
        }

        /** A copy with each component of a field as a field of its own. */
        public State withEach(List<String> labels, Field field) {
            State state = this;
            for (int c = 0; c < labels.size(); c++) {
                state = state.with(labels.get(c), field.component(c));
            }
            return state;
        }

        /** A copy with a displacement. */
        public State deformedBy(String label, Field displacement) {
            return with(new Quantity(label, displacement, List.of(), true));
        }

        private State with(Quantity quantity) {
            return new State(
                    name,
                    time,
                    Stream.concat(quantities.stream(), Stream.of(quantity)).toList());
        }
    }
}
