package org.gridless.runtime.internal.sweep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.gridless.api.Complex;
import org.gridless.runtime.Sweep;
import org.gridless.runtime.internal.Document;
import org.gridless.runtime.internal.Engine;
import org.gridless.runtime.internal.Host;
import org.gridless.runtime.internal.Registry;
import org.gridless.spi.Results;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TableTest {
    @TempDir
    Path folder;

    private final Plan plan =
            new Plan(Document.parse("problem: none", Path.of("p.yaml")), List.of(Axis.parse("a=0:3:4")));
    private final Sweeper sweeper = new Sweeper(new Engine(new Registry(List.of())), Host.DEFAULT, plan);

    private void add(Sequence<Line> rows, int index, Results results) {
        Sweep.Status status = results.entries().isEmpty() ? Sweep.Status.NOT_SOLVED : Sweep.Status.OK;
        rows.add(
                index,
                sweeper.line(
                        new Sweep.Row(index, plan.values(index), status, results, index == 0 ? "=a,\n\"b\"" : "")));
    }

    @Test
    void laterRowsWidenTheTableAndRowsAheadOfTheirTurnSurviveAStop() {
        Path table = folder.resolve("t.csv");
        assertThatThrownBy(() -> sweeper.write(table, List.of(), rows -> {
                    add(rows, 0, Results.EMPTY);
                    add(rows, 3, Results.EMPTY.with("z", 5.0));
                    add(rows, 2, Results.EMPTY.with("z", new Complex(2, 3)).with("a", 7L));
                    throw new CancellationException();
                }))
                .isInstanceOf(CancellationException.class);

        Sweep.Summary summary = sweeper.write(table, List.of(), rows -> add(rows, 1, Results.EMPTY.with("z", 1.0)));

        assertThat(summary).isEqualTo(new Sweep.Summary(4, 1, 3));
        assertThat(table)
                .hasContent("a,status,z_re,z_im,result.a,message\n0,not-solved,,,,\"'=a, \"\"b\"\"\"\n"
                        + "1,ok,1.0,0.0,,\n2,ok,2.0,3.0,7,\n3,ok,5.0,0.0,,\n");
    }
}
