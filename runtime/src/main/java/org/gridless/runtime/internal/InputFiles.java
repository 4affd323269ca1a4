package org.gridless.runtime.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The files that a run reads, and that none of its outputs may replace. */
public record InputFiles(List<Path> files) {
    /** A problem's own file, and those that it or its inner problems name. */
    public static InputFiles of(Document document) {
        return new InputFiles(List.of(document.file())).and(document.files());
    }

    /** These and some more. */
    public InputFiles and(List<Path> more) {
        return new InputFiles(Stream.concat(files.stream(), more.stream()).toList());
    }

    /** Why an output cannot go to a place, if that is one of these files under any name or link. */
    public Optional<String> conflict(Path output) {
        return files.stream()
                .filter(input -> Files.exists(input) && areSame(input, output))
                .findFirst()
                .map(input -> (input.equals(files.get(0))
                                ? "it is the problem file"
                                : "it is " + input + ", which this run reads")
                        + "; name another file");
    }

    /** Whether two paths lead to one file, or would once it exists. */
    public static boolean areSame(Path a, Path b) {
        try {
            return Files.isSameFile(a, b);
        } catch (IOException absent) {
            return a.normalize().equals(b.normalize());
        }
    }
}
