package org.gridless.meshless.internal.pde;

import java.util.List;
import java.util.function.Consumer;
import org.gridless.api.field.Formula;
import org.gridless.api.pde.Pde;
import org.gridless.spi.Entry;

/** Reads the coefficients of the kind {@code pde}. With {@code fields}, each is a list with one entry a field. */
record PdeKeys(Entry file, boolean listed) {
    /** A builder with all keys but those that every kind on a weak form has. */
    static Pde.Builder read(Entry file) {
        Pde.Builder builder = Pde.on(file.get("domain").domain());
        file.get("fields")
                .optional()
                .ifPresent(names ->
                        builder.fields(names.items().stream().map(Entry::text).toArray(String[]::new)));
        PdeKeys keys = new PdeKeys(file, file.get("fields").isPresent());
        file.get("diffusion")
                .optional()
                .ifPresent(diffusion -> builder.diffusions(
                        keys.each(diffusion).stream().map(PdeKeys::matrix).toList()));
        file.get("velocity")
                .optional()
                .map(v -> v.isList() ? v.formulas() : List.of(v.formula()))
                .ifPresent(builder::velocity);
        keys.formulas(file.get("capacity"), builder::capacity);
        keys.formulas(file.get("inertia"), builder::inertia);
        keys.formulas(file.get("reaction"), builder::reaction);
        keys.formulas(file.get("source"), builder::source);
        keys.formulas(file.get("guess"), builder::guess);
        file.get("initial").optional().ifPresent(initial -> keys.initial(initial, builder));
        if (file.get("axisymmetric").optional().map(Entry::flag).orElse(false)) {
            builder.axisymmetric();
        }
        file.get("mean").optional().map(Entry::number).ifPresent(builder::mean);
        file.get("eigenvalues").optional().map(Entry::integer).ifPresent(builder::eigenvalues);
        if (file.get("eigenvalues").isPresent() && file.get("exact").isPresent()) {
            throw file.get("exact").error("cannot be combined with eigenvalues");
        }
        return builder;
    }

    private List<Entry> each(Entry entry) {
        return listed && entry.isList() ? entry.items() : List.of(entry);
    }

    private void formulas(Entry entry, Consumer<Formula[]> setting) {
        entry.optional()
                .ifPresent(given ->
                        setting.accept(each(given).stream().map(Entry::formula).toArray(Formula[]::new)));
    }

    private static List<List<Formula>> matrix(Entry entry) {
        return entry.isList()
                ? entry.items().stream().map(Entry::formulas).toList()
                : List.of(List.of(entry.formula()));
    }

    /** One map of lists, or for each field a formula or a map. */
    private void initial(Entry initial, Pde.Builder builder) {
        if (initial.isMap()) {
            initial.allow("value", "velocity");
            formulas(initial.get("value"), builder::initial);
            formulas(initial.get("velocity"), builder::initialVelocity);
            return;
        }
        List<Entry> each = each(initial);
        each.stream().filter(Entry::isMap).forEach(entry -> entry.allow("value", "velocity"));
        builder.initial(each.stream()
                .map(entry -> entry.isMap() ? member(entry, "value") : entry.formula())
                .toArray(Formula[]::new));
        builder.initialVelocity(each.stream()
                .map(entry -> entry.isMap() ? member(entry, "velocity") : Formula.of(0))
                .toArray(Formula[]::new));
    }

    private static Formula member(Entry map, String name) {
        return map.get(name).optional().map(Entry::formula).orElse(Formula.of(0));
    }
}
