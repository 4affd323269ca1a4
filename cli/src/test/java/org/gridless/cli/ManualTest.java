package org.gridless.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Holds the manual to the product; {@code -Dupdate=true} rewrites the listings and outputs that differ.
 *
 * <ul>
 *   <li>A block after a link to a problem file or a class, and a colon, is that file.
 *   <li>In a console block that starts with {@code ./gridless solve}, each line shown is printed by that command. Three
 *       dots stand for the lines that are left out.
 *   <li>A comment {@code <!-- known NAME: NUMBERS within ERROR -->} after it gives that result's true value, from a
 *       source that the text names. An update never changes it.
 * </ul>
 */
class ManualTest {
    private static final Path DOCS = Path.of("../docs");
    private static final Pattern LISTING =
            Pattern.compile("(?s)(\\]\\(([^)\\s]+\\.(?:yaml|java))\\):\n\n```\\w+\n)(.*?)(?=```)");
    private static final Pattern CONSOLE =
            Pattern.compile("(?s)```console\n\\$ \\./gridless (solve [^\n]*)\n(.*?)```((?:\n<!-- known [^\n]*)*)");
    private static final Pattern KNOWN = Pattern.compile("<!-- known (.+): (.+) within (\\S+) -->");
    private static final Pattern LINK = Pattern.compile("\\]\\(([^)#\\s:]*)(?:#([^)\\s]+))?\\)");
    private static final Pattern NUMBER = Pattern.compile("(?<![\\w.])(?:[-+] ?)?\\d+(?:\\.\\d+)?(?:e-?\\d+)?");
    private static final String SOLVED = ", solved by ";

    static List<Path> pages() throws IOException {
        try (Stream<Path> files = Files.walk(DOCS)) {
            return files.filter(file -> file.toString().endsWith(".md"))
                    .sorted()
                    .toList();
        }
    }

    /** All, or those whose names match {@code -Dpages=REGEX}. */
    static List<Path> chosenPages() throws IOException {
        return pages().stream()
                .filter(page -> page.toString().matches(".*(" + System.getProperty("pages", "") + ")\\.md"))
                .toList();
    }

    @ParameterizedTest
    @MethodSource("chosenPages")
    void aPageShowsWhatTheCommandsPrint(Path page) throws IOException {
        String text = Files.readString(page);
        StringBuilder listed = new StringBuilder();
        Matcher listing = LISTING.matcher(text);
        while (listing.find()) {
            String file = Files.readString(page.resolveSibling(listing.group(2)));
            listing.appendReplacement(listed, Matcher.quoteReplacement(listing.group(1) + file));
        }
        String current = CONSOLE.matcher(listing.appendTail(listed))
                .replaceAll(block -> Matcher.quoteReplacement(current(block)));

        if (Boolean.getBoolean("update") && !current.equals(text)) {
            Files.writeString(page, current);
        }
        assertThat(page).as("run ManualTest with -Dupdate=true").hasContent(current);
    }

    /** The block, with today's lines in place of those that differ. */
    private static String current(MatchResult block) {
        Invocation run = Invocation.solved(arguments(block.group(1)));
        assertThat(run.exit()).as("%s%n%s", block.group(1), run.err()).isZero();
        List<String> printed = (run.err() + run.out()).lines().toList();
        KNOWN.matcher(block.group(3)).results().forEach(known -> requireKnown(known, printed));

        List<String> shown = new ArrayList<>();
        printed.stream().filter(line -> line.startsWith("warning: ")).forEach(shown::add);
        for (String line : block.group(2).lines().toList()) {
            if (line.isEmpty() || line.strip().equals("...")) {
                shown.add(line);
            } else if (!line.startsWith("warning: ")) {
                String today = line(name(line), printed);
                shown.add(isSame(line, today) ? line : today);
            }
        }
        return "```console\n$ ./gridless " + block.group(1) + "\n" + String.join("\n", shown) + "\n```"
                + block.group(3);
    }

    /** Files that a command would write are left out, so that an example is solved once for all tests. */
    private static List<String> arguments(String command) {
        List<String> words = new ArrayList<>(
                List.of(command.replaceAll(" --(plot|out) \\S+", "").split(" ")));
        words.set(1, "../" + words.get(1));
        words.replaceAll(word -> word.replace("'", ""));
        return words;
    }

    private static String name(String line) {
        return line.contains(SOLVED) ? SOLVED : line.strip().split(" {2}", -1)[0];
    }

    private static String line(String name, List<String> printed) {
        return printed.stream()
                .filter(line -> name(line).equals(name))
                .findFirst()
                .orElseThrow(() -> new AssertionError("no line '" + name + "' in\n" + String.join("\n", printed)));
    }

    /** Times are not compared. Another JDK moves a result by 1e-8 of its size, and an error at the level of rounding by a factor. */
    private static boolean isSame(String shown, String today) {
        if (shown.contains(SOLVED)) {
            return shown.replaceFirst(" in .*", "").equals(today.replaceFirst(" in .*", ""));
        }
        double[] was = numbers(shown);
        double[] is = numbers(today);
        if (!NUMBER.matcher(shown).replaceAll("").equals(NUMBER.matcher(today).replaceAll(""))
                || was.length != is.length) {
            return false;
        }
        double size = Arrays.stream(is).map(Math::abs).max().orElse(0);
        double allowed = name(shown).contains("error") ? (size < 1e-8 ? 1e-8 : 0.1 * size) : 1e-6 * size + 1e-13;
        for (int k = 0; k < is.length; k++) {
            if (Math.abs(was[k] - is[k]) > allowed) {
                return false;
            }
        }
        return true;
    }

    private static void requireKnown(MatchResult known, List<String> printed) {
        double[] expected = numbers(known.group(2));
        double[] found = numbers(line(known.group(1), printed));

        assertThat(Arrays.copyOf(found, Math.min(found.length, expected.length)))
                .as(known.group())
                .containsExactly(expected, within(Double.parseDouble(known.group(3))));
    }

    private static double[] numbers(String line) {
        return NUMBER.matcher(line)
                .results()
                .mapToDouble(number -> Double.parseDouble(number.group().replace(" ", "")))
                .toArray();
    }

    @Test
    void everyLinkLeadsToAFileAndAHeading() throws IOException {
        List<String> broken = new ArrayList<>();
        for (Path page : Stream.concat(pages().stream(), Stream.of(Path.of("../README.md")))
                .toList()) {
            Matcher link = LINK.matcher(Files.readString(page).replaceAll("(?s)```.*?```|`[^`\n]*`", ""));
            while (link.find()) {
                Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
                if (!Files.exists(target)
                        || (link.group(2) != null && !anchors(target).contains(link.group(2)))) {
                    broken.add(page + ": " + link.group());
                }
            }
        }
        assertThat(broken).isEmpty();
    }

    private static List<String> anchors(Path page) throws IOException {
        return Files.readAllLines(page).stream()
                .filter(line -> line.startsWith("#"))
                .map(line -> line.replaceAll("[^\\p{L}\\d _-]", "")
                        .strip()
                        .replace(' ', '-')
                        .toLowerCase(Locale.ROOT))
                .toList();
    }
}
