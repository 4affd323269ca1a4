package org.gridless.spi;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.gridless.api.discretization.Nodes;
import org.gridless.api.domain.BoundaryPart;
import org.gridless.api.domain.Domain;
import org.gridless.api.field.Field;
import org.gridless.api.field.Points;
import org.gridless.api.pde.Pde;
import org.gridless.spi.output.Figure;
import org.gridless.spi.output.Mesh;
import org.gridless.spi.output.Values;

/**
 * Reads and reports what the files of all kinds with a field on a domain share. A kind receives it as a component; it is
 * not for plugins to implement. Safe to share between threads.
 */
public interface FieldFiles {
    /** The keys {@code domain}, {@code evaluate} and {@code exact}, and then a kind's own. */
    List<Kind.Key> keys(Kind.Key... own);

    /** The same with those that {@link #pde} reads: {@code boundary}, {@code time}, {@code history}, {@code nodes} and {@code tolerance}. */
    List<Kind.Key> pdeKeys(Kind.Key... own);

    /** The results that {@link #report} gives, and then a kind's own. */
    List<Kind.Key> results(Kind.Key... own);

    /**
     * Completes a problem by the keys of {@link #pdeKeys}, as the kind {@code pde} reads them. Refinement then measures the
     * error at the points of {@code evaluate}.
     */
    Pde pde(Entry file, Pde.Builder started);

    /** The points of {@code evaluate}; by default, and for {@code evaluate: nodes}, these nodes. */
    Points points(Entry file, Nodes nodes);

    /** The results {@code points} and {@code values}, and with {@code exact} the errors, which may use the end of {@code time} as t. */
    Results report(Entry file, Field solution, Nodes nodes);

    /** The points that {@code evaluate} asks for, if it names any. It also refuses a wrong {@code exact}, so call it while reading. */
    Optional<Points> askedPoints(Entry file, Domain domain);

    /** The keys {@code side}, {@code face} and {@code where} of one boundary entry. */
    BoundaryPart boundaryPart(Entry entry);

    /** Some fields, by name and in the map's order, on small cells that cover a plane domain or the surface of a solid. */
    Mesh mesh(Domain domain, Map<String, Field> fields);

    /** The values of a field at some points, as a result. */
    Values sample(Field field, Points points);

    /** A field on its domain's true shape: curves on an interval, a map for each component in the plane, and in 3D
     * the surface, with a slice if the extremes lie inside. */
    Figure figure(Domain domain, Field field, String... names);
}
