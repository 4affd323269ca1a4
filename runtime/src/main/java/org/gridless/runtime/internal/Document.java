package org.gridless.runtime.internal;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.gridless.api.InputException;
import org.gridless.spi.Spelling;
import org.jspecify.annotations.Nullable;

/** The tree of a problem file, and the way from a key back to its line. Immutable. */
public final class Document {
    /** Stands behind options that come from a program. */
    static final Document NONE = new Document(Path.of(""), new Node.Pairs(Map.of(), Node.NO_LINE));

    private static final int MAX_PATH = 200;

    private final Path file;
    private final Node root;
    private final Consumer<String> warnings;

    private Document(Path file, Node root) {
        this(file, root, message -> {});
    }

    private Document(Path file, Node root, Consumer<String> warnings) {
        this.warnings = warnings;
        this.file = file;
        this.root = root;
    }

    /**
     * The document with this tree.
     *
     * @throws InputException unless the tree is a map
     */
    public static Document of(Path file, Node root) {
        if (!(root instanceof Node.Pairs)) {
            String found =
                    YamlReader.isBlank(root) ? "the file is empty" : "the file is not a map of 'key: value' lines";
            throw new InputException("", found + "; it must at least say 'problem: KIND'").at(file + ":1");
        }
        return new Document(file, root);
    }

    /** This document for one solve, whose warnings go there. */
    Document warningTo(Consumer<String> sink) {
        return new Document(file, root, sink);
    }

    void warn(String message) {
        warnings.accept(message);
    }

    Path file() {
        return file;
    }

    Node root() {
        return root;
    }

    /** Replaces a parameter, or else the key with this path. */
    public Document with(String name, String value) {
        Node parameters = root.child("parameters");
        boolean parameter = parameters != null && parameters.child(name) != null;
        List<String> path = parameter ? List.of("parameters", name) : List.of(name.split("\\.", -1));
        if (path.contains("") || path.size() > MAX_PATH) {
            throw new InputException("", Spelling.quote(name) + " is not a key").at("--set");
        }
        return new Document(file, replace(root, path, YamlReader.value(value, "--set " + name), name));
    }

    private static Node replace(@Nullable Node node, List<String> path, Node value, String name) {
        if (path.isEmpty()) {
            return value.on(Node.OVERRIDE);
        }
        String head = path.get(0);
        Node child = replace(node == null ? null : node.child(head), path.subList(1, path.size()), value, name);
        if (node instanceof Node.Items list) {
            if (node.child(head) == null) {
                throw new InputException(name, "the list has no entry " + Spelling.quote(head)).at("--set");
            }
            List<Node> items = new ArrayList<>(list.items());
            items.set(Integer.parseInt(head), child);
            return new Node.Items(items, node.line());
        }
        Map<String, Node> pairs = new LinkedHashMap<>();
        if (node instanceof Node.Pairs map) {
            pairs.putAll(map.pairs());
        } else if (node != null) {
            // A part written by its name alone gains an option.
            pairs.put("name", node);
        }
        pairs.put(head, child);
        return new Node.Pairs(pairs, node == null ? Node.OVERRIDE : node.line());
    }

    /** Adds the file, and the line of the key or of the nearest key above it. */
    InputException locate(InputException e) {
        if (file.toString().isEmpty()) {
            return e;
        }
        Node node = root;
        int line = root.line();
        for (String name : e.key().split("\\.", -1)) {
            node = node.child(name);
            if (node == null) {
                break;
            }
            line = node.line() == Node.NO_LINE ? line : node.line();
        }
        return at(e, line);
    }

    /** Adds the file and a line, or what {@link #locate} finds if the line is unknown. */
    InputException locate(InputException e, int line) {
        return line == Node.NO_LINE ? locate(e) : at(e, line);
    }

    private InputException at(InputException e, int line) {
        return e.at(line == Node.OVERRIDE ? file + ": --set" : file + ":" + Math.max(line, 1));
    }
}
