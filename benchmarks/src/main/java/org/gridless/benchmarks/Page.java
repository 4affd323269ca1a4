package org.gridless.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** A page of the manual with measured sections, each between {@code <!-- NAME -->} and {@code <!-- end -->}. */
public final class Page {
    private static final String END = "<!-- end -->";

    private Page() {}

    /** The lines of a section that exists. */
    public static List<String> read(Path page, String section) throws IOException {
        return Files.readAllLines(page).stream()
                .dropWhile(line -> !line.equals("<!-- " + section + " -->"))
                .skip(1)
                .takeWhile(line -> !line.equals(END))
                .toList();
    }

    /** Replaces a section, or adds it at the end of the page under a heading. */
    public static void write(Path page, String section, String content) throws IOException {
        String text = Files.readString(page);
        String start = "<!-- " + section + " -->\n";
        if (!text.contains(start)) {
            text += "\n## " + section + "\n\n" + start + END + "\n";
        }
        int from = text.indexOf(start) + start.length();
        Files.writeString(page, text.substring(0, from) + content + "\n" + text.substring(text.indexOf(END, from)));
    }
}
