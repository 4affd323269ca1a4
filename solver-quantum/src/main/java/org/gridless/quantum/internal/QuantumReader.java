package org.gridless.quantum.internal;

import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gridless.api.quantum.Bond;
import org.gridless.api.quantum.Lattice;
import org.gridless.api.quantum.QuantumLlg;
import org.gridless.api.quantum.SpinObservable;
import org.gridless.api.quantum.SpinState;
import org.gridless.api.quantum.Units;
import org.gridless.numerics.time.TimeKeys;
import org.gridless.spi.Entry;
import org.gridless.spi.Spelling;

/** Reads the keys of a {@code quantum-llg} file. */
final class QuantumReader {
    private QuantumReader() {}

    static QuantumLlg read(Entry file) {
        QuantumLlg.Builder builder = QuantumLlg.on(lattice(file));
        file.get("units").optional().ifPresent(units -> builder.units(units(units)));
        file.get("bonds").optional().ifPresent(bonds -> bonds.items().forEach(bond -> builder.bond(bond(bond))));
        file.get("exchange")
                .optional()
                .map(QuantumReader::exchange)
                .ifPresent(j -> builder.exchange(j.get(0), j.get(1), j.get(2)));
        Entry dmi = file.get("dmi");
        if (dmi.isMap()) {
            dmi.allow("parallel", "perpendicular");
            if (!file.get("lattice").isPresent()) {
                throw dmi.error("parallel and perpendicular need a lattice; give a vector");
            }
            builder.dmiInPlane(number(dmi.get("parallel"), 0), number(dmi.get("perpendicular"), 0));
        } else if (dmi.isPresent()) {
            List<Double> d = vector(dmi);
            builder.dmi(d.get(0), d.get(1), d.get(2));
        }
        file.get("field")
                .optional()
                .map(field -> field.items(3))
                .ifPresent(b -> builder.field(
                        b.get(0).formula(), b.get(1).formula(), b.get(2).formula()));
        file.get("terms")
                .optional()
                .ifPresent(terms -> terms.names()
                        .forEach(
                                string -> builder.term(string, terms.get(string).formula())));
        if (file.get("equation").isPresent()
                && choice(file.get("equation"), "equation", "llg", "ll").equals("ll")) {
            builder.landauLifshitz();
        }
        file.get("observe")
                .optional()
                .ifPresent(all -> all.names().forEach(name -> {
                    if (QuantumKind.isTaken(name)) {
                        throw all.get(name).error(Spelling.quote(name) + " is already the name of a result");
                    }
                    builder.observe(name, observable(all.get(name)));
                }));
        file.get("tolerance").optional().ifPresent(tolerance -> builder.tolerance(tolerance.number()));
        TimeKeys.read(file).ifPresent(builder::time);
        QuantumLlg problem = builder.damping(file.get("damping").number())
                .initial(state(file.get("initial")))
                .build();
        for (String key : List.of("exchange", "dmi")) {
            if (problem.bonds().isEmpty() && file.get(key).isPresent()) {
                file.warn(key + " has no effect, since there are no bonds");
            }
        }
        return problem;
    }

    private static double number(Entry entry, double byDefault) {
        return entry.isPresent() ? entry.number() : byDefault;
    }

    private static String choice(Entry entry, String what, String... known) {
        if (!List.of(known).contains(entry.text())) {
            throw entry.error(Spelling.unknown(what, entry.text(), List.of(known)));
        }
        return entry.text();
    }

    /** The one of these names that a map has. */
    private static String oneOf(Entry entry, String... names) {
        List<String> given =
                Stream.of(names).filter(name -> entry.get(name).isPresent()).toList();
        if (given.size() != 1) {
            throw entry.error("needs exactly one of " + String.join(", ", names));
        }
        return given.get(0);
    }

    private static Lattice lattice(Entry file) {
        Entry entry = file.get("lattice");
        if (entry.isPresent() == file.get("spins").isPresent()) {
            throw entry.error("give either lattice or spins");
        }
        if (!entry.isPresent()) {
            return Lattice.sites(file.get("spins").integer());
        }
        entry.allow("chain", "square", "triangular", "periodic");
        String name = oneOf(entry, "chain", "square", "triangular");
        Lattice lattice;
        if (name.equals("chain")) {
            lattice = Lattice.chain(entry.get(name).integer());
        } else {
            int[] sides = integers(entry.get(name).items(2));
            lattice =
                    name.equals("square") ? Lattice.square(sides[0], sides[1]) : Lattice.triangular(sides[0], sides[1]);
        }
        return entry.get("periodic").isPresent() && entry.get("periodic").flag() ? lattice.periodic() : lattice;
    }

    private static Units units(Entry entry) {
        if (!entry.isMap()) {
            return choice(entry, "units", "natural", "mev").equals("mev") ? Units.MEV : Units.NATURAL;
        }
        entry.allow("hbar", "bohr-magneton", "g");
        return new Units(entry.get("hbar").number(), entry.get("bohr-magneton").number(), number(entry.get("g"), 2));
    }

    private static Bond bond(Entry entry) {
        if (!entry.isMap()) {
            int[] sites = integers(entry.items(2));
            return Bond.of(sites[0], sites[1]);
        }
        entry.allow("sites", "exchange", "dmi");
        int[] sites = integers(entry.get("sites").items(2));
        return new Bond(
                sites[0],
                sites[1],
                entry.get("exchange").optional().map(QuantumReader::exchange).orElse(List.of()),
                entry.get("dmi").optional().map(QuantumReader::vector).orElse(List.of()));
    }

    private static int[] integers(List<Entry> items) {
        return items.stream().mapToInt(Entry::integer).toArray();
    }

    private static List<Double> vector(Entry entry) {
        return entry.items(3).stream().map(Entry::number).toList();
    }

    private static List<Double> exchange(Entry entry) {
        return entry.isList() ? vector(entry) : Collections.nCopies(3, entry.number());
    }

    private static SpinState state(Entry entry) {
        if (!entry.isMap()) {
            return SpinState.of(entry.text());
        }
        String[] forms = {"amplitudes", "bloch", "matrix", "mixture"};
        entry.allow(forms);
        String form = oneOf(entry, forms);
        Entry value = entry.get(form);
        return switch (form) {
            case "amplitudes" ->
                SpinState.amplitudes(value.names().stream()
                        .collect(Collectors.toMap(
                                word -> word, word -> value.get(word).complex())));
            case "bloch" ->
                new SpinState.Bloch(
                        value.items().stream().anyMatch(Entry::isList)
                                ? value.items().stream()
                                        .map(QuantumReader::vector)
                                        .toList()
                                : List.of(vector(value)));
            case "matrix" ->
                SpinState.matrix(value.items().stream()
                        .map(row -> row.items().stream().map(Entry::complex).toList())
                        .toList());
            default ->
                new SpinState.Mixture(
                        value.items().stream().map(QuantumReader::part).toList());
        };
    }

    private static SpinState.Weighted part(Entry entry) {
        entry.allow("weight", "state");
        return state(entry.get("state")).times(entry.get("weight").number());
    }

    private static SpinObservable observable(Entry entry) {
        if (!entry.isMap()) {
            return SpinObservable.pauli(entry.text());
        }
        String[] forms = {"concurrence", "negativity", "entropy", "density", "overlap"};
        entry.allow(forms);
        String form = oneOf(entry, forms);
        Entry value = entry.get(form);
        return switch (form) {
            case "entropy" -> SpinObservable.entropy(integers(value.items()));
            case "density" -> SpinObservable.density(integers(value.items()));
            case "overlap" -> SpinObservable.overlap(state(value));
            default -> {
                int[] pair = integers(value.items(2));
                yield form.equals("concurrence")
                        ? SpinObservable.concurrence(pair[0], pair[1])
                        : SpinObservable.negativity(pair[0], pair[1]);
            }
        };
    }
}
