package org.gridless.runtime.internal.data;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.gridless.numerics.geometry.Geographic;

/** Cuts a line into the names of columns, and tells names from units. */
record HeaderText(char separator, Request request) {
    private static final Pattern UNIT =
            Pattern.compile("[(\\[].*[)\\]]|-+|.*[°%²³].*|TS|RN|(?i:[kcmµμnhg]?(m|s|g|l|pa|bar|n|j|w|v|hz|mol)"
                    + "([/^].*|\\d)?|k|ft|in|mi|min|h|hr|sec|seconds?|days?|years?|deg.*|rad|pp[mb]|psi|db|units?|unitless"
                    + "|(met(er|re)s?)(/.*)?|feet|celsius|kelvin|volts?)");

    /** How a Campbell Scientific logger says that it sampled, averaged or summed a column. */
    private static final Pattern LOGGER_CODE = Pattern.compile("Smp|Avg|Min|Max|Tot|Std|WVc|TMn|TMx|Hst|Med|ETsz|Rso");

    /** What stands before the names in a comment. */
    private static final Pattern LEAD =
            Pattern.compile("(?i)^(?:[#%]++|//)\\s*+(?:(?:columns?|fields|variables|names)\\s*+[:=])?");

    /** The names in a row. Between blanks, a unit in brackets and COMSOL's "@ t=0" belong to the name before them. */
    List<String> names(Rows.Line row) {
        List<String> fields = new ArrayList<>(row.fields());
        // CloudCompare starts its header so.
        if (fields.get(0).startsWith("//")) {
            fields.set(0, fields.get(0).substring(2).strip());
            if (separator == Rows.BLANKS && fields.get(0).isEmpty()) {
                fields.remove(0);
            }
        }
        return separator == Rows.BLANKS ? joinUnits(fields) : fields;
    }

    private static List<String> joinUnits(List<String> words) {
        List<StringBuilder> names = new ArrayList<>();
        long open = 0;
        boolean afterAt = false;
        for (String word : words) {
            boolean unit = word.startsWith("(") || word.startsWith("[");
            if (!names.isEmpty() && (open > 0 || unit || afterAt || word.equals("@"))) {
                names.get(names.size() - 1).append(' ').append(word);
            } else {
                names.add(new StringBuilder(word));
            }
            open += word.chars()
                    .map(c -> c == '(' || c == '[' ? 1 : c == ')' || c == ']' ? -1 : 0)
                    .sum();
            afterAt = word.equals("@") || (afterAt && word.endsWith(","));
        }
        return names.stream()
                .map(name -> name.toString().replaceFirst("(?<=.)[,;]$", ""))
                .toList();
    }

    /**
     * The names in a comment or a title, if it has one for each column. A separator other than the file's counts only
     * if it shows names that are looked for, since any sentence has some number of words.
     */
    Optional<List<String>> namesIn(String line, int fewest, int most) throws IOException {
        String text = LEAD.matcher(line).replaceFirst("");
        List<List<String>> readings = new ArrayList<>(List.of(cut(text, separator)));
        if (separator == Rows.BLANKS) {
            readings.add(Arrays.asList(text.strip().split("\\s{2,}+|\\t", -1)));
        }
        for (int k = 0; k < Separator.CANDIDATES.length(); k++) {
            List<String> names = cut(text, Separator.CANDIDATES.charAt(k));
            if (areLookedFor(names)) {
                readings.add(0, names);
            }
        }
        return readings.stream()
                .filter(names -> names.size() >= fewest && new Rows.Line(0, names).width() <= most)
                .filter(names -> new Rows.Line(0, names).numbers() == 0)
                .findFirst();
    }

    private List<String> cut(String text, char at) throws IOException {
        List<Rows.Line> rows = Rows.sample(text, at, request);
        return rows.isEmpty() ? List.of() : new HeaderText(at, request).names(rows.get(0));
    }

    /** Whether some names hold all that the user asked for, or both x and y, or a longitude and a latitude. */
    boolean areLookedFor(List<String> names) {
        List<String> found = names.stream().map(ColumnNames::canonical).toList();
        List<String> asked = asked().filter(name -> !name.matches("\\d+")).toList();
        return (!asked.isEmpty() && found.containsAll(asked))
                || found.containsAll(List.of("x", "y"))
                || (names.size() == 2 && found.contains("x"))
                || (names.stream().anyMatch(Geographic::isLongitude)
                        && names.stream().anyMatch(Geographic::isLatitude));
    }

    private Stream<String> asked() {
        return Stream.concat(request.coordinates().stream(), request.values().stream())
                .map(ColumnNames::canonical);
    }

    private boolean hasWanted(Rows.Line row) {
        List<String> wanted = Stream.concat(asked(), Stream.of("x")).toList();
        return row.contents().stream().map(ColumnNames::canonical).anyMatch(wanted::contains);
    }

    /** Whether most of some words are units that are known by name. */
    static boolean areUnits(List<String> words) {
        return 2 * words.stream().filter(word -> UNIT.matcher(word).matches()).count() > words.size();
    }

    /** Whether a row holds a logger's codes and nothing else. */
    boolean isLoggerCodes(Rows.Line row) {
        return row.contents().stream().allMatch(LOGGER_CODE.asMatchPredicate()) && !hasWanted(row);
    }

    /** Whether a row gives the units of the names in the row above it. */
    boolean isUnits(Rows.Line row, Rows.Line above) {
        List<String> units = row.contents();
        if (above.numbers() > 0
                || above.width() < row.width()
                || above.contents().size()
                        < Math.max(units.size(), Math.min(2, row.fields().size()))
                || hasWanted(row)) {
            return false;
        }
        // Flags and counts have no unit, while every column has a name.
        boolean gaps = above.contents().size() == above.width()
                && row.fields().stream().skip(1).limit(row.width() - 1L).anyMatch(String::isEmpty);
        return areUnits(units)
                || (gaps && row.numbers() == 0)
                || (row.numbers() == 0 && (new HashSet<>(units).size() < units.size() || hasWanted(above)));
    }
}
