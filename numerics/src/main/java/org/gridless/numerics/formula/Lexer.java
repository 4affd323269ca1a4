package org.gridless.numerics.formula;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.gridless.api.InputException;
import org.gridless.spi.Spelling;

/** Cuts a formula into numbers, names and signs. */
final class Lexer {
    /** What a token is. */
    enum Type {
        NUMBER,
        NAME,
        SIGN,
        END
    }

    /** A token, and where it starts in the text. */
    record Token(Type type, String text, int position) {
        boolean is(String expected) {
            return text.equals(expected);
        }
    }

    private static final Map<String, String> PAIRS = Map.of("**", "^", "<=", "<=", ">=", ">=", "==", "==", "!=", "!=");
    private static final String TYPED = "+-*/^(),<>";
    private static final Map<Character, String> PASTED =
            Map.of('−', "-", '–', "-", '×', "*", '·', "*", '⋅', "*", '÷', "/", '≤', "<=", '≥', ">=");

    private Lexer() {}

    static List<Token> tokens(String text, String key) {
        List<Token> tokens = new ArrayList<>();
        int at = 0;
        while (at < text.length()) {
            char c = text.charAt(at);
            int end = at + 1;
            if (isDigit(text, at) || (c == '.' && isDigit(text, at + 1))) {
                end = endOfNumber(text, at);
                tokens.add(new Token(Type.NUMBER, text.substring(at, end).replace('−', '-'), at));
            } else if (c == 'π' || c == '∞') {
                tokens.add(new Token(Type.NAME, c == 'π' ? "pi" : "inf", at));
            } else if (Character.isLetter(c) || c == '_') {
                while (end < text.length()
                        && (Character.isLetterOrDigit(text.charAt(end)) || text.charAt(end) == '_')) {
                    end++;
                }
                tokens.add(new Token(Type.NAME, text.substring(at, end), at));
            } else if (!Character.isWhitespace(c) && !Character.isSpaceChar(c)) {
                String pair = at + 2 <= text.length() ? PAIRS.get(text.substring(at, at + 2)) : null;
                String sign = pair != null ? pair : TYPED.indexOf(c) >= 0 ? String.valueOf(c) : PASTED.get(c);
                if (sign == null) {
                    throw new InputException(
                            key,
                            "a formula cannot hold " + Spelling.quote(Character.toString(text.codePointAt(at)))
                                    + " (character " + (at + 1) + ")" + (c == '=' ? "; to compare, write ==" : ""));
                }
                end = pair != null ? at + 2 : end;
                tokens.add(new Token(Type.SIGN, sign, at));
            }
            at = end;
        }
        tokens.add(new Token(Type.END, "", text.length()));
        return tokens;
    }

    private static int endOfNumber(String text, int start) {
        int at = endOfDigits(text, start);
        if (at < text.length() && text.charAt(at) == '.') {
            at = endOfDigits(text, at + 1);
        }
        if (at + 1 < text.length() && "eE".indexOf(text.charAt(at)) >= 0) {
            int digits = "+-−".indexOf(text.charAt(at + 1)) >= 0 ? at + 2 : at + 1;
            return isDigit(text, digits) ? endOfDigits(text, digits) : at;
        }
        return at;
    }

    private static int endOfDigits(String text, int start) {
        int at = start;
        while (isDigit(text, at)) {
            at++;
        }
        return at;
    }

    private static boolean isDigit(String text, int at) {
        return at < text.length() && text.charAt(at) >= '0' && text.charAt(at) <= '9';
    }
}
