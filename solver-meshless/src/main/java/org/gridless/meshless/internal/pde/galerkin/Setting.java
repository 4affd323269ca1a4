package org.gridless.meshless.internal.pde.galerkin;

import org.gridless.api.Run;
import org.gridless.api.discretization.Integrator;
import org.gridless.api.field.Partial;
import org.gridless.meshless.internal.pde.Cells;
import org.gridless.meshless.internal.pde.Model;
import org.gridless.meshless.internal.pde.Sampler;
import org.gridless.numerics.clip.Simplices;
import org.gridless.numerics.clip.Voronoi;
import org.gridless.numerics.fit.Monomials;

/**
 * What the integrals of all cells share. Immutable.
 *
 * @param products the monomials up to twice the degree
 * @param product the number among them of the product of two of the fit's
 * @param penalty the factor on the penalties
 */
record Setting(
        Model model,
        Cells cells,
        Reconstruction fit,
        Monomials products,
        int[][] product,
        Simplices bodies,
        Simplices sheets,
        double penalty) {
    static Setting of(Model model, Cells cells, int degree, Integrator.Factory quadrature, Run run) {
        int d = model.dimension;
        Reconstruction fit = new Reconstruction(cells, degree, run);
        Monomials products = new Monomials(d, 2 * degree);
        int[][] product = new int[fit.size][fit.size];
        for (int e = 0; e < fit.size * fit.size; e++) {
            Partial a = fit.monomials.exponents().get(e / fit.size);
            Partial b = fit.monomials.exponents().get(e % fit.size);
            product[e / fit.size][e % fit.size] =
                    products.exponents().indexOf(new Partial(a.x() + b.x(), a.y() + b.y(), a.z() + b.z()));
        }
        Integrator line = quadrature.ofDegree(2 * degree + 1);
        return new Setting(
                model, cells, fit, products, product, new Simplices(d, d, line), new Simplices(d, d - 1, line), 1);
    }

    Setting withPenalty(double factor) {
        return new Setting(model, cells, fit, products, product, bodies, sheets, factor);
    }

    Voronoi.Cell cell(int index) {
        return cells.voronoi().cell(index);
    }

    /** A cell's surface over its volume: the inverse of its width. */
    double sharpness(int index) {
        return cell(index).surface() / Math.max(cell(index).volume(), Double.MIN_NORMAL);
    }

    Sampler sampler(Sampler.Group group) {
        return new Sampler(group, cells.layout().origin());
    }
}
