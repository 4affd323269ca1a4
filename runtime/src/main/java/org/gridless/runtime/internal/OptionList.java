package org.gridless.runtime.internal;

import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.gridless.spi.Kind;
import org.gridless.spi.Option;
import org.gridless.spi.Options;

/** Reads the options of a part from its annotations. */
final class OptionList {
    private OptionList() {}

    /**
     * The options of a record by name, in their order, with those of its groups.
     *
     * @throws IllegalArgumentException if the annotations contradict each other
     */
    static Map<String, Kind.Key> of(Class<?> part) {
        return of(part, List.of());
    }

    private static Map<String, Kind.Key> of(Class<?> record, List<Class<?>> around) {
        if (!record.isRecord() || around.contains(record)) {
            throw new IllegalArgumentException("whose group " + record.getName() + " is no record, or holds itself");
        }
        List<Class<?>> path = new ArrayList<>(around);
        path.add(record);
        List<Kind.Key> keys = new ArrayList<>();
        for (RecordComponent component : record.getRecordComponents()) {
            Option option = component.getAnnotation(Option.class);
            Options group = component.getAnnotation(Options.class);
            if (group != null) {
                keys.addAll(withDefaults(of(component.getType(), path), group.defaults())
                        .values());
            } else if (option != null) {
                keys.add(new Kind.Key(Registry.hyphenate(component.getName()), option.doc(), option.byDefault()));
            }
        }
        Map<String, Kind.Key> byName = new LinkedHashMap<>();
        for (Kind.Key key : keys) {
            if (byName.put(key.name(), key) != null) {
                throw new IllegalArgumentException("whose option " + key.name() + " stands twice");
            }
        }
        return byName;
    }

    private static Map<String, Kind.Key> withDefaults(Map<String, Kind.Key> group, String[] defaults) {
        for (String line : defaults) {
            String[] pair = line.split(": ", 2);
            Kind.Key key = group.get(pair[0]);
            if (key == null || pair.length < 2) {
                throw new IllegalArgumentException("whose default '" + line + "' sets no option of its group");
            }
            group.put(key.name(), new Kind.Key(key.name(), key.doc(), pair[1]));
        }
        return group;
    }
}
