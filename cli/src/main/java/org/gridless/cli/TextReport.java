package org.gridless.cli;

import java.io.PrintWriter;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.gridless.api.Complex;
import org.gridless.runtime.Report;
import org.gridless.runtime.SavedSolution;
import org.gridless.spi.Results;
import org.gridless.spi.Spelling;

/** Writes a report for a person: the answer to the digits that its error estimate supports, and long lists in brief. */
final class TextReport {
    private static final int MAX_ITEMS = 8;
    private static final int MAX_DIGITS = 16;
    private static final int LIST_DIGITS = 10;

    private TextReport() {}

    static void write(Report report, List<String> inputs, PrintWriter out) {
        if (!report.title().isEmpty()) {
            out.println(Spelling.printable(report.title()).strip());
        }
        out.println(report.kind()
                + (report.solution() instanceof SavedSolution ? ", loaded" : ", solved by " + report.method()) + " in "
                + duration(report.seconds()));
        inputs.forEach(input -> out.println("read " + input));
        write(report.results(), name -> true, out);
    }

    /** An empty line, and one for each result whose name passes a test. */
    static void write(Results results, Predicate<String> shown, PrintWriter out) {
        out.println();
        Map<String, String> lines = new LinkedHashMap<>();
        collect("", results, lines);
        lines.keySet().removeIf(shown.negate());
        int width = lines.keySet().stream().mapToInt(String::length).max().orElse(0);
        lines.forEach((name, text) -> out.println(Spelling.printable("  " + Catalog.pad(name, width + 2) + text)));
    }

    private static void collect(String prefix, Results results, Map<String, String> lines) {
        double error = results.entries().get("error_estimate") instanceof Double estimate ? estimate : 0;
        results.entries().forEach((name, value) -> {
            if (prefix.endsWith("sensitivities.")) {
                lines.put(prefix + name, format(value));
            } else if (value instanceof Results group) {
                collect(prefix + name + ".", group, lines);
            } else if (prefix.startsWith("errors.") || prefix.contains(".errors.")) {
                lines.put(prefix + name.replace('_', ' '), format(value, 0, 2));
            } else if (name.startsWith("error") && value instanceof Double estimate) {
                lines.put(prefix + name.replace('_', ' '), number(estimate, 2));
            } else {
                lines.put(prefix + name.replace('_', ' '), format(value, name.equals("value") ? error : 0, MAX_DIGITS));
            }
        });
    }

    /** A value to as many digits as in a list. */
    static String format(Object value) {
        return format(value, 0, LIST_DIGITS);
    }

    private static String format(Object value, double error, int digits) {
        if (value instanceof List<?> list) {
            String shown = list.stream()
                    .limit(MAX_ITEMS)
                    .map(item -> format(item, error, Math.min(digits, LIST_DIGITS)))
                    .collect(Collectors.joining(", "));
            return "[" + shown + (list.size() > MAX_ITEMS ? ", ... " + list.size() + " in all]" : "]");
        }
        if (value instanceof Complex z) {
            return rounded(z.re(), error, digits) + (z.im() < 0 ? " - " : " + ")
                    + rounded(Math.abs(z.im()), error, digits) + " i";
        }
        return value instanceof Double number ? rounded(number, error, digits) : value.toString();
    }

    /** Keeps the digits whose place is worth at least twice the error, so that the last one is off by at most 1. */
    static String rounded(double value, double error, int maxDigits) {
        if (!(error > 0) || !Double.isFinite(value) || !Double.isFinite(error) || value == 0) {
            return number(value, maxDigits);
        }
        int place = (int) Math.ceil(Math.log10(2 * error));
        BigDecimal kept = new BigDecimal(value).setScale(-place, RoundingMode.HALF_EVEN);
        return kept.signum() == 0 ? "0" : number(kept.doubleValue(), Math.min(maxDigits, kept.precision()));
    }

    private static String number(double value, int digits) {
        if (!Double.isFinite(value) || value == 0) {
            return value == 0 ? "0" : Double.toString(value);
        }
        BigDecimal number = new BigDecimal(value).round(new MathContext(digits)).stripTrailingZeros();
        int exponent = number.precision() - number.scale() - 1;
        return exponent >= -3 && exponent < 6
                ? number.toPlainString()
                : number.movePointLeft(exponent).stripTrailingZeros().toPlainString() + "e" + exponent;
    }

    private static String duration(double seconds) {
        return seconds < 1 ? number(seconds * 1e3, 2) + " ms" : number(seconds, 3) + " s";
    }
}
