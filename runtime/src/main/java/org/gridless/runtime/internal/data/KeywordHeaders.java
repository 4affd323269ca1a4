package org.gridless.runtime.internal.data;

import java.util.List;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The formats whose lines above the numbers are keywords with values, and say whether those numbers are a table at all. */
final class KeywordHeaders {
    private static final Pattern RASTER = Pattern.compile("(?im)^ncols\\s++\\d++\\s++nrows\\s");
    private static final Pattern ZONE = Pattern.compile("(?im)^zone\\b");
    private static final Pattern VARIABLES = Pattern.compile("(?im)^variables\\s*+=");
    private static final Pattern NOT_BY_POINTS = Pattern.compile("(?i)=\\s*+(fe)?block\\b|\\b(e|elements)\\s*+=");
    private static final Pattern NAME = Pattern.compile("\"([^\"]*+)\"|[^\\s,\"]++");

    private KeywordHeaders() {}

    /**
     * The names of Tecplot's {@code VARIABLES}, if the lines above the data have them.
     *
     * @throws org.gridless.api.InputException if those lines announce a raster, or data that are not listed point by point
     */
    static Optional<List<String>> names(List<String> lines, Request request) {
        String text = String.join("\n", lines);
        if (RASTER.matcher(text).find()) {
            throw request.error("is an ESRI raster, and no table; export it as XYZ, with a row for each cell");
        }
        Matcher variables = VARIABLES.matcher(text);
        Matcher zone = ZONE.matcher(text);
        if (!variables.find()) {
            return Optional.empty();
        }
        int end = zone.find(variables.end()) ? zone.start() : text.length();
        if (NOT_BY_POINTS.matcher(text).region(end, text.length()).find()) {
            throw request.error("is a Tecplot zone in blocks or with elements, and no table; export it as points");
        }
        // Further keywords, such as DATASETAUXDATA, may stand between the names and the zone.
        String names = text.substring(variables.end(), end).replaceFirst("(?s)\n[^\"\n]*+=.*", "");
        return Optional.of(
                NAME.matcher(names).results().map(KeywordHeaders::unquoted).toList());
    }

    private static String unquoted(MatchResult name) {
        return name.group(1) == null ? name.group() : name.group(1).strip();
    }
}
