package org.gridless.api.pde;

import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.gridless.api.InputException;
import org.gridless.api.field.Formula;
import org.gridless.api.field.Scope;
import org.jspecify.annotations.Nullable;

/** The coefficients of one field of a {@link Pde}, and its state at the start. Immutable. */
public final class FieldEquation {
    private final List<List<Formula>> diffusion;
    private final Map<Key, Formula> formulas;

    /** The settings that are one formula a field. */
    enum Key {
        CAPACITY,
        INERTIA,
        REACTION,
        SOURCE,
        INITIAL,
        INITIAL_VELOCITY,
        GUESS;

        String text() {
            return name().toLowerCase(Locale.ROOT).replace('_', '.');
        }
    }

    private FieldEquation(List<List<Formula>> diffusion, Map<Key, Formula> formulas) {
        this.diffusion = diffusion;
        this.formulas = Map.copyOf(formulas);
    }

    /** The equation of one of some fields in d dimensions, from the settings of all. */
    static FieldEquation of(
            int field,
            int fields,
            Map<Key, List<Formula>> each,
            @Nullable List<List<List<Formula>>> diffusions,
            Scope scope,
            int d) {
        Map<Key, Formula> own = new EnumMap<>(Key.class);
        each.forEach((key, list) -> {
            requireEach(list.size(), fields, key.text());
            own.put(key, list.get(field).in(scope));
        });
        requireEach(diffusions == null ? fields : diffusions.size(), fields, "diffusion");
        List<List<Formula>> rows = diffusions == null ? List.of(List.of(Formula.of(1))) : diffusions.get(field);
        InputException.require(
                (rows.size() == 1 || rows.size() == d) && rows.stream().allMatch(row -> row.size() == rows.size()),
                fields == 1 ? "diffusion" : "diffusion." + field,
                "must be one formula, or a matrix of " + d + " by " + d);
        return new FieldEquation(
                rows.stream()
                        .map(row -> row.stream().map(f -> f.in(scope)).toList())
                        .toList(),
                own);
    }

    static void requireEach(int given, int fields, String key) {
        InputException.require(given == fields, key, "needs one entry for each field: " + fields + ", not " + given);
    }

    /** By rows; a single entry stands for that multiple of the identity. */
    public List<List<Formula>> diffusion() {
        return diffusion;
    }

    /** The factor on u_t + velocity·∇u; empty for the default, which is 0 if the field has inertia and else 1. */
    public Optional<Formula> capacity() {
        return Optional.ofNullable(formulas.get(Key.CAPACITY));
    }

    /** The factor on u_tt. */
    public Formula inertia() {
        return orZero(Key.INERTIA);
    }

    /** The term that may use the fields. */
    public Formula reaction() {
        return orZero(Key.REACTION);
    }

    /** The term without the fields. */
    public Formula source() {
        return orZero(Key.SOURCE);
    }

    /** The initial state, or in a steady problem Newton's start. */
    public Formula start() {
        return orZero(formulas.containsKey(Key.GUESS) ? Key.GUESS : Key.INITIAL);
    }

    /** The initial u_t of a field with inertia. */
    public Formula startVelocity() {
        return orZero(Key.INITIAL_VELOCITY);
    }

    private Formula orZero(Key key) {
        return formulas.getOrDefault(key, Formula.of(0));
    }
}
