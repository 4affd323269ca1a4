package org.gridless.levin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gridless.levin.Solving.assertHonest;
import static org.gridless.levin.Solving.file;
import static org.gridless.levin.Solving.fresnel;
import static org.gridless.levin.Solving.number;

import org.gridless.api.oscillatory.Integral;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Three dimensions, and regions that are combined from others, against closed forms. */
class SpaceTest {
    @ParameterizedTest
    @ValueSource(strings = {"30", "1e5"})
    void findsASaddleInABoxAtAnyFrequency(String omega) {
        Integral integral = file("domain: {box: [[0, 1], [-1, 1], [0, 2]]}, phase: " + omega + "*(x^2 - y^2 + z^2)");

        String exact = fresnel(omega, "0", "1") + "*" + fresnel("(-" + omega + ")", "-1", "1") + "*"
                + fresnel(omega, "0", "2");
        assertHonest(integral, number(exact), 1e-7);
        assertThat(integral.evaluations()).isLessThan(2_000_000);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {ball: {center: [0, 0, 0], radius: 1}}, phase: 4*(x + 2*y + 2*z) | 4*pi*(sin(12) - 12*cos(12))/12^3 | 1e-6
            {ball: {center: [1, 2, 3], radius: 2}}, amplitude: x*y*z | 64*pi | 1e-9
            {ball: {center: [0, 0], radius: 1}}, amplitude: 1/sqrt(1 - x^2 - y^2), phase: 50*sqrt(1 - x^2 - y^2) \
            | 2*pi*(exp(50*i) - 1)/(50*i) | 1e-10
            {box: [[0, 1], [0, 1], [0, 1]]}, amplitude: 1/sqrt(x^2 + y^2 + z^2) | 1.5*log(2 + sqrt(3)) - pi/4 | 1e-8
            {difference: [{box: [[0, 2], [0, 2]]}, {ball: {center: [1, 1], radius: 0.5}}]}, amplitude: x^2 \
            | 16/3 - 17*pi/64 | 1e-12
            {extrude: {base: {polygon: [[0, 0], [1, 0], [0, 1]]}, z: [0, 2]}}, amplitude: x, phase: 1e4*z \
            | (exp(2e4*i) - 1)/(6e4*i) | 1e-9
            {difference: [{box: [[-1, 1], [-1, 1], [-1, 1]]}, {extrude: {base: {ball: {center: [0, 0], radius: 0.5}}, \
            z: [-2, 2]}}]}, amplitude: exp(z), tolerance: 1e-4 | (4 - pi/4)*2*sinh(1) | 1e-4
            {union: [{ball: {center: [1, 0, 0], radius: 1}}, {ball: {center: [0, 0, 0], radius: 1}}]}, tolerance: 1e-3 \
            | 9*pi/4 | 1e-3
            """)
    void integratesOverARegion(String keys, String exact, double estimate) {
        assertHonest(file("domain: " + keys), number(exact), estimate);
    }
}
