package org.gridless.numerics.method;

import java.util.Arrays;
import org.gridless.api.InputException;
import org.gridless.api.discretization.Nodes;
import org.gridless.api.field.Field;
import org.gridless.api.pde.Pde;
import org.gridless.numerics.galerkin.NodeField;
import org.gridless.numerics.hp.CellField;
import org.gridless.numerics.region.NodeLayout;
import org.gridless.numerics.report.ComplexField;
import org.gridless.numerics.report.Forwarding;
import org.gridless.numerics.report.NodalField;
import org.gridless.numerics.saved.Archive;
import org.gridless.numerics.saved.Savable;
import org.gridless.numerics.saved.SavedDomains;

/** The solution of a problem on a bounded region as data: its domain, its nodes, and its polynomials. */
public final class SavedRegionField {
    private SavedRegionField() {}

    /**
     * Writes a solution.
     *
     * @throws InputException if its method has no polynomials on cells
     */
    public static void save(Field solution, Nodes nodes, Archive out) {
        Field inner = solution;
        while (inner instanceof Forwarding outer) {
            inner = outer.field();
        }
        if (!(inner instanceof NodeLayout.Shifted shifted && shifted.local() instanceof Savable polynomials)) {
            throw new InputException("", "only the methods hp-galerkin and direct-galerkin save their solutions");
        }
        SavedDomains.save(nodes.domain(), out.at("domain"));
        out.putIntegers("components", solution.components())
                .putIntegers("complex", solution.complex() ? 1 : 0)
                .put("nodes", nodes.points())
                .put("origin", Arrays.copyOf(shifted.origin(), solution.dimension()));
        polynomials.save(out);
    }

    /** The domain and the nodes of a saved one. */
    public static Nodes nodes(Archive in, int dimension) {
        return Nodes.of(SavedDomains.load(in.at("domain"), dimension), in.points("nodes", dimension));
    }

    /** Reads the function. */
    public static Field load(Archive in, Nodes nodes) {
        int d = nodes.dimension();
        int parts = 1 + in.integer("complex", 0, 1);
        int components = parts * in.integer("components", 1, Pde.MAX_FIELDS);
        double[] origin = Arrays.copyOf(in.coordinates("origin", d), 3);
        boolean cut = in.text("form").equals(CellField.FORM);
        in.require(cut || in.text("form").equals(NodeField.FORM), "form");
        Field local = cut ? new CellField(in, d, components, origin) : NodeField.load(in, d, components, origin);
        Field real = new NodalField(new NodeLayout.Shifted(local, origin), nodes);
        return parts == 2 ? ComplexField.of(real) : real;
    }
}
