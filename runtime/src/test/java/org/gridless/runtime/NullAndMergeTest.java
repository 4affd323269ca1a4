package org.gridless.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** YAML's null and its merge key. */
class NullAndMergeTest {
    private final Gridless gridless = Gridless.of(List.of(new EchoPlugin()));

    private static ProblemFile file(String keys) {
        return ProblemFile.parse("{problem: echo, " + keys + "}", Path.of("p.yaml"));
    }

    private String answer(ProblemFile file) {
        return (String) gridless.solve(file).results().entries().get("text");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            numbers: [1], method: null, define: ~, title: NULL         | numbers: [1]
            numbers: [1], method: {name: ~, flavor: {spoons: null}}    | numbers: [1]
            numbers: [1], method: {<<: {speed: very-fast, max-steps: 2}, max-steps: 3} | numbers: [1], method: {speed: very-fast, max-steps: 3}
            numbers: [1], method: {max-steps: null, <<: {max-steps: 2}} | numbers: [1]
            parameters: {<<: [{a: 1}, {a: 2, b: 5}]}, numbers: [a, b]  | numbers: [6]
            parameters: &p {heat: 4}, numbers: [1], method: {flavor: {<<: *p, name: sour}} | numbers: [1], method: {flavor: {name: sour, heat: 4}}
            """)
    void aFileMeansWhatItsPlainFormDoes(String keys, String plain) {
        assertThat(answer(file(keys))).isEqualTo(answer(file(plain)));
    }

    @Test
    void anOverrideCanRemoveAKeyOrFillOneThatWasLeftOpen() {
        assertThat(answer(file("parameters: {a: null}, numbers: [a], method: {max-steps: 2}")
                        .with("a", "1")
                        .with("method.max-steps", "null")))
                .isEqualTo(answer(file("numbers: [1]")));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            numbers: null                     | numbers: this key is missing
            numbers: 'null'                   | must be a list
            numbers: [1], method: {<<: plain} | method.<<: merges a map
            """)
    void aMistakeIsNamed(String keys, String message) {
        assertThatThrownBy(() -> answer(file(keys))).hasMessageContaining(message);
    }
}
