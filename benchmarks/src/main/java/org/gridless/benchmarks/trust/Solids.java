package org.gridless.benchmarks.trust;

import com.google.auto.service.AutoService;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import org.gridless.numerics.geometry.Space;
import org.gridless.spi.Results;

/**
 * Parts with holes, steps and thin walls, in which a source or a force stands close outside a wall. Every result is held
 * to its own estimate in {@code errors}, and not to the tolerance.
 */
@AutoService(Generator.class)
public final class Solids implements Generator {
    /** Estimates below this share of a result are rounding, or the facets of an exact shape. */
    private static final double FLOOR = 1e-6;

    /**
     * A domain in units of L, with a flat side at the least z.
     *
     * @param pole a point outside it
     * @param points on its surface and inside
     */
    private record Part(String domain, double[] pole, List<double[]> points) {}

    @Override
    public String kind() {
        return "solids: each result against its estimate";
    }

    @Override
    public Trial draw(SplittableRandom random) {
        int choice = random.nextInt(8);
        Draft draft = new Draft(choice < 3 ? "pde" : "elasticity", random).key("method", "hp-galerkin");
        draft.tolerance(1e-2, 3e-3, 5e-2);
        return switch (choice) {
            case 0, 1 -> source(draft, part(random));
            case 2 -> drum(draft);
            case 3, 4 -> force(draft, part(random));
            case 5 -> hole(draft, random);
            case 6 -> sphere(draft, random);
            default -> rod(draft);
        };
    }

    private static Part part(SplittableRandom random) {
        double radius = Generator.logUniform(random, 0.05, 0.4);
        double height = Generator.logUniform(random, 0.1, 1);
        double turn = random.nextDouble(2 * Math.PI);
        double c = Math.cos(turn);
        double s = Math.sin(turn);
        return switch (random.nextInt(4)) {
            case 0 ->
                new Part(
                        extruded(
                                "{difference: [" + box(-1, 1.5, -1, 0.8) + ", " + disk(0, 0, radius) + ", "
                                        + disk(0.9, 0.2, 0.2) + "]}",
                                height),
                        new double[] {0, 0, height / 2},
                        List.of(new double[] {radius * c, radius * s, 0.6 * height}, new double[] {-0.7, 0.3, height}));
            case 1 ->
                new Part(
                        extruded(
                                "{difference: [" + box(-1, 1, -1, 1) + ", " + box(radius - 1, 2, radius - 1, 2) + "]}",
                                height),
                        new double[] {-0.3, -0.2, height / 3},
                        List.of(new double[] {-0.3, radius - 1, height / 2}, new double[] {radius / 2 - 1, 0.5, height
                        }));
            case 2 ->
                new Part(
                        extruded(
                                "{difference: [" + disk(0, 0, 1 + radius / 2) + ", " + disk(0, 0, 1) + "]}",
                                2 * height),
                        new double[] {0.3 * c, 0.3 * s, height},
                        List.of(
                                new double[] {c, s, height},
                                new double[] {-(1 + radius / 4) * s, (1 + radius / 4) * c, height}));
            default ->
                new Part(
                        "{difference: [" + extruded(box(-1, 1, -1, 1), 1.5)
                                + ", {ball: {center: [0, 0, 0.7*L], radius: " + radius + "*L}}]}",
                        new double[] {0, 0, 0.7},
                        List.of(
                                new double[] {0.6 * radius * c, 0.6 * radius * s, 0.7 + 0.8 * radius},
                                new double[] {1, 0.2, 0.9}));
        };
    }

    private static String box(double x0, double x1, double y0, double y1) {
        return "{box: [[" + x0 + "*L, " + x1 + "*L], [" + y0 + "*L, " + y1 + "*L]]}";
    }

    private static String disk(double x, double y, double radius) {
        return "{ball: {center: [" + x + "*L, " + y + "*L], radius: " + radius + "*L}}";
    }

    private static String extruded(String base, double height) {
        return "{extrude: {base: " + base + ", z: [0, " + height + "*L]}}";
    }

    private static void place(Draft draft, Part part) {
        draft.key("domain", part.domain)
                .define("X", "x/L - (" + part.pole[0] + ")")
                .define("Y", "y/L - (" + part.pole[1] + ")")
                .define("Z", "z/L - (" + part.pole[2] + ")")
                .define("r", "sqrt(X^2 + Y^2 + Z^2)")
                .define("out", "X*nx + Y*ny + Z*nz")
                .key(
                        "evaluate",
                        part.points.stream()
                                .map(p -> "[" + p[0] + "*L, " + p[1] + "*L, " + p[2] + "*L]")
                                .collect(Collectors.joining(", ", "{at: [", "]}")));
    }

    /** The potential of a point source. */
    private static Trial source(Draft draft, Part part) {
        place(draft, part);
        draft.key("boundary", "[{side: zmin, value: M/r}, {flux: -M*out/(L*r^3)}]");
        Map<String, Double> exact = new LinkedHashMap<>();
        for (int p = 0; p < part.points.size(); p++) {
            double[] x = Space.minus(part.points.get(p), part.pole);
            exact.put("values." + p, draft.get("M") / Space.length(x));
            for (int a = 0; a < 3; a++) {
                exact.put(
                        "gradient." + p + "." + a,
                        -draft.get("M") * x[a] / (draft.get("L") * Math.pow(Space.length(x), 3)));
            }
        }
        return judged(draft, exact);
    }

    /** Kelvin's solution for a force along x, with a shear modulus of 1. */
    private static Trial force(Draft draft, Part part) {
        double nu = draft.uniform("nu", 0, 0.45);
        place(draft, part);
        draft.key("material", "{young: 2*(1 + nu), poisson: nu}")
                .define("k", "1 - 2*nu")
                .define("w", "3*X*out/r^2")
                .key(
                        "boundary",
                        "[{side: zmin, displacement: [L*M*((3 - 4*nu)/r + X^2/r^3)/2, L*M*X*Y/(2*r^3), L*M*X*Z/(2*r^3)]}, "
                                + "{traction: [-M*(k*out + w*X)/r^3, -M*(k*(nx*Y - ny*X) + w*Y)/r^3, -M*(k*(nx*Z - nz*X) + w*Z)/r^3]}]");
        draft.set("M", 1e-5);
        Map<String, Double> exact = new LinkedHashMap<>();
        for (int p = 0; p < part.points.size(); p++) {
            double[] x = Space.minus(part.points.get(p), part.pole);
            double r = Space.length(x);
            double scale = draft.get("M") / Math.pow(r, 3);
            exact.put("values." + p + ".1", draft.get("L") * scale * x[0] * x[1] / 2);
            exact.put("stress." + p + ".0", -scale * x[0] * (1 - 2 * nu + 3 * x[0] * x[0] / (r * r)));
            exact.put("stress." + p + ".1", -scale * x[0] * (2 * nu - 1 + 3 * x[1] * x[1] / (r * r)));
            exact.put("stress." + p + ".5", -scale * x[1] * (1 - 2 * nu + 3 * x[0] * x[0] / (r * r)));
        }
        return judged(draft, exact);
    }

    /** A hole in a stretched slab in plane strain (Kirsch, 1898). */
    private static Trial hole(Draft draft, SplittableRandom random) {
        double radius = Generator.logUniform(random, 0.02, 0.5);
        double turn = random.nextDouble(0.9, 1.5);
        double nu = draft.uniform("nu", 0, 0.4);
        String base = "{difference: [" + box(0, 1, 0, 1.3) + ", " + disk(0, 0, radius) + "]}";
        place(draft, new Part(extruded(base, 0.5), new double[3], List.of(new double[] {
            radius * Math.cos(turn), radius * Math.sin(turn), 0.2
        })));
        draft.key("material", "{young: 1e4, poisson: nu}")
                .define("q", radius + "^2/(X^2 + Y^2)")
                .define("angle", "atan2(Y, X)")
                .define("four", "(1.5*q^2 - q)*cos(4*angle)")
                .define("shear", "(1.5*q^2 - q)*sin(4*angle) - q*sin(2*angle)/2")
                .key(
                        "boundary",
                        "[{side: xmin, displacement: [0, free, free]}, {side: ymin, displacement: [free, 0, free]}, "
                                + "{side: [zmin, zmax], displacement: [free, free, 0]}, "
                                + "{side: xmax, traction: [1 - 1.5*q*cos(2*angle) + four, shear, 0]}, "
                                + "{side: ymax, traction: [shear, -q*cos(2*angle)/2 - four, 0]}]");
        double hoop = 1 - 2 * Math.cos(2 * turn);
        return judged(draft, Map.of("stress.0.2", nu * hoop, "von_mises.0", hoop * Math.sqrt(1 - nu + nu * nu)));
    }

    /** An eighth of Lamé's sphere under a pressure inside. */
    private static Trial sphere(Draft draft, SplittableRandom random) {
        double outer = 1 + Generator.logUniform(random, 0.05, 3);
        double nu = draft.uniform("nu", 0, 0.4);
        String domain = "{difference: [{intersection: [{ball: {center: [0, 0, 0], radius: " + outer + "*L}}, "
                + extruded(box(0, 5, 0, 5), 5) + "]}, {ball: {center: [0, 0, 0], radius: L}}]}";
        place(
                draft,
                new Part(
                        domain,
                        new double[3],
                        List.of(Space.unit(random.doubles(3, 0.1, 1).toArray()))));
        draft.key("material", "{young: 1e4, poisson: nu}")
                .key(
                        "boundary",
                        "[{side: xmin, displacement: [0, free, free]}, {side: ymin, displacement: [free, 0, free]}, "
                                + "{side: zmin, displacement: [free, free, 0]}, {where: out < 0, pressure: 1}]");
        double cube = Math.pow(outer, 3);
        double moved = (1 - 2 * nu + (1 + nu) * cube / 2) / (1e4 * (cube - 1));
        return judged(
                draft,
                Map.of(
                        "von_mises.0",
                        1.5 * cube / (cube - 1),
                        "compliance",
                        Math.PI / 2 * moved * Math.pow(draft.get("L"), 3)));
    }

    /** The lowest eigenvalue of a cylinder. */
    private static Trial drum(Draft draft) {
        double height = draft.spread("h", 0.05, 10);
        draft.key("domain", extruded(disk(0, 0, 1), height))
                .key("boundary", "[{value: 0}]")
                .key("eigenvalues", "2");
        return judged(
                draft,
                Map.of(
                        "eigenvalues.0",
                        (5.783185962946784 + Math.pow(Math.PI / height, 2)) / Math.pow(draft.get("L"), 2)));
    }

    /** A short round rod that is clamped at one end. Its third mode, after two of bending, is that of torsion. */
    private static Trial rod(Draft draft) {
        double length = draft.spread("h", 0.7, 1.5);
        draft.key("domain", extruded(disk(0, 0, 1), length))
                .key("material", "{young: 2, poisson: 0, density: 1}")
                .key("boundary", "[{side: zmin, displacement: [0, 0, 0]}]")
                .key("modes", "3");
        return judged(draft, Map.of("frequencies.2", 1 / (4 * length * draft.get("L"))));
    }

    private static Trial judged(Draft draft, Map<String, Double> exact) {
        return draft.judged(report -> exact.entrySet().stream()
                .map(known -> {
                    double estimate = pick(report.results(), "errors." + known.getKey());
                    double error = Math.abs(pick(report.results(), known.getKey()) - known.getValue());
                    return new Trial.Outcome(error, FLOOR * Math.abs(known.getValue()), estimate, report.warnings());
                })
                .max(Comparator.comparingDouble(Trial.Outcome::excess))
                .orElseThrow());
    }

    private static double pick(Results results, String path) {
        Object value = results;
        for (String step : path.split("\\.", -1)) {
            value = value instanceof Results group
                    ? group.entries().get(step)
                    : ((List<?>) Objects.requireNonNull(value)).get(Integer.parseInt(step));
        }
        return (Double) Objects.requireNonNull(value);
    }
}
