package org.gridless.runtime.internal;

import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import org.gridless.api.InputException;
import org.gridless.api.domain.Domain;
import org.gridless.api.field.Scope;
import org.gridless.runtime.internal.data.TableSummary;
import org.gridless.runtime.internal.mesh.MeshFiles;
import org.gridless.spi.Results;

/** Says how a table or a part is read, by the readers that a problem file would use. */
public final class Inspection {
    private Inspection() {}

    /**
     * Reads a file, by the ending of its name.
     *
     * @param options the keys that may stand beside the file in a problem, with their values as typed
     */
    public static Results of(Path file, Map<String, String> options, Consumer<String> warnings) {
        return read(file, options, warnings, (key, entry) -> switch (key) {
            case "stl" -> DomainReader.part(entry).summary();
            case "mesh" -> DomainReader.file(entry, key, MeshFiles::summary);
            default -> TableSummary.of(DataReader.request(entry), warnings);
        });
    }

    /** The solid, the surface or the cloud of points that a file holds. */
    public static Domain shape(Path file, Map<String, String> options) {
        return read(file, options, warning -> {}, (key, entry) -> switch (key) {
            case "stl" -> DomainReader.part(entry).solid();
            case "mesh" -> DomainReader.file(entry, key, MeshFiles::shape);
            default ->
                throw new InputException("", "--plot draws a part or a mesh, and " + file + " is read as a table");
        });
    }

    private static <T> T read(
            Path file,
            Map<String, String> options,
            Consumer<String> warnings,
            BiFunction<String, NodeEntry, T> reader) {
        String name = file.toString().toLowerCase(Locale.ROOT);
        InputException.require(
                !name.matches("(?s).*\\.(ya?ml|json)"),
                "",
                file + ": inspect reads a table or an STL file; solve reads a problem");
        String key = name.endsWith(".stl") ? "stl" : MeshFiles.isMesh(file) ? "mesh" : "file";
        Document document = Document.of(
                Path.of(""), new Node.Pairs(Map.of(key, new Node.Text(file.toString(), Node.NO_LINE)), Node.NO_LINE));
        for (Map.Entry<String, String> option : options.entrySet()) {
            document = document.with(option.getKey(), option.getValue());
        }
        NodeEntry entry = new NodeEntry(document.warningTo(warnings), Scope.EMPTY, "", document.root());
        try {
            return reader.apply(key, entry);
        } catch (InputException e) {
            throw new InputException(options.containsKey(e.key()) ? "--set " + e.key() : "", e.reason());
        }
    }
}
