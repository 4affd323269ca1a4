package org.gridless.meshless.internal.interpolation;

import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.gridless.api.InputException;
import org.gridless.api.discretization.RadialKernel;
import org.gridless.numerics.fit.Monomials;
import org.gridless.numerics.fit.RadialSpace;
import org.gridless.numerics.kernel.Matern;
import org.gridless.numerics.kernel.PowerKernel;
import org.gridless.numerics.kernel.SmoothKernels;
import org.gridless.numerics.kernel.VariogramKernels;
import org.gridless.numerics.saved.Archive;
import org.gridless.spi.Part;
import org.gridless.spi.Spelling;

/** The kernel and the polynomials of a radial fit as data. The format knows a few kernels by name, and their sums. */
final class SavedKernels {
    private static final int MAX_TERMS = 1000;

    private SavedKernels() {}

    static void save(RadialSpace space, Archive out) {
        out.putIntegers("degree", space.monomials().degree());
        if (!space.lacksShape() && space.kernel().homogeneity().isEmpty()) {
            out.put("shape", space.shape());
        }
        if (space.kernel() instanceof Covariance sum) {
            out.put("kernel", "sum").put("terms", sum.structures().stream().map(part ->
                    new double[] {part.sill(), part.range()}));
            IntStream.range(0, sum.structures().size())
                    .forEach(k -> save(sum.structures().get(k).kernel(), out.at(k)));
        } else {
            save(space.kernel(), out);
        }
    }

    private static void save(RadialKernel kernel, Archive out) {
        if (kernel instanceof PowerKernel spline) {
            out.put("kernel", "polyharmonic").putIntegers("power", spline.power());
        } else if (kernel instanceof Matern matern) {
            out.put("kernel", "matern").put("order", matern.order());
        } else if (kernel instanceof VariogramKernels.Exponential) {
            out.put("kernel", "exponential");
        } else if (kernel instanceof VariogramKernels.Spherical) {
            out.put("kernel", "spherical");
        } else if (kernel instanceof SmoothKernels.Gaussian) {
            out.put("kernel", "gaussian");
        } else {
            Part part = kernel.getClass().getAnnotation(Part.class);
            throw new InputException(
                    "",
                    "the format has the kernels polyharmonic, matern, exponential, spherical and gaussian, and not "
                            + (part == null ? kernel.getClass().getSimpleName() : part.name()));
        }
    }

    static RadialSpace load(Archive in, int dimension) {
        return new RadialSpace(
                in.text("kernel").equals("sum") ? sum(in) : kernel(in),
                in.has("shape") ? in.real("shape") : Double.NaN,
                new Monomials(dimension, in.integer("degree", -1, Monomials.MAX_DEGREE)),
                0);
    }

    private static RadialKernel sum(Archive in) {
        double[][] terms = in.rows("terms", 2);
        in.require(terms.length <= MAX_TERMS, "terms");
        return new Covariance(
                IntStream.range(0, terms.length)
                        .mapToObj(k -> new Covariance.Structure(kernel(in.at(k)), terms[k][0], terms[k][1]))
                        .toList(),
                0);
    }

    private static RadialKernel kernel(Archive in) {
        OptionalDouble none = OptionalDouble.empty();
        return switch (in.text("kernel")) {
            case "polyharmonic" -> new PowerKernel.Polyharmonic(in.integer("power", 1, 15));
            case "matern" -> new Matern(in.real("order"), none);
            case "exponential" -> new VariogramKernels.Exponential(none);
            case "spherical" -> new VariogramKernels.Spherical(none);
            case "gaussian" -> new SmoothKernels.Gaussian(none);
            default -> throw Archive.damaged("it has the unknown kernel " + Spelling.quote(in.text("kernel")));
        };
    }
}
