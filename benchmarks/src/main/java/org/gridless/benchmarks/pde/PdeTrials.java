package org.gridless.benchmarks.pde;

import static org.gridless.benchmarks.trust.Generator.logUniform;
import static org.gridless.benchmarks.trust.Generator.pick;

import com.google.auto.service.AutoService;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.gridless.benchmarks.trust.Generator;
import org.gridless.benchmarks.trust.Trial;
import org.gridless.numerics.linalg.Vectors;

/** Waves with a graded diffusion, advection and reaction; short standing waves, near blow-ups, narrow sources, pulses, barriers, inclusions and re-entrant corners. */
@AutoService(Generator.class)
public final class PdeTrials implements Generator {
    @Override
    public String kind() {
        return "pde";
    }

    @Override
    public Trial draw(SplittableRandom random) {
        int family = random.nextInt(17);
        Placement place = Placement.draw(
                random,
                family == 5 || family >= 12
                        ? 1
                        : family < 5 ? 2 : random.nextInt(20) == 0 ? 3 : pick(random, List.of(1, 2, 2)));
        String head = "problem: pde\nparameters: {A: %s, D: %s}\n"
                .formatted(logUniform(random, 1e-9, 1e9), logUniform(random, 1e-9, 1e9));
        if (family < 6 || family >= 12) {
            String body = switch (family) {
                case 0 -> corner(random, place);
                case 1 -> heater(random, place);
                case 2 -> inclusion(random, place);
                case 5 -> pulse(random, place);
                case 12 -> standing(random, place);
                case 13 -> ignition(random, place);
                case 14 -> barrier(random, place);
                case 15 -> strip(random, place);
                case 16 -> flash(random, place);
                default -> spot(random, place);
            };
            return Placement.trial(head + body, logUniform(random, 3e-4, 1e-2));
        }
        boolean timed = family == 6 && place.dimension() < 3;
        double tightest = timed ? 1e-3 : List.of(1e-8, 1e-5, 1e-2).get(place.dimension() - 1);
        return Placement.trial(head + wave(random, place, timed), logUniform(random, tightest, 2e-2));
    }

    private static String wave(SplittableRandom random, Placement place, boolean timed) {
        double[] k =
                place.vector(random, logUniform(random, 0.5, List.of(60, 10, 3).get(place.dimension() - 1)));
        double[] grade = place.vector(random, random.nextDouble(2));
        double[] flow = place.vector(random, random.nextBoolean() ? 0 : logUniform(random, 0.1, 20));
        String reaction = pick(random, List.of("0*U", "-5*U", "-3*U^3/A^2"));
        return """
                define: {%s, q: %s + %s, K: exp%s, w: %s, c: %s, f: A*c*sin(q), flux: A*c*D*K*cos(q)*%s/L}
                domain: %s
                diffusion: D*K
                velocity: %s
                reaction: D/L^2*(%s)
                source: D/L^2*(A*c*(K*(%s*sin(q) - (%s)*cos(q)) + (%s)*cos(q)) - (%s) %s)
                boundary: [{where: %s < 0.1, value: f}, {%s}]
                exact: f
                %s""".formatted(
                place.definitions(),
                Placement.dot(k, ""),
                random.nextDouble(6),
                Placement.dot(grade, ""),
                logUniform(random, 0.3, 10),
                timed ? "cos(w*t*D/L^2)" : "1",
                Placement.dot(k, "N"),
                place.anyShape(random),
                Arrays.stream(place.turned(flow)).mapToObj(v -> v + "*D/L").toList(),
                reaction.replace("U", "u"),
                Vectors.dot(k, k),
                Vectors.dot(k, grade),
                Vectors.dot(k, flow),
                reaction.replace("U", "f"),
                timed ? "- A*w*sin(w*t*D/L^2)*sin(q)" : "",
                Placement.dot(
                        Vectors.norm(flow) > 0 ? Vectors.times(1 / Vectors.norm(flow), flow) : place.vector(random, 1),
                        "N"),
                pick(random, List.of("value: f", "flux: flux", "flux: flux + 4*D/L*(f - u)")),
                timed ? "time: {to: 0.3*L^2/D}\ninitial: A*sin(q)\n" : "");
    }

    /** A source of either sign, whose effect ends near it. */
    private static String spot(SplittableRandom random, Placement place) {
        return """
                define: {%s, w: %s, r2: ((X - (%s))^2 + (Y - (%s))^2)/w^2, f: A*(1 + X/2 + exp(-r2))}
                domain: %s
                diffusion: D
                source: 4*A*D/(L*w)^2*(1 - r2)*exp(-r2)
                boundary: [{value: f}]
                exact: f
                """.formatted(
                        place.definitions(),
                        logUniform(random, 2e-5, 0.3),
                        random.nextDouble(-0.4, 0.4),
                        random.nextDouble(-0.4, 0.4),
                        place.box(1, 0.7));
    }

    private static String heater(SplittableRandom random, Placement place) {
        return """
                define: {%s, a: %s, r2: X^2 + Y^2}
                domain: %s
                diffusion: D
                source: where(r2 < a^2, 2*A*D/(L*a)^2, 0)
                boundary: [{value: 0}]
                exact: A*where(r2 < a^2, (1 - r2/a^2)/2 - log(a), -log(max(r2, a^2))/2)
                """.formatted(place.definitions(), logUniform(random, 1e-4, 0.6), place.ball(1));
    }

    /** A disk or a layer of another diffusion. */
    private static String inclusion(SplittableRandom random, Placement place) {
        boolean round = random.nextBoolean();
        return """
                define: {%s, a: %s, k: %s, r2: X^2 + Y^2, f: "%s"}
                domain: %s
                diffusion: D*where(%s, k, 1)
                boundary: [{value: f}]
                exact: f
                """.formatted(
                        place.definitions(),
                        logUniform(random, 0.02, 0.4),
                        logUniform(random, 1e-5, 1e5),
                        round
                                ? "A*X*(1 + (1 - k)/(1 + k)*a^2/max(r2, a^2))"
                                : "A*(X - 2*Y + min(k, 1)*(2*X + Y + (1/k - 1)*max(-a, min(a, 2*X + Y))))",
                        place.box(1, 0.7),
                        round ? "r2 < a^2" : "abs(2*X + Y) < a");
    }

    private static String pulse(SplittableRandom random, Placement place) {
        return """
                define: {%s, w: %s, s: (t*D/L^2 - %s)/w}
                domain: %s
                diffusion: D
                source: A*D/L^2/w*%s
                time: {to: L^2/D}
                initial: A*%s
                exact: A*(1 + %6$s)
                """.formatted(
                        place.definitions(),
                        logUniform(random, 1e-6, 0.03),
                        random.nextDouble(0.2, 0.8),
                        place.box(1),
                        pick(random, List.of("exp(-s^2)/sqrt(pi)", "(0 < s < 1)", "0.5/cosh(s)^2")),
                        random.nextInt(2));
    }

    /** Reported far from the walls, where nodes that damp the wave out agree with each other. */
    private static String standing(SplittableRandom random, Placement place) {
        return """
                define: {%s, k: %s, f: A*(2 + sin(k*X + %s))}
                domain: %s
                diffusion: D
                reaction: D*(k/L)^2*(u - 2*A)
                boundary: [{value: f}]
                evaluate: {at: [%s, %s]}
                exact: f
                """.formatted(
                        place.definitions(),
                        logUniform(random, 3, 1000),
                        random.nextDouble(6),
                        place.box(1),
                        place.point(random.nextDouble(-0.5, 0)),
                        place.point(random.nextDouble(0.5)));
    }

    /** A smooth dip of the diffusion, whose core is far narrower than the dip. */
    private static String barrier(SplittableRandom random, Placement place) {
        return """
                define: {%s, w: %s, k: %s, s: (X - (%s))/w, f: A*(X + w*(1 - k)/sqrt(k)*atan(s/sqrt(k)))}
                domain: %s
                diffusion: D*(1 - (1 - k)/(1 + s^2))
                boundary: [{where: NX < 0, value: f}, {flux: A*D/L}]
                exact: f
                """.formatted(
                        place.definitions(),
                        logUniform(random, 1e-4, 0.1),
                        logUniform(random, 1e-6, 0.1),
                        random.nextDouble(-0.8, 0.8),
                        place.box(1));
    }

    /** A narrow source with the integral 1, beside a wall that holds nothing or anywhere else. */
    private static String strip(SplittableRandom random, Placement place) {
        double width = logUniform(random, 1e-6, 1e-2);
        return """
                define: {%s, w: %s, a: %s, s: (X - a)/w}
                domain: %s
                diffusion: D
                source: A*D/L^2/w*%s
                boundary: [{where: NX > 0, value: 0}]
                evaluate: {at: [%s]}
                exact: A*(1 - X)
                """.formatted(
                        place.definitions(),
                        width,
                        random.nextBoolean() ? -1 : random.nextDouble(-1, -0.5),
                        place.box(1),
                        pick(random, List.of("(0 < s < 1)", "where(s > 0, exp(-s), 0)", "(s > 0)*2*max(0, 1 - s)")),
                        place.point(0));
    }

    /** A source that is narrow in space and short in time. */
    private static String flash(SplittableRandom random, Placement place) {
        return """
                define: {%s, w: %s, v: %s, s: (t*D/L^2 - %s)/v, bell: exp(-((X - (%s))/w)^2)/w/sqrt(pi)}
                domain: %s
                diffusion: D
                source: 2*A*D/L^2*bell/v*%s
                time: {to: 8*L^2/D}
                initial: A
                exact: 2*A
                """.formatted(
                        place.definitions(),
                        logUniform(random, 1e-4, 0.03),
                        logUniform(random, 1e-3, 0.03),
                        random.nextDouble(0.2, 0.8),
                        random.nextDouble(-0.8, 0.8),
                        place.box(1),
                        pick(random, List.of("exp(-s^2)/sqrt(pi)", "(0 < s < 1)")));
    }

    /** It ends just before a blow-up, which magnifies the errors of the early steps. */
    private static String ignition(SplittableRandom random, Placement place) {
        return """
                define: {%s}
                domain: %s
                diffusion: D
                reaction: D/L^2*u^2/A
                time: {to: (1 - %s)*L^2/D}
                initial: A
                exact: A/(1 - t*D/L^2)
                """.formatted(place.definitions(), place.box(1), logUniform(random, 1e-4, 0.5));
    }

    private static String corner(SplittableRandom random, Placement place) {
        double notch = random.nextDouble(0.1, 1);
        return """
                define: {%s, p: pi/2/(pi - atan(%s)), f: "A*(X^2 + Y^2)^(p/2)*cos(p*atan2(Y, X))"}
                domain: %s
                diffusion: D
                boundary: [{value: f}]
                exact: f
                """.formatted(
                        place.definitions(),
                        notch,
                        place.polygon(0, 0, -0.9, -0.9 * notch, -0.9, -1, 1, -1, 1, 1, -0.9, 1, -0.9, 0.9 * notch));
    }
}
