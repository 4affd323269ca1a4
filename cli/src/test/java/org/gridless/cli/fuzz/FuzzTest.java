package org.gridless.cli.fuzz;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.gridless.api.InputException;
import org.gridless.api.NotSolvedException;
import org.gridless.api.field.Field;
import org.gridless.api.field.Formula;
import org.gridless.api.field.Jets;
import org.gridless.api.field.Points;
import org.gridless.numerics.formula.FormulaField;
import org.gridless.numerics.formula.Graph;
import org.gridless.runtime.DataFile;
import org.gridless.runtime.Description;
import org.gridless.runtime.Gridless;
import org.gridless.runtime.ProblemFile;
import org.gridless.spi.Spelling;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Every input gives a result or a clear refusal, within the heap that the pom sets and without hanging. For a longer run,
 * set {@code -Dfuzz.scale=100}, and {@code -Dfuzz.seed} for other inputs.
 */
@Tag("fuzz")
class FuzzTest {
    private static final int SCALE = Integer.getInteger("fuzz.scale", 1);
    private static final long SEED = Long.getLong("fuzz.seed", 0);
    private static final int PATIENCE = Integer.getInteger("fuzz.seconds", 60);
    private static final Gridless GRIDLESS = Gridless.discover().withExecutor(Runnable::run);
    private static final List<Description> CATALOG = GRIDLESS.catalog();

    /** A key of a template with its value, also where it is commented out. */
    private static final Pattern SETTING = Pattern.compile("(?m)^(?:# )?([a-z-]+): +([^#\\n]+)");

    private static final List<String> TABLES = List.of(
            "x,y,depth\n0,0,1.5\n1,0,2.25\n0,1,-3e2\n1,1,NA\n",
            "sep=;\nSurvey\n\"east\";north;\"a \"\"b\"\"\"\nm;m;kg\n0,5;1.234,5;3;\n1,5;2;4;\nTotal;2;7;\n",
            "# a note\n  1  2.5D0  3\n  2  3.5  4\n\n  3  4.5  5\n",
            "% Model: a\n% y  x  T (deg C) @ t=0\n0.5  1.5  -9999\n1.5  2.5  3\n2.5  0.5  4\n",
            "\"x\" \"depth\"\n\"1\" 0.5 2\n\"2\" 1.5 -\n\"3\" 2.5 1\n",
            ",0,1\n0,0.5,2.5\n1,1.5,3.5\n",
            "0,1,2\n0.5,0.5,1.5\n1.5,0.5,2.5\n",
            "TOA5,7\nTIME,x,depth\nTS,m,V\n,Smp,Avg\n2024-01-01,1,2\n2024-01-02,2,NAN\n",
            "//X Y Z\n2\n1 2 3\n4 5 6\n",
            "Wells\n2\nx\ndepth\n1 2\n3 4\n",
            "x\tvalue\r\n1 234\t1\r\n2\t\r\n3\t1,234\r\n");
    private static final int[][] TETRAHEDRON = {{0, 1, 2}, {0, 1, 4}, {0, 2, 4}, {1, 2, 4}};

    @TempDir
    Path folder;

    /** An input as it is shown in a failure, and how it is read. */
    private record Trial(String input, Runnable reading) {}

    private interface Source {
        Trial next(Mutator mutator) throws IOException;
    }

    @Test
    void formulas() throws Exception {
        fuzz(1500, mutator -> {
            String sound = mutator.formula(1 + mutator.below(4));
            String text = mutator.below(2) == 0 ? sound : mutator.damaged(sound);
            return new Trial(text, () -> {
                Field field = new FormulaField(List.of(new Graph("x", "y", "t").parse(Formula.of(text), "f")), 2);
                double[] places = {0, -1, 0.3, 40, 1e-300, 1e300};
                field.evaluate(Points.of(places, places, places), field.order(), new Jets());
            });
        });
    }

    @Test
    void problemFiles() throws Exception {
        List<Description> kinds =
                CATALOG.stream().filter(part -> part.type().equals("kind")).toList();
        List<Map.Entry<String, String>> settings = kinds.stream()
                .flatMap(kind -> SETTING.matcher(kind.template()).results())
                .map(match -> Map.entry(match.group(1), match.group(2).strip()))
                .toList();
        fuzz(120, mutator -> {
            Description kind = mutator.any(kinds);
            String bare = kind.template().replaceAll(" *#.*", "")
                    + mutator.any(List.of("", "", "<<: [&a {title: ~}, *a]\nmethod: null\n"));
            if (mutator.below(3) == 0) {
                String text = mutator.damaged(bare);
                return new Trial(text, () -> start(ProblemFile.parse(text, folder.resolve("p.yaml"))));
            }
            Map.Entry<String, String> change = change(kind, settings, mutator);
            return new Trial(
                    kind.name() + " with " + change,
                    () -> start(ProblemFile.parse(bare, folder.resolve("p.yaml"))
                            .with(change.getKey(), change.getValue())));
        });
    }

    /** A key of the kind with a value that fits it badly, or a method with a wild option. */
    private static Map.Entry<String, String> change(
            Description kind, List<Map.Entry<String, String>> settings, Mutator mutator) {
        if (mutator.below(3) == 0) {
            return Map.entry(
                    "method",
                    part(
                            mutator.any(CATALOG.stream()
                                    .filter(part -> part.kind().equals(kind.name()))
                                    .toList()),
                            mutator));
        }
        String key = mutator.any(kind.keys()).name();
        List<Map.Entry<String, String>> alike = settings.stream()
                .filter(setting -> setting.getKey().equals(key))
                .toList();
        return Map.entry(
                key,
                switch (mutator.below(6)) {
                    case 0 -> mutator.formula(2);
                    case 1 ->
                        mutator.any(
                                List.of("[]", "{}", "[[]]", "[{}]", mutator.number(), "[" + mutator.number() + "]"));
                    case 2 -> mutator.any(settings).getValue();
                    default ->
                        mutator.renumbered(
                                mutator.any(alike.isEmpty() ? settings : alike).getValue());
                });
    }

    private static String part(Description part, Mutator mutator) {
        if (part.keys().isEmpty()) {
            return part.name();
        }
        String option = mutator.any(part.keys()).name();
        List<Description> fitting =
                CATALOG.stream().filter(other -> other.type().equals(option)).toList();
        return "{name: " + part.name() + ", " + option + ": "
                + (fitting.isEmpty() ? mutator.number() : part(mutator.any(fitting), mutator)) + "}";
    }

    @Test
    void dataFiles() throws Exception {
        fuzz(300, mutator -> {
            String text = mutator.damaged(mutator.damaged(mutator.any(TABLES)));
            byte[] bytes = text.getBytes(
                    mutator.any(List.of(StandardCharsets.UTF_8, StandardCharsets.UTF_16, StandardCharsets.ISO_8859_1)));
            DataFile plain = DataFile.of(
                    Files.write(folder.resolve("data.csv"), mutator.below(4) == 0 ? mutator.damaged(bytes) : bytes));
            DataFile file = mutator.any(List.of(
                    plain,
                    plain,
                    plain.decimal(','),
                    plain.values("2"),
                    plain.missing("-", "-9999"),
                    plain.coordinates("x").values("depth")));
            return new Trial(
                    text,
                    () -> assertThat(file.read(warning -> {}).complete().count())
                            .isPositive());
        });
    }

    @Test
    void stlFiles() throws Exception {
        StringBuilder ascii = new StringBuilder("solid part\n");
        ByteBuffer binary = ByteBuffer.allocate(84 + 4 * 50)
                .order(ByteOrder.LITTLE_ENDIAN)
                .position(80)
                .putInt(4);
        for (int[] triangle : TETRAHEDRON) {
            ascii.append("facet normal 0 0 0\nouter loop\n");
            binary.put(new byte[12]);
            for (int bits : triangle) {
                ascii.append("vertex " + (bits & 1) + " " + (bits >> 1 & 1) + " " + (bits >> 2) + "\n");
                binary.putFloat(bits & 1).putFloat(bits >> 1 & 1).putFloat(bits >> 2);
            }
            ascii.append("endloop\nendfacet\n");
            binary.putShort((short) 0);
        }
        String problem = "{problem: pde, domain: {stl: part.stl}, boundary: [{value: x}], nodes: {count: 100}}";
        fuzz(50, mutator -> {
            String text = switch (mutator.below(3)) {
                case 0 -> mutator.damaged(ascii.toString());
                case 1 ->
                    ascii.toString()
                            .replace(
                                    mutator.any(List.of(" 1", " 1 0 0", " 0 0 1")),
                                    " " + mutator.number() + mutator.any(List.of("", " 0 1")));
                default -> new String(mutator.damaged(binary.array()), StandardCharsets.ISO_8859_1);
            };
            Files.write(folder.resolve("part.stl"), text.getBytes(StandardCharsets.ISO_8859_1));
            return new Trial(text, () -> start(ProblemFile.parse(problem, folder.resolve("p.yaml"))));
        });
    }

    @Test
    void meshFiles() throws Exception {
        String vertices = "0 0 0\n1 0 0\n1 1 0\n0 1 0\n0.5 0.5 1\n";
        String header = """
                ply
                format ascii 1.0
                element vertex 5
                property float x
                property float y
                property float z
                element face 2
                property list uchar int vertex_indices
                end_header
                """;
        ByteBuffer binary = ByteBuffer.allocate(header.length() + 120).order(ByteOrder.LITTLE_ENDIAN);
        binary.put(header.replace("ascii", "binary_little_endian").getBytes(StandardCharsets.US_ASCII));
        Stream.of(vertices.split("\\s")).forEach(number -> binary.putFloat(Float.parseFloat(number)));
        binary.put((byte) 3)
                .putInt(0)
                .putInt(1)
                .putInt(4)
                .put((byte) 3)
                .putInt(1)
                .putInt(2)
                .putInt(4);
        fuzz(150, mutator -> {
            int form = mutator.below(3);
            String sound = form == 0
                    ? vertices.replaceAll("(?m)^", "v ") + "f 1/1 2/2 3/3 4/4\nf -1 1 2\n"
                    : header + vertices + "4 0 1 2 3\n3 0 1 4\n";
            String text = form == 2
                    ? new String(mutator.damaged(binary.array()), StandardCharsets.ISO_8859_1)
                    : mutator.below(2) == 0 ? mutator.damaged(sound) : mutator.renumbered(sound);
            String name = form == 0 ? "model.obj" : "model.ply";
            Files.write(folder.resolve(name), text.getBytes(StandardCharsets.ISO_8859_1));
            String problem = "{problem: surface-pde, domain: {mesh: " + name + "}, reaction: x - u}";
            return new Trial(text, () -> start(ProblemFile.parse(problem, folder.resolve("p.yaml"))));
        });
    }

    static Stream<Arguments> excesses() {
        String disk = "{ball: {center: [0, 0], radius: 1}}";
        return Stream.of(
                Arguments.of("source", "x+".repeat(300_000) + "1", "more than 500000"),
                Arguments.of("source", "max(" + "x,".repeat(1000) + "1)", "more than 1000 arguments"),
                Arguments.of("domain", "{union: [" + (disk + ",").repeat(1001) + "]}", "more than 1000 shapes"),
                Arguments.of(
                        "domain", ("{union: [" + disk + ",").repeat(21) + disk + "]}".repeat(21), "nested too deeply"),
                Arguments.of("domain", "{box: [[0, 1e12], [0, 1]]}", "too thin"));
    }

    @ParameterizedTest(name = "{2}")
    @MethodSource("excesses")
    void whatWouldTakeHoursIsRefused(String key, String value, String cause) {
        ProblemFile file = ProblemFile.parse(
                "{problem: pde, domain: {box: [[0, 1], [0, 1]]}, boundary: [{value: 0}], nodes: {count: 100}}",
                Path.of("p.yaml"));

        assertThatThrownBy(() -> GRIDLESS.solve(file.with(key, value)))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(cause);
    }

    /** Binds a file, and solves it for twenty checkpoints. */
    private static void start(ProblemFile file) {
        AtomicInteger checkpoints = new AtomicInteger();
        try {
            GRIDLESS.withCancellation(() -> checkpoints.incrementAndGet() > 20).solve(file);
        } catch (InputException refusal) {
            assertThat(refusal.getMessage())
                    .as("a refusal, which names its file")
                    .containsPattern("p\\.yaml|--set");
            throw refusal;
        } catch (CancellationException | NotSolvedException sound) {
            // The file was taken.
        }
    }

    private static void fuzz(int count, Source source) throws IOException, InterruptedException {
        Map<String, String> faults = new LinkedHashMap<>();
        int refused = 0;
        ExecutorService threads = Executors.newCachedThreadPool();
        for (long seed = SEED; seed < SEED + (long) count * SCALE; seed++) {
            Trial trial = source.next(new Mutator(seed));
            String shown = "seed " + seed + ": "
                    + Spelling.printable(
                            trial.input().substring(0, Math.min(trial.input().length(), 300)));
            Future<?> reading = threads.submit(trial.reading());
            try {
                reading.get(PATIENCE, TimeUnit.SECONDS);
            } catch (TimeoutException e) {
                reading.cancel(true);
                faults.put("it hangs on seed " + seed, shown);
            } catch (ExecutionException e) {
                Throwable cause = e.getCause();
                if (cause instanceof InputException && cause.getMessage().length() < 2000) {
                    refused++;
                } else {
                    faults.putIfAbsent(cause.getClass().getSimpleName() + " in " + origin(cause), shown);
                }
            }
        }
        threads.shutdown();
        assertThat(faults.entrySet().stream().map(fault -> "\n" + fault))
                .as("the first input for each fault")
                .isEmpty();
        assertThat((double) refused / (count * SCALE))
                .as("the share refused; both ways must be tried")
                .isBetween(0.1, 0.95);
    }

    private static String origin(Throwable fault) {
        return Arrays.stream(fault.getStackTrace())
                .filter(frame -> frame.getClassName().startsWith("org.gridless"))
                .limit(3)
                .map(frame -> frame.getFileName() + ":" + frame.getLineNumber())
                .toList()
                .toString();
    }
}
