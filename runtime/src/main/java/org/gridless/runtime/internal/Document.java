package org.gridless.runtime.internal;

import java.io.Serializable;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.gridless.api.InputException;
import org.gridless.runtime.internal.text.TextFiles;

/** The tree of a problem file, and the way from a key back to its line. Immutable. */
public final class Document {
    /** Stands behind options that come from a program. */
    static final Document NONE = new Document(Path.of(""), new Node.Pairs(Map.of(), Node.NO_LINE));

    private final Path file;
    private final Node root;
    private final Consumer<String> warnings;
    private final BiConsumer<String, String> inputs;
    private final Map<String, Path> copies;
    private final PickCache memory;

    private Document(Path file, Node root) {
        this(file, root, message -> {}, (source, line) -> {}, Map.of(), PickCache.NONE);
    }

    private Document(
            Path file,
            Node root,
            Consumer<String> warnings,
            BiConsumer<String, String> inputs,
            Map<String, Path> copies,
            PickCache memory) {
        this.copies = copies;
        this.warnings = warnings;
        this.inputs = inputs;
        this.file = file;
        this.root = root;
        this.memory = memory;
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

    /** Reads a problem file. */
    public static Document read(Path file) {
        return parse(TextFiles.read(file, YamlReader.MAX_BYTES), file);
    }

    /** Reads the text of a problem file. */
    public static Document parse(String text, Path file) {
        return of(file, YamlReader.read(text, file.toString()));
    }

    /** This document for one solve, whose warnings go there. */
    Document warningTo(Consumer<String> sink) {
        return new Document(file, root, sink, inputs, copies, memory);
    }

    /** This document for one solve, which says there how it read each file: a name for the reading, and a line. */
    Document describingInputsTo(BiConsumer<String, String> sink) {
        return new Document(file, root, warnings, sink, copies, memory);
    }

    void describeInput(String reading, String line) {
        inputs.accept(reading, line);
    }

    /** This document for many solves, which share the inner problems that they have in common. */
    public Document remembering() {
        return !memory.equals(PickCache.NONE)
                ? this
                : new Document(file, root, warnings, inputs, copies, new PickCache());
    }

    PickCache memory() {
        return memory;
    }

    /** A problem that stands inside this one. */
    Document inline(Node.Pairs problem) {
        return new Document(file, problem, warnings, inputs, copies, memory);
    }

    /** The problem in a file that a value of this one names. */
    Document named(String value) {
        Path name = file.resolveSibling(value);
        Node tree = parse(TextFiles.read(resolve(value), YamlReader.MAX_BYTES), name).root;
        return new Document(name, tree, warnings, inputs, copies, memory);
    }

    void warn(String message) {
        warnings.accept(message);
    }

    Path file() {
        return file;
    }

    /** The file that a value names. */
    Path resolve(String value) {
        Path path = file.resolveSibling(value);
        return copies.getOrDefault(path.normalize().toString(), path);
    }

    /** This document in a form that can be sent to another machine. */
    public Packed pack() {
        return new Packed(file.toString(), root);
    }

    /** A document on its way. */
    public static final class Packed implements Serializable {
        private static final long serialVersionUID = 1L;

        private final String file;
        private final Node root;

        private Packed(String file, Node root) {
            this.file = file;
            this.root = root;
        }

        /** The document, which reads these copies in place of the {@link Document#files()}, by their normalized paths. */
        public Document unpack(Map<String, Path> copies) {
            return new Document(Path.of(file), root, message -> {}, (source, line) -> {}, copies, PickCache.NONE);
        }
    }

    Node root() {
        return root;
    }

    /** Empty if the file has none. */
    public String title() {
        return root.child("title") instanceof Node.Text text ? text.text() : "";
    }

    /** Whether a key of the file is a map with this member. */
    public boolean has(String key, String member) {
        Node node = root.child(key);
        return node != null && node.child(member) != null;
    }

    /** A text that is the same for two documents just if their keys and values are. */
    public String content() {
        return content(root);
    }

    static String content(Node node) {
        StringBuilder text = new StringBuilder();
        walk(
                node,
                mark -> text.append(mark),
                value -> text.append(value.length()).append(':').append(value));
        return text.toString();
    }

    /** The files that this problem and its inner ones name. */
    public List<Path> files() {
        return NamedFiles.of(this, root, false);
    }

    /** The files that a further value of a key would name. */
    public List<Path> files(String key, String value) {
        try {
            return NamedFiles.of(this, YamlReader.value(value, ""), key.endsWith(".solve"));
        } catch (InputException malformed) {
            return List.of();
        }
    }

    private static void walk(Node node, Consumer<String> marks, Consumer<String> values) {
        if (node instanceof Node.Text text) {
            values.accept(text.text());
        } else if (node instanceof Node.Null absent) {
            // As text, so that the digest in the journal of a sweep by 0.1.0 still fits.
            values.accept(absent.text());
        } else if (node instanceof Node.Items list) {
            marks.accept("[");
            list.items().forEach(item -> walk(item, marks, values));
            marks.accept("]");
        } else if (node instanceof Node.Pairs map) {
            marks.accept("{");
            map.pairs().forEach((key, item) -> {
                marks.accept(key.length() + "=" + key);
                walk(item, marks, values);
            });
            marks.accept("}");
        }
    }

    /** Replaces a parameter, or else the key with this path. */
    public Document with(String name, String value) {
        return new Document(file, Overrides.apply(root, name, value, Node.OVERRIDE), warnings, inputs, copies, memory);
    }

    /** The same for a value of a sweep. */
    public Document swept(String name, String value) {
        return new Document(file, Overrides.apply(root, name, value, Node.SWEPT), warnings, inputs, copies, memory);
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
        return e.at(line <= Node.OVERRIDE ? file + ": " + Overrides.flag(line) : file + ":" + Math.max(line, 1));
    }
}
