package org.gridless.runtime;

import java.nio.file.Path;
import java.util.List;
import org.gridless.api.InputException;
import org.gridless.runtime.internal.Document;
import org.gridless.runtime.internal.InputFiles;

/** A problem file that has been read, but not yet checked against its kind. Immutable. */
public final class ProblemFile {
    private final Document document;

    private ProblemFile(Document document) {
        this.document = document;
    }

    /**
     * Reads YAML or JSON in UTF-8, UTF-16 or Windows-1252.
     *
     * @throws InputException if the file cannot be read or is malformed
     */
    public static ProblemFile read(Path file) {
        return new ProblemFile(Document.read(file));
    }

    /**
     * Reads the text of a problem file.
     *
     * @param file the name for messages, and the place that relative paths start from; it need not exist
     */
    public static ProblemFile parse(String text, Path file) {
        return new ProblemFile(Document.parse(text, file));
    }

    /**
     * A copy with one value replaced.
     *
     * @param name an entry of {@code parameters}, or else any key by its path, such as {@code method.points}
     * @param value as it would be written in the file
     */
    public ProblemFile with(String name, String value) {
        return new ProblemFile(document.with(name, value));
    }

    /** The files that a solve may read: this one, and each that it or an inner problem names. */
    public List<Path> files() {
        return InputFiles.of(document).files();
    }

    Document document() {
        return document;
    }
}
