package org.gridless.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.gridless.api.domain.Domain;
import org.gridless.api.oscillatory.OscillatoryIntegral;
import org.gridless.runtime.Gridless;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Whatever is wrong with a plugin, the message names its jar and the cause. Each case is compiled into a jar of its own. */
class BrokenPluginsTest {
    private static final String SOURCE = """
            package acme;
            import java.util.*;
            import org.gridless.api.*;
            import org.gridless.api.discretization.*;
            import org.gridless.api.oscillatory.*;
            import org.gridless.spi.*;
            public class Faults {
                public static class Absent { static void call() {} }
                public static class InConstructor extends Plugin {
                    public InConstructor() { throw new IllegalStateException("no licence"); }
                    protected void configure() {}
                }
                public static class InInitializer extends Plugin {
                    static final int N = Integer.parseInt("ten");
                    protected void configure() {}
                }
                public static class InConfigure extends Plugin {
                    protected void configure() { throw new IllegalStateException("no settings"); }
                }
                public static class Incomplete extends Plugin { protected void configure() { Absent.call(); } }
                public static class Unwired extends Plugin { protected void configure() { requireBinding(Runnable.class); } }
                public static class NoPlugin {}
                public interface Rules extends Integrator.Factory {
                    default Integrator ofDegree(int degree) { throw new ArithmeticException("no rule"); }
                }
                @Part(name = "gauss-legendre", doc = "d") public record Rival() implements Rules {}
                @Part(name = "My Rule", doc = "d") public record Misnamed() implements Rules {}
                public record Unmarked() implements Rules {}
                @Part(name = "mine", doc = "d") public record Floating(@Option(doc = "d") float x) implements Rules {}
                @Part(name = "mine", doc = "d") public record Needy(Runnable service) implements Rules {}
                @Part(name = "mine", doc = "d") public record Fragile() implements Rules { public Fragile { List.of().get(0); } }
                @Part(name = "mine", doc = "d") public record Throwing() implements Rules {}
                @Part(name = "void", doc = "d") public record Void() implements Method<OscillatoryIntegral, Integral> {
                    public Integral solve(OscillatoryIntegral problem, Run run) { return null; }
                }
                public static class OfVoid extends Plugin {
                    protected void configure() { addMethod("oscillatory-integral", Void.class); }
                }
                %s
            }""";

    @TempDir
    static Path folder;

    @BeforeAll
    static void compile() throws IOException {
        String plugins = Stream.of("Rival", "Misnamed", "Unmarked", "Floating", "Needy", "Fragile", "Throwing")
                .map(part -> "public static class Of" + part
                        + " extends Plugin { protected void configure() { add(Integrator.Factory.class, " + part
                        + ".class); } }")
                .collect(Collectors.joining("\n"));
        Path source = Files.writeString(folder.resolve("Faults.java"), SOURCE.replace("%s", plugins));
        assertThat(ToolProvider.getSystemJavaCompiler()
                        .run(null, null, null, "-proc:none", "-d", folder.toString(), source.toString()))
                .isZero();
        Files.delete(folder.resolve("acme/Faults$Absent.class"));
    }

    @AfterEach
    void forgetThePlugins() {
        Thread.currentThread().setContextClassLoader(getClass().getClassLoader());
    }

    private static String jar(String name, String plugin) throws IOException {
        Path jar = folder.resolve(name + " 1.0.jar");
        try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar));
                Stream<Path> classes = Files.list(folder.resolve("acme"))) {
            for (Path file : classes.toList()) {
                out.putNextEntry(new JarEntry("acme/" + file.getFileName()));
                Files.copy(file, out);
            }
            if (!plugin.isEmpty()) {
                out.putNextEntry(new JarEntry("META-INF/services/org.gridless.spi.Plugin"));
                out.write(("acme.Faults$" + plugin).getBytes(StandardCharsets.UTF_8));
            }
        }
        return jar.toString();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Missing       | 2 | not found
            NoPlugin      | 2 | not a subtype
            InConstructor | 2 | no licence
            InInitializer | 2 | "ten"
            InConfigure   | 2 | no settings
            Incomplete    | 2 | it needs the class acme.Faults$Absent
            Unwired       | 2 | Runnable
            OfRival       | 2 | gauss-legendre is offered twice
            OfMisnamed    | 2 | not lower-case
            OfUnmarked    | 2 | not a record with @Part
            OfFloating    | 2 | option x cannot have the type float
            OfNeedy       | 1 | no binding for java.lang.Runnable
            OfFragile     | 1 | IndexOutOfBounds
            OfThrowing    | 1 | no rule
            OfVoid        | 1 | returned null
            ''            | 2 | lists no plugin
            """)
    void theMessageNamesTheJar(String plugin, int exit, String cause) throws IOException {
        String jar = jar("acme" + plugin, plugin);
        String setting = plugin.equals("OfVoid") ? "method=void" : "method.quadrature=mine";

        Invocation run =
                Invocation.of("--plugins", jar, "solve", "../examples/stationary-point.yaml", "--set", setting);

        assertThat(run.err())
                .contains(jar, cause)
                .doesNotContain("internal error")
                .hasLineCount(1);
        assertThat(run.exit()).isEqualTo(exit);
    }

    @Test
    void twoVersionsOfOnePluginAreRefused() throws IOException {
        String first = jar("old", "OfThrowing");
        String second = jar("new", "OfThrowing");

        assertThat(Invocation.of("--plugins", first, "--plugins", second, "list")
                        .err())
                .contains(first, second, "remove one");
    }

    @Test
    void aPluginIsNotBlamedForTheLambdaOfItsUser() throws IOException {
        Gridless gridless = Gridless.discover(PluginPath.loader(List.of(Path.of(jar("idle", "OfThrowing")))));
        OscillatoryIntegral problem = OscillatoryIntegral.over(Domain.interval(0, 1))
                .amplitude(x -> {
                    throw new ArithmeticException("the user's");
                })
                .build();

        assertThatThrownBy(() -> gridless.solve(problem)).isInstanceOf(ArithmeticException.class);
    }
}
