package org.gridless.runtime;

import java.util.List;
import org.gridless.spi.Kind;

/**
 * What a kind, a method or a part says about itself.
 *
 * @param type {@code kind}, {@code method}, or the type of part, such as {@code quadrature}
 * @param kind for a method, its kind of problem; otherwise empty
 * @param plugin the simple name of the plugin that offers it
 * @param keys the keys of a kind, or the options of anything else
 * @param results the results of a kind
 * @param template for a kind, a commented problem file that runs; otherwise empty
 */
public record Description(
        String type,
        String name,
        String kind,
        String doc,
        String plugin,
        List<Kind.Key> keys,
        List<Kind.Key> results,
        String template) {}
