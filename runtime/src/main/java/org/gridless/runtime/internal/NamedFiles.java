package org.gridless.runtime.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.gridless.api.InputException;

/** Finds the files that a problem and its inner ones name. A kind may read any value as a path, so each is tried. */
final class NamedFiles {
    private final Set<Path> found = new LinkedHashSet<>();

    /** The least depth at which each problem file was searched. */
    private final Map<Path, Integer> searched = new HashMap<>();

    private NamedFiles() {}

    /**
     * The files that a node names, as if it stood in a document.
     *
     * @param problem whether the node is the value of a key {@code solve}
     */
    static List<Path> of(Document document, Node node, boolean problem) {
        NamedFiles files = new NamedFiles();
        files.search(document, node, problem, 0);
        return List.copyOf(files.found);
    }

    private void search(Document document, Node node, boolean problem, int depth) {
        if (node instanceof Node.Items list) {
            list.items().forEach(item -> search(document, item, false, depth));
        } else if (node instanceof Node.Pairs map) {
            map.pairs().forEach((key, item) -> search(document, item, key.equals("solve"), depth));
        } else if (node instanceof Node.Text text) {
            existing(document, text.text()).ifPresent(file -> {
                found.add(file);
                if (problem && depth < searched.getOrDefault(identity(file), Trail.MAX_DEPTH)) {
                    searched.put(identity(file), depth);
                    searchInner(document, text.text(), depth + 1);
                }
            });
        }
    }

    /** A problem's paths start from the folder in which it was named, even if it is a link to another. */
    private static Path identity(Path file) {
        try {
            return file.toAbsolutePath().resolveSibling(".").toRealPath().resolve(file.getFileName());
        } catch (IOException gone) {
            return file;
        }
    }

    private void searchInner(Document outer, String name, int depth) {
        Document inner;
        try {
            inner = outer.named(name);
        } catch (InputException malformed) {
            // The solve reports it.
            return;
        }
        search(inner, inner.root(), false, depth);
    }

    private static Optional<Path> existing(Document document, String value) {
        try {
            return Optional.of(document.file().resolveSibling(value)).filter(Files::isRegularFile);
        } catch (InvalidPathException notAPath) {
            return Optional.empty();
        }
    }
}
