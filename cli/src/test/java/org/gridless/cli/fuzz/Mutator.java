package org.gridless.cli.fuzz;

import java.util.List;
import java.util.SplittableRandom;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** Seeded damage to sound input. */
final class Mutator {
    private static final Pattern NUMBER = Pattern.compile("\\d+(\\.\\d+)?(e-?\\d+)?");
    private static final List<String> NUMBERS = List.of(
            "0",
            "-0",
            "1",
            "-1",
            "2",
            "3",
            "0.5",
            "17",
            "1e-9",
            "1e9",
            "1e-300",
            "1e300",
            "5e-324",
            "1.7e308",
            "-1.7e308",
            "1e999",
            "2147483647",
            "2147483648",
            "inf",
            "-inf",
            "nan",
            "1,5",
            "1,234",
            "1.234",
            "i",
            "");
    private static final List<String> PIECES = List.of(
            "(",
            ")",
            "[",
            "]",
            "{",
            "}",
            ",",
            ";",
            ":",
            ": ",
            "- ",
            "\"",
            "'",
            "#",
            "&a ",
            "*a",
            "? ",
            "|",
            "!!x ",
            "---\n",
            "\n",
            "\r",
            "\t",
            " ",
            "\0",
            "\u00a0",
            "\ufeff",
            "\u2212",
            "\u0130",
            "\u0663",
            "\ud83d\ude00",
            "\ud83d",
            "\u001b",
            "\\",
            "%s",
            ".",
            "e",
            "-",
            "^",
            "x",
            "NA",
            "sep=");
    private static final List<String> LEAVES = List.of("x", "x", "x", "y", "t", "u", "xi", "pi", "e", "nx");
    private static final List<String> OPERATORS =
            List.of("+", "-", "*", "/", "^", "**", "<", ">=", "==", " and ", " or ");
    private static final List<String> UNARY = List.of(
            "-", "not ", "sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh", "asinh", "acosh", "atanh",
            "exp", "log", "log10", "sqrt", "cbrt", "abs", "sign", "floor", "re", "im", "conj", "erf", "erfc", "gamma",
            "airyai", "airybi");
    private static final List<String> BINARY = List.of("atan2", "min", "max", "besselj", "bessely", "hankel1");

    private final SplittableRandom random;

    Mutator(long seed) {
        random = new SplittableRandom(seed);
    }

    int below(int bound) {
        return random.nextInt(bound);
    }

    <T> T any(List<T> choices) {
        return choices.get(below(choices.size()));
    }

    String number() {
        return any(NUMBERS);
    }

    String formula(int depth) {
        return switch (below(depth == 0 ? 3 : 9)) {
            case 0, 1 -> any(LEAVES);
            case 2 -> number();
            case 3, 4 -> any(UNARY) + "(" + formula(depth - 1) + ")";
            case 5 -> any(BINARY) + "(" + formula(depth - 1) + ", " + formula(depth - 1) + ")";
            case 6 -> "where(" + formula(depth - 1) + ", " + formula(depth - 1) + ", " + formula(depth - 1) + ")";
            default -> "(" + formula(depth - 1) + any(OPERATORS) + formula(depth - 1) + ")";
        };
    }

    /** The text with one of its numbers replaced. */
    String renumbered(String text) {
        List<MatchResult> numbers = NUMBER.matcher(text).results().toList();
        if (numbers.isEmpty()) {
            return text;
        }
        MatchResult match = any(numbers);
        return text.substring(0, match.start()) + number() + text.substring(match.end());
    }

    /** The text with a number replaced, a piece put in, or a stretch cut out or repeated. */
    String damaged(String text) {
        int from = below(text.length() + 1);
        int to = Math.min(text.length(), from + below(below(4) == 0 ? 200 : 6));
        String head = text.substring(0, from);
        return switch (below(9)) {
            case 0, 1, 2 -> renumbered(text);
            case 3, 4 -> head + any(PIECES) + text.substring(from);
            case 5 -> head + text.substring(to);
            case 6 -> head;
            case 7 -> head + any(PIECES).repeat(times()) + text.substring(to);
            default -> head + text.substring(from, to).repeat(times()) + text.substring(to);
        };
    }

    /** The bytes with a few of them changed. */
    byte[] damaged(byte[] bytes) {
        byte[] copy = bytes.clone();
        for (int k = below(4); k > 0 && copy.length > 0; k--) {
            copy[below(copy.length)] = (byte) (below(2) == 0 ? below(256) : 0x7f + 0x80 * below(2));
        }
        return copy;
    }

    private int times() {
        return any(List.of(2, 2, 3, 3, 300, 5000));
    }
}
