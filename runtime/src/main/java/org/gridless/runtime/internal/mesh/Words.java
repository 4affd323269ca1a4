package org.gridless.runtime.internal.mesh;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Locale;
import java.util.regex.Pattern;
import org.gridless.api.InputException;
import org.gridless.spi.Spelling;

/** The words of a text in lower case, one at a time, so that no file is too long. Belongs to one thread. */
final class Words {
    /** Exporters write the decimal mark of their locale, and never group thousands. */
    private static final Pattern NUMBER = Pattern.compile("[-+]?(\\d++[.,]?\\d*+|\\.\\d++)([ed][-+]?\\d++)?");

    /** The rest of a longer word is dropped: no number or keyword is that long. */
    private static final int MAX_WORD = 400;

    private final Reader in;
    private final Path file;
    private final char[] buffer = new char[1 << 14];
    private final StringBuilder word = new StringBuilder();
    private int position;
    private int filled;
    private int current = ' ';
    private long line;
    private long lineBefore;
    private long wordLine;
    private boolean startsLine;

    Words(Reader in, Path file, long firstLine) {
        this.in = in;
        this.file = file;
        line = firstLine;
    }

    /** The words of a stream that can be reset: in UTF-16 if it has that byte-order mark, and else in UTF-8. */
    static Words of(InputStream in, Path file) throws IOException {
        in.mark(2);
        int mark = in.read() << 8 | in.read();
        in.reset();
        Charset charset = mark == 0xfeff || mark == 0xfffe ? StandardCharsets.UTF_16 : StandardCharsets.UTF_8;
        return new Words(new InputStreamReader(in, charset), file, 1);
    }

    /** The next word; empty at the end. */
    String next() throws IOException {
        while (current >= 0 && isBlank(current)) {
            advance();
        }
        startsLine = line != wordLine;
        lineBefore = wordLine;
        wordLine = line;
        word.setLength(0);
        for (; current >= 0 && !isBlank(current); advance()) {
            if (word.length() <= MAX_WORD) {
                word.append(word.length() == MAX_WORD ? '?' : current == '\u2212' ? '-' : (char) current);
            }
        }
        return word.toString().toLowerCase(Locale.ROOT);
    }

    /** Whether the last word was the first of its line. */
    boolean startsLine() {
        return startsLine;
    }

    static boolean isNumber(String text) {
        return NUMBER.matcher(text).matches();
    }

    /**
     * A word as a number.
     *
     * @param need what the file should hold here, for the message if it does not
     */
    double number(String text, String need) {
        if (!isNumber(text)) {
            throw error(need + (text.isEmpty() ? ", and the file ends" : ", and " + Spelling.quote(text) + " is none"));
        }
        return Double.parseDouble(text.replace(',', '.').replace('d', 'e'));
    }

    /** A mistake at the last word. */
    InputException error(String reason) {
        return error(wordLine, reason);
    }

    /** A mistake at the word before the last. */
    InputException errorBefore(String reason) {
        return error(lineBefore, reason);
    }

    private InputException error(long at, String reason) {
        return new InputException("", Spelling.printable(file.toString()) + ":" + at + ": " + reason);
    }

    private static boolean isBlank(int c) {
        return c <= ' ' || c == 0xa0 || c == 0xfeff || c == 0xfffd;
    }

    private void advance() throws IOException {
        int before = current;
        if (position >= filled) {
            position = 0;
            filled = in.read(buffer);
        }
        current = filled <= 0 ? -1 : buffer[position++];
        line += before == '\n' || (before == '\r' && current != '\n') ? 1 : 0;
    }
}
