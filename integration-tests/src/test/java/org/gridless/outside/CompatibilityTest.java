package org.gridless.outside;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.SortedSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.gridless.runtime.internal.Version;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** No program or plugin that was written against a release may break. A release is recorded with -Drelease.record=true. */
class CompatibilityTest {
    private static final Path RELEASES = Path.of("src/test/resources/releases");

    @TempDir
    Path folder;

    @Test
    void everyReleaseIsKept() throws Exception {
        SortedSet<String> now = LastingApi.current();
        if (Boolean.getBoolean("release.record")) {
            Files.write(RELEASES.resolve(System.getProperty("gridless.version") + ".txt"), now);
        }
        assertThat(RELEASES.resolve("0.1.0.txt"))
                .content()
                .contains("spi.Plugin: can be extended", "kind pde: key source");
        try (Stream<Path> releases = Files.list(RELEASES)) {
            for (Path release : releases.toList()) {
                assertThat(LastingApi.breaks(Files.readAllLines(release), now))
                        .as("what breaks for a user of %s", release.getFileName())
                        .isEmpty();
            }
        }
    }

    @Test
    void resultsRecordTheVersionOfThePom() {
        assertThat(Version.CURRENT).isEqualTo(System.getProperty("gridless.version"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            class T { public void f() {} }          | class T {}                                      | true
            class T { public int f() { return 0; } }| class T { public long f() { return 0; } }       | true
            class T { public void f() {} }          | class T { public static void f() {} }           | true
            class T { public void f() {} }          | class T { public final void f() {} }            | true
            class T { public void f() {} }          | class T { public void f() throws Exception {} } | true
            class T { protected void f() {} }       | class T { public void f() {} }                  | true
            class T { public T(int... k) {} }       | class T { public T(int[] k) {} }                | true
            class T {}                              | final class T {}                                | true
            class T {}                              | abstract class T {}                             | true
            class T implements Cloneable {}         | class T {}                                      | true
            interface T { Class<String> f(); }      | interface T { Class<Long> f(); }                | true
            interface T { void f(); }               | interface T { void f(); void g(); }             | true
            interface T { default void f() {} }     | interface T { void f(); }                       | true
            interface T { int N = 1; }              | interface T { int N = 2; }                      | true
            enum T { A }                            | enum T { A, B }                                 | true
            @interface T {}                         | @interface T { int k(); }                       | true
            record T(int a) {}    | record T(int a, int b) { public T(int a) { this(a, 0); } }        | true
            class T { void f() {} }                 | class T { public void g() {} }                  | false
            interface T { void f(); }               | interface T { default void f() {} }             | false
            interface T {}                          | interface T { default void g() {} }             | false
            @interface T {}                         | @interface T { int k() default 0; }             | false
            """)
    void theCheckTellsABreakFromAnAddition(String before, String after, boolean breaks) throws Exception {
        assertThat(LastingApi.breaks(facts(before), facts(after)).isEmpty()).isEqualTo(!breaks);
    }

    private Set<String> facts(String declaration) throws IOException, ReflectiveOperationException {
        Path source = Files.writeString(folder.resolve("T.java"), "public " + declaration);
        assertThat(ToolProvider.getSystemJavaCompiler()
                        .run(null, null, null, "-proc:none", "-cp", folder.toString(), source.toString()))
                .isZero();
        try (URLClassLoader loader =
                new URLClassLoader(new URL[] {folder.toUri().toURL()})) {
            return LastingApi.of(loader.loadClass("T")).stream()
                    .map(fact -> "T: " + fact)
                    .collect(Collectors.toSet());
        }
    }
}
