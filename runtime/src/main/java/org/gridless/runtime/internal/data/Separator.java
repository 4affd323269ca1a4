package org.gridless.runtime.internal.data;

import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;

/** Finds what separates the fields of a file. */
final class Separator {
    static final String CANDIDATES = "\t;,|" + Rows.BLANKS;

    private Separator() {}

    /** The separator that makes numbers of the most digits. */
    static char of(String start, Request request, boolean oneColumnWillDo) throws IOException {
        char best = ';';
        double most = 0;
        for (int k = 0; k < CANDIDATES.length(); k++) {
            char candidate = CANDIDATES.charAt(k);
            List<Rows.Line> rows = Rows.sample(start, candidate, request);
            double digits =
                    digits(rows.stream().filter(row -> row.fields().size() > 1).toList());
            if (digits > most
                    && (candidate != Rows.BLANKS || most == 0 || holdsRuns(Rows.sample(start, best, request)))) {
                most = digits;
                best = candidate;
            }
        }
        List<Rows.Line> whole = Rows.sample(start, ';', request);
        if (best == ';' || digits(whole) < most) {
            return best;
        }
        if (best != ',') {
            return digits(whole) > most ? ';' : best;
        }
        // Each row reads as well whole as cut at its comma: 1,5 is one number or two.
        List<Rows.Line> names = whole.stream().filter(row -> row.numbers() == 0).toList();
        boolean twoNames =
                !names.isEmpty() && names.get(names.size() - 1).field(0).contains(",");
        if (twoNames) {
            return ',';
        }
        if (digits(whole) > most || request.decimal() == ',' || (oneColumnWillDo && !names.isEmpty())) {
            return ';';
        }
        if (oneColumnWillDo && request.decimal() != '.') {
            throw request.error(
                    "its commas may separate columns or decimals; add decimal: comma, or decimal: point, beside file");
        }
        return ',';
    }

    /** Whether some field holds two numbers with blanks between; "Site 12" alone does not make blanks a separator. */
    private static boolean holdsRuns(List<Rows.Line> rows) {
        return rows.stream()
                .flatMap(row -> row.fields().stream())
                .map(field -> field.split("\\s+", -1))
                .anyMatch(words -> IntStream.range(1, words.length)
                        .anyMatch(k -> Cell.of(words[k - 1]).isNumber()
                                && Cell.of(words[k]).isNumber()));
    }

    private static double digits(List<Rows.Line> rows) {
        return rows.stream()
                .flatMap(row -> row.fields().stream())
                .filter(field -> Cell.of(field).isNumber())
                .mapToDouble(
                        field -> field.chars().filter(Character::isDigit).count() * (field.contains(" ") ? 0.9 : 1))
                .sum();
    }
}
