package org.gridless.runtime.internal.data;

import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What one field holds.
 *
 * @param value a number as it reads with its decimal mark
 * @param mark the decimal mark that it has or implies, or {@link #NO_MARK}
 */
public record Cell(Type type, double value, char mark) {
    public static final char NO_MARK = ' ';

    static final Cell MISSING = new Cell(Type.MISSING, Double.NaN, NO_MARK);
    private static final Cell TEXT = new Cell(Type.TEXT, Double.NaN, NO_MARK);
    private static final Set<String> ABSENT = Set.of("", "na", "n/a", "nan", "-nan", "<na>", "#n/a", "null");
    private static final Pattern GROUPED = Pattern.compile(
            "[-+]?[1-9]\\d{0,2}([.,' \u00a0\u202f\u2009\u2019])\\d{3}(?:\\1\\d{3}){0,9}(?:([.,])\\d+)?");

    /** The kinds of content. */
    public enum Type {
        NUMBER,
        /** A number such as 1,234, whose mark may separate thousands. */
        DOUBTFUL,
        MISSING,
        TEXT
    }

    boolean isNumber() {
        return type == Type.NUMBER || type == Type.DOUBTFUL;
    }

    static Cell of(String field) {
        Cell plain = plain(field);
        if (plain.isNumber()) {
            return plain;
        }
        if (field.length() <= 4 && ABSENT.contains(field.toLowerCase(Locale.ROOT))) {
            return MISSING;
        }
        String text = field.replace('\u2212', '-');
        Matcher grouped = GROUPED.matcher(text);
        if (!grouped.matches() || grouped.group(1).equals(grouped.group(2))) {
            return plain(text);
        }
        Cell joined = plain(text.replace(grouped.group(1), ""));
        char implied = grouped.group(1).equals(".") ? ',' : grouped.group(1).equals(",") ? '.' : joined.mark;
        Cell single = plain(text);
        return single.isNumber() ? single : joined.isNumber() ? new Cell(Type.NUMBER, joined.value, implied) : TEXT;
    }

    /** A sign, digits with at most one mark, and an exponent after E or Fortran's D. */
    private static Cell plain(String text) {
        int first = afterSign(text, 0);
        int whole = afterDigits(text, first);
        char mark = whole < text.length() && ".,".indexOf(text.charAt(whole)) >= 0 ? text.charAt(whole) : NO_MARK;
        int end = mark == NO_MARK ? whole : afterDigits(text, whole + 1);
        int decimals = mark == NO_MARK ? 0 : end - whole - 1;
        if (whole - first + decimals == 0 || (mark == ',' && (decimals == 0 || whole == first))) {
            return TEXT;
        }
        String standard = mark == ',' ? text.replace(',', '.') : text;
        if (end < text.length()) {
            int exponent = afterSign(text, end + 1);
            if ("eEdD".indexOf(text.charAt(end)) < 0
                    || exponent >= text.length()
                    || afterDigits(text, exponent) < text.length()) {
                return TEXT;
            }
            standard = standard.replace('d', 'e').replace('D', 'e');
        }
        double value = Double.parseDouble(standard);
        boolean doubtful = decimals == 3
                && end == text.length()
                && whole > first
                && whole - first <= 3
                && text.charAt(first) != '0';
        return Double.isInfinite(value) ? TEXT : new Cell(doubtful ? Type.DOUBTFUL : Type.NUMBER, value, mark);
    }

    private static int afterSign(String text, int at) {
        return at < text.length() && (text.charAt(at) == '-' || text.charAt(at) == '+') ? at + 1 : at;
    }

    private static int afterDigits(String text, int from) {
        int at = from;
        while (at < text.length() && text.charAt(at) >= '0' && text.charAt(at) <= '9') {
            at++;
        }
        return at;
    }
}
