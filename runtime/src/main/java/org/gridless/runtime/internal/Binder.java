package org.gridless.runtime.internal;

import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import org.gridless.api.InputException;
import org.gridless.api.field.Formula;
import org.gridless.spi.Entry;
import org.gridless.spi.Kind;
import org.gridless.spi.Offer;
import org.gridless.spi.Option;
import org.gridless.spi.Spelling;
import org.jspecify.annotations.Nullable;

/** Builds parts from their names and options. Immutable. */
final class Binder {
    private static final String NAME = "name";

    private final Registry registry;

    Binder(Registry registry) {
        this.registry = registry;
    }

    /** A part, and the name it was chosen by. */
    record Bound(String name, Object part) {}

    /**
     * Builds the part that an entry chooses. Options that the entry gives replace those of the preset one by one,
     * unless it names another part, which starts from its own defaults.
     */
    Bound bind(Class<?> type, String kind, NodeEntry given, @Nullable Node preset) {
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
            throw given.error(Spelling.unknown(Registry.label(type), name, offers.keySet()));
        }
        return new Bound(name, construct(offer.implementation(), entry));
    }

    /** The options of a part, as documented keys. */
    static List<Kind.Key> options(Class<?> part) {
        List<Kind.Key> keys = new ArrayList<>();
        for (RecordComponent component : part.getRecordComponents()) {
            Option option = component.getAnnotation(Option.class);
            if (option != null) {
                keys.add(new Kind.Key(Registry.hyphenate(component.getName()), option.doc(), option.byDefault()));
            }
        }
        return keys;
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
            return map.pairs();
        }
        return part == null ? Map.of() : Map.of(NAME, part);
    }

    private Object construct(Class<?> part, NodeEntry entry) {
        List<String> allowed = new ArrayList<>(List.of(NAME));
        options(part).forEach(option -> allowed.add(option.name()));
        entry.refuseOthers("option", allowed);
        RecordComponent[] components = part.getRecordComponents();
        Object[] arguments = new Object[components.length];
        Class<?>[] types = new Class<?>[components.length];
        for (int k = 0; k < components.length; k++) {
            types[k] = components[k].getType();
            Option option = components[k].getAnnotation(Option.class);
            if (option == null) {
                arguments[k] =
                        registry.injector().getInstance(com.google.inject.Key.get(components[k].getGenericType()));
            } else {
                Node preset =
                        option.byDefault().isEmpty() ? null : YamlReader.value(option.byDefault(), part.getName());
                NodeEntry given = entry.get(Registry.hyphenate(components[k].getName()));
                arguments[k] = convert(components[k].getGenericType(), given, preset);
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
            throw new IllegalStateException(part.getName() + " failed to start: " + e.getCause(), e.getCause());
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(part.getName() + " cannot be constructed", e);
        }
    }

    private Object convert(Type type, NodeEntry given, @Nullable Node preset) {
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
                return automatic ? Optional.empty() : Optional.of(convert(element, given, plain ? null : preset));
            }
            return entry.items().stream()
                    .map(item -> convert(element, (NodeEntry) item, null))
                    .toList();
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
