package org.gridless.runtime.internal;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.gridless.api.Choice;
import org.gridless.api.Complex;
import org.gridless.api.InputException;
import org.gridless.api.data.Samples;
import org.gridless.api.domain.Domain;
import org.gridless.api.domain.NodeSet;
import org.gridless.api.field.Formula;
import org.gridless.api.field.Scope;
import org.gridless.numerics.formula.Graph;
import org.gridless.runtime.internal.text.TextFiles;
import org.gridless.spi.Entry;
import org.gridless.spi.Spelling;
import org.jspecify.annotations.Nullable;

/** A place in a document, with the names that its formulas may use. */
final class NodeEntry implements Entry {
    private final Document document;
    private final Scope scope;
    private final String key;
    private final @Nullable Node node;

    NodeEntry(Document document, Scope scope, String key, @Nullable Node node) {
        this.document = document;
        this.scope = scope;
        this.key = key;
        this.node = node;
    }

    /** Options that a program passed. */
    static NodeEntry of(String key, Choice choice) {
        return new NodeEntry(Document.NONE, Scope.EMPTY, key, Node.of(choice));
    }

    @Nullable
    Node node() {
        return node;
    }

    /** The same place with other content. */
    NodeEntry holding(@Nullable Node other) {
        return new NodeEntry(document, scope, key, other);
    }

    @Override
    public String key() {
        return key;
    }

    @Override
    public boolean isPresent() {
        return node != null;
    }

    @Override
    public boolean isList() {
        return node instanceof Node.Items;
    }

    @Override
    public boolean isMap() {
        return node instanceof Node.Pairs;
    }

    @Override
    public NodeEntry get(String name) {
        return child(name, node == null ? null : map().child(name));
    }

    @Override
    public List<String> names() {
        return List.copyOf(map().given().keySet());
    }

    @Override
    public void allow(String... names) {
        refuseOthers("key", List.of(names));
    }

    void refuseOthers(String what, List<String> allowed) {
        for (String name : names()) {
            if (!allowed.contains(name)) {
                boolean glued = name.contains(":") && allowed.contains(name.substring(0, name.indexOf(':')));
                throw get(name).error(glued ? "put a space after the ':'" : Spelling.unknown(what, name, allowed));
            }
        }
    }

    @Override
    public List<Entry> items() {
        if (!(node instanceof Node.Items list)) {
            throw expected("a list, such as [1, 2]");
        }
        List<Entry> items = new ArrayList<>();
        for (Node item : list.items()) {
            items.add(child(String.valueOf(items.size()), item));
        }
        return items;
    }

    @Override
    public String text() {
        if (node instanceof Node.Text text && !text.text().isBlank()) {
            return text.text();
        }
        throw expected("a single value");
    }

    @Override
    public boolean flag() {
        return switch (text().toLowerCase(Locale.ROOT)) {
            case "true" -> true;
            case "false" -> false;
            default -> throw error("must be true or false, not " + Spelling.quote(text()));
        };
    }

    @Override
    public Formula formula() {
        if (node instanceof Node.Ready ready && ready.value() instanceof Formula formula) {
            return formula;
        }
        // YAML spells infinity and NaN with a leading point.
        String text = text();
        boolean special = text.length() <= 5 && text.matches("(?i)[-+]?\\.(inf|nan)");
        return new Formula.Text(special ? text.replace(".", "").toLowerCase(Locale.ROOT) : text, scope);
    }

    @Override
    public Complex complex() {
        try {
            return Graph.valueOf(formula(), key);
        } catch (InputException e) {
            throw document.locate(e);
        }
    }

    @Override
    public Path path() {
        try {
            return document.resolve(text());
        } catch (InvalidPathException e) {
            throw error(Spelling.quote(text()) + " " + TextFiles.whyNoPath(text()));
        }
    }

    @Override
    public Domain domain() {
        return DomainReader.read(this);
    }

    @Override
    public NodeSet nodes() {
        return NodeSetReader.read(this, new NodeEntry(document, scope, "", document.root()).get("domain"));
    }

    @Override
    public Samples data() {
        return DataReader.data(this);
    }

    @Override
    public Samples points(List<String> coordinates, List<String> values) {
        return DataReader.points(this, coordinates, values);
    }

    @Override
    public void warn(String message) {
        document.warn(message);
    }

    /** Says in the report how the file that this entry names was read. */
    void describeInput(Path file, String how) {
        // A file may be read more than once for a key, and the last reading counts.
        String role = key.replaceAll(".*\\.(?=data$)", "");
        document.describeInput(file.normalize() + "\n" + role, Spelling.printable(file + ": " + how));
    }

    /** Whether the problem is posed on the sphere. */
    boolean isOnSphere() {
        return document.root().child("domain") instanceof Node.Text text
                && text.text().equals("sphere");
    }

    @Override
    public InputException error(String reason) {
        return document.locate(new InputException(key, reason), node == null ? Node.NO_LINE : node.line());
    }

    private NodeEntry child(String name, @Nullable Node child) {
        return new NodeEntry(document, scope, key.isEmpty() ? name : key + "." + name, child);
    }

    private Node.Pairs map() {
        if (node instanceof Node.Pairs map) {
            return map;
        }
        throw expected("a map, such as {key: value}");
    }

    private InputException expected(String shape) {
        if (node == null || YamlReader.isBlank(node)) {
            return error(node == null ? "this key is missing" : "has no value");
        }
        String found = node instanceof Node.Text text
                ? Spelling.quote(text.text())
                : isList() ? "a list" : isMap() ? "a map" : "an object of this class";
        return error("must be " + shape + ", not " + found);
    }
}
