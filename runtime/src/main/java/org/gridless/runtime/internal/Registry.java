package org.gridless.runtime.internal;

import com.google.inject.Injector;
import com.google.inject.Key;
import com.google.inject.TypeLiteral;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.gridless.api.InputException;
import org.gridless.spi.Offer;
import org.gridless.spi.Part;
import org.gridless.spi.Plugin;
import org.gridless.spi.Spelling;

/** The one injector, and what its plugins offer. Immutable. */
public final class Registry {
    private final Injector injector;
    private final Blame blame;
    private final Map<Shelf, Map<String, Offer>> shelves = new LinkedHashMap<>();

    /** Names must differ within a type of part, and for methods within a kind. */
    private record Shelf(Class<?> type, String kind) {}

    /**
     * Wires the plugins.
     *
     * @throws InputException if one is broken, or two claim the same name
     */
    public Registry(List<? extends Plugin> plugins) {
        this(Wiring.injector(plugins));
    }

    /** Takes the offers of an injector that holds {@link Wiring#module}. */
    public Registry(Injector injector) {
        this.injector = injector;
        injector.getInstance(Key.get(new TypeLiteral<Set<Offer>>() {})).forEach(this::shelve);
        blame = new Blame(all());
    }

    /** The plugins that a class loader sees, in an order that does not depend on the class path. */
    public static List<Plugin> plugins(ClassLoader loader) {
        return Wiring.discover(loader);
    }

    /** Does work that may call plugins; see {@link Blame#guard}. */
    <T> T guard(Supplier<T> work) {
        return blame.guard(work);
    }

    Injector injector() {
        return injector;
    }

    /** The offers of a type by name; {@code kind} is empty but for methods. */
    Map<String, Offer> offers(Class<?> type, String kind) {
        return shelves.getOrDefault(new Shelf(type, kind), Map.of());
    }

    List<Offer> all() {
        return shelves.values().stream()
                .flatMap(shelf -> shelf.values().stream())
                .toList();
    }

    static Part part(Offer offer) {
        return offer.implementation().getAnnotation(Part.class);
    }

    /** The word by which users know a type of part: that of its option. */
    static String label(Class<?> type) {
        Class<?> named =
                type.getSimpleName().equals("Factory") && type.isMemberClass() ? type.getDeclaringClass() : type;
        return switch (named.getSimpleName()) {
            case "Integrator" -> "quadrature";
            case "TestFunctional" -> "test";
            case "TimeStepper" -> "stepper";
            case "LinearSolver" -> "solver";
            case "RadialKernel" -> "kernel";
            default -> hyphenate(named.getSimpleName());
        };
    }

    static String hyphenate(String camelCase) {
        return camelCase.replaceAll("(?<=[a-z0-9])(?=[A-Z])", "-").toLowerCase(Locale.ROOT);
    }

    private void shelve(Offer offer) {
        if (!offer.implementation().isRecord() || !offer.implementation().isAnnotationPresent(Part.class)) {
            throw new InputException(
                    "",
                    origin(offer) + " offers " + offer.implementation().getName()
                            + ", which is not a record with @Part");
        }
        String name = part(offer).name();
        if (!name.matches("[a-z][a-z0-9]*(-[a-z0-9]+)*")) {
            throw new InputException(
                    "",
                    origin(offer) + " offers the name " + Spelling.quote(name)
                            + ", which is not lower-case with hyphens");
        }
        Offer rival = shelves.computeIfAbsent(new Shelf(offer.type(), offer.kind()), shelf -> new TreeMap<>())
                .put(name, offer);
        if (rival != null) {
            throw new InputException(
                    "",
                    "the " + label(offer.type()) + " " + name + " is offered twice: by " + origin(rival) + " and by "
                            + origin(offer));
        }
    }

    static String origin(Offer offer) {
        return Blame.origin(offer.plugin());
    }
}
