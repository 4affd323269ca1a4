package org.gridless.runtime.internal;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.field.Points;
import org.gridless.spi.Entry;

/** Reads a definition that is a table or a {@code solve}, as the problem file that it stands for. */
final class InnerProblem {
    private static final List<String> OF_TABLE =
            List.of("data", "smoothing", "scale", "anisotropy", "bounds", "method", "derivatives");

    private static final List<String> REFINED_AT_POINTS = List.of("pde", "elasticity");
    private static final List<String> FIELDS = List.of("values", "derivatives", "stress", "von_mises", "modes");

    private InnerProblem() {}

    static boolean isTable(Entry definition) {
        return definition.get("data").isPresent();
    }

    /** The problem of a definition in a document, whose top is {@code file}. */
    static Document of(Document outer, NodeEntry file, NodeEntry definition) {
        NodeEntry solve = definition.get("solve");
        if (isTable(definition) && !solve.isPresent()) {
            return table(outer, file, definition);
        }
        definition.refuseOthers(
                "key", solve.isPresent() ? List.of("solve", "result") : List.of("data", "solve", "load"));
        if (solve.node() instanceof Node.Pairs problem) {
            return outer.inline(problem);
        }
        if (!solve.isPresent()) {
            throw definition.error("must be a formula, {data: ...}, {solve: ...} or {load: ...}");
        }
        Path path = solve.path();
        if (!Files.isRegularFile(path)) {
            throw solve.error(path + " cannot be read: no such file");
        }
        return outer.named(solve.text());
    }

    /**
     * The same problem without its {@code evaluate}, if that would confine refinement to points of its own while a definition
     * takes a whole field of it.
     */
    static Optional<Document> everywhere(Document problem, Entry result) {
        if (!(problem.root() instanceof Node.Pairs root
                && root.child("problem") instanceof Node.Text kind
                && REFINED_AT_POINTS.contains(kind.text())
                && root.child("evaluate") instanceof Node.Pairs
                && root.child("nodes") == null
                && (!result.isPresent() || FIELDS.contains(result.text().split("\\.", -1)[0])))) {
            return Optional.empty();
        }
        Map<String, Node> keys = new LinkedHashMap<>(root.pairs());
        keys.remove("evaluate");
        return Optional.of(problem.inline(new Node.Pairs(keys, root.line())));
    }

    /** The same problem with some points in place of its {@code evaluate}. */
    static Document at(Document problem, Points points) {
        Map<String, Node> keys = new LinkedHashMap<>(((Node.Pairs) problem.root()).pairs());
        List<List<Double>> rows = IntStream.range(0, points.count())
                .mapToObj(p -> Arrays.stream(points.point(p)).boxed().toList())
                .toList();
        keys.put("evaluate", Node.of(Map.of("at", rows)));
        return problem.inline(new Node.Pairs(keys, problem.root().line()));
    }

    private static Document table(Document outer, NodeEntry file, NodeEntry definition) {
        definition.refuseOthers(
                "key", Stream.concat(OF_TABLE.stream(), Stream.of("result")).toList());
        int line = Objects.requireNonNull(definition.node()).line();
        Map<String, Node> keys = new LinkedHashMap<>(Map.of("problem", new Node.Text("interpolation", line)));
        if (definition.get("result").node() instanceof Node.Text result
                && result.text().startsWith("derivatives.")) {
            // Kernels that lack this derivative must be left out.
            String name = result.text().split("\\.", -1)[1];
            keys.put("derivatives", new Node.Text(name.replaceAll("^t", "x").replace("xt", "xx"), result.line()));
        }
        for (String key : OF_TABLE) {
            Node node = definition.get(key).node();
            if (node != null) {
                keys.put(key, node);
            }
        }
        Node domain = file.get("domain").node();
        if (domain != null && liesOn(domain, definition.get("data"))) {
            keys.put("domain", domain);
        }
        return outer.inline(new Node.Pairs(keys, line));
    }

    /** Whether the domain is a closed surface, and the data have the coordinates of its points. */
    private static boolean liesOn(Node domain, Entry data) {
        boolean sphere = domain instanceof Node.Text text && text.text().equals("sphere");
        boolean closed = sphere || Stream.of("surface", "cloud", "mesh").anyMatch(key -> domain.child(key) != null);
        return closed && data.data().dimension() >= (sphere ? 2 : 3);
    }
}
