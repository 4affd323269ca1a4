package org.gridless.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.inject.Guice;
import com.google.inject.Injector;
import com.google.inject.TypeLiteral;
import java.lang.reflect.Constructor;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.gridless.api.InputException;
import org.gridless.api.domain.Domain;
import org.gridless.api.oscillatory.OscillatoryIntegral;
import org.gridless.numerics.NumericsPlugin;
import org.gridless.runtime.Description;
import org.gridless.runtime.Gridless;
import org.gridless.runtime.GridlessModule;
import org.gridless.runtime.ProblemFile;
import org.gridless.spi.Kind;
import org.gridless.spi.Offer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The runtime's list of which artifact offers what is true, and is used. */
class StockIndexTest {
    private static final Path LIST = Path.of("../runtime/src/main/resources/org/gridless/runtime/internal/stock.txt");

    @Test
    void theListIsCurrent() throws Exception {
        Injector injector = Guice.createInjector(GridlessModule.discover());
        Map<String, String> artifacts = new HashMap<>();
        Map<String, Set<String>> lines = new TreeMap<>();
        for (Offer offer : injector.getInstance(com.google.inject.Key.get(new TypeLiteral<Set<Offer>>() {}))) {
            String family = offer.plugin().getPackageName().replace("org.gridless.", "");
            if (Files.isDirectory(Path.of("../solver-" + family))) {
                artifacts.put(offer.plugin().getSimpleName(), "gridless-solver-" + family);
                if (offer.type() == Kind.class) {
                    Constructor<?> constructor = offer.implementation().getConstructors()[0];
                    Kind<?, ?> kind =
                            (Kind<?, ?>) constructor.newInstance(Arrays.stream(constructor.getParameterTypes())
                                    .map(injector::getInstance)
                                    .toArray());
                    lines.computeIfAbsent("gridless-solver-" + family + " problem -", head -> new TreeSet<>())
                            .add(kind.problemType().getName());
                }
            }
        }
        for (Description part : injector.getInstance(Gridless.class).catalog()) {
            if (artifacts.containsKey(part.plugin())) {
                String head = artifacts.get(part.plugin()) + " " + part.type() + " "
                        + (part.kind().isEmpty() ? "-" : part.kind());
                lines.computeIfAbsent(head, absent -> new TreeSet<>()).add(part.name());
            }
        }
        String current = lines.entrySet().stream()
                .map(line -> line.getKey() + " " + String.join(" ", line.getValue()) + "\n")
                .collect(Collectors.joining());
        if (Boolean.getBoolean("update")) {
            Files.writeString(LIST, current);
        }

        assertThat(Files.readString(LIST))
                .as("%s, which -Dupdate=true rewrites", LIST)
                .isEqualToNormalizingNewlines(current);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            problem: pde | the kind pde is not on the class path; add the artifact org.gridless:gridless-solver-meshless
            method: levin-rbf | the method levin-rbf is not on the class path; add the artifact org.gridless:gridless-solver-levin
            method: {name: collocation, basis: pu} | the basis pu is not on the class path; add the artifact org.gridless:gridless-solver-meshless
            method: colocation | did you mean collocation?
            """)
    void anAbsentPartNamesItsArtifact(String line, String message) {
        Gridless alone = Gridless.of(List.of(new NumericsPlugin(), new org.gridless.integral.IntegralPlugin()));
        String text = line.startsWith("problem")
                ? line
                : "problem: integral-equation\ndomain: {interval: [0, 1]}\nsource: 1\nterms: [{kernel: x}]\n" + line;

        assertThatThrownBy(() -> alone.solve(ProblemFile.parse(text, Path.of("p.yaml"))))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void soDoesAProblemBuiltInJava() {
        assertThatThrownBy(() -> Checks.core()
                        .solve(OscillatoryIntegral.over(Domain.interval(0, 1)).build()))
                .hasMessageContaining("add the artifact org.gridless:gridless-solver-levin");
    }
}
