package org.gridless.benchmarks.elasticity;

import static org.gridless.benchmarks.trust.Generator.logUniform;
import static org.gridless.benchmarks.trust.Generator.pick;

import com.google.auto.service.AutoService;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.gridless.api.elasticity.ElasticSolution;
import org.gridless.benchmarks.pde.Placement;
import org.gridless.benchmarks.trust.Generator;
import org.gridless.benchmarks.trust.Trial;
import org.gridless.numerics.linalg.Vectors;

/** Plane waves, at rest and in motion; Lamé's ring; a bonded fiber; the stress at a small hole; and the modes of a block between smooth walls. */
@AutoService(Generator.class)
public final class ElasticTrials implements Generator {
    @Override
    public String kind() {
        return "elasticity";
    }

    @Override
    public Trial draw(SplittableRandom random) {
        int family = random.nextInt(30);
        Placement place = Placement.draw(random, family == 29 ? 3 : 2);
        boolean still = family >= 5;
        double nu =
                still && random.nextInt(4) == 0 ? 0.5 - logUniform(random, 1e-5, 1e-2) : random.nextDouble(-0.5, 0.45);
        boolean thin = place.dimension() == 2 && random.nextBoolean();
        double ratio = 2 * nu / (thin ? 1 - nu : 1 - 2 * nu);
        double shear = logUniform(random, 1e-9, 1e11);
        double density = logUniform(random, 1e-9, 1e9);
        double strain = logUniform(random, 1e-9, 1e-3);
        boolean bonded = family >= 12 && family < 16;
        String head = """
                problem: elasticity
                parameters: {A: %s, mu: %s, lambda: %s*mu, rho: %s}
                material: {young: 2*mu*(1 + %s)%s, poisson: %s, density: rho}
                %s""".formatted(
                        place.scale() * strain,
                        shear,
                        ratio,
                        density,
                        nu,
                        bonded ? "*where(X^2 + Y^2 < a^2, k, 1)" : "",
                        nu,
                        place.dimension() == 3 ? "" : thin ? "plane: stress\n" : "plane: strain\n");
        double tolerance = logUniform(random, place.dimension() == 3 ? 1e-2 : still ? 2e-4 : 1e-3, 2e-2);
        if (family < 3) {
            return modes(random, place, head, Math.sqrt(shear / density), ratio, tolerance);
        }
        if (family == 27 || family == 28) {
            return hole(random, place, head, 2 * shear * strain, tolerance);
        }
        return Placement.trial(
                head + "evaluate: {grid: " + Collections.nCopies(place.dimension(), 12) + "}\n"
                        + (bonded
                                ? fiber(random, place)
                                : still && family < 12 ? ring(random, place) : wave(random, place, ratio, !still)),
                tolerance);
    }

    /** The wave is the more nearly transverse, the less the body can be compressed. */
    private static String wave(SplittableRandom random, Placement place, double ratio, boolean timed) {
        double[] k = place.vector(random, logUniform(random, 0.5, place.dimension() == 3 || timed ? 3 : 8));
        double[] p = place.vector(random, 1);
        Vectors.add(-(1 - 1 / Math.max(1, ratio)) * Vectors.dot(p, k) / Vectors.dot(k, k), k, p);
        double[] turnedK = place.turned(k);
        double[] turnedP = place.turned(p);
        Function<String, List<String>> vector = form -> IntStream.range(0, k.length)
                .mapToObj(a -> form.replace("#k", "(" + turnedK[a] + ")")
                        .replace("#p", "(" + turnedP[a] + ")")
                        .replace("#n", "n" + "xyz".charAt(a)))
                .toList();
        return """
                define: {%s, q: %s + %s, kp: %s, kk: %s, kn: %s, pn: %s, w: %s*sqrt(mu/rho)/L, c: %s}
                domain: %s
                force: %s
                boundary: [{where: %s < 0.1, displacement: %s}, {traction: %s}]
                exact: %13$s
                %15$s""".formatted(
                place.definitions(),
                Placement.dot(k, ""),
                random.nextDouble(6),
                Vectors.dot(k, p),
                Vectors.dot(k, k),
                Placement.dot(k, "N"),
                Placement.dot(p, "N"),
                timed ? random.nextDouble(0.5, 3) : 0,
                timed ? "cos(w*t)" : "1",
                place.anyShape(random),
                vector.apply("A*c*sin(q)*(((lambda + mu)*kp*#k + mu*kk*#p)/L^2 - rho*w^2*#p)"),
                Placement.dot(place.vector(random, 1), "N"),
                vector.apply("A*c*sin(q)*#p"),
                vector.apply("A*c*cos(q)/L*(lambda*kp*#n + mu*(kn*#p + pn*#k))"),
                timed ? "time: {to: 0.7/w}\ninitial: {displacement: " + vector.apply("A*sin(q)*#p") + "}\n" : "");
    }

    /** Under an inner pressure, in a rigid casing. */
    private static String ring(SplittableRandom random, Placement place) {
        double bore = logUniform(random, 0.03, 0.8);
        return """
                define: {%s, a: %s, g: A*a/(1 + lambda/mu*a^2)*(1/(X^2 + Y^2) - 1)/L}
                domain: {difference: [%s, %s]}
                boundary: [{where: X*NX + Y*NY > 0, displacement: [0, 0]}, {pressure: 2*A*a/(1 + lambda/mu*a^2)/L*(mu/a^2 + lambda + mu)}]
                exact: [g*(x - (%s)), g*(y - (%s))]
                """.formatted(
                place.definitions(), bore, place.ball(1), place.ball(bore), place.offset()[0], place.offset()[1]);
    }

    /** A round inclusion, k times as stiff as the plate around it, which is stretched evenly. */
    private static String fiber(SplittableRandom random, Placement place) {
        return """
                define: {%s, a: %s, k: %s, m: 1 + lambda/mu, g: "A/L*(1 + m*(1 - k)/(k*m + 1)*a^2/max(X^2 + Y^2, a^2))"}
                domain: %s
                boundary: [{displacement: [g*(x - (%s)), g*(y - (%s))]}]
                exact: [g*(x - (%5$s)), g*(y - (%6$s))]
                """.formatted(
                        place.definitions(),
                        logUniform(random, 0.05, 0.5),
                        logUniform(random, 1e-4, 1e4),
                        place.box(1, 0.7),
                        place.offset()[0],
                        place.offset()[1]);
    }

    /** A disk that is stretched evenly. Stress has no tolerance, so that 1 % of the hoop stress stands for one. */
    private static Trial hole(SplittableRandom random, Placement place, String head, double stress, double tolerance) {
        double exact = stress * (1 + 1 / (1.01 * 1.01));
        double bore = logUniform(random, 1e-4, 0.1);
        double[] point = {place.offset()[0] + 1.01 * bore * place.scale(), place.offset()[1]};
        String text = head
                + """
                define: {%s, g: A/L*(1/(1 + lambda/mu) + %s^2/(X^2 + Y^2))}
                domain: {difference: [%s, %s]}
                boundary: [{where: X^2 + Y^2 > 0.5, displacement: [g*(x - (%s)), g*(y - (%s))]}]
                evaluate: {at: [%s]}
                tolerance: %s
                """.formatted(
                                place.definitions(),
                                bore,
                                place.ball(1),
                                place.ball(bore),
                                place.offset()[0],
                                place.offset()[1],
                                Arrays.toString(point),
                                tolerance);
        return Trial.ofFile(text, report -> {
            double hoop =
                    ((ElasticSolution) report.solution()).stress().component(1).value(point[0], point[1]);
            return new Trial.Outcome(Math.abs(hoop - exact), 0.01 * exact, 0, report.warnings());
        });
    }

    private static Trial modes(
            SplittableRandom random, Placement turned, String head, double speed, double ratio, double tolerance) {
        Placement place = new Placement(2, turned.scale(), turned.offset(), 0);
        double height = pick(random, List.of(1.0, random.nextDouble(0.2, 1)));
        int count = random.nextInt(1, 13);
        List<Double> exact = new ArrayList<>();
        for (int e = 1; e < 20 * 20; e++) {
            int along = e / 20;
            double shear = speed * Math.hypot(along, e % 20 / height) / (4 * place.scale());
            exact.add(shear * Math.sqrt(2 + ratio));
            exact.add(along * (e % 20) > 0 ? shear : Double.POSITIVE_INFINITY);
        }
        Collections.sort(exact);
        String text = head + """
                domain: %s
                boundary: [{side: [xmin, xmax], displacement: [0, free]}, {displacement: [free, 0]}]
                modes: %s
                tolerance: %s
                """.formatted(place.box(1, height), count, tolerance);
        return Trial.ofFile(text, report -> {
            List<ElasticSolution.Mode> modes = ((ElasticSolution) report.solution()).modes();
            double error = IntStream.range(0, count)
                    .mapToDouble(k -> Math.abs(modes.get(k).frequency() / exact.get(k) - 1))
                    .max()
                    .orElseThrow();
            return Trial.Outcome.of(report.solution(), error * exact.get(count - 1), tolerance * exact.get(count - 1));
        });
    }
}
