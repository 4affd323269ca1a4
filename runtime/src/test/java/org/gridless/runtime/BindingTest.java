package org.gridless.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.gridless.api.Choice;
import org.gridless.api.InputException;
import org.gridless.runtime.EchoPlugin.Question;
import org.gridless.spi.Option;
import org.gridless.spi.Options;
import org.gridless.spi.Part;
import org.gridless.spi.Plugin;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Parts by name, their options, and what a solve gets from its host. */
class BindingTest {
    private static final Gridless GRIDLESS = Gridless.of(List.of(new EchoPlugin()));

    private static String bound(String method) {
        ProblemFile file =
                ProblemFile.parse("problem: echo\nparameters: {n: 4}\nnumbers: [1]\nmethod: " + method, Path.of("f"));
        return (String) GRIDLESS.solve(file).results().entries().get("text");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            plain | Sweet[spoons=3, heat=20.0] -1 SLOW wired
            {flavor: {heat: 2*n}} | Sweet[spoons=3, heat=8.0] -1 SLOW wired
            {flavor: sweet, max-steps: n + 1} | Sweet[spoons=3, heat=20.0] 5 SLOW wired
            {flavor: sour, speed: very-fast} | Sour[heat=5.0] -1 VERY_FAST wired
            {flavor: {name: bitter, speed: very-fast}} | Bitter[serving=Serving[cups=2, speed=VERY_FAST]] -1 SLOW wired
            """)
    void anOptionReplacesThatOptionAlone(String method, String expected) {
        assertThat(bound(method)).isEqualTo("1.0 " + expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            plane | f:4: method: unknown method 'plane'; known: plain
            {flavor: swete} | f:4: method.flavor: unknown flavor 'swete'; did you mean sweet?
            {max-step: 1} | f:4: method.max-step: unknown option 'max-step'; did you mean max-steps?
            {flavor: {spoons: -1}} | f:4: method.flavor.spoons: cannot be negative
            {max-steps: 1.5} | f:4: method.max-steps: must be a whole number
            {flavor: {name: bitter, cups: 0}} | f:4: method.flavor.cups: must be positive
            {flavor: {name: bitter, serving: 1}} | unknown option 'serving'
            {speed: slaw} | did you mean slow?
            [plain] | must be a name
            """)
    void aWrongOptionIsNamed(String method, String message) {
        assertThatThrownBy(() -> bound(method))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void aProgramMayPassAChoiceOrAReadyPart() {
        Choice nested = Choice.defaults().with("flavor", Choice.of("sour").with("heat", 1e-3));
        Choice ready = Choice.defaults().with("flavor", new EchoPlugin.Sour(7));

        assertThat(GRIDLESS.solve(new Question(1), nested).text()).contains("Sour[heat=0.001]");
        assertThat(GRIDLESS.solve(new Question(1), ready).text()).contains("Sour[heat=7.0]");
    }

    @Test
    void anInnerSolveSharesWarningsAndProgress() {
        List<String> stages = new ArrayList<>();

        EchoPlugin.Answer answer =
                GRIDLESS.withProgress((stage, fraction) -> stages.add(stage)).solve(new Question(-2));

        assertThat(answer.text()).startsWith("2.0");
        assertThat(answer.warnings()).containsExactly("negative");
        assertThat(stages).containsExactly("echoing", "echoing");
    }

    @Test
    void anInterruptCancels() {
        Thread.currentThread().interrupt();
        try {
            assertThatThrownBy(() -> GRIDLESS.solve(new Question(1))).isInstanceOf(CancellationException.class);
        } finally {
            assertThat(Thread.interrupted()).isTrue();
        }
    }

    @Test
    void twoPartsOfOneNameAreRefusedWithBothOrigins() {
        Plugin rival = new Plugin() {
            @Override
            protected void configure() {
                add(EchoPlugin.Flavor.class, EchoPlugin.Sour.class);
            }
        };

        assertThatThrownBy(() -> Gridless.of(List.of(new EchoPlugin(), rival)))
                .hasMessageContainingAll("flavor sour is offered twice", "EchoPlugin (", "BindingTest$");
    }

    @Test
    void aProblemWithoutItsSolverSaysSo() {
        assertThatThrownBy(() -> Gridless.of(List.of()).solve(new Question(1))).hasMessageContaining("solves Question");
    }

    @Part(name = "twice", doc = "Wrong.")
    record Twice(
            @Options EchoPlugin.Serving serving,
            @Option(doc = "Cups.") int cups) implements EchoPlugin.Flavor {}

    @Part(name = "stray", doc = "Wrong.")
    record Stray(@Options(defaults = "mugs: 2") EchoPlugin.Serving serving) implements EchoPlugin.Flavor {}

    @Part(name = "endless", doc = "Wrong.")
    record Endless(@Options Endless more) implements EchoPlugin.Flavor {}

    @ParameterizedTest
    @CsvSource({
        "org.gridless.runtime.BindingTest$Twice, cups stands twice",
        "org.gridless.runtime.BindingTest$Stray, sets no option of its group",
        "org.gridless.runtime.BindingTest$Endless, holds itself"
    })
    void aWrongGroupOfOptionsIsRefusedAtStartUp(Class<? extends EchoPlugin.Flavor> part, String message) {
        Plugin wrong = new Plugin() {
            @Override
            protected void configure() {
                add(EchoPlugin.Flavor.class, part);
            }
        };

        assertThatThrownBy(() -> Gridless.of(List.of(wrong)))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll(part.getName(), message);
    }

    @Test
    void aSolveThatSpendsTheMemoryNamesItsBestAnswer() {
        assertThatThrownBy(() -> GRIDLESS.solve(ProblemFile.parse("problem: echo\nnumbers: [1e100]", Path.of("f"))))
                .hasMessage("too large. Ask for less. The best answer so far: error_estimate 0.5.");
    }
}
