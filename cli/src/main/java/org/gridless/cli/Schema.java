package org.gridless.cli;

import java.util.List;
import java.util.stream.Stream;
import org.gridless.runtime.Description;
import org.gridless.spi.Kind;
import org.gridless.spi.Results;

/** The JSON Schema (draft 7) of problem files. It checks names only: nearly any value may be a formula. */
record Schema(Reference catalog) {

    Results tree() {
        List<Description> kinds = catalog.ofType("kind");
        Results parts = Results.EMPTY;
        for (String type : catalog.partTypes()) {
            parts = parts.with(type, choice(catalog.ofType(type)));
        }
        return Results.EMPTY
                .with("$schema", "http://json-schema.org/draft-07/schema#")
                .with("title", "Gridless problem file")
                .with("type", "object")
                .with("required", List.of("problem"))
                .with("properties", Results.EMPTY.with("problem", names(kinds)))
                .with(
                        "allOf",
                        kinds.stream()
                                .map(kind -> when("problem", kind, keysOf(kind)))
                                .toList())
                .with("definitions", parts);
    }

    private Results keysOf(Description kind) {
        Results keys = Results.EMPTY;
        for (Kind.Key key :
                Stream.concat(Reference.COMMON.stream(), kind.keys().stream()).toList()) {
            keys = keys.with(
                    key.name(),
                    key.name().equals("method")
                            ? described(key).with("allOf", List.of(choice(catalog.methodsOf(kind))))
                            : described(key));
        }
        return keys;
    }

    /** A name, or a map with perhaps a name and its options. */
    private Results choice(List<Description> parts) {
        Results map = Results.EMPTY
                .with("properties", Results.EMPTY.with("name", names(parts)))
                .with(
                        "allOf",
                        parts.stream()
                                .map(part -> when("name", part, optionsOf(part)))
                                .toList());
        return Results.EMPTY
                .with("if", Results.EMPTY.with("type", "object"))
                .with("then", map)
                .with("else", names(parts));
    }

    /** An option that is named like a type of part takes such a part, or else auto. */
    private Results optionsOf(Description part) {
        Results options = Results.EMPTY.with("name", Results.EMPTY);
        for (Kind.Key option : part.keys()) {
            Results schema = described(option);
            if (catalog.partTypes().contains(option.name())) {
                schema = schema.with(
                        "anyOf",
                        List.of(
                                Results.EMPTY.with("$ref", "#/definitions/" + option.name()),
                                Results.EMPTY.with("const", "auto")));
            }
            options = options.with(option.name(), schema);
        }
        return options;
    }

    /** If a key names this part, the map has these keys and no others. */
    private static Results when(String key, Description part, Results keys) {
        Results named = Results.EMPTY
                .with("required", List.of(key))
                .with("properties", Results.EMPTY.with(key, Results.EMPTY.with("const", part.name())));
        return Results.EMPTY
                .with("if", named)
                .with(
                        "then",
                        Results.EMPTY
                                .with("description", part.doc())
                                .with("properties", keys)
                                .with(
                                        "propertyNames",
                                        Results.EMPTY.with(
                                                "enum",
                                                List.copyOf(keys.entries().keySet()))));
    }

    private static Results names(List<Description> parts) {
        return Results.EMPTY.with("enum", parts.stream().map(Description::name).toList());
    }

    private static Results described(Kind.Key key) {
        return Results.EMPTY.with("description", Catalog.explain(key));
    }
}
