package org.gridless.runtime.internal;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.gridless.spi.Spelling;

/**
 * Which of the project's own artifacts offers what, for messages alone. Each line of {@code stock.txt} is an artifact,
 * a type of part, a kind or a dash, and the names. A test keeps it true.
 */
final class Stock {
    private static final String SOLVER = "gridless-solver-";
    private static final Set<String> CORE = Set.of("api", "spi", "numerics", "runtime", "cli");

    private Stock() {}

    private static Stream<List<String>> lines() {
        try (InputStream in = Objects.requireNonNull(Stock.class.getResourceAsStream("stock.txt"))) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8)
                    .lines()
                    .map(line -> List.of(line.split(" ", -1)));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Says which artifact offers this name, if one does; {@code kind} is empty but for methods. */
    static Optional<String> advice(String type, String kind, String name) {
        return lines().filter(line -> line.get(1).equals(type)
                        && line.get(2).equals(kind.isEmpty() ? "-" : kind)
                        && line.subList(3, line.size()).contains(name))
                .findFirst()
                .map(line -> "add the artifact org.gridless:" + line.get(0));
    }

    /** The message for a name that nothing offers. */
    static String unknown(String type, String kind, String name, Collection<String> known) {
        return advice(type, kind, name)
                .map(advice -> "the " + type + " " + name + " is not on the class path; " + advice)
                .orElseGet(() -> Spelling.unknown(type, name, known));
    }

    /** Whether a class is the project's own. */
    static boolean owns(String className) {
        String[] words = className.split("\\.", -1);
        return className.startsWith("org.gridless.")
                && (CORE.contains(words[2])
                        || lines().anyMatch(line -> line.get(0).equals(SOLVER + words[2])));
    }
}
