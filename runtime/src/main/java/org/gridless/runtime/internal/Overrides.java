package org.gridless.runtime.internal;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.gridless.api.InputException;
import org.gridless.spi.Spelling;
import org.jspecify.annotations.Nullable;

/** Puts the values of {@code --set} and {@code --over} into the tree of a problem file. */
final class Overrides {
    private static final int MAX_PATH = 200;

    private Overrides() {}

    /** The flag that a value with this mark for a line came from. */
    static String flag(int line) {
        return line == Node.SWEPT ? "--over" : "--set";
    }

    /**
     * The tree in which a parameter, or else the key with this path, has another value.
     *
     * @param line {@link Node#OVERRIDE} or {@link Node#SWEPT}
     */
    static Node apply(Node root, String name, String value, int line) {
        Node parameters = root.child("parameters");
        boolean parameter = parameters instanceof Node.Pairs map && map.pairs().containsKey(name);
        List<String> path = parameter ? List.of("parameters", name) : List.of(name.split("\\.", -1));
        if (path.contains("") || path.size() > MAX_PATH) {
            throw new InputException("", Spelling.quote(name) + " is not a key").at(flag(line));
        }
        Node node = YamlReader.isNull(value.strip())
                ? new Node.Null(value.strip(), line)
                : YamlReader.value(value, flag(line) + " " + name).on(line);
        return replace(root, path, node, name);
    }

    private static Node replace(@Nullable Node node, List<String> path, Node value, String name) {
        if (path.isEmpty()) {
            return value;
        }
        String head = path.get(0);
        Node child = replace(node == null ? null : node.child(head), path.subList(1, path.size()), value, name);
        if (node instanceof Node.Items list) {
            if (node.child(head) == null) {
                throw new InputException(name, "the list has no entry " + Spelling.quote(head)).at(flag(value.line()));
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
        return new Node.Pairs(pairs, node == null ? value.line() : node.line());
    }
}
