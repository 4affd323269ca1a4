package org.gridless.runtime;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import org.gridless.api.InputException;
import org.gridless.api.Method;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Problem;
import org.gridless.api.Run;
import org.gridless.api.Solution;
import org.gridless.spi.Entry;
import org.gridless.spi.Kind;
import org.gridless.spi.Option;
import org.gridless.spi.Options;
import org.gridless.spi.Part;
import org.gridless.spi.Plugin;
import org.gridless.spi.Results;

/** A kind whose solution is a description of the method that was bound, so that tests can see the binding. */
final class EchoPlugin extends Plugin {
    record Question(double number) implements Problem<Answer> {}

    record Answer(String text, List<String> warnings) implements Solution {}

    /** A type of part that the runtime has never heard of. */
    interface Flavor {}

    /** The values of an option. */
    enum Speed {
        SLOW,
        VERY_FAST
    }

    @Part(name = "sweet", doc = "Sweet.")
    record Sweet(
            @Option(doc = "Spoons.", byDefault = "1") int spoons,
            @Option(doc = "Heat.", byDefault = "20") double heat) implements Flavor {
        Sweet {
            if (spoons < 0) {
                throw new InputException("spoons", "cannot be negative");
            }
        }
    }

    @Part(name = "sour", doc = "Sour.")
    record Sour(@Option(doc = "Heat.", byDefault = "5") double heat) implements Flavor {}

    /** A group of options. */
    record Serving(
            @Option(doc = "Cups.", byDefault = "1") int cups,
            @Option(doc = "Speed.", byDefault = "slow") Speed speed) {
        Serving {
            InputException.require(cups > 0, "cups", "must be positive");
        }
    }

    @Part(name = "bitter", doc = "Bitter.")
    record Bitter(@Options(defaults = "cups: 2") Serving serving) implements Flavor {}

    @Part(name = "plain", doc = "Echoes.")
    record Plain(
            @Option(doc = "Flavor.", byDefault = "{name: sweet, spoons: 3}")
            Flavor flavor,

            @Option(doc = "Limit.", byDefault = "auto") OptionalInt maxSteps,
            @Option(doc = "Speed.", byDefault = "slow") Speed speed,
            String injected)
            implements Method<Question, Answer> {
        @Override
        public Answer solve(Question question, Run run) {
            run.checkpoint("echoing", 0.5);
            if (question.number() > 1e99) {
                throw new NotSolvedException(
                        NotSolvedException.Shortage.MEMORY,
                        "too large",
                        "Ask for less.",
                        new Answer("rough", List.of()));
            }
            if (question.number() < 0) {
                run.warn("negative");
                return run.solve(new Question(-question.number()));
            }
            return new Answer(
                    question.number() + " " + flavor + " " + maxSteps.orElse(-1) + " " + speed + " " + injected,
                    run.warnings());
        }
    }

    @Part(name = "echo", doc = "Echoes.")
    record Echo() implements Kind<Question, Answer> {
        @Override
        public Class<Question> problemType() {
            return Question.class;
        }

        @Override
        public List<Key> keys() {
            return List.of(Key.of("numbers", "Numbers to add."));
        }

        @Override
        public List<Key> results() {
            return List.of(Key.of("text", "What was bound."));
        }

        @Override
        public String template() {
            return "problem: echo\nnumbers: [1]\n";
        }

        @Override
        public String defaultMethod(Question problem) {
            return "plain";
        }

        @Override
        public Question read(Entry file) {
            return new Question(Arrays.stream(file.get("numbers").numbers()).sum());
        }

        @Override
        public Results report(Question problem, Answer solution, Entry file) {
            Results results = Results.EMPTY.with("text", solution.text());
            return solution.text().equals("rough") ? results.with("error_estimate", 0.5) : results;
        }
    }

    @Override
    protected void configure() {
        bind(String.class).toInstance("wired");
        addKind(Echo.class);
        addMethod("echo", Plain.class);
        add(Flavor.class, Sweet.class);
        add(Flavor.class, Sour.class);
        add(Flavor.class, Bitter.class);
    }
}
