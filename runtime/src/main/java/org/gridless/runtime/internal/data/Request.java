package org.gridless.runtime.internal.data;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.gridless.api.InputException;
import org.gridless.spi.Spelling;

/**
 * A file, and what its user said about it.
 *
 * @param coordinates names or numbers of columns; empty if none were given
 * @param errors those of the columns that hold the deviations of the values
 * @param decimal the decimal mark, or {@link Cell#NO_MARK}
 * @param missing further marks of a missing entry, as typed
 */
public record Request(
        Path file,
        List<String> coordinates,
        List<String> values,
        List<String> errors,
        char decimal,
        List<String> missing) {
    /** A file of which nothing was said. */
    public static Request of(Path file) {
        return new Request(file, List.of(), List.of(), List.of(), Cell.NO_MARK, List.of());
    }

    /** What a field holds. A mark that is a number stays one here, since only the decimal mark settles its value. */
    Cell cell(String field) {
        Cell cell = Cell.of(field);
        return cell.type() == Cell.Type.TEXT && missing.stream().anyMatch(field::equalsIgnoreCase)
                ? Cell.MISSING
                : cell;
    }

    /** Whether both the coordinates and the values are chosen by their places, so that no name matters. */
    boolean isByNumbers() {
        return !coordinates.isEmpty()
                && !values.isEmpty()
                && Stream.concat(coordinates.stream(), values.stream()).allMatch(column -> column.matches("\\d+"));
    }

    /** The marks that are numbers. */
    double[] missingNumbers() {
        return missing.stream()
                .map(Cell::of)
                .filter(Cell::isNumber)
                .mapToDouble(Cell::value)
                .toArray();
    }

    /** A remark on the file. */
    String about(String remark) {
        return Spelling.printable(file.toString()) + ": " + remark;
    }

    /** A mistake in the file as a whole. */
    InputException error(String reason) {
        return new InputException("", about(reason));
    }

    /** A mistake on one line of the file. */
    InputException error(long line, String reason) {
        return new InputException("", Spelling.printable(file.toString()) + ", line " + line + ": " + reason);
    }
}
