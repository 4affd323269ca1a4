package org.gridless.spark.internal;

import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.SparkFiles;
import org.gridless.api.InputException;
import org.gridless.runtime.Sweep;
import org.gridless.runtime.internal.Document;
import org.gridless.runtime.internal.Engine;
import org.gridless.runtime.internal.Host;
import org.gridless.runtime.internal.Registry;
import org.gridless.runtime.internal.sweep.Axis;
import org.gridless.runtime.internal.sweep.Line;
import org.gridless.runtime.internal.sweep.Plan;
import org.gridless.runtime.internal.sweep.Sweeper;
import org.jspecify.annotations.Nullable;

/** All that an executor needs of a sweep: the problem, the swept values and the content of the data files. */
final class Job implements Serializable {
    private static final long serialVersionUID = 1L;
    private static final long MAX_BYTES = 1L << 30;

    private final Document.Packed problem;
    private final Axis[] axes;
    private final LinkedHashMap<String, byte[]> files = new LinkedHashMap<>();
    private transient @Nullable Unpacked unpacked;

    /**
     * The job on one executor.
     *
     * @param copies of the data files, by their names on the driver
     */
    private record Unpacked(Sweeper sweeper, Map<String, Path> copies) {}

    Job(Plan plan) throws IOException {
        problem = plan.document().pack();
        axes = plan.axes().toArray(Axis[]::new);
        long bytes = 0;
        for (Path file : plan.files()) {
            bytes += Files.size(file);
            if (bytes > MAX_BYTES) {
                throw new InputException("--spark", "the data files exceed 1 GB, with " + file);
            }
            files.put(file.normalize().toString(), Files.readAllBytes(file));
        }
    }

    Line solve(long index) throws IOException {
        Unpacked here = unpack();
        Sweep.Row row = here.sweeper().row(index, here.sweeper().host());
        String message = row.message();
        for (Map.Entry<String, Path> copy : here.copies().entrySet()) {
            message = message.replace(copy.getValue().toString(), copy.getKey());
        }
        return here.sweeper().line(new Sweep.Row(index, row.parameters(), row.status(), row.results(), message));
    }

    private synchronized Unpacked unpack() throws IOException {
        if (unpacked == null) {
            Map<String, Path> copies = new LinkedHashMap<>();
            for (Map.Entry<String, byte[]> file : files.entrySet()) {
                Path folder = Files.createTempDirectory(Path.of(SparkFiles.getRootDirectory()), "gridless");
                copies.put(
                        file.getKey(),
                        Files.write(folder.resolve(Path.of(file.getKey()).getFileName()), file.getValue()));
            }
            Engine engine = new Engine(
                    new Registry(Registry.plugins(Thread.currentThread().getContextClassLoader())));
            // Spark gives a task one core.
            Host serial = new Host((stage, fraction) -> {}, () -> false, Runnable::run);
            unpacked =
                    new Unpacked(new Sweeper(engine, serial, new Plan(problem.unpack(copies), List.of(axes))), copies);
        }
        return unpacked;
    }
}
