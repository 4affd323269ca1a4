package org.gridless.runtime.internal.sweep;

import java.io.BufferedReader;
import java.io.Closeable;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.RandomAccessFile;
import java.nio.channels.OverlappingFileLockException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;

/**
 * The hidden file beside a table. Its first line says which sweep the table belongs to; the others are rows that
 * finished before their turn. Its lock keeps a second sweep out.
 */
final class Journal implements Closeable {
    private static final String FORMAT = "gridless-sweep 1 ";

    private final RandomAccessFile file;
    private final byte[] head;
    private long length;

    Journal(Path table, String fingerprint) throws IOException {
        head = (FORMAT + fingerprint + "\n").getBytes(StandardCharsets.UTF_8);
        file = new RandomAccessFile(beside(table).toFile(), "rw");
    }

    static Path beside(Path table) {
        return table.resolveSibling("." + table.getFileName() + ".sweep");
    }

    boolean lock() throws IOException {
        try {
            return file.getChannel().tryLock() != null;
        } catch (OverlappingFileLockException inThisProcess) {
            return false;
        }
    }

    boolean matches() throws IOException {
        byte[] found = new byte[head.length];
        return file.read(found) == head.length && Arrays.equals(found, head);
    }

    void start() throws IOException {
        file.setLength(0);
        file.write(head);
        file.getFD().sync();
    }

    /** The rows that pass a test. */
    List<Line> read(Predicate<Line> wanted) throws IOException {
        length = dropTornLine(file);
        file.seek(head.length);
        // Left open: closing any stream on the file would release the lock.
        BufferedReader in =
                new BufferedReader(new InputStreamReader(new FileInputStream(file.getFD()), StandardCharsets.UTF_8));
        try {
            return in.lines().map(Line::decode).filter(wanted).toList();
        } catch (NumberFormatException | IndexOutOfBoundsException damaged) {
            clear();
            return List.of();
        }
    }

    /** Cuts a file after its last whole line, and returns its length. */
    static long dropTornLine(RandomAccessFile file) throws IOException {
        long end = file.length();
        for (; end > 0; end--) {
            file.seek(end - 1);
            if (file.read() == '\n') {
                break;
            }
        }
        if (end < file.length()) {
            file.setLength(end);
        }
        return end;
    }

    void add(Line line) throws IOException {
        byte[] bytes = (line.encode() + "\n").getBytes(StandardCharsets.UTF_8);
        file.write(bytes);
        length += bytes.length;
    }

    long length() {
        return length;
    }

    /** Forgets the rows, once the table has them all. */
    void clear() throws IOException {
        length = head.length;
        file.setLength(length);
        file.seek(length);
    }

    @Override
    public void close() throws IOException {
        file.close();
    }
}
