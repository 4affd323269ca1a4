package org.gridless.runtime.internal.sweep;

import java.io.Serializable;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import org.gridless.api.Complex;
import org.gridless.api.InputException;
import org.gridless.api.field.Formula;
import org.gridless.api.field.Scope;
import org.gridless.numerics.formula.Graph;
import org.gridless.spi.Spelling;

/** A swept name and its values. */
public sealed interface Axis extends Serializable {
    String name();

    long count();

    /** A value, as it would be written in a problem file. */
    String value(long index);

    /** Reads {@code NAME=FROM:TO:COUNT[:log]} or {@code NAME=A,B,C}. */
    static Axis parse(String text) {
        int equals = text.indexOf('=');
        if (equals < 1) {
            throw new InputException(
                    "", "expected NAME=FROM:TO:COUNT[:log] or NAME=A,B,C, not " + Spelling.quote(text));
        }
        String name = text.substring(0, equals).strip();
        List<String> parts = split(text.substring(equals + 1), ':');
        if (parts.size() == 1) {
            return new Listed(name, split(parts.get(0), ','));
        }
        if (parts.size() != 3 && !(parts.size() == 4 && parts.get(3).equals("log"))) {
            throw new InputException(
                    name,
                    "a range is FROM:TO:COUNT or FROM:TO:COUNT:log, not " + Spelling.quote(text.substring(equals + 1)));
        }
        double count = number(name, parts.get(2));
        if (count != Math.rint(count)) {
            throw new InputException(name, "the count must be a whole number, not " + Spelling.quote(parts.get(2)));
        }
        return new Range(name, number(name, parts.get(0)), number(name, parts.get(1)), (long) count, parts.size() == 4);
    }

    /** The value of a constant real formula. */
    static double number(String name, String text) {
        Complex value = Graph.valueOf(new Formula.Text(text, Scope.EMPTY), name);
        if (value.im() != 0) {
            throw new InputException(name, Spelling.quote(text) + " is not real");
        }
        return value.re();
    }

    /** Cuts at the separators that no bracket holds. */
    private static List<String> split(String text, char separator) {
        List<String> parts = new ArrayList<>();
        int depth = 0;
        int start = 0;
        for (int k = 0; k < text.length(); k++) {
            char c = text.charAt(k);
            depth += "([{".indexOf(c) >= 0 ? 1 : ")]}".indexOf(c) >= 0 ? -1 : 0;
            if (c == separator && depth == 0) {
                parts.add(text.substring(start, k).strip());
                start = k + 1;
            }
        }
        parts.add(text.substring(start).strip());
        return parts;
    }

    /** Values given one by one. */
    record Listed(String name, List<String> values) implements Axis {
        public Listed {
            values = List.copyOf(values);
            if (values.isEmpty() || values.stream().anyMatch(String::isBlank)) {
                throw new InputException(name, "a value is missing");
            }
        }

        @Override
        public long count() {
            return values.size();
        }

        @Override
        public String value(long index) {
            return values.get((int) index);
        }
    }

    /** Numbers in equal steps or equal ratios, ends included. */
    record Range(String name, double from, double to, long count, boolean logarithmic) implements Axis {
        private static final MathContext DIGITS = new MathContext(14);

        public Range {
            if (!Double.isFinite(from) || !Double.isFinite(to)) {
                throw new InputException(name, "the ends of a range must be finite");
            }
            if (count < 1) {
                throw new InputException(name, "the count must be at least 1, not " + count);
            }
            if (logarithmic && !(Math.signum(from) * Math.signum(to) > 0)) {
                throw new InputException(name, "the ends of a log range must have one sign, and cannot be 0");
            }
        }

        @Override
        public String value(long index) {
            double value = index == 0 ? from : index == count - 1 ? to : between(index);
            return value == Math.rint(value) && Math.abs(value) < 1e15
                    ? Long.toString((long) value)
                    : Double.toString(value);
        }

        /** StrictMath gives every machine the same values. */
        private double between(long index) {
            double share = (double) index / (count - 1);
            double rest = (double) (count - 1 - index) / (count - 1);
            double value = logarithmic
                    ? Math.copySign(StrictMath.pow(Math.abs(from), rest) * StrictMath.pow(Math.abs(to), share), from)
                    : from * rest + to * share;
            double size = Math.abs(logarithmic ? value : Math.abs(from * rest) + Math.abs(to * share));
            // What is a short decimal but for rounding becomes that decimal: 0.3, 1000, 0.
            double noise = (logarithmic ? 16 : 2) * Math.ulp(size);
            if (Math.abs(to - from) / count < 1e3 * noise && !logarithmic) {
                return value;
            }
            double round = Math.abs(value) <= noise
                    ? 0
                    : BigDecimal.valueOf(value).round(DIGITS).doubleValue();
            return Math.abs(round - value) <= noise ? round : value;
        }
    }
}
