package org.gridless.spi;

import java.util.List;
import org.gridless.api.InputException;
import org.gridless.api.Problem;
import org.gridless.api.Solution;

/**
 * A kind of problem: how its file is read, which method solves it by default, and what is reported. A record marked
 * with {@link Part}, with no options.
 */
public interface Kind<P extends Problem<S>, S extends Solution> {
    Class<P> problemType();

    /** The keys of its files, beside {@code problem}, {@code title}, {@code parameters}, {@code define}, {@code method}. */
    List<Key> keys();

    /** The results that it reports; their defaults are empty. */
    List<Key> results();

    /** A commented problem file that runs. */
    String template();

    /** The name of the method for this problem. It must not depend on which other plugins are present. */
    String defaultMethod(P problem);

    /**
     * Reads a problem from the top of its file, which holds none but the declared keys.
     *
     * @throws InputException if the file is wrong
     */
    P read(Entry file);

    /** The results of a solution, with whatever else the file asks to be reported. */
    Results report(P problem, S solution, Entry file);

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
