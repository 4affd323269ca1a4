package org.gridless.numerics.galerkin;

import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.api.discretization.Basis;
import org.gridless.api.discretization.Integrator;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Points;
import org.gridless.numerics.clip.Simplices;
import org.gridless.numerics.clip.Voronoi;
import org.gridless.numerics.fit.Monomials;
import org.gridless.numerics.form.BoundaryEntries;
import org.gridless.numerics.form.Sampler;
import org.gridless.numerics.parallel.Parallel;
import org.gridless.numerics.quadrature.GaussLegendre;
import org.gridless.numerics.region.NodeLayout;
import org.gridless.numerics.region.VoronoiCells;
import org.gridless.numerics.sparse.Memory;

/**
 * What the integrals of all cells share. Immutable.
 *
 * @param products the monomials up to twice the degree
 * @param slopeProducts those up to the degree of a product of two derivatives
 * @param product the number among them of the product of two of the fit's
 * @param penalty the factor on the penalties
 */
public record AssemblyContext(
        VoronoiCells cells,
        Reconstruction fit,
        Monomials products,
        Monomials slopeProducts,
        int[][] product,
        Simplices bodies,
        Simplices sheets,
        double penalty) {
    /** A row has about 12 entries for each monomial in 2D and 20 in 3D, and is held three times over. */
    private static final double BYTES_A_MONOMIAL = 250;

    /**
     * Finds the cells and fits of a layout, for unknowns of some components.
     *
     * @throws NotSolvedException if the matrices would not fit in memory
     */
    public static AssemblyContext of(
            NodeLayout layout, Basis.Factory basis, int components, Integrator.Factory quadrature, Run run) {
        int d = layout.boundary().dimension();
        CellFits fits = BasisOnCells.of(basis);
        int degree = fits.degreeIn(d);
        int nodes = layout.cloud().count();
        Memory.require(
                (double) nodes * components * components * new Monomials(d, degree).size() * BYTES_A_MONOMIAL * (d - 1),
                nodes + " nodes of degree " + degree,
                "Use fewer nodes, or a lower degree.");
        VoronoiCells cells = VoronoiCells.of(layout, run);

        Integrator line = quadrature.ofDegree(2 * degree + 1);
        // Degree 2m - 1 keeps the order, and with Gauss's rule takes far fewer points on triangles and tetrahedra.
        IntFunction<Simplices> rules = rank -> rank > 1 && quadrature.equals(new GaussLegendre())
                ? Simplices.conical(d, rank, Math.max(2, degree))
                : new Simplices(d, rank, line);
        Reconstruction fit = fits.on(cells, new MaterialMap(cells, rules.apply(d), rules.apply(d - 1)), run);
        Monomials products = new Monomials(d, 2 * degree);
        int[][] product = new int[fit.size][fit.size];
        for (int e = 0; e < fit.size * fit.size; e++) {
            Partial a = fit.monomials.exponents().get(e / fit.size);
            Partial b = fit.monomials.exponents().get(e % fit.size);
            product[e / fit.size][e % fit.size] =
                    products.exponents().indexOf(new Partial(a.x() + b.x(), a.y() + b.y(), a.z() + b.z()));
        }
        return new AssemblyContext(
                cells,
                fit,
                products,
                new Monomials(d, Math.max(degree, 2 * degree - 2)),
                product,
                rules.apply(d),
                rules.apply(d - 1),
                1);
    }

    /** The same for a problem whose boundary is divided alike. */
    public AssemblyContext with(BoundaryEntries entries) {
        VoronoiCells same = new VoronoiCells(cells.layout().with(entries), cells.voronoi());
        return new AssemblyContext(same, fit, products, slopeProducts, product, bodies, sheets, penalty);
    }

    /** The same with four times the penalties. */
    public AssemblyContext stiffer() {
        return new AssemblyContext(cells, fit, products, slopeProducts, product, bodies, sheets, 4 * penalty);
    }

    public int dimension() {
        return fit.monomials.dimension();
    }

    public int count() {
        return fit.cloud.count();
    }

    public Voronoi.Cell cell(int index) {
        return cells.voronoi().cell(index);
    }

    /** A cell's surface over its volume: the inverse of its width. */
    public double inverseWidth(int index) {
        return cell(index).surface() / Math.max(cell(index).volume(), Double.MIN_NORMAL);
    }

    /** Whether the cells follow the jumps of the coefficients, as far as those are known. */
    public boolean followsJumps() {
        return !fit.materials.hasUnresolved();
    }

    /** Where to take the coefficients for some points of a cell. */
    public Points within(int cell, Points x) {
        return fit.materials.within(cell, x);
    }

    /** Whether the two cells of a face may take different coefficients on it. */
    public boolean isTwoSided(int cell, int neighbor) {
        return fit.materials.isTwoSided(cell, neighbor);
    }

    /**
     * A cell's share in the flux through a face, given the moduli of all cells. On an interface the softer side has the
     * larger one (Ern, Stephansen and Zunino, 2009), which holds for any contrast.
     */
    public double share(int cell, int neighbor, double[] moduli) {
        double sum = moduli[cell] + moduli[neighbor];
        return sum > 0 && fit.materials.isInterface(cell, neighbor) ? moduli[neighbor] / sum : 0.5;
    }

    /** The penalty on a face. The fits end at an interface, as at a wall. */
    public double facePenalty(int cell, int neighbor, double[] moduli) {
        if (!fit.materials.isInterface(cell, neighbor)) {
            return Math.max(moduli[cell], moduli[neighbor])
                    * (fit.materials.areApart(cell, neighbor)
                            ? (wallPenalty(cell) + wallPenalty(neighbor)) / 2
                            : facePenalty(cell, neighbor));
        }
        return Math.pow(share(cell, neighbor, moduli), 2) * moduli[cell] * wallPenalty(cell)
                + Math.pow(share(neighbor, cell, moduli), 2) * moduli[neighbor] * wallPenalty(neighbor);
    }

    /** For a unit modulus. It is far below the textbook penalty, which multiplies the error; the methods check that it suffices. */
    private double facePenalty(int cell, int neighbor) {
        int m = fit.monomials.degree();
        return penalty * (m == 1 ? 0.25 : 0.1 * m * m) * (inverseWidth(cell) + inverseWidth(neighbor)) / 2;
    }

    /** The same where a value is prescribed. */
    public double wallPenalty(int cell) {
        int m = fit.monomials.degree();
        return penalty * (m == 1 ? 1 : 0.5 * m * m) * inverseWidth(cell);
    }

    public Sampler sampler(Sampler.Group group) {
        return new Sampler(group, cells.layout().origin());
    }

    /** A functional on the unknowns, from one on each cell's monomials. */
    public <W> double[] lifted(
            int components, Supplier<W> workspaces, BiFunction<W, Integer, double[]> onCell, Run run) {
        double[][] all = new double[count()][];
        Parallel.loop(run, "assembling", all.length, workspaces, (work, cell) -> all[cell] = onCell.apply(work, cell));
        return fit.lift(all, components);
    }
}
