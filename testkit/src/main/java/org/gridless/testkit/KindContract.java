package org.gridless.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.gridless.api.InputException;
import org.gridless.runtime.Description;
import org.gridless.runtime.Gridless;
import org.gridless.runtime.ProblemFile;
import org.gridless.runtime.Report;
import org.gridless.spi.Kind;
import org.junit.jupiter.api.Test;

/** What every {@link Kind} must do. It is driven through the real loader, by its name. */
public abstract class KindContract {
    /** For subclasses. */
    protected KindContract() {}

    /** The name of the kind under test. */
    protected abstract String kind();

    /** Results that the template names itself, and that the kind therefore cannot declare; none by default. */
    protected List<String> resultsNamedByTheTemplate() {
        return List.of();
    }

    /** The host; by default with every plugin on the class path. */
    protected Gridless gridless() {
        return Gridless.discover();
    }

    /** Keys are lower-case with hyphens, results with underscores, and each is documented once. */
    @Test
    public void keysAndResultsAreDocumented() {
        Description kind = description(gridless());
        assertThat(kind.keys())
                .extracting(Kind.Key::name)
                .doesNotHaveDuplicates()
                .doesNotContain("problem", "title", "parameters", "define", "method")
                .allMatch(name -> name.matches("[a-z][a-z0-9-]*"), "lower-case with hyphens");
        assertThat(kind.results())
                .extracting(Kind.Key::name)
                .isNotEmpty()
                .doesNotHaveDuplicates()
                .allMatch(name -> name.matches("[a-z][a-z0-9_]*(\\.\\w+)*"), "lower-case with underscores");
        assertThat(Stream.concat(kind.keys().stream(), kind.results().stream()))
                .noneMatch(key -> key.doc().isBlank());
    }

    /** Its template solves, reports none but the declared results, and builds its tables and its figure. */
    @Test
    public void theTemplateSolves() {
        Gridless gridless = gridless();
        Description kind = description(gridless);
        Report report = gridless.solve(template(kind));
        List<String> declared = new ArrayList<>(resultsNamedByTheTemplate());
        kind.results().forEach(key -> declared.add(key.name().replaceAll("\\..*", "")));
        assertThat(report.kind()).isEqualTo(kind.name());
        assertThat(report.results().entries().keySet())
                .as("the results, against results()")
                .isNotEmpty()
                .isSubsetOf(declared);
        assertThat(report.tables().get()).as("tables()").doesNotContainNull();
        assertThat(report.figure().get()).as("figure()").isNotNull();
    }

    /** Nonsense under any key is an {@link InputException} that names the file: it is neither passed over nor a crash. */
    @Test
    public void nonsenseUnderAKeyIsRefused() {
        Gridless gridless = gridless();
        Description kind = description(gridless);
        for (Kind.Key key : kind.keys()) {
            ProblemFile file = template(kind).with(key.name(), "[[{no: sense}]]");
            assertThatThrownBy(() -> gridless.solve(file), "nonsense under %s", key.name())
                    .isInstanceOf(InputException.class)
                    .hasMessageStartingWith("template.yaml");
        }
    }

    private static ProblemFile template(Description kind) {
        return ProblemFile.parse(kind.template(), Path.of("template.yaml"));
    }

    private Description description(Gridless gridless) {
        return gridless.catalog().stream()
                .filter(offer -> offer.type().equals("kind") && offer.name().equals(kind()))
                .findFirst()
                .orElseThrow(() -> new AssertionError("no plugin on the class path offers the kind " + kind()));
    }
}
