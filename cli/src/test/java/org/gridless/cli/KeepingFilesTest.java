package org.gridless.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** No output replaces an input, and none that fails costs another. */
class KeepingFilesTest {
    private static final String DATA = "x,v\n0,1\n1,3\n2,5\n3,7\n";

    @TempDir
    Path folder;

    @BeforeEach
    void write() throws IOException {
        Path survey = Files.writeString(folder.resolve("survey.csv"), DATA);
        Files.createSymbolicLink(folder.resolve("soft.csv"), survey);
        Files.createSymbolicLink(folder.resolve("soft.png"), survey);
        Files.createLink(folder.resolve("hard.csv"), survey);
        Files.writeString(folder.resolve("other.csv"), DATA);
        Files.createDirectory(folder.resolve("in"));
        Files.writeString(folder.resolve("fit.yaml"), "problem: interpolation\nparameters: {a: 1}\ndata: survey.csv\n");
        Files.writeString(folder.resolve("in/fit.json"), "{problem: interpolation, data: {file: ../survey.csv}}");
        Files.writeString(folder.resolve("outer.yaml"), """
                title: in/fit.json
                problem: oscillatory-integral
                define: {f: {solve: in/fit.json}}
                domain: {interval: [0, 1]}
                amplitude: f
                """);
        Files.writeString(
                folder.resolve("well.yaml"), "problem: sturm-liouville\ndomain: {interval: [0, pi]}\neigenvalues: 2\n");
    }

    /** A word that starts with a slash is a name in the folder. */
    private Invocation run(String command) {
        return Invocation.of(Stream.of(command.split(" ", -1))
                .map(word -> word.startsWith("/") ? folder + word : word)
                .toArray(String[]::new));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            solve /fit.yaml --out /survey.csv                          | survey.csv
            solve /fit.yaml --out /in/../survey.csv                    | survey.csv
            solve /fit.yaml --out /soft.csv                            | survey.csv
            solve /fit.yaml --out /hard.csv                            | hard.csv
            solve /fit.yaml --plot /soft.png                           | survey.csv
            solve /fit.yaml --set evaluate.file=other.csv --out /other.csv | other.csv
            solve /outer.yaml --out /survey.csv                        | survey.csv
            solve /outer.yaml --out /in/fit.json                       | in/fit.json
            sweep /fit.yaml --over data=survey.csv,other.csv --out /other.csv | other.csv
            sweep /fit.yaml --over a=1,2 --out /t.csv --plot /soft.png | survey.csv
            """)
    void anOutputThatIsAnInputIsRefused(String command, String input) throws IOException {
        String before = Files.readString(folder.resolve(input));

        Invocation run = run(command);

        assertThat(run.exit()).isEqualTo(2);
        assertThat(run.err()).contains("which this run reads");
        assertThat(folder.resolve(input)).hasContent(before);
    }

    @Test
    void aPlaceThatTakesNoFileIsRefusedBeforeTheSolve() {
        Invocation run = run("solve /well.yaml --out /" + "n".repeat(300) + ".csv");

        assertThat(run.exit()).isEqualTo(2);
        assertThat(run.err()).contains("cannot write");
        assertThat(run.out()).isEmpty();
    }

    @Test
    void anOutputThatFailsAfterTheSolveCostsNoOther() {
        Invocation run = run("solve /well.yaml --out /p.vtk --out /p.json");

        assertThat(run.exit()).isEqualTo(2);
        assertThat(run.err()).contains("p.vtk", "no values at points");
        assertThat(run.out()).contains("eigenvalues");
        assertThat(folder.resolve("p.json")).content().contains("eigenvalues");
        assertThat(folder.resolve("p.vtk")).doesNotExist();
    }

    @Test
    void aReplacedFileKeepsItsPermissions() throws IOException {
        Path out = Files.setPosixFilePermissions(
                folder.resolve("other.csv"), PosixFilePermissions.fromString("rw-------"));

        assertThat(run("solve /well.yaml --out /other.csv").exit()).isZero();

        assertThat(out).content().startsWith("index,eigenvalue");
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(out)))
                .isEqualTo("rw-------");
    }
}
