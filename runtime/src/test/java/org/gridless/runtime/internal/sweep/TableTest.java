package org.gridless.runtime.internal.sweep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.gridless.api.Complex;
import org.gridless.runtime.Sweep;
import org.gridless.runtime.internal.Document;
import org.gridless.runtime.internal.Engine;
import org.gridless.runtime.internal.Host;
import org.gridless.runtime.internal.Registry;
import org.gridless.runtime.internal.Version;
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
        assertThatThrownBy(() -> new SweepTable(sweeper, table, warning -> {}).write(List.of(), rows -> {
                    add(rows, 0, Results.EMPTY);
                    add(rows, 3, Results.EMPTY.with("z", 5.0));
                    add(rows, 2, Results.EMPTY.with("z", new Complex(2, 3)).with("a", 7L));
                    throw new CancellationException();
                }))
                .isInstanceOf(CancellationException.class);

        Sweep.Summary summary = new SweepTable(sweeper, table, warning -> {})
                .write(List.of(), rows -> add(rows, 1, Results.EMPTY.with("z", 1.0)));

        assertThat(summary).isEqualTo(new Sweep.Summary(4, 1, 3));
        assertThat(table).hasContent("""
                        a,status,z_re,z_im,result.a,gridless_version,message
                        0,not-solved,,,,V,"'=a, ""b""\"
                        1,ok,1.0,0.0,,V,
                        2,ok,2.0,3.0,7,V,
                        3,ok,5.0,0.0,,V,
                        """.replace("V", Version.CURRENT));
    }

    @Test
    void rowsThatLackedMemoryAreSolvedAgainInTheirPlaces() throws IOException {
        Path file = folder.resolve("t.csv");
        SweepTable table = new SweepTable(sweeper, file, warning -> {});
        IntFunction<Line> starved = index -> sweeper.line(
                new Sweep.Row(index, plan.values(index), Sweep.Status.NOT_SOLVED, Results.EMPTY, "out of memory"));
        table.write(List.of(), rows -> {
            add(rows, 0, Results.EMPTY);
            IntStream.of(1, 3).forEach(index -> rows.add(index, starved.apply(index)));
            add(rows, 2, Results.EMPTY.with("z", 2.0));
        });
        assertThatThrownBy(() -> table.write(List.of(), rows -> {
                    assertThat(LongStream.range(0, 4).filter(rows::isFinished)).containsExactly(0L, 2L);
                    add(rows, 1, Results.EMPTY.with("z", 1.0).with("w", 7.0));
                    throw new CancellationException();
                }))
                .isInstanceOf(CancellationException.class);

        Sweep.Summary summary = table.write(List.of(), rows -> add(rows, 3, Results.EMPTY.with("z", 3.0)));

        assertThat(summary).isEqualTo(new Sweep.Summary(4, 1, 3));
        assertThat(Files.readString(file).replace(Version.CURRENT, "V"))
                .startsWith("a,status,z,w,gridless_version,message\n0,not-solved,,,V,")
                .endsWith("\n1,ok,1.0,7.0,V,\n2,ok,2.0,,V,\n3,ok,3.0,,V,\n");
    }
}
