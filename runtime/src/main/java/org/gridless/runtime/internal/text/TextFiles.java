package org.gridless.runtime.internal.text;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import org.gridless.api.InputException;

/** Reads text as people save it. */
public final class TextFiles {
    private TextFiles() {}

    /**
     * The text of a file in UTF-8, in UTF-16 with a byte-order mark, or else in Windows-1252.
     *
     * @throws InputException if it cannot be read, or is longer than {@code maxBytes}
     */
    public static String read(Path file, int maxBytes) {
        return decode(bytes(file, maxBytes));
    }

    private static byte[] bytes(Path file, int maxBytes) {
        try (InputStream in = Files.newInputStream(file)) {
            byte[] bytes = Files.size(file) > maxBytes ? null : in.readNBytes(maxBytes + 1);
            if (bytes == null || bytes.length > maxBytes) {
                throw tooLarge(file.toString(), maxBytes);
            }
            return bytes;
        } catch (IOException e) {
            throw new InputException("", "cannot be read: " + reason(e)).at(file.toString());
        }
    }

    public static InputException tooLarge(String file, int maxBytes) {
        return new InputException("", "the file is larger than " + (maxBytes >> 20) + " MB").at(file);
    }

    /** Why a file could not be read or written, in a user's words. */
    public static String reason(IOException e) {
        if (e instanceof NoSuchFileException) {
            return "no such file or folder";
        }
        if (e instanceof FileSystemException refusal && refusal.getReason() != null) {
            return refusal.getReason();
        }
        return e instanceof AccessDeniedException ? "permission denied" : String.valueOf(e.getMessage());
    }

    /** Why Java takes a name for no path. It encodes names as the locale says, and the C locale has no accents. */
    public static String whyNoPath(String name) {
        return name.chars().anyMatch(c -> c > 127) && "ANSI_X3.4-1968".equals(System.getProperty("sun.jnu.encoding"))
                ? "cannot be named in an ASCII locale; set LC_ALL=C.UTF-8"
                : "is not a path";
    }

    private static String decode(byte[] bytes) {
        int mark = bytes.length < 2 ? 0 : (bytes[0] & 0xff) << 8 | (bytes[1] & 0xff);
        if (mark == 0xfeff || mark == 0xfffe) {
            return new String(bytes, StandardCharsets.UTF_16);
        }
        try {
            String text = StandardCharsets.UTF_8
                    .newDecoder()
                    .decode(ByteBuffer.wrap(bytes))
                    .toString();
            return text.startsWith("\uFEFF") ? text.substring(1) : text;
        } catch (CharacterCodingException notUtf8) {
            return new String(bytes, Charset.forName("windows-1252"));
        }
    }
}
