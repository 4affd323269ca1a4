package org.gridless.spi;

import java.util.Arrays;
import java.util.Collection;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Messages for names that do not exist. */
public final class Spelling {
    private static final int MAX_QUOTED = 60;
    private static final int MAX_LISTED = 30;

    private Spelling() {}

    /** Says that a name is unknown, and gives the nearest known one; if none is near, lists them. */
    public static String unknown(String what, String typed, Collection<String> known) {
        String head = "unknown " + what + " " + quote(typed);
        return nearest(typed, known)
                .map(name -> head + "; did you mean " + name + "?")
                .orElseGet(() -> head + (known.isEmpty() ? "; there are none here" : "; known: " + list(known)));
    }

    /** The known name that the fewest slips turn into the typed one, if they are few enough. */
    public static Optional<String> nearest(String typed, Collection<String> known) {
        String lower = typed.toLowerCase(Locale.ROOT);
        String best = null;
        int least = Math.min(Math.max(1, typed.length() / 3), typed.length() - 1) + 1;
        for (String name : known) {
            if (Math.abs(name.length() - lower.length()) <= least) {
                int distance = distance(lower, name.toLowerCase(Locale.ROOT));
                if (distance < least
                        || (distance == least && best != null && prefix(lower, name) > prefix(lower, best))) {
                    least = distance;
                    best = name;
                }
            }
        }
        return Optional.ofNullable(best);
    }

    /** A user's text in quotes, shortened and free of control characters. */
    public static String quote(String text) {
        return "'" + printable(text.length() > MAX_QUOTED ? text.substring(0, MAX_QUOTED) + "..." : text) + "'";
    }

    /** A user's text with control characters replaced, so that it cannot steer a terminal. */
    public static String printable(String text) {
        return text.replaceAll("\\p{Cc}", " ");
    }

    /** The length of the common start: slips are rarer at the start of a word. */
    private static int prefix(String a, String b) {
        return Arrays.mismatch((a + " ").toCharArray(), b.toCharArray());
    }

    private static String list(Collection<String> known) {
        return known.stream().limit(MAX_LISTED).collect(Collectors.joining(", "))
                + (known.size() > MAX_LISTED ? ", ..." : "");
    }

    /** Edit distance, in which swapping two neighbors is one slip. */
    private static int distance(String a, String b) {
        int[] twoBack = new int[b.length() + 1];
        int[] last = IntStream.rangeClosed(0, b.length()).toArray();
        for (int i = 1; i <= a.length(); i++) {
            int[] row = new int[b.length() + 1];
            row[0] = i;
            for (int j = 1; j <= b.length(); j++) {
                int change = a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1;
                row[j] = Math.min(last[j - 1] + change, Math.min(last[j], row[j - 1]) + 1);
                if (i > 1 && j > 1 && a.charAt(i - 1) == b.charAt(j - 2) && a.charAt(i - 2) == b.charAt(j - 1)) {
                    row[j] = Math.min(row[j], twoBack[j - 2] + 1);
                }
            }
            twoBack = last;
            last = row;
        }
        return last[b.length()];
    }
}
