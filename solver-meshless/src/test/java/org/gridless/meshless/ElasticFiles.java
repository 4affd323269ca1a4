package org.gridless.meshless;

import java.nio.file.Path;
import org.gridless.api.elasticity.ElasticSolution;
import org.gridless.api.field.Field;
import org.gridless.runtime.ProblemFile;
import org.gridless.runtime.Report;

/** Solves an elastic problem from the keys of its file, given in one line. */
final class ElasticFiles {
    /** A bar of 8 by 2, clamped on the left; the list of boundary entries is left open. */
    static final String BAR =
            "domain: {box: [[0, 8], [0, 2]]}, plane: stress, boundary: [{side: xmin, displacement: [0, 0]}, ";

    private ElasticFiles() {}

    static Report report(String kind, String keys) {
        return PdeFiles.GRIDLESS.solve(
                ProblemFile.parse("{problem: " + kind + ", " + keys + "}", Path.of("test.yaml")));
    }

    static ElasticSolution solve(String keys) {
        return (ElasticSolution) report("elasticity", keys).solution();
    }

    /** The largest error, for keys with {@code exact}. */
    static double error(String keys) {
        return PdeFiles.number(report("elasticity", keys), "error_max");
    }

    static double at(Field field, int component, double... point) {
        return field.component(component).at(point).re();
    }
}
