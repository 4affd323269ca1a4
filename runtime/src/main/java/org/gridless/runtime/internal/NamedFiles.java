package org.gridless.runtime.internal;

import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.gridless.api.InputException;

/** Finds the files that a problem and its inner ones name. A kind may read any value as a path, so each is tried. */
final class NamedFiles {
    private final Set<Path> found = new LinkedHashSet<>();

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
        } else if (node instanceof Node.Text text
                && existing(document, text.text()).filter(found::add).isPresent()
                && problem
                && depth < Trail.MAX_DEPTH) {
            searchInner(document, text.text(), depth + 1);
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
