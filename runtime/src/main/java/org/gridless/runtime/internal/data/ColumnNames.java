package org.gridless.runtime.internal.data;

import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The spellings under which two names of a column count as the same. */
final class ColumnNames {
    static final List<String> AXES = List.of("x", "y", "z");

    /** From the strictest to the loosest. The first that finds a column decides. */
    static final List<UnaryOperator<String>> SPELLINGS =
            List.of(name -> name, ColumnNames::plain, ColumnNames::withoutUnit, ColumnNames::canonical);

    /** A comment mark in front; a unit in brackets, and COMSOL's "@ t=0", behind. */
    private static final Pattern DECORATION =
            Pattern.compile("^(?:[#%]++|//)(?=.)|(?<=.)(?:\\(.*\\)|\\[.*\\]|\\{.*\\})(?:@.*)?$");

    private static final Pattern PARAVIEW_AXIS = Pattern.compile("points[:_]([012])");
    private static final Pattern NAMED_AXIS = Pattern.compile(
            "([xyz])[-_.]?(?:coord(?:inate)?|loc(?:ation)?|pos(?:ition)?)|(?:coord(?:inate)?|pos(?:ition)?)[-_.]?([xyz])");
    private static final Pattern AXIS_FIRST = Pattern.compile("([xyz])(?:[^a-z].*)?");

    /** Longer text is no name with a unit, and would make the patterns slow. */
    private static final int MAX_LENGTH = 200;

    private ColumnNames() {}

    /** A name without its letter case and stray spaces. */
    static String plain(String name) {
        return Normalizer.normalize(name, Normalizer.Form.NFKC)
                .replaceAll("\\s+", "")
                .toLowerCase(Locale.ROOT);
    }

    private static String withoutUnit(String name) {
        String plain = plain(name);
        return plain.length() > MAX_LENGTH ? plain : DECORATION.matcher(plain).replaceAll("");
    }

    /** Also x for ParaView's Points:0, Fluent's x-coordinate and the like. */
    static String canonical(String name) {
        String bare = withoutUnit(name);
        Matcher numbered = PARAVIEW_AXIS.matcher(bare);
        if (numbered.matches()) {
            return AXES.get(Integer.parseInt(numbered.group(1)));
        }
        Matcher named = NAMED_AXIS.matcher(bare);
        return !named.matches() ? bare : named.group(1) != null ? named.group(1) : named.group(2);
    }

    /** Whether the name that a user gave fits a column in one spelling. A unit that the user gave must be the column's. */
    static boolean matches(String wanted, String column, UnaryOperator<String> spelling) {
        return !column.isEmpty()
                && spelling.apply(wanted).equals(spelling.apply(column))
                && (plain(wanted).equals(plain(column)) || !hasUnit(wanted) || !hasUnit(column));
    }

    private static boolean hasUnit(String name) {
        return !plain(name).endsWith(withoutUnit(name));
    }

    /** The axis that a name such as y or y_m suggests; -1 if it suggests none. */
    static int suggestedAxis(String name) {
        Matcher first = AXIS_FIRST.matcher(canonical(name));
        return first.matches() ? AXES.indexOf(first.group(1)) : -1;
    }

    /** Whether a name is that of a station's or a sample's number, such as {@code id} or {@code Well_ID}. */
    static boolean isIdentifier(String name) {
        return canonical(name).matches("(.*[ _.-])?id");
    }
}
