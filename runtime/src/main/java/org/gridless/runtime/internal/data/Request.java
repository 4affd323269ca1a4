package org.gridless.runtime.internal.data;

import java.nio.file.Path;
import java.util.List;
import org.gridless.api.InputException;
import org.gridless.spi.Spelling;

/**
 * A file, and what its user said about it.
 *
 * @param coordinates names or numbers of columns; empty if none were given
 * @param decimal the decimal mark, or {@link Cell#NO_MARK}
 */
public record Request(Path file, List<String> coordinates, List<String> values, char decimal) {
    /** A mistake in the file as a whole. */
    InputException error(String reason) {
        return new InputException("", Spelling.printable(file.toString()) + ": " + reason);
    }

    /** A mistake on one line of the file. */
    InputException error(long line, String reason) {
        return new InputException("", Spelling.printable(file.toString()) + ", line " + line + ": " + reason);
    }
}
