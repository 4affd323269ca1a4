package org.gridless.runtime.internal;

import java.util.List;
import org.gridless.api.domain.ClosedSurface;
import org.gridless.api.domain.NodeSet;
import org.gridless.numerics.geometry.PointFunction;
import org.gridless.numerics.surface.SurfaceKeys;
import org.gridless.spi.Entry;

/** Reads the key {@code nodes}. */
final class NodeSetReader {
    private NodeSetReader() {}

    static NodeSet read(Entry nodes, Entry domain) {
        if (nodes.isPresent() && !nodes.isMap()) {
            throw nodes.error("must say how to place them, as in {count: 1000}");
        }
        if (nodes.get("fibonacci").isPresent()) {
            nodes.allow("fibonacci");
            if (!(domain.domain() instanceof ClosedSurface.Sphere)) {
                throw nodes.get("fibonacci").error("is for the sphere only; give count");
            }
            return NodeSet.count(SurfaceKeys.count(nodes.get("fibonacci")));
        }
        if (nodes.get("file").isPresent()) {
            if (domain.domain() instanceof ClosedSurface surface) {
                return NodeSet.at(SurfaceKeys.points(nodes, surface));
            }
            List<String> axes =
                    List.of(PointFunction.coordinates(domain.domain().dimension()));
            return NodeSet.at(nodes.points(axes, List.of()).points());
        }
        nodes.allow("count", "spacing", "grid", "halton", "fibonacci", "file");
        if (nodes.names().size() != 1) {
            throw nodes.error("needs exactly one of count, spacing, grid, halton, file");
        }
        Entry value = nodes.get(nodes.names().get(0));
        return switch (nodes.names().get(0)) {
            case "count" -> NodeSet.count(value.integer());
            case "spacing" -> NodeSet.spacing(value.formula());
            case "halton" -> NodeSet.halton(value.integer());
            default ->
                NodeSet.grid(value.items().stream().mapToInt(Entry::integer).toArray());
        };
    }
}
