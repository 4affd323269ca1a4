package org.gridless.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.URLDecoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Opens the pages of {@code --plot} in headless Chromium, and uses them as a user would. */
class PageTest {
    private static final String MARKUP = "</script><!--<img src=x onerror=document.title=1> @DATA@ $1 \\ é";

    @TempDir
    Path folder;

    private Map<String, String> found = Map.of();

    private Path page(String command, Path input) {
        Path page = folder.resolve("page.html");
        Invocation run = Invocation.of(command, input.toString(), "--plot", page.toString());
        assertThat(run.exit()).as(run.err()).isZero();
        return page;
    }

    private Path solved(String problem) throws IOException {
        return page("solve", Files.writeString(folder.resolve("problem.yaml"), problem));
    }

    /** Runs a script after the page's own. The browser gets no name resolved, so it can reach no network. */
    private void use(Path page, String script) throws IOException, InterruptedException {
        Optional<Path> chromium = Stream.of(System.getenv("PATH").split(File.pathSeparator, -1))
                .map(directory -> Path.of(directory, "chromium"))
                .filter(Files::isExecutable)
                .findFirst();
        assumeTrue(chromium.isPresent(), "skipped: chromium is not installed, so the page was written but not opened");
        try (InputStream user = PageTest.class.getResourceAsStream("user.js")) {
            Files.writeString(
                    page,
                    Files.readString(page)
                            .replace(
                                    "</body>",
                                    "<script type=module>" + new String(user.readAllBytes(), UTF_8) + script
                                            + "\nnote('done', 1);</script></body>"));
        }
        Path dom = folder.resolve("dom.html");
        Path log = folder.resolve("log.txt");
        List<String> command = new ArrayList<>(List.of(
                chromium.orElseThrow().toString(),
                "--headless",
                "--disable-dev-shm-usage",
                "--use-angle=swiftshader",
                "--enable-unsafe-swiftshader",
                "--disable-background-networking",
                "--disable-component-update",
                "--host-resolver-rules=MAP * ~NOTFOUND",
                "--user-data-dir=" + folder.resolve("profile"),
                "--window-size=720,500",
                "--enable-logging=stderr",
                "--dump-dom",
                page.toUri().toString()));
        if ("root".equals(System.getProperty("user.name"))) {
            // Chromium refuses to start as root with its sandbox.
            command.addAll(1, List.of("--no-sandbox", "--no-zygote"));
        }
        Process browser = new ProcessBuilder(command)
                .redirectOutput(dom.toFile())
                .redirectError(log.toFile())
                .start();
        try {
            assertThat(browser.waitFor(3, TimeUnit.MINUTES)).isTrue();
        } finally {
            browser.descendants().forEach(ProcessHandle::destroyForcibly);
            browser.destroyForcibly();
        }
        String text = Files.readString(dom);
        found = text.substring(text.lastIndexOf("id=\"found\"") + 1)
                .replaceFirst("^[^>]*>", "")
                .lines()
                .filter(line -> line.contains("="))
                .map(line -> line.split("=", 2))
                .collect(Collectors.toMap(
                        pair -> pair[0], pair -> URLDecoder.decode(pair[1], UTF_8), (first, last) -> last));
        assertThat(found).as(Files.readString(log)).containsEntry("done", "1").containsEntry("loaded", "0");
        assertThat(found.get("notes")).doesNotContain("cannot draw");
    }

    private double number(String name) {
        assertThat(found).containsKey(name);
        return Double.parseDouble(found.get(name));
    }

    /** Without contraction a traction of 3 gives the stress 3 and the displacement 0.003 x everywhere. */
    @Test
    void aBodyIsTurnedZoomedDeformedCutAndProbed() throws IOException, InterruptedException {
        use(solved("""
                title: '%s'
                problem: elasticity
                domain: {box: [[0, 4], [0, 1], [0, 2]]}
                material: {young: 1000, poisson: 0}
                boundary: [{side: xmin, displacement: [0, 0, 0]}]
                load-cases:
                  pull: {boundary: [{side: xmax, traction: [3, 0, 0]}]}
                  push: {boundary: [{side: xmax, traction: [-1, 0, 0]}]}
                tolerance: 0.1
                """.formatted(MARKUP)), """
                note('states', options('state')); note('images', document.images.length);
                set('factor', 0); await look('rest');
                set('factor', 100); await look('stretched');
                set('field', 'displacement x'); set('factor', 0); await look('graded'); click('front');
                set('axis', 'across y'); click('cut'); await look('half');
                set('axis', 'nowhere'); turn(180); click('back');
                set('state', 'push'); set('factor', 0); click('pushed');
                zoom(-500); await look('near');
                """);

        assertThat(found)
                .containsEntry("title", MARKUP)
                .containsEntry("images", "0")
                .containsEntry("states", "pull;push");
        assertThat(number("rest.pixels")).isGreaterThan(20_000);
        assertThat(number("stretched.pixels")).isGreaterThan(1.15 * number("rest.pixels"));
        assertThat(number("half.pixels")).isLessThan(0.9 * number("rest.pixels"));
        assertThat(number("near.pixels")).isGreaterThan(1.3 * number("rest.pixels"));
        assertThat(number("graded.colors")).isGreaterThan(number("rest.colors") + 200);
        assertThat(List.of(number("front.y"), number("cut.y"), number("back.y")))
                .containsExactly(0.0, 0.5, 1.0);
        assertThat(number("front.stress xx")).isCloseTo(3, within(1e-3));
        assertThat(number("cut.displacement x")).isCloseTo(0.003 * number("cut.x"), within(2e-5));
        assertThat(number("pushed.stress xx")).isCloseTo(-1, within(1e-3));
        assertThat(found.get("back.entry")).matches("face: \\[[0-9.]+, 1, [0-9.]+]");
        assertThat(found.get("cut.entry")).isEmpty();
    }

    @Test
    void aClickOnAPartNamesAFaceAsInspectListsIt() throws IOException, InterruptedException {
        Path part = Path.of("../examples/lifting-lug.stl");
        use(page("inspect", part), "click('part'); await look('part');");

        assertThat(number("part.pixels")).isGreaterThan(10_000);
        assertThat(found.get("part.entry")).startsWith("face: [");
        assertThat(Invocation.of("inspect", part.toString()).out())
                .contains(found.get("part.entry").substring("face: ".length()));
    }

    /** The harmonic z decays as exp(-2t). */
    @Test
    void aSurfaceOffersItsTimes() throws IOException, InterruptedException {
        use(
                solved("{problem: surface-pde, domain: sphere, initial: z, time: {to: 1}, history: 3}"),
                "note('states', options('state')); click('last'); set('state', 't = 0.5'); click('half');");

        assertThat(found).containsEntry("states", "t = 0.0;t = 0.5;t = 1.0").containsEntry("last.entry", "");
        assertThat(number("last.z")).isGreaterThan(0.3);
        assertThat(number("last.u")).isCloseTo(Math.exp(-2) * number("last.z"), within(2e-3));
        assertThat(number("half.u")).isCloseTo(Math.exp(-1) * number("half.z"), within(2e-3));
    }

    @Test
    void whatHasNoShapeIsRefusedAndLeavesNoFile() throws IOException {
        Path page = folder.resolve("page.html");
        Path table = Files.writeString(folder.resolve("table.csv"), "x,y\n0,1\n1,2\n");
        Invocation curve = Invocation.of("solve", "../examples/stationary-point.yaml", "--plot", page.toString());
        Invocation rows = Invocation.of("inspect", table.toString(), "--plot", page.toString());

        assertThat(List.of(curve.exit(), rows.exit())).containsOnly(2);
        assertThat(curve.err()).contains("this result has none");
        assertThat(rows.err()).contains("is read as a table");
        assertThat(page).doesNotExist();
    }
}
