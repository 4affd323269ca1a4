package org.gridless.outside;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * What this build made, in a temporary folder: the archive unpacked, and the artifacts in a Maven repository of their
 * own. Maven uses that one anywhere below the folder, and only reads the user's.
 */
final class Built {
    static final String VERSION = System.getProperty("gridless.version");
    static final Path CHECKOUT = Path.of("..").toAbsolutePath().normalize();
    static final Path OUTSIDE = temporaryFolder();
    static final Path HOME = OUTSIDE.resolve("Program Files/gridless-" + VERSION);

    private static final Pattern ARTIFACT = Pattern.compile("(?m)^  <artifactId>(.*)</artifactId>");
    private static final String SETTINGS = """
            <settings><profiles><profile>
              <id>cached</id>
              <activation><activeByDefault>true</activeByDefault></activation>
              <repositories><repository>PLACE</repository></repositories>
              <pluginRepositories><pluginRepository>PLACE</pluginRepository></pluginRepositories>
            </profile></profiles></settings>""";

    static {
        try {
            install();
            Files.createDirectories(HOME.getParent());
            new Shell(HOME.getParent())
                    .output("unzip -q '" + file("distribution", "gridless-" + VERSION + ".zip") + "'");
        } catch (IOException | InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }

    private Built() {}

    /** A shell in a new, empty folder. */
    static Shell shell() throws IOException {
        return new Shell(Files.createTempDirectory(OUTSIDE, "user"));
    }

    /** A file that a module built. */
    static Path file(String module, String name) {
        Path target = CHECKOUT.resolve("integration-tests").relativize(Path.of(System.getProperty("gridless.build")));
        return CHECKOUT.resolve(module).resolve(target).resolve(name);
    }

    private static void install() throws IOException {
        Path repository = OUTSIDE.resolve("repository");
        List<String> modules = Pattern.compile("<module>(.*)</module>")
                .matcher(Files.readString(CHECKOUT.resolve("pom.xml")))
                .results()
                .map(match -> match.group(1))
                .toList();
        for (String module : Stream.concat(Stream.of("."), modules.stream()).toList()) {
            Path pom = CHECKOUT.resolve(module).resolve("pom.xml");
            Matcher artifact = ARTIFACT.matcher(Files.readString(pom));
            if (!artifact.find()) {
                throw new IOException(pom + " names no artifact");
            }
            String name = artifact.group(1) + "-" + VERSION;
            Path folder =
                    Files.createDirectories(repository.resolve("org/gridless/" + artifact.group(1) + "/" + VERSION));
            Files.copy(pom, folder.resolve(name + ".pom"));
            if (Files.exists(file(module, name + ".jar"))) {
                Files.copy(file(module, name + ".jar"), folder.resolve(name + ".jar"));
            }
        }
        String cached = "<id>cached</id><url>"
                + Path.of(System.getProperty("gridless.repository")).toUri()
                + "</url><releases><checksumPolicy>ignore</checksumPolicy></releases>";
        Path settings = Files.writeString(OUTSIDE.resolve("settings.xml"), SETTINGS.replace("PLACE", cached));
        Path config = Files.createDirectory(OUTSIDE.resolve(".mvn"));
        Files.write(
                config.resolve("maven.config"),
                List.of("--global-settings=" + settings, "-Dmaven.repo.local=" + repository));
        Files.write(config.resolve("jvm.config"), List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"));
    }

    private static Path temporaryFolder() {
        try {
            Path folder = Files.createTempDirectory("gridless").toRealPath();
            Runtime.getRuntime().addShutdownHook(new Thread(() -> delete(folder)));
            return folder;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static void delete(Path folder) {
        try (Stream<Path> all = Files.walk(folder)) {
            for (Path file : all.sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(file);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
