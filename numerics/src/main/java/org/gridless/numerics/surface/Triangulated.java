package org.gridless.numerics.surface;

import java.util.List;
import java.util.Optional;
import org.gridless.api.Run;
import org.gridless.api.domain.Box;
import org.gridless.api.domain.ClosedSurface;
import org.gridless.api.domain.Interval;
import org.gridless.api.field.Formula;
import org.gridless.numerics.parallel.Lazy;

/** A surface that finite elements work on. It may have creases and a rim. Immutable. */
public abstract class Triangulated extends Manifold {
    private static final int PROBES = 40_000;

    /** The plastic number, whose powers spread points evenly over a square. */
    private static final double PLASTIC = 1.324717957244746;

    private final Triangulation base;
    private final Locator locator;
    private final double diameter;
    private final Lazy<double[]> areas = new Lazy<>(this::runningAreas);
    private final Lazy<Oriented> probes = new Lazy<>(() -> spread(PROBES));

    Triangulated(Triangulation base) {
        this.base = base;
        locator = new Locator(base);
        diameter = Oriented.diameter(base.nodes().x());
    }

    /** Studies any surface. */
    public static Triangulated of(ClosedSurface surface, Run run) {
        return of(surface, false, run);
    }

    /** The same; a cloud that is said to be open has a rim wherever its points end. */
    public static Triangulated of(ClosedSurface surface, boolean open, Run run) {
        if (surface instanceof ClosedSurface.Mesh mesh) {
            return Polyhedron.of(mesh.triangles());
        }
        if (surface instanceof ClosedSurface.Cloud cloud) {
            return RoughCloud.of(cloud.points(), open, run);
        }
        if (surface instanceof ClosedSurface.Trimmed trimmed) {
            return TrimmedLevelSet.of(trimmed, run);
        }
        Interval side = new Interval(-1.1, 1.1);
        ClosedSurface.Implicit whole = surface instanceof ClosedSurface.Implicit implicit
                ? implicit
                : new ClosedSurface.Implicit(Formula.of("x^2 + y^2 + z^2 - 1"), new Box(List.of(side, side, side)));
        // Refuses a surface that its box cuts.
        Manifold.of(whole, run);
        return TrimmedLevelSet.of(new ClosedSurface.Trimmed(whole, Formula.of(1)), run);
    }

    /** The triangles of a mesh or a cloud as they are; for a level set, some that show its shape. */
    public final Triangulation base() {
        return base;
    }

    /** Whether the triangles are all that is known of the surface, so that it has no true normal between them. */
    public boolean isFaceted() {
        return true;
    }

    /** Triangles with about this many nodes, as far as the surface allows. */
    public abstract Triangulation sized(int nodes, Run run);

    /** Where a surface cannot be refined: triangles on a part of its points, to estimate an error by. */
    public Optional<Triangulation> thinned(Run run) {
        return Optional.empty();
    }

    /** How many nodes a fit of derivatives should take, so that the noise of the points averages out. */
    public int smoothingSize() {
        return 0;
    }

    @Override
    public final double diameter() {
        return diameter;
    }

    @Override
    public final double roughArea() {
        return areas.get()[base.triangles() - 1];
    }

    @Override
    public Oriented probes() {
        return probes.get();
    }

    @Override
    public Oriented generate(int count, Run run) {
        return spread(count);
    }

    @Override
    public Oriented nearest(double[][] x) {
        return locator.nearest(x);
    }

    private double[] runningAreas() {
        Element element = new Element(base);
        double[] sums = new double[base.triangles()];
        for (int t = 0; t < sums.length; t++) {
            element.place(t, 1 / 3.0, 1 / 3.0);
            sums[t] = (t == 0 ? 0 : sums[t - 1]) + element.area();
        }
        return sums;
    }

    /** Points of the triangles, as many on each as its area asks for. */
    final Oriented spread(int count) {
        double[] sums = areas.get();
        Oriented points = new Oriented(new double[3][count], new double[3][count]);
        Element element = new Element(base);
        int triangle = 0;
        for (int i = 0; i < count; i++) {
            while (sums[triangle] < (i + 0.5) / count * sums[sums.length - 1]) {
                triangle++;
            }
            double u = (0.5 + i / PLASTIC) % 1;
            double v = (0.5 + i / (PLASTIC * PLASTIC)) % 1;
            element.place(triangle, u + v > 1 ? 1 - u : u, u + v > 1 ? 1 - v : v);
            for (int a = 0; a < 3; a++) {
                points.x()[a][i] = element.point[a];
                points.normal()[a][i] = element.normal[a];
            }
        }
        return points;
    }
}
