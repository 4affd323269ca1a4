package org.gridless.runtime.internal;

import com.google.inject.BindingAnnotation;
import com.google.inject.ConfigurationException;
import com.google.inject.Key;
import com.google.inject.ProvisionException;
import jakarta.inject.Qualifier;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.Set;
import org.gridless.api.InputException;
import org.gridless.api.field.Formula;
import org.gridless.runtime.PluginException;
import org.gridless.spi.Entry;
import org.gridless.spi.Inline;
import org.gridless.spi.Kind;
import org.gridless.spi.Offer;
import org.gridless.spi.Option;
import org.gridless.spi.Options;
import org.gridless.spi.Spelling;
import org.jspecify.annotations.Nullable;

/** Builds parts from their names and options. Immutable. */
final class Binder {
    private static final String NAME = "name";
    private static final Set<Class<?>> PLAIN = Set.of(
            int.class,
            Integer.class,
            long.class,
            Long.class,
            double.class,
            Double.class,
            boolean.class,
            Boolean.class,
            String.class,
            OptionalInt.class,
            OptionalDouble.class);

    private final Registry registry;

    Binder(Registry registry) {
        this.registry = registry;
        registry.all().forEach(this::requireReadableOptions);
    }

    /** A part, and the name it was chosen by. */
    record Bound(String name, Object part) {}

    /**
     * Builds the part that an entry chooses. Options that the entry gives replace those of the preset one by one,
     * unless it names another part, which starts from its own defaults.
     */
    Bound bind(Class<?> type, String kind, NodeEntry given, @Nullable Node preset) {
        return bind(type, kind, given, preset, Set.of());
    }

    /** The same, in a map that may also hold the options named {@code beside}. */
    private Bound bind(Class<?> type, String kind, NodeEntry given, @Nullable Node preset, Set<String> beside) {
        if (given.isList()) {
            throw given.error("must be a name, or {name: ..., option: ...}");
        }
        NodeEntry entry = given.holding(merge(preset, given.node()));
        Map<String, Offer> offers = registry.offers(type, kind);
        if (!entry.get(NAME).isPresent()) {
            throw given.error("needs a name: one of " + String.join(", ", offers.keySet()));
        }
        String name = entry.get(NAME).text();
        Offer offer = offers.get(name);
        if (offer == null) {
            throw given.error(Stock.unknown(Registry.label(type), kind, name, offers.keySet()));
        }
        return new Bound(name, construct(offer, entry, beside));
    }

    private static Node merge(@Nullable Node preset, @Nullable Node given) {
        Map<String, Node> merged = new LinkedHashMap<>(pairs(preset));
        Map<String, Node> changes = pairs(given);
        if (changes.get(NAME) instanceof Node.Text name
                && !(merged.get(NAME) instanceof Node.Text old && old.text().equals(name.text()))) {
            merged.clear();
        }
        changes.forEach((option, value) -> {
            Node old = merged.get(option);
            boolean nestedPart = !option.equals(NAME)
                    && (value instanceof Node.Pairs
                            ? old instanceof Node.Text || (old != null && old.child(NAME) != null)
                            : value instanceof Node.Text && old != null && old.child(NAME) != null);
            merged.put(option, nestedPart ? merge(old, value) : value);
        });
        return new Node.Pairs(merged, given == null ? Node.NO_LINE : given.line());
    }

    private static Map<String, Node> pairs(@Nullable Node part) {
        if (part instanceof Node.Pairs map) {
            return map.given();
        }
        return part == null ? Map.of() : Map.of(NAME, part);
    }

    private Object construct(Offer offer, NodeEntry entry, Set<String> beside) {
        Map<String, Kind.Key> options = OptionList.of(offer.implementation());
        List<String> allowed = new ArrayList<>(List.of(NAME));
        allowed.addAll(options.keySet());
        allowed.addAll(beside);
        entry.refuseOthers("option", allowed);
        return construct(offer, offer.implementation(), options, entry);
    }

    /** Builds the offered part, or one of its groups of options. */
    private Object construct(Offer offer, Class<?> part, Map<String, Kind.Key> options, NodeEntry entry) {
        RecordComponent[] components = part.getRecordComponents();
        Object[] arguments = new Object[components.length];
        Class<?>[] types = new Class<?>[components.length];
        for (int k = 0; k < components.length; k++) {
            types[k] = components[k].getType();
            if (components[k].isAnnotationPresent(Options.class)) {
                arguments[k] = construct(offer, types[k], options, entry);
            } else if (components[k].isAnnotationPresent(Inline.class)) {
                arguments[k] = bind(types[k], "", entry, null, options.keySet()).part();
            } else if (components[k].isAnnotationPresent(Option.class)) {
                String name = Registry.hyphenate(components[k].getName());
                String byDefault = Objects.requireNonNull(options.get(name)).byDefault();
                Node preset = byDefault.isEmpty() ? null : YamlReader.value(byDefault, part.getName());
                arguments[k] = convert(offer, components[k].getGenericType(), entry.get(name), preset);
            } else {
                arguments[k] = service(offer, components[k]);
            }
        }
        try {
            Constructor<?> constructor = part.getDeclaredConstructor(types);
            constructor.setAccessible(true);
            return constructor.newInstance(arguments);
        } catch (InvocationTargetException e) {
            if (e.getCause() instanceof InputException refusal) {
                throw refusal.under(entry.key());
            }
            if (e.getCause() instanceof IllegalArgumentException refusal) {
                throw entry.error(String.valueOf(refusal.getMessage()));
            }
            throw Blame.failure(
                    offer.plugin(), " to construct " + part.getName(), Objects.requireNonNullElse(e.getCause(), e));
        } catch (ReflectiveOperationException | LinkageError | java.lang.reflect.InaccessibleObjectException e) {
            throw Blame.failure(offer.plugin(), " to construct " + part.getName(), e);
        }
    }

    private Object service(Offer offer, RecordComponent component) {
        Type type = component.getGenericType();
        Key<?> key = Arrays.stream(component.getAccessor().getAnnotations())
                .filter(mark -> mark.annotationType().isAnnotationPresent(BindingAnnotation.class)
                        || mark.annotationType().isAnnotationPresent(Qualifier.class))
                .findFirst()
                .<Key<?>>map(mark -> Key.get(type, mark))
                .orElseGet(() -> Key.get(type));
        String where = " to get the component " + component.getName() + " of "
                + offer.implementation().getName();
        try {
            return registry.injector().getInstance(key);
        } catch (ConfigurationException e) {
            throw new PluginException(
                    "the plugin " + Registry.origin(offer) + " failed" + where
                            + ": it has no @Option, and Guice has no binding for " + type.getTypeName(),
                    e);
        } catch (ProvisionException e) {
            throw Blame.failure(offer.plugin(), where, Objects.requireNonNullElse(e.getCause(), e));
        }
    }

    /** Finds at start-up what would otherwise look like a mistake of whoever chooses the part. */
    private void requireReadableOptions(Offer offer) {
        try {
            OptionList.of(offer.implementation());
            requireReadable(offer.implementation());
        } catch (IllegalArgumentException e) {
            throw new InputException(
                    "",
                    Registry.origin(offer) + " offers " + offer.implementation().getName() + ", " + e.getMessage());
        } catch (LinkageError | TypeNotPresentException e) {
            throw new InputException(
                    "", "the plugin " + Registry.origin(offer) + " cannot be loaded: " + Blame.reason(e));
        }
    }

    private void requireReadable(Class<?> part) {
        for (RecordComponent component : part.getRecordComponents()) {
            if (component.isAnnotationPresent(Options.class)) {
                requireReadable(component.getType());
            } else if (component.isAnnotationPresent(Option.class) && !isReadable(component.getGenericType())) {
                throw new IllegalArgumentException("whose option " + component.getName() + " cannot have the type "
                        + component.getGenericType().getTypeName());
            }
        }
    }

    private boolean isReadable(Type type) {
        if (type instanceof ParameterizedType generic) {
            return (generic.getRawType() == Optional.class || generic.getRawType() == List.class)
                    ? isReadable(generic.getActualTypeArguments()[0])
                    : generic.getRawType() != Map.class
                            && generic.getRawType() != Set.class
                            && isReadable(generic.getRawType());
        }
        return type instanceof Class<?> plain
                && (PLAIN.contains(plain)
                        || plain.isEnum()
                        || plain.isInterface()
                        || holdsInline(plain)
                        || !registry.offers(plain, "").isEmpty());
    }

    private static boolean holdsInline(Class<?> type) {
        return type.isRecord()
                && Arrays.stream(type.getRecordComponents()).anyMatch(part -> part.isAnnotationPresent(Inline.class));
    }

    private Object convert(Offer offer, Type type, NodeEntry given, @Nullable Node preset) {
        NodeEntry entry = given.isPresent() ? given : given.holding(preset);
        Class<?> raw = (Class<?>) (type instanceof ParameterizedType generic ? generic.getRawType() : type);
        if (entry.node() instanceof Node.Ready ready && raw.isInstance(ready.value())) {
            return ready.value();
        }
        boolean automatic =
                entry.node() instanceof Node.Text text && text.text().equals("auto");
        if (raw == OptionalInt.class) {
            return automatic ? OptionalInt.empty() : OptionalInt.of(entry.integer());
        }
        if (raw == OptionalDouble.class) {
            return automatic ? OptionalDouble.empty() : OptionalDouble.of(entry.number());
        }
        if (type instanceof ParameterizedType generic && (raw == Optional.class || raw == List.class)) {
            Type element = generic.getActualTypeArguments()[0];
            if (raw == Optional.class) {
                boolean plain = preset instanceof Node.Text text && text.text().equals("auto");
                return automatic
                        ? Optional.empty()
                        : Optional.of(convert(offer, element, given, plain ? null : preset));
            }
            return entry.items().stream()
                    .map(item -> convert(offer, element, (NodeEntry) item, null))
                    .toList();
        }
        if (holdsInline(raw)) {
            if (entry.isList()) {
                throw entry.error("must be a name, or {name: ..., option: ...}");
            }
            return construct(offer, raw, OptionList.of(raw), entry.holding(merge(preset, given.node())));
        }
        return scalar(raw, entry).orElseGet(() -> bind(raw, "", given, preset).part());
    }

    private static Optional<Object> scalar(Class<?> type, NodeEntry entry) {
        if (type.isEnum()) {
            Map<String, Object> byName = new LinkedHashMap<>();
            for (Object constant : type.getEnumConstants()) {
                byName.put(((Enum<?>) constant).name().toLowerCase(Locale.ROOT).replace('_', '-'), constant);
            }
            if (!byName.containsKey(entry.text())) {
                throw entry.error(Spelling.unknown("value", entry.text(), byName.keySet()));
            }
            return Optional.of(byName.get(entry.text()));
        }
        if (type == int.class || type == Integer.class) {
            return Optional.of(entry.integer());
        }
        if (type == long.class || type == Long.class) {
            return Optional.of((long) entry.integer());
        }
        if (type == double.class || type == Double.class) {
            return Optional.of(entry.number());
        }
        if (type == boolean.class || type == Boolean.class) {
            return Optional.of(entry.flag());
        }
        if (type == String.class || type == Formula.class) {
            return Optional.of(type == String.class ? entry.text() : entry.formula());
        }
        return type == Entry.class ? Optional.of(entry) : Optional.empty();
    }
}
