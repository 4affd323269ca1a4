package org.gridless.cli;

import com.google.common.primitives.Ints;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.gridless.api.domain.Solid;
import org.gridless.api.elasticity.Design;
import org.gridless.runtime.Report;

/** The solid of a design, as a binary STL file. */
final class StlReport {
    private static final int HEADER_BYTES = 80;
    private static final int TRIANGLE_BYTES = 50;

    private StlReport() {}

    static void write(Report report, OutputStream out) throws IOException {
        if (!(report.solution() instanceof Design design)) {
            throw new IOException("only a topology-optimization has a solid to write");
        }
        Solid solid = design.solid().orElseThrow(() -> new IOException("the design is nowhere denser than one half"));
        out.write(Arrays.copyOf("A design by Gridless".getBytes(StandardCharsets.US_ASCII), HEADER_BYTES));
        out.write(Ints.toByteArray(Integer.reverseBytes(solid.triangles())));
        for (int t = 0; t < solid.triangles(); t++) {
            double[][] v = {solid.vertex(t, 0), solid.vertex(t, 1), solid.vertex(t, 2)};
            ByteBuffer triangle = ByteBuffer.allocate(TRIANGLE_BYTES);
            triangle.order(ByteOrder.LITTLE_ENDIAN);
            for (double[] vector : new double[][] {normal(v), v[0], v[1], v[2]}) {
                Arrays.stream(vector).forEach(coordinate -> triangle.putFloat((float) coordinate));
            }
            out.write(triangle.array());
        }
    }

    private static double[] normal(double[][] v) {
        double[] normal = new double[3];
        Arrays.setAll(normal, a -> {
            int b = (a + 1) % 3;
            int c = (a + 2) % 3;
            return (v[1][b] - v[0][b]) * (v[2][c] - v[0][c]) - (v[1][c] - v[0][c]) * (v[2][b] - v[0][b]);
        });
        double length = Math.hypot(Math.hypot(normal[0], normal[1]), normal[2]);
        return Arrays.stream(normal).map(own -> length > 0 ? own / length : 0).toArray();
    }
}
