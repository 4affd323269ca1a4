package org.gridless.spark.internal;

import com.google.auto.service.AutoService;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.stream.Stream;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.serializer.JavaSerializer;
import org.gridless.api.InputException;
import org.gridless.api.NotSolvedException;
import org.gridless.runtime.internal.sweep.Cluster;
import org.gridless.runtime.internal.sweep.Line;
import org.gridless.runtime.internal.sweep.Sequence;
import org.gridless.runtime.internal.sweep.Sweeper;

/** Runs a sweep as a Spark application. The driver writes the table; the executors need nothing but Spark. */
@AutoService(Cluster.class)
public final class SparkCluster implements Cluster {
    @Override
    public void run(String master, Sweeper sweeper, List<Path> plugins, Sequence<Line> rows) {
        try {
            Job job = new Job(sweeper.plan());
            try (JavaSparkContext spark = start(master)) {
                spark.addJar(SparkCluster.class
                        .getProtectionDomain()
                        .getCodeSource()
                        .getLocation()
                        .toURI()
                        .toString());
                for (Path plugin : plugins) {
                    spark.addJar(asJar(plugin).toUri().toString());
                }
                new Dispatcher(
                                spark,
                                new Task(spark.broadcast(job)),
                                rows,
                                sweeper.plan().size())
                        .run(sweeper.host().progress());
            }
        } catch (IOException | URISyntaxException e) {
            throw new InputException("--spark", "a file cannot be sent: " + e.getMessage());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancellationException("the sweep was interrupted");
        } catch (ExecutionException | IllegalStateException e) {
            throw new NotSolvedException(
                    "Spark gave up: " + firstLine(e.getCause() == null ? e : e.getCause()),
                    "The finished rows are kept; run the same command to go on");
        }
    }

    private static JavaSparkContext start(String master) {
        SparkConf conf = new SparkConf().setMaster(master).setIfMissing("spark.app.name", "gridless sweep");
        // A cluster's default may be Kryo, which cannot write records. The choice is each application's own.
        conf.set("spark.serializer", JavaSerializer.class.getName());
        if (master.startsWith("local")) {
            conf.setIfMissing("spark.driver.host", "127.0.0.1")
                    .setIfMissing("spark.driver.bindAddress", "127.0.0.1")
                    .setIfMissing("spark.ui.enabled", "false");
        }
        // The two sets of kernels round differently, so the executors take the driver's.
        String options = conf.get("spark.executor.extraJavaOptions", "") + " -Dguice_bytecode_gen_option=DISABLED";
        boolean plain = "off".equals(System.getProperty("gridless.simd"))
                || ModuleLayer.boot().findModule("jdk.incubator.vector").isEmpty();
        conf.set(
                "spark.executor.extraJavaOptions",
                options + (plain ? " -Dgridless.simd=off" : " --add-modules=jdk.incubator.vector"));
        try {
            return new JavaSparkContext(conf);
        } catch (Exception e) {
            // Scala throws checked exceptions without declaring them.
            throw new InputException("--spark", "Spark did not start: " + firstLine(e));
        }
    }

    private static String firstLine(Throwable e) {
        return Objects.requireNonNullElse(e.getMessage(), e.toString())
                .lines()
                .findFirst()
                .orElse("");
    }

    /** A jar under a name of its own, since Spark tells jars apart by name. Of a folder, its classes and resources. */
    private static Path asJar(Path plugin) throws IOException {
        Path jar = Files.createTempFile("gridless-plugin", ".jar");
        jar.toFile().deleteOnExit();
        if (!Files.isDirectory(plugin)) {
            return Files.copy(plugin, jar, StandardCopyOption.REPLACE_EXISTING);
        }
        Path root = plugin.toRealPath();
        try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar));
                Stream<Path> all = Files.walk(root)) {
            List<Path> files = all.filter(Files::isRegularFile).toList();
            boolean hasClasses = files.stream().anyMatch(file -> file.toString().endsWith(".class"));
            for (Path file : files) {
                if (hasClasses && !file.toString().endsWith(".jar") && !file.equals(jar)) {
                    out.putNextEntry(
                            new JarEntry(root.relativize(file).toString().replace('\\', '/')));
                    Files.copy(file, out);
                }
            }
        }
        return jar;
    }
}
