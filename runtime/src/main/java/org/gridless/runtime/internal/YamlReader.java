package org.gridless.runtime.internal;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.gridless.api.InputException;
import org.gridless.runtime.internal.text.TextFiles;
import org.gridless.spi.Spelling;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.events.AliasEvent;
import org.snakeyaml.engine.v2.events.CollectionEndEvent;
import org.snakeyaml.engine.v2.events.CollectionStartEvent;
import org.snakeyaml.engine.v2.events.DocumentStartEvent;
import org.snakeyaml.engine.v2.events.Event;
import org.snakeyaml.engine.v2.events.MappingStartEvent;
import org.snakeyaml.engine.v2.events.NodeEvent;
import org.snakeyaml.engine.v2.events.ScalarEvent;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.ReaderException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.parser.ParserImpl;
import org.snakeyaml.engine.v2.scanner.StreamReader;

/** Turns YAML into nodes. It works from the parser's events, so it builds no objects and can bound the nesting. */
public final class YamlReader {
    /** The largest problem file. */
    public static final int MAX_BYTES = 16 << 20;

    private static final int MAX_DEPTH = 200;
    private static final int MAX_KEY = 200;
    private static final String MERGE = "<<";
    private static final Set<String> NULLS = Set.of("null", "Null", "NULL", "~");
    private static final long MAX_ALIASED_ENTRIES = 1_000_000;

    /** A long text counts as several entries. */
    private static final int CHARACTERS_AN_ENTRY = 16;

    private final String source;
    private final boolean numbered;
    private final Iterator<Event> events;
    private final Map<String, Anchored> anchors = new HashMap<>();
    private final Deque<String> path = new ArrayDeque<>();
    private long entries;
    private long aliased;
    private int deepest;

    /** A node, with its size and the levels below it once its own aliases are expanded. */
    private record Anchored(Node node, long entries, int levels) {}

    private YamlReader(String text, String source, boolean numbered) {
        this.source = source;
        this.numbered = numbered;
        LoadSettings settings = LoadSettings.builder()
                .setCodePointLimit(Integer.MAX_VALUE)
                // The parser copies its buffer at each refill, which a long formula makes quadratic.
                .setBufferSize(Math.max(16, text.length() + 1))
                .build();
        events = new ParserImpl(settings, new StreamReader(settings, text));
    }

    /** The one document of a file; an empty text if there is none. */
    public static Node read(String text, String fileName) {
        if (text.length() > MAX_BYTES) {
            throw TextFiles.tooLarge(fileName, MAX_BYTES);
        }
        // JSON may be indented with tabs, which YAML forbids.
        String clean = text.stripLeading().startsWith("{") ? text.replace('\t', ' ') : text;
        // Text that is pasted from a web page has no-break spaces.
        return read(clean.replace('\u00a0', ' '), fileName, true);
    }

    /** A value from outside a file, such as a default. */
    static Node value(String text, String source) {
        String trimmed = text.strip();
        boolean structured = !trimmed.isEmpty() && "[{\"'".indexOf(trimmed.charAt(0)) >= 0;
        return structured ? read(trimmed, source, false) : new Node.Text(trimmed, Node.NO_LINE);
    }

    private static Node read(String text, String source, boolean numbered) {
        YamlReader reader = new YamlReader(text, source, numbered);
        try {
            return reader.document();
        } catch (MarkedYamlEngineException e) {
            throw reader.explain(e, text);
        } catch (ReaderException e) {
            long line = 1
                    + text.codePoints()
                            .limit(e.getPosition())
                            .filter(c -> c == '\n')
                            .count();
            String character = String.format(Locale.ROOT, "U+%04X", e.getCodePoint());
            throw reader.error((int) line, "", "the character " + character + " cannot stand in a problem file");
        } catch (YamlEngineException | IllegalArgumentException e) {
            throw e instanceof InputException known ? known : reader.error(0, "", "not YAML: " + e.getMessage());
        }
    }

    private Node document() {
        Node root = null;
        while (events.hasNext()) {
            if (events.next() instanceof DocumentStartEvent) {
                Node next = node(events.next());
                if (root != null && !isBlank(next)) {
                    throw error(next.line(), "", "a second document starts here; a file holds one problem");
                }
                root = root == null ? next : root;
            }
        }
        return root == null ? new Node.Text("", Node.NO_LINE) : root;
    }

    private Node node(Event event) {
        int line =
                numbered ? event.getStartMark().map(mark -> mark.getLine() + 1).orElse(0) : Node.NO_LINE;
        if (event instanceof AliasEvent alias) {
            return alias(alias.getAlias().getValue(), line);
        }
        int outer = deepest;
        deepest = 0;
        reach(path.size(), line);
        long before = entries;
        entries += 1 + (event instanceof ScalarEvent scalar ? scalar.getValue().length() / CHARACTERS_AN_ENTRY : 0);
        Node node = event instanceof ScalarEvent scalar
                ? scalar.isPlain() && isNull(scalar.getValue())
                        ? new Node.Null(scalar.getValue(), line)
                        : new Node.Text(scalar.getValue(), line)
                : collection((CollectionStartEvent) event, line);
        ((NodeEvent) event)
                .getAnchor()
                .ifPresent(a -> anchors.put(a.getValue(), new Anchored(node, entries - before, deepest - path.size())));
        deepest = Math.max(outer, deepest);
        return node;
    }

    private void reach(int depth, int line) {
        if (depth > MAX_DEPTH) {
            throw error(line, path.getFirst(), "nested too deeply: more than " + MAX_DEPTH + " levels");
        }
        deepest = Math.max(deepest, depth);
    }

    private String key() {
        return String.join(".", path);
    }

    private Node alias(String name, int line) {
        Anchored anchored = anchors.get(name);
        if (anchored == null) {
            throw error(line, key(), "the alias " + Spelling.quote("*" + name) + " names no finished anchor above it");
        }
        reach(path.size() + anchored.levels(), line);
        entries += anchored.entries();
        aliased += anchored.entries();
        if (aliased > MAX_ALIASED_ENTRIES) {
            throw error(line, key(), "aliases expand past a million entries");
        }
        return anchored.node();
    }

    private Node collection(CollectionStartEvent start, int line) {
        boolean map = start instanceof MappingStartEvent;

        List<Node> children = new ArrayList<>();
        for (Event event = events.next(); !(event instanceof CollectionEndEvent); event = events.next()) {
            boolean isValue = map && children.size() % 2 == 1;
            String name = isValue && children.get(children.size() - 1) instanceof Node.Text key
                    ? key.text()
                    : String.valueOf(children.size());
            path.addLast(name);
            Node child = node(event);
            // A key or an item of a list cannot be left out, and may be a name or a mark of missing data.
            children.add(!isValue && child instanceof Node.Null word ? new Node.Text(word.text(), word.line()) : child);
            path.removeLast();
        }
        List<Node> joined = start.isFlow() ? rejoin(children, map) : children;
        if (!map) {
            return new Node.Items(List.copyOf(joined), line);
        }
        Map<String, Node> pairs = new LinkedHashMap<>();
        for (int k = 0; k < joined.size(); k += 2) {
            if (!(joined.get(k) instanceof Node.Text key)) {
                throw error(joined.get(k).line(), key(), "a key must be a name, not a list or a map");
            }
            if (key.text().length() > MAX_KEY) {
                throw error(
                        key.line(),
                        key(),
                        "the key " + Spelling.quote(key.text()) + " is longer than " + MAX_KEY + " characters");
            }
            Node earlier = pairs.put(key.text(), joined.get(k + 1).on(key.line()));
            if (earlier != null) {
                path.addLast(key.text());
                throw error(key.line(), key(), "this key stands twice; first on line " + earlier.line());
            }
        }
        Node merged = pairs.remove(MERGE);
        if (merged != null) {
            merge(merged, pairs);
        }
        return new Node.Pairs(Collections.unmodifiableMap(pairs), line);
    }

    /** Adds the keys of a map, or of a list of maps, that are not there yet. */
    private void merge(Node sources, Map<String, Node> pairs) {
        for (Node source : sources instanceof Node.Items list ? list.items() : List.of(sources)) {
            if (!(source instanceof Node.Pairs map)) {
                path.addLast(MERGE);
                throw error(sources.line(), key(), "merges a map or a list of maps, as in <<: *name");
            }
            map.pairs().forEach(pairs::putIfAbsent);
        }
    }

    static boolean isNull(String plain) {
        return NULLS.contains(plain);
    }

    /** YAML cuts {@code [atan2(y, x)]} at its comma; in a map the second piece becomes a key without a value. */
    private static List<Node> rejoin(List<Node> children, boolean map) {
        List<Node> joined = new ArrayList<>();
        int stride = map ? 2 : 1;
        int next = 0;
        while (next < children.size()) {
            Node child = children.get(next++);
            if (child instanceof Node.Text first && next % stride == 0) {
                StringBuilder text = new StringBuilder(first.text());
                long open = balance(first.text());
                while (open > 0
                        && next < children.size()
                        && children.get(next) instanceof Node.Text piece
                        && (!map || isBlank(children.get(next + 1)))) {
                    text.append(", ").append(piece.text());
                    open += balance(piece.text());
                    next += stride;
                }
                child = new Node.Text(text.toString(), first.line());
            }
            joined.add(child);
        }
        return joined;
    }

    private static long balance(String text) {
        long open = 0;
        for (int k = 0; k < text.length(); k++) {
            open += text.charAt(k) == '(' ? 1 : text.charAt(k) == ')' ? -1 : 0;
        }
        return open;
    }

    static boolean isBlank(Node node) {
        return node instanceof Node.Null
                || (node instanceof Node.Text text && text.text().isBlank());
    }

    private InputException explain(MarkedYamlEngineException e, String text) {
        int line = e.getProblemMark().map(Mark::getLine).orElse(0) + 1;
        String context = String.valueOf(e.getContext());
        String problem = String.valueOf(e.getProblem());
        String typed = text.lines().skip(line - 1L).findFirst().orElse("");
        if (typed.matches(" *\t.*")) {
            return error(line, "", "a tab indents this line; YAML needs spaces");
        }
        int opened = e.getContextMark().map(mark -> mark.getLine() + 1).orElse(line);
        if (context.contains("flow")) {
            return error(opened, "", "a bracket is left open, or a comma is missing (" + problem + ")");
        }
        if (context.contains("quoted") || context.contains("simple key")) {
            return error(opened, "", context.contains("quoted") ? "a quote is left open" : "expected 'key: value'");
        }
        return error(line, "", "not valid YAML: " + problem + "; check the indentation, and the space after each ':'");
    }

    private InputException error(int line, String key, String reason) {
        return new InputException(key, reason).at(numbered && line > 0 ? source + ":" + line : source);
    }
}
