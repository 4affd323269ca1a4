package org.gridless.cli;

import java.io.PrintWriter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.gridless.api.InputException;
import org.gridless.runtime.Description;
import org.gridless.spi.Kind;
import org.gridless.spi.Spelling;
import org.jspecify.annotations.Nullable;

/** Prints what the plugins offer: the commands {@code list}, {@code describe} and {@code init}. */
record Catalog(List<Description> all, PrintWriter out) {
    private static final int WIDTH = 100;

    void list(@Nullable String type) {
        Map<String, List<Description>> groups = all.stream()
                .collect(Collectors.groupingBy(d -> plural(d.type()), LinkedHashMap::new, Collectors.toList()));
        String wanted = type == null || groups.containsKey(type) ? type : plural(type);
        if (type != null && !groups.containsKey(wanted)) {
            throw new InputException("list", Spelling.unknown("type", type, groups.keySet()));
        }
        groups.forEach((group, members) -> {
            if (wanted == null || wanted.equals(group)) {
                out.println(group);
                int width =
                        members.stream().mapToInt(d -> d.name().length()).max().orElse(0);
                for (Description d : members) {
                    out.println("  " + pad(d.name(), width + 2) + (d.kind().isEmpty() ? "" : "for " + d.kind() + ", ")
                            + "from " + d.plugin());
                }
            }
        });
    }

    void describe(String name) {
        List<Description> matches =
                all.stream().filter(d -> d.name().equals(name)).toList();
        if (matches.isEmpty()) {
            List<String> names = all.stream().map(Description::name).distinct().toList();
            throw new InputException("describe", Spelling.unknown("name", name, names));
        }
        for (Description d : matches) {
            out.println(d.name() + ": " + d.type() + (d.kind().isEmpty() ? "" : " for " + d.kind()) + ", from "
                    + d.plugin());
            wrap("  ", d.doc());
            boolean kind = d.type().equals("kind");
            table(kind ? "keys" : "options", d.keys());
            table("results", d.results());
            if (kind) {
                table(
                        "methods",
                        all.stream()
                                .filter(m -> m.kind().equals(name))
                                .map(m -> Kind.Key.of(m.name(), m.doc()))
                                .toList());
            }
            out.println();
        }
    }

    void init(String kind) {
        Map<String, String> templates = new LinkedHashMap<>();
        all.stream().filter(d -> d.type().equals("kind")).forEach(d -> templates.put(d.name(), d.template()));
        if (!templates.containsKey(kind)) {
            throw new InputException("init", Spelling.unknown("kind", kind, templates.keySet()));
        }
        out.print(templates.get(kind));
    }

    private void table(String heading, List<Kind.Key> keys) {
        if (keys.isEmpty()) {
            return;
        }
        out.println();
        out.println(heading);
        int width = keys.stream().mapToInt(key -> key.name().length()).max().orElse(0);
        for (Kind.Key key : keys) {
            wrap("  " + pad(key.name(), width + 2), explain(key));
        }
    }

    private void wrap(String lead, String text) {
        StringBuilder line = new StringBuilder(lead);
        for (String word : text.split(" ", -1)) {
            if (line.length() > lead.length() && line.length() + word.length() > WIDTH) {
                out.println(line.toString().stripTrailing());
                line = new StringBuilder(pad("", lead.length()));
            }
            line.append(word).append(' ');
        }
        out.println(line.toString().stripTrailing());
    }

    static String plural(String type) {
        return type.endsWith("sis") ? type.replaceFirst("is$", "es") : type + "s";
    }

    static String pad(String text, int width) {
        return text + " ".repeat(Math.max(0, width - text.length()));
    }

    static String explain(Kind.Key key) {
        return key.doc() + (key.byDefault().isEmpty() ? "" : " Default: " + key.byDefault());
    }
}
