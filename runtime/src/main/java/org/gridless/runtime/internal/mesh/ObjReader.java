package org.gridless.runtime.internal.mesh;

import java.io.IOException;
import java.util.Arrays;
import org.gridless.api.domain.TriangleMesh;
import org.gridless.spi.Spelling;

/** Reads the vertices and faces of a Wavefront OBJ file, and passes over all else. For one reading. */
final class ObjReader {
    private final Words words;
    private final MeshBuilder mesh;
    private String word = "";

    ObjReader(Words words) {
        this.words = words;
        mesh = new MeshBuilder(words::error);
    }

    TriangleMesh read() throws IOException {
        int[] corners = new int[MeshBuilder.MAX_CORNERS];
        word = words.next();
        while (!word.isEmpty()) {
            String statement = word;
            double[] point = new double[3];
            int count = 0;
            for (boolean remark = false; advance(); count += remark ? 0 : 1) {
                remark |= word.startsWith("#");
                if (!remark && statement.equals("v") && count < 3) {
                    point[count] = words.number(word, "a vertex needs three numbers");
                } else if (!remark && statement.equals("f")) {
                    if (count == corners.length) {
                        throw words.error("a face has more than " + corners.length + " corners");
                    }
                    corners[count] = corner();
                }
            }
            if (statement.equals("v") && count < 3) {
                throw words.errorBefore("a vertex needs three numbers, and has " + count);
            } else if (statement.equals("v")) {
                mesh.addVertex(point);
            } else if (statement.equals("f")) {
                mesh.addFace(Arrays.copyOf(corners, count));
            }
        }
        return mesh.build();
    }

    /** Moves on, and tells whether the statement does. A backslash continues it on the next line. */
    private boolean advance() throws IOException {
        word = words.next();
        boolean continued = word.equals("\\") && !words.startsLine();
        word = continued ? words.next() : word;
        return !word.isEmpty() && (continued || !words.startsLine());
    }

    /** A corner is its vertex from 1, or from the end if negative, and then perhaps /texture/normal. */
    private int corner() {
        String number = word.contains("/") ? word.substring(0, word.indexOf('/')) : word;
        try {
            int index = Integer.parseInt(number);
            if (index == 0 || index < -mesh.vertices()) {
                throw words.error("a face names vertex " + index + ", and they count from 1");
            }
            return index > 0 ? index - 1 : mesh.vertices() + index;
        } catch (NumberFormatException e) {
            throw words.error("a face needs numbers of vertices, and " + Spelling.quote(word) + " is none");
        }
    }
}
