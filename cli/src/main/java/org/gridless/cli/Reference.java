package org.gridless.cli;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gridless.runtime.Description;
import org.gridless.spi.Kind;

/** The page that lists every kind, method and part with its keys. */
record Reference(List<Description> all) {
    /** The keys that the files of all kinds take. */
    static final List<Kind.Key> COMMON = List.of(
            Kind.Key.of("problem", "The kind, which decides the other keys."),
            Kind.Key.of("title", "A line for the report and the plot."),
            Kind.Key.of("parameters", "Named numbers: formulas of each other, or {solve: FILE, result: NAME}."),
            Kind.Key.of("define", "Named functions: formulas, {data: FILE}, {solve: FILE} or {load: FILE}."),
            new Kind.Key("method", "A name, or {name: ..., option: ...}.", "chosen by the kind"));

    private static final String HEAD = """
 # Reference of keys

 `./gridless reference docs` generates this page and [the JSON Schema](problem.schema.json) from the parts themselves, and the build checks both.
 With `--plugins` they cover yours too. For completion and hints in an editor that uses the YAML language server, start a problem file with

     # yaml-language-server: $schema=PATH/problem.schema.json

 The schema knows the names of keys, methods, parts and options; their values are checked when the file is solved.
 [Problem files](problem-files.md) explains formulas, domains and `evaluate`.

 """;

    String markdown() {
        StringBuilder page = new StringBuilder(HEAD);
        List<Description> kinds = ofType("kind");
        List<String> types = partTypes();
        page.append("Kinds: ")
                .append(links(kinds.stream().map(Description::name)))
                .append(".\n\n");
        page.append("Parts: ")
                .append(links(types.stream().map(Catalog::plural)))
                .append(".\n");
        page.append("\n## Keys of every kind\n").append(table("key", COMMON));
        for (Description kind : kinds) {
            page.append(section("## " + kind.name(), kind, "key")).append(table("result", kind.results()));
            methodsOf(kind)
                    .forEach(method -> page.append(section("### Method `" + method.name() + "`", method, "option")));
        }
        for (String type : types) {
            page.append("\n## ").append(Catalog.plural(type)).append('\n');
            ofType(type).forEach(part -> page.append(section("### `" + part.name() + "`", part, "option")));
        }
        return page.toString();
    }

    List<Description> ofType(String type) {
        return all.stream().filter(d -> d.type().equals(type)).toList();
    }

    List<Description> methodsOf(Description kind) {
        return all.stream().filter(d -> d.kind().equals(kind.name())).toList();
    }

    /** The types other than kinds and methods. */
    List<String> partTypes() {
        return all.stream()
                .map(Description::type)
                .filter(type -> !type.equals("kind") && !type.equals("method"))
                .distinct()
                .toList();
    }

    private static String links(Stream<String> headings) {
        return headings.map(name -> "[" + name + "](#" + name + ")").collect(Collectors.joining(", "));
    }

    private static String section(String heading, Description part, String column) {
        return "\n" + heading + "\n\n" + text(part.doc()) + "\n" + table(column, part.keys());
    }

    private static String table(String column, List<Kind.Key> keys) {
        if (keys.isEmpty()) {
            return "";
        }
        boolean defaults = keys.stream().anyMatch(key -> !key.byDefault().isEmpty());
        return keys.stream()
                .map(key -> "| `" + key.name() + "` | " + text(key.doc())
                        + (defaults ? " | " + text(key.byDefault()) : "") + " |\n")
                .collect(Collectors.joining(
                        "",
                        "\n| " + column
                                + (defaults ? " | meaning | default |\n|---|---|---|\n" : " | meaning |\n|---|---|\n"),
                        ""));
    }

    /** Plain text that Markdown shows as it is. */
    private static String text(String plain) {
        return plain.replaceAll("[\\\\|*<`]|\\](?=\\()|(?<![\\p{L}\\d])_", "\\\\$0")
                .replace('\n', ' ');
    }
}
