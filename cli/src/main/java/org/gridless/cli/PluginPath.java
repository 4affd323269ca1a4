package org.gridless.cli;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.gridless.api.InputException;
import org.gridless.numerics.dense.Factorizations;
import org.gridless.runtime.internal.Wiring;
import org.gridless.runtime.internal.text.TextFiles;
import org.gridless.spi.Plugin;

/** The class loader for {@code --plugins}. */
final class PluginPath {
    private static final String SERVICES = "META-INF/services/";

    private PluginPath() {}

    static ClassLoader loader(List<Path> places) {
        ClassLoader parent = PluginPath.class.getClassLoader();
        List<URL> urls = new ArrayList<>();
        for (Path entry : classPath(places)) {
            try {
                urls.add(entry.toAbsolutePath().normalize().toUri().toURL());
            } catch (IOException e) {
                throw unreadable(entry, e);
            }
        }
        if (urls.isEmpty()) {
            return parent;
        }
        URLClassLoader loader = new URLClassLoader(urls.toArray(URL[]::new), parent);
        try {
            requirePlugins(loader, places);
        } catch (IOException e) {
            throw unreadable(places.get(0), e);
        }
        return loader;
    }

    /** A class loader would pass over a jar that lists no plugin, and over the second of two versions of one. */
    private static void requirePlugins(URLClassLoader loader, List<Path> places) throws IOException {
        Map<String, String> listed = new HashMap<>();
        for (URL services : Collections.list(loader.findResources(SERVICES + Plugin.class.getName()))) {
            String jar = Wiring.jarOf(services);
            for (String plugin : Wiring.providers(services)) {
                String other = listed.put(plugin, jar);
                if (other != null && !other.equals(jar)) {
                    throw new InputException(
                            "--plugins",
                            "the plugin " + plugin + " is in both " + other + " and " + jar + "; remove one");
                }
            }
        }
        List<Path> code = listed.isEmpty() ? files(places) : List.of();
        if (!code.isEmpty() && loader.findResource(SERVICES + Factorizations.Provider.class.getName()) == null) {
            throw new InputException(
                    "--plugins",
                    code.get(0) + " lists no plugin in " + SERVICES + Plugin.class.getName()
                            + "; mark the plugin with @AutoService(Plugin.class), and compile with that annotation processor");
        }
    }

    /** The class path that these places stand for. */
    static List<Path> classPath(List<Path> places) {
        List<Path> entries = new ArrayList<>();
        for (Path place : places) {
            try {
                entries.addAll(entries(place));
            } catch (IOException e) {
                throw unreadable(place, e);
            }
        }
        return entries;
    }

    private static InputException unreadable(Path place, IOException e) {
        return new InputException("--plugins", place + " cannot be read as a jar or a folder: " + TextFiles.reason(e));
    }

    /** The jars and classes in these places. */
    static List<Path> files(List<Path> places) {
        List<Path> files = new ArrayList<>();
        for (Path place : places) {
            try (Stream<Path> all = Files.walk(place, FileVisitOption.FOLLOW_LINKS)) {
                all.filter(file -> Files.isRegularFile(file)
                                && (file.equals(place) || file.toString().matches(".*\\.(jar|class)")))
                        .sorted()
                        .forEach(files::add);
            } catch (IOException | UncheckedIOException e) {
                throw new InputException("--plugins", place + " cannot be read: " + e.getMessage());
            }
        }
        return files;
    }

    private static List<Path> entries(Path place) throws IOException {
        if (!Files.isDirectory(place)) {
            // A class loader would pass over a damaged jar in silence.
            new java.util.jar.JarFile(place.toFile()).close();
            return List.of(place);
        }
        List<Path> entries = new ArrayList<>(List.of(place));
        try (Stream<Path> files = Files.list(place)) {
            for (Path jar : files.filter(file -> file.toString().endsWith(".jar"))
                    .sorted()
                    .toList()) {
                entries.addAll(entries(jar));
            }
        }
        return entries;
    }
}
