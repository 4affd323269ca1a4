package org.gridless.outside;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The archive and the jars, away from the checkout. */
class DistributionTest {
    private static final String SINE =
            "echo '{problem: oscillatory-integral, domain: {interval: [0, pi]}, amplitude: sin(x)}' >p.yaml; ";

    @Test
    void theLauncherSolvesThroughALink() throws Exception {
        String output =
                Built.shell().output(SINE + "ln -s \"$(command -v gridless)\" g; ./g solve p.yaml --out p.json && ls");

        assertThat(output)
                .containsPattern("value +2(\\.0*)?\\s")
                .contains("p.json")
                .doesNotContain("WARNING");
    }

    @Test
    void theSingleJarHasEveryPartAndTakesPlugins() throws Exception {
        Path examples = Built.file("plugins-examples", "gridless-plugins-examples-" + Built.VERSION + ".jar");
        Path jar = Built.file("distribution", "gridless-" + Built.VERSION + ".jar");
        Shell shell = Built.shell();

        String stock = shell.output("gridless list");
        String merged = shell.output(
                "java -Dguice_bytecode_gen_option=DISABLED -jar '" + jar + "' --plugins '" + examples + "' list");

        assertThat(stock).contains("QuantumPlugin", "NumericsPlugin").doesNotContain("ExamplesPlugin");
        assertThat(merged.replaceAll(" +", " ").lines())
                .contains(" fourier-series from ExamplesPlugin")
                .containsAll(stock.replaceAll(" +", " ").lines().toList());
    }

    @Test
    void aModuleThatRequiresTheRuntimeAloneSolvesEveryKind() throws Exception {
        Shell shell = Built.shell();
        Files.writeString(shell.folder().resolve("module-info.java"), "module app { requires org.gridless.runtime; }");
        Files.writeString(shell.folder().resolve("Main.java"), """
                package app;
                import org.gridless.runtime.*;
                public class Main {
                    public static void main(String[] args) {
                        Gridless gridless = Gridless.discover();
                        gridless.catalog().stream()
                                .filter(part -> part.type().equals("kind"))
                                .map(kind -> ProblemFile.parse(kind.template(), java.nio.file.Path.of("p.yaml")))
                                .forEach(file -> System.out.println(gridless.solve(file).kind()));
                    }
                }""");
        String lib = "'" + Built.HOME.resolve("lib") + "'";

        assertThat(shell.output("javac -p " + lib + " -d out *.java && java -p " + lib + ":out -m app/app.Main"))
                .contains("oscillatory-integral", "radial-scattering", "quantum-llg", "topology-optimization");
    }

    @Test
    void everyLibraryIsCredited() throws Exception {
        String credits = Files.readString(Built.HOME.resolve("THIRD-PARTY.md"));
        try (Stream<Path> jars = Files.list(Built.HOME.resolve("lib"))) {
            assertThat(jars.map(jar -> jar.getFileName().toString().replaceAll("-\\d.*", ""))
                            .filter(name -> !name.startsWith("gridless-")))
                    .isNotEmpty()
                    .allSatisfy(name -> assertThat(credits).contains(name));
        }
    }

    @Test
    void theWindowsLauncherHasItsLineEnds() throws Exception {
        assertThat(Files.readString(Built.HOME.resolve("bin/gridless.cmd"))).startsWith("@echo off\r\n");
    }

    @Test
    void theJavadocCoversThePublicApiAlone() throws Exception {
        try (ZipFile jar = new ZipFile(Built.file("javadoc", "gridless-javadoc-" + Built.VERSION + "-javadoc.jar")
                .toFile())) {
            assertThat(jar.stream().map(entry -> entry.getName().replace("org/gridless/", "")))
                    .contains(
                            "api/Problem.html",
                            "spi/Plugin.html",
                            "runtime/Gridless.html",
                            "testkit/BasisContract.html")
                    .noneMatch(name -> name.contains("internal"));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"LC_ALL=C", "-u LC_ALL -u LC_CTYPE -u LANG", "-u LC_ALL LANG=xx_XX.UTF-8"})
    void namesWithAccentsWorkInAnAsciiLocale(String locale) throws Exception {
        String output = Built.shell()
                .output("n=$(printf 'Me\\303\\237'); printf '0,1.5\\n1,3\\n2,5\\n' >$n.csv;"
                        + " echo \"{problem: interpolation, data: $n.csv}\" >$n.yaml;"
                        + " env " + locale + " gridless solve $n.yaml --out $n.json && cat $n.json");

        assertThat(output).contains("Me\u00df.csv: column 1");
    }
}
