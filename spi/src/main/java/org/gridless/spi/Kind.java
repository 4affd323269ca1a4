package org.gridless.spi;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.gridless.api.InputException;
import org.gridless.api.Problem;
import org.gridless.api.Solution;
import org.gridless.api.domain.ClosedSurface;
import org.gridless.api.field.Field;
import org.gridless.spi.output.Figure;
import org.gridless.spi.output.Mesh;
import org.gridless.spi.output.Scene;
import org.gridless.spi.output.Table;

/**
 * A kind of problem: how its file is read, which method solves it by default, and what is reported. A record marked
 * with {@link Part}, with no options.
 */
public interface Kind<P extends Problem<S>, S extends Solution> {
    /** The class of the problems that it takes. */
    Class<P> problemType();

    /** The keys of its files, beside {@code problem}, {@code title}, {@code parameters}, {@code define}, {@code method}. */
    List<Key> keys();

    /** The results that it reports; their defaults are empty. */
    List<Key> results();

    /** A commented problem file that runs. */
    String template();

    /** The name of the method for this problem. It must not depend on which other plugins are present. */
    String defaultMethod(P problem);

    /** The method that options without a name belong to. A kind whose default has changed keeps the old one here. */
    default String unnamedMethod(P problem) {
        return defaultMethod(problem);
    }

    /**
     * Reads a problem from the top of its file, which holds none but the declared keys.
     *
     * @throws InputException if the file is wrong
     */
    P read(Entry file);

    /**
     * What is doubtful in the statement of a problem that a program built, whatever the method. Its solution carries these
     * as warnings.
     */
    default List<String> doubts(P problem) {
        return List.of();
    }

    /** The results of a solution, with whatever else the file asks to be reported. */
    Results report(P problem, S solution, Entry file);

    /**
     * The fields that another problem can take from a solution with {@code solve} and {@code result}, named as in the
     * results; {@code values} is the default. Components and derivatives need no entries. Each is evaluated on demand,
     * and throws {@link InputException} with the word "outside" at a point where it is not known.
     */
    default Map<String, Field> fields(P problem, S solution, Entry file) {
        return solution instanceof Field field ? Map.of("values", field) : Map.of();
    }

    /**
     * The tables for {@code --out}, built only when one is asked for. A CSV file takes the first, or the scalar results
     * if there is none; a VTK file takes the first that has coordinates.
     */
    default List<Table> tables(P problem, S solution, Entry file, Results results) {
        return Table.of(results);
    }

    /** The cells and values for a VTU or PVD file, built only when one is asked for; without them it takes the table's points. */
    default Optional<Mesh> mesh(P problem, S solution, Entry file) {
        return Optional.empty();
    }

    /**
     * What a page for {@code --plot} shows, built only when it is asked for. By default that is its {@link #fields} on the
     * file's {@code domain}, if that is a solid, a plane domain or a surface.
     */
    default Optional<Scene> scene(P problem, S solution, Entry file) {
        Map<String, Field> fields = fields(problem, solution, file);
        return keys().stream()
                .filter(key -> key.name().equals("domain"))
                .findFirst()
                .flatMap(key -> file.get("domain").optional())
                .map(Entry::domain)
                .filter(domain -> domain instanceof ClosedSurface || (domain.dimension() > 1 && !fields.isEmpty()))
                .filter(domain -> fields.values().stream().allMatch(field -> field.dimension() == domain.dimension()))
                .map(domain -> Scene.of(domain, fields));
    }

    /** The figure for {@code --plot}, built only when it is asked for; empty if there is nothing to draw. */
    default Optional<Figure> figure(P problem, S solution, Entry file, Results results) {
        return tables(problem, solution, file, results).stream().findFirst().flatMap(Figure::of);
    }

    /**
     * A documented key or result.
     *
     * @param byDefault what holds when it is absent; empty if nothing does
     */
    record Key(String name, String doc, String byDefault) {
        /** A key with no default, or a result. */
        public static Key of(String name, String doc) {
            return new Key(name, doc, "");
        }
    }
}
