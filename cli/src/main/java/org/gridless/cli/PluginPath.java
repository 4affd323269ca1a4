package org.gridless.cli;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.gridless.api.InputException;
import org.gridless.runtime.internal.TextFiles;

/** The class loader for {@code --plugins}. */
final class PluginPath {
    private PluginPath() {}

    static ClassLoader loader(List<Path> places) {
        ClassLoader parent = PluginPath.class.getClassLoader();
        List<URL> urls = new ArrayList<>();
        for (Path entry : classPath(places)) {
            try {
                urls.add(entry.toUri().toURL());
            } catch (IOException e) {
                throw unreadable(entry, e);
            }
        }
        return urls.isEmpty() ? parent : new URLClassLoader(urls.toArray(URL[]::new), parent);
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
