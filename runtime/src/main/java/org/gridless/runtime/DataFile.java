package org.gridless.runtime;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.gridless.api.InputException;
import org.gridless.api.data.Samples;
import org.gridless.runtime.internal.data.Request;
import org.gridless.runtime.internal.data.Selection;

/**
 * A data file as people save it, and which of its columns to read. Immutable.
 *
 * <pre>{@code
 * Samples survey = DataFile.of(path).coordinates("east", "north").values("depth").read(System.err::println);
 * }</pre>
 */
public final class DataFile {
    private final Request request;

    private DataFile(Request request) {
        this.request = request;
    }

    /** A file whose last column is the value and whose others are the coordinates, unless its header names x, y, z. */
    public static DataFile of(Path file) {
        return new DataFile(Request.of(file));
    }

    /** Takes these columns as the coordinates, each by its name or by its number from 1. */
    public DataFile coordinates(String... columns) {
        return new DataFile(new Request(
                request.file(),
                List.of(columns),
                request.values(),
                request.errors(),
                request.decimal(),
                request.missing()));
    }

    /** Takes these columns as the values, each by its name or by its number from 1. */
    public DataFile values(String... columns) {
        return new DataFile(new Request(
                request.file(),
                request.coordinates(),
                List.of(columns),
                request.errors(),
                request.decimal(),
                request.missing()));
    }

    /** Takes these columns as the standard deviations of the values: one for all of them, or one for each. */
    public DataFile errors(String... columns) {
        return new DataFile(new Request(
                request.file(),
                request.coordinates(),
                request.values(),
                List.of(columns),
                request.decimal(),
                request.missing()));
    }

    /** States the decimal mark, {@code '.'} or {@code ','}; the other then separates thousands. */
    public DataFile decimal(char mark) {
        if (mark != '.' && mark != ',') {
            throw new InputException("decimal", "must be a point or a comma");
        }
        return new DataFile(new Request(
                request.file(), request.coordinates(), request.values(), request.errors(), mark, request.missing()));
    }

    /** Takes these numbers or words, such as {@code "-9999"} or {@code "-"}, as missing entries, beside the usual ones. */
    public DataFile missing(String... marks) {
        return new DataFile(new Request(
                request.file(),
                request.coordinates(),
                request.values(),
                request.errors(),
                request.decimal(),
                List.of(marks)));
    }

    /**
     * Reads the file. Missing entries are NaN.
     *
     * @param warnings told of each reading that the user should check
     * @throws InputException if the file is unreadable or ambiguous, or a cell is no number
     */
    public Samples read(Consumer<String> warnings) {
        return new Selection(request, false, warnings).data();
    }
}
