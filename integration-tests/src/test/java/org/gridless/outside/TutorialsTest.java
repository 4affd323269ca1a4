package org.gridless.outside;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Follows a tutorial word for word in an empty folder. A block after a file's name and a colon is that file. In a
 * console block, each command must succeed and print just what follows it, where three dots stand for anything.
 */
class TutorialsTest {
    private static final Pattern BLOCK = Pattern.compile("(?ms)(?:`([^`\\n]+)`:\\n\\n)?^```(\\w*)\\n(.*?)^```$");

    @Test
    void pythonCallsItThroughJpype() throws Exception {
        assumeTrue(
                Built.shell().run("/usr/bin/python3 -c 'import jpype, numpy'").exit() == 0,
                "python3-jpype is not installed");

        itWorksAsWritten("python.md");
    }

    @ParameterizedTest
    @ValueSource(strings = {"plugin-tutorial.md", "kind-tutorial.md", "embedding-tutorial.md", "pipeline-tutorial.md"})
    void itWorksAsWritten(String page) throws Exception {
        Shell shell = Built.shell();
        int commands = 0;
        Matcher block =
                BLOCK.matcher(Files.readString(Built.HOME.resolve("docs").resolve(page)));
        while (block.find()) {
            if (block.group(2).equals("console")) {
                for (String step : block.group(3).substring("$ ".length()).split("(?m)^\\$ ", -1)) {
                    String[] lines = step.split("\n", 2);
                    assertThat(shell.output(lines[0]).stripTrailing() + "\n")
                            .as(lines[0])
                            .matches(pattern(lines[1]));
                    commands++;
                }
            } else {
                assertThat(block.group(1))
                        .as("the name of the file for%n%s", block.group(3))
                        .isNotNull();
                Path file = shell.folder().resolve(block.group(1));
                Files.createDirectories(file.getParent());
                Files.writeString(file, block.group(3));
            }
        }
        assertThat(commands).isGreaterThan(1);
    }

    private static Pattern pattern(String shown) {
        String[] literal = shown.replaceAll("(?m)^\\.\\.\\.\n", "...").split("(\\.\\.\\.)+", -1);
        return Pattern.compile(
                Arrays.stream(literal).map(Pattern::quote).collect(Collectors.joining(".*")), Pattern.DOTALL);
    }
}
