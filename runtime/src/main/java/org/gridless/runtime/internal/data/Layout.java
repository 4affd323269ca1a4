package org.gridless.runtime.internal.data;

import java.io.IOException;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * How a file is laid out, as its first rows show.
 *
 * @param names one for each field that a row may fill; empty for a column that has none
 * @param headerLine the line of the header; 0 if there is none
 * @param firstLine the line on which the data start
 */
record Layout(char separator, List<String> names, long headerLine, long firstLine, List<String> warnings) {
    private static final Pattern STATED = Pattern.compile("(?i)\\A\uFEFF?\"?sep=([^\r\n])\"?\\R");

    /** Finds the layout from the start of a file's text. */
    static Layout of(String start, Request request, boolean oneColumnWillDo) throws IOException {
        Matcher stated = STATED.matcher(start);
        boolean given = stated.find();
        char separator = given ? stated.group(1).charAt(0) : Separator.of(start, request, oneColumnWillDo);
        List<Rows.Line> rows = Rows.sample(start, separator, request);
        return new HeaderSearch(start, rows.subList(given && !rows.isEmpty() ? 1 : 0, rows.size()), separator, request)
                .layout();
    }
}
