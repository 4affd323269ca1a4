package org.gridless.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import org.gridless.api.InputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Problem files as people write and save them. */
class ProblemFileTest {
    private static final Gridless GRIDLESS = Gridless.of(List.of(new EchoPlugin()));
    private static final String CLEAN =
            "title: Größe\nproblem: echo\nparameters: {a: max(1, 2), b: 3×a}\nnumbers: [min(a, b), b]\n";

    private static String solve(ProblemFile file) {
        return (String) GRIDLESS.solve(file).results().entries().get("text");
    }

    private static ProblemFile parse(String text) {
        return ProblemFile.parse(text, Path.of("f"));
    }

    @ParameterizedTest
    @CsvSource({"UTF-8, false", "UTF-8, true", "UTF-16LE, true", "UTF-16BE, true", "windows-1252, false"})
    void encodingsAndLineEndsDoNotMatter(String charset, boolean mark, @TempDir Path folder) throws IOException {
        Path file = Files.write(
                folder.resolve("f.yaml"), ((mark ? "\uFEFF" : "") + CLEAN.replace("\n", "\r\n")).getBytes(charset));

        assertThat(solve(ProblemFile.read(file))).startsWith("8.0 ");
        assertThat(GRIDLESS.solve(ProblemFile.read(file)).title()).isEqualTo("Größe");
    }

    @Test
    void pastedSpacesAndABlankTitleDoNoHarm() {
        assertThat(solve(parse("title:\nproblem:\u00a0echo\nnumbers: [1]"))).startsWith("1.0 ");
    }

    @Test
    void jsonWorksEvenWithTabs() {
        assertThat(solve(parse("{\n\t\"problem\": \"echo\",\n\t\"numbers\": [1, \"2*2\"]\n}")))
                .startsWith("5.0 ");
    }

    @Test
    void anOverrideReplacesAParameterOrAnyKey() {
        assertThat(solve(parse(CLEAN).with("a", "10"))).startsWith("40.0 ");
        assertThat(solve(parse(CLEAN).with("numbers.0", "b"))).startsWith("12.0 ");
        assertThat(solve(parse(CLEAN).with("method", "plain").with("method.flavor.heat", "a")))
                .contains("spoons=3, heat=2.0");
        assertThatThrownBy(() -> solve(parse(CLEAN).with("a", "nan")))
                .hasMessageStartingWith("f: --set: parameters.a: NaN");
        assertThatThrownBy(() -> solve(parse(CLEAN).with("aa", "1"))).hasMessageContaining("did you mean a?");
    }

    /** A tilde stands for the end of a line. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            ~ | f:1: the file is empty
            numbers: [1] | f:1: problem: this key is missing
            problem: ecco | f:1: problem: unknown kind 'ecco'; did you mean echo?
            problem: echo | f:1: numbers: this key is missing
            problem: echo~numbres: [1] | f:2: numbres: unknown key 'numbres'; did you mean numbers?
            problem: echo~numbers: [1]~numbers: [2] | f:3: numbers: this key stands twice; first on line 2
            problem: echo~numbers:~  - 1~  - 2*q | f:4: numbers.1: unknown name 'q'
            problem: echo~numbers: [i] | f:2: numbers.0: must be real
            problem: echo~numbers: 1 | f:2: numbers: must be a list
            problem: echo~numbers: [1, 2~title: t | f:2: a bracket is left open
            problem: echo~numbers:~\t- 1 | f:3: a tab indents this line
            problem: echo~define:~  a: b~  b: 2q~numbers: [a] | f:4: define.b: an operator is missing
            problem: echo~define: {a: b, b: a}~numbers: [a] | cycle: a -> b -> a
            problem: echo~parameters: {a-b: 1} | cannot be a name
            problem: echo~numbers: &a [*a] | names no finished anchor
            problem: echo~---~problem: echo | a second document
            """)
    void aMistakeNamesItsPlaceAndCause(String text, String message) {
        assertThatThrownBy(() -> solve(parse(text.replace('~', '\n'))))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void nestingAndAliasesAreBounded() {
        StringBuilder bomb = new StringBuilder("a0: &a0 [1, 1]\n");
        for (int k = 1; k < 40; k++) {
            bomb.append("a%d: &a%d [*a%d, *a%d]\n".formatted(k, k, k - 1, k - 1));
        }

        assertThatThrownBy(() -> parse(bomb.toString())).hasMessageContaining("past a million");
        assertThatThrownBy(() -> parse("a: " + "[".repeat(20_000))).hasMessageContaining("nested too deeply");
        assertThatThrownBy(() -> parse("a: &a " + "[".repeat(150) + "]".repeat(150) + "\nb: " + "[".repeat(60) + "*a"
                        + "]".repeat(60)))
                .hasMessageContaining("f:2: b: nested too deeply");
        assertThatThrownBy(() -> parse("a: &a " + "1+".repeat(10_000) + "1\nb: [" + "*a, ".repeat(1000) + "]"))
                .hasMessageContaining("past a million");
        assertThatThrownBy(() -> parse("k".repeat(201) + ": 1")).hasMessageContaining("longer than 200");
    }

    @Test
    void aDamagedFileGivesAResultOrARefusal() {
        SplittableRandom random = new SplittableRandom(5);
        String marks = "[]{}:,-&*!|>'\"%@#?\n\t \0(e.";
        int refused = 0;
        for (int trial = 0; trial < 3000; trial++) {
            StringBuilder text = new StringBuilder(CLEAN);
            random.ints(2, 0, text.length())
                    .forEach(at -> text.setCharAt(at, marks.charAt(random.nextInt(marks.length()))));
            try {
                solve(parse(text.toString()));
            } catch (InputException e) {
                assertThat(e).hasMessageStartingWith("f:");
                refused++;
            }
        }
        assertThat(refused).isBetween(2000, 2999);
    }
}
