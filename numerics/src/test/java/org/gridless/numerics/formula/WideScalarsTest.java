package org.gridless.numerics.formula;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.gridless.api.Complex;
import org.gridless.numerics.wide.ComplexBall;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Wide arithmetic takes the branches that doubles take, and its error bounds hold at a higher precision. */
class WideScalarsTest {
    static Stream<Op> operations() {
        return Stream.of(Op.values()).filter(op -> !op.symbol().isEmpty() && op != Op.WHERE && op != Op.INTEGER_POWER);
    }

    private static ComplexBall wide(Op op, Complex a, Complex b, boolean complex, int bits) {
        ComplexBall last = ComplexBall.of(b, bits);
        return WideScalars.apply(
                op, op.arity() == 1 ? List.of(last) : List.of(ComplexBall.of(a, bits), last), complex, bits);
    }

    private static double draw(SplittableRandom random) {
        return Math.pow(10, random.nextDouble(-2, 1.7)) * (random.nextBoolean() ? 1 : -1);
    }

    @ParameterizedTest
    @MethodSource("operations")
    void agreesWithDoublesAndWithItself(Op op) {
        SplittableRandom random = new SplittableRandom(op.name().hashCode());
        int compared = 0;
        for (int trial = 0; trial < 120; trial++) {
            boolean complex = op == Op.HANKEL1 || (trial % 2 == 1 && !op.needsReal(op.arity() - 1));
            Complex b = new Complex(draw(random), complex ? draw(random) : 0);
            Complex first = Complex.of(op.hasOrder() ? random.nextInt(-2, 12) / 2.0 : draw(random));
            Complex a = op.arity() == 1 ? b : first;
            Complex plain = complex ? ComplexScalars.apply(op, a, b) : Complex.of(Scalars.real(op, a.re(), b.re()));
            ComplexBall ball = wide(op, a, b, complex, 128);
            if (!plain.isFinite() || (op == Op.POWER && a.re() < 0)) {
                continue;
            }
            compared++;
            ComplexBall finer = wide(op, a, b, complex, 900);

            assertThat(ball.toComplex().minus(plain).abs())
                    .as("%s, %s", a, b)
                    .isLessThanOrEqualTo(1e-12 * plain.abs() + 1e-15);
            assertThat(ball.minus(finer).re().sign()).as("%s, %s", a, b).isZero();
            assertThat(ball.minus(finer).im().sign()).as("%s, %s", a, b).isZero();
        }
        assertThat(compared).isGreaterThan(20);
    }
}
